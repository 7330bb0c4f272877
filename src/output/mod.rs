//! Files that a run writes.

pub(crate) mod columns;
pub(crate) mod directory;
pub(crate) mod geo;
pub(crate) mod json;
pub(crate) mod msh;
pub(crate) mod run;
pub(crate) mod table;
