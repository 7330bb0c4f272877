//! A table with a row for each point.

use std::ops::Range;

use super::blocks::{self, Block, heading};
use super::columns;
use super::station::{Listed, Station, bad};
use super::titles::{Quantity, Title};
use super::units::{Scale, check_proportions, spacing_unused};
use crate::diagnostics::{Log, Result};
use crate::element::Point;
use crate::input::table::{Header, Row, Sheet, is_blank};
use crate::settings::Unit;

/// How the rows of a table become points.
struct Layout {
    /// The columns across and up.
    columns: [usize; 2],
    /// What turns the number in each of those into metres.
    factors: [f64; 2],
    is_half: bool,
    /// Whether a station may have rows without a distance across, below its keel or above its deck.
    may_be_blank: bool,
    /// The number of columns.
    width: usize,
}

pub(super) fn stations(sheet: &Sheet, scale: Scale, log: &mut Log) -> Result<Vec<Listed>> {
    use Quantity::{Depth, FullBreadth, HalfBreadth, Waterline, WaterlineNumber};
    let rows = &sheet.rows[..];
    let Some(first) = first_full_row(rows) else {
        return Err(bad(
            "found no offsets; give a row of two plain numbers for each point, with any unit in the header",
        ));
    };
    let extent = extent(rows, first);
    let body = &rows[extent.clone()];
    let mut header = sheet.header(body, &rows[first], names_a_coordinate);
    let titles: Vec<Title> = header.titles.iter().map(|title| Title::of(title)).collect();
    let station_column = titles.iter().position(|it| it.quantity() == Some(Quantity::Station));
    let mut blocks = blocks::split(&rows[..extent.start], body, station_column);
    let columns = if titles.is_empty() {
        columns::untitled(&rows[first], &header)?
    } else {
        columns::titled(&header, &titles, &mut blocks)?
    };
    for title in &header.titles {
        header.remarks.add_cell(header.line, title);
    }

    let [across, up] = columns.map(|column| titles.get(column).copied().unwrap_or(Title::Other));
    let mut factors = metres([across, up], &header, columns[1], scale, log)?;
    if across.quantity() == Some(FullBreadth) {
        factors[0] *= 0.5;
    }
    let sum: f64 = body.iter().filter_map(|row| row.number(columns[1])).sum();
    if up.quantity() == Some(Depth) && sum > 0.0 {
        factors[1] = -factors[1];
    }
    let has_waterlines = matches!(up.quantity(), Some(Waterline | WaterlineNumber));
    let is_half = has_waterlines || matches!(across.quantity(), Some(HalfBreadth | FullBreadth));
    let layout = Layout {
        columns,
        factors,
        is_half,
        may_be_blank: is_half || blocks.len() > 1,
        width: if titles.is_empty() { rows[first].cells.len() } else { titles.len() },
    };
    let listed = |Block { name, rows }| Listed { name, station: layout.station(&rows) };
    let stations: Vec<Listed> = blocks.into_iter().map(listed).collect();
    if has_waterlines {
        check_proportions(&stations)?;
    }
    Ok(stations)
}

fn names_a_coordinate(title: &str) -> bool {
    let title = Title::of(title);
    title != Title::Other && title.quantity() != Some(Quantity::Station)
}

/// Whether a row titles two coordinates, and has no numbers.
fn is_header(row: &Row) -> bool {
    !row.has_number() && row.cells.iter().filter(|title| names_a_coordinate(title)).count() > 1
}

/// The index of the first row with two numbers. A ship's particulars above the header may have two
/// as well, among words.
fn first_full_row(rows: &[Row]) -> Option<usize> {
    let is_only_numbers =
        |row: &Row| row.is_data() && row.numeric_columns().count() == row.cells.len();
    let before_numbers = rows.iter().position(is_only_numbers).unwrap_or(rows.len());
    let start = rows[..before_numbers].iter().position(is_header).unwrap_or(0);
    Some(start + rows[start..].iter().position(Row::is_data)?)
}

/// The indices of the table's rows, without its header. `first` is that of its first full row.
fn extent(rows: &[Row], first: usize) -> Range<usize> {
    // Rows that lack a half-breadth may stand above the first full one, and slips are no titles.
    let header = rows[..first].iter().rposition(is_header);
    let mut start = first;
    while let Some(before) = start.checked_sub(1).map(|index| &rows[index]) {
        let is_row = before.cells.len() > 1
            && before.numeric_columns().next().is_some_and(|at| at < rows[first].cells.len())
            && (header.is_some_and(|at| at < start) || before.line + 1 == rows[start].line);
        if !is_row && heading(before).is_none() {
            break;
        }
        start -= 1;
    }
    // Remarks may follow the table, but a row within it is never passed over.
    start..rows.iter().rposition(Row::has_number).map_or(first, |last| last + 1)
}

/// The metres in one unit of the columns across and up, which have these titles.
fn metres(
    [across, up]: [Title; 2],
    header: &Header,
    up_column: usize,
    scale: Scale,
    log: &mut Log,
) -> Result<[f64; 2]> {
    match (up, scale.waterline_spacing) {
        (Title::Known(Quantity::Waterline | Quantity::WaterlineNumber, None), Some(spacing)) => {
            let titled = [across.unit(), Some(Unit::M)];
            Ok([scale.metres(titled, None, &header.remarks, log)?[0], spacing])
        }
        (_, Some(_)) => Err(spacing_unused()),
        (Title::Known(Quantity::WaterlineNumber, _), None) => Err(bad(format!(
            "the column '{}' numbers the waterlines, and no column gives their heights; add one titled 'height [m]', or give --set waterline_spacing=D with the metres from each to the next",
            header.titles[up_column]
        ))),
        (_, None) => scale.metres([across.unit(), up.unit()], None, &header.remarks, log),
    }
}

impl Layout {
    fn station(&self, rows: &[&Row]) -> Result<Station> {
        let [across, up] = self.columns;
        let has_hull = |row: &&Row| !(self.may_be_blank && is_blank(row.cell(across)));
        let from = rows.iter().position(has_hull).unwrap_or(0);
        let to = rows.iter().rposition(has_hull).map_or(0, |last| last + 1);
        let mut points = Vec::new();
        for row in &rows[from..to] {
            match (row.number(across), row.number(up)) {
                (Some(x), Some(y)) if row.numeric_columns().all(|column| column < self.width) => {
                    points.push(Point::new(x * self.factors[0], y * self.factors[1]));
                }
                _ => {
                    let cure = "give one number under each title, with a decimal point and no unit, and leave an empty line below a line that is no header";
                    return Err(bad(row.blame(cure)));
                }
            }
        }
        Ok(Station { points, is_half: self.is_half })
    }
}
