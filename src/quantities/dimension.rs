//! Physical dimensions, from which each quantity's unit and natural size follow.
//!
//! A natural size is ρᵃgᵇLᶜ, for the density ρ, gravity g and the length L of a body. It is the
//! scale of non-dimensional plots, and of what counts as zero in tables and in the error norm.

use serde::Serialize;

/// What a quantity measures. Masses, loads and powers are per metre of a section, and for the whole
/// of a body of revolution.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Dimension {
    /// A pure number, such as a ratio of wave heights.
    Number,
    /// A whole number.
    Count,
    Length,
    /// An angle in degrees.
    Angle,
    Time,
    Frequency,
    Wavenumber,
    /// The area of a section, or the volume of a body of revolution.
    Displacement,
    /// A load for each unit of acceleration.
    Mass,
    /// A load for each unit of velocity.
    Damping,
    /// A load for each unit of motion. A retardation function has this dimension too.
    Stiffness,
    /// A force or a moment.
    Load,
    /// A translation or a rotation.
    Motion,
    Pressure,
    Velocity,
    Power,
    /// An energy in watt hours.
    Energy,
    /// A volume in each second.
    Flow,
    /// A flow for each unit of pressure.
    Admittance,
    /// The coefficient of rᵐ cos mθ in a potential. This is its dimension for m = 0.
    Strength,
}

/// The natural size ρᵃgᵇLᶜ, by its three powers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub(crate) struct NaturalSize {
    pub density: i32,
    pub gravity: f64,
    pub length: f64,
}

impl Dimension {
    /// The unit, as the titles of CSV files write it. `rotations` counts the rotations and moments
    /// among an entry's indices, so it is 2 for the added mass in roll.
    pub fn unit(self, rotations: usize, axisymmetric: bool) -> String {
        let per_metre = if axisymmetric { "" } else { "/m" };
        let mass = ["kg", "kg*m", "kg*m^2"][rotations];
        let is_rotation = rotations > 0;
        match self {
            Self::Number | Self::Count | Self::Strength => String::new(),
            Self::Length => "m".into(),
            Self::Angle => "deg".into(),
            Self::Time => "s".into(),
            Self::Frequency => "rad/s".into(),
            Self::Wavenumber => "1/m".into(),
            Self::Displacement => if axisymmetric { "m^3" } else { "m^2" }.into(),
            Self::Mass => format!("{mass}{per_metre}"),
            Self::Damping => format!("{mass}/s{per_metre}"),
            Self::Stiffness => format!("{mass}/s^2{per_metre}"),
            Self::Load => format!("{}{per_metre}", if is_rotation { "N*m" } else { "N" }),
            Self::Motion => if is_rotation { "rad" } else { "m" }.into(),
            Self::Pressure => "Pa".into(),
            Self::Velocity => "m/s".into(),
            Self::Power => format!("W{per_metre}"),
            Self::Energy => format!("Wh{per_metre}"),
            Self::Flow => format!("m^3/s{per_metre}"),
            Self::Admittance => format!("m^3/s/Pa{per_metre}"),
        }
    }

    /// The natural size of an entry with so many rotations among its indices.
    pub fn natural_size(self, rotations: usize, axisymmetric: bool) -> NaturalSize {
        let volume = if axisymmetric { 3.0 } else { 2.0 };
        let arms = rotations as f64;
        let (density, gravity, length) = match self {
            Self::Number | Self::Count | Self::Angle => (0, 0.0, 0.0),
            Self::Length => (0, 0.0, 1.0),
            Self::Time => (0, -0.5, 0.5),
            Self::Frequency => (0, 0.5, -0.5),
            Self::Wavenumber => (0, 0.0, -1.0),
            Self::Displacement => (0, 0.0, volume),
            Self::Mass => (1, 0.0, volume + arms),
            Self::Damping => (1, 0.5, volume + arms - 0.5),
            Self::Stiffness => (1, 1.0, volume + arms - 1.0),
            Self::Load => (1, 1.0, volume + arms),
            Self::Motion => (0, 0.0, 1.0 - arms),
            Self::Pressure => (1, 1.0, 1.0),
            Self::Velocity => (0, 0.5, 0.5),
            Self::Power => (1, 1.5, volume + 0.5),
            Self::Energy => (1, 1.0, volume + 1.0),
            Self::Flow => (0, 0.5, volume - 0.5),
            Self::Admittance => (-1, -0.5, volume - 1.5),
            Self::Strength => (0, 0.5, 1.5),
        };
        NaturalSize { density, gravity, length }
    }
}

impl NaturalSize {
    /// This size times a power of L.
    pub fn times_length(self, power: f64) -> Self {
        Self { length: self.length + power, ..self }
    }

    pub fn value(self, density: f64, gravity: f64, length: f64) -> f64 {
        density.powi(self.density) * gravity.powf(self.gravity) * length.powf(self.length)
    }

    /// The size as a formula, such as `ρL²√(g/L)`. It is empty for a pure number.
    pub fn formula(self) -> String {
        let has_root = self.gravity.fract() != 0.0;
        let root = if has_root { 0.5 } else { 0.0 };
        let mut formula = raised("ρ", self.density.into());
        formula += &raised("g", self.gravity - root);
        formula += &raised("L", self.length + root);
        if has_root {
            formula += "√(g/L)";
        }
        formula
    }
}

/// A symbol to a power, which is written to three decimals.
pub(super) fn raised(symbol: &str, power: f64) -> String {
    let power = (1e3 * power).round() / 1e3;
    match power {
        0.0 => String::new(),
        1.0 => symbol.to_owned(),
        -1.0 => format!("{symbol}⁻¹"),
        2.0 => format!("{symbol}²"),
        3.0 => format!("{symbol}³"),
        4.0 => format!("{symbol}⁴"),
        5.0 => format!("{symbol}⁵"),
        _ => format!("{symbol}^{power}"),
    }
}

/// A unit as people read it: `kg·m²` in place of `kg*m^2`, and `°` in place of `deg`.
pub(crate) fn typeset(unit: &str) -> String {
    unit.replace('*', "·").replace("^2", "²").replace("^3", "³").replace("deg", "°")
}

/// A name with its unit in brackets, if it has one.
pub(crate) fn titled(name: &str, unit: &str) -> String {
    if unit.is_empty() { name.to_owned() } else { format!("{name} [{unit}]") }
}

#[test]
fn units_and_sizes_follow_the_rotations_and_the_geometry() {
    assert_eq!(Dimension::Damping.unit(2, false), "kg*m^2/s/m");
    assert_eq!(typeset(&Dimension::Load.unit(1, true)), "N·m");
    assert_eq!(Dimension::Damping.natural_size(0, false).formula(), "ρL²√(g/L)");
    assert_eq!(Dimension::Load.natural_size(1, true).times_length(-1.0).formula(), "ρgL³");
    assert_eq!(Dimension::Mass.natural_size(2, true).value(1000.0, 10.0, 2.0), 32_000.0);
}
