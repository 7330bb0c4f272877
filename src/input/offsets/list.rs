//! A table with a row for each point.

use super::station::{Listed, Station, bad};
use super::titles::{self, Quantity};
use crate::diagnostics::{Log, Result};
use crate::element::Point;
use crate::input::rows::{Row, Sheet, is_blank};
use crate::settings::Unit;

/// What the header says of each column.
struct Header(Vec<Option<Quantity>>);

impl Header {
    fn of(&self, column: usize) -> Option<Quantity> {
        *self.0.get(column)?
    }
}

/// The rows of one station.
struct Block<'a> {
    name: String,
    rows: Vec<&'a Row>,
}

pub(super) fn stations(sheet: &Sheet, log: &mut Log) -> Result<Vec<Listed>> {
    let rows = &sheet.rows[..];
    let Some(first) = rows.iter().position(Row::is_data) else {
        return Err(bad("found no offsets; give a row of two numbers for each point"));
    };
    let header_at = rows[..first].iter().rposition(is_header);
    let titles = header_at.map_or(&[][..], |at| &rows[at].cells);
    let header = Header(titles.iter().map(|title| titles::quantity(title)).collect());

    // Rows that lack a half-breadth may stand above the first full one, and slips are no titles.
    let mut start = first;
    while start > header_at.map_or(0, |at| at + 1)
        && rows[start - 1].cells.len() > 1
        && rows[start - 1].numeric_columns().next().is_some_and(|at| at < rows[first].cells.len())
        && rows[start - 1].line + 1 == rows[start].line
    {
        start -= 1;
    }
    // Remarks may follow the table, but a row within it is never passed over.
    let has_number = |row: &Row| row.numeric_columns().next().is_some();
    let end = rows.iter().rposition(has_number).map_or(first, |last| last + 1);
    let (above, body) = (&rows[..start], &rows[start..end]);

    let first_name = above.iter().rev().find_map(heading).unwrap_or_default();
    let (mut blocks, station_column) = blocks(body, &header, titles, first_name);
    let mut numeric: Vec<usize> = (0..rows[first].cells.len().max(titles.len())).collect();
    numeric.retain(|&column| {
        let is_titled =
            header.of(column).is_some() && body.iter().any(|it| it.number(column).is_some());
        Some(column) != station_column && (is_titled || rows[first].number(column).is_some())
    });
    let Some(columns) = coordinates(numeric, &header, &mut blocks) else {
        return Err(bad(format!(
            "line {} does not have just two coordinates; title the columns in a header, as x,y or station,half-breadth,height, and write decimals with a point",
            rows[first].line
        )));
    };

    let mut scale = columns.map(|column| {
        let titles = above.iter().filter(|row| row.cells.len() > 1).map(|row| row.cell(column));
        titles.rev().find_map(titles::unit).map_or(1.0, Unit::in_metres)
    });
    if scale != [1.0; 2] {
        let message = "the offsets were converted to metres from their header's unit";
        log.note("offsets-converted", message);
    }
    let [across, up] = columns;
    let sum: f64 = body.iter().filter_map(|row| row.number(up)).sum();
    if header.of(up) == Some(Quantity::Depth) && sum > 0.0 {
        scale[1] = -scale[1];
    }
    let is_half = header.of(across) == Some(Quantity::HalfBreadth)
        || header.of(up) == Some(Quantity::Waterline);
    let width = titles.len().max(rows[first].cells.len());

    let may_be_blank = is_half || blocks.len() > 1;
    let station = |rows: &[&Row]| {
        // There is no hull below the keel or above the deck.
        let has_hull = |row: &&Row| !(may_be_blank && is_blank(row.cell(across)));
        let from = rows.iter().position(has_hull).unwrap_or(0);
        let to = rows.iter().rposition(has_hull).map_or(0, |last| last + 1);
        let mut points = Vec::new();
        for row in &rows[from..to] {
            match (row.number(across), row.number(up)) {
                (Some(x), Some(y)) if row.numeric_columns().all(|column| column < width) => {
                    points.push(Point::new(x * scale[0], y * scale[1]));
                }
                _ => {
                    let cure = "give one number across and one up, with decimal points, or leave an empty row below a title";
                    return Err(bad(row.blame(cure)));
                }
            }
        }
        Ok(Station { points, is_half })
    };
    Ok(blocks
        .into_iter()
        .map(|Block { name, rows }| Listed { name, station: station(&rows) })
        .collect())
}

