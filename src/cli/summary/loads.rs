//! The largest loads in regular waves: in lines and restraints, on parts, and at probes.

use std::f64::consts::TAU;

use super::{brief_label, is_listed, left_off};
use crate::cli::print::aligned;
use crate::diagnostics::figures;
use crate::output::table::{Table, Value};
use crate::quantities::{Catalogue, Entry, NamedLoadCase, Over, Record, State, titled, typeset};
use crate::results::{Complex64, Results};

/// The table of the largest loads. It lists at most `most` lines, parts and probes.
pub(super) fn of(catalogue: &Catalogue, most: usize) -> String {
    let results = catalogue.results;
    let (title, load_cases) = title_and_load_cases(catalogue, most);
    let keys = load_cases.iter().map(|load_case| load_case.key.as_str());
    let mut table = Table::new([title].into_iter().chain(keys));

    let mut entries =
        catalogue.entries_where(|it| it.record() == Record::Wave && it.brief.is_some());
    entries.retain(|entry| is_listed(catalogue, entry, most) && !is_unrestrained(entry));
    // The entries of one item come a load case at a time, and share a row.
    let mut labels: Vec<String> = Vec::new();
    for entry in &entries {
        let Some(column) = load_cases.iter().position(|&it| Some(it) == entry.load_case) else {
            continue;
        };
        let label = titled(&brief_label(entry), &typeset(&entry.plain_unit()));
        let row = labels.iter().position(|other| *other == label).unwrap_or_else(|| {
            table.push([label.as_str().into()]);
            labels.push(label);
            labels.len() - 1
        });
        table.rows[row][1 + column] = largest(results, entry);
    }
    if table.rows.is_empty() {
        return String::new();
    }
    let settings = &results.settings;
    let mut text = format!("\n{}", aligned(&table));
    text += &left_off(settings.line_count(), most, "coefficients.csv");
    text += &left_off(settings.parts.len(), most, "parts.csv");
    text + &left_off(settings.probes.len(), most, "probes.csv")
}

/// The bodies as designed if there are waves, and otherwise their forced motions.
fn title_and_load_cases<'c>(
    catalogue: &'c Catalogue,
    most: usize,
) -> (&'static str, Vec<&'c NamedLoadCase>) {
    let waves = &catalogue.results.frequencies;
    if waves.iter().any(|wave| wave.wavenumber.is_some()) {
        let is_afloat = waves.iter().any(|wave| wave.floating.is_some());
        let load_case = catalogue.load_case(if is_afloat { State::Floating } else { State::Held });
        return ("Largest amplitudes, per metre of wave amplitude", Vec::from_iter(load_case));
    }
    let title = if waves.iter().any(|wave| wave.omega.is_finite()) {
        "Largest amplitudes, per m or rad of motion"
    } else {
        "Largest amplitudes, per unit acceleration"
    };
    let forced = catalogue.load_cases.iter().filter(|it| it.state == State::Forced);
    (title, forced.take(most).collect())
}

/// Whether this is a load in a mode that nothing holds.
fn is_unrestrained(entry: &Entry) -> bool {
    entry.quantity.over == Over::Modes
        && entry.values.iter().flatten().all(|&load| load == Complex64::ZERO)
}

/// The largest amplitude, and the wave at which it occurs. Infinite frequency has another unit, so
/// it counts only if it is the only one.
fn largest(results: &Results, entry: &Entry) -> Value {
    let has_waves = results.frequencies.iter().any(|wave| wave.omega.is_finite());
    let waves = results.frequencies.iter().zip(&entry.values);
    let counted = waves.filter(|(wave, _)| wave.omega.is_finite() == has_waves);
    let sizes = counted.filter_map(|(wave, &value)| Some((value?.norm(), wave)));
    let Some((size, wave)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Value::Empty };
    let mut text = figures(size);
    if has_waves {
        text += &format!(" at {} s", figures(TAU / wave.omega));
    }
    if let Some(heading) = wave.heading {
        text += &format!(" and {}°", figures(heading));
    }
    text.into()
}
