//! Small numerical tools that know nothing of waves or meshes.

mod cache;
pub(crate) mod chebyshev;
mod dense;
mod quadratic;
pub(crate) mod rational;
mod span;
pub(crate) mod vector;

pub(crate) use cache::Cache;
pub(crate) use dense::{
    Buffer, add_product, add_scaled, add_symmetric_product, combine, dot, product, set_product,
};
pub(crate) use quadratic::Quadratics;
pub(crate) use span::Span;
pub(crate) use vector::vectorised;

pub(crate) use num_complex::Complex64 as Complex;
