//! The design: the settings that change how bodies respond, and not the potentials of the water.

use serde::{Deserialize, Serialize};

use super::{Body, Mass, Settings};
use crate::diagnostics::Message;

/// A mooring line, as a linear spring along its own direction.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Mooring {
    /// The name of the body that it holds. If `None`, the only one that floats.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub body: Option<String>,
    /// Where it leaves the body.
    pub fairlead: [f64; 2],
    /// Its direction from there, in degrees anticlockwise from +x.
    pub angle: f64,
    /// In N/m for each metre of a section; on a body of revolution, in N/m.
    pub stiffness: f64,
}

impl Mooring {
    /// A line on the only body that floats.
    pub fn new(fairlead: [f64; 2], angle: f64, stiffness: f64) -> Self {
        Self { body: None, fairlead, angle, stiffness }
    }
}

/// A measured sea: a spectral density that is linear between its points, and zero beyond them.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Spectrum {
    /// What the results call it.
    pub name: String,
    /// The file that it was read from, if any.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub file: Option<String>,
    /// In rad/s, rising.
    pub omega: Vec<f64>,
    /// The density of the elevation's variance at each frequency, in m²·s/rad.
    pub density: Vec<f64>,
    /// What was left out when its file was read. A file's first sea has the notes for all of them.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub notes: Vec<Message>,
}

impl Spectrum {
    /// From rising frequencies in rad/s, and the density at each in m²·s/rad.
    pub fn new(name: impl Into<String>, omega: Vec<f64>, density: Vec<f64>) -> Self {
        Self { name: name.into(), file: None, omega, density, notes: Vec::new() }
    }

    /// m₀, in m².
    pub(crate) fn variance(&self) -> f64 {
        let pieces = self.omega.array_windows().zip(self.density.array_windows());
        pieces.map(|([from, to], [first, last])| 0.5 * (first + last) * (to - from)).sum()
    }
}

impl Settings {
    pub(crate) fn has_seas(&self) -> bool {
        !(self.seas.is_empty() && self.spectra.is_empty())
    }

    /// Whether any spring, damper, drag, line, steady force or lock acts on a body.
    pub(crate) fn has_restraints(&self) -> bool {
        !(self.lock.is_empty()
            && self.stiffness.is_empty()
            && self.damping.is_empty()
            && self.damping_ratio.is_empty()
            && self.drag.is_empty()
            && self.joints.is_empty()
            && self.ptos.is_empty()
            && self.lines.is_empty()
            && self.forces.is_empty()
            && self.moorings.is_empty())
    }

    /// Whether the results in regular waves hold only for one amplitude.
    pub(crate) fn depends_on_amplitude(&self) -> bool {
        self.vortices || !self.drag.is_empty()
    }

    /// The duration of each sea, in hours.
    pub(crate) fn sea_duration(&self) -> f64 {
        self.duration.unwrap_or(3.0)
    }

    /// Whether the two differ only in their design, so that one solution of the water serves both.
    pub(crate) fn shares_solution_with(&self, other: &Self) -> bool {
        self.without_design() == other.without_design()
            && (!self.equilibrium || self.has_the_statics_of(other))
    }

    /// Whether the two have the same loads at rest, and so the same equilibrium.
    fn has_the_statics_of(&self, other: &Self) -> bool {
        let weights = |settings: &Self| -> Vec<_> {
            let bodies = settings.bodies.values().chain([&settings.body]);
            bodies.map(|body| (body.mass, body.cog)).collect()
        };
        weights(self) == weights(other)
            && (&self.lines, self.line_spacing, &self.line_azimuths)
                == (&other.lines, other.line_spacing, &other.line_azimuths)
            && (&self.moorings, &self.stiffness, &self.forces, &self.lock)
                == (&other.moorings, &other.stiffness, &other.forces, &other.lock)
    }

    /// The settings that decide the potentials, with all others at their defaults.
    fn without_design(&self) -> Self {
        // Without a centre, a body that floats has another default than one that is held.
        let centre_alone = |body: &Body| {
            let has_centre = body.centre.or(self.body.centre).is_some();
            let mass = body.mass.filter(|_| !has_centre).map(|_| Mass::Auto);
            Body { centre: body.centre, mass, ..Body::default() }
        };
        let with_centre =
            self.bodies.iter().filter(|(_, body)| centre_alone(body) != Body::default());
        Self {
            body: centre_alone(&self.body),
            bodies: with_centre.map(|(name, body)| (name.clone(), centre_alone(body))).collect(),
            stiffness: Vec::new(),
            damping: Vec::new(),
            damping_ratio: Default::default(),
            drag: Vec::new(),
            amplitude: None,
            moorings: Vec::new(),
            lines: Vec::new(),
            line_spacing: None,
            line_azimuths: Vec::new(),
            forces: Vec::new(),
            lock: Vec::new(),
            joints: Default::default(),
            ptos: Default::default(),
            chambers: self.chambers.keys().map(|name| (name.clone(), Default::default())).collect(),
            seas: Vec::new(),
            spectra: Vec::new(),
            duration: None,
            ..self.clone()
        }
    }
}

#[test]
fn a_solution_is_shared_across_masses_but_not_across_centres() {
    let changed = |change: fn(&mut Settings)| {
        let mut first = Settings::default();
        second(&mut first).mass = Some(Mass::Auto);
        let mut settings = first.clone();
        change(&mut settings);
        [first.shares_solution_with(&settings), settings.shares_solution_with(&first)]
    };
    fn second(settings: &mut Settings) -> &mut Body {
        settings.bodies.entry("body_2".into()).or_default()
    }
    assert_eq!(changed(|it| it.drag = vec![1.0; 3]), [true; 2]);
    assert_eq!(changed(|it| second(it).mass = Some(Mass::Given(2e3))), [true; 2]);
    assert_eq!(changed(|it| second(it).mass = None), [false; 2]);
    assert_eq!(changed(|it| second(it).centre = Some([1.0, 0.0])), [false; 2]);
    assert_eq!(changed(|it| it.body.centre = Some([1.0, 0.0])), [false; 2]);
    assert_eq!(changed(|it| it.density = 1000.0), [false; 2]);
}
