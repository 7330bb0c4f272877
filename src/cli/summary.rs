//! The tables that `xfem solve` prints.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::Path;

use super::print::{aligned, harmless};
use crate::diagnostics::{counted, place, short};
use crate::output::columns::{COMPONENTS, sea_table};
use crate::output::sloshing::sloshing_table;
use crate::output::table::Table;
use crate::results::{BodySummary, Floating, Frequency, Motion, Results};
use crate::units::{Units, is_rotation, typeset};

const WIDTH: usize = 10;
const MOST_DECIMALS: f64 = 12.0;

pub(super) fn of(results: &Results, name: &str, out: &Path) -> String {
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
    for (index, body) in results.bodies.iter().enumerate() {
        describe(&mut text, body, Units::of(results));
        body_tables(&mut text, results, index);
    }
    if results.bodies.is_empty() {
        let mut sheet = Sheet::new(results);
        sheet.waves();
        sheet.finish(&mut text, "Reflection R and transmission T", linear_error);
    }
    if !results.sloshing_frequencies.is_empty() {
        text += "\nSloshing, with the bodies held\n";
        text += &aligned(&sloshing_table(results));
    }
    if !results.seas.is_empty() {
        text += "\nIrregular seas\n";
        text += &aligned(&transposed(&sea_table(results)));
    }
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
        "\n{}: {width} {beam} m, draft {draft} m, {displacement} {}, moments about {centre}",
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

fn body_tables(text: &mut String, results: &Results, index: usize) {
    let (rho, g) = (results.settings.density, results.settings.gravity);
    let (length, first) = (results.bodies[index].length, 3 * index);
    let units = Units::of(results);
    let modes = Motion::ALL.map(|motion| motion.name(results.settings.axisymmetric));
    let rotation = modes[2];
    let (force_unit, moment_unit) = (units.force, typeset(units.moment));
    // The natural size of each quantity follows from this mass.
    let displaced = rho * length.powi(units.dimension);
    let arm = |i: usize| if is_rotation(i) { length } else { 1.0 };
    let mass = |i: usize| displaced * arm(i).powi(2);
    let mut sheet = Sheet::new(results);

    sheet.triple("A", modes, mass, |f, i| Some(f.added_mass.get(first + i)?[first + i]));
    let damping = |i| mass(i) * (g / length).sqrt();
    sheet.triple("B", modes, damping, |f, i| Some(f.damping.get(first + i)?[first + i]));
    let (mass_unit, inertia_unit) = (units.mass[0], typeset(units.mass[2]));
    let title = format!(
        "Added mass A [{mass_unit}; {rotation} {inertia_unit}] and damping B [the same per s]"
    );
    sheet.finish(text, &title, linear_error);

    let force = |i| displaced * g / length * arm(i);
    sheet.triple("|X|", modes, force, |f, i| Some(f.excitation.get(first + i)?.norm()));
    sheet.waves();
    let waves = if results.settings.axisymmetric { "" } else { ", reflection R, transmission T" };
    let title = format!(
        "Held in waves of 1 m amplitude: force X [{force_unit}; {rotation} {moment_unit}]{waves}"
    );
    sheet.finish(text, &title, linear_error);

    let mean = |i| force(i) / length;
    sheet.triple("waves", COMPONENTS, mean, |f, i| {
        f.mean_force.get("fixed")?.get(first + i).copied()
    });
    sheet.triple(
        "Fy",
        modes,
        |i| mean(i) * arm(i),
        |f, i| f.mean_force.get(&results.modes[first + i])?.get(first + 1).copied(),
    );
    let title = format!(
        "Mean force per amplitude² [{force_unit}; Mz {moment_unit}]: held in waves, and forced in calm water"
    );
    sheet.finish(text, &title, mean_force_error);

    if results.bodies[index].floating.is_some() {
        fn floating(f: &Frequency) -> Option<&Floating> {
            f.floating.as_ref()
        }
        sheet.triple(
            "",
            modes,
            |i| 1.0 / arm(i),
            |f, i| Some(floating(f)?.rao.get(first + i)?.norm()),
        );
        sheet.column("|R|", 1.0, |f| Some(floating(f)?.reflection?.norm()));
        sheet.column("|T|", 1.0, |f| Some(floating(f)?.transmission?.norm()));
        sheet.column("drift Fx", mean(0), |f| floating(f)?.mean_force.get(first).copied());
        sheet.column("dissipated", 1.0, |f| floating(f)?.dissipation);
        if !results.settings.damping.is_empty() {
            sheet.column("absorbed", 1.0, |f| Some(floating(f)?.efficiency));
        }
        let waves = if results.settings.axisymmetric { "" } else { ", R, T" };
        let title = format!(
            "Floating in waves of 1 m amplitude: motion [m; {rotation} rad]{waves}, mean drift [{force_unit}]"
        );
        sheet.finish(text, &title, |f| {
            Some(linear_error(f)?.max(mean_force_error(f).unwrap_or(0.0)))
        });
    }
}

fn linear_error(frequency: &Frequency) -> Option<f64> {
    Some(frequency.error_estimate?.linear)
}

fn mean_force_error(frequency: &Frequency) -> Option<f64> {
    frequency.error_estimate?.mean_force
}

/// Columns with a row for each frequency. The numbers of a column share their decimal point.
struct Sheet<'a> {
    frequencies: &'a [Frequency],
    columns: Vec<Column>,
    /// How many of the columns say which wave a row is for.
    keys: usize,
}

