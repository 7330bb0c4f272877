//! Whole solutions at single waves, from which a basis may grow.
//!
//! In short waves P is far from A, so P⁻¹ of a residual points only roughly at the error. A basis of
//! solutions themselves is less than half as large, and each of its dense solves a tenth of the work.

use crate::assembly::System;
use crate::linalg::Buffer;
use crate::linalg::sparse::{EliminationTree, SymmetricMatrix, multiply};
use crate::solve::sweep::factor::ReferenceFactor;
use crate::solve::wave_by_wave;

pub(in crate::solve::sweep) struct Snapshots {
    stiffness: SymmetricMatrix,
    tree: EliminationTree,
}

impl Snapshots {
    /// For a system whose support is all of its dofs.
    pub fn new(stiffness: &SymmetricMatrix, tree: &EliminationTree) -> Self {
        Self { stiffness: stiffness.clone(), tree: tree.clone() }
    }

    /// Pφ for the real and the imaginary part (rows) of each case's φ at a wave, scaled so that each case
    /// has unit energy. `None` if that wave needs pivoting.
    pub(super) fn loads(
        &self,
        system: &System,
        factor: &ReferenceFactor,
        wave: usize,
    ) -> Option<Buffer> {
        let (potentials, _) =
            wave_by_wave::solve_at(system, &self.stiffness, &self.tree, wave).ok()?;
        let mut loads = Buffer::zeros(potentials.rows(), potentials.columns());
        self.stiffness.subtract_product(&potentials, &mut loads);
        for load in loads.as_mut_slice() {
            *load = -*load;
        }
        for (term, &shift) in system.terms.iter().zip(&factor.shifts) {
            let mut images = multiply(term.matrix.view(), &potentials.select(&term.dofs));
            for image in images.as_mut_slice() {
                *image *= shift;
            }
            loads.scatter_add(&term.dofs, &images);
        }
        for (exterior, root) in system.exteriors.iter().zip(&factor.references) {
            let traces =
                Buffer::product(potentials.select(exterior.dofs()).view(), root.transpose());
            loads.scatter_add(exterior.dofs(), &Buffer::product(traces.view(), root.view()));
        }

        let energies = super::model::energies(&loads, &potentials);
        let scale = |row: usize| match energies[row] + energies[row ^ 1] {
            energy if energy > 0.0 => energy.sqrt().recip(),
            _ => 0.0,
        };
        let scales: Vec<f64> = (0..loads.rows()).map(scale).collect();
        for dof in 0..loads.columns() {
            for (load, scale) in loads.column_mut(dof).iter_mut().zip(&scales) {
                *load *= scale;
            }
        }
        Some(loads)
    }
}
