//! What a run reports of joints, power take-offs, air chambers and a site.
//!
//! In a regular wave, each value is per unit amplitude, or for a power per its square.

use serde::{Deserialize, Serialize};

use super::Complex64;

/// A joint in calm water.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct JointAtRest {
    /// Fx, Fy and the moment about the joint, on its first body.
    pub static_load: [f64; 3],
}

/// A joint in a regular wave.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct JointInWave {
    /// Fx, Fy and the moment about the joint, on its first body and in the earth's axes. It includes the
    /// force of any take-off on the joint.
    pub load: [Complex64; 3],
    /// The first body's motion relative to the second's, in rad or m. A rigid joint has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub motion: Option<Complex64>,
}

/// The amplitudes of a joint in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct JointAmplitudes {
    /// See [`JointInWave::load`].
    pub load: [f64; 3],
    /// See [`JointInWave::motion`].
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub motion: Option<f64>,
}

/// A power take-off in a regular wave.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TakeOffInWave {
    /// The force or the moment of its damper and its spring, on the body that moves by the stroke.
    pub force: Complex64,
    /// The motion of its joint or its mode, in m or rad.
    pub stroke: Complex64,
    /// The mean power that it takes.
    pub power: f64,
    /// Its damping, as given or as chosen for this wave.
    pub damping: f64,
}

/// A power take-off in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TakeOffInSea {
    /// The mean power that it takes.
    pub power: f64,
    /// Its damping, as given or as chosen for this sea.
    pub damping: f64,
}

/// The amplitudes of a power take-off in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TakeOffAmplitudes {
    /// See [`TakeOffInWave::force`].
    pub force: f64,
    /// See [`TakeOffInWave::stroke`].
    pub stroke: f64,
}

/// An air chamber in a regular wave. Its turbine passes the flow ΛP = Q − YP.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChamberInWave {
    /// P, the pressure of the air over that of the atmosphere, in Pa.
    pub pressure: Complex64,
    /// ΛP, out of the chamber, in m³/s.
    pub flow: Complex64,
    /// The mean power that the turbine takes.
    pub power: f64,
    /// Q, the flow if the chamber were open.
    pub open_flow: Complex64,
    /// Y, in m³/s per Pa.
    pub admittance: Complex64,
    /// |Y|, the turbine that takes the most power from this wave.
    pub optimal_turbine: f64,
    /// The power that that turbine takes.
    pub optimal_power: f64,
}

/// An air chamber in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChamberInSea {
    /// The mean power that its turbine takes.
    pub power: f64,
}

/// The amplitudes of an air chamber in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ChamberAmplitudes {
    /// See [`ChamberInWave::pressure`].
    pub pressure: f64,
    /// See [`ChamberInWave::flow`].
    pub flow: f64,
}

/// The power that dampers, take-offs and turbines absorb at a site.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ScatterPower {
    /// The mean over the site's seas, in W/m.
    pub mean_power: f64,
    /// That power for a year of 8766 hours, in Wh/m.
    pub annual_energy: f64,
    /// The peak period of each column of the table, in s.
    pub peak_periods: Vec<f64>,
    /// The power at each height (row) and period. It is `None` at a period at which no sea occurs.
    pub power_matrix: Vec<Vec<Option<f64>>>,
    /// The worst estimated relative error of the power at any period, if the estimate is on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error_estimate: Option<f64>,
}
