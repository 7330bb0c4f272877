//! Values for the constants of a `.geo` file, or for the parameters of a stock shape or offsets.

use std::collections::BTreeMap;
use std::fmt::{self, Display};

use crate::diagnostics::Error;

pub(crate) type Constants = BTreeMap<String, Constant>;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Constant {
    /// Infinite for the depth of deep water.
    Number(f64),
    /// Of a station, such as `AP`.
    Name(String),
}

impl Constant {
    pub fn number(&self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(*number),
            Self::Name(_) => None,
        }
    }
}

impl Display for Constant {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(formatter),
            Self::Name(name) => name.fmt(formatter),
        }
    }
}

pub(crate) fn unknown_constant(place: impl Display, name: &str, cure: &str) -> Error {
    Error::new("unknown-constant", format!("{place} has no constant '{name}'; {cure}"))
}
