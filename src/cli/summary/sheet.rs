//! A table of numbers by frequency.

use std::f64::consts::TAU;
use std::fmt::Write;

use crate::diagnostics::short;
use crate::quantities::Entry;
use crate::results::Frequency;

const WIDTH: usize = 10;
const MOST_DECIMALS: f64 = 12.0;

/// A size that leaves a heading three decimals.
const SIZE_OF_A_HEADING: f64 = 1000.0;

/// Columns with a row for each of some waves. The numbers of a column share their decimal point.
pub(super) struct WaveSheet<'a> {
    waves: &'a [Frequency],
    /// The indices of the waves that have a row.
    rows: &'a [usize],
    columns: Vec<SheetColumn>,
    /// How many of the columns say which wave a row is for.
    keys: usize,
}

struct SheetColumn {
    title: String,
    decimals: usize,
    values: Vec<Option<f64>>,
}

impl<'a> WaveSheet<'a> {
    pub fn new(waves: &'a [Frequency], rows: &'a [usize]) -> Self {
        let mut sheet = Self { waves, rows, columns: Vec::new(), keys: 0 };
        sheet.column("heading °", SIZE_OF_A_HEADING, |wave| waves[wave].heading);
        sheet.column("ω [rad/s]", 1.0, |wave| Some(waves[wave].omega));
        sheet.column("period [s]", 1.0, |wave| Some(TAU / waves[wave].omega));
        sheet.keys = sheet.columns.len();
        sheet
    }

    /// Adds the value at each wave's index. `natural` is the size expected of the quantity, so that
    /// round-off shows as zero.
    pub fn column(&mut self, title: &str, natural: f64, value: impl Fn(usize) -> Option<f64>) {
        let values: Vec<_> = self.rows.iter().copied().map(value).collect();
        let sizes =
            values.iter().flatten().map(|value| value.abs()).filter(|size| size.is_finite());
        let largest = sizes.fold(0.01 * natural, f64::max);
        let decimals = (4.0 - largest.log10().floor()).clamp(0.0, MOST_DECIMALS) as usize;
        if values.iter().any(Option::is_some) {
            self.columns.push(SheetColumn { title: title.trim().to_owned(), decimals, values });
        }
    }

    /// Adds each entry's value or modulus, under the prefix and its item's legend. Angles are in
    /// degrees.
    pub fn entries(&mut self, prefix: &str, entries: &[Entry]) {
        for entry in entries {
            self.entry(&format!("{prefix} {}", entry.item.legend), entry);
        }
    }

    pub fn entry(&mut self, title: &str, entry: &Entry) {
        let factor = if entry.is_angle() { 1f64.to_degrees() } else { 1.0 };
        let value = |wave| Some(factor * entry.real_or_modulus(wave)?);
        self.column(title, factor * entry.natural_size(), value);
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
        let errors: Vec<_> = self.rows.iter().map(|&wave| error(&self.waves[wave])).collect();
        *text += if errors.iter().any(Option::is_some) { "  est. error\n" } else { "\n" };
        for (row, error) in errors.into_iter().enumerate() {
            if self.columns[self.keys..].iter().any(|column| column.values[row].is_some()) {
                self.columns.iter().for_each(|column| column.write(text, row));
                if let Some(error) = error {
                    let _ = write!(text, " {error:>11.0e}");
                }
                text.push('\n');
            }
        }
        self.columns.truncate(self.keys);
    }
}

impl SheetColumn {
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
