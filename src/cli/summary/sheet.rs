//! A table of numbers by frequency.

use std::f64::consts::TAU;
use std::fmt::Write;

use crate::diagnostics::short;
use crate::results::Frequency;

const WIDTH: usize = 10;
const MOST_DECIMALS: f64 = 12.0;

/// Columns with a row for each frequency. The numbers of a column share their decimal point.
pub(super) struct Sheet<'a> {
    frequencies: &'a [&'a Frequency],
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
    pub fn new(frequencies: &'a [&'a Frequency]) -> Self {
        let mut sheet = Self { frequencies, columns: Vec::new(), keys: 0 };
        sheet.column("heading °", 1000.0, |f| f.heading);
        sheet.column("ω [rad/s]", 1.0, |f| Some(f.omega));
        sheet.column("period [s]", 1.0, |f| Some(TAU / f.omega));
        sheet.keys = sheet.columns.len();
        sheet
    }

    /// `natural` is the size expected of the quantity, so that round-off shows as zero.
    pub fn column(&mut self, title: &str, natural: f64, value: impl Fn(&Frequency) -> Option<f64>) {
        let values: Vec<_> = self.frequencies.iter().copied().map(value).collect();
        let sizes =
            values.iter().flatten().map(|value| value.abs()).filter(|size| size.is_finite());
        let largest = sizes.fold(0.01 * natural, f64::max);
        let decimals = (4.0 - largest.log10().floor()).clamp(0.0, MOST_DECIMALS) as usize;
        if values.iter().any(Option::is_some) {
            self.columns.push(Column { title: title.trim().to_owned(), decimals, values });
        }
    }

    pub fn triple(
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

    pub fn waves(&mut self) {
        self.column("|R|", 1.0, |f| Some(f.reflection?.norm()));
        self.column("|T|", 1.0, |f| Some(f.transmission?.norm()));
        self.column("dissipated", 1.0, |f| f.dissipation);
    }

    /// Prints the columns added since the last table, if there are any.
    pub fn finish(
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
