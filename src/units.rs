//! The units of results, as CSV titles write them. Tables and the report typeset the same ones.

use serde::Serialize;

use crate::results::Results;

/// Whether the mode or load component with this index is a rotation or a moment.
pub(crate) fn is_rotation(index: usize) -> bool {
    index % 3 == 2
}

/// The units that depend on what the results are given for.
#[derive(Clone, Copy, Debug, Serialize)]
pub(crate) struct Units {
    /// The power of length in a body's displacement, which sets the natural size of each result.
    pub dimension: i32,
    /// Of a body's cross-section or volume.
    pub displacement: &'static str,
    /// Of an entry of the mass matrix, by the number of rotations among its two modes.
    pub mass: [&'static str; 3],
    /// As `mass`.
    pub damping: [&'static str; 3],
    /// Of a retardation function, as `mass`.
    pub retardation: [&'static str; 3],
    pub force: &'static str,
    pub moment: &'static str,
    pub power: &'static str,
}

impl Units {
    /// Of a plane section.
    pub const PER_METRE: Self = Self {
        dimension: 2,
        displacement: "m^2",
        mass: ["kg/m", "kg*m/m", "kg*m^2/m"],
        damping: ["kg/s/m", "kg*m/s/m", "kg*m^2/s/m"],
        retardation: ["kg/s^2/m", "kg*m/s^2/m", "kg*m^2/s^2/m"],
        force: "N/m",
        moment: "N*m/m",
        power: "W/m",
    };

    /// Of a body of revolution.
    pub const WHOLE_BODY: Self = Self {
        dimension: 3,
        displacement: "m^3",
        mass: ["kg", "kg*m", "kg*m^2"],
        damping: ["kg/s", "kg*m/s", "kg*m^2/s"],
        retardation: ["kg/s^2", "kg*m/s^2", "kg*m^2/s^2"],
        force: "N",
        moment: "N*m",
        power: "W",
    };

    pub fn of(results: &Results) -> Self {
        if results.settings.axisymmetric { Self::WHOLE_BODY } else { Self::PER_METRE }
    }

    /// Of the load in the mode or component with this index.
    pub fn load(&self, index: usize) -> &'static str {
        if is_rotation(index) { self.moment } else { self.force }
    }

    /// Of the damping of the mode with this index by its own velocity.
    pub fn own_damping(&self, index: usize) -> &'static str {
        self.damping[if is_rotation(index) { 2 } else { 0 }]
    }

    /// Of the motion in the mode with this index.
    pub fn motion(&self, index: usize) -> &'static str {
        if is_rotation(index) { "rad" } else { "m" }
    }
}

/// For people: `kg·m²` in place of `kg*m^2`.
pub(crate) fn typeset(unit: &str) -> String {
    unit.replace('*', "·").replace("^2", "²").replace("^3", "³")
}
