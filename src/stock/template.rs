//! Gmsh scripts that draw a section, with `geo/stock/water.geo` to put the water round it.

use std::collections::BTreeMap;

use super::deep_water::longest_waves;
use crate::diagnostics::{Error, Log, Result, suggestion};
use crate::input::constants::{Constants, unknown_constant};
use crate::input::geo::{self, Script};
use crate::settings::{Rest, Settings};

const WATER: &str = include_str!("../../geo/stock/water.geo");

pub(super) type Values = BTreeMap<String, f64>;

pub(crate) struct Parameter {
    pub name: &'static str,
    /// A number, or an expression in other parameters.
    pub default: String,
    pub help: &'static str,
}

/// How much of a section is meshed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Extent {
    Whole,
    /// The half x ≥ 0, with an axis, for a body of revolution.
    Meridian,
}

impl Extent {
    pub fn of(settings: &Settings) -> Self {
        if settings.axisymmetric { Self::Meridian } else { Self::Whole }
    }
}

/// The files of a stock shape.
pub(crate) struct Files {
    pub geo: Option<String>,
    pub msh: Vec<u8>,
    /// Where the body came to rest, if it was drawn in equilibrium. The files are then in metres.
    pub rest: Option<Rest>,
}

/// The parameters of a section and of the water: their lines of the form `name = default; // help`.
pub(super) fn declared(section: &'static str) -> Vec<Parameter> {
    let parameter = |line: &'static str| {
        let (name, rest) = line.split_once(" = ")?;
        let (default, help) = rest.split_once("; // ")?;
        let is_name = name.chars().all(|c| c.is_ascii_lowercase() || c == '_');
        is_name.then(|| Parameter { name, default: default.into(), help })
    };
    section.lines().chain(WATER.lines()).filter_map(parameter).collect()
}

/// The constants as numbers, each of which must be a parameter. `place` names the section.
pub(super) fn values(
    constants: &Constants,
    parameters: &[Parameter],
    place: &str,
) -> Result<Values> {
    let names = || parameters.iter().map(|parameter| parameter.name);
    let mut values = Values::new();
    for (name, value) in constants {
        if names().all(|known| known != name) {
            return Err(unknown_constant(place, name, &suggestion(name, names())));
        }
        let not_a_number = || Error::new("bad-shape", format!("{name} is {value}; give a number"));
        values.insert(name.clone(), value.number().ok_or_else(not_a_number)?);
    }
    Ok(values)
}

/// The lines that a script starts with, for these settings. Its unit of length is so many `metres`.
pub(super) fn preamble(settings: &Settings, metres: f64) -> String {
    match Extent::of(settings) {
        Extent::Whole => String::new(),
        Extent::Meridian => format!("meridian = 1;\n{}", longest_waves(settings, metres)),
    }
}

pub(super) fn meshed(section: &str, values: &Values, place: &str, log: &mut Log) -> Result<Files> {
    let mut script = Script::new(format!("{section}\n{WATER}"));
    // Gmsh has no infinity, and only the depth can be infinite, as it is by default.
    for (name, &value) in values.iter().filter(|(_, value)| value.is_finite()) {
        script.set(name, value);
    }
    let geo = script.into_text();
    Ok(Files { msh: geo::mesh_text(&geo, place, log)?, geo: Some(geo), rest: None })
}
