//! The cells of a table, as a spreadsheet or an editor saves it.

pub(super) struct Sheet {
    /// Without empty rows and comments.
    pub rows: Vec<Row>,
    /// Whether spaces separate the cells, so that an empty one cannot be seen.
    pub is_spaced: bool,
    /// How many empty columns at the left were dropped.
    pub margin: usize,
}

#[derive(Clone)]
pub(super) struct Row {
    pub line: usize,
    pub cells: Vec<String>,
}

impl Sheet {
    /// Split by the separator that gives the most rows of numbers. On a tie the later one wins:
    /// where semicolons or tabs work, commas are decimal marks.
    pub fn new(text: &str) -> Self {
        let sheets = b", \t;".map(|separator| Self::split(text, separator));
        let data_rows = |sheet: &Self| sheet.rows.iter().filter(|row| row.is_data()).count();
        sheets.into_iter().max_by_key(data_rows).expect("there are separators")
    }

    fn split(text: &str, separator: u8) -> Self {
        let is_spaced = separator == b' ';
        let mut builder = csv::ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
        let mut rows = Vec::new();
        for record in builder.from_reader(text.as_bytes()).records().flatten() {
            let cells = record.iter().filter(|cell| !is_spaced || !cell.is_empty());
            // The reader counts from before any empty lines that it has skipped.
            let (byte, line) = record.position().map_or((0, 0), |at| (at.byte(), at.line()));
            let skipped = text.bytes().skip(byte as usize).take_while(|&byte| byte == b'\n');
            let line = line as usize + skipped.count();
            let row = Row { line, cells: cells.map(str::to_owned).collect() };
            if row.has_content() {
                rows.push(row);
            }
        }
        // A spreadsheet's table need not start in its first column.
        let indent = |row: &Row| row.cells.iter().take_while(|cell| cell.is_empty()).count();
        let margin = rows.iter().filter(|row| row.is_data()).map(indent).min().unwrap_or(0);
        for row in &mut rows {
            row.cells.drain(..margin.min(indent(row)));
        }
        Self { rows, is_spaced, margin }
    }
}

impl Row {
    /// Empty beyond the end of the row.
    pub fn cell(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    pub fn number(&self, column: usize) -> Option<f64> {
        number(self.cell(column))
    }

    /// The columns that hold numbers.
    pub fn numeric_columns(&self) -> impl Iterator<Item = usize> {
        (0..self.cells.len()).filter(|&column| self.number(column).is_some())
    }

    pub fn is_data(&self) -> bool {
        self.numeric_columns().count() >= 2
    }

    /// A message that shows this row.
    pub fn blame(&self, cure: &str) -> String {
        format!("line {} has '{}'; {cure}", self.line, self.cells.join(" | "))
    }

    /// Not empty, and no comment. A spreadsheet's `#N/A` or `#REF!` is not a comment.
    fn has_content(&self) -> bool {
        let is_fault =
            |cell: &str| cell == "#N/A" || cell.ends_with(['!', '?']) || cell.ends_with("###");
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| !cell.starts_with('#') || (is_fault(cell) && self.cells.len() > 1))
    }
}

/// Empty, or dashes: the cell has no value.
pub(super) fn is_blank(cell: &str) -> bool {
    cell.chars().all(|c| matches!(c, '-' | '–' | '—' | '−'))
}

/// A comma within a cell is a decimal mark, unless the cell has a point as well.
pub(super) fn number(cell: &str) -> Option<f64> {
    let comma = if cell.contains('.') { "" } else { "." };
    let is_grouped = |(_, after): (&str, &str)| after.find('.').is_none_or(|point| point == 3);
    cell.rsplit_once(',').is_none_or(is_grouped).then_some(())?;
    let plain = cell.trim_start_matches('\'').replace('−', "-").replace(',', comma);
    plain.parse().ok().filter(|value: &f64| value.abs() < 1e12 && !cell.ends_with(','))
}
