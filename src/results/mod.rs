//! What a run reports. These types are `results.json`, key for key.
//!
//! Forces are for the whole body: per metre of length of a section, and in 3D for a body of
//! revolution, whose units lack the "/m" given here. Complex amplitudes go with e^{+iωt}.
//! Vectors and the rows of matrices are in the order of [`Results::modes`]. What does not apply
//! is empty or `None` here, and left out of the file.

mod devices;
mod lines;
mod qtf;
mod seas;

use std::borrow::Cow;
use std::collections::BTreeMap;

use nalgebra::DMatrix;
pub use num_complex::Complex64;
use serde::{Deserialize, Serialize};

pub use self::devices::{
    ChamberAmplitudes, ChamberInSea, ChamberInWave, JointAmplitudes, JointAtRest, JointInWave,
    ScatterPower, TakeOffAmplitudes, TakeOffInSea, TakeOffInWave,
};
pub use self::lines::{LineAtRest, LineInWave};
pub use self::qtf::{Qtf, QtfMatrices, QtfProblem};
pub use self::seas::{
    BandAmplitudes, ProbeAmplitudes, SeaParameters, SeaResponse, SlowDrift, SlowDriftMethod,
};
use crate::diagnostics::Message;
use crate::settings::{Pose, Settings, frequency};

/// The version of `results.json` that this release writes.
pub(crate) const FORMAT: u32 = 1;

/// All that one run found.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Results {
    /// The version of the file format.
    pub format: u32,
    /// The mesh as read.
    pub mesh: MeshSummary,
    /// All that is needed to repeat the run.
    pub settings: Settings,
    /// In m, on the side that the waves come from; of a closed tank, the greatest. Infinite for deep
    /// water and an unbounded fluid. `None` only in a file of the first release.
    #[serde(default, with = "frequency::optional", skip_serializing_if = "Option::is_none")]
    pub water_depth: Option<f64>,
    /// The width of wave crest, in m, whose power the `efficiency` and the `dissipation` of a body of
    /// revolution are shares of: the diameter of the widest body.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub efficiency_width: Option<f64>,
    /// All basis functions, before any condensation. Of a half model, those on the meshed half.
    pub unknowns: usize,
    /// The lowest and the highest polynomial order of any cell.
    pub orders: [usize; 2],
    /// The enriched points.
    pub corners: Vec<Corner>,
    /// The rigid bodies, each with three modes.
    pub bodies: Vec<BodySummary>,
    /// Each anchor line in calm water, by its name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub lines: BTreeMap<String, LineAtRest>,
    /// `sway`, `heave`, `roll`; with several bodies, `body_1.sway` and so on.
    pub modes: Vec<String>,
    /// The floating bodies' natural frequencies within the range solved: rising, at each heading
    /// in turn.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub natural_frequencies: Vec<NaturalFrequency>,
    /// The linear damping in each mode that the damping ratios stand for, if any are given. It acts
    /// on the motion of the body's own centre, which is the default `centre` of a floating body.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub ratio_damping: Vec<f64>,
    /// Each joint in calm water, by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub joints: BTreeMap<String, JointAtRest>,
    /// One entry for each frequency, in the order asked for.
    pub frequencies: Vec<Frequency>,
    /// One entry for each irregular sea.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub seas: Vec<SeaResponse>,
    /// The power at the site of a scatter table.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub scatter: Option<ScatterPower>,
    /// The second-order transfer functions, if they were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub qtf: Option<Qtf>,
    /// In rad/s, ascending: the lowest at which the water of closed tanks sloshes, with the bodies
    /// held.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sloshing_frequencies: Vec<f64>,
    /// Round an axis, the number of waves in the circumference at each of those.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub sloshing_harmonics: Vec<usize>,
    /// The largest estimated relative error among those.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sloshing_error_estimate: Option<f64>,
    /// Why the result may be wrong.
    pub warnings: Vec<Message>,
    /// What was inferred or repaired.
    pub notes: Vec<Message>,
    /// Wall time: `total`, and each stage.
    pub seconds: BTreeMap<String, f64>,
    /// If they are exported. They have a file of their own.
    #[serde(skip)]
    pub(crate) retardation: Option<RetardationFunctions>,
}

impl Results {
    /// The settings, with the points of a body that has moved to its equilibrium where they now lie.
    pub(crate) fn settings_at_rest(&self) -> Cow<'_, Settings> {
        let moved = self.bodies.first().and_then(|body| Some((body.centre, body.equilibrium?)));
        let Some(([x, y], motion)) = moved else { return Cow::Borrowed(&self.settings) };
        let stays_on_axis = self.settings.axisymmetric;
        let centre = [if stays_on_axis { x } else { x - motion[0] }, y - motion[1]];
        Cow::Owned(self.settings.in_pose(Pose { centre, motion, stays_on_axis }))
    }
}

/// The retardation functions K(t) of all pairs of modes.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct RetardationFunctions {
    /// In s, evenly spaced from zero.
    pub times: Vec<f64>,
    /// K at each time.
    pub values: Vec<DMatrix<f64>>,
}

