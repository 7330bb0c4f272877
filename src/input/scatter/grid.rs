//! The numbers of a scatter table: a bin at the head of each row and column, and an entry where they cross.

use super::titles::CURE;
use crate::input::table::{Row, Sheet, has_any, is_blank, words};

/// The titles of a row or a column that only adds the others up.
const TOTALS: &str = "total totals sum sums all cumulative cum σ";

/// An untitled column or row is a total if it is within this share of the sum of the others.
const ROUNDING: f64 = 0.02;

pub(super) struct Grid {
    /// The middle of the bin of each row, and of each column.
    pub down: Vec<f64>,
    pub across: Vec<f64>,
    pub entries: Vec<Vec<f64>>,
    /// The text before the bins of the columns.
    pub corner: String,
    /// The other text that stands right above the grid, or at its left.
    pub labels: String,
}

/// The heading of a row or a column.
#[derive(Clone, Copy)]
enum Bin {
    Middle(f64),
    /// All above some value, so that it has no middle.
    Open,
}

impl Grid {
    pub fn find(sheet: &Sheet) -> Result<Self, String> {
        let header =
            (0..sheet.rows.len()).find_map(|index| Some((index, Header::at(sheet, index)?)));
        let Some((index, header)) = header else {
            return Err(format!(
                "it has no row of heights or periods with rows of numbers under it; {CURE}"
            ));
        };
        let mut labels: Vec<&str> = Vec::new();
        labels.extend(
            sheet.rows[index.saturating_sub(1)..index]
                .iter()
                .flat_map(|row| &row.cells)
                .map(String::as_str),
        );
        let mut down = Vec::new();
        let mut entries: Vec<Vec<f64>> = Vec::new();
        for row in &sheet.rows[index + 1..] {
            let title = row.cell(header.title_column);
            labels.extend((0..header.title_column).map(|column| row.cell(column)));
            let has_entries = row.numeric_columns().any(|column| column > header.title_column);
            if (0..header.title_column).any(|column| bin(sheet, row.cell(column)).is_some()) {
                return Err(row.blame(&format!(
                    "it has numbers in more than one column before the first bin, under '{}'; give each column of entries its bin, and each row one heading, such as 1.5 or 1-2",
                    header.corner
                )));
            }
            match bin(sheet, title) {
                Some(bin) => {
                    down.push((bin, row));
                    entries.push(header.entries(sheet, row)?);
                }
                None if has_any(&words(&row.cells.join(" ")), TOTALS) => {}
                None if !has_entries && down.is_empty() => labels.push(title),
                None if !has_entries => {}
                None if is_blank(title) && is_sum(&header.entries(sheet, row)?, &entries) => {}
                None => return Err(row.blame("it does not start with a height or a period; keep one grid in the file, and put # before any other line")),
            }
        }

        let in_row = |row: usize| entries[row].iter().sum::<f64>();
        let in_column = |column: usize| entries.iter().map(|row| row[column]).sum::<f64>();
        let across: Vec<(Bin, &Row)> =
            header.bins.iter().map(|&bin| (bin, &sheet.rows[index])).collect();
        let (rows, down) = middles(&down, in_row)?;
        let (columns, across) = middles(&across, in_column)?;
        let entries =
            rows.iter().map(|&row| columns.iter().map(|&column| entries[row][column]).collect());
        Ok(Self {
            down,
            across,
            entries: entries.collect(),
            corner: header.corner,
            labels: labels.join(" "),
        })
    }
}

/// The row that has the bins of the columns.
struct Header {
    corner: String,
    /// The column that has the bins of the rows. The entries follow it.
    title_column: usize,
    bins: Vec<Bin>,
    /// How many columns of totals follow those.
    totals: usize,
}

impl Header {
    /// `None` unless the row with this index is some text and then bins, and a row of the grid follows it.
    fn at(sheet: &Sheet, index: usize) -> Option<Self> {
        let cells = &sheet.rows[index].cells;
        let first = cells.iter().position(|cell| bin(sheet, cell).is_some())?;
        let bins: Vec<Bin> = cells[first..].iter().map_while(|cell| bin(sheet, cell)).collect();
        let rest = cells[first + bins.len()..].iter().filter(|cell| !cell.is_empty());
        if !rest.clone().all(|cell| has_any(&words(cell), TOTALS)) {
            return None;
        }
        // Spaces also part the words of the corner, and do not show an empty one.
        let title_column = if sheet.is_spaced() { 0 } else { first.checked_sub(1)? };
        let next = sheet.rows[index + 1..].iter().find(|row| row.has_number())?;
        bin(sheet, next.cell(title_column))?;
        if sheet.is_spaced() && next.cells.len() != 1 + bins.len() + rest.clone().count() {
            return None;
        }
        Some(Self { corner: cells[..first].join(" "), title_column, bins, totals: rest.count() })
    }

