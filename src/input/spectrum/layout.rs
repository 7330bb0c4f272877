//! Where a table's numbers and titles are: down its columns, or along its rows.

use std::collections::BTreeMap;

use super::titles::{Quantity, names_an_abscissa, quantity};
use crate::input::table::{Header, Row, Sheet};

/// A table as if it ran down its columns.
pub(super) struct Layout {
    /// The rows from the first row of numbers on.
    pub rows: Vec<Row>,
    pub header: Header,
}

impl Layout {
    /// `None` if the sheet has no rows of numbers.
    pub fn new(sheet: &Sheet) -> Option<Self> {
        if let Some(turned) = Self::along_rows(sheet) {
            return Some(turned);
        }
        let rows = &sheet.rows[first_row_of_numbers(&sheet.rows)?..];
        let end = rows.iter().rposition(Row::is_data)? + 1;
        let full = rows.iter().find(|row| row.is_data())?;
        let header = sheet.header(&rows[..end], full, names_an_abscissa);
        Some(Self { rows: rows.to_vec(), header })
    }

    /// A table with the frequencies along one row and the densities along others, each after its title.
    fn along_rows(sheet: &Sheet) -> Option<Self> {
        let is_long = |row: &&Row| row.numeric_columns().count() >= 5;
        let long: Vec<&Row> = sheet.rows.iter().filter(is_long).collect();
        let mut titles = Vec::new();
        let mut starts = Vec::new();
        for row in &long {
            let start = row.numeric_columns().next()?;
            titles.push(row.cells[..start].join(" "));
            starts.push(start);
        }
        if long.len() < 2 || !matches!(quantity(&titles[0]), Quantity::Abscissa(_)) {
            return None;
        }
        // Only between spaces can a title take several cells. Elsewhere, a gap must not shift a row.
        if !sheet.is_spaced() {
            let first = starts.iter().copied().min()?;
            starts.fill(first);
        }
        let line = long[0].line;
        // A row that is longer than that of the frequencies is blamed for its first extra number.
        let length = long[0].cells.len() - starts[0] + 1;
        let mut rows = Vec::new();
        for index in 0..length {
            let places = || long.iter().zip(&starts).map(|(row, start)| (row, start + index));
            let cells = places().map(|(row, column)| row.cell(column).to_owned()).collect();
            let numbers = places().map(|(row, column)| row.number(column)).collect();
            rows.push(Row { line, cells, numbers });
        }
        let remarks = sheet.remarks(line..=long[long.len() - 1].line);
        Some(Self { rows, header: Header { line, titles, remarks } })
    }
}

/// The index of the table's first row. A title may hold numbers too, but not in the columns where
/// most rows have them.
fn first_row_of_numbers(rows: &[Row]) -> Option<usize> {
    let mut counts: BTreeMap<Vec<usize>, usize> = BTreeMap::new();
    for row in rows.iter().filter(|row| row.is_data()) {
        *counts.entry(row.numeric_columns().collect()).or_default() += 1;
    }
    let (usual, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    let is_usual = |row: &Row| row.numeric_columns().eq(usual.iter().copied());
    let first = rows
        .windows(2)
        .position(|pair| is_usual(&pair[0]) && pair[1].number(usual[0]).is_some())?;
    // A damaged row above that belongs to the table, so that it is blamed and not skipped.
    let is_damaged = |row: &&Row| {
        let is_header = row.cells.iter().any(|title| names_an_abscissa(title));
        !is_header && usual.iter().any(|&column| row.number(column).is_some())
    };
    let damaged = rows[..first].iter().rev().take_while(is_damaged);
    Some(first - damaged.count())
}
