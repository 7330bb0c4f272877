//! The answers in irregular seas: a row for each quantity, and a column for each sea.

use super::{figures, left_off, most_listed};
use crate::cli::print::{aligned, harmless};
use crate::diagnostics::{place, short};
use crate::output::columns::{COMPONENTS, components};
use crate::output::seas::PROBE_QUANTITIES;
use crate::output::table::{Table, Value};
use crate::results::{Results, SeaResponse};
use crate::units::{Units, is_rotation, typeset};

/// Of more seas than this, only the worst for each quantity is shown.
const MOST_COLUMNS: usize = 5;

/// A load below this share of the largest wave force is round-off.
const NOISE: f64 = 1e-9;

/// One quantity: in each sea a value, or its significant and its largest amplitude.
struct Row {
    label: String,
    values: Vec<Vec<f64>>,
}

struct Rows<'a> {
    seas: &'a [SeaResponse],
    list: Vec<Row>,
}

impl Rows<'_> {
    /// Unless no sea has it.
    fn add<const N: usize>(
        &mut self,
        label: String,
        of: impl Fn(&SeaResponse) -> Option<[f64; N]>,
    ) {
        let values = |sea| of(sea).filter(|it| !it[0].is_nan()).map_or(Vec::new(), Vec::from);
        let values: Vec<Vec<f64>> = self.seas.iter().map(values).collect();
        if values.iter().any(|values| !values.is_empty()) {
            self.list.push(Row { label: typeset(&label), values });
        }
    }
}

/// Without `all`, long lists of seas, lines, parts and probes are cut short.
pub(super) fn of(results: &Results, all: bool) -> String {
    let most = most_listed(all);
    let (seas, settings) = (&results.seas, &results.settings);
    if seas.is_empty() {
        return String::new();
    }
    let (states, answers) = (states(results), answers(results, most));
    let mut text = format!(
        "\nIrregular seas. Each amplitude is given as significant / most probable largest in {} h\n",
        short(settings.sea_duration())
    );
    if all || seas.len() <= MOST_COLUMNS {
        let name = |(index, sea): (usize, &SeaResponse)| match &sea.spectrum {
            Some(name) => harmless(name),
            None => format!("sea {}", index + 1),
        };
        let mut table =
            Table::new([String::new()].into_iter().chain(seas.iter().enumerate().map(name)));
        for Row { label, values } in states.into_iter().chain(answers) {
            table.push([label.into()].into_iter().chain(values.iter().map(|it| cell(it))));
        }
        text += &aligned(&table);
    } else {
        let worst = format!("largest of {}", seas.len());
        let mut table = Table::new(["", &worst, "row of seas.csv"]);
        for Row { label, values } in answers {
            let size = |&sea: &usize| values[sea].last().map_or(0.0, |value| value.abs());
            let sea = (0..seas.len()).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
            table.push([label.into(), cell(&values[sea]), (sea + 1).into()]);
        }
        text += &aligned(&table);
    }
    let listed = [settings.moorings.len(), settings.parts.len(), settings.probes.len()];
    let beyond: usize = listed.iter().map(|count| count.saturating_sub(most)).sum();
    text + &left_off(beyond, 0, "seas.csv, of lines, parts and probes")
}

fn cell(values: &[f64]) -> Value {
    let shown: Vec<String> = values.iter().copied().map(figures).collect();
    (!shown.is_empty()).then(|| shown.join(" / ")).into()
}

fn states(results: &Results) -> Vec<Row> {
    let mut rows = Rows { seas: &results.seas, list: Vec::new() };
    rows.add("significant height Hs [m]".into(), |s| Some([s.sea.hs]));
    rows.add("peak period Tp [s]".into(), |s| Some([s.sea.tp]));
    rows.add("JONSWAP gamma".into(), |s| Some([s.sea.gamma?]));
    rows.add("heading [°]".into(), |s| Some([s.heading?]));
    rows.add("energy covered [%]".into(), |s| Some([100.0 * s.coverage]));
    rows.add("energy left out [%]".into(), |s| Some([100.0 * s.left_out?]));
    rows.list
}

