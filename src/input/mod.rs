//! Files that a run reads.

pub(crate) mod case;
pub(crate) mod list;
pub(crate) mod msh;
pub(crate) mod source;
mod text;
