//! The cells of a table, as a spreadsheet or an editor saves it.

use super::numbers::{Notation, number};

/// Cells take some fifty times the memory of their text.
const MOST_BYTES: usize = 16 << 20;

pub(in crate::input) struct Sheet<'a> {
    pub(super) text: &'a str,
    /// Without empty rows and comments.
    pub rows: Vec<Row>,
    pub(super) separator: u8,
    /// How many empty columns at the left were dropped.
    pub(super) margin: usize,
    notation: Notation,
}

#[derive(Clone)]
pub(in crate::input) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
    /// The number in each cell that has one.
    pub numbers: Vec<Option<f64>>,
}

impl<'a> Sheet<'a> {
    /// Splits the text by the separator that gives the most numbers in rows. On a tie the later one
    /// wins: where semicolons or tabs work, commas are decimal marks.
    pub fn new(text: &'a str) -> Result<Self, String> {
        if text.len() > MOST_BYTES {
            let limit = MOST_BYTES >> 20;
            return Err(format!("the table is over the limit of {limit} MB; keep a part of it"));
        }
        let separators = b", \t;".iter().filter(|&&it| it == b',' || text.as_bytes().contains(&it));
        let sheets = separators.map(|&separator| Self::split(text, separator));
        let numbers = |sheet: &Self| {
            sheet.rows.iter().filter(|row| row.is_data()).flat_map(Row::numeric_columns).count()
        };
        let mut sheet = sheets.max_by_key(numbers).expect("commas are always tried");
        sheet.notation = Notation::of(&sheet.cells_of_table(), sheet.separator == b',')?;
        for row in &mut sheet.rows {
            row.numbers = row.cells.iter().map(|cell| sheet.notation.number(cell)).collect();
        }
        Ok(sheet)
    }

    fn split(text: &'a str, separator: u8) -> Self {
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = Vec::new();
        for record in builder.from_reader(text.as_bytes()).records().flatten() {
            let cells = record.iter().filter(|cell| separator != b' ' || !cell.is_empty());
            let cells: Vec<String> = cells.map(str::to_owned).collect();
            // The reader counts from before any empty lines that it has skipped.
            let (byte, line) = record.position().map_or((0, 0), |at| (at.byte(), at.line()));
            let skipped = text.bytes().skip(byte as usize).take_while(|&byte| byte == b'\n');
            let line = line as usize + skipped.count();
            let row = Row { line, numbers: cells.iter().map(|it| number(it)).collect(), cells };
            if row.has_content() {
                rows.push(row);
            }
        }
        // A spreadsheet's table need not start in its first column.
        let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin = rows.iter().filter(|row| row.is_data()).map(indent).min().unwrap_or(0);
        for row in &mut rows {
            let empty = margin.min(indent(row));
            row.cells.drain(..empty);
            row.numbers.drain(..empty);
        }
        Self { text, rows, separator, margin, notation: Notation::default() }
    }

    /// The cells that hold the table's numbers, each with its line. A remark may hold numbers too,
    /// but is mostly words, and is seldom as wide as the table.
    fn cells_of_table(&self) -> Vec<(usize, &str)> {
        let data: Vec<&Row> = self.rows.iter().filter(|row| row.is_data()).collect();
        let width = data.get(data.len() / 2).map_or(0, |row| row.cells.len());
        let mut cells = Vec::new();
        for row in data {
            if row.cells.len() == width || 2 * row.numeric_columns().count() > row.cells.len() {
                cells.extend(row.numeric_columns().map(|column| (row.line, row.cell(column))));
            }
        }
        cells
    }

    /// Whether spaces separate the cells, so that an empty one cannot be seen.
    pub fn is_spaced(&self) -> bool {
        self.separator == b' '
    }

    /// A number that is part of a title, as the table's own numbers say that it is to be read.
    pub fn number(&self, text: &str) -> Option<f64> {
        self.notation.number(text)
    }
}

impl Row {
    /// The text in a column, which is empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        *self.numbers.get(column)?
    }

    /// The columns that hold numbers.
    pub fn numeric_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| self.number(column).is_some())
    }

    pub fn has_number(&self) -> bool {
        self.numeric_columns().next().is_some()
    }

    pub fn is_data(&self) -> bool {
        self.numeric_columns().nth(1).is_some()
    }

    /// A message that shows this row.
    pub fn blame(&self, cure: &str) -> String {
        const MOST_CELLS: usize = 24;
        let shown = self.cells[..self.cells.len().min(MOST_CELLS)].join(" | ");
        let more = if self.cells.len() > MOST_CELLS { " | …" } else { "" };
        format!("line {} has '{shown}{more}'; {cure}", self.line)
    }

    /// Whether the row is neither empty nor a comment. A spreadsheet's `#N/A` or `#REF!` is no
    /// comment.
    fn has_content(&self) -> bool {
        let is_fault =
            |cell: &str| cell == "#N/A" || cell.ends_with(['!', '?']) || cell.ends_with("###");
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| !cell.starts_with('#') || (is_fault(cell) && self.cells.len() > 1))
    }
}

/// Whether a cell has no value: it is empty, or holds dashes.
pub(in crate::input) fn is_blank(cell: &str) -> bool {
    cell.chars().all(|c| matches!(c, '-' | '–' | '—' | '−'))
}
