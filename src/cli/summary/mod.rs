//! What `xfem solve` prints: the answers first, and then tables by frequency.

mod loads;
mod moorings;
mod rows;
mod seas;
mod sheet;
mod tables;

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::Path;

use super::print::{aligned, harmless};
use crate::analysis::Run;
use crate::diagnostics::{counted, figures, listed, place, short};
use crate::output::boundary::depth_words;
use crate::output::devices::site_in_words;
use crate::output::report::overdamped_remark;
use crate::output::sloshing::sloshing_table;
use crate::output::statics::equilibrium_in_words;
use crate::output::table::{Table, Value};
use crate::quantities::table::{ADDED_MASS, RESTRAINT};
use crate::quantities::{Catalogue, Dimension, Entry, Over, QuantityItem, titled};
use crate::results::{BodySummary, Results};
use crate::settings::Settings;

/// The water fills more than this angle, in degrees, at the free edge of a plate.
const TIP: f64 = 359.0;

/// A static load below this share of the bodies' masses times their lengths is shown as zero.
const ROUND_OFF: f64 = 1e-9;

/// The items that a list may have.
fn most_listed(all_tables: bool) -> usize {
    if all_tables { usize::MAX } else { 8 }
}

pub(super) fn of(run: &Run, name: &str, out: &Path, all_tables: bool) -> String {
    let seconds = run.results.seconds.get("total").copied().unwrap_or_default();
    let report = out.join("report.html");
    format!(
        "{}\nSolved in {seconds:.3} s. Open {}\n",
        answers(run, name, all_tables),
        report.display()
    )
}

/// The summary without its last line, which gives the time and the report's path.
pub(crate) fn answers(run: &Run, name: &str, all_tables: bool) -> String {
    let results = &run.results;
    let catalogue = &Catalogue::of(results);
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
    if let Some(depth) = depth_words(results, run.view().domain()) {
        text += &format!("Water depth: {depth}\n");
    }
    for body in &results.bodies {
        describe(&mut text, body, catalogue);
    }
    if results.corners.iter().any(|corner| corner.angle_deg > TIP) && !results.bodies.is_empty() {
        text += "These widths and drafts include any thin plates on a body\n";
    }
    text += &moorings::design_tensions(catalogue, most);
    text += &moorings::at_rest(results, most);
    text += &joints(catalogue, most);
    text += &natural_periods(catalogue, most);
    text.extend(overdamped_remark(results).map(|remark| remark + "\n"));
    if !results.sloshing_frequencies.is_empty() {
        text += "\nSloshing, with the bodies held\n";
        text += &aligned(&sloshing_table(results));
    }
    text.extend(site_in_words(results).map(|words| format!("\n{words}\n")));
    text += &seas::of(catalogue, all_tables);
    if results.seas.is_empty() || all_tables {
        text += &loads::of(catalogue, most);
    }
    text += &retardation(catalogue);
    text += &second_order(results);
    text += &tables::of(catalogue, all_tables);
    text
}

fn describe(text: &mut String, body: &BodySummary, catalogue: &Catalogue) {
    let beam = short(body.beam);
    let draft = short(body.draft);
    let (width, displacement) = match body.volume {
        Some(volume) => ("diameter", format!("volume {}", short(volume))),
        None => ("beam", format!("area {}", short(body.area))),
    };
    let centre = place(body.centre[0], body.centre[1]);
    let _ = write!(
        text,
        "{}: {width} {beam} m, draft {draft} m, {displacement} {}, moments about {centre}",
        body.name,
        catalogue.scale(Dimension::Displacement, 0).unit
    );
    if let Some(floating) = &body.floating {
        let unit = catalogue.scale(Dimension::Mass, 0).unit;
        let _ = write!(text, ", mass {} {unit}", short(floating.mass));
        if let Some(height) = floating.metacentric_height {
            let _ = write!(text, ", GM {} m", short(height));
        }
    }
    text.push('\n');
    text.extend(equilibrium_in_words(body).map(|words| format!("At rest: {words}\n")));
}

fn second_order(results: &Results) -> String {
    let Some(qtf) = &results.qtf else { return String::new() };
    let error =
        qtf.error_estimate().map(|error| format!(", with an estimated error of {error:.0e}"));
    format!(
        "\nqtf.csv has the second-order loads for each pair of {} frequencies{}\n",
        qtf.omega.len(),
        error.unwrap_or_default()
    )
}

fn joints(catalogue: &Catalogue, most: usize) -> String {
    let joints = &catalogue.results.joints;
    if joints.is_empty() {
        return String::new();
    }
    let [force, moment] = [0, 1].map(|rotations| catalogue.scale(Dimension::Load, rotations).unit);
    let mut table = Table::new([
        "Joints at rest",
        &titled("Fx", &force),
        &titled("Fy", &force),
        &titled("Mz", &moment),
    ]);
    let weights = catalogue
        .results
        .bodies
        .iter()
        .filter_map(|body| Some(body.floating.as_ref()?.mass * body.length));
    let noise = ROUND_OFF * weights.sum::<f64>();
    for (name, joint) in joints.iter().take(most) {
        let loads = joint
            .static_load
            .map(|load| figures(if load.abs() < noise { 0.0 } else { load }).into());
        table.push([harmless(name).into()].into_iter().chain(loads));
    }
    format!("\n{}{}", aligned(&table), left_off(joints.len(), most, "joints.csv"))
}

