//! The report of a study.

use super::page::{compact, messages, page, repeat};
use super::section::ReportSection;
use crate::diagnostics::Message;

pub(crate) struct StudyReport<'a> {
    pub name: &'a str,
    /// The shell command that repeats the study. It is empty if no command made it.
    pub command: &'a str,
    pub warnings: &'a [Message],
    pub notes: &'a [Message],
    pub sections: &'a [ReportSection],
}

impl StudyReport<'_> {
    pub fn to_html(&self) -> String {
        let body = format!(
            include_str!("study.html"),
            warnings = messages("warning", self.warnings),
            notes = messages("note", self.notes),
            repeat =
                if self.command.is_empty() { String::new() } else { repeat("study", self.command) },
        );
        let data = [("sections", &*compact(&self.sections))];
        page(&format!("Study of {}", self.name), &body, data, include_str!("study.js"))
    }
}
