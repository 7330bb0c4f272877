//! The seas of a table with a column of frequencies, and one of densities for each sea.

use super::layout::Layout;
use super::record::{DIRECTIONS_UNUSED, RECIPE, Record, Sample, Variable, bad};
use super::titles::{self, Density, LOGARITHMS, Quantity};
use crate::diagnostics::{Error, Log, Result, listed};
use crate::input::table::{Header, Remarks, Row, Sheet, has_any};
use crate::settings::Unit;

const MOST_LINES: usize = 100_000;

const EXAMPLE: &str = "'f [Hz],S [m^2/Hz]' or 'omega [rad/s],S [m^2 s/rad]'";

/// A column of frequencies or periods, and which they are if its title says.
type Abscissa = (usize, Option<Variable>);

pub(super) fn records(text: &str, log: &mut Log) -> Result<Vec<Record>> {
    if text.lines().count() > MOST_LINES {
        let cause = format!("it has over {MOST_LINES} lines; average it into wider bands");
        return Err(bad(format!("{cause}; {RECIPE}")));
    }
    let sheet = Sheet::new(text).map_err(|cause| bad(format!("{cause}; {RECIPE}")))?;
    let Some(Layout { rows, header }) = Layout::new(&sheet) else {
        return Err(bad(format!(
            "found no rows of numbers; give a column of frequencies and one of spectral densities, under a header such as {EXAMPLE}; {RECIPE}"
        )));
    };
    let quantities: Vec<Quantity> = header.titles.iter().map(|it| titles::quantity(it)).collect();
    let abscissas = abscissas(&quantities, &header)?;
    let densities = densities(&quantities, &header)?;
    let is_wider = |row: &&Row| row.numeric_columns().any(|column| column >= quantities.len());
    if let Some(row) = rows.iter().filter(is_wider).find(|row| row.number(0).is_some()) {
        return Err(bad(row.blame(
            "that is more numbers than titles; title every column, and with decimal commas put semicolons between the columns",
        )));
    }

    let mut records = Vec::new();
    let mut is_used = vec![false; quantities.len()];
    for (column, density) in densities {
        let (at, abscissa, per) = pair(column, density, &abscissas, &header)?;
        records.push(Record {
            label: header.titles[column].clone(),
            samples: samples(&rows, [at, column])?,
            abscissa,
            per,
            metres: density.length.map_or(1.0, Unit::in_metres),
        });
        is_used[column] = true;
        is_used[at] = true;
    }
    let unused = header.titles.iter().zip(is_used).filter(|(it, used)| !used && !it.is_empty());
    note_unused(&unused.map(|(title, _)| title).collect::<Vec<_>>(), log);
    Ok(records)
}

fn unknown_unit(cause: &str) -> Error {
    let message = format!("{cause}; title the columns as in {EXAMPLE}; {RECIPE}");
    Error::new("spectrum-unit-unknown", message)
}

fn quoted<'a>(titles: impl IntoIterator<Item = &'a String>) -> String {
    listed(titles.into_iter().filter(|title| !title.is_empty()).map(|title| format!("'{title}'")))
}

fn note_unused(titles: &[&String], log: &mut Log) {
    if titles.is_empty() {
        return;
    }
    let mut message = format!("left out: {}", quoted(titles.iter().copied()));
    if titles.iter().any(|title| titles::names_a_direction(title)) {
        message += &format!("; {DIRECTIONS_UNUSED}");
    }
    log.note("spectrum-columns-unused", message);
}

/// The columns of frequencies and of periods, of which there must be one.
fn abscissas(quantities: &[Quantity], header: &Header) -> Result<Vec<Abscissa>> {
    let mut abscissas = Vec::new();
    for (column, quantity) in quantities.iter().enumerate() {
        if let Quantity::Abscissa(variable) = *quantity {
            abscissas.push((column, variable));
        }
    }
    if header.titles.is_empty() {
        let cause = "it has no header, so its frequencies could be in Hz or rad/s, or be periods";
        return Err(unknown_unit(cause));
    }
    if abscissas.is_empty() {
        return Err(unknown_unit(&format!(
            "of the titles {} in line {}, none is a frequency in Hz or rad/s, or a period in s",
            quoted(&header.titles),
            header.line
        )));
    }
    Ok(abscissas)
}

