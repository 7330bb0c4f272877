//! The answers in irregular seas: a row for each quantity, and a column for each sea.

use super::{brief_label, is_listed, left_off, most_listed};
use crate::cli::print::{aligned, harmless};
use crate::diagnostics::{figures, short};
use crate::modes::Component;
use crate::output::report::slow_drift_remark;
use crate::output::table::{Table, Value};
use crate::quantities::table::{
    COVERAGE, DESIGN_TENSION, LEFT_OUT, MEAN_MOTION, MEAN_TENSION, SEA_CAPTURE_WIDTH, SEA_DRIFT,
    SEA_EFFICIENCY, SEA_ESTIMATE, SEA_MEAN_FORCE, SEA_POWER, SEA_REFLECTION, SEA_TAKE_OFF_DAMPING,
    SEA_TAKE_OFF_POWER, SEA_TRANSMISSION, SEA_TURBINE_POWER, SIGNIFICANT_ELEVATION,
    SIGNIFICANT_PRESSURE, SLOW_SIGNIFICANT_MOTION,
};
use crate::quantities::{
    Aspect, Band, Catalogue, Dimension, Entry, Over, Quantity, Record, State, Statistic, titled,
    typeset,
};
use crate::results::SeaResponse;

/// With more seas than this, only the worst for each quantity is shown.
const MOST_COLUMNS: usize = 5;

/// A load below this share of the largest wave force is round-off.
const NOISE: f64 = 1e-9;

/// The shares that are printed as percentages.
static PERCENTAGES: [&Quantity; 4] = [&COVERAGE, &LEFT_OUT, &SEA_EFFICIENCY, &SEA_ESTIMATE];

/// One quantity: in each sea a value, or its significant and its largest amplitude.
struct SeaRow {
    label: String,
    values: Vec<Vec<f64>>,
}

/// The table of the seas. Without `all`, long lists of seas, lines, parts and probes are cut short.
pub(super) fn of(catalogue: &Catalogue, all: bool) -> String {
    let settings = &catalogue.results.settings;
    let seas = &catalogue.results.seas;
    if seas.is_empty() {
        return String::new();
    }
    let most = most_listed(all);
    // The lines' tensions in the worst sea stand above, so one sea does not repeat them.
    let repeated = if seas.len() > 1 || all { most } else { 0 };
    let mut answers = of_lines(catalogue, &DESIGN_TENSION, repeated);
    answers.extend(single_values(catalogue));
    answers.extend(mean_offsets(catalogue));
    answers.extend(of_lines(catalogue, &MEAN_TENSION, repeated));
    answers.extend(amplitudes(catalogue, most));
    for estimate in &catalogue.entries(&SEA_ESTIMATE) {
        answers.push(row(seas, &brief_label(estimate), &[estimate]));
    }
    let table = if all || seas.len() <= MOST_COLUMNS {
        side_by_side(seas, conditions(catalogue).into_iter().chain(answers))
    } else {
        worst_of_each(seas.len(), answers)
    };
    let state = catalogue.load_case(State::AsDesigned).map_or("", |it| &it.words);
    let comma = if state.is_empty() { "" } else { ", " };
    let listed = [settings.line_count(), settings.parts.len(), settings.probes.len()];
    let beyond: usize = listed.iter().map(|count| count.saturating_sub(most)).sum();
    format!(
        "\nIrregular seas{comma}{state}. Each amplitude is given as significant / most probable largest in {} h\n{}{}{}",
        short(settings.sea_duration()),
        aligned(&table),
        left_off(beyond, 0, "seas.csv, of lines, parts and probes"),
        slow_drift_remark(catalogue.results).map(|remark| remark + "\n").unwrap_or_default()
    )
}

fn side_by_side(seas: &[SeaResponse], rows: impl Iterator<Item = SeaRow>) -> Table {
    let mut titles = vec![String::new()];
    for (number, sea) in (1..).zip(seas) {
        titles.push(sea.spectrum.as_deref().map_or_else(|| format!("sea {number}"), harmless));
    }
    let mut table = Table::new(titles);
    for SeaRow { label, values } in rows {
        table.push([label.into()].into_iter().chain(values.iter().map(|it| cell(it))));
    }
    table
}

fn worst_of_each(seas: usize, rows: Vec<SeaRow>) -> Table {
    let mut table = Table::new(["", &format!("largest of {seas}"), "row of seas.csv"]);
    for SeaRow { label, values } in rows {
        let size = |&sea: &usize| values[sea].last().map_or(0.0, |value| value.abs());
        let sea = (0..seas).max_by(|a, b| size(a).total_cmp(&size(b))).unwrap_or(0);
        table.push([label.into(), cell(&values[sea]), (sea + 1).into()]);
    }
    table
}

fn cell(values: &[f64]) -> Value {
    let shown: Vec<String> = values.iter().copied().map(figures).collect();
    (!shown.is_empty()).then(|| shown.join(" / ")).into()
}

/// A row whose cells each have the values of these entries, which share a unit.
fn row(seas: &[SeaResponse], words: &str, entries: &[&Entry]) -> SeaRow {
    let quantity = entries[0].quantity;
    let (unit, factor) = if PERCENTAGES.contains(&quantity) {
        ("%".into(), 100.0)
    } else if entries[0].is_angle() {
        ("°".into(), 1f64.to_degrees())
    } else {
        (typeset(&entries[0].plain_unit()), 1.0)
    };
    let mut values = Vec::new();
    for (index, sea) in seas.iter().enumerate() {
        let noise = match quantity.dimension {
            Dimension::Load => {
                NOISE * sea.significant_excitation.iter().copied().fold(0.0, f64::max)
            }
            _ => 0.0,
        };
        let own = entries.iter().filter_map(|entry| entry.real_or_modulus(index));
        values.push(
            own.map(|value| if value.abs() < noise { 0.0 } else { factor * value }).collect(),
        );
    }
    SeaRow { label: titled(words, &unit), values }
}

