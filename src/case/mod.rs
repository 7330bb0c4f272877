//! A case: what to solve, how, and what to write. Flags, case files and studies all fill it
//! through the one table of [`OPTIONS`].

mod definition;
mod device_text;
mod file;
mod grammar;
mod keywords;
pub(crate) mod list;
mod open;
mod option;
mod options;
mod readers;
mod repeat;
mod source;
mod writers;

pub use definition::Case;
pub(crate) use grammar::{Key, Syntax};
pub(crate) use keywords::{Keyword, flag_texts, in_snake_case};
pub(crate) use option::{Occurrence, Opt, OptionGroup};
pub(crate) use options::OPTIONS;
pub(crate) use repeat::quoted;
pub(crate) use source::Source;
pub(crate) use writers::{are_periods, is_a_range};
