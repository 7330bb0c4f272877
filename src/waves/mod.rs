//! Waves in water of constant depth.

mod dispersion;
mod spectrum;

pub(crate) use dispersion::{Wave, branch_points, evanescent_shifts};
pub(crate) use spectrum::jonswap;
