//! Linear algebra that knows nothing of waves or meshes.

mod buffer;
mod cache;
mod complex;
mod dense;
pub(crate) mod elimination;
mod memory;
mod orthonormal;
pub(crate) mod rational;
pub(crate) mod simd;
pub(crate) mod sparse;

pub(crate) use buffer::Buffer;
pub(crate) use cache::Cache;
pub(crate) use complex::ComplexColumns;
pub(crate) use dense::{add_product, add_scaled, add_symmetric_product, dot, product, set_product};
pub(crate) use memory::can_allocate;
pub(crate) use num_complex::Complex64 as Complex;
pub(crate) use orthonormal::OrthonormalBasis;
pub(crate) use simd::vectorised;

use crate::diagnostics::Error;

/// A matrix was singular to working precision, or a number was not finite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Singular;

impl From<Singular> for Error {
    fn from(_: Singular) -> Self {
        Error::new(
            "singular-system",
            "the equations are singular to working precision; look for very thin cells with `xfem check`, for a frequency that is far too low, or for fewer terms or a smaller radius",
        )
    }
}

/// A seeded matrix with entries between −½ and ½.
pub(crate) fn random_matrix(
    rows: usize,
    columns: usize,
    random: &mut fastrand::Rng,
) -> faer::Mat<f64> {
    faer::Mat::from_fn(rows, columns, |_, _| random.f64() - 0.5)
}
