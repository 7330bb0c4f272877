//! Waves in water of constant depth.

pub(crate) mod bessel;
mod dispersion;
mod octave_table;
mod spectrum;
mod spreading;

pub(crate) use dispersion::{PropagatingMode, evanescent_shifts};
pub(crate) use spectrum::{SeaBand, SeaState};
pub(crate) use spreading::Spread;
