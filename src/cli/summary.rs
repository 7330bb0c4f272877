//! The tables that `xfem solve` prints.

use std::f64::consts::TAU;
use std::fmt::Write;
use std::path::Path;

use super::print::{aligned, harmless};
use crate::analysis::results::{BodySummary, Floating, Frequency, Results};
use crate::diagnostics::{counted, place, short};
use crate::output::columns::{COMPONENTS, sea_table};
use crate::output::table::Table;

const MODES: [&str; 3] = ["sway", "heave", "roll"];
const SPACES: &str = "           ";
const WIDTH: usize = SPACES.len() - 1;
/// As many as a column can have decimals.
const ZEROS: &str = "000000000000";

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
    for (index, body) in results.bodies.iter().enumerate() {
        describe(&mut text, body);
        body_tables(&mut text, results, index);
    }
    if results.bodies.is_empty() {
        let mut sheet = Sheet::new(results);
        sheet.waves();
        sheet.finish(&mut text, "Reflection R and transmission T", linear_error);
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

fn describe(text: &mut String, body: &BodySummary) {
    let (beam, draft, area) = (short(body.beam), short(body.draft), short(body.area));
    let centre = place(body.centre[0], body.centre[1]);
    let _ = write!(
        text,
        "\n{}: beam {beam} m, draft {draft} m, area {area} m², moments about {centre}",
        body.name
    );
    if let Some(floating) = &body.floating {
        let _ = write!(text, ", mass {} kg/m", short(floating.mass));
        if let Some(height) = floating.metacentric_height {
            let _ = write!(text, ", GM {} m", short(height));
        }
    }
    text.push('\n');
}

fn body_tables(text: &mut String, results: &Results, index: usize) {
    let (rho, g) = (results.settings.density, results.settings.gravity);
    let (length, first) = (results.bodies[index].length, 3 * index);
    let arm = |i: usize| if i == 2 { length } else { 1.0 };
    let mass = |i: usize| rho * (length * arm(i)).powi(2);
    let mut sheet = Sheet::new(results);

    sheet.triple("A", MODES, mass, |f, i| Some(f.added_mass.get(first + i)?[first + i]));
    let damping = |i| mass(i) * (g / length).sqrt();
    sheet.triple("B", MODES, damping, |f, i| Some(f.damping.get(first + i)?[first + i]));
    sheet.finish(
        text,
        "Added mass A [kg/m; roll kg·m²/m] and damping B [the same per s]",
        linear_error,
    );

    let force = |i| rho * g * length * arm(i);
    sheet.triple("|X|", MODES, force, |f, i| Some(f.excitation.get(first + i)?.norm()));
    sheet.waves();
    let title =
        "Held in waves of 1 m amplitude: force X [N/m; roll N·m/m], reflection R, transmission T";
    sheet.finish(text, title, linear_error);

    let mean = |i| rho * g * arm(i);
    sheet.triple("waves", COMPONENTS, mean, |f, i| {
        f.mean_force.get("fixed")?.get(first + i).copied()
    });
    sheet.triple(
        "Fy",
        MODES,
        |i| mean(i) * arm(i),
        |f, i| f.mean_force.get(&results.modes[first + i])?.get(first + 1).copied(),
    );
    let title =
        "Mean force per amplitude² [N/m; Mz N·m/m]: held in waves, and forced in calm water";
    sheet.finish(text, title, mean_force_error);

    if results.bodies[index].floating.is_some() {
        fn floating(f: &Frequency) -> Option<&Floating> {
            f.floating.as_ref()
        }
        sheet.triple(
            "",
            MODES,
            |i| 1.0 / arm(i),
            |f, i| Some(floating(f)?.rao.get(first + i)?.norm()),
        );
        sheet.column("|R|", 1.0, |f| Some(floating(f)?.reflection?.norm()));
        sheet.column("|T|", 1.0, |f| Some(floating(f)?.transmission?.norm()));
        sheet.column("drift Fx", mean(0), |f| floating(f)?.mean_force.get(first).copied());
        if !results.settings.damping.is_empty() {
            sheet.column("absorbed", 1.0, |f| Some(floating(f)?.efficiency));
        }
        let title =
            "Floating in waves of 1 m amplitude: motion [m; roll rad], R, T, mean drift [N/m]";
        sheet.finish(text, title, |f| {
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
}

struct Column {
    title: String,
    decimals: usize,
    values: Vec<Option<f64>>,
}

impl<'a> Sheet<'a> {
    fn new(results: &'a Results) -> Self {
        let mut sheet = Self { frequencies: &results.frequencies, columns: Vec::new() };
        sheet.column("ω [rad/s]", 1.0, |f| Some(f.omega));
        sheet.column("period [s]", 1.0, |f| Some(TAU / f.omega));
        sheet
    }

    /// `natural` is the size expected of the quantity, so that round-off shows as zero.
    fn column(&mut self, title: &str, natural: f64, value: impl Fn(&Frequency) -> Option<f64>) {
        let values: Vec<_> = self.frequencies.iter().map(value).collect();
        let sizes =
            values.iter().flatten().map(|value| value.abs()).filter(|size| size.is_finite());
        let largest = sizes.fold(0.01 * natural, f64::max);
        let decimals = (4.0 - largest.log10().floor()).clamp(0.0, ZEROS.len() as f64) as usize;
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
    }

    /// Prints the columns added since the last table, if there are any.
    fn finish(
        &mut self,
        text: &mut String,
        title: &str,
        error: impl Fn(&Frequency) -> Option<f64>,
    ) {
        if self.columns.len() <= 2 {
            return;
        }
        let _ = writeln!(text, "\n{title}");
        for column in &self.columns {
            let _ = write!(text, " {:>WIDTH$}", column.title);
        }
        let is_estimated = self.frequencies.iter().any(|f| error(f).is_some());
        *text += if is_estimated { "  est. error\n" } else { "\n" };
        for (row, frequency) in self.frequencies.iter().enumerate() {
            if self.columns[2..].iter().any(|column| column.values[row].is_some()) {
                self.columns.iter().for_each(|column| column.write(text, row));
                if let Some(error) = error(frequency) {
                    let _ = write!(text, " {error:>11.0e}");
                }
                text.push('\n');
            }
        }
        self.columns.truncate(2);
    }
}

impl Column {
    /// By way of an integer, which is several times quicker to print than a float.
    fn write(&self, text: &mut String, row: usize) {
        let Some(value) = self.values[row].filter(|value| value.abs() < 1e15) else {
            let shown = self.values[row].map_or("-".into(), short);
            let _ = write!(text, " {shown:>WIDTH$}");
            return;
        };
        let scaled = (value.abs() * 10f64.powi(self.decimals as i32) + 0.5) as u64;
        let mut buffer = itoa::Buffer::new();
        let digits = buffer.format(scaled);
        let (whole, fraction) = digits.split_at(digits.len().saturating_sub(self.decimals));
        let parts = [
            if value < 0.0 && scaled > 0 { "-" } else { "" },
            if whole.is_empty() { "0" } else { whole },
            if self.decimals > 0 { "." } else { "" },
            &ZEROS[..self.decimals - fraction.len()],
            fraction,
        ];
        let length: usize = parts.iter().map(|part| part.len()).sum();
        *text += &SPACES[length.min(WIDTH)..];
        text.extend(parts);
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

#[test]
fn columns_print_as_the_standard_library_would() {
    let values = [0.0, 0.004, -0.04, 9.9996, -1234.56789, 12345678901.0];
    for (decimals, (row, value)) in
        [2, 3, 5].into_iter().flat_map(|d| values.iter().enumerate().map(move |v| (d, v)))
    {
        let mut text = String::new();
        Column { title: String::new(), decimals, values: values.map(Some).into() }
            .write(&mut text, row);
        assert_eq!(text, format!(" {value:>WIDTH$.decimals$}"));
    }
}
