//! A table of half-breadths, with stations one way and waterlines the other.

use super::station::{Listed, Station, bad};
use super::titles::{self, Quantity};
use crate::diagnostics::{Log, Result, listed, short};
use crate::element::Point;
use crate::input::rows::{Row, Sheet, is_blank, number};
use crate::settings::Unit;

/// What the columns of a grid are.
#[derive(Clone, Copy, PartialEq)]
enum Columns {
    Waterlines,
    Stations,
}

/// A row or column of the grid: its index, and its title.
type Line<'a> = (usize, &'a str);

/// `None` if the table is no grid.
pub(super) fn stations(sheet: &Sheet, log: &mut Log) -> Result<Option<Vec<Listed>>> {
    let Some((at, kind)) = find_header(&sheet.rows) else { return Ok(None) };
    let (header, body) = (&sheet.rows[at], &sheet.rows[at + 1..]);
    // Remarks may follow the table.
    let has_number = |row: &Row| row.numeric_columns().next().is_some();
    let body = &body[..body.iter().rposition(has_number).map_or(0, |last| last + 1)];
    let width = header.cells.iter().rposition(|title| !title.is_empty()).map_or(0, |last| last + 1);
    for row in body {
        if row.numeric_columns().any(|column| column >= width)
            || (sheet.is_spaced && row.cells.len() != width)
        {
            let cure = "give one cell under each title, with - where there is no hull, and write decimals with a point";
            return Err(bad(row.blame(cure)));
        }
    }

    let is_station = |title: &String| titles::quantities(title) == [Quantity::Station];
    let names = header.cells.iter().position(is_station).filter(|_| kind == Columns::Waterlines);
    let names = names.unwrap_or(0);
    let columns = header.cells[..width].iter().map(String::as_str).enumerate();
    let columns: Vec<Line> = columns.filter(|&(column, _)| column != names).collect();
    let rows: Vec<Line> = body.iter().map(|row| row.cell(names)).enumerate().collect();
    let (waterlines, stations) = match kind {
        Columns::Waterlines => (columns, rows),
        Columns::Stations => (rows, columns),
    };

    let sentences = sheet.rows[..at].iter().flat_map(|row| &row.cells).chain(&header.cells[..1]);
    let stated = sentences.rev().find_map(|sentence| titles::stated_unit(sentence));
    let of_waterlines = waterlines.iter().filter(|(_, title)| titles::level(title).is_some());
    let of_waterlines = of_waterlines.rev().find_map(|(_, title)| titles::unit(title));
    let [across, up] = [stated.or(of_waterlines), of_waterlines.or(stated)]
        .map(|unit| unit.map_or(1.0, Unit::in_metres));
    if [across, up] != [1.0; 2] {
        let message = "the offsets were converted to metres from their header's unit";
        log.note("offsets-converted", message);
    }
    let heights = heights(&waterlines, up, log)?;

    let mut found = Vec::new();
    for (station, name) in stations {
        // With the row that each lies in, for messages.
        let mut cells = Vec::new();
        for &(waterline, height) in &heights {
            let (row, column) = match kind {
                Columns::Waterlines => (&body[station], waterline),
                Columns::Stations => (&body[waterline], station),
            };
            cells.push((row, row.cell(column), height));
        }
        // There is no hull below the keel or above the deck.
        let Some(from) = cells.iter().position(|(_, cell, _)| !is_blank(cell)) else { continue };
        let to = cells.iter().rposition(|(_, cell, _)| !is_blank(cell)).unwrap_or(from);
        let point = |&(row, cell, height): &(&Row, &str, f64)| match number(cell) {
            Some(half_breadth) => Ok(Point::new(half_breadth * across, height)),
            None => Err(bad(row.blame(&format!(
                "give station {name} a half-breadth at the height {}, or 0 for a stem of no width",
                short(height)
            )))),
        };
        let points: Result<Vec<Point>> = cells[from..=to].iter().map(point).collect();
        let station = points.map(|points| Station { points, is_half: true });
        found.push(Listed { name: name.into(), station });
    }
    if found.is_empty() {
        return Err(bad(
            header.blame("found no offsets below it; give a half-breadth in each cell")
        ));
    }
    Ok(Some(found))
}

/// The index of the row that titles the columns of a grid, and what they are.
fn find_header(rows: &[Row]) -> Option<(usize, Columns)> {
    let first_data = rows.iter().position(Row::is_data)?;
    // Under the waterlines' names, a row may give their heights.
    let gives_heights = |row: &Row| {
        let corner = row.cell(0);
        let is_height =
            matches!(titles::quantity(corner), Some(Quantity::Height | Quantity::Waterline));
        row.is_data() && (corner.is_empty() || is_height)
    };
    for (at, [names, heights]) in rows.array_windows().enumerate().take(first_data + 1) {
        if columns_of(names) == Some(Columns::Waterlines) && gives_heights(heights) {
            return Some((at + 1, Columns::Waterlines));
        }
    }
    (0..=first_data).rev().find_map(|at| Some((at, columns_of(&rows[at])?)))
}

/// What the columns are, if this row is the header of a grid.
fn columns_of(row: &Row) -> Option<Columns> {
    let (corner, rest) = row.cells.split_first()?;
    let count = |is_such: fn(&str) -> bool| rest.iter().filter(|title| is_such(title)).count();
    if count(|title| titles::level(title).is_some() && !titles::quantities(title).is_empty()) >= 2 {
        return Some(Columns::Waterlines);
    }
    if count(|title| titles::station_name(title).is_some()) >= 2 {
        return Some(Columns::Stations);
    }
    // With bare numbers for titles, the corner tells what the rows are.
    let has_digit = corner.contains(|c: char| c.is_ascii_digit());
    if has_digit || rest.len() < 3 || count(|title| titles::level(title).is_some()) < 2 {
        return None;
    }
    match titles::quantities(corner).first()? {
        Quantity::Station => Some(Columns::Waterlines),
        Quantity::Waterline | Quantity::Height => Some(Columns::Stations),
        _ => None,
    }
}

/// The index and the height in metres of each waterline, from the lowest. Lines before and after
/// them, such as x or the deck, are left out.
fn heights(lines: &[Line], metres: f64, log: &mut Log) -> Result<Vec<(usize, f64)>> {
    let is_waterline = |(_, title): &Line| titles::level(title).is_some();
    let from = lines.iter().position(is_waterline).unwrap_or(0);
    let to = lines.iter().rposition(is_waterline).map_or(0, |last| last + 1);
    let mut heights = Vec::new();
    for &(index, title) in &lines[from..to] {
        let Some(level) = titles::level(title) else {
            return Err(bad(format!(
                "the waterline '{title}' has no height; title it with one, as in WL 1.5"
            )));
        };
        if heights.iter().any(|&(_, other)| other == level * metres) {
            return Err(bad(format!(
                "the waterline '{title}' is there twice; keep one table to a file"
            )));
        }
        heights.push((index, level * metres));
    }
    let mut message = format!(
        "the table was read as half-breadths at the heights {} m, which its titles give",
        listed(heights.iter().map(|&(_, height)| short(height)))
    );
    let others: Vec<&str> = lines[..from]
        .iter()
        .chain(&lines[to..])
        .map(|(_, title)| *title)
        .filter(|title| !title.is_empty())
        .collect();
    if !others.is_empty() {
        message += &format!("; left out: {}", listed(others));
    }
    log.note("offsets-grid", message);
    heights.sort_by(|a, b| a.1.total_cmp(&b.1));
    Ok(heights)
}
