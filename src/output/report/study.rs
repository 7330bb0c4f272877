//! The report of a study.

use serde::Serialize;

use super::page::{compact, messages, page, repeat};
use crate::diagnostics::Message;
use crate::output::chart::Chart;
use crate::output::table::Table;

/// What stands under one heading.
#[derive(Default, Serialize)]
pub(crate) struct Section {
    pub title: String,
    pub tables: Vec<Table>,
    /// Sentences that explain the tables.
    pub remarks: Vec<String>,
    pub charts: Vec<Chart>,
}

pub(crate) struct StudyReport<'a> {
    pub name: &'a str,
    pub command: &'a str,
    pub warnings: &'a [Message],
    pub notes: &'a [Message],
    pub sections: &'a [Section],
}

impl StudyReport<'_> {
    pub fn to_html(&self) -> String {
        let body = format!(
            include_str!("study.html"),
            warnings = messages("warning", self.warnings),
            notes = messages("note", self.notes),
            repeat = repeat("study", self.command),
        );
        let data = [("sections", &*compact(&self.sections))];
        page(&format!("Study of {}", self.name), &body, data, include_str!("study.js"))
    }
}
