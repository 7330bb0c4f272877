//! What a run reports of each irregular sea.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::devices::{
    ChamberAmplitudes, ChamberInSea, JointAmplitudes, TakeOffAmplitudes, TakeOffInSea,
};

/// Statistics in an irregular sea: of the floating bodies if any float, else of the fixed ones.
///
/// A significant amplitude is 2σ, for the standard deviation σ. The most probable largest one is
/// σ√(2 ln N), for the N cycles of that quantity in the sea's duration. Neither includes a mean.
///
/// A moored body moves in two bands: at the waves' frequencies, and in slow drift. Its motions,
/// restraints and tensions are then those of both. The significant amplitude is from the sum of their
/// variances, and the largest is one band's largest with the other's significant, whichever gives more.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeaResponse {
    /// The sea state.
    #[serde(flatten)]
    pub sea: SeaParameters,
    /// The name of a measured sea.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub spectrum: Option<String>,
    /// In degrees from square on, if headings were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heading: Option<f64>,
    /// The share of the sea's energy that lies within the frequencies solved.
    pub coverage: f64,
    /// With spreading, the share of the sea's energy that travels at 90° or more from square on.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub left_out: Option<f64>,
    /// The significant amplitude of the motion in each mode, in m or rad.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub significant_motion: Vec<f64>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub maximum_motion: Vec<f64>,
    /// The significant amplitude of the excitation in each mode.
    #[serde(default)]
    pub significant_excitation: Vec<f64>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub maximum_excitation: Vec<f64>,
    /// The significant amplitude of the restraint in each mode.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub significant_restraint: Vec<f64>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub maximum_restraint: Vec<f64>,
    /// The significant amplitude of the tension in each mooring line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub significant_tension: Vec<f64>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub maximum_tension: Vec<f64>,
    /// The band of the waves' own frequencies alone, if a body is moored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub wave_frequency: Option<BandAmplitudes>,
    /// The band of slow drift alone, if a body is moored.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub slow_drift: Option<SlowDrift>,
    /// The offset that the mean wave force gives a moored body in each mode. It is empty if nothing
    /// restores one of the free modes.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean_motion: Vec<f64>,
    /// What that offset adds to the tension in each line.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean_tension: Vec<f64>,
    /// The whole tension in each line: static, mean and most probable largest.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub design_tension: Vec<f64>,
    /// The significant amplitude of Fx, Fy and Mz on each named part.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub significant_parts: BTreeMap<String, [f64; 3]>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub maximum_parts: BTreeMap<String, [f64; 3]>,
    /// The significant amplitude of the flow at each probe.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub significant_probes: Vec<ProbeAmplitudes>,
    /// Its most probable largest amplitude.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub maximum_probes: Vec<ProbeAmplitudes>,
    /// Fx, Fy and Mz on each body in turn, in N/m and N·m/m.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub mean_force: Vec<f64>,
    /// The mean Fx on all bodies together, in N/m.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub drift: Option<f64>,
    /// The reflected significant height over the incident one. A body of revolution has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub reflection: Option<f64>,
    /// The transmitted significant height over the incident one.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transmission: Option<f64>,
    /// The mean power that the dampers take, in W/m.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub absorbed_power: Option<f64>,
    /// The absorbed power over the sea's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency: Option<f64>,
    /// The width of wave crest whose power the dampers of a body of revolution take, in m.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub capture_width: Option<f64>,
    /// The share of the sea's power that the losses, vortices, drag and damping ratios take.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub dissipation: Option<f64>,
    /// The linear damping that stands for drag in each mode, at all frequencies of this sea.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub drag_damping: Vec<f64>,
    /// Each power take-off, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub ptos: BTreeMap<String, TakeOffInSea>,
    /// Each air chamber, by the name of its group.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub chambers: BTreeMap<String, ChamberInSea>,
    /// The significant amplitudes of each joint.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub significant_joints: BTreeMap<String, JointAmplitudes>,
    /// Their most probable largest amplitudes.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub maximum_joints: BTreeMap<String, JointAmplitudes>,
    /// The significant amplitudes of each power take-off.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub significant_ptos: BTreeMap<String, TakeOffAmplitudes>,
    /// Their most probable largest amplitudes.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub maximum_ptos: BTreeMap<String, TakeOffAmplitudes>,
    /// The significant amplitudes of each air chamber.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub significant_chambers: BTreeMap<String, ChamberAmplitudes>,
    /// Their most probable largest amplitudes.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub maximum_chambers: BTreeMap<String, ChamberAmplitudes>,
    /// By load case, the size in m of the vortices at each singular corner, for the root mean square of its
    /// strength.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub vortex_size: BTreeMap<String, Vec<f64>>,
    /// The mean power that those vortices take, in W/m.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub vortex_power: BTreeMap<String, Vec<f64>>,
    /// The worst estimated relative error of these statistics, from the solution and from the choice of
    /// frequencies. It does not cover slow drift, or the velocities at probes. `None` if the estimate was turned off.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub error_estimate: Option<f64>,
}

