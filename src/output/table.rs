//! Rows of values under a header, and their CSV.

use std::borrow::Cow;

use rayon::prelude::*;
use serde::Serialize;

const ROWS_IN_A_TASK: usize = 256;

#[derive(Clone, Debug, PartialEq, Serialize)]
#[serde(untagged)]
pub(crate) enum Value {
    Empty,
    Count(usize),
    Number(f64),
    Text(String),
}

impl From<f64> for Value {
    fn from(number: f64) -> Self {
        if number.is_nan() { Self::Empty } else { Self::Number(number) }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Self::Count(count)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl<T: Into<Self>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

#[derive(Clone, Debug, Default, Serialize)]
pub(crate) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<Value>>,
}

impl Table {
    pub fn new(header: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { header: header.into_iter().map(Into::into).collect(), rows: Vec::new() }
    }

    /// A short row is filled up with empty values.
    pub fn push(&mut self, row: impl IntoIterator<Item = Value>) {
        let mut values = Vec::with_capacity(self.header.len());
        values.extend(row);
        values.resize(self.header.len(), Value::Empty);
        self.rows.push(values);
    }

    pub fn without_empty_columns(mut self) -> Self {
        for column in (0..self.header.len()).rev() {
            if self.rows.iter().all(|row| row[column] == Value::Empty) {
                self.header.remove(column);
                self.rows.iter_mut().for_each(|row| drop(row.remove(column)));
            }
        }
        self
    }

    /// The table as a CSV file, in which numbers have all their digits.
    pub fn to_csv(&self) -> Vec<u8> {
        let header = self.header.iter().map(|name| name.as_str().into()).collect();
        let mut parts = vec![csv_rows(&[header])];
        parts.par_extend(self.rows.par_chunks(ROWS_IN_A_TASK).map(csv_rows));
        parts.concat()
    }
}

fn csv_rows(rows: &[Vec<Value>]) -> Vec<u8> {
    let mut writer = csv::Writer::from_writer(Vec::new());
    let mut cells = Vec::new();
    for row in rows {
        cells.clear();
        cells.extend(row.iter().map(|value| match value {
            Value::Text(text) => Cow::Owned(Value::Text(inert(text))),
            other => Cow::Borrowed(other),
        }));
        writer.serialize(&cells).expect("rows are equally long");
    }
    writer.into_inner().expect("writing to memory cannot fail")
}

/// A leading apostrophe keeps a spreadsheet from running text as a formula.
fn inert(text: &str) -> String {
    if text.trim_start().starts_with(['=', '+', '-', '@']) && text.parse::<f64>().is_err() {
        format!("'{text}")
    } else {
        text.into()
    }
}

#[test]
fn text_stays_text_in_a_spreadsheet() {
    let mut table = Table::new(["=name", "n", "x", "none"]);
    table.push(["=1+1".into(), 3.into(), (-0.1).into()]);
    table.push(["a,\"b\"".into(), Value::Empty, f64::INFINITY.into()]);
    assert_eq!(table.to_csv(), b"'=name,n,x,none\n'=1+1,3,-0.1,\n\"a,\"\"b\"\"\",,inf,\n");
}
