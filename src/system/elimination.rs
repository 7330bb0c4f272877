//! One step of a Cholesky elimination: some unknowns of a dense symmetric matrix are removed.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{MatMut, MatRef, Par};

/// Larger blocks are halved, and the halves shared among threads.
const LARGE: usize = 256;

/// Of a matrix [A Bᵀ; B C] with A = LLᵀ, makes the panel [A; B] into [L; BL⁻ᵀ]. C less the lower
/// part times its transpose is what is left. `None` if A is not positive definite.
pub(super) fn factorise(panel: MatMut<f64>) -> Option<()> {
    let width = panel.ncols();
    if width == 0 {
        return Some(());
    }
    let (mut own, mut coupling) = panel.split_at_row_mut(width);
    let mut memory =
        MemBuffer::new(cholesky_in_place_scratch::<f64>(width, Par::Seq, Default::default()));
    cholesky_in_place(
        own.as_mut(),
        Default::default(),
        Par::Seq,
        MemStack::new(&mut memory),
        Default::default(),
    )
    .ok()?;
    by_rows(coupling.as_mut(), &|rows| {
        solve_lower_triangular_in_place(own.as_ref(), rows.transpose_mut(), Par::Seq)
    });
    Some(())
}

/// Multiplies from the right by L⁻¹.
pub(super) fn divide(rows: MatMut<f64>, lower: MatRef<f64>) {
    by_rows(rows, &|rows| {
        solve_upper_triangular_in_place(lower.transpose(), rows.transpose_mut(), Par::Seq)
    });
}

fn by_rows(rows: MatMut<f64>, job: &(impl Fn(MatMut<f64>) + Sync)) {
    if rows.nrows() <= LARGE {
        return job(rows);
    }
    let half = (rows.nrows() / 2).next_multiple_of(48);
    let (upper, lower) = rows.split_at_row_mut(half);
    rayon::join(|| by_rows(upper, job), || by_rows(lower, job));
}