impl SeaResponse {
    /// The amplitudes that slow drift adds to, as they are before it does.
    pub(crate) fn own_band(&self) -> BandAmplitudes {
        BandAmplitudes {
            significant_motion: self.significant_motion.clone(),
            maximum_motion: self.maximum_motion.clone(),
            significant_restraint: self.significant_restraint.clone(),
            maximum_restraint: self.maximum_restraint.clone(),
            significant_tension: self.significant_tension.clone(),
            maximum_tension: self.maximum_tension.clone(),
        }
    }

    /// Leaves out all that needs a moored body's second-order loads.
    pub(crate) fn withhold_slow_drift(&mut self) {
        if self.wave_frequency.is_none() {
            return;
        }
        self.slow_drift = None;
        self.mean_motion.clear();
        for list in [
            &mut self.significant_motion,
            &mut self.maximum_motion,
            &mut self.significant_restraint,
            &mut self.maximum_restraint,
            &mut self.significant_tension,
            &mut self.maximum_tension,
            &mut self.mean_tension,
            &mut self.design_tension,
        ] {
            list.clear();
        }
    }
}

/// The amplitudes in one band of frequencies. Each field is that of [`SeaResponse`], for this band alone.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct BandAmplitudes {
    /// In each mode.
    pub significant_motion: Vec<f64>,
    /// In each mode.
    pub maximum_motion: Vec<f64>,
    /// In each mode.
    pub significant_restraint: Vec<f64>,
    /// In each mode.
    pub maximum_restraint: Vec<f64>,
    /// In each line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub significant_tension: Vec<f64>,
    /// In each line.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub maximum_tension: Vec<f64>,
}

/// The band that the second-order loads drive, at the differences of the waves' frequencies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SlowDrift {
    /// How those loads were found.
    pub method: SlowDriftMethod,
    /// The amplitudes that they give.
    #[serde(flatten)]
    pub amplitudes: BandAmplitudes,
}

/// How the loads of slow drift are found.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum SlowDriftMethod {
    /// The full transfer function, with the second-order potential.
    Full,
    /// Newman's approximation, from the mean forces.
    Newman,
    /// Newman's, with Pinkster's approximation of the bound wave's load.
    #[serde(rename = "newman-pinkster")]
    Pinkster,
}

impl SlowDriftMethod {
    /// Its name in the results.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Full => "full",
            Self::Newman => "newman",
            Self::Pinkster => "newman-pinkster",
        }
    }

    pub(crate) fn words(self) -> &'static str {
        match self {
            Self::Full => "the full second-order loads",
            Self::Newman => "Newman's approximation",
            Self::Pinkster => "Newman's approximation with Pinkster's bound wave",
        }
    }
}

/// The parameters that describe a sea, be it JONSWAP or measured.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct SeaParameters {
    /// The significant wave height 4√m₀, in m.
    pub hs: f64,
    /// The period of the highest spectral density, in s.
    pub tp: f64,
    /// JONSWAP's peak enhancement factor. A measured sea has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub gamma: Option<f64>,
}

/// Amplitudes of the flow at a point, in an irregular sea.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ProbeAmplitudes {
    /// The amplitude of the dynamic pressure, in Pa.
    pub pressure: f64,
    /// In m/s.
    pub velocity: [f64; 2],
    /// In m/s: along the body at a heading, or round a body of revolution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transverse_velocity: Option<f64>,
    /// In m, if the probe is on the free surface.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elevation: Option<f64>,
}
