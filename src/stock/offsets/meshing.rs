//! From a whole outline to the mesh of the water round it.

use super::crossing::crossing;
use super::outline::Outline;
use super::wetted::{check_waterlines, wetted};
use super::{meridian, script};
use crate::diagnostics::{Log, Result, located, place};
use crate::input::offsets::bad;
use crate::settings::Settings;
use crate::stock::template::{self, Extent, Files, Values};

/// The files of a whole outline, heeled by so many radians. `values` are those of the water.
pub(super) fn meshed(
    outline: Outline,
    heel: f64,
    values: &Values,
    settings: &Settings,
    place: &str,
    log: &mut Log,
) -> Result<Files> {
    let extent = Extent::of(settings);
    let mut outline = cut(outline, heel, log).map_err(located(place))?;
    if extent == Extent::Meridian {
        outline = meridian::right_half(outline).map_err(located(place))?;
    }
    let preamble = template::preamble(settings, 1.0);
    template::meshed(&(preamble + &script::section(&outline, extent)), values, place, log)
}

/// The wetted part of a whole outline, heeled by so many radians.
pub(super) fn cut(outline: Outline, heel: f64, log: &mut Log) -> Result<Outline> {
    let outline = wetted(outline, heel, log)?;
    if let Some(at) = crossing(&outline) {
        return Err(bad(format!(
            "the outline meets itself near {}, with y from still water; list the points in order",
            place(at.x, at.y)
        )));
    }
    check_waterlines(&outline)?;
    Ok(outline)
}
