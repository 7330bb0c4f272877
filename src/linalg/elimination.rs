//! Block Cholesky elimination on a dense symmetric matrix [A Bᵀ; B C], with A = LLᵀ.
//!
//! It leaves the Schur complement C − (BL⁻ᵀ)(BL⁻ᵀ)ᵀ. Static condensation and the fronts of the
//! sparse factorisation are both this step.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{MatMut, MatRef, Par};

use super::Singular;

/// Blocks of more rows than this are halved, and the halves shared among threads.
const MOST_ROWS_IN_A_TASK: usize = 256;

/// A half is a multiple of this many rows, which fills faer's widest kernels.
const KERNEL_ROWS: usize = 48;

/// Makes the columns [A; B] into [L; BL⁻ᵀ]. Only A's lower triangle is read.
pub(crate) fn factorise_columns(columns: MatMut<f64>) -> Result<(), Singular> {
    let width = columns.ncols();
    if width == 0 {
        return Ok(());
    }
    let (mut pivot, coupling) = columns.split_at_row_mut(width);
    let scratch = cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    cholesky_in_place(pivot.as_mut(), Default::default(), Par::Seq, stack, Default::default())
        .map_err(|_| Singular)?;
    in_row_blocks(coupling, &|rows| {
        solve_lower_triangular_in_place(pivot.as_ref(), rows.transpose_mut(), Par::Seq)
    });
    Ok(())
}

/// Makes X into X·L⁻¹, for a lower triangular L.
pub(crate) fn multiply_by_inverse(matrix: MatMut<f64>, lower: MatRef<f64>) {
    in_row_blocks(matrix, &|rows| {
        solve_upper_triangular_in_place(lower.transpose(), rows.transpose_mut(), Par::Seq)
    });
}

fn in_row_blocks(matrix: MatMut<f64>, job: &(impl Fn(MatMut<f64>) + Sync)) {
    if matrix.nrows() <= MOST_ROWS_IN_A_TASK {
        return job(matrix);
    }
    let half = (matrix.nrows() / 2).next_multiple_of(KERNEL_ROWS);
    let (upper, lower) = matrix.split_at_row_mut(half);
    rayon::join(|| in_row_blocks(upper, job), || in_row_blocks(lower, job));
}
