//! The tables of the corners and of their strengths.

use super::table::Table;
use super::wave_rows::{polar, polar_titles, wave_keys, wave_titles};
use crate::results::Results;

/// A row for each corner, numbered from 1.
pub(super) fn corner_table(results: &Results) -> Table {
    let titles = ["corner", "x [m]", "y [m]", "angle [deg]", "exponent", "radius [m]", "terms"];
    let mut table = Table::new(titles);
    for (number, corner) in (1usize..).zip(&results.corners) {
        table.push([
            number.into(),
            corner.x.into(),
            corner.y.into(),
            corner.angle_deg.into(),
            corner.exponent.into(),
            corner.radius.into(),
            corner.terms.into(),
        ]);
    }
    table
}

/// A row for each frequency, problem and singular corner. A strength's unit is m^(2 − m)/s per unit
/// amplitude, and so differs from row to row.
pub(super) fn strength_table(results: &Results) -> Table {
    let keys = wave_titles(results, &["problem", "corner", "x [m]", "y [m]", "exponent"]);
    let titles = keys.chain(polar_titles("corner_strength", "")).chain(["error_estimate".into()]);
    let mut table = Table::new(titles);
    let mut singular: Vec<_> = (1usize..).zip(&results.corners).collect();
    singular.retain(|(_, corner)| corner.is_singular());
    for entry in &results.frequencies {
        let error = entry.error_estimate.and_then(|estimate| estimate.corner_strength);
        for (problem, strengths) in &entry.corner_strength {
            for (&(number, corner), &strength) in singular.iter().zip(strengths) {
                let place =
                    [number.into(), corner.x.into(), corner.y.into(), corner.exponent.into()];
                let keys = wave_keys(entry).chain([problem.as_str().into()]).chain(place);
                table.push(keys.chain(polar(strength)).chain([error.into()]));
            }
        }
    }
    table
}

/// `vortices.csv`: a row for each frequency, problem and edge that sheds.
pub(super) fn vortex_table(results: &Results) -> Table {
    let per_metre = if results.settings.axisymmetric { "" } else { "/m" };
    let power = format!("vortex_power [W{per_metre} per m^2]");
    let titles = ["problem", "corner", "x [m]", "y [m]", "vortex_size [m]", &power];
    let mut table = Table::new(wave_titles(results, &titles));
    let mut singular: Vec<_> = (1usize..).zip(&results.corners).collect();
    singular.retain(|(_, corner)| corner.is_singular());
    for entry in &results.frequencies {
        for (problem, sizes) in &entry.vortex_size {
            let values = sizes.iter().zip(&entry.vortex_power[problem]);
            for (&(number, corner), (&size, &power)) in singular.iter().zip(values) {
                if corner.is_sharp() {
                    let keys = wave_keys(entry).chain([problem.as_str().into(), number.into()]);
                    table.push(keys.chain([corner.x, corner.y, size, power].map(Into::into)));
                }
            }
        }
    }
    table
}
