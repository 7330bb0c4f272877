//! Waves in water of constant depth.

mod dispersion;
mod spectrum;

pub(crate) use dispersion::{Wave, evanescent_shift};
pub(crate) use spectrum::jonswap;