struct Column {
    title: String,
    decimals: usize,
    values: Vec<Option<f64>>,
}

impl<'a> Sheet<'a> {
    fn new(results: &'a Results) -> Self {
        let mut sheet = Self { frequencies: &results.frequencies, columns: Vec::new(), keys: 0 };
        sheet.column("heading °", 1000.0, |f| f.heading);
        sheet.column("ω [rad/s]", 1.0, |f| Some(f.omega));
        sheet.column("period [s]", 1.0, |f| Some(TAU / f.omega));
        sheet.keys = sheet.columns.len();
        sheet
    }

    /// `natural` is the size expected of the quantity, so that round-off shows as zero.
    fn column(&mut self, title: &str, natural: f64, value: impl Fn(&Frequency) -> Option<f64>) {
        let values: Vec<_> = self.frequencies.iter().map(value).collect();
        let sizes =
            values.iter().flatten().map(|value| value.abs()).filter(|size| size.is_finite());
        let largest = sizes.fold(0.01 * natural, f64::max);
        let decimals = (4.0 - largest.log10().floor()).clamp(0.0, MOST_DECIMALS) as usize;
        if values.iter().any(Option::is_some) {
            self.columns.push(Column { title: title.trim().to_owned(), decimals, values });
        }
    }

    fn triple(
        &mut self,
        prefix: &str,
        names: [&str; 3],
        natural: impl Fn(usize) -> f64,
        value: impl Fn(&Frequency, usize) -> Option<f64>,
    ) {
        for (i, name) in names.iter().enumerate() {
            self.column(&format!("{prefix} {name}"), natural(i), |f| value(f, i));
        }
    }

    fn waves(&mut self) {
        self.column("|R|", 1.0, |f| Some(f.reflection?.norm()));
        self.column("|T|", 1.0, |f| Some(f.transmission?.norm()));
        self.column("dissipated", 1.0, |f| f.dissipation);
    }

    /// Prints the columns added since the last table, if there are any.
    fn finish(
        &mut self,
        text: &mut String,
        title: &str,
        error: impl Fn(&Frequency) -> Option<f64>,
    ) {
        if self.columns.len() <= self.keys {
            return;
        }
        let _ = writeln!(text, "\n{title}");
        for column in &self.columns {
            let _ = write!(text, " {:>WIDTH$}", column.title);
        }
        let is_estimated = self.frequencies.iter().any(|f| error(f).is_some());
        *text += if is_estimated { "  est. error\n" } else { "\n" };
        for (row, frequency) in self.frequencies.iter().enumerate() {
            if self.columns[self.keys..].iter().any(|column| column.values[row].is_some()) {
                self.columns.iter().for_each(|column| column.write(text, row));
                if let Some(error) = error(frequency) {
                    let _ = write!(text, " {error:>11.0e}");
                }
                text.push('\n');
            }
        }
        self.columns.truncate(self.keys);
    }
}

impl Column {
    fn write(&self, text: &mut String, row: usize) {
        let decimals = self.decimals;
        let shown = match self.values[row] {
            None => "-".to_owned(),
            // Round-off below zero must not show as -0.000.
            Some(value) if value.abs() < 0.5 / 10f64.powi(decimals as i32) => {
                format!("{:.decimals$}", 0.0)
            }
            Some(value) if value.abs() < 1e15 => format!("{value:.decimals$}"),
            Some(value) => short(value),
        };
        let _ = write!(text, " {shown:>WIDTH$}");
    }
}

/// A few seas with many quantities read best with a row for each quantity.
fn transposed(table: &Table) -> Table {
    let seas = (1..=table.rows.len()).map(|number| format!("sea {number}"));
    let mut turned = Table::new([String::new()].into_iter().chain(seas));
    for (column, name) in table.header.iter().enumerate() {
        let values = table.rows.iter().map(|row| row[column].clone());
        turned.push([name.as_str().into()].into_iter().chain(values));
    }
    turned
}
