//! Measured spectra: tables of spectral density, NDBC's buoy files and SWAN's 1D files.

mod layout;
mod ndbc;
mod read;
mod record;
mod swan;
mod table;
#[cfg(test)]
mod tests;
mod titles;
