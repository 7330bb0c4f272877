//! Two columns of coordinates, in a table as a spreadsheet saves it.

use super::bad;
use crate::diagnostics::{Log, Result};
use crate::element::Point;
use crate::settings::Unit;

struct Row {
    line: usize,
    cells: Vec<String>,
    numbers: Vec<Option<f64>>,
}

impl Row {
    fn number(&self, column: usize) -> Option<f64> {
        *self.numbers.get(column)?
    }

    /// Not empty, and no comment. A spreadsheet's `#N/A` or `#REF!` is not a comment.
    fn has_content(&self) -> bool {
        let is_fault =
            |cell: &str| cell == "#N/A" || cell.ends_with(['!', '?']) || cell.ends_with("###");
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| !cell.starts_with('#') || (is_fault(cell) && self.cells.len() > 1))
    }

    fn is_data(&self) -> bool {
        self.numbers.iter().flatten().count() >= 2
    }
}

pub(super) fn points(text: &str, log: &mut Log) -> Result<Vec<Point>> {
    // On a tie the last wins: where semicolons or tabs work, commas are decimal marks.
    let tables = b", \t;".map(|separator| rows(text, separator));
    let data_rows = |rows: &&Vec<Row>| rows.iter().filter(|row| row.is_data()).count();
    let rows = tables.iter().max_by_key(data_rows).map_or(&[][..], Vec::as_slice);
    let Some(first) = rows.iter().position(Row::is_data) else { return Ok(Vec::new()) };
    let (above, rows) = rows.split_at(first);
    let blame = |row: &Row, cure: &str| {
        bad(format!("line {} has '{}'; {cure}", row.line, row.cells.join(" | ")))
    };
    // A slip in the first row must not pass for a title.
    let is_slip = |row: &&Row| row.cells.len() > 1 && row.numbers[..2].iter().any(Option::is_some);
    if let Some(row) = above.last().filter(is_slip).filter(|row| row.line + 1 == rows[0].line) {
        return Err(blame(row, "give two numbers, or leave an empty row below a title"));
    }
    let names = |row: &&Row| row.cells.len() > 1 && row.cells.iter().any(|c| axis(c).is_some());
    let header = above.iter().rfind(names).map_or(&[][..], |row| &row.cells);
    let columns = columns(header, rows)?;
    let scale = columns.map(|column| {
        let words =
            above.iter().filter(|row| row.cells.len() > 1).filter_map(|r| r.cells.get(column));
        words.rev().find_map(|title| unit(title)).map_or(1.0, Unit::in_metres)
    });
    if scale != [1.0; 2] {
        log.note(
            "offsets-converted",
            "the offsets were converted to metres from their header's unit",
        );
    }
    let width = header.len().max(rows[0].cells.len());
    let point = |row: &Row| match columns.map(|column| row.number(column)) {
        [Some(x), Some(y)] if row.numbers.iter().skip(width).all(Option::is_none) => {
            Ok(Point::new(x * scale[0], y * scale[1]))
        }
        _ => Err(blame(row, "give one number for x and one for y, with decimal points")),
    };
    // Remarks may follow the table, but a row within it is never passed over.
    let last = rows.iter().rposition(|row| row.numbers.iter().any(Option::is_some)).unwrap_or(0);
    rows[..=last].iter().map(point).collect()
}

fn rows(text: &str, separator: u8) -> Vec<Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    let mut reader = builder.from_reader(text.as_bytes());
    let row = |record: csv::StringRecord| {
        let cells = record.iter().filter(|cell| separator != b' ' || !cell.is_empty());
        let cells: Vec<String> = cells.map(str::to_owned).collect();
        let line = record.position().map_or(0, |at| at.line() as usize);
        Row { line, numbers: cells.iter().map(|cell| number(cell)).collect(), cells }
    };
    reader.records().flatten().map(row).filter(Row::has_content).collect()
}

/// A comma within a cell is a decimal mark, unless the cell has a point as well.
fn number(cell: &str) -> Option<f64> {
    let comma = if cell.contains('.') { "" } else { "." };
    let is_grouped = |(_, after): (&str, &str)| after.find('.').is_none_or(|point| point == 3);
    cell.rsplit_once(',').is_none_or(is_grouped).then_some(())?;
    let plain = cell.trim_start_matches('\'').replace('−', "-").replace(',', comma);
    plain.parse().ok().filter(|value: &f64| value.abs() < 1e12 && !cell.ends_with(','))
}

fn words(title: &str) -> Vec<String> {
    title.split(|c: char| !c.is_alphabetic()).map(str::to_lowercase).collect()
}

/// Ranks the names of columns from horizontal to vertical, so that y is up from x and z from y.
fn axis(title: &str) -> Option<u8> {
    words(title).iter().find_map(|word| match &**word {
        "x" | "breadth" | "halfbreadth" | "width" => Some(0),
        "y" => Some(1),
        "z" | "height" => Some(2),
        _ => None,
    })
}

fn unit(title: &str) -> Option<Unit> {
    // The last one counts, as in "x in mm".
    words(title).iter().rev().find_map(|word| serde_json::from_value(word.as_str().into()).ok())
}

/// The columns of x and y.
fn columns(header: &[String], rows: &[Row]) -> Result<[usize; 2]> {
    let rank = |&column: &usize| header.get(column).and_then(|title| axis(title));
    let varies = |&column: &usize| {
        rows.iter().any(|row| row.is_data() && row.number(column) != rows[0].number(column))
    };
    let mut found: Vec<usize> =
        (0..rows[0].cells.len()).filter(|&column| rows[0].number(column).is_some()).collect();
    if found.len() > 2 {
        found.retain(|column| rank(column).is_some());
    }
    if found.len() > 2 {
        found.retain(varies);
    }
    if found.iter().all(|column| rank(column).is_some()) {
        found.sort_by_key(rank);
    }
    found.try_into().map_err(|_| {
        bad(format!(
            "line {} has more than two numbers; name the columns x and y in a header, and write decimals with a point",
            rows[0].line
        ))
    })
}
