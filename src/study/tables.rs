//! The tables of the values that a study shows.

use std::f64::consts::TAU;

use super::error_tables::{Rates, error_cell};
use super::findings::{Findings, View};
use super::numbers::StudyColumn;
use crate::output::report::ReportSection;
use crate::output::table::{Table, Value};
use crate::quantities::{ErrorKind, Record};

/// More columns of results than this go on in another table, so that each fits a page.
const MOST_COLUMNS: usize = 6;

impl Findings<'_> {
    pub fn value_sections(&self, rates: &mut Rates) -> Vec<ReportSection> {
        let mut sections = Vec::new();
        for (record, view, title) in [
            (Record::Sea, View::Plain, "In irregular seas"),
            (Record::Run, View::Plain, "Properties of each run"),
            (Record::Wave, View::Plain, "In regular waves"),
            (Record::Wave, View::Peak, "Peaks over the frequencies"),
        ] {
            let is_own = |it: &&StudyColumn| it.record == record && self.views(it).contains(&view);
            let own: Vec<&StudyColumn> = self.shown.iter().filter(is_own).collect();
            let Some(first) = own.first() else { continue };
            let condition = self.common_condition(first, view);
            let title = match condition.as_deref() {
                None | Some("") => title.to_owned(),
                Some(condition) if record == Record::Sea => format!("In the sea {condition}"),
                Some(condition) if view == View::Plain => format!("At {condition}"),
                Some(condition) => format!("{title}, {condition}"),
            };
            let mut section = ReportSection {
                title,
                keys: self.study.variables().count() + usize::from(condition.is_none()),
                ..ReportSection::default()
            };
            let width = own.iter().map(|it| self.headings(it, view).len()).max().unwrap_or(1);
            for columns in own.chunks(MOST_COLUMNS / width) {
                section.tables.push(self.values(columns, view, condition.is_none(), rates));
            }
            if view == View::Peak {
                section
                    .remarks
                    .push("A peak is the largest value at the frequencies solved.".into());
            }
            sections.push(section);
        }
        if !self.study.has_errors() {
            let estimates = self.study.solved().filter_map(|(_, it)| ErrorKind::Linear.worst(it));
            if let (Some(last), Some(worst)) = (sections.last_mut(), estimates.reduce(f64::max)) {
                let remark =
                    format!("The largest estimated error of a linear quantity is {worst:.1e}.");
                last.remarks.push(remark);
            }
        }
        sections
    }

    /// The headings of the cells that one result takes.
    fn headings(&self, column: &StudyColumn, view: View) -> Vec<String> {
        let more: &[&str] = match view {
            View::Peak if self.is_by_period => &["at T [s]"],
            View::Peak => &["at ω [rad/s]"],
            View::Plain if column.subject().is_none() => &[],
            View::Plain if self.convergence.has_rates() => &["its error", "rate"],
            View::Plain if self.study.has_errors() => &["its error"],
            View::Plain => &[],
        };
        [column.heading()].into_iter().chain(more.iter().map(|&it| it.to_owned())).collect()
    }

    fn values(
        &self,
        columns: &[&StudyColumn],
        view: View,
        names_conditions: bool,
        rates: &mut Rates,
    ) -> Table {
        let study = self.study;
        let mut header = study.varied_headings();
        header.extend(
            names_conditions
                .then(|| if columns[0].record == Record::Sea { "Sea" } else { "Wave" }.into()),
        );
        let keys = header.len();
        header.extend(columns.iter().flat_map(|column| self.headings(column, view)));
        let mut rows = Vec::new();
        for run in self.convergence.rows() {
            if study.trials[run].outcome.is_err() {
                rows.push((0, [study.varied_cells(run), vec!["failed".into()]].concat()));
            }
            let picks: Vec<_> = columns.iter().map(|it| self.picks(run, it, view)).collect();
            for (index, first) in picks[0].iter().enumerate() {
                let mut row = study.varied_cells(run);
                row.resize(keys, first.condition.as_str().into());
                for (column, picks) in columns.iter().zip(&picks) {
                    row.extend(self.cells(run, column, view, picks[index].row, rates));
                }
                rows.push((index, row));
            }
        }
        // The runs are compared in one wave or sea at a time.
        rows.sort_by_key(|(index, _)| *index);
        let mut table = Table::new(header);
        rows.into_iter().for_each(|(_, row)| table.push(row));
        table
    }

    /// The cells under [`Self::headings`].
    fn cells(
        &self,
        run: usize,
        column: &StudyColumn,
        view: View,
        row: usize,
        rates: &mut Rates,
    ) -> Vec<Value> {
        let mut cells = vec![column.cell(self.numbers[run].values(column), row)];
        let has_value = cells[0] != Value::Empty;
        if view == View::Peak && has_value {
            let omega = self.study.run(run).results.frequencies[row].omega;
            cells.push(if self.is_by_period { TAU / omega } else { omega }.into());
        } else if self.study.has_errors()
            && has_value
            && let Some(subject) = column.subject()
        {
            let error = subject.error();
            cells.push(error_cell(self.numbers[run].value(&error, row)));
            if self.convergence.has_rates() {
                let rate = self.convergence.rate(&self.numbers, run, &subject, Some(row));
                cells.push(rates.cell(rate));
            }
        }
        cells.resize(self.headings(column, view).len(), Value::Empty);
        cells
    }
}
