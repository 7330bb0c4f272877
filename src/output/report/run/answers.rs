//! The tables of a run's answers: resonances, irregular seas, and the limit of infinite frequency.

use std::f64::consts::TAU;

use crate::diagnostics::{figures, listed, short};
use crate::output::report::ReportSection;
use crate::output::table::{Table, Value};
use crate::quantities::table::{ADDED_MASS, COVERAGE, DESIGN_TENSION, LEFT_OUT, SEA_HEADING};
use crate::quantities::{
    Aspect, Catalogue, Dimension, Entry, Over, Record, State, Statistic, titled,
};
use crate::results::{Results, SeaResponse};

/// The amplitudes of more seas than this are folded.
const SEAS_IN_VIEW: usize = 6;

/// A value below this share of its natural size is shown as zero.
const ROUND_OFF: f64 = 1e-7;

pub(super) fn resonances(results: &Results) -> Vec<ReportSection> {
    natural_periods(results).into_iter().chain(sloshing(results)).collect()
}

fn natural_periods(results: &Results) -> Option<ReportSection> {
    results.bodies.iter().find(|body| body.floating.is_some())?;
    let afloat = results.frequencies.iter().filter(|wave| wave.floating.is_some());
    let periods = afloat.map(|wave| TAU / wave.omega);
    let shortest = periods.clone().reduce(f64::min)?;
    let longest = periods.fold(0.0, f64::max);
    let mut table = Table::new([
        "mode that moves most",
        "heading [°]",
        "period [s]",
        "frequency [rad/s]",
        "damping [% of critical]",
        &format!(
            "more from vortices, in waves of {} m amplitude [%]",
            short(results.settings.amplitude.unwrap_or(1.0))
        ),
    ]);
    for natural in results.natural_frequencies.iter().filter(|natural| natural.oscillates()) {
        table.push([
            natural.mode.as_str().into(),
            natural.heading.into(),
            (TAU / natural.omega).into(),
            natural.omega.into(),
            natural.damping_ratio.map(|ratio| 100.0 * ratio).into(),
            natural.vortex_damping_ratio.map(|ratio| 100.0 * ratio).into(),
        ]);
    }
    let mut range = vec![figures(shortest), figures(longest)];
    range.dedup();
    let which = if table.rows.is_empty() { "None lies" } else { "These are all that lie" };
    let mut remarks = vec![format!("{which} within the periods solved, {} s.", range.join(" to "))];
    remarks.extend(overdamped_remark(results));
    Some(ReportSection { remarks, ..ReportSection::of("Natural periods", [table]) })
}

/// Names the motions that have no natural period, since they die away without swinging.
pub(crate) fn overdamped_remark(results: &Results) -> Option<String> {
    let mut modes: Vec<&str> = Vec::new();
    for natural in results.natural_frequencies.iter().filter(|natural| !natural.oscillates()) {
        modes.extend((!modes.contains(&&*natural.mode)).then_some(&*natural.mode));
    }
    (!modes.is_empty()).then(|| {
        format!(
            "A motion in {} has more than critical damping, and does not oscillate.",
            listed(modes)
        )
    })
}

fn sloshing(results: &Results) -> Option<ReportSection> {
    let mut table = Table::new(["mode", "waves round the axis", "period [s]", "frequency [rad/s]"]);
    for (index, &omega) in results.sloshing_frequencies.iter().enumerate() {
        let harmonic = results.sloshing_harmonics.get(index).copied();
        let digits = [TAU / omega, omega].map(|number| short(number).into());
        table.push([(index + 1).into(), harmonic.into()].into_iter().chain(digits));
    }
    let title =
        if results.bodies.is_empty() { "Sloshing" } else { "Sloshing, with the bodies held" };
    (!table.rows.is_empty()).then(|| ReportSection::of(title, [table]))
}

