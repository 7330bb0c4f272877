//! Files that a run reads.

pub(crate) mod case;
pub(crate) mod geo;
pub(crate) mod gmsh;
pub(crate) mod list;
pub(crate) mod msh;
pub(crate) mod offsets;
pub(crate) mod source;
mod text;
