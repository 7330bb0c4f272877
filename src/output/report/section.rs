//! A piece of a report under one heading.

use serde::Serialize;

use crate::output::chart::Chart;
use crate::output::table::Table;

#[derive(Default, Serialize)]
pub(crate) struct ReportSection {
    /// The heading, which may be empty.
    pub title: String,
    /// The words to click on, if the section starts folded.
    pub folded_under: Option<String>,
    pub tables: Vec<Table>,
    /// How many columns at the left of each table name a row. They stay in view as it scrolls.
    pub keys: usize,
    /// Sentences that explain the tables.
    pub remarks: Vec<String>,
    pub charts: Vec<Chart>,
}

impl ReportSection {
    /// A section of tables whose first column names a row. Columns without a value are left out,
    /// and so are tables that have no other.
    pub fn of(title: impl Into<String>, tables: impl IntoIterator<Item = Table>) -> Self {
        let mut tables: Vec<Table> = tables.into_iter().map(Table::without_empty_columns).collect();
        tables.retain(|table| table.header.len() > 1);
        Self { title: title.into(), tables, keys: 1, ..Self::default() }
    }
}
