//! `study.csv`, with a row for each run and wave, and `seas.csv`, with one for each run and sea.

use super::axis::Target;
use super::columns::{Each, KINDS, Quantity, all_quantities};
use super::findings::Findings;
use super::labels::of_sea;
use super::trials::Study;
use crate::output::table::{Table, Value};

impl Study {
    /// The titles of the varied values. One that another column has already gets a longer form.
    pub(super) fn varied_titles(&self, taken: &[String]) -> Vec<String> {
        let mut titles: Vec<String> = Vec::new();
        for (variable, value) in self.axes.iter().flat_map(|axis| axis.at(0)) {
            let name = &variable.name;
            let longer = match (&variable.target, variable.key_and_rest(value).0) {
                (Target::Constant(constant), _) => Some(format!("set.{constant}")),
                (_, key) => key.map(|key| format!("{name}.{key}")),
            };
            let numbered = (2..).map(|number| format!("{name}_{number}"));
            let mut choices = [name.clone()].into_iter().chain(longer).chain(numbered);
            let free = choices.find(|title| !titles.contains(title) && !taken.contains(title));
            titles.extend(free);
        }
        titles
    }

    pub(super) fn varied_values(&self, run: usize) -> Vec<Value> {
        let steps = self.axes.iter().zip(&self.trials[run].place);
        steps.flat_map(|(axis, &step)| axis.at(step)).map(|(_, value)| value.into()).collect()
    }
}

impl Quantity {
    /// From all of a run's values. One that is of the whole run stands in every row.
    pub fn cell(&self, values: &[f64], row: usize) -> Value {
        match (self.each, values) {
            (Each::Run, &[count]) if matches!(&*self.name, "cells" | "unknowns") => {
                (count as usize).into()
            }
            (Each::Run, _) => values.first().copied().into(),
            _ => values.get(row).copied().into(),
        }
    }
}

impl Findings<'_> {
    /// For each row of a run, the varied values and these quantities.
    fn rows(&self, run: usize, quantities: &[&Quantity], count: usize) -> Vec<Vec<Value>> {
        let varied = self.study.varied_values(run);
        let columns: Vec<_> =
            quantities.iter().map(|&it| (it, self.columns[run].values(it))).collect();
        let row = |row: usize| {
            let cells = columns.iter().map(|(quantity, values)| quantity.cell(values, row));
            varied.iter().cloned().chain(cells).collect()
        };
        (0..count).map(row).collect()
    }

    /// The varied values, these quantities, and some columns of text.
    fn table(&self, quantities: &[&Quantity], texts: &[&str]) -> Table {
        let titles = quantities.iter().map(|quantity| quantity.title());
        let titles: Vec<String> = titles.chain(texts.iter().map(|&it| it.to_owned())).collect();
        Table::new(self.study.varied_titles(&titles).into_iter().chain(titles))
    }

    pub fn study_csv(&self) -> Table {
        let study = self.study;
        let mut quantities = all_quantities(&self.columns);
        quantities.retain(|quantity| quantity.each != Each::Sea);
        let mut table = self.table(&quantities, &["reference", "no_rate", "warnings", "failure"]);
        let linear = Quantity::error_of_kind(KINDS[0]);
        for (run, trial) in study.trials.iter().enumerate() {
            let results = match &trial.outcome {
                Ok((_, solved)) => &solved.results,
                Err(error) => {
                    let mut row = study.varied_values(run);
                    row.resize(table.header.len() - 1, Value::Empty);
                    table.push(row.into_iter().chain([format!("{}: {error}", error.code).into()]));
                    continue;
                }
            };
            let warnings: Vec<&str> = results.warnings.iter().map(|it| it.code.as_str()).collect();
            let reference = study.has_errors().then(|| study.reference.name());
            // A tank with no body has results, but no waves.
            let rows = self.rows(run, &quantities, results.frequencies.len().max(1));
            for (index, row) in rows.into_iter().enumerate() {
                let no_rate = self.convergence.rate(&self.columns, run, &linear, Some(index)).err();
                let no_rate = no_rate.filter(|_| study.varies_method()).map(|it| it.words()[0]);
                let texts = [reference.into(), no_rate.into(), warnings.join(" ").into()];
                table.push(row.into_iter().chain(texts));
            }
        }
        table
    }

    /// It has no rows if there are no seas.
    pub fn seas_csv(&self) -> Table {
        let mut quantities = all_quantities(&self.columns);
        quantities.retain(|quantity| quantity.each == Each::Sea);
        let mut table = self.table(&quantities, &["sea_name"]);
        for (run, _, results) in self.study.solved() {
            let rows = self.rows(run, &quantities, results.seas.len());
            for (row, sea) in rows.into_iter().zip(&results.seas) {
                table.push(row.into_iter().chain([of_sea(sea).into()]));
            }
        }
        table
    }
}
