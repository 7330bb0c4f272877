//! `study.csv`, with a row for each run and wave, and `seas.csv`, with one for each run and sea.

use super::conditions::sea_words;
use super::findings::Findings;
use super::grid::Target;
use super::numbers::{StudyColumn, Subject, all_columns};
use super::trials::Study;
use crate::output::table::{Table, Value};
use crate::quantities::{Dimension, ErrorKind, Record};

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

    /// A run's value of each variable, as it would be typed.
    pub(super) fn varied_values(&self, run: usize) -> impl Iterator<Item = &str> {
        let steps = self.axes.iter().zip(&self.trials[run].place);
        steps.flat_map(|(axis, &step)| axis.at(step)).map(|(_, value)| value)
    }
}

impl StudyColumn {
    /// The cell of a row, from all of a run's values. A value of the whole run stands in every row.
    pub fn cell(&self, values: &[Option<f64>], row: usize) -> Value {
        let row = if self.record == Record::Run { 0 } else { row };
        let value = values.get(row).copied().flatten();
        match self.value() {
            Some(column) if column.quantity.dimension == Dimension::Count => {
                value.map(|count| count as usize).into()
            }
            _ => value.into(),
        }
    }
}

impl Findings<'_> {
    /// For each row of a run, the varied values and these quantities.
    fn rows(&self, run: usize, columns: &[&StudyColumn], count: usize) -> Vec<Vec<Value>> {
        let varied: Vec<Value> = self.study.varied_values(run).map(Value::from).collect();
        let columns: Vec<_> =
            columns.iter().map(|&it| (it, self.numbers[run].values(it))).collect();
        let row = |row: usize| {
            let cells = columns.iter().map(|(column, values)| column.cell(values, row));
            varied.iter().cloned().chain(cells).collect()
        };
        (0..count).map(row).collect()
    }

    /// The varied values, these quantities, and some more.
    fn table(&self, columns: &[&StudyColumn], texts: &[&str]) -> Table {
        let titles = columns.iter().map(|column| column.title.clone());
        let titles: Vec<String> = titles.chain(texts.iter().map(|&it| it.to_owned())).collect();
        Table::new(self.study.varied_titles(&titles).into_iter().chain(titles))
    }

    pub fn study_csv(&self) -> Table {
        let study = self.study;
        let mut columns = all_columns(&self.numbers);
        columns.retain(|column| column.record != Record::Sea);
        let mut table =
            self.table(&columns, &["reference", "no_rate", "cell_size [m]", "warnings", "failure"]);
        let linear = Subject::Kind(ErrorKind::Linear);
        for (run, trial) in study.trials.iter().enumerate() {
            let results = match &trial.outcome {
                Ok((_, solved)) => &solved.results,
                Err(error) => {
                    let mut row: Vec<Value> = study.varied_values(run).map(Value::from).collect();
                    row.resize(table.header.len() - 1, Value::Empty);
                    table.push(row.into_iter().chain([format!("{}: {error}", error.code).into()]));
                    continue;
                }
            };
            let warnings: Vec<&str> = results.warnings.iter().map(|it| it.code.as_str()).collect();
            let reference = study.has_errors().then(|| study.reference.name());
            let size = self.convergence.size(run);
            // A tank with no body has results, but no waves.
            let rows = self.rows(run, &columns, results.frequencies.len().max(1));
            for (index, row) in rows.into_iter().enumerate() {
                let no_rate = self.convergence.rate(&self.numbers, run, &linear, Some(index)).err();
                let no_rate = no_rate.filter(|_| study.varies_method()).map(|it| it.word());
                let texts =
                    [reference.into(), no_rate.into(), size.into(), warnings.join(" ").into()];
                table.push(row.into_iter().chain(texts));
            }
        }
        table
    }

    /// The table has no rows if there are no seas.
    pub fn seas_csv(&self) -> Table {
        let mut columns = all_columns(&self.numbers);
        columns.retain(|column| column.record == Record::Sea);
        let mut table = self.table(&columns, &["sea_name"]);
        for (run, results) in self.study.solved() {
            let rows = self.rows(run, &columns, results.seas.len());
            for (row, sea) in rows.into_iter().zip(&results.seas) {
                table.push(row.into_iter().chain([sea_words(sea).into()]));
            }
        }
        table
    }
}