pub(super) fn seas(catalogue: &Catalogue) -> Vec<ReportSection> {
    let results = catalogue.results;
    if results.seas.is_empty() {
        return Vec::new();
    }
    let mut entries =
        catalogue.entries_where(|it| it.record() == Record::Sea && it.aspect != Aspect::Condition);
    // What is zero in every sea has no cause in this design, such as the power without a damper.
    entries.retain(|entry| {
        !entry.is_in(State::Floating) || entry.values.iter().flatten().any(|value| value.re != 0.0)
    });
    let (single, listed): (Vec<_>, Vec<_>) =
        entries.into_iter().partition(|entry| entry.quantity.over == Over::Nothing);
    let state = catalogue.load_case(State::AsDesigned).map_or("", |it| &it.words);
    let title = format!("Irregular seas{}{state}", if state.is_empty() { "" } else { ", " });

    let mut tables = [amplitudes(catalogue, &listed), steady_values(catalogue, &listed)];
    if results.seas.iter().any(|sea| !sea.design_tension.is_empty()) {
        tables.reverse();
    }
    let mut details = ReportSection::of("", tables);
    details.remarks.push(format!(
        "A significant amplitude is twice the standard deviation. The largest is the most probable one in {} h. Neither includes the mean.",
        short(results.settings.sea_duration())
    ));
    details.remarks.extend(slow_drift_remark(results));
    if results.seas.len() > SEAS_IN_VIEW {
        details.folded_under = Some("Amplitudes and mean forces".into());
    }
    let mut sections = vec![ReportSection::of(title, [overview(catalogue, single)])];
    sections.extend((!details.tables.is_empty()).then_some(details));
    sections
}

/// Names the methods that gave the seas' slow drift, if any has it.
pub(crate) fn slow_drift_remark(results: &Results) -> Option<String> {
    let mut methods: Vec<&str> = Vec::new();
    for slow in results.seas.iter().filter_map(|sea| sea.slow_drift.as_ref()) {
        methods.extend((!methods.contains(&slow.method.words())).then(|| slow.method.words()));
    }
    (!methods.is_empty()).then(|| {
        format!(
            "Motions, restraints and tensions include slow drift, by {}. The error estimate does not cover it.",
            methods.join(" or by ")
        )
    })
}

/// `sea 2: `, if there are several.
fn sea_prefix(results: &Results, index: usize) -> String {
    if results.seas.len() > 1 { format!("sea {}: ", index + 1) } else { String::new() }
}

fn sea_name(response: &SeaResponse) -> String {
    let sea = response.sea;
    let parameters = format!("Hs {} m, Tp {} s", figures(sea.hs), figures(sea.tp));
    match (&response.spectrum, sea.gamma) {
        (Some(name), _) => format!("{name}, {parameters}"),
        (None, Some(gamma)) => format!("{parameters}, γ {}", short(gamma)),
        (None, None) => parameters,
    }
}

/// A row for each sea, with the answers that are single numbers.
fn overview(catalogue: &Catalogue, answers: Vec<Entry>) -> Table {
    let mut entries = catalogue.entries(&SEA_HEADING);
    entries.extend(answers);
    entries.extend([&COVERAGE, &LEFT_OUT].into_iter().flat_map(|it| catalogue.entries(it)));
    let headings = entries.iter().map(|entry| sea_label(catalogue, entry));
    let mut table = Table::new(["sea".to_owned()].into_iter().chain(headings));
    for (index, sea) in catalogue.results.seas.iter().enumerate() {
        let name = sea_prefix(catalogue.results, index) + &sea_name(sea);
        table.push([name.into()].into_iter().chain(entries.iter().map(|it| sea_cell(it, index))));
    }
    table
}

/// A row for each amplitude, with its two statistics in each sea.
fn amplitudes(catalogue: &Catalogue, entries: &[Entry]) -> Table {
    let seas = 0..catalogue.results.seas.len();
    let mut header = vec!["amplitude".to_owned()];
    for prefix in seas.clone().map(|index| sea_prefix(catalogue.results, index)) {
        header.extend([format!("{prefix}significant"), format!("{prefix}largest")]);
    }
    let mut significant: Vec<&Entry> =
        entries.iter().filter(|it| it.quantity.statistic == Some(Statistic::Significant)).collect();
    // The loads that held bodies would bear come after the answers for floating ones.
    significant.sort_by_key(|entry| entry.is_in(State::Held) && catalogue.has_floating_case());
    let mut table = Table::new(header);
    for entry in significant {
        let largest = entries.iter().find(|other| other.is_other_statistic_of(entry));
        let mut row = vec![sea_label(catalogue, entry).into()];
        for sea in seas.clone() {
            row.extend([sea_cell(entry, sea), largest.map(|it| sea_cell(it, sea)).into()]);
        }
        table.push(row);
    }
    table
}

