//! The modes of motion, and the load cases in which results are given.

/// One of a rigid body's three motions. Vectors and matrices list them in this order.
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

/// One motion of one body.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Mode {
    pub body: usize,
    pub motion: Motion,
}

impl Mode {
    pub fn of_body(body: usize) -> [Self; 3] {
        Motion::ALL.map(|motion| Self { body, motion })
    }

    /// The modes of so many bodies, in the order of the results.
    pub fn all(bodies: usize) -> impl Iterator<Item = Self> + Clone {
        (0..bodies).flat_map(Self::of_body)
    }

    /// Its place in that order.
    pub fn index(self) -> usize {
        Motion::ALL.len() * self.body + self.motion as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self { body: index / Motion::ALL.len(), motion: Motion::ALL[index % Motion::ALL.len()] }
    }
}

/// What moves the water.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum LoadCase {
    /// A forced motion of unit amplitude in calm water.
    Radiation(Mode),
    /// A wave of unit amplitude, with the bodies held.
    Fixed,
    /// The same, with the bodies that have a mass afloat.
    Floating,
}

impl LoadCase {
    /// Its key in the results, given the names of the modes.
    pub fn name(self, modes: &[String]) -> &str {
        match self {
            Self::Radiation(mode) => &modes[mode.index()],
            Self::Fixed => "fixed",
            Self::Floating => "floating",
        }
    }

    pub fn has_incident_wave(self) -> bool {
        match self {
            Self::Radiation(_) => false,
            Self::Fixed | Self::Floating => true,
        }
    }
}
