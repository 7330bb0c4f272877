//! Assembles a form over all cells.

use faer::MatRef;
use rayon::prelude::*;

use super::cell_matrix::{CellMatrix, SharedRows};
use super::condensation::CondensedCell;
use super::form::Form;
use crate::diagnostics::{Error, Result, place};
use crate::linalg::Buffer;
use crate::linalg::sparse::SymmetricMatrix;
use crate::space::Space;

/// Threads condense this many cells at a time, which are then added in a fixed order.
const CHUNK: usize = 128;

/// A task takes at least this many cells.
const CELLS_IN_A_TASK: usize = 16;

/// What gives the condensed functions of some cells from their dofs.
pub(crate) struct Recovery(Vec<Option<Buffer>>);

impl Recovery {
    /// K_bi K_ii⁻¹: a row for each of the cell's dofs, in rising order, and a column for each
    /// condensed function.
    pub fn of(&self, cell: usize) -> MatRef<'_, f64> {
        self.0[cell].as_ref().expect("the cell was among those wanted").view()
    }
}

/// The global matrix, and the recovery of the cells for which `is_wanted` holds. `progress` is told
/// the share that is done.
pub(crate) fn assemble(
    space: &Space,
    form: Form,
    is_wanted: &(dyn Fn(usize) -> bool + Sync),
    progress: &dyn Fn(f64),
) -> Result<(SymmetricMatrix, Recovery)> {
    assemble_sharing(space, form, None, is_wanted, progress)
}

/// The same for the stiffness of one among several Fourier modes, if they have `shared` rows.
pub(crate) fn assemble_sharing(
    space: &Space,
    form: Form,
    shared: Option<&SharedRows>,
    is_wanted: &(dyn Fn(usize) -> bool + Sync),
    progress: &dyn Fn(f64),
) -> Result<(SymmetricMatrix, Recovery)> {
    let cells = &space.dofs.cells_in_order;
    let mut matrix = SymmetricMatrix::zeros(&space.dofs.graph);
    let mut recovery = Recovery(vec![None; cells.len()]);
    let mut condensed: Vec<CondensedCell> = Vec::new();
    condensed.resize_with(CHUNK.min(cells.len()), Default::default);
    for (index, chunk) in cells.chunks(CHUNK).enumerate() {
        crate::stop::checkpoint();
        progress((index * CHUNK) as f64 / cells.len() as f64);
        let condense = |scratch: &mut CellMatrix, (out, &cell): (&mut CondensedCell, &usize)| {
            let cell_matrix = scratch.integrate(space, cell, form, shared);
            out.fill(space, cell, cell_matrix).map_err(|_| distorted(space, cell))?;
            Ok(is_wanted(cell).then(|| out.recovery_matrix()))
        };
        let pairs = condensed.par_iter_mut().zip(chunk).with_min_len(CELLS_IN_A_TASK);
        let outcomes: Vec<Result<_>> = pairs.map_init(CellMatrix::default, condense).collect();
        for ((&cell, found), outcome) in chunk.iter().zip(&condensed).zip(outcomes) {
            recovery.0[cell] = outcome?;
            matrix.add_block(&found.dofs, found.schur_complement());
        }
    }
    Ok((matrix, recovery))
}

fn distorted(space: &Space, cell: usize) -> Error {
    let at = space.grid().centre(cell);
    let message = format!(
        "the cell at {} is too distorted to solve on; mesh that place again",
        place(at.x, at.y)
    );
    Error::new("singular-system", message)
}
