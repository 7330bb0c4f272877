//! Files that a run reads.

pub(crate) mod constants;
pub(crate) mod geo;
mod msh;
pub(crate) mod offsets;
pub(crate) mod text;