/// The size of a mesh as read.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MeshSummary {
    /// All nodes of the file.
    pub nodes: usize,
    /// Distinct triangles and quadrilaterals.
    pub cells: usize,
    /// Their area in m².
    pub area: f64,
}

/// An enriched point of the boundary.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Corner {
    /// In m.
    pub x: f64,
    /// In m.
    pub y: f64,
    /// The angle that the water fills.
    pub angle_deg: f64,
    /// m of the leading function r^m cos mθ. The velocity is unbounded if m < 1. `None` only in a
    /// file of the first release.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub exponent: Option<f64>,
    /// The radius of enrichment in m.
    pub radius: f64,
    /// The number of corner functions.
    pub terms: usize,
}

impl Corner {
    /// Above this exponent a corner may be a joint of a faceted curve, which another mesh lacks.
    pub(crate) const SHARP_BELOW: f64 = 0.9;

    pub(crate) fn is_sharp(&self) -> bool {
        self.exponent.is_some_and(|exponent| exponent < Self::SHARP_BELOW)
    }

    /// Whether the velocity is unbounded there, so that it has a strength.
    pub(crate) fn is_singular(&self) -> bool {
        self.exponent.is_some_and(|exponent| exponent < 1.0)
    }
}

/// A body's dimensions and hydrostatics.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BodySummary {
    /// `body`, or `body_1` and so on.
    pub name: String,
    /// The centre of roll and of moments.
    pub centre: [f64; 2],
    /// The largest distance from the centre to the body, in m: the scale of errors in roll.
    pub length: f64,
    /// The width of the wetted section in m.
    pub beam: f64,
    /// The depth of its lowest point in m.
    pub draft: f64,
    /// The displaced area in m².
    pub area: f64,
    /// The displaced volume of a body of revolution, in m³.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub volume: Option<f64>,
    /// The width of the waterplane in m; of a body of revolution, its area in m².
    pub waterplane: f64,
    /// The centroid of the displaced area, if there is any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub centre_of_buoyancy: Option<[f64; 2]>,
    /// The restoring matrix from buoyancy alone, 3 × 3, about its centre.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub buoyancy_stiffness: Option<Vec<Vec<f64>>>,
    /// With `equilibrium`, how its centre has moved from where it was drawn: in sway, in heave from
    /// still water, and in roll. All else describes the moved body.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub equilibrium: Option<[f64; 3]>,
    /// Present if the body floats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub floating: Option<MassProperties>,
}

/// A floating body's mass properties, as used.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct MassProperties {
    /// In kg/m.
    pub mass: f64,
    /// The centre of gravity.
    pub cog: [f64; 2],
    /// The radius of gyration about the centre of gravity, in m.
    pub gyration: f64,
    /// The metacentric height GM in m, if the body displaces any water. It is less the free-surface
    /// correction of any tanks.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub metacentric_height: Option<f64>,
    /// The upward force of still water less the weight, in N/m; of a body of revolution, in N.
    #[serde(default)]
    pub spare_buoyancy: f64,
    /// The restoring matrix from buoyancy and weight, 3 × 3.
    pub stiffness: Vec<Vec<f64>>,
    /// The restoring matrix from the body's anchor lines, 3 × 3. Empty if it has none.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub line_stiffness: Vec<Vec<f64>>,
}

/// A frequency at which C + C_extra − ω²(M + A(ω)) is singular on the free modes.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct NaturalFrequency {
    /// In rad/s.
    pub omega: f64,
    /// The mode that moves most, with a rotation counted at the body's `length`.
    pub mode: String,
    /// In degrees from square on, if headings were asked for.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub heading: Option<f64>,
    /// The share of critical damping that waves, losses and linear damping give it. `None` if
    /// nothing restores the motion: the added mass then cancels the body's own.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub damping_ratio: Option<f64>,
    /// The share of critical damping that vortices add, in a wave of the run's amplitude at this frequency.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub vortex_damping_ratio: Option<f64>,
}

impl NaturalFrequency {
    /// Whether the motion swings, and does not just die away under more than critical damping.
    pub(crate) fn oscillates(&self) -> bool {
        self.damping_ratio.is_none_or(|ratio| ratio < 1.0)
    }
}

