//! The offsets of one station.

use crate::diagnostics::Error;
use crate::element::Point;

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Station {
    /// Empty in a table of one section.
    pub name: String,
    /// In the table's order and in metres, with x across and y up from the table's own datum.
    pub points: Vec<Point>,
    /// Whether the table says that x is a half-breadth.
    pub is_half: bool,
}

pub(crate) fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-offsets", message)
}
