//! The tables of the values that a study shows.

use super::columns::{Each, Quantity};
use super::error_tables::{Rates, error_cell};
use super::findings::{Findings, View};
use super::problems::worst_estimates;
use crate::output::report::Section;
use crate::output::table::{Table, Value};

/// More columns of results than this go on in another table, so that each fits a page.
const MOST_COLUMNS: usize = 6;

impl Findings<'_> {
    pub fn value_sections(&self, rates: &mut Rates) -> Vec<Section> {
        let mut sections = Vec::new();
        for (each, view, title) in [
            (Each::Sea, View::Plain, "In irregular seas"),
            (Each::Run, View::Plain, "Properties of each run"),
            (Each::Wave, View::Plain, "In regular waves"),
            (Each::Wave, View::Peak, "Peaks over the frequencies"),
        ] {
            let is_own = |it: &&Quantity| it.each == each && self.views(it).contains(&view);
            let own: Vec<&Quantity> = self.shown.iter().filter(is_own).collect();
            let Some(first) = own.first() else { continue };
            let condition = self.common_condition(first, view);
            let title = match condition.as_deref() {
                None | Some("") => title.to_owned(),
                Some(condition) if each == Each::Sea => format!("In the sea {condition}"),
                Some(condition) if view == View::Plain => format!("At {condition}"),
                Some(condition) => format!("{title}, {condition}"),
            };
            let mut section = Section { title, ..Section::default() };
            let width = self.headings(first, view).len();
            for quantities in own.chunks(MOST_COLUMNS / width) {
                section.tables.push(self.values(quantities, view, condition.is_none(), rates));
            }
            if view == View::Peak {
                section
                    .remarks
                    .push("A peak is the largest value at the frequencies solved.".into());
            }
            sections.push(section);
        }
        if !self.study.has_errors() {
            let estimates = self.study.solved().filter_map(|(_, _, it)| worst_estimates(it)[0]);
            if let (Some(last), Some(worst)) = (sections.last_mut(), estimates.reduce(f64::max)) {
                let remark =
                    format!("The largest estimated error of a linear quantity is {worst:.1e}.");
                last.remarks.push(remark);
            }
        }
        sections
    }

    /// Of the columns that one quantity takes.
    fn headings(&self, quantity: &Quantity, view: View) -> Vec<String> {
        let more: &[&str] = match view {
            View::Peak => &["at ω [rad/s]"],
            View::Plain if self.study.varies_method() => &["its error", "rate"],
            View::Plain if self.study.has_errors() => &["its error"],
            View::Plain => &[],
        };
        [quantity.heading()].into_iter().chain(more.iter().map(|&it| it.to_owned())).collect()
    }

    fn values(
        &self,
        quantities: &[&Quantity],
        view: View,
        names_conditions: bool,
        rates: &mut Rates,
    ) -> Table {
        let study = self.study;
        let mut header = study.varied_titles(&[]);
        header.extend(
            names_conditions
                .then(|| if quantities[0].each == Each::Sea { "Sea" } else { "Wave" }.into()),
        );
        let keys = header.len();
        header.extend(quantities.iter().flat_map(|quantity| self.headings(quantity, view)));
        let mut rows = Vec::new();
        for (run, trial) in study.trials.iter().enumerate() {
            if trial.outcome.is_err() {
                rows.push((0, [study.varied_values(run), vec!["failed".into()]].concat()));
            }
            let picks: Vec<_> = quantities.iter().map(|it| self.picks(run, it, view)).collect();
            for (index, first) in picks[0].iter().enumerate() {
                let mut row = study.varied_values(run);
                row.resize(keys, first.condition.as_str().into());
                for (quantity, picks) in quantities.iter().zip(&picks) {
                    row.extend(self.cells(run, quantity, view, picks[index].row, rates));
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

    /// Under [`Self::headings`].
    fn cells(
        &self,
        run: usize,
        quantity: &Quantity,
        view: View,
        row: usize,
        rates: &mut Rates,
    ) -> Vec<Value> {
        let mut cells = vec![quantity.cell(self.columns[run].values(quantity), row)];
        let has_value = cells[0] != Value::Empty;
        if view == View::Peak && has_value {
            cells.push(self.study.trials[run].solved().results.frequencies[row].omega.into());
        } else if self.study.has_errors() && quantity.is_result() && has_value {
            let error = quantity.error();
            cells.push(error_cell(self.columns[run].value(&error, row)));
            if self.study.varies_method() {
                let rate = self.convergence.rate(&self.columns, run, &error, Some(row));
                cells.push(rates.cell(rate));
            }
        }
        cells.resize(self.headings(quantity, view).len(), Value::Empty);
        cells
    }
}
