//! What a run reports of each anchor line. Every force is that of one line, in N.

use num_complex::Complex64;
use serde::{Deserialize, Serialize};

/// An anchor line in calm water.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LineAtRest {
    /// The tension at the fairlead.
    pub tension: f64,
    /// The pull at the fairlead: level towards the anchor, and downwards.
    pub pull: [f64; 2],
    /// The unstretched length that lies on the bed, in m.
    pub on_bed: f64,
}

/// An anchor line in a wave of unit amplitude.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct LineInWave {
    /// The change of the tension at the fairlead.
    pub tension: Complex64,
}
