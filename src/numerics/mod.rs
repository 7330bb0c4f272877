//! Small numerical tools that know nothing of waves or meshes.

mod cache;
mod dense;
mod span;

pub(crate) use cache::Cache;
pub(crate) use dense::{Buffer, add_product, add_scaled, product, set_product};
pub(crate) use span::Span;

pub(crate) use num_complex::Complex64 as Complex;
