//! From a file of offsets and its parameters to a mesh.

use std::path::Path;

use nalgebra::Rotation2;

use super::afloat::meshed_afloat;
use super::halves::{self, Side};
use super::meshing::{cut, meshed};
use super::outline::Outline;
use super::{keels, spline, waterline};
use crate::diagnostics::{Error, Log, Result, counted, located, out_of_range};
use crate::element::Point;
use crate::input::constants::Constants;
use crate::input::offsets::{self, Scale, Station, bad};
use crate::settings::Settings;
use crate::stock::template::{self, Files, Parameter, Values};

const MOST_POINTS: usize = 5000;

/// Each parameter that shapes the outline: its name, its default and its help.
#[rustfmt::skip]
const PARAMETERS: [[&str; 3]; 9] = [
    ["station", "the only one", "The station to take from a table that holds several"],
    ["waterline", "0", "The height of still water above the table's own datum, in m"],
    ["waterline_spacing", "none", "The metres from one numbered waterline to the next"],
    ["draft", "none", "Put still water this far above the lowest offset, in place of a waterline"],
    ["half", "as the table shows", "1 to mirror the points in x = 0, 0 if they are the whole section"],
    ["smooth", "0", "Join the points by a spline, but keep kinks sharper than this many degrees"],
    ["keel_length", "no keels", "The length of a thin keel at each bilge"],
    ["keel_angle", "45", "Degrees below the horizontal: 0 points outwards, 90 down"],
    ["heel", "0", "Degrees anticlockwise about (0, 0)"],
];

pub(crate) fn offset_parameters() -> Vec<Parameter> {
    let own =
        PARAMETERS.map(|[name, default, help]| Parameter { name, default: default.into(), help });
    own.into_iter().chain(template::declared("")).collect()
}

/// The files of the section that a table of offsets describes. They are in metres.
pub(crate) fn from_offsets(
    path: &Path,
    constants: &Constants,
    settings: &Settings,
    log: &mut Log,
) -> Result<Files> {
    let place = path.display().to_string();
    let mut constants = constants.clone();
    let wanted = constants.remove("station");
    let mut values = template::values(&constants, &offset_parameters(), &place)?;
    check_ranges(&values)?;
    let station = offsets::read(path, wanted.as_ref(), Scale::new(settings.unit, &constants), log)?;
    let mut outline = whole(station, &values, log).map_err(located(&place))?;
    let heel = values.get("heel").unwrap_or(&0.0).to_radians();
    values.retain(|name, _| PARAMETERS.iter().all(|[own, ..]| own != name));
    if !settings.equilibrium {
        return meshed(outline, heel, &values, settings, &place, log);
    }
    cut(outline.clone(), 0.0, &mut Log::default()).map_err(located(&place))?;
    outline.apply(|point| Rotation2::new(heel) * point);
    meshed_afloat(outline, values, settings, &place, log)
}

fn check_ranges(values: &Values) -> Result<()> {
    let bad_shape = |message: String| Err(Error::new("bad-shape", message));
    for (name, least, most) in [
        ("waterline_spacing", 1e-6, 1e6),
        ("smooth", 0.0, 120.0),
        ("keel_length", 0.0, 1e6),
        ("keel_angle", 0.0, 90.0),
        ("heel", -80.0, 80.0),
    ] {
        if let Some(message) = values.get(name).and_then(|&it| out_of_range(name, it, least, most))
        {
            return bad_shape(message);
        }
    }
    if values.get("half").is_some_and(|&half| half != 0.0 && half != 1.0) {
        return bad_shape("half is neither 0 nor 1; give 1 to mirror the offsets".into());
    }
    if values.contains_key("keel_angle") && !values.contains_key("keel_length") {
        return bad_shape("keel_angle is set, but there are no keels; give keel_length too".into());
    }
    Ok(())
}

/// The upright outline with its keels and its part above the water, with y from still water.
fn whole(station: Station, values: &Values, log: &mut Log) -> Result<Outline> {
    let value = |name: &str| values.get(name).copied();
    let mut outline = upright(station, values, log)?;
    if let Some(sharpest) = value("smooth") {
        outline.chains.iter_mut().for_each(|chain| spline::smooth(chain, sharpest.to_radians()));
    }
    if let Some(length) = value("keel_length").filter(|&length| length > 0.0) {
        keels::add(&mut outline, length, value("keel_angle").unwrap_or(45.0).to_radians())?;
    }
    Ok(outline)
}

/// The whole section in straight segments, with y from still water.
fn upright(station: Station, values: &Values, log: &mut Log) -> Result<Outline> {
    let value = |name: &str| values.get(name).copied();
    let mut points = station.points;
    // What a spreadsheet or a drawing leaves of a zero, or of a repeated point.
    let noise = 1e-9 * points.iter().map(Point::amax).fold(0.0, f64::max);
    for point in &mut points {
        *point = point.map(|coordinate| if coordinate.abs() < noise { 0.0 } else { coordinate });
    }
    points.dedup_by(|a, b| (*a - *b).amax() <= noise);
    if !(2..=MOST_POINTS).contains(&points.len()) {
        let found = counted(points.len(), "point");
        return Err(bad(format!("found {found}; give 2 to {MOST_POINTS} along the section")));
    }
    if points.iter().all(|point| point.x == 0.0) {
        return Err(bad("the section has no width; for a thin plate, use stock:plate"));
    }

    let side = Side::of(&points).filter(|_| value("half") != Some(0.0));
    if side.is_none() && value("half") == Some(1.0) {
        return Err(bad(
            "the offsets lie on both sides of x = 0, so they are no half; leave out half=1",
        ));
    }
    let hull = side.as_ref().map_or_else(|| points.clone(), Side::points);
    let level = waterline::level(&hull, value("waterline"), value("draft"), log)?;
    let is_said_half = station.is_half || value("half") == Some(1.0);
    let mut outline = match side {
        Some(side) if is_said_half || side.seems_half(level, log) => side.mirrored(level, log)?,
        _ => halves::whole(&points),
    };
    outline.apply(|point| Point::new(point.x, point.y - level));
    Ok(outline)
}

#[cfg(test)]
#[path = "section_tests.rs"]
mod tests;
