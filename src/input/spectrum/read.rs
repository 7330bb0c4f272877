//! From a file to its seas.

use std::path::Path;

use super::layout::Layout;
use super::titles::{self, Density, Quantity, Variable};
use super::{bad, ndbc};
use crate::diagnostics::{Error, Result, listed, located, short};
use crate::input::rows::{Row, number};
use crate::input::text;
use crate::settings::{Spectrum, Unit, limits};

const FEWEST_POINTS: usize = 3;
const MOST_POINTS: usize = 100_000;

/// What buoys write for a density that they lack.
const MISSING: [f64; 3] = [999.0, 9999.0, 99999.0];

/// In m. No sea on record has a significant height near this.
const HIGHEST_SEA: f64 = 30.0;

const EXAMPLE: &str = "'f [Hz], S [m^2/Hz]' or 'omega [rad/s], S [m^2 s/rad]'";

/// One sea, as a file lists it.
pub(super) struct Record {
    /// What tells it from the file's other seas.
    pub label: String,
    /// The line, the abscissa and the density of each.
    pub points: Vec<(usize, f64, f64)>,
    pub abscissa: Variable,
    /// What the density is per, and its unit of length.
    pub per: Variable,
    pub metres: f64,
}

impl Spectrum {
    /// The seas of a table of spectral density, whose header gives the units: one for each column
    /// of densities, or for each record of a buoy's file.
    pub fn read(path: impl AsRef<Path>) -> Result<Vec<Self>> {
        let path = path.as_ref();
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        let mut seas = parse(&text::read(path)?, &name).map_err(located(path.display()))?;
        for sea in &mut seas {
            sea.file = Some(path.to_string_lossy().into());
        }
        Ok(seas)
    }
}

pub(super) fn parse(text: &str, name: &str) -> Result<Vec<Spectrum>> {
    if text.lines().count() > MOST_POINTS {
        return Err(bad(format!("it has over {MOST_POINTS} lines; average it into wider bands")));
    }
    let records = ndbc::records(text).unwrap_or_else(|| table_records(&Layout::new(text)?))?;
    if !(1..=limits::SPECTRA).contains(&records.len()) {
        let (count, limit) = (records.len(), limits::SPECTRA);
        return Err(bad(format!("it holds {count} seas; keep from 1 to {limit} of them")));
    }
    let is_alone = records.len() == 1;
    let spectrum = |record: Record| {
        let name = if is_alone { name.to_owned() } else { format!("{name}, {}", record.label) };
        record.into_spectrum(name)
    };
    records.into_iter().map(spectrum).collect()
}

/// By the first header that says enough. If none does, the error is that of the likeliest.
fn table_records(layout: &Layout) -> Result<Vec<Record>> {
    let mut first_error = None;
    for header in &layout.headers {
        match records_under(header, layout) {
            Err(error) if error.code == "spectrum-unit-unknown" => first_error.get_or_insert(error),
            outcome => return outcome,
        };
    }
    Err(first_error.unwrap_or_else(|| {
        unknown_unit("it has no header, so its frequencies could be in Hz or rad/s, or be periods")
    }))
}

fn unknown_unit(cause: &str) -> Error {
    Error::new("spectrum-unit-unknown", format!("{cause}; title the columns as in {EXAMPLE}"))
}

fn records_under(header: &[String], layout: &Layout) -> Result<Vec<Record>> {
    let quantities: Vec<Quantity> = header.iter().map(|title| titles::quantity(title)).collect();
    let shown = listed(header.iter().filter(|it| !it.is_empty()).map(|it| format!("'{it}'")));
    let mut abscissas = Vec::new();
    for (column, quantity) in quantities.iter().enumerate() {
        if let Quantity::Abscissa(variable) = *quantity {
            abscissas.push((column, variable));
        }
    }
    if abscissas.is_empty() {
        return Err(unknown_unit(&format!(
            "of {shown}, none is a frequency in Hz or rad/s, or a period in s"
        )));
    }
    let densities = density_columns(&quantities);
    if densities.is_empty() {
        return Err(unknown_unit(&format!(
            "of {shown}, none is a spectral density in a known unit"
        )));
    }
    let is_wider = |row: &&Row| row.numeric_columns().any(|column| column >= header.len());
    if let Some(row) = layout.rows.iter().filter(is_wider).find(|row| row.number(0).is_some()) {
        return Err(bad(row.blame(
            "that is more numbers than titles; title every column, and with decimal commas put semicolons between the columns",
        )));
    }

    let mut records = Vec::new();
    for (column, density) in densities {
        // A frequency before a period, and the nearest on the left before any other.
        let rank = |&&(at, variable): &&(usize, Option<Variable>)| {
            (
                variable.is_none(),
                variable == Some(Variable::Period),
                at > column,
                at.abs_diff(column),
            )
        };
        let &(at, variable) = abscissas.iter().min_by_key(rank).expect("there is one");
        let Some(abscissa) = variable.or(density.per.filter(|&per| per != Variable::Period)) else {
            return Err(unknown_unit(&format!("'{}' could be in Hz or in rad/s", header[at])));
        };
        let has_both = [Variable::Hertz, Variable::RadiansPerSecond]
            .iter()
            .all(|&variable| abscissas.iter().any(|&(_, other)| other == Some(variable)));
        let per = match (density.per, abscissa) {
            (Some(Variable::Period), Variable::Period) => Variable::Period,
            (Some(per), _) if per != Variable::Period => per,
            (None, _) if abscissa != Variable::Period && !has_both => abscissa,
            _ => {
                return Err(unknown_unit(&format!(
                    "beside '{}', '{}' could be a density per Hz (m^2/Hz), per rad/s (m^2 s/rad) or per second of period (m^2/s)",
                    header[at], header[column]
                )));
            }
        };
        let length = density.length.or_else(|| titles::stated_length(&layout.preamble));
        records.push(Record {
            label: header[column].clone(),
            points: points(&layout.rows, [at, column])?,
            abscissa,
            per,
            metres: length.map_or(1.0, Unit::in_metres),
        });
    }
    Ok(records)
}

