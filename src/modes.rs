//! The modes in which things move, the components of a force, and the load cases.
//!
//! Vectors of motions, matrices and first-order forces are indexed by [`Modes`]. Mean forces are
//! indexed by [`BodyComponent`], since only a rigid body has a force and a moment.

use crate::results::{BodySummary, Results};

/// One of a rigid body's three motions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Motion {
    /// Sway of a section, or surge of a body of revolution.
    Horizontal,
    Heave,
    /// Roll of a section, or pitch of a body of revolution.
    Rotation,
}

impl Motion {
    pub const ALL: [Self; 3] = [Self::Horizontal, Self::Heave, Self::Rotation];

    pub fn name(self, axisymmetric: bool) -> &'static str {
        match (self, axisymmetric) {
            (Self::Horizontal, false) => "sway",
            (Self::Horizontal, true) => "surge",
            (Self::Heave, _) => "heave",
            (Self::Rotation, false) => "roll",
            (Self::Rotation, true) => "pitch",
        }
    }
}

/// One way in which the boundary of the water can move.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Mode {
    /// The key of the mode in the results, such as `roll` or `body_2.roll`.
    pub name: String,
    /// The index of the body that moves.
    pub body: usize,
    pub motion: Motion,
    /// The point about which the body turns.
    pub centre: [f64; 2],
    /// The displacement that a unit of the mode causes: 1, or the body's length for a rotation.
    /// Multiplying a motion by it, or dividing a load, brings all modes to one unit.
    pub arm: f64,
}

impl Mode {
    pub fn is_rotation(&self) -> bool {
        self.motion == Motion::Rotation
    }
}

/// All modes of a run, in the order of the results.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Modes {
    list: Vec<Mode>,
    /// For each body, the index of each of its rigid motions.
    rigid: Vec<[usize; 3]>,
}

impl Modes {
    pub fn new(bodies: &[BodySummary], axisymmetric: bool) -> Self {
        let mut modes = Self::default();
        for (index, body) in bodies.iter().enumerate() {
            let indices = Motion::ALL.map(|motion| {
                let name = match bodies {
                    [_] => motion.name(axisymmetric).to_owned(),
                    _ => format!("{}.{}", body.name, motion.name(axisymmetric)),
                };
                let arm = if motion == Motion::Rotation { body.length } else { 1.0 };
                modes.list.push(Mode { name, body: index, motion, centre: body.centre, arm });
                modes.list.len() - 1
            });
            modes.rigid.push(indices);
        }
        modes
    }

    pub fn of(results: &Results) -> Self {
        Self::new(&results.bodies, results.settings.axisymmetric)
    }

    /// The indices of a body's rigid motions, in the order of [`Motion::ALL`].
    pub fn of_body(&self, body: usize) -> [usize; 3] {
        self.rigid[body]
    }

    pub fn names(&self) -> Vec<String> {
        self.list.iter().map(|mode| mode.name.clone()).collect()
    }
}

impl std::ops::Deref for Modes {
    type Target = [Mode];

    fn deref(&self) -> &[Mode] {
        &self.list
    }
}

/// One component of the load on a rigid body or on a part.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Component {
    Fx,
    Fy,
    Mz,
}

impl Component {
    pub const ALL: [Self; 3] = [Self::Fx, Self::Fy, Self::Mz];

    pub fn name(self) -> &'static str {
        match self {
            Self::Fx => "Fx",
            Self::Fy => "Fy",
            Self::Mz => "Mz",
        }
    }

    pub fn is_moment(self) -> bool {
        self == Self::Mz
    }
}

/// One entry of a mean force, which lists each component on each body in turn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BodyComponent {
    pub body: usize,
    pub component: Component,
}

impl BodyComponent {
    /// The entries of a mean force on so many bodies, in order.
    pub fn all(bodies: usize) -> impl Iterator<Item = Self> + Clone {
        (0..bodies).flat_map(|body| Component::ALL.map(|component| Self { body, component }))
    }

    /// The place of this entry in a mean force.
    pub fn index(self) -> usize {
        Component::ALL.len() * self.body + self.component as usize
    }
}

/// What moves the water.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadCase {
    /// A forced motion of unit amplitude in calm water, in the mode with this index.
    Radiation(usize),
    /// A wave of unit amplitude, with the bodies held.
    Fixed,
    /// A wave of unit amplitude, with the bodies that have a mass afloat.
    Floating,
    /// Sources alone, in calm water. The results have no such case.
    Sources,
}

impl LoadCase {
    /// The key of the load case in the results.
    pub fn name(self, modes: &[Mode]) -> &str {
        match self {
            Self::Radiation(mode) => &modes[mode].name,
            Self::Fixed => "fixed",
            Self::Floating => "floating",
            Self::Sources => "sources",
        }
    }

    pub fn has_incident_wave(self) -> bool {
        match self {
            Self::Radiation(_) | Self::Sources => false,
            Self::Fixed | Self::Floating => true,
        }
    }
}
