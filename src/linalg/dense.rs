//! Shorthands for faer's dense products, and two loops over slices.

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Mat, MatMut, MatRef, Par};

/// left · right.
pub(crate) fn product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut out = Mat::zeros(left.nrows(), right.ncols());
    set_product(out.as_mut(), left, right);
    out
}

/// out = left · right.
pub(crate) fn set_product(out: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(out, Accum::Replace, left, right, 1.0, Par::Seq);
}

/// out += factor · left · right.
pub(crate) fn add_product(out: MatMut<f64>, factor: f64, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(out, Accum::Add, left, right, factor, Par::Seq);
}

/// As [`add_product`], but only the lower triangle of `out` is written.
pub(crate) fn add_symmetric_product(
    out: MatMut<f64>,
    factor: f64,
    left: MatRef<f64>,
    right: MatRef<f64>,
) {
    let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    triangular::matmul(out, lower, Accum::Add, left, whole, right, whole, factor, Par::Seq);
}

/// Keeps eight running sums, which lets the compiler use vector instructions.
#[inline(always)]
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    debug_assert_eq!(left.len(), right.len());
    let (left_chunks, left_rest) = left.as_chunks::<8>();
    let (right_chunks, right_rest) = right.as_chunks::<8>();
    let mut sums = [0.0; 8];
    for (a, b) in left_chunks.iter().zip(right_chunks) {
        sums = std::array::from_fn(|lane| sums[lane] + a[lane] * b[lane]);
    }
    let rest: f64 = left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum();
    sums.iter().sum::<f64>() + rest
}

/// out += factor · values.
#[inline(always)]
pub(crate) fn add_scaled(out: &mut [f64], factor: f64, values: &[f64]) {
    debug_assert_eq!(out.len(), values.len());
    for (out, value) in out.iter_mut().zip(values) {
        *out += factor * value;
    }
}