/// The columns of seas, of which there must be one. They are the densities in the unit of the first
/// that has a unit, as one in another unit repeats a sea.
fn densities(quantities: &[Quantity], header: &Header) -> Result<Vec<(usize, Density)>> {
    let mut columns = Vec::new();
    for (column, quantity) in quantities.iter().enumerate() {
        if let Quantity::Density(density) = *quantity {
            columns.push((column, density));
        }
    }
    let Some(&(first_column, first)) = columns.iter().min_by_key(|(_, it)| it.length.is_none())
    else {
        return Err(unknown_unit(&format!(
            "of the titles {} in line {}, none is a spectral density in a known unit, as ratios and decibels are not",
            quoted(&header.titles),
            header.line
        )));
    };
    let unit = |density: &Density| (density.length, density.per.or(density.argument));
    columns.retain(|(_, density)| unit(density) == unit(&first));
    if first.length.is_some() {
        return Ok(columns);
    }
    // Without a unit, only a name such as S2 beside S1 tells a second sea from something else.
    let stem = |column: usize| header.titles[column].trim_end_matches(char::is_numeric);
    columns.retain(|&(column, _)| stem(column) == stem(first_column));
    if let Some(stated) = stated_unit(&header.remarks)? {
        for (_, density) in &mut columns {
            *density = Density { argument: density.argument, ..stated };
        }
    }
    Ok(columns)
}

/// The unit that the remarks give to densities whose titles have none.
fn stated_unit(remarks: &Remarks) -> Result<Option<Density>> {
    if let Some(sign) = remarks.sign_of_ratios() {
        return Err(unknown_unit(&sign));
    }
    let mut stated: Option<Density> = None;
    for remark in &remarks.lines {
        if has_any(&remark.words, LOGARITHMS) {
            return Err(unknown_unit(&remark.quoted("so the numbers may be logarithms")));
        }
        let Some(found) = titles::stated_density(&remark.text) else { continue };
        let agrees =
            |it: &Density| stated.is_none_or(|old| (old.length, old.per) == (it.length, it.per));
        let doubt = || unknown_unit(&remark.quoted("which leaves the densities' unit in doubt"));
        stated = Some(found.filter(agrees).ok_or_else(doubt)?);
    }
    match remarks.doubt_of_metres() {
        Some(doubt) if stated.is_none() => Err(unknown_unit(&doubt)),
        _ => Ok(stated),
    }
}

/// The column that a density is listed against, what that column holds, and what the density is per.
fn pair(
    column: usize,
    density: Density,
    abscissas: &[Abscissa],
    header: &Header,
) -> Result<(usize, Variable, Variable)> {
    use Variable::{Hertz, Period, RadiansPerSecond};
    let suggested = density.per.or(density.argument);
    // A frequency before a period, and the nearest on the left before any other.
    let rank = |&&(at, variable): &&Abscissa| {
        let is_unsuited = density.per.is_none() && suggested.is_some() && variable != suggested;
        (
            variable.is_none(),
            variable == Some(Period),
            is_unsuited,
            at > column,
            at.abs_diff(column),
        )
    };
    let &(at, variable) = abscissas.iter().min_by_key(rank).expect("there is one");
    let Some(abscissa) = variable.or(suggested.filter(|&per| per != Period)) else {
        return Err(unknown_unit(&format!("'{}' could be in Hz or in rad/s", header.titles[at])));
    };
    let has = |variable| abscissas.iter().any(|&(_, other)| other == Some(variable));
    let per = match (density.per, density.argument) {
        (Some(Period), _) if abscissa == Period => Period,
        (Some(per), _) if per != Period => per,
        (None, Some(argument)) if abscissa == argument || abscissa == Period => argument,
        (None, None) if abscissa != Period && !(has(Hertz) && has(RadiansPerSecond)) => abscissa,
        _ => {
            return Err(unknown_unit(&format!(
                "beside '{}', '{}' could be a density per Hz (m^2/Hz), per rad/s (m^2 s/rad) or per second of period (m^2/s)",
                header.titles[at], header.titles[column]
            )));
        }
    };
    Ok((at, abscissa, per))
}

/// The numbers in two columns. Text below them is a footer, and text among them a fault.
fn samples(rows: &[Row], columns: [usize; 2]) -> Result<Vec<Sample>> {
    let is_of_table = |row: &Row| {
        row.number(columns[0]).is_some()
            || (row.number(columns[1]).is_some() && !is_label(row.cell(columns[0])))
    };
    let end = rows.iter().rposition(is_of_table).map_or(0, |last| last + 1);
    let mut samples = Vec::new();
    for row in &rows[..end] {
        let [Some(at), Some(density)] = columns.map(|column| row.number(column)) else {
            return Err(bad(row.blame(
                "a row needs a number for its frequency and for its density; mend it, or delete it",
            )));
        };
        samples.push(Sample { line: row.line, at, density });
    }
    Ok(samples)
}

/// Whether a cell is a word such as `Total` or `Hm0`, and no damaged number.
fn is_label(cell: &str) -> bool {
    let is_fraction = |[mark, digit]: &[u8; 2]| b".,".contains(mark) && digit.is_ascii_digit();
    cell.starts_with(char::is_alphabetic)
        && !cell.as_bytes().array_windows().any(is_fraction)
        && !["nan", "inf", "infinity", "na", "n/a", "null"].contains(&&*cell.to_lowercase())
}
