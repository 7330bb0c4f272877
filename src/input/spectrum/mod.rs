//! Measured spectra: tables of spectral density, as buoys and spreadsheets save them.

mod layout;
mod ndbc;
mod read;
#[cfg(test)]
mod tests;
mod titles;

use crate::diagnostics::Error;

fn bad(message: impl Into<String>) -> Error {
    Error::new("bad-spectrum", message)
}
