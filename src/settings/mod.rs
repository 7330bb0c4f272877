//! What the user may choose, with defaults.

mod design;
pub(crate) mod devices;
pub(crate) mod frequency;
pub(crate) mod limits;
mod lines;
mod pose;
pub(crate) mod validate;

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

pub use self::design::{Mooring, Spectrum};
pub use self::devices::{
    Chamber, Joint, JointKind, Scatter, ScatterPeriod, TakeOff, TakeOffDamping,
};
pub(crate) use self::lines::LineCopy;
pub use self::lines::{AnchorLine, SteadyForce};
pub(crate) use self::pose::{Pose, Rest};

/// Everything that decides a run's results. Values are in SI, with y up from still water.
///
/// Start from `Settings::default()` and set the fields that you need.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Settings {
    /// Frequencies in rad/s; `f64::INFINITY` is allowed. If empty, a range that suits the body.
    #[serde(with = "frequency::list")]
    pub omega: Vec<f64>,
    /// Directions of the waves, in degrees from square on. If empty, square on.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub headings: Vec<f64>,
    /// N, if each sea's energy goes as cosᴺ of the angle from the heading. If `None`, seas are
    /// long-crested.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub spreading: Option<f64>,
    /// Whether the mesh is the meridian half plane, x ≥ 0, of a body of revolution.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub axisymmetric: bool,
    /// Polynomial order, 1 to 8. If `None`, the order that the mesh needs.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub order: Option<usize>,
    /// One of the paper's nodal spaces, in place of the hierarchical polynomials.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub element: Option<Element>,
    /// How far the corner functions reach.
    pub enrich: Enrich,
    /// Radius of enrichment in m. If `None`, chosen for each corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub radius: Option<f64>,
    /// Whether a radius that is not given comes from the section, and not from its cells. It always
    /// does with `element`.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub fixed_radius: bool,
    /// Functions for each corner. If `None`, chosen for each corner.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terms: Option<usize>,
    /// Route to the mean force. If `None`, momentum; with `element`, pressure.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mean_force: Option<MeanForce>,
    /// The condition on the open boundaries.
    pub radiation: Radiation,
    /// Work until every estimated relative error is below this.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<f64>,
    /// Whether to estimate the error. Only a run with `order` or `element` can do without.
    pub estimate: bool,
    /// How many times to split every cell in four before solving.
    pub refine: usize,
    /// How the equations are solved.
    pub solver: Solver,
    /// Density of the water in kg/m³.
    pub density: f64,
    /// Acceleration of gravity in m/s².
    pub gravity: f64,
    /// The side that the incident wave comes from. If `None`, the left, unless it is closed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub waves_from: Option<Side>,
    /// Physical groups that are porous plates, each with the real and imaginary part of its G.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub porous: BTreeMap<String, [f64; 2]>,
    /// Physical groups that are partly reflecting walls, each with its reflection coefficient.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub reflection: BTreeMap<String, f64>,
    /// Physical groups of the free surface that are damped, each with its ε.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub surface_damping: BTreeMap<String, f64>,
    /// Centre and mass properties of the body; of several, whatever `bodies` leaves unsaid.
    #[serde(flatten)]
    pub body: Body,
    /// Centre and mass properties of single bodies, by name (`body_1`, …).
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub bodies: BTreeMap<String, Body>,
    /// Extra stiffness, as rows in the order of the modes. Empty for none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub stiffness: Vec<Vec<f64>>,
    /// Extra damping, as rows in the order of the modes. Empty for none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub damping: Vec<Vec<f64>>,
    /// Extra damping as a share of critical, by mode: `roll` for every body, or `body_1.roll`.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub damping_ratio: BTreeMap<String, f64>,
    /// The coefficient c of a force −c·u·|u| in each mode, for its velocity u. Empty for none.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub drag: Vec<f64>,
    /// Whether sharp edges shed vortices in waves.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub vortices: bool,
    /// The amplitude of the regular waves in which drag and vortices are linearised, in m. If `None`, half the
    /// greatest significant height of the seas, or without a sea 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub amplitude: Option<f64>,
    /// Mooring lines that are linear springs.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub moorings: Vec<Mooring>,
    /// Catenary lines and tethers.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lines: Vec<AnchorLine>,
    /// The distance along a section from each of `lines` to the next like it, in m. If `None`, 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub line_spacing: Option<f64>,
    /// Round a body of revolution, the azimuths at which each of `lines` stands, in degrees from the
    /// direction in which the waves travel. If empty, each stands once, in the plane of the waves.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub line_azimuths: Vec<f64>,
    /// Steady forces on floating bodies.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub forces: Vec<SteadyForce>,
    /// Whether the body is moved to where it balances. Points of the body are then given as it is
    /// drawn. The mesh must come from a [`Case`](crate::Case) with these settings.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub equilibrium: bool,
    /// With `equilibrium`, the height of still water above the level from which the depth and the
    /// anchors are given, in m.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tide: Option<f64>,
    /// Present in settings whose points have been moved with the body.
    #[serde(skip)]
    pub(crate) pose: Option<Pose>,
    /// Modes in which a floating body is held: `sway` for every body, or `body_1.sway`.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub lock: Vec<String>,
    /// Joints between bodies or to the ground, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub joints: BTreeMap<String, Joint>,
    /// Power take-offs, by name.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub ptos: BTreeMap<String, TakeOff>,
    /// Air chambers, each by the name of the physical group of its free surface.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub chambers: BTreeMap<String, Chamber>,
    /// A site's seas, over which the mean absorbed power is wanted.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scatter: Option<Scatter>,
    /// Physical groups whose wave loads are wanted, each with the centre of its moment.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub parts: BTreeMap<String, [f64; 2]>,
    /// Points in the water at which the flow is wanted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub probes: Vec<[f64; 2]>,
    /// Round a body of revolution, each probe's azimuth in degrees from the direction in which the
    /// waves travel. It is 0 for any that this leaves out.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub probe_azimuths: Vec<f64>,
    /// Irregular seas for which statistics are wanted.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub seas: Vec<Sea>,
    /// Measured seas. In the results they follow those.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub spectra: Vec<Spectrum>,
    /// The duration of each sea in hours, for its most probable largest values. If `None`, 3.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub duration: Option<f64>,
    /// Roles (`body`, `body_2`, `free_surface`, …) for physical groups, by name or number.
    #[serde(skip_serializing_if = "BTreeMap::is_empty")]
    pub groups: BTreeMap<String, String>,
    /// The unit of the mesh's coordinates. If `None`, metres, with a warning if that looks wrong.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub unit: Option<Unit>,
    /// Height of still water, in the mesh's own unit. If `None`, found from the mesh.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub surface_level: Option<f64>,
    /// Files for other programs. The run adds the frequencies that they need.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub exports: Vec<Export>,
    /// Which second-order transfer functions are wanted, for every pair of the frequencies.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub qtf: Option<QtfKind>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            omega: Vec::new(),
            headings: Vec::new(),
            spreading: None,
            axisymmetric: false,
            order: None,
            element: None,
            enrich: Enrich::Radius,
            radius: None,
            fixed_radius: false,
            terms: None,
            mean_force: None,
            radiation: Radiation::Modal,
            tolerance: None,
            estimate: true,
            refine: 0,
            solver: Solver::Sweep,
            density: 1025.0,
            gravity: 9.81,
            waves_from: None,
            porous: BTreeMap::new(),
            reflection: BTreeMap::new(),
            surface_damping: BTreeMap::new(),
            body: Body::default(),
            bodies: BTreeMap::new(),
            stiffness: Vec::new(),
            damping: Vec::new(),
            damping_ratio: BTreeMap::new(),
            drag: Vec::new(),
            vortices: false,
            amplitude: None,
            moorings: Vec::new(),
            lines: Vec::new(),
            line_spacing: None,
            line_azimuths: Vec::new(),
            forces: Vec::new(),
            equilibrium: false,
            tide: None,
            pose: None,
            lock: Vec::new(),
            joints: BTreeMap::new(),
            ptos: BTreeMap::new(),
            chambers: BTreeMap::new(),
            scatter: None,
            parts: BTreeMap::new(),
            probes: Vec::new(),
            probe_azimuths: Vec::new(),
            seas: Vec::new(),
            spectra: Vec::new(),
            duration: None,
            groups: BTreeMap::new(),
            unit: None,
            surface_level: None,
            exports: Vec::new(),
            qtf: None,
        }
    }
}

