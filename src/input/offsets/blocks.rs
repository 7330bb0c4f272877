//! The rows of a list of points, by station.

use super::titles;
use crate::input::table::Row;

/// The rows of one station.
pub(super) struct Block<'a> {
    /// Empty in a table of one section.
    pub name: String,
    pub rows: Vec<&'a Row>,
}

/// The name in a row that says only `Station 5`.
pub(super) fn heading(row: &Row) -> Option<String> {
    let cells: Vec<&str> =
        row.cells.iter().map(String::as_str).filter(|it| !it.is_empty()).collect();
    let text = cells.join(" ");
    titles::station_name(&text).filter(|name| !name.contains(' ')).map(str::to_owned)
}

/// Splits the rows at each heading, or else by the column of stations. `above` are the rows before
/// them, which may hold the first heading, and a header that each station repeats.
pub(super) fn split<'a>(above: &[Row], body: &'a [Row], stations: Option<usize>) -> Vec<Block<'a>> {
    /// A header has at most this many rows.
    const HEADER_ROWS: usize = 4;
    let first_name = above.iter().rev().find_map(heading).unwrap_or_default();
    let mut blocks = vec![Block { name: first_name, rows: Vec::new() }];
    for row in body {
        if let Some(name) = heading(row) {
            blocks.push(Block { name, rows: Vec::new() });
        } else if above.iter().rev().take(HEADER_ROWS).all(|header| header.cells != row.cells) {
            blocks.last_mut().expect("there is a first").rows.push(row);
        }
    }
    blocks.retain(|block| !block.rows.is_empty());
    if let (Some(column), [block]) = (stations, &blocks[..])
        && let Some(split) = split_by(column, &block.rows)
    {
        return split;
    }
    blocks
}

/// Starts a new station wherever this column changes; an empty cell continues the one above.
/// `None` if every row is a station, as the column then numbers the points.
pub(super) fn split_by<'a>(column: usize, rows: &[&'a Row]) -> Option<Vec<Block<'a>>> {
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

/// Whether a column has one value throughout each station.
pub(super) fn is_constant(column: usize, blocks: &[Block]) -> bool {
    let is_constant_in = |Block { rows, .. }: &Block| {
        let mut values = rows.iter().filter_map(|row| row.number(column));
        values.next().is_none_or(|first| values.all(|value| value == first))
    };
    blocks.iter().all(is_constant_in)
}

/// Whether a column parts some rows as the names of stations would: wherever it changes, the heights
/// in the column `up` jump back and start again.
pub(super) fn seems_to_name_stations(column: usize, up: usize, rows: &[&Row]) -> bool {
    let Some(blocks) = split_by(column, rows).filter(|blocks| blocks.len() > 1) else {
        return false;
    };
    let ends = |block: &Block| {
        let mut heights = block.rows.iter().filter_map(|row| row.number(up));
        Some([heights.next()?, heights.next_back()?])
    };
    blocks.array_windows().all(|[before, after]| match (ends(before), ends(after)) {
        (Some([first, last]), Some([next_first, next_last])) => {
            let rise = last - first;
            rise * (next_first - last) < 0.0 && rise * (next_last - next_first) > 0.0
        }
        _ => false,
    })
}
