//! The results in irregular seas, as named columns.

use std::collections::BTreeMap;

use super::columns::{COMPONENTS, Column, Columns, components, line_name, tabulate};
use super::table::Table;
use crate::results::{ProbeAmplitudes, Results, SeaResponse};
use crate::units::Units;

/// The two statistics of an amplitude, in the order of the pairs below.
const STATISTICS: [&str; 2] = ["significant", "maximum"];

/// A row for each irregular sea. The last column has the name of a measured one.
pub(crate) fn sea_table(results: &Results) -> Table {
    let mut table = tabulate(&results.seas, &sea_columns(results));
    if results.seas.iter().any(|sea| sea.spectrum.is_some()) {
        table.header.push("spectrum".into());
        for (row, sea) in table.rows.iter_mut().zip(&results.seas) {
            row.push(sea.spectrum.clone().into());
        }
    }
    table
}

/// Every number that a sea has.
pub(crate) fn sea_columns(results: &Results) -> Vec<Column<SeaResponse>> {
    let (units, modes) = (Units::of(results), &results.modes);
    let mut columns = Columns::<SeaResponse> { rows: &results.seas, found: Vec::new() };
    columns.real("hs", "m", |s| Some(s.sea.hs));
    columns.real("tp", "s", |s| Some(s.sea.tp));
    columns.real("gamma", "", |s| s.sea.gamma);
    columns.real("heading", "deg", |s| s.heading);
    columns.real("coverage", "", |s| Some(s.coverage));
    columns.real("left_out", "", |s| s.left_out);

    let by_mode = |unit: fn(&Units, usize) -> &'static str| -> Vec<(String, &str)> {
        modes.iter().enumerate().map(|(i, mode)| (mode.clone(), unit(&units, i))).collect()
    };
    let lines = 0..results.settings.moorings.len();
    let by_line: Vec<_> = lines.map(|line| (line_name(line), units.force)).collect();
    type Pair = fn(&SeaResponse) -> [&Vec<f64>; 2];
    let lists: [(&str, _, Pair); 4] = [
        ("motion", by_mode(Units::motion), |s| [&s.significant_motion, &s.maximum_motion]),
        ("excitation", by_mode(Units::load), |s| {
            [&s.significant_excitation, &s.maximum_excitation]
        }),
        ("restraint", by_mode(Units::load), |s| [&s.significant_restraint, &s.maximum_restraint]),
        ("tension", by_line, |s| [&s.significant_tension, &s.maximum_tension]),
    ];
    let add_lists =
        |columns: &mut Columns<SeaResponse>, which: usize, lists: &[(_, Vec<_>, Pair)]| {
            for &(quantity, ref items, pair) in lists {
                for (i, (item, unit)) in items.iter().enumerate() {
                    let name = format!("{}_{quantity}.{item}", STATISTICS[which]);
                    columns.real(name, *unit, move |s| pair(s)[which].get(i).copied());
                }
            }
        };
    // The columns of the first release keep their places.
    add_lists(&mut columns, 0, &lists[..2]);
    for (i, component) in components(modes) {
        let force = move |s: &SeaResponse| s.mean_force.get(i).copied();
        columns.real(format!("mean_force.{component}"), units.load(i), force);
    }
    columns.real("reflection", "", |s| s.reflection);
    columns.real("transmission", "", |s| s.transmission);
    columns.real("absorbed_power", units.power, |s| s.absorbed_power);
    columns.real("efficiency", "", |s| s.efficiency);
    add_lists(&mut columns, 0, &lists[2..]);
    add_lists(&mut columns, 1, &lists);

    for which in 0..STATISTICS.len() {
        add_parts(&mut columns, results, which);
        add_probes(&mut columns, results, which);
    }
    for (i, mode) in modes.iter().enumerate() {
        let damping = move |s: &SeaResponse| s.drag_damping.get(i).copied();
        columns.real(format!("drag_damping.{mode}"), units.own_damping(i), damping);
    }
    columns.found
}

fn add_parts(columns: &mut Columns<SeaResponse>, results: &Results, which: usize) {
    fn parts(sea: &SeaResponse) -> [&BTreeMap<String, [f64; 3]>; 2] {
        [&sea.significant_parts, &sea.maximum_parts]
    }
    for part in results.settings.parts.keys() {
        for (i, component) in COMPONENTS.iter().enumerate() {
            let (name, key) =
                (format!("{}_parts.{part}.{component}", STATISTICS[which]), part.clone());
            columns.real(name, Units::of(results).load(i), move |s| {
                Some(parts(s)[which].get(&key)?[i])
            });
        }
    }
}

/// What a probe gives, each with its unit.
pub(crate) const PROBE_QUANTITIES: [(&str, &str, ProbeGetter); 5] = [
    ("pressure", "Pa", |probe| Some(probe.pressure)),
    ("u", "m/s", |probe| Some(probe.velocity[0])),
    ("v", "m/s", |probe| Some(probe.velocity[1])),
    ("transverse_velocity", "m/s", |probe| probe.transverse_velocity),
    ("elevation", "m", |probe| probe.elevation),
];

type ProbeGetter = fn(&ProbeAmplitudes) -> Option<f64>;

fn add_probes(columns: &mut Columns<SeaResponse>, results: &Results, which: usize) {
    for probe in 0..results.settings.probes.len() {
        for (quantity, unit, value) in PROBE_QUANTITIES {
            let name = format!("{}_probes.probe_{}.{quantity}", STATISTICS[which], probe + 1);
            columns.real(name, unit, move |s| {
                value([&s.significant_probes, &s.maximum_probes][which].get(probe)?)
            });
        }
    }
}
