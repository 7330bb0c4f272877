//! The offsets of one station.

use crate::diagnostics::{Error, Result};
use crate::element::Point;

#[derive(Debug)]
pub(crate) struct Station {
    /// In the table's order and in metres, with x across and y up from the table's own datum.
    pub points: Vec<Point>,
    /// Whether the table says that x is a half-breadth.
    pub is_half: bool,
}

/// A station as a table lists it. A fault in it does not keep the others from being read.
pub(super) struct Listed {
    /// Empty in a table of one section.
    pub name: String,
    pub station: Result<Station>,
}

pub(crate) fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-offsets", message)
}
