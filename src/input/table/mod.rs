//! Tables as spreadsheets, programs and people save them: what offsets and spectra have in common.
//!
//! A fault is returned as its message, to which each kind of table gives its own code.

mod header;
mod numbers;
mod remarks;
mod sheet;
mod words;

pub(super) use header::Header;
pub(super) use numbers::number;
pub(super) use remarks::Remarks;
pub(super) use sheet::{Row, Sheet, is_blank};
pub(super) use words::{has_any, is_number, is_one_of, length_unit, length_unit_at, words};
