//! The largest loads in regular waves: in lines and restraints, on parts, and at probes.

use std::f64::consts::TAU;

use super::{figures, left_off};
use crate::cli::print::aligned;
use crate::diagnostics::place;
use crate::output::columns::COMPONENTS;
use crate::output::table::{Table, Value};
use crate::results::{Complex64, Frequency, LoadCase, Results};
use crate::units::{Units, typeset};

/// At most `most` lines, parts and probes are listed.
pub(super) fn of(results: &Results, most: usize) -> String {
    let (settings, units) = (&results.settings, Units::of(results));
    let has = |is_so: fn(&Frequency) -> bool| results.frequencies.iter().any(is_so);
    let (title, cases): (_, Vec<&str>) = if has(|entry| entry.floating.is_some()) {
        ("per metre of wave amplitude", vec![LoadCase::Floating.name(&[])])
    } else if has(|entry| entry.wavenumber.is_some()) {
        ("per metre of wave amplitude", vec![LoadCase::Fixed.name(&[])])
    } else {
        let per = if has(|it| it.omega.is_finite()) {
            "per m or rad of motion"
        } else {
            "per unit acceleration"
        };
        (per, results.modes.iter().take(most).map(String::as_str).collect())
    };
    let title = format!("Largest amplitudes, {title}");
    let mut table = Table::new([title.as_str()].into_iter().chain(cases.iter().copied()));
    type Amplitude<'a> = &'a dyn Fn(&Frequency, &str) -> Option<Complex64>;
    let mut add = |label: String, amplitude: Amplitude| {
        let cells: Vec<Value> =
            cases.iter().map(|case| largest(results, |it| amplitude(it, case))).collect();
        if cells.iter().any(|cell| *cell != Value::Empty) {
            table.push([typeset(&label).into()].into_iter().chain(cells));
        }
    };

    for line in (0..settings.moorings.len()).take(most) {
        add(format!("line {} tension [{}]", line + 1, units.force), &|entry, _| {
            Some(entry.floating.as_ref()?.tension[line])
        });
    }
    for (i, mode) in results.modes.iter().enumerate() {
        add(format!("{mode} restraint [{}]", units.load(i)), &|entry, _| {
            Some(entry.floating.as_ref()?.restraint[i]).filter(|&force| force != Complex64::ZERO)
        });
    }
    for part in settings.parts.keys().take(most) {
        for (i, component) in COMPONENTS.iter().enumerate() {
            add(format!("{part} {component} [{}]", units.load(i)), &|entry, case| {
                Some(entry.parts.get(part)?.get(case)?[i])
            });
        }
    }
    for (probe, &[x, y]) in settings.probes.iter().enumerate().take(most) {
        add(format!("probe {} pressure [Pa]", place(x, y)), &|entry, case| {
            Some(entry.probes.get(probe)?.get(case)?.pressure)
        });
        add(format!("probe {} elevation [m]", place(x, y)), &|entry, case| {
            entry.probes.get(probe)?.get(case)?.elevation
        });
    }
    if table.rows.is_empty() {
        return String::new();
    }
    let lists = [
        (settings.moorings.len(), "coefficients.csv"),
        (settings.parts.len(), "parts.csv"),
        (settings.probes.len(), "probes.csv"),
    ];
    format!(
        "\n{}{}",
        aligned(&table),
        lists.map(|(count, file)| left_off(count, most, file)).concat()
    )
}

/// With the wave at which it occurs. Infinite frequency has another unit, so it counts only alone.
fn largest(results: &Results, amplitude: impl Fn(&Frequency) -> Option<Complex64>) -> Value {
    let has_waves = results.frequencies.iter().any(|entry| entry.omega.is_finite());
    let entries = results.frequencies.iter().filter(|entry| entry.omega.is_finite() == has_waves);
    let sizes = entries.filter_map(|entry| Some((amplitude(entry)?.norm(), entry)));
    let Some((size, entry)) = sizes.max_by(|a, b| a.0.total_cmp(&b.0)) else { return Value::Empty };
    let mut text = figures(size);
    if has_waves {
        text += &format!(" at {} s", figures(TAU / entry.omega));
    }
    if let Some(heading) = entry.heading {
        text += &format!(" and {}°", figures(heading));
    }
    text.into()
}
