//! A study's tables and charts.

use super::convergence::Convergence;
use super::trials::{Study, Trial};
use crate::diagnostics::{Message, Result};
use crate::output::chart::{Axis, Chart, Series};
use crate::output::columns::{Column, coefficients};
use crate::output::directory::Directory;
use crate::output::report::StudyReport;
use crate::output::table::{Table, Value};
use crate::results::Results;

const KINDS: [&str; 2] = ["linear", "mean_force"];
/// More curves than this cannot be told apart.
const MOST_CURVES: usize = 16;

/// What a study prints.
pub(crate) struct Summary {
    /// A row for each run.
    pub runs: Table,
    /// What `study.csv` holds.
    pub details: Table,
}

impl Study {
    pub fn write(&self, directory: Directory, name: &str, command: &str) -> Result<Summary> {
        let convergence = Convergence::of(self);
        let (runs, details) = (self.overview(&convergence), self.details(&convergence));
        directory.write("study.csv", details.to_csv())?;
        let charts = self.charts(&convergence);
        for (file, chart) in &charts {
            directory.write(&format!("{file}.svg"), chart.to_svg())?;
        }
        let log = self.log();
        let failures = self.failures().into_iter();
        let failures =
            failures.map(|error| Message { code: error.code.into(), message: error.message });
        let warnings: Vec<_> = failures.chain(log.warnings).collect();
        let charts = charts.iter().map(|(_, chart)| chart).collect();
        let report = StudyReport {
            name,
            command,
            warnings: &warnings,
            notes: &log.notes,
            table: &runs,
            charts,
        };
        directory.write("report.html", report.to_html())?;
        directory.commit()?;
        Ok(Summary { runs, details })
    }

    fn names(&self) -> impl Iterator<Item = String> {
        self.axes.iter().map(|axis| axis.name.clone())
    }

    fn values(&self, trial: &Trial) -> Vec<Value> {
        self.axes
            .iter()
            .zip(&trial.place)
            .map(|(axis, &index)| axis.values[index].as_str().into())
            .collect()
    }

    /// The quantities that stand for a run: the first body's in heave, or else the reflection.
    fn headlines(results: &Results) -> Vec<Column> {
        let heave = results.modes.get(1).map_or("", String::as_str);
        let force = heave.replace("heave", "Fy");
        let wanted = [format!("added_mass.{heave}.{heave}"), format!("mean_force.{heave}.{force}")];
        let is_wanted =
            |name: &String| wanted.contains(name) || (heave.is_empty() && name == "reflection.abs");
        coefficients(results).into_iter().filter(|column| is_wanted(&column.name)).collect()
    }

    fn overview(&self, convergence: &Convergence) -> Table {
        let first = self.solved().next().map(|(_, _, results)| results);
        let headlines = first.map(Self::headlines).unwrap_or_default();
        let titles = headlines.iter().map(|column| match column.name.split('.').next() {
            Some("added_mass") => "A heave",
            Some("mean_force") => "mean Fy heave",
            _ => "|R|",
        });
        let rest = ["error linear", "rate", "error mean force", "rate"];
        let titles = ["unknowns", "seconds", "at ω"].into_iter().chain(titles).chain(rest);
        let mut table = Table::new(self.names().chain(titles.map(String::from)));
        for (index, trial) in self.trials.iter().enumerate() {
            let mut row = self.values(trial);
            match &trial.outcome {
                Err(_) => row.push("failed".into()),
                Ok(results) => {
                    let middle = &results.frequencies[(results.settings.omega.len() - 1) / 2];
                    row.extend([
                        results.unknowns.into(),
                        format!("{:.3}", trial.seconds).into(),
                        middle.omega.into(),
                    ]);
                    row.extend(headlines.iter().map(|column| (column.value)(middle).into()));
                    let (errors, rates) =
                        (convergence.error(index, None), convergence.rate(index, None));
                    for (error, rate) in errors.into_iter().zip(rates) {
                        row.push(error.map(|error| format!("{error:.1e}")).into());
                        row.push(rate.map(|rate| format!("{rate:.2}")).into());
                    }
                }
            }
            table.push(row);
        }
        table
    }