/// The results at one frequency.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Frequency {
    /// In rad/s. Infinite also for an unbounded fluid.
    #[serde(with = "frequency")]
    pub omega: f64,
    /// In degrees from square on, if headings were asked for.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub heading: Option<f64>,
    /// In 1/m, on the side that the waves come from.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wavenumber: Option<f64>,
    /// Force per unit acceleration.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub added_mass: Vec<Vec<f64>>,
    /// Force per unit velocity.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub damping: Vec<Vec<f64>>,
    /// The wave force on the fixed body, per metre of wave amplitude.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub excitation: Vec<Complex64>,
    /// The part of the excitation from the undisturbed wave. Empty if a body reaches below the bed
    /// that the waves come over, where no such wave exists.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub froude_krylov: Vec<Complex64>,
    /// The rest of the excitation.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub diffraction: Vec<Complex64>,
    /// The reflected wave of the fixed body, with its phase at x = 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reflection: Option<Complex64>,
    /// The transmitted wave of the fixed body, with its phase at x = 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transmission: Option<Complex64>,
    /// The share of the incident power that the losses and the vortices take, with the bodies fixed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dissipation: Option<f64>,
    /// Fx, Fy and Mz on each body in turn, per unit amplitude squared: for each mode's forced
    /// motion in calm water, and for the bodies held in waves (`fixed`).
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub mean_force: BTreeMap<String, Vec<f64>>,
    /// The mean Fx on all the held bodies together, per unit amplitude squared. Where `mean_force` is
    /// withheld, it comes from the momentum of the far waves if they tell it.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drift: Option<f64>,
    /// Present if a body floats, or there is an air chamber.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub floating: Option<Floating>,
    /// Each anchor line of the floating bodies, by its name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub lines: BTreeMap<String, LineInWave>,
    /// Fx, Fy and Mz of the dynamic pressure on each named part, by part and then by load case:
    /// each mode, `fixed` and `floating`, per unit amplitude.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub parts: BTreeMap<String, BTreeMap<String, [Complex64; 3]>>,
    /// The flow at each probe, by load case.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<BTreeMap<String, Probe>>,
    /// By load case, the coefficient of r^m cos mθ in the potential at each of [`Results::corners`]
    /// whose m is below 1. θ runs anticlockwise through the water.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub corner_strength: BTreeMap<String, Vec<Complex64>>,
    /// Each joint, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub joints: BTreeMap<String, JointInWave>,
    /// Each power take-off, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ptos: BTreeMap<String, TakeOffInWave>,
    /// Each air chamber, by the name of its group.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub chambers: BTreeMap<String, ChamberInWave>,
    /// By load case, the size in m of the vortices at each corner of `corner_strength`, in waves of the run's
    /// amplitude. It is zero at a corner that sheds none; round an axis, it is the largest along the edge.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub vortex_size: BTreeMap<String, Vec<f64>>,
    /// The mean power that those vortices take, in W/m per m² of amplitude.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub vortex_power: BTreeMap<String, Vec<f64>>,
    /// Present if vortices are shed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub without_vortices: Option<WithoutVortices>,
    /// The relative residual of each identity. These catch faults; they are no error estimate.
    pub checks: BTreeMap<String, f64>,
    /// Left out if the estimate was turned off.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error_estimate: Option<ErrorEstimate>,
}

/// The loads of linear theory in a run with vortices, which is what the exports hold.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct WithoutVortices {
    /// The wave force on the fixed bodies.
    pub excitation: Vec<Complex64>,
    /// The mean force on the bodies, afloat if any floats. Empty unless an export needs it.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mean_force: Vec<f64>,
}

impl Frequency {
    /// The excitation without any vortices.
    pub(crate) fn linear_excitation(&self) -> &[Complex64] {
        self.without_vortices.as_ref().map_or(&self.excitation, |linear| &linear.excitation)
    }
}

/// The response of floating bodies to a wave of unit amplitude.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Floating {
    /// The motion in each mode, in m/m or rad/m.
    pub rao: Vec<Complex64>,
    /// The reflected wave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reflection: Option<Complex64>,
    /// The transmitted wave.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub transmission: Option<Complex64>,
    /// Fx, Fy and Mz on each body in turn. Empty if it is withheld.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub mean_force: Vec<f64>,
    /// The mean Fx on all bodies together: see [`Frequency::drift`].
    #[serde(skip_serializing_if = "Option::is_none")]
    pub drift: Option<f64>,
    /// The mean power taken by dampers, take-offs and turbines, in W/m per m² of amplitude.
    pub absorbed_power: f64,
    /// The absorbed power over the incident wave's.
    pub efficiency: f64,
    /// The width of wave crest whose power the dampers of a body of revolution take, in m.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub capture_width: Option<f64>,
    /// The share of the incident power that the losses, vortices, drag and damping ratios take.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub dissipation: Option<f64>,
    /// The change of tension in each line: the springs, and then the anchor lines.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub tension: Vec<Complex64>,
    /// The force on the bodies in each mode, from springs, dampers, lines, take-offs, joints and locks
    /// together.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub restraint: Vec<Complex64>,
    /// The linear damping that stands for drag in each mode.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drag_damping: Vec<f64>,
    /// The amplitude of the wave in which drag and vortices were linearised, in m.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amplitude: Option<f64>,
}

/// The flow at a point, per unit amplitude.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Probe {
    /// The dynamic pressure in Pa.
    pub pressure: Complex64,
    /// In m/s.
    pub velocity: [Complex64; 2],
    /// In m/s: along the body at a heading, or round a body of revolution.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub transverse_velocity: Option<Complex64>,
    /// In m, if the probe is on the free surface.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub elevation: Option<Complex64>,
}

/// Estimated relative errors, in the measure that `docs/accuracy.md` defines.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct ErrorEstimate {
    /// The largest among the first-order quantities.
    pub linear: f64,
    /// The largest among the mean forces, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub mean_force: Option<f64>,
    /// The largest among the corners' strengths, if there are any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub corner_strength: Option<f64>,
}