fn is_header(row: &Row) -> bool {
    let names_a_coordinate = |title: &String| {
        titles::quantity(title).is_some_and(|quantity| quantity != Quantity::Station)
    };
    row.cells.len() > 1
        && row.numeric_columns().next().is_none()
        && row.cells.iter().any(names_a_coordinate)
}

/// The name in a row that says only `Station 5`.
fn heading(row: &Row) -> Option<String> {
    let cells: Vec<&str> =
        row.cells.iter().map(String::as_str).filter(|it| !it.is_empty()).collect();
    let text = cells.join(" ");
    titles::station_name(&text).filter(|name| !name.contains(' ')).map(str::to_owned)
}

/// The rows by station, and the column that names the stations if one does.
fn blocks<'a>(
    body: &'a [Row],
    header: &Header,
    titles: &[String],
    first_name: String,
) -> (Vec<Block<'a>>, Option<usize>) {
    let station_column = header.0.iter().position(|&it| it == Some(Quantity::Station));
    let mut blocks = vec![Block { name: first_name, rows: Vec::new() }];
    for row in body.iter().filter(|row| row.cells != titles) {
        match heading(row) {
            Some(name) => blocks.push(Block { name, rows: Vec::new() }),
            None => blocks.last_mut().expect("there is a first").rows.push(row),
        }
    }
    blocks.retain(|block| !block.rows.is_empty());
    if let (Some(column), [block]) = (station_column, &blocks[..])
        && let Some(split) = split_by(column, &block.rows)
    {
        blocks = split;
    }
    (blocks, station_column)
}

/// A new station starts where this column changes; an empty cell continues the one above.
/// `None` if every row is a station, as the column then numbers the points.
fn split_by<'a>(column: usize, rows: &[&'a Row]) -> Option<Vec<Block<'a>>> {
    let mut blocks: Vec<Block> = Vec::new();
    for &row in rows {
        let name = row.cell(column);
        let continues = |block: &&mut Block| {
            name.is_empty() || titles::station_key(name) == titles::station_key(&block.name)
        };
        match blocks.last_mut().filter(continues) {
            Some(block) => block.rows.push(row),
            None => blocks.push(Block { name: name.into(), rows: vec![row] }),
        }
    }
    (blocks.len() < rows.len()).then_some(blocks)
}

/// Of the columns with numbers, the one across and the one up. If x runs along a hull whose
/// stations have no names, it splits the block into stations.
fn coordinates(
    mut columns: Vec<usize>,
    header: &Header,
    blocks: &mut Vec<Block>,
) -> Option<[usize; 2]> {
    use Quantity::{Breadth, Depth, HalfBreadth, Height, Waterline, X};
    let find = |columns: &[usize], wanted: &[Quantity]| {
        columns.iter().copied().find(|&it| header.of(it).is_some_and(|it| wanted.contains(&it)))
    };
    if columns.len() > 2 {
        columns.retain(|&column| header.of(column).is_some());
    }
    if columns.len() > 2 && find(&columns, &[Height, Depth]).is_some() {
        columns.retain(|&column| header.of(column) != Some(Waterline));
    }
    if columns.len() > 2 {
        let is_fixed_in = |block: &Block, column: usize| {
            block.rows.iter().all(|row| row.number(column) == block.rows[0].number(column))
        };
        let fixed = |&column: &usize| blocks.iter().all(|block| is_fixed_in(block, column));
        let x = find(&columns, &[X]);
        let has_breadth = find(&columns, &[HalfBreadth, Breadth]).is_some();
        let plane = columns.iter().copied().find(fixed).filter(|_| !has_breadth);
        let along_the_hull = x.filter(fixed).or(plane).or(x)?;
        if let [block] = &blocks[..]
            && !fixed(&along_the_hull)
        {
            *blocks = split_by(along_the_hull, &block.rows)?;
        }
        columns.retain(|&column| column != along_the_hull);
    }
    // From horizontal to vertical, so that y is up from x, and z from y.
    columns.sort_by_key(|&column| match header.of(column) {
        Some(HalfBreadth | Breadth | X) => 0,
        Some(Height | Depth | Waterline) => 2,
        _ => 1,
    });
    columns.try_into().ok()
}