impl Settings {
    /// The azimuth of the probe with this index, in degrees.
    pub(crate) fn probe_azimuth(&self, probe: usize) -> f64 {
        self.probe_azimuths.get(probe).copied().unwrap_or(0.0)
    }

    pub(crate) fn losses(&self) -> Losses {
        Losses {
            porous: self.porous.clone(),
            reflection: self.reflection.clone(),
            surface_damping: self.surface_damping.clone(),
        }
    }

    /// What is given for the body of this name, by itself or for all bodies.
    pub(crate) fn body_named(&self, name: &str) -> Body {
        let particular = self.bodies.get(name).unwrap_or(&self.body);
        Body {
            centre: particular.centre.or(self.body.centre),
            mass: particular.mass.or(self.body.mass),
            cog: particular.cog.or(self.body.cog),
            gyration: particular.gyration.or(self.body.gyration),
        }
    }
}

/// The settings that make groups of the boundary take power.
#[derive(Clone, Default)]
pub(crate) struct Losses {
    pub porous: BTreeMap<String, [f64; 2]>,
    pub reflection: BTreeMap<String, f64>,
    pub surface_damping: BTreeMap<String, f64>,
}

impl Losses {
    pub fn is_empty(&self) -> bool {
        self.porous.is_empty() && self.reflection.is_empty() && self.surface_damping.is_empty()
    }
}

