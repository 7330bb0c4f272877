//! From a file to the station that is asked for.

use std::path::Path;

use super::grid::Grid;
use super::station::{Listed, Station, bad};
use super::units::Scale;
use super::{list, titles};
use crate::diagnostics::{Error, Log, Result, located};
use crate::element::Point;
use crate::input::constants::Constant;
use crate::input::table::Sheet;
use crate::input::text;

/// Reads one station, in metres. `wanted` is needed if the table has several.
pub(crate) fn read(
    path: &Path,
    wanted: Option<&Constant>,
    scale: Scale,
    log: &mut Log,
) -> Result<Station> {
    parse(&text::read(path)?, wanted, scale, log).map_err(located(path.display()))
}

/// The names of a table's stations: those that have some width below a height, and the others. One
/// that cannot be read is among the first, so that its fault is told when it is used.
pub(crate) fn stations(path: &Path, waterline: f64, scale: Scale) -> Result<[Vec<String>; 2]> {
    let text = text::read(path)?;
    let listed =
        all_stations(&text, scale, &mut Log::default()).map_err(located(path.display()))?;
    let mut wet = Vec::new();
    let mut dry = Vec::new();
    for Listed { name, station } in listed {
        if name.is_empty() {
            return Err(located(path.display())(one_section()));
        }
        let is_wet = |[a, b]: &[Point; 2]| a.y.min(b.y) < waterline && (a.x != 0.0 || b.x != 0.0);
        let is_dry = station.is_ok_and(|it| !it.points.array_windows().any(is_wet));
        if is_dry { dry.push(name) } else { wet.push(name) }
    }
    Ok([wet, dry])
}

fn all_stations(text: &str, scale: Scale, log: &mut Log) -> Result<Vec<Listed>> {
    let sheet = Sheet::new(text).map_err(bad)?;
    match Grid::find(&sheet) {
        Some(grid) => grid.stations(scale, log),
        None => list::stations(&sheet, scale, log),
    }
}

fn one_section() -> Error {
    let message =
        "the table has one section and no stations; leave out station=, or title a column Station";
    Error::new("unknown-station", message)
}

pub(super) fn parse(
    text: &str,
    wanted: Option<&Constant>,
    scale: Scale,
    log: &mut Log,
) -> Result<Station> {
    let mut stations = all_stations(text, scale, log)?;
    let names: Vec<&str> = stations.iter().map(|station| station.name.as_str()).collect();
    let index = match wanted {
        None if stations.len() == 1 => 0,
        None => {
            return Err(unchosen(&format!("the table has {} stations", names.len()), &names));
        }
        Some(_) if names == [""] => return Err(one_section()),
        Some(wanted) => {
            let wanted = wanted.to_string();
            let key = titles::station_key(&wanted);
            let found: Vec<usize> =
                (0..names.len()).filter(|&i| titles::station_key(names[i]) == key).collect();
            match found[..] {
                [index] => index,
                [] => return Err(unchosen(&format!("there is no station {wanted}"), &names)),
                _ => {
                    return Err(bad(format!(
                        "station {wanted} is in {} places; keep its offsets together, under a name of its own",
                        found.len()
                    )));
                }
            }
        }
    };
    stations.swap_remove(index).station
}

fn unchosen(cause: &str, names: &[&str]) -> Error {
    let message = format!("{cause}; give --set station=NAME, with one of {}", names.join(", "));
    Error::new("unknown-station", message)
}
