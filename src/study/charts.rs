//! A study's plots, each with the stem of its file's name.

use super::conditions::{frequency_words, heading_words, joined};
use super::findings::{Findings, View, rows_by_heading};
use super::numbers::{StudyColumn, Subject};
use super::ranking::contenders;
use crate::diagnostics::short;
use crate::output::chart::{Axis, Chart, Series};
use crate::quantities::{Record, capitalised};

/// Positive values that span this factor or more get a log axis.
const WIDE: f64 = 100.0;
/// Of a quantity's name in a file's.
const LONGEST_STEM: usize = 50;

pub(super) type Plots = Vec<(String, Chart)>;

pub(super) fn stem(name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(LONGEST_STEM).collect()
}

impl Findings<'_> {
    /// An axis of the grid as that of a plot, with the place of each of its steps.
    fn abscissa(&self, index: usize) -> (Axis, Vec<f64>) {
        let axis = &self.study.axes[index];
        let Some(abscissa) = axis.abscissa() else {
            let (label, names) = self.study.step_names(axis);
            let places = (0..names.len()).map(|step| step as f64).collect();
            return (Axis { names, ..Axis::linear(label) }, places);
        };
        let least = abscissa.values.iter().copied().fold(f64::INFINITY, f64::min);
        let log = least > 0.0 && abscissa.values.iter().any(|&value| value >= WIDE * least);
        (Axis { log, ..Axis::linear(self.study.abscissa_label(axis, &abscissa)) }, abscissa.values)
    }

    /// The axis that values are plotted against: one that changes the design, if any does; then the
    /// one that refines, one with numbers, the longest, and the first.
    fn main_axis(&self) -> usize {
        let study = self.study;
        let merit = |&index: &usize| {
            let mut lines = study.problems.iter().flat_map(|it| study.lines(&it.runs, Some(index)));
            let steps = study.axes[index].steps.len();
            let is_design = steps > 1 && lines.all(|line| line.len() == 1);
            let is_numeric = study.axes[index].abscissa().is_some();
            (is_design, Some(index) == self.convergence.axis, is_numeric && steps > 1, steps)
        };
        (0..study.axes.len()).rev().max_by_key(merit).unwrap_or_default()
    }

    /// The first has the plain stem.
    pub fn value_plots(&self, column: &StudyColumn, stem: &str) -> Plots {
        if column.record != Record::Wave || !self.has_sweeps() {
            return vec![(stem.into(), self.against_the_grid(column, View::Plain))];
        }
        let mut plots = vec![(stem.into(), self.against_frequency(column))];
        for view in self.views(column).into_iter().filter(|_| self.study.varies_design()) {
            let ending = if view == View::Peak { "peak" } else { "parameter" };
            plots.push((format!("{stem}-{ending}"), self.against_the_grid(column, view)));
        }
        plots
    }

    fn against_frequency(&self, column: &StudyColumn) -> Chart {
        let mut chart =
            Chart::new(column.words(), Axis::linear("Frequency ω [rad/s]"), ordinate(column));
        for (run, results) in self.study.solved() {
            for rows in rows_by_heading(results) {
                let waves = rows.iter().map(|&row| (row, results.frequencies[row].omega));
                let mut points: Vec<[f64; 2]> = waves
                    .filter(|(_, omega)| omega.is_finite())
                    .filter_map(|(row, omega)| Some([omega, self.numbers[run].value(column, row)?]))
                    .collect();
                points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                let heading = results.frequencies[rows[0]].heading;
                let is_varied = self.study.variables().any(|it| it.is_option("heading"));
                let name =
                    [self.study.legend(run, None), heading_words(heading.filter(|_| !is_varied))];
                chart.series.push(Series::new(joined(name), points));
            }
        }
        chart
    }

    fn against_the_grid(&self, column: &StudyColumn, view: View) -> Chart {
        let (study, along) = (self.study, self.main_axis());
        let (x, places) = self.abscissa(along);
        let mut chart = Chart::new(column.words(), x, ordinate(column));
        let common = self.common_condition(column, view);
        let peak = if view == View::Peak { "peak over the frequencies" } else { "" };
        chart.subtitle = capitalised(&joined([peak.into(), common.clone().unwrap_or_default()]));
        let solved: Vec<usize> = study.solved().map(|(run, _)| run).collect();
        let place = |run: usize| places[study.trials[run].place[along]];
        for mut line in study.lines(&solved, Some(along)) {
            line.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
            let picks: Vec<_> = line.iter().map(|&run| self.picks(run, column, view)).collect();
            // A curve for the first wave or sea of each run, one for the second, and so on.
            let count = picks.iter().map(Vec::len).max().unwrap_or(0);
            for index in 0..count {
                let own: Vec<_> = line
                    .iter()
                    .zip(&picks)
                    .filter_map(|(&run, it)| Some((run, it.get(index)?)))
                    .collect();
                let first = &own[0].1.condition;
                let condition = match own.iter().all(|(_, pick)| pick.condition == *first) {
                    _ if common.is_some() => String::new(),
                    true => first.clone(),
                    false if count == 1 && study.varies_waves(along) => String::new(),
                    false => format!("{first} to {}", own[own.len() - 1].1.condition),
                };
                let value =
                    |run: usize, row| self.numbers[run].value(column, row).unwrap_or(f64::NAN);
                let points = own.iter().map(|&(run, pick)| [place(run), value(run, pick.row)]);
                let name = joined([study.legend(line[0], Some(along)), condition]);
                chart.series.push(Series::new(name, points));
            }
        }
        chart
    }

    /// Of each kind of error, and of the error of each quantity that was asked for.
    pub fn error_plots(&self) -> Plots {
        let study = self.study;
        let mut plots = Vec::new();
        if !study.varies_method() {
            return plots;
        }
        for measure in self.kinds_with_errors().iter().chain(&self.subjects_asked_for()) {
            plots.extend(self.plots_of_error(measure));
        }
        plots
    }

    fn plots_of_error(&self, measure: &Subject) -> Plots {
        let study = self.study;
        let condition = match measure {
            Subject::Result(_) => self
                .common_condition(&measure.error(), View::Plain)
                .unwrap_or("largest in its table".into()),
            Subject::Kind(_) => self.frequencies_words(),
        };
        let subtitle =
            capitalised(&joined([condition, format!("against {}", study.reference.words())]));
        let (contenders, along) = contenders(study, &self.convergence);
        let plot = |ending: &str, x: Axis, series: Vec<Series>| {
            let chart =
                Chart::new(measure.error_words(), x, Axis::log("Relative error")).with(series);
            let name = format!("{}-{ending}", stem(&measure.error().key));
            (name, Chart { subtitle: subtitle.clone(), ..chart })
        };
        let curves = |lines: &[Vec<usize>], along: Option<usize>, place: &dyn Fn(usize) -> f64| {
            let mut curves = Vec::new();
            for runs in lines {
                let point = |&run: &usize| Some([place(run), self.error_of_run(run, measure)?]);
                let mut points: Vec<_> =
                    runs.iter().filter_map(point).filter(|it| it[1] > 0.0).collect();
                points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                curves.push(Series::new(study.legend(runs[0], along), points));
            }
            curves
        };
        let unknowns = |run: usize| study.unknowns(run);
        let seconds = |run: usize| study.trials[run].solved().results.seconds["total"];
        let mut plots = vec![
            plot("unknowns", Axis::log("Unknowns N"), curves(&contenders, along, &unknowns)),
            plot("time", Axis::log("Time [s]"), curves(&contenders, along, &seconds)),
        ];
        if let Some(along) = self.convergence.axis {
            let (x, places) = self.abscissa(along);
            let place = |run: usize| places[study.trials[run].place[along]];
            plots.push(plot("parameter", x, curves(&self.convergence.series, Some(along), &place)));
        }
        plots
    }

    /// The frequencies over which an error is the largest.
    fn frequencies_words(&self) -> String {
        let all = self.study.solved().flat_map(|(_, results)| &results.settings.omega);
        let least = all.clone().copied().fold(f64::INFINITY, f64::min);
        match all.copied().fold(least, f64::max) {
            most if most == least => frequency_words(least),
            most => format!(
                "largest for ω from {} to {} rad/s",
                short(least),
                short(most).replace("inf", "∞")
            ),
        }
    }
}

fn ordinate(column: &StudyColumn) -> Axis {
    let log = column.is_error();
    Axis { log, phase: column.is_phase(), ..Axis::linear(column.label()) }
}