    /// A row for each run and frequency.
    fn details(&self, convergence: &Convergence) -> Table {
        let mut titles: Vec<String> = Vec::new();
        for column in self.solved().flat_map(|(_, _, results)| coefficients(results)) {
            titles.extend(Some(column.title()).filter(|title| !titles.contains(title)));
        }
        let has_headings =
            self.solved().any(|(_, _, results)| !results.settings.headings.is_empty());
        let own = ["omega [rad/s]"].into_iter().chain(has_headings.then_some("heading [deg]"));
        let own = own.chain(["cells", "unknowns", "time [s]"]).map(String::from);
        let measures =
            ["error", "rate"].iter().flat_map(|name| KINDS.map(|kind| format!("{name}.{kind}")));
        let header = self.names().chain(own).chain(measures).chain(titles.iter().cloned());
        let mut table = Table::new(header.chain(["warnings".into(), "failure".into()]));
        for (index, trial) in self.trials.iter().enumerate() {
            let results = match &trial.outcome {
                Ok(results) => results,
                Err(error) => {
                    let mut row = self.values(trial);
                    row.resize(table.header.len() - 1, Value::Empty);
                    table.push(row.into_iter().chain([format!("{}: {error}", error.code).into()]));
                    continue;
                }
            };
            let own = coefficients(results);
            let warnings: Vec<&str> = results.warnings.iter().map(|it| it.code.as_str()).collect();
            let columns: Vec<_> =
                titles.iter().map(|title| own.iter().find(|it| it.title() == *title)).collect();
            for (at, frequency) in results.frequencies.iter().enumerate() {
                let mut row = self.values(trial);
                row.push(frequency.omega.into());
                row.extend(has_headings.then(|| frequency.heading.into()));
                row.push(results.mesh.cells.into());
                row.extend([results.unknowns.into(), trial.seconds.into()]);
                row.extend(convergence.error(index, Some(at)).map(Value::from));
                row.extend(convergence.rate(index, Some(at)).map(Value::from));
                row.extend(
                    columns.iter().map(|column| column.and_then(|it| (it.value)(frequency)).into()),
                );
                row.push(warnings.join(" ").into());
                table.push(row);
            }
        }
        table
    }

    /// Each chart that has something to show, with the stem of its file.
    fn charts(&self, convergence: &Convergence) -> Vec<(String, Chart)> {
        let results = |run: usize| self.trials[run].outcome.as_ref().ok();
        let unknowns = |run: usize| Some(results(run)?.unknowns as f64);
        let seconds = |run: usize| Some(self.trials[run].seconds);
        let parameter = |run: usize| match convergence.axis {
            Some(axis) => self.axes[axis].number(self.trials[run].place[axis]),
            None => unknowns(run),
        };
        let varied = convergence.axis.map_or("unknowns", |axis| &self.axes[axis].name);
        let curves =
            |x: &dyn Fn(usize) -> Option<f64>, y: &dyn Fn(usize) -> Option<f64>| -> Vec<Series> {
                let curve = |runs: &Vec<usize>| {
                    let name = self.label(&self.trials[runs[0]], convergence.axis);
                    let mut points: Vec<_> =
                        runs.iter().filter_map(|&run| Some([x(run)?, y(run)?])).collect();
                    points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                    Series::new(if name.is_empty() { varied.into() } else { name }, points)
                };
                convergence
                    .series
                    .iter()
                    .map(curve)
                    .filter(|curve| !curve.points.is_empty())
                    .take(MOST_CURVES)
                    .collect()
            };

        let mut charts = Vec::new();
        for (kind, title) in ["Linear quantities", "Mean forces"].into_iter().enumerate() {
            let error = |run| convergence.error(run, None)[kind].filter(|&error| error > 0.0);
            let mut add = |against: &str, x: Axis, of: &dyn Fn(usize) -> Option<f64>| {
                let chart = Chart::new(title, x, Axis::log("error against the finest run"));
                let file = format!("error-{}-{against}", KINDS[kind].replace('_', "-"));
                charts.push((file, chart.with(curves(of, &error))));
            };
            add("unknowns", Axis::log("unknowns"), &unknowns);
            add("time", Axis::log("time [s]"), &seconds);
            if convergence.axis.is_some() {
                add("parameter", Axis::linear(varied), &parameter);
            }
        }
        let first = self.solved().next().map(|(_, _, results)| results);
        for column in first.map(Self::headlines).unwrap_or_default() {
            let (x, series) = if first.is_some_and(|results| results.settings.omega.len() > 2) {
                let mut sweeps = Vec::new();
                for (_, trial, results) in self.solved() {
                    for entries in results.frequencies.chunks(results.settings.omega.len()) {
                        let mut label = self.label(trial, None);
                        if let (Some(heading), 2..) =
                            (entries[0].heading, results.settings.headings.len())
                        {
                            label += &format!(", heading={heading}");
                        }
                        let points =
                            entries.iter().filter_map(|f| Some([f.omega, (column.value)(f)?]));
                        sweeps.push(Series::new(label, points).line_only());
                    }
                }
                sweeps.truncate(MOST_CURVES);
                ("omega [rad/s]", sweeps)
            } else {
                (varied, curves(&parameter, &|run| (column.value)(&results(run)?.frequencies[0])))
            };
            let file = column.name.split('.').next().unwrap_or_default().replace('_', "-");
            let chart = Chart::new(&column.name, Axis::linear(x), Axis::linear(&column.unit));
            charts.push((file, chart.with(series)));
        }
        charts.retain(|(_, chart)| !chart.series.is_empty());
        charts
    }
}
