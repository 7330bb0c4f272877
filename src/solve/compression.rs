//! A few real vectors that span many complex ones.

use faer::Mat;

use crate::linalg::{ComplexColumns, OrthonormalBasis, Singular};

/// No column is held to less than this share of its size.
const ROUND_OFF: f64 = 2e-15;

/// A column of zeros counts as this large, so that it can be divided by its size.
pub(super) const LEAST_SIZE: f64 = 1e-150;

/// Orthonormal real vectors that hold each column to within its allowed error, or to round-off.
pub(super) fn spanning_vectors(
    columns: &ComplexColumns,
    allowed_error: impl Fn(usize) -> f64,
) -> Result<Mat<f64>, Singular> {
    let mut scaled = columns.clone();
    for column in 0..columns.columns() {
        let least = ROUND_OFF * columns.norm(column).max(LEAST_SIZE);
        scaled.scale_column(column, allowed_error(column).max(least).recip());
    }
    Ok(OrthonormalBasis::of(scaled.parts(), 1.0)?.vectors().to_owned())
}
