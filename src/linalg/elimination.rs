//! Block Cholesky elimination on a dense symmetric matrix [A Bᵀ; B C], with A = LLᵀ.
//!
//! It leaves the Schur complement C − (BL⁻ᵀ)(BL⁻ᵀ)ᵀ. Static condensation and the fronts of the
//! sparse factorisation are both this step.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::{ldlt, llt};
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
    let scratch =
        llt::factor::cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    llt::factor::cholesky_in_place(
        pivot.as_mut(),
        Default::default(),
        Par::Seq,
        stack,
        Default::default(),
    )
    .map_err(|_| Singular)?;
    multiply_by_inverse_transpose(coupling, pivot.as_ref());
    Ok(())
}

/// The same for an indefinite A = LΣLᵀ, where Σ is diagonal and ±1. Returns where it is −1.
pub(crate) fn factorise_signed_columns(columns: MatMut<f64>) -> Result<Vec<usize>, Singular> {
    let width = columns.ncols();
    let (mut pivot, coupling) = columns.split_at_row_mut(width);
    let scratch =
        ldlt::factor::cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default());
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    ldlt::factor::cholesky_in_place(
        pivot.as_mut(),
        Default::default(),
        Par::Seq,
        stack,
        Default::default(),
    )
    .map_err(|_| Singular)?;
    // faer leaves D on the diagonal of a unit triangle.
    let negative = (0..width).filter(|&column| pivot[(column, column)] < 0.0).collect();
    for column in 0..width {
        let root = std::mem::replace(&mut pivot[(column, column)], 1.0).abs().sqrt();
        let mut lower = pivot.as_mut().get_mut(column.., column);
        lower *= root;
    }
    multiply_by_inverse_transpose(coupling, pivot.as_ref());
    Ok(negative)
}

/// Makes X into X·L⁻ᵀ.
fn multiply_by_inverse_transpose(matrix: MatMut<f64>, lower: MatRef<f64>) {
    in_row_blocks(matrix, &|rows| {
        solve_lower_triangular_in_place(lower, rows.transpose_mut(), Par::Seq)
    });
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
