//! Which title belongs to which column of a table.

use super::numbers::number;
use super::remarks::Remarks;
use super::sheet::{Row, Sheet};

const COMMENT_MARKS: [char; 4] = ['#', '%', '!', '/'];

pub(in crate::input) struct Header {
    /// The line of the titles.
    pub line: usize,
    /// A title for each column, with what the rows under it add, such as a unit. Empty if the table
    /// has no header.
    pub titles: Vec<String>,
    pub remarks: Remarks,
}

impl Sheet<'_> {
    /// The header of the table that has these rows, of which `full` has every column. It is the
    /// nearest line above them with a title that `is_expected`. Failing that, a line right above
    /// them with a title for each column is a header too, so that it is refused and not ignored.
    pub fn header(&self, rows: &[Row], full: &Row, is_expected: fn(&str) -> bool) -> Header {
        let mut above: Vec<&str> = self.text.lines().take(full.line).collect();
        let numbers = above.pop().expect("a row has a line");
        for row in rows.iter().take_while(|row| row.line < full.line) {
            above[row.line - 1] = "";
        }
        let titles_in = |index: usize| {
            let titles = self.split_titles(above[index], full.cells.len())?;
            let has_several = titles.iter().filter(|title| !title.is_empty()).count() > 1;
            (has_several && titles.iter().all(|title| number(title).is_none())).then_some(titles)
        };
        let has_letters = |index: &usize| above[*index].contains(char::is_alphabetic);
        let expected = (0..above.len()).rev().filter(has_letters).find(|&index| {
            titles_in(index).is_some_and(|titles| titles.iter().any(|title| is_expected(title)))
        });
        let touching = (0..above.len()).rev().take_while(|&index| !is_empty(above[index]));
        let nearest = touching.filter(has_letters).find(|&index| !is_comment(above[index]));
        let nearest = nearest.filter(|&index| above[index].contains(char::from(self.separator)));
        let last_line = rows[rows.len() - 1].line;
        let Some((at, mut titles)) = expected.or(nearest).and_then(|at| Some((at, titles_in(at)?)))
        else {
            let remarks = self.remarks(rows[0].line..=last_line);
            return Header { line: rows[0].line, titles: Vec::new(), remarks };
        };

        let mut remarks = self.remarks(rows[0].line.min(at + 1)..=last_line);
        remarks.lines.retain(|remark| !(at + 1..full.line).contains(&remark.line));
        for (index, line) in above.iter().enumerate().skip(at + 1) {
            let mut parts = self.split_titles(line, full.cells.len());
            if self.is_spaced() && !is_comment(line) {
                parts = parts.or_else(|| Some(titles_by_position(line, numbers)));
            }
            let parts = parts.unwrap_or_default();
            let is_under_titles = parts.iter().skip(1).any(|part| !part.is_empty())
                && is_comment(line) == is_comment(above[at])
                && line.contains(|c: char| c.is_alphabetic() || "%[(".contains(c));
            if !is_under_titles {
                remarks.add(index + 1, line);
                continue;
            }
            for (title, part) in titles.iter_mut().zip(parts) {
                add_part(title, &part);
            }
        }
        // The unit may have a column of its own.
        full.cells.iter().for_each(|cell| remarks.add_cell(full.line, cell));
        Header { line: at + 1, titles, remarks }
    }

    /// The titles in a line. `None` if it does not part into titles for so many columns.
    fn split_titles(&self, line: &str, columns: usize) -> Option<Vec<String>> {
        // A header may be written as a comment.
        let line = comment(line).unwrap_or(line);
        if !self.is_spaced() {
            let titles = split_outside_brackets(line, &[self.separator.into()]);
            if titles.len() > 1 {
                return Some(titles.into_iter().skip(self.margin).collect());
            }
        }
        let at_marks = split_outside_brackets(line, &['\t', ';', ',', '|']);
        let at_gaps = line.split("  ").map(|title| title.trim().to_owned()).collect();
        let words = split_outside_brackets(line, &[' ']);
        // A unit in brackets belongs to the word before it, and ends a title of several words.
        let is_unit = |word: &String| word.starts_with(['(', '[']);
        let joined = |is_one_title: &dyn Fn(&String, &String) -> bool| {
            let words: Vec<String> = words.iter().filter(|it| !it.is_empty()).cloned().collect();
            words.chunk_by(is_one_title).map(|title| title.join(" ")).collect()
        };
        let after_units = joined(&|word, next| is_unit(next) || !word.ends_with([')', ']']));
        let at_spaces = joined(&|word, next| is_unit(next) && !is_unit(word));
        [at_marks, at_gaps, after_units, at_spaces].into_iter().find_map(
            |mut titles: Vec<String>| {
                titles.retain(|title| !title.is_empty());
                let are_titles = titles.iter().all(|title| number(title).is_none());
                (titles.len() == columns && are_titles).then_some(titles)
            },
        )
    }
}

