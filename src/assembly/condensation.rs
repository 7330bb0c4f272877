//! Static condensation: a cell's interior functions are eliminated before assembly.
//!
//! With i for the interior functions and b for the others, the cell adds the Schur complement
//! K_bb − K_bi K_ii⁻¹ K_ib to the global matrix. No load acts inside a cell, so afterwards
//! φ_i = −K_ii⁻¹ K_ib φ_b.

use faer::MatRef;

use crate::linalg::elimination::{factorise_columns, multiply_by_inverse};
use crate::linalg::{Buffer, Singular, add_symmetric_product};
use crate::space::{LocalDof, Space};

/// One cell's matrix, condensed. It is refilled for each cell.
#[derive(Default)]
pub(super) struct CondensedCell {
    /// In rising order.
    pub dofs: Vec<usize>,
    /// The lower triangle, with the interior functions first and then the dofs. After the
    /// elimination its first columns are [L; K_bi L⁻ᵀ], with K_ii = LLᵀ.
    matrix: Buffer,
    interior: usize,
    locals: Vec<LocalDof>,
}

impl CondensedCell {
    /// `cell_matrix` is in the order of the cell's own functions.
    pub fn fill(
        &mut self,
        space: &Space,
        cell: usize,
        cell_matrix: &Buffer,
    ) -> Result<(), Singular> {
        space.cell_dofs(cell, &mut self.locals);
        self.dofs.clear();
        self.dofs.extend(self.locals.iter().map(|local| local.dof));
        let interior = space.condensed_functions(cell);
        self.interior = interior.len();
        let without_dofs = interior.map(|function| LocalDof { function, dof: 0, sign: 1.0 });
        self.locals.splice(0..0, without_dofs);

        let size = self.locals.len();
        self.matrix.reshape(size, size);
        for (j, b) in self.locals.iter().enumerate() {
            let source = cell_matrix.column(b.function);
            for (entry, a) in self.matrix.column_mut(j)[j..].iter_mut().zip(&self.locals[j..]) {
                *entry = a.sign * b.sign * source[a.function];
            }
        }

        factorise_columns(self.matrix.view_mut().subcols_mut(0, self.interior))?;
        let (.., coupling, rest) =
            self.matrix.view_mut().split_at_mut(self.interior, self.interior);
        add_symmetric_product(rest, -1.0, coupling.as_ref(), coupling.as_ref().transpose());
        Ok(())
    }

    /// Only its lower triangle is meant.
    pub fn schur_complement(&self) -> MatRef<'_, f64> {
        self.matrix.view().get(self.interior.., self.interior..)
    }

    /// K_bi K_ii⁻¹.
    pub fn recovery_matrix(&self) -> Buffer {
        let (lower, _, coupling, _) = self.matrix.view().split_at(self.interior, self.interior);
        let mut recovery = Buffer::copy_of(coupling);
        multiply_by_inverse(recovery.view_mut(), lower);
        recovery
    }
}