fn answers(results: &Results, most: usize) -> Vec<Row> {
    let (settings, units) = (&results.settings, Units::of(results));
    let mut rows = Rows { seas: &results.seas, list: Vec::new() };
    rows.add("transmitted / incident height".into(), |s| Some([s.transmission?]));
    rows.add("reflected / incident height".into(), |s| Some([s.reflection?]));
    if !settings.damping.is_empty() {
        rows.add(format!("power in dampers [{}]", units.power), |s| Some([s.absorbed_power?]));
        rows.add("efficiency [%]".into(), |s| Some([100.0 * s.efficiency?]));
    }
    let denoised = |sea: &SeaResponse, load: f64| {
        let largest = sea.significant_excitation.iter().copied().fold(0.0, f64::max);
        if load.abs() < NOISE * largest { 0.0 } else { load }
    };
    for (i, component) in components(&results.modes).step_by(3) {
        let label = format!("mean drift {component} [{}]", units.force);
        rows.add(label, |s| Some([denoised(s, *s.mean_force.get(i)?)]));
    }

    let pair =
        |significant: &[f64], maximum: &[f64], i: usize| Some([*significant.get(i)?, maximum[i]]);
    let moves = |i: usize| results.seas.iter().any(|s| s.significant_motion.get(i) > Some(&0.0));
    for (i, mode) in results.modes.iter().enumerate().filter(|&(i, _)| moves(i)) {
        let (unit, factor) = if is_rotation(i) { ("°", 1f64.to_degrees()) } else { ("m", 1.0) };
        rows.add(format!("{mode} amplitude [{unit}]"), |s| {
            Some(pair(&s.significant_motion, &s.maximum_motion, i)?.map(|it| factor * it))
        });
    }
    for line in (0..settings.moorings.len()).take(most) {
        let label = format!("line {} tension amplitude [{}]", line + 1, units.force);
        rows.add(label, |s| pair(&s.significant_tension, &s.maximum_tension, line));
    }
    let is_afloat = results.seas.iter().any(|sea| !sea.significant_motion.is_empty());
    for (i, mode) in results.modes.iter().enumerate() {
        let label = |what: &str| format!("{mode} {what} amplitude [{}]", units.load(i));
        if results.seas.iter().any(|s| s.significant_restraint.get(i) > Some(&0.0)) {
            rows.add(label("restraint"), |s| {
                Some(
                    pair(&s.significant_restraint, &s.maximum_restraint, i)?
                        .map(|it| denoised(s, it)),
                )
            });
        } else if !is_afloat {
            rows.add(label("wave load"), |s| {
                Some(
                    pair(&s.significant_excitation, &s.maximum_excitation, i)?
                        .map(|it| denoised(s, it)),
                )
            });
        }
    }
    for part in settings.parts.keys().take(most) {
        for (i, component) in COMPONENTS.iter().enumerate() {
            rows.add(format!("{part} {component} amplitude [{}]", units.load(i)), |s| {
                Some(
                    [s.significant_parts[part][i], s.maximum_parts[part][i]]
                        .map(|it| denoised(s, it)),
                )
            });
        }
    }
    for (probe, &[x, y]) in settings.probes.iter().enumerate().take(most) {
        // On the surface, the pressure only repeats the elevation.
        let is_on_surface = results.seas[0].significant_probes[probe].elevation.is_some();
        let wanted = if is_on_surface { "elevation" } else { "pressure" };
        for (name, unit, value) in PROBE_QUANTITIES.into_iter().filter(|it| it.0 == wanted) {
            rows.add(format!("probe {} {name} amplitude [{unit}]", place(x, y)), |s| {
                Some([value(&s.significant_probes[probe])?, value(&s.maximum_probes[probe])?])
            });
        }
    }
    rows.list
}
