//! The CSV files that the table of quantities fills.

use std::f64::consts::TAU;

use super::table::{Table, Value};
use super::wave_rows::{polar, polar_titles, wave_keys, wave_titles};
use crate::quantities::table::{PART_LOAD, QUANTITIES, TRANSVERSE_VELOCITY, WATER_DEPTH};
use crate::quantities::{Catalogue, Entry, Over, Quantity, QuantityItem, Record};
use crate::results::{Complex64, Frequency, Results};

/// A column or two for each entry. A value of the whole run stands in every row.
fn tabulated(entries: &[Entry], rows: usize) -> Table {
    let columns: Vec<_> = entries.iter().flat_map(Entry::columns).collect();
    let mut table = Table::new(columns.iter().map(|(column, _)| column.title()));
    for row in 0..rows {
        table.push(columns.iter().map(|(column, values)| match column.quantity.record() {
            Record::Run => values[0].into(),
            Record::Wave | Record::Sea => values[row].into(),
        }));
    }
    table
}

/// `coefficients.csv`: a row for each wave.
pub(super) fn coefficient_table(results: &Results) -> Table {
    let catalogue = Catalogue::of(results);
    let mut entries = catalogue.entries_where(|it| it.record() == Record::Wave && !it.is_local());
    entries.extend(catalogue.entries(&WATER_DEPTH));
    tabulated(&entries, results.frequencies.len())
}

/// `slow_drift.csv`: the method of each sea that has slow drift. Its numbers are in `seas.csv`.
pub(super) fn slow_drift_table(results: &Results) -> Table {
    let mut table = Table::new(["row of seas.csv", "method"]);
    for (row, sea) in (1usize..).zip(&results.seas) {
        if let Some(slow) = &sea.slow_drift {
            table.push([row.into(), slow.method.key().into()]);
        }
    }
    table
}

/// `seas.csv`: a row for each irregular sea. The last column has the name of a measured one.
pub(super) fn sea_table(results: &Results) -> Table {
    let catalogue = Catalogue::of(results);
    let entries = catalogue.entries_where(|quantity| quantity.record() == Record::Sea);
    let mut table = tabulated(&entries, results.seas.len());
    if results.seas.iter().any(|sea| sea.spectrum.is_some()) {
        table.header.push("spectrum".into());
        for (row, sea) in table.rows.iter_mut().zip(&results.seas) {
            row.push(sea.spectrum.clone().into());
        }
    }
    table
}

/// `natural_frequencies.csv`: a row for each natural frequency.
pub(super) fn natural_table(results: &Results) -> Table {
    let of_vortices = results.settings.vortices.then(|| "vortex_damping_ratio".into());
    let titles = wave_titles(results, &["period [s]", "mode", "damping_ratio"]);
    let mut table = Table::new(titles.chain(of_vortices));
    for natural in &results.natural_frequencies {
        let keys = [natural.omega].into_iter().chain(natural.heading).chain([TAU / natural.omega]);
        let others = [natural.mode.as_str().into(), natural.damping_ratio.into()];
        let of_vortices = results.settings.vortices.then(|| natural.vortex_damping_ratio.into());
        table.push(keys.map(Value::from).chain(others).chain(of_vortices));
    }
    table
}

/// The values of some quantities at one wave in one load case.
struct InLoadCase<'c> {
    key: &'c str,
    /// For each quantity, its value for each item.
    values: Vec<Vec<Option<Complex64>>>,
}

impl InLoadCase<'_> {
    fn value(&self, quantity: usize, item: &QuantityItem) -> Option<Complex64> {
        self.values[quantity].get(item.index).copied().flatten()
    }
}

/// Reads the quantities in each load case that has them, in the alphabetical order of `results.json`.
fn by_load_case<'c>(
    catalogue: &'c Catalogue,
    quantities: &[&Quantity],
    wave: &Frequency,
) -> Vec<InLoadCase<'c>> {
    let mut found = Vec::new();
    for load_case in &catalogue.load_cases {
        let key = load_case.key.as_str();
        let values: Vec<_> = quantities.iter().map(|it| it.at_wave(wave, key).list).collect();
        if values.iter().flatten().any(Option::is_some) {
            found.push(InLoadCase { key, values });
        }
    }
    found.sort_by_key(|load_case| load_case.key);
    found
}

/// `parts.csv`: a row for each wave, part and load case, per unit amplitude.
pub(super) fn part_table(results: &Results) -> Table {
    let catalogue = Catalogue::of(results);
    let parts: Vec<&[QuantityItem]> =
        catalogue.items(Over::Parts).chunk_by(|a, b| a.site == b.site).collect();
    let Some(&components) = parts.first() else { return Table::default() };
    let mut titles: Vec<String> = wave_titles(results, &["part", "problem"]).collect();
    for component in components {
        let unit = catalogue.unit(PART_LOAD.dimension, component.rotations);
        titles.extend(polar_titles(&component.key, &unit));
    }
    let mut table = Table::new(titles);
    for wave in &results.frequencies {
        let load_cases = by_load_case(&catalogue, &[&PART_LOAD], wave);
        for &components in &parts {
            for load_case in &load_cases {
                let mut row: Vec<Value> = wave_keys(wave).collect();
                row.extend([components[0].site.as_str().into(), load_case.key.into()]);
                row.extend(components.iter().flat_map(|it| polar(load_case.value(0, it))));
                table.push(row);
            }
        }
    }
    table
}

/// `probes.csv`: a row for each wave, probe and load case, per unit amplitude.
pub(super) fn probe_table(results: &Results) -> Table {
    let settings = &results.settings;
    if settings.probes.is_empty() {
        return Table::default();
    }
    let catalogue = Catalogue::of(results);
    let is_in_3d =
        settings.axisymmetric || settings.spreading.is_some() || !settings.headings.is_empty();
    let mut quantities = QUANTITIES.to_vec();
    quantities.retain(|it| it.over == Over::Probes && it.record() == Record::Wave);
    quantities.retain(|&it| is_in_3d || *it != TRANSVERSE_VELOCITY);

    let mut titles: Vec<String> = wave_titles(results, &["x [m]", "y [m]"]).collect();
    titles.extend(settings.axisymmetric.then(|| "azimuth [deg]".into()));
    titles.push("problem".into());
    for quantity in &quantities {
        titles.extend(polar_titles(quantity.field, &catalogue.unit(quantity.dimension, 0)));
    }
    let mut table = Table::new(titles);
    for wave in &results.frequencies {
        let load_cases = by_load_case(&catalogue, &quantities, wave);
        for probe in catalogue.items(Over::Probes) {
            for load_case in &load_cases {
                let mut row: Vec<Value> = wave_keys(wave).collect();
                row.extend(settings.probes[probe.index].map(Value::from));
                row.extend(
                    settings.axisymmetric.then(|| settings.probe_azimuth(probe.index).into()),
                );
                row.push(load_case.key.into());
                for (index, &quantity) in quantities.iter().enumerate() {
                    // Among other headings, a square-on wave has a transverse velocity of zero.
                    let default = (*quantity == TRANSVERSE_VELOCITY).then_some(Complex64::ZERO);
                    row.extend(polar(load_case.value(index, probe).or(default)));
                }
                table.push(row);
            }
        }
    }
    table
}
