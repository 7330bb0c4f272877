//! Waves in water of constant depth.

mod dispersion;
mod spectrum;

pub(crate) use dispersion::{Wave, evanescent_shifts};
pub(crate) use spectrum::jonswap;
