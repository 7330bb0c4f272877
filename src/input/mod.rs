//! Files that a run reads.

pub(crate) mod constants;
pub(crate) mod geo;
mod msh;
pub(crate) mod offsets;
mod rows;
mod spectrum;
pub(crate) mod text;