/// A rigid body's centre and mass properties. A body with a mass floats; one without is held.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
#[non_exhaustive]
pub struct Body {
    /// The centre of roll and of moments. If `None`, a held body has (0, 0), and a floating one the
    /// middle of its waterplane, or if it is submerged its centre of buoyancy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<[f64; 2]>,
    /// The mass.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub mass: Option<Mass>,
    /// The centre of gravity. If `None`, the centre of buoyancy.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cog: Option<[f64; 2]>,
    /// Radius of gyration about the centre of gravity. If `None`, 0.35 of the beam, or of the mean
    /// draft if that is more.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gyration: Option<f64>,
}

/// A floating body's mass.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Mass {
    /// The mass of the displaced water.
    Auto,
    /// In kg per metre of length; of a body of revolution, in kg.
    #[serde(untagged)]
    Given(f64),
}

/// A JONSWAP sea state.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Sea {
    /// Significant wave height in m.
    pub hs: f64,
    /// Peak period in s.
    pub tp: f64,
    /// Peak enhancement factor; 1 is the Pierson–Moskowitz spectrum.
    pub gamma: f64,
}

impl Sea {
    /// A sea with the usual peak enhancement of 3.3.
    pub fn new(hs: f64, tp: f64) -> Self {
        Self { hs, tp, gamma: 3.3 }
    }
}

/// Declares a choice among words, as it is spelled in options, case files and results.
macro_rules! choice {
    ($(#[$doc:meta])* $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
        #[serde(rename_all = "lowercase")]
        #[non_exhaustive]
        pub enum $name { $($(#[$variant_doc])* $variant,)* }
    };
}

choice! {
    /// The paper's nodal spaces.
    Element {
        /// Bilinear cells of four nodes.
        Q4,
        /// Quadratic cells of eight nodes.
        Q8,
    }
}

choice! {
    /// Which nodes carry a corner's functions.
    Enrich {
        /// The nodes within a radius of the corner.
        Radius,
        /// The nodes of the cells that touch the corner.
        Patch,
        /// The corner alone.
        Point,
        /// None: plain finite elements.
        None,
    }
}

choice! {
    /// The route to the mean second-order force.
    MeanForce {
        /// From the momentum flux away from the body.
        Momentum,
        /// By integrating the pressure over the body.
        Pressure,
        /// None: the run gives no mean forces.
        None,
    }
}

choice! {
    /// The condition on the open boundaries.
    Radiation {
        /// Exact: each depth mode leaves with its own decay.
        Modal,
        /// ∂φ/∂n = −ikφ, which needs a wavelength or more of water.
        Sommerfeld,
    }
}

choice! {
    /// How the equations are solved.
    Solver {
        /// One real factorisation for all frequencies, or on a long surface one for each.
        Sweep,
        /// One complex factorisation for each frequency: slow, and a check on the sweep.
        Direct,
    }
}

choice! {
    /// An end of the water.
    Side {
        /// Towards −x.
        Left,
        /// Towards +x.
        Right,
    }
}

choice! {
    /// The unit of a mesh's coordinates.
    Unit {
        /// Metres.
        M,
        /// Centimetres.
        Cm,
        /// Millimetres.
        Mm,
        /// Feet.
        Ft,
        /// Inches.
        In,
    }
}

choice! {
    /// Files for another program.
    Export {
        /// `wamit.1`, `.3`, `.hst` and `.9` of a body of revolution, for OpenFAST.
        Wamit,
        /// `capytaine.nc`, for Capytaine and WEC-Sim.
        Netcdf,
        /// `retardation.csv`, for codes that work in the time domain.
        Retardation,
    }
}

choice! {
    /// The frequencies at which the second-order load of two waves is wanted.
    QtfKind {
        /// The difference of theirs.
        Difference,
        /// The sum of theirs.
        Sum,
        /// The difference and the sum.
        Both,
    }
}

impl Unit {
    pub(crate) fn in_metres(self) -> f64 {
        match self {
            Self::M => 1.0,
            Self::Cm => 0.01,
            Self::Mm => 0.001,
            Self::Ft => 0.3048,
            Self::In => 0.0254,
        }
    }
}