fn natural_periods(catalogue: &Catalogue, most: usize) -> String {
    let results = catalogue.results;
    let afloat = results.frequencies.iter().filter(|entry| entry.floating.is_some());
    let periods = afloat.map(|entry| TAU / entry.omega);
    let shortest = periods.clone().fold(f64::INFINITY, f64::min);
    let longest = periods.fold(0.0, f64::max);
    let naturals: Vec<_> =
        results.natural_frequencies.iter().filter(|it| it.oscillates()).collect();
    if naturals.is_empty() {
        return match shortest < longest && results.bodies.iter().any(|body| body.floating.is_some())
        {
            true => format!(
                "\nNo natural period lies from {} to {} s\n",
                figures(shortest),
                figures(longest)
            ),
            false => String::new(),
        };
    }
    let amplitude = short(results.settings.amplitude.unwrap_or(1.0));
    let of_vortices = format!("from vortices in {amplitude} m waves [%]");
    let titles = ["Natural periods", "period [s]", "ω [rad/s]", "damping [% of critical]"];
    let mut table = Table::new(titles.into_iter().chain([&*of_vortices, "heading [°]"]));
    for natural in naturals.iter().take(most) {
        let [linear, vortices] = [natural.damping_ratio, natural.vortex_damping_ratio]
            .map(|ratio| ratio.map(|ratio| 100.0 * ratio));
        let numbers =
            [Some(TAU / natural.omega), Some(natural.omega), linear, vortices, natural.heading];
        let values = numbers.map(|number| number.map(figures).into());
        table.push([Value::from(natural.mode.as_str())].into_iter().chain(values));
    }
    let table = table.without_empty_columns();
    let rest = left_off(naturals.len(), most, "natural_frequencies.csv");
    let mut text = format!("\n{}{rest}", aligned(&table));
    let mut given = Vec::new();
    for (mode, &damping) in catalogue.items(Over::Diagonal).iter().zip(&results.ratio_damping) {
        if damping > 0.0 {
            let unit = catalogue.scale(Dimension::Damping, mode.rotations).unit;
            given.push(format!("{} {unit} in {}", figures(damping), mode.name));
        }
    }
    if !given.is_empty() {
        text += &format!("The damping ratios stand for {}\n", listed(given));
    }
    text
}

fn retardation(catalogue: &Catalogue) -> String {
    let results = catalogue.results;
    let errors =
        results.frequencies.iter().filter_map(|entry| entry.checks.get("ogilvie").copied());
    let infinite = results.frequencies.iter().position(|entry| entry.omega.is_infinite());
    let (Some(error), Some(infinite)) = (errors.reduce(f64::max), infinite) else {
        return String::new();
    };
    let diagonal = catalogue.entries_for(&ADDED_MASS, QuantityItem::is_on_diagonal);
    let masses = diagonal.iter().filter_map(|entry| {
        let mass = figures(entry.real_or_modulus(infinite)?);
        Some(format!("{} {mass} {}", entry.item.name, entry.scale().unit))
    });
    format!(
        "\nAdded mass at infinite frequency: {}\nWith it, retardation.csv gives back the added mass to {:.2}%\n",
        listed(masses),
        100.0 * error
    )
}

/// What the terminal calls an entry, such as `line 1 tension`.
fn brief_label(entry: &Entry) -> String {
    let words = entry.quantity.brief.unwrap_or(entry.quantity.words);
    harmless(format!("{} {words}", entry.item.name).trim())
}

/// Whether an entry is among the first `most` lines, parts or probes, or is of none of those.
fn is_listed(catalogue: &Catalogue, entry: &Entry, most: usize) -> bool {
    match entry.quantity.over {
        Over::Lines | Over::Probes => entry.item.index < most,
        Over::Parts => {
            catalogue.results.settings.parts.keys().take(most).any(|it| *it == entry.item.site)
        }
        // Lines, joints and take-offs list their own loads, and a held body has no restraint to size.
        _ if entry.quantity.key == RESTRAINT.key && most < usize::MAX => {
            let Settings { lock, stiffness, damping, .. } = &catalogue.results.settings;
            !(lock.is_empty() && stiffness.is_empty() && damping.is_empty())
        }
        _ => true,
    }
}

/// The line that ends a list which was cut short.
fn left_off(count: usize, most: usize, file: &str) -> String {
    if count > most { format!("and {} more in {file}\n", count - most) } else { String::new() }
}
