//! Files that a run reads.

pub(crate) mod msh;
