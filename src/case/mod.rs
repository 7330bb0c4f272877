//! A case: what to solve, how, and what to write. Flags, case files and studies all fill it
//! through the one table of [`OPTIONS`].

mod definition;
mod file;
pub(crate) mod list;
mod open;
mod options;
mod repeat;
mod source;

pub use definition::Case;
pub(crate) use options::{Form, OPTIONS, Opt};
pub(crate) use repeat::{is_a_range, quoted};
pub(crate) use source::Source;
