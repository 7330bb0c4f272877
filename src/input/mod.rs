//! Files that a run reads.

pub(crate) mod constants;
pub(crate) mod geo;
mod gzip;
mod msh;
pub(crate) mod offsets;
mod scatter;
mod spectrum;
mod table;
pub(crate) mod text;