/// A row for each value that is no amplitude, such as a mean force.
fn steady_values(catalogue: &Catalogue, entries: &[Entry]) -> Table {
    let count = catalogue.results.seas.len();
    let name = |sea: usize| if count > 1 { format!("sea {}", sea + 1) } else { "value".into() };
    let mut table = Table::new([String::new()].into_iter().chain((0..count).map(name)));
    let mut steady: Vec<&Entry> =
        entries.iter().filter(|it| it.quantity.statistic.is_none()).collect();
    steady.sort_by_key(|entry| *entry.quantity != DESIGN_TENSION);
    for entry in steady {
        let cells = (0..count).map(|sea| sea_cell(entry, sea));
        table.push([sea_label(catalogue, entry).into()].into_iter().chain(cells));
    }
    table
}

/// An entry's words and unit, without its statistic. Angles are in degrees.
fn sea_label(catalogue: &Catalogue, entry: &Entry) -> String {
    let mut words = format!("{}{}", entry.quantity.words_with_band(), entry.item.phrase);
    if entry.is_in(State::Held) && catalogue.has_floating_case() {
        words += ", held";
    }
    titled(&words, &if entry.is_angle() { "°".into() } else { entry.scale().unit })
}

fn sea_cell(entry: &Entry, sea: usize) -> Value {
    let factor = if entry.is_angle() { 1f64.to_degrees() } else { 1.0 };
    entry.real_or_modulus(sea).map(|value| factor * value).into()
}

/// The results at infinite frequency or in unbounded fluid. With `is_scaled`, the added mass is over
/// its natural size.
pub(super) fn limit(catalogue: &Catalogue, place: &str, is_scaled: bool) -> Vec<ReportSection> {
    let results = catalogue.results;
    let Some(wave) = results.frequencies.iter().position(|wave| wave.omega.is_infinite()) else {
        return Vec::new();
    };
    let rotation = catalogue.rotation_name();
    let mass = catalogue.scale(Dimension::Mass, 0);
    let unit = match is_scaled {
        true => format!("over {}, times 1/L for each {rotation}", mass.size.formula()),
        false => format!("{}, times m for each {rotation}", mass.unit),
    };
    let mut table = Table::new([&unit].into_iter().chain(&results.modes));
    let masses = catalogue.entries(&ADDED_MASS);
    for (mode, row) in results.modes.iter().zip(masses.chunks(results.modes.len().max(1))) {
        let mut cells = vec![mode.as_str().into()];
        for entry in row {
            let divisor = if is_scaled { entry.natural_size() } else { 1.0 };
            cells.push(at_limit(entry, wave).map(|mass| mass / divisor).into());
        }
        table.push(cells);
    }
    let mut sections = vec![ReportSection::of(format!("Added mass {place}"), [table])];
    sections.extend(forced_at_limit(catalogue, place, wave));
    sections.retain(|section| !section.tables.is_empty());
    sections
}

/// A value at infinite frequency, where all are real.
fn at_limit(entry: &Entry, wave: usize) -> Option<f64> {
    let value = entry.values[wave]?.re;
    Some(if value.abs() < ROUND_OFF * entry.natural_size() { 0.0 } else { value })
}

/// The loads, the flow and the strengths in each forced motion: a column for each mode.
fn forced_at_limit(catalogue: &Catalogue, place: &str, wave: usize) -> Option<ReportSection> {
    let modes = &catalogue.results.modes;
    let mut table = Table::new(["forced in"].into_iter().chain(modes.iter().map(String::as_str)));
    for entry in catalogue.entries_where(|quantity| quantity.state == State::ByLoadCase) {
        let mode = entry.load_case.and_then(|load_case| load_case.mode.as_ref());
        let (Some(mode), Some(value)) = (mode, at_limit(&entry, wave)) else { continue };
        let mut words = entry.words();
        if entry.quantity.over == Over::Corners {
            words += &format!(" {}", entry.item.legend);
        }
        let label = Value::from(titled(&words, &entry.scale_without_amplitude().unit));
        let row = table.rows.iter().position(|row| row[0] == label).unwrap_or_else(|| {
            table.push([label]);
            table.rows.len() - 1
        });
        table.rows[row][1 + mode.index] = value.into();
    }
    let remark = "Loads and pressures are per unit acceleration, velocities and strengths per unit velocity, and mean forces per unit velocity squared.";
    let section = ReportSection::of(format!("Loads and flow {place}"), [table]);
    Some(ReportSection { remarks: vec![remark.into()], ..section })
}
