//! Where a table's numbers are, and which title belongs to which of its columns.

use std::collections::BTreeMap;

use super::bad;
use super::titles::{Quantity, quantity};
use crate::diagnostics::Result;
use crate::input::rows::{Row, Sheet, number};

pub(super) struct Layout {
    /// From the first row of numbers on.
    pub rows: Vec<Row>,
    /// The ways to read its header, the likeliest first. Each has a title for each column.
    pub headers: Vec<Vec<String>>,
    /// The text above the numbers.
    pub preamble: String,
}

impl Layout {
    pub fn new(text: &str) -> Result<Self> {
        let sheet = Sheet::new(text);
        if let Some(turned) = Self::along_rows(&sheet) {
            return Ok(turned);
        }
        let Some(first) = first_row_of_numbers(&sheet.rows) else {
            return Err(bad(
                "found no rows of numbers; give a column of frequencies and one of spectral densities, under a header such as 'f [Hz], S [m^2/Hz]'",
            ));
        };
        let rows = sheet.rows[first..].to_vec();
        let lines: Vec<&str> = text.lines().take(rows[0].line).collect();
        let (numbers, above) = lines.split_last().expect("a row has a line");
        let columns = rows[0].cells.len();
        let split = |line: &&str| match sheet.is_spaced {
            true => spaced_titles(line, numbers, columns),
            false => separated_titles(line, numbers, sheet.margin, columns),
        };
        let mut titled = above.iter().rev().filter(|line| line.contains(char::is_alphabetic));
        let headers = match [titled.next().map(split), titled.next().map(split)] {
            // The units may have a row of their own, and a remark may follow the header.
            [Some(last), Some(before)] => {
                let both = before.iter().zip(&last).map(|(name, unit)| format!("{name} {unit}"));
                vec![last.clone(), both.collect(), before]
            }
            [last, _] => last.into_iter().collect(),
        };
        Ok(Self { rows, headers, preamble: above.join("\n") })
    }

    /// A table with the frequencies along one row and the densities along others, each after its title.
    fn along_rows(sheet: &Sheet) -> Option<Self> {
        let title = |row: &Row| Some(row.cells[..row.numeric_columns().next()?].join(" "));
        let is_long = |row: &&Row| row.numeric_columns().count() >= 5;
        let long: Vec<&Row> = sheet.rows.iter().filter(is_long).collect();
        let titles: Vec<String> = long.iter().map(|row| title(row)).collect::<Option<_>>()?;
        if long.len() < 2 || !matches!(quantity(&titles[0]), Quantity::Abscissa(_)) {
            return None;
        }
        let values = |row: &Row| row.numeric_columns().next().map_or(0, |it| row.cells.len() - it);
        let at = |index: usize| {
            let cell = |row: &&Row| row.cell(row.cells.len() - values(row) + index).to_owned();
            Row { line: long[0].line, cells: long.iter().map(cell).collect() }
        };
        let rows = (0..long.iter().map(|row| values(row)).max()?).map(at).collect();
        Some(Self { rows, headers: vec![titles], preamble: String::new() })
    }
}

/// A title may hold numbers too, but not in the columns where most rows have them.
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
        let is_header = row.cells.iter().any(|it| matches!(quantity(it), Quantity::Abscissa(_)));
        !is_header && usual.iter().any(|&column| row.number(column).is_some())
    };
    let damaged = rows[..first].iter().rev().take_while(is_damaged);
    Some(first - damaged.count())
}

/// The parts between separators that stand outside quotes and brackets.
fn split_outside_brackets(line: &str, separators: &[char]) -> Vec<String> {
    let (mut parts, mut depth, mut is_quoted) = (vec![String::new()], 0, false);
    for c in line.chars() {
        match c {
            '"' => is_quoted = !is_quoted,
            _ if separators.contains(&c) && depth <= 0 && !is_quoted => parts.push(String::new()),
            _ => parts.last_mut().expect("there is a part").push(c),
        }
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
    }
    parts.iter().map(|part| part.trim().to_owned()).collect()
}

/// A header may be written as a comment. Its mark becomes a space, which keeps the columns.
fn uncommented(line: &str) -> String {
    let text = line.trim_start_matches(['#', '%', '!', '/', ' ']);
    " ".repeat(line.len() - text.len()) + text
}

/// Above numbers that have tabs, semicolons or commas between them.
fn separated_titles(line: &str, numbers: &str, margin: usize, columns: usize) -> Vec<String> {
    let separator = [';', '\t'].into_iter().find(|&it| numbers.contains(it)).unwrap_or(',');
    let titles = split_outside_brackets(&uncommented(line), &[separator]);
    if titles.len() > 1 {
        return titles.into_iter().skip(margin).collect();
    }
    counted_titles(line, columns).unwrap_or(titles)
}

/// Above numbers that have spaces between them. Failing all else, each word goes to the column that
/// it stands over.
fn spaced_titles(line: &str, numbers: &str, columns: usize) -> Vec<String> {
    if let Some(titles) = counted_titles(line, columns) {
        return titles;
    }
    let (cells, line) = (placed_words(numbers), uncommented(line));
    let mut titles = vec![String::new(); cells.len()];
    for (middle, word) in placed_words(&line) {
        if let Some(column) = (0..cells.len()).min_by_key(|&it| cells[it].0.abs_diff(middle)) {
            titles[column] = format!("{} {word}", titles[column]).trim().to_owned();
        }
    }
    titles
}

/// Each word, with the place of its middle.
fn placed_words(line: &str) -> Vec<(usize, &str)> {
    let (mut start, mut words) = (0, Vec::new());
    for word in line.split(' ') {
        let length = word.chars().count();
        if length > 0 {
            words.push((start + length / 2, word));
        }
        start += length + 1;
    }
    words
}

/// The titles by the first way to split a line that gives one for each column.
fn counted_titles(line: &str, columns: usize) -> Option<Vec<String>> {
    let line = uncommented(line).trim().to_owned();
    let at_marks = split_outside_brackets(&line, &['\t', ';', ',', '|']);
    let at_gaps = line.split("  ").map(|title| title.trim().to_owned()).collect();
    let words = split_outside_brackets(&line, &[' ']);
    // A title ends with its unit, and a unit in brackets belongs to the word before it.
    let mut after_units = vec![String::new()];
    let mut at_spaces: Vec<String> = Vec::new();
    for word in words.iter().filter(|word| !word.is_empty()) {
        let is_unit = word.starts_with(['(', '[']);
        let last = after_units.last_mut().expect("there is a title");
        if last.ends_with([')', ']']) && !is_unit {
            after_units.push(word.clone());
        } else {
            *last = format!("{last} {word}").trim().to_owned();
        }
        match at_spaces.last_mut() {
            Some(last) if is_unit => *last = format!("{last} {word}"),
            _ => at_spaces.push(word.clone()),
        }
    }
    [at_marks, at_gaps, after_units, at_spaces, words].into_iter().find_map(
        |mut titles: Vec<String>| {
            titles.retain(|title| !title.is_empty());
            (titles.len() == columns && titles.iter().all(|it| number(it).is_none()))
                .then_some(titles)
        },
    )
}