/// Those that are surest to be densities. One in another unit than the first repeats its sea.
fn density_columns(quantities: &[Quantity]) -> Vec<(usize, Density)> {
    let mut columns = Vec::new();
    for (column, quantity) in quantities.iter().enumerate() {
        match *quantity {
            Quantity::Density(density) => columns.push((column, density)),
            Quantity::Unknown if quantities.len() == 2 => {
                columns.push((column, Density::default()))
            }
            _ => {}
        }
    }
    let first = columns.iter().min_by_key(|(_, density)| density.length.is_none()).map(|it| it.1);
    columns.retain(|&(_, density)| Some(density) == first);
    columns
}

/// The numbers in two columns. Text below them is a footer, and text among them a fault.
fn points(rows: &[Row], columns: [usize; 2]) -> Result<Vec<(usize, f64, f64)>> {
    let is_of_table = |row: &Row| {
        row.number(columns[0]).is_some()
            || (row.number(columns[1]).is_some() && !is_label(row.cell(columns[0])))
    };
    let last = rows.iter().rposition(is_of_table);
    let rows = &rows[..last.map_or(0, |last| last + 1)];
    let mut points = Vec::new();
    for row in rows {
        match columns.map(|column| row.number(column)) {
            [Some(abscissa), Some(density)] => points.push((row.line, abscissa, density)),
            _ => {
                return Err(bad(row.blame(
                    "a row needs a number for its frequency and for its density; mend it, or delete it",
                )));
            }
        }
    }
    // Beside decimal points, a comma in 1,234 groups thousands, and the other way round.
    let with_only = |mark: char, other: char| {
        let is_such =
            |cell: &str| cell.contains(mark) && !cell.contains(other) && number(cell).is_some();
        rows.iter().find(|row| is_such(row.cell(columns[1])))
    };
    if let (Some(_), Some(row)) = (with_only('.', ','), with_only(',', '.')) {
        return Err(bad(row.blame(
            "other densities have a point, so this comma could be a decimal mark or group thousands; use one mark, and no grouping",
        )));
    }
    Ok(points)
}

/// Whether a cell is a word such as `Total` or `Hm0`, and no damaged number.
fn is_label(cell: &str) -> bool {
    let is_fraction = |[mark, digit]: &[u8; 2]| b".,".contains(mark) && digit.is_ascii_digit();
    cell.starts_with(char::is_alphabetic)
        && !cell.as_bytes().array_windows().any(is_fraction)
        && !["nan", "inf", "infinity", "na", "n/a", "null"].contains(&&*cell.to_lowercase())
}

impl Record {
    fn into_spectrum(self, name: String) -> Result<Spectrum> {
        let mut points = Vec::new();
        for &(line, at, value) in &self.points {
            let fault = |what: &str, value: f64, cure: &str| {
                Err(bad(format!("line {line} has a {what} of {}; {cure}", short(value))))
            };
            if self.abscissa == Variable::Period && at <= 0.0 {
                return fault("period", at, "give positive ones");
            } else if at < 0.0 {
                return fault("frequency", at, "give the one-sided spectrum");
            } else if value < 0.0 || (self.metres == 1.0 && MISSING.contains(&value)) {
                return fault("density", value, "if that marks a missing value, delete the line");
            }
            let omega = self.abscissa.omega(at);
            points.push((omega, value * self.metres.powi(2) * self.per.slope(omega), line));
        }
        points.sort_by(|a, b| a.0.total_cmp(&b.0));
        if let Some([first, second]) = points.array_windows().find(|[a, b]| a.0 == b.0) {
            return Err(bad(format!(
                "lines {} and {} have the same frequency; give each sea a column or a file of its own, and the frequencies enough digits",
                first.2, second.2
            )));
        }
        if points.len() < FEWEST_POINTS {
            return Err(bad(format!(
                "a spectrum needs {FEWEST_POINTS} frequencies or more; give the whole table"
            )));
        }
        let (omega, density) =
            points.into_iter().map(|(omega, density, _)| (omega, density)).unzip();
        let spectrum = Spectrum::new(name, omega, density);
        let height = 4.0 * spectrum.variance().sqrt();
        if height == 0.0 || height > HIGHEST_SEA {
            return Err(bad(format!(
                "'{}' has a significant wave height of {} m; check that it is a spectral density, in the unit of its title",
                self.label,
                short(height)
            )));
        }
        spectrum.validate().map_err(|error| bad(error.message))?;
        Ok(spectrum)
    }
}
