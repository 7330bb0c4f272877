//! Results on standard output; errors, warnings and notes on standard error.

use std::fmt::Write as _;
use std::io::{self, Write};

use anstyle::{AnsiColor, Style};

use crate::diagnostics::{Error, Message, Result, short};
use crate::output::table::{Table, Value};

/// A reader that has stopped listening, such as `head`, is no failure.
pub(super) fn out(text: &str) -> Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => Err(Error::new(
            "cannot-write",
            format!("cannot write to standard output: {cause}; send it somewhere else"),
        )),
        _ => Ok(()),
    }
}

pub(super) fn error(error: &Error) {
    coded("error", AnsiColor::Red, error.code, &error.message);
}

/// Notes first, so that the warnings are the last thing seen.
pub(super) fn messages(warnings: &[Message], notes: &[Message], quiet: bool) {
    for note in notes.iter().filter(|_| !quiet) {
        coded("note", AnsiColor::Cyan, &note.code, &note.message);
    }
    for warning in warnings {
        coded("warning", AnsiColor::Yellow, &warning.code, &warning.message);
    }
}

fn coded(kind: &str, colour: AnsiColor, code: &str, message: &str) {
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let line = format!("{style}{kind}[{code}]{style:#}: {}\n", harmless(message));
    // If standard error is closed, there is nowhere left to say so.
    let _ = anstream::stderr().write_all(line.as_bytes());
}

/// Names come from files, and must not steer the terminal.
pub(super) fn harmless(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', " ")
}

/// A table in aligned columns, with six significant digits.
pub(super) fn aligned(table: &Table) -> String {
    let show = |value: &Value| match value {
        Value::Empty => "-".to_owned(),
        Value::Count(count) => count.to_string(),
        Value::Number(number) => short(*number),
        Value::Text(text) => harmless(text),
    };
    let mut lines = vec![table.header.iter().map(|name| harmless(name)).collect::<Vec<_>>()];
    lines.extend(table.rows.iter().map(|row| row.iter().map(show).collect()));
    let width = |column: usize| lines.iter().map(|line| line[column].chars().count()).max();
    let widths: Vec<usize> = (0..table.header.len()).filter_map(width).collect();
    let is_text = |column: usize| {
        table
            .rows
            .iter()
            .all(|row| matches!(&row[column], Value::Text(text) if text.parse::<f64>().is_err()))
    };
    let left: Vec<bool> = (0..widths.len()).map(is_text).collect();
    let mut text = String::new();
    for line in &lines {
        for ((entry, &width), &left) in line.iter().zip(&widths).zip(&left) {
            let _ = if left {
                write!(text, "{entry:width$}  ")
            } else {
                write!(text, "{entry:>width$}  ")
            };
        }
        text.truncate(text.trim_end_matches(' ').len());
        text.push('\n');
    }
    text
}