/// The rows that say what each sea is.
fn conditions(catalogue: &Catalogue) -> Vec<SeaRow> {
    let entries =
        catalogue.entries_where(|it| it.record() == Record::Sea && it.aspect == Aspect::Condition);
    entries
        .iter()
        .map(|entry| row(&catalogue.results.seas, &brief_label(entry), &[entry]))
        .collect()
}

/// The answers that are no amplitudes: the far waves, the dampers' power and the mean drift.
fn single_values(catalogue: &Catalogue) -> Vec<SeaRow> {
    let seas = &catalogue.results.seas;
    let mut quantities = vec![&SEA_TRANSMISSION, &SEA_REFLECTION];
    if catalogue.results.settings.absorbs_power() {
        quantities.extend([&SEA_POWER, &SEA_EFFICIENCY, &SEA_CAPTURE_WIDTH]);
        quantities.extend([&SEA_TAKE_OFF_POWER, &SEA_TAKE_OFF_DAMPING, &SEA_TURBINE_POWER]);
    }
    let mut rows = Vec::new();
    for entry in quantities.into_iter().flat_map(|quantity| catalogue.entries(quantity)) {
        let mut label = brief_label(&entry);
        if let Some(width) =
            catalogue.results.efficiency_width.filter(|_| *entry.quantity == SEA_EFFICIENCY)
        {
            label += &format!(" over {} m", short(width));
        }
        rows.push(row(seas, &label, &[&entry]));
    }
    let drifts = catalogue.entries_for(&SEA_MEAN_FORCE, |it| it.component == Some(Component::Fx));
    for drift in &drifts {
        rows.push(row(seas, &format!("mean drift {}", drift.item.name), &[drift]));
    }
    // One body's drift is the total, unless it is withheld.
    if drifts.len() != 1 || seas.iter().any(|sea| sea.mean_force.is_empty()) {
        for total in &catalogue.entries(&SEA_DRIFT) {
            rows.push(row(seas, "mean drift, all bodies", &[total]));
        }
    }
    rows
}

fn of_lines(catalogue: &Catalogue, quantity: &'static Quantity, most: usize) -> Vec<SeaRow> {
    let entries = catalogue.entries_for(quantity, |line| line.index < most);
    entries.iter().map(|it| row(&catalogue.results.seas, &brief_label(it), &[it])).collect()
}

fn mean_offsets(catalogue: &Catalogue) -> Vec<SeaRow> {
    let entries = catalogue.entries(&MEAN_MOTION);
    let moving = entries.iter().filter(|entry| !is_idle_mode(entry));
    moving.map(|it| row(&catalogue.results.seas, &brief_label(it), &[it])).collect()
}

/// The amplitudes that the table of quantities marks for the terminal.
fn amplitudes(catalogue: &Catalogue, most: usize) -> Vec<SeaRow> {
    let of_statistic = |statistic| {
        catalogue.entries_where(|it| it.statistic == Some(statistic) && it.brief.is_some())
    };
    let mut significant = of_statistic(Statistic::Significant);
    let largest = of_statistic(Statistic::Maximum);
    let on_surface: Vec<usize> =
        catalogue.entries(&SIGNIFICANT_ELEVATION).iter().map(|it| it.item.index).collect();
    significant.retain(|entry| {
        // On the surface, the pressure only repeats the elevation.
        let repeats =
            *entry.quantity == SIGNIFICANT_PRESSURE && on_surface.contains(&entry.item.index);
        let is_held_afloat = entry.is_in(State::Held) && catalogue.has_floating_case();
        // The waves' own band stands in for a total that is withheld.
        let seas = &catalogue.results.seas;
        let is_shown = match entry.quantity.band {
            Some(Band::WaveFrequency) => seas.iter().any(|sea| sea.slow_drift.is_none()),
            Some(Band::SlowDrift) => {
                entry.quantity.over == Over::Lines || *entry.quantity == SLOW_SIGNIFICANT_MOTION
            }
            None => true,
        };
        is_listed(catalogue, entry, most)
            && is_shown
            && !repeats
            && !is_held_afloat
            && !is_idle_mode(entry)
    });
    // The motions come first, and then the lines that hold them.
    significant.sort_by_key(|entry| match (entry.quantity.dimension, entry.quantity.over) {
        (Dimension::Motion, _) => 0,
        (_, Over::Lines) => 1,
        _ => 2,
    });
    let mut rows = Vec::new();
    for entry in &significant {
        let mut pair = vec![entry];
        pair.extend(largest.iter().find(|other| other.is_other_statistic_of(entry)));
        let band = entry.quantity.band.map(|band| format!("{} ", band.words())).unwrap_or_default();
        let words = format!("{band}{} amplitude", brief_label(entry));
        rows.push(row(&catalogue.results.seas, &words, &pair));
    }
    rows
}

/// Whether this is the motion of a locked mode, or the restraint of a free one.
fn is_idle_mode(entry: &Entry) -> bool {
    entry.quantity.over == Over::Modes
        && entry.is_in(State::Floating)
        && entry.values.iter().flatten().all(|value| value.re == 0.0)
}