/// Adds what stands under a title. A row of units may repeat a title's own, or leave a dash there.
fn add_part(title: &mut String, part: &str) {
    let unit = part.trim_matches(['(', ')', '[', ']']);
    let own_unit = title.strip_suffix([')', ']']).and_then(|it| it.rsplit_once(['(', '[']));
    if !own_unit.is_some_and(|(_, own)| own == unit || part == "-") {
        *title = format!("{title} {part}").trim().to_owned();
    }
}

/// The text of a line that is a comment. A `#` or `%` that fills its cell is a title or a unit.
fn comment(line: &str) -> Option<&str> {
    let text = line.trim_start().strip_prefix(COMMENT_MARKS)?.trim_start_matches(COMMENT_MARKS);
    (!text.starts_with([',', ';'])).then_some(text)
}

fn is_comment(line: &str) -> bool {
    comment(line).is_some()
}

fn is_empty(line: &str) -> bool {
    line.trim_matches([',', ';', ' ', '\t', '"']).is_empty()
}

/// The parts between separators that stand outside quotes and brackets.
fn split_outside_brackets(line: &str, separators: &[char]) -> Vec<String> {
    let mut parts = vec![String::new()];
    let mut depth = 0;
    let mut is_quoted = false;
    for c in line.chars() {
        let part = parts.last_mut().expect("there is a part");
        match c {
            // Within a title that is not quoted, a quote stands for inches.
            '"' if is_quoted || part.trim().is_empty() => is_quoted = !is_quoted,
            _ if separators.contains(&c) && depth <= 0 && !is_quoted => parts.push(String::new()),
            _ => part.push(c),
        }
        depth += i32::from("([".contains(c)) - i32::from(")]".contains(c));
    }
    parts.iter().map(|part| part.trim().to_owned()).collect()
}

/// Gives each word of a line to the column that it stands over. In a table with spaces between its
/// columns, nothing else shows the gaps in a row of units.
fn titles_by_position(line: &str, numbers: &str) -> Vec<String> {
    let cells = placed_words(numbers);
    let mut titles = vec![String::new(); cells.len()];
    for (middle, word) in placed_words(line) {
        let after = cells.partition_point(|cell| cell.0 < middle).min(cells.len() - 1);
        let neighbours = after.saturating_sub(1)..=after;
        let column = neighbours.min_by_key(|&it| cells[it].0.abs_diff(middle)).unwrap_or(after);
        titles[column] += &format!(" {word}");
    }
    titles.iter().map(|title| title.trim().to_owned()).collect()
}

/// Each word, with the place of its middle.
fn placed_words(line: &str) -> Vec<(usize, &str)> {
    let mut words = Vec::new();
    let mut start = 0;
    for word in line.split(' ') {
        let length = word.chars().count();
        if length > 0 {
            words.push((start + length / 2, word));
        }
        start += length + 1;
    }
    words
}