    fn entries(&self, sheet: &Sheet, row: &Row) -> Result<Vec<f64>, String> {
        let first = self.title_column + 1;
        let end = first + self.bins.len();
        if sheet.is_spaced() && row.cells.len() != end + self.totals {
            return Err(row.blame(
                "it has more or fewer entries than there are columns; write 0 where no sea occurs",
            ));
        }
        let mut entries = Vec::new();
        for column in first..end {
            match row.number(column) {
                Some(entry) if entry >= 0.0 => entries.push(entry),
                None if is_blank(row.cell(column)) => entries.push(0.0),
                _ => {
                    return Err(row.blame(&format!(
                        "'{}' is no count, time or share; write 0 or nothing where no sea occurs",
                        row.cell(column)
                    )));
                }
            }
        }
        let beyond: Vec<usize> =
            row.numeric_columns().filter(|&column| column >= end + self.totals).collect();
        let total: f64 = entries.iter().sum();
        match beyond[..] {
            [] => Ok(entries),
            [column]
                if row.number(column).is_some_and(|it| (it - total).abs() <= ROUNDING * total) =>
            {
                Ok(entries)
            }
            _ => Err(row.blame(
                "it has more entries than there are columns; give each column its height or period",
            )),
        }
    }
}

/// Whether a row holds the sum of each column.
fn is_sum(row: &[f64], above: &[Vec<f64>]) -> bool {
    row.iter().enumerate().all(|(column, entry)| {
        let total: f64 = above.iter().map(|row| row[column]).sum();
        (entry - total).abs() <= ROUNDING * total
    })
}

/// The index and the middle of each bin that has one, in rising order. `occurrences` sums the entries of a bin.
fn middles(
    bins: &[(Bin, &Row)],
    occurrences: impl Fn(usize) -> f64,
) -> Result<(Vec<usize>, Vec<f64>), String> {
    let mut found: Vec<(usize, f64)> = Vec::new();
    for (index, &(bin, row)) in bins.iter().enumerate() {
        match bin {
            Bin::Middle(middle) => found.push((index, middle)),
            Bin::Open if occurrences(index) == 0.0 => {}
            Bin::Open => return Err(row.blame("a bin with no upper end holds some seas; give it the height or the period that stands for them")),
        }
    }
    if found.first().zip(found.last()).is_some_and(|(first, last)| first.1 > last.1) {
        found.reverse();
    }
    match found.array_windows().find(|[low, high]| low.1 >= high.1) {
        Some([_, (index, _)]) => Err(bins[*index].1.blame(
            "the bins do not rise or fall in order; keep one grid in the file, with each bin once",
        )),
        None => Ok(found.into_iter().unzip()),
    }
}

/// The bin that a cell names: its middle, as in `1.5` or `1.5 m`, or its ends, as in `1-2`, `<1` or `>8`.
fn bin(sheet: &Sheet, cell: &str) -> Option<Bin> {
    let number = |text: &str| {
        sheet.number(text.trim().trim_end_matches(['m', 's']).trim()).filter(|&it| it >= 0.0)
    };
    let cell = cell.trim_matches(['[', ']', '(', ')']);
    if let Some(middle) = number(cell) {
        return Some(Bin::Middle(middle));
    }
    if let Some(upper) = cell.strip_prefix(['<', '≤']) {
        return Some(Bin::Middle(0.5 * number(upper.trim_start_matches('='))?));
    }
    if let Some(lower) = cell.strip_prefix(['>', '≥']).or(cell.strip_suffix('+')) {
        return number(lower.trim_start_matches('=')).map(|_| Bin::Open);
    }
    let (lower, upper) = cell.split_once(['-', '–', '—']).or(cell.split_once(" to "))?;
    let (lower, upper) = (number(lower)?, number(upper)?);
    (lower < upper).then_some(Bin::Middle(0.5 * (lower + upper)))
}
