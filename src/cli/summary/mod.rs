//! What `xfem solve` prints: the answers first, and then tables by frequency.

mod loads;
mod rows;
mod seas;
mod sheet;
mod tables;

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::Path;

use super::print::{aligned, harmless};
use crate::diagnostics::{counted, listed, place, short};
use crate::output::sloshing::sloshing_table;
use crate::output::table::{Table, Value};
use crate::results::{BodySummary, Results};
use crate::units::{Units, is_rotation, typeset};

/// The items that a list may have.
fn most_listed(all_tables: bool) -> usize {
    if all_tables { usize::MAX } else { 8 }
}

pub(super) fn of(results: &Results, name: &str, out: &Path, all_tables: bool) -> String {
    let most = most_listed(all_tables);
    let [lowest, highest] = results.orders;
    let orders = if lowest == highest {
        format!("order {lowest}")
    } else {
        format!("orders {lowest} to {highest}")
    };
    let mut text = format!(
        "{}: {} cells, {orders}, {} unknowns, {}\n",
        harmless(name),
        results.mesh.cells,
        results.unknowns,
        counted(results.corners.len(), "enriched corner"),
    );
    match results.water_depth {
        Some(f64::INFINITY) => text += "Water depth: infinite\n",
        Some(depth) => text += &format!("Water depth: {} m\n", short(depth)),
        None => {}
    }
    for body in &results.bodies {
        describe(&mut text, body, Units::of(results));
    }
    text += &natural_periods(results, most);
    if !results.sloshing_frequencies.is_empty() {
        text += "\nSloshing, with the bodies held\n";
        text += &aligned(&sloshing_table(results));
    }
    text += &seas::of(results, all_tables);
    if results.seas.is_empty() || all_tables {
        text += &loads::of(results, most);
    }
    text += &retardation(results);
    text += &tables::of(results, all_tables);
    let seconds = results.seconds.get("total").copied().unwrap_or_default();
    let _ =
        writeln!(text, "\nSolved in {seconds:.3} s. Open {}", out.join("report.html").display());
    text
}

fn describe(text: &mut String, body: &BodySummary, units: Units) {
    let (beam, draft) = (short(body.beam), short(body.draft));
    let (width, displacement) = match body.volume {
        Some(volume) => ("diameter", format!("volume {}", short(volume))),
        None => ("beam", format!("area {}", short(body.area))),
    };
    let centre = place(body.centre[0], body.centre[1]);
    let _ = write!(
        text,
        "{}: {width} {beam} m, draft {draft} m, {displacement} {}, moments about {centre}",
        body.name,
        typeset(units.displacement)
    );
    if let Some(floating) = &body.floating {
        let _ = write!(text, ", mass {} {}", short(floating.mass), units.mass[0]);
        if let Some(height) = floating.metacentric_height {
            let _ = write!(text, ", GM {} m", short(height));
        }
    }
    text.push('\n');
}

fn natural_periods(results: &Results, most: usize) -> String {
    let afloat = results.frequencies.iter().filter(|entry| entry.floating.is_some());
    let periods = afloat.map(|entry| TAU / entry.omega);
    let (shortest, longest) =
        (periods.clone().fold(f64::INFINITY, f64::min), periods.fold(0.0, f64::max));
    if results.natural_frequencies.is_empty() {
        return match shortest < longest {
            true => format!(
                "\nNo natural period lies from {} to {} s\n",
                figures(shortest),
                figures(longest)
            ),
            false => String::new(),
        };
    }
    let has_headings = !results.settings.headings.is_empty();
    let titles = ["Natural periods", "period [s]", "ω [rad/s]", "damping [% of critical]"];
    let mut table = Table::new(titles.into_iter().chain(has_headings.then_some("heading [°]")));
    for natural in results.natural_frequencies.iter().take(most) {
        let numbers =
            [TAU / natural.omega, natural.omega, 100.0 * natural.damping_ratio.unwrap_or(f64::NAN)];
        let values = numbers.into_iter().chain(natural.heading).map(|it| figures(it).into());
        table.push([Value::from(natural.mode.as_str())].into_iter().chain(values));
    }
    let rest = left_off(results.natural_frequencies.len(), most, "natural_frequencies.csv");
    let mut text = format!("\n{}{rest}", aligned(&table));
    let units = Units::of(results);
    let given = results.ratio_damping.iter().enumerate().filter(|&(_, &damping)| damping > 0.0);
    let given = given.map(|(mode, &damping)| {
        format!(
            "{} {} in {}",
            figures(damping),
            typeset(units.own_damping(mode)),
            results.modes[mode]
        )
    });
    if !results.ratio_damping.iter().all(|&damping| damping == 0.0) {
        text += &format!("The damping ratios stand for {}\n", listed(given));
    }
    text
}

fn retardation(results: &Results) -> String {
    let errors =
        results.frequencies.iter().filter_map(|entry| entry.checks.get("ogilvie").copied());
    let infinite = results.frequencies.iter().find(|entry| entry.omega.is_infinite());
    let (Some(error), Some(infinite)) = (errors.reduce(f64::max), infinite) else {
        return String::new();
    };
    let units = Units::of(results);
    let masses = results.modes.iter().enumerate().map(|(i, mode)| {
        let unit = typeset(units.mass[if is_rotation(i) { 2 } else { 0 }]);
        format!("{mode} {} {unit}", figures(infinite.added_mass[i][i]))
    });
    format!(
        "\nAdded mass at infinite frequency: {}\nWith it, retardation.csv gives back the added mass to {:.2}%\n",
        listed(masses),
        100.0 * error
    )
}

/// The line that ends a list which was cut short.
fn left_off(count: usize, most: usize, file: &str) -> String {
    if count > most { format!("and {} more in {file}\n", count - most) } else { String::new() }
}

/// To four significant digits.
fn figures(value: f64) -> String {
    if value.is_nan() { "-".into() } else { short(format!("{value:.3e}").parse().unwrap_or(value)) }
}
