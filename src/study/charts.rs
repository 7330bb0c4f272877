//! A study's plots of values, each with the stem of its file's name.

use std::f64::consts::TAU;

use super::conditions::{heading_words, joined};
use super::findings::{Findings, View, rows_by_heading};
use super::numbers::StudyColumn;
use super::trials::Study;
use crate::output::chart::{Axis, Chart, ChartCurve, CurveStyle, LegendEntry, STYLES};
use crate::quantities::{Record, capitalised};

/// Positive values that span this factor or more get a log axis.
const WIDE: f64 = 100.0;
/// The most characters of a column's key in a file's name.
const LONGEST_STEM: usize = 50;

pub(super) type Plots = Vec<(String, Chart)>;

pub(super) fn stem(name: &str) -> String {
    let words = name.split(|it: char| !it.is_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("-").to_lowercase().chars().take(LONGEST_STEM).collect()
}

impl Study {
    /// An axis of the grid as that of a plot, with the place of each of its steps.
    pub(super) fn plot_axis(&self, index: usize) -> (Axis, Vec<f64>) {
        let axis = &self.axes[index];
        let Some(abscissa) = axis.abscissa() else {
            let (label, names) = self.step_names(axis);
            let places = (0..names.len()).map(|step| step as f64).collect();
            return (Axis { names, ..Axis::linear(label) }, places);
        };
        let values = &abscissa.values;
        let least = values.iter().copied().fold(f64::INFINITY, f64::min);
        let log = least > 0.0 && values.iter().any(|&value| value >= WIDE * least);
        let whole = values.iter().all(|value| value.fract() == 0.0);
        (Axis { log, whole, ..Axis::linear(self.abscissa_label(axis, &abscissa)) }, abscissa.values)
    }

    /// If the curves differ along two axes of the grid, lets the longer one set their colour and
    /// the other their dash, with a legend for each. `runs` has a run of each curve.
    pub(super) fn style_by_grid(&self, chart: &mut Chart, runs: &[usize], along: Option<usize>) {
        let steps = |axis: usize| self.axes[axis].steps.len();
        let mut axes: Vec<usize> = (0..self.axes.len()).collect();
        axes.retain(|&axis| Some(axis) != along && steps(axis) > 1);
        axes.sort_by_key(|&axis| std::cmp::Reverse(steps(axis)));
        let [by_colour, by_dash] = axes[..] else { return };
        let step_of = |run: usize, axis: usize| self.trials[run].place[axis];
        let mut pairs: Vec<_> =
            runs.iter().map(|&run| (step_of(run, by_colour), step_of(run, by_dash))).collect();
        let styles = pairs.clone();
        pairs.sort_unstable();
        pairs.dedup();
        let are_distinct = pairs.len() == runs.len()
            && steps(by_colour) <= STYLES.colours.len()
            && steps(by_dash) <= STYLES.dashes.len();
        if !are_distinct {
            return;
        }
        for (curve, (colour, dash)) in chart.curves.iter_mut().zip(styles) {
            curve.style = Some(CurveStyle { colour: Some(colour), dash: Some(dash) });
        }
        for axis in [by_colour, by_dash] {
            let entry = |step: usize| LegendEntry {
                name: self.step_words(axis, step),
                style: CurveStyle {
                    colour: (axis == by_colour).then_some(step),
                    dash: (axis == by_dash).then_some(step),
                },
            };
            chart.legends.push((0..steps(axis)).map(entry).collect());
        }
    }
}

impl Findings<'_> {
    /// The axis that values are plotted against: one that changes the design, if any does; then the
    /// one that refines, one with numbers, the longest, and the first.
    fn main_axis(&self) -> usize {
        let study = self.study;
        let merit = |&index: &usize| {
            let mut lines = study.families.iter().flat_map(|it| study.lines(&it.runs, Some(index)));
            let steps = study.axes[index].steps.len();
            let is_design = steps > 1 && lines.all(|line| line.len() == 1);
            let is_numeric = study.axes[index].abscissa().is_some();
            (is_design, Some(index) == self.convergence.axis, is_numeric && steps > 1, steps)
        };
        (0..study.axes.len()).rev().max_by_key(merit).unwrap_or_default()
    }

    /// The plots of one column. The first has the plain stem.
    pub fn value_plots(&self, column: &StudyColumn, stem: &str) -> Plots {
        if column.record != Record::Wave || !self.has_sweeps() {
            let mut chart = self.against_the_grid(column, View::Plain);
            if column.record == Record::Sea {
                chart.title += ", in irregular seas";
            }
            return vec![(stem.into(), chart)];
        }
        let mut plots = vec![(stem.into(), self.against_frequency(column))];
        for view in self.views(column).into_iter().filter(|_| self.study.varies_design()) {
            let (ending, words) = match view {
                View::Peak => ("peak", ": its peak"),
                View::Plain => ("parameter", ": in one wave"),
            };
            let mut chart = self.against_the_grid(column, view);
            chart.title += words;
            plots.push((format!("{stem}-{ending}"), chart));
        }
        plots
    }

    fn against_frequency(&self, column: &StudyColumn) -> Chart {
        let study = self.study;
        let is_by_period = self.is_by_period;
        let x = Axis::linear(if is_by_period { "Period T [s]" } else { "Frequency ω [rad/s]" });
        let mut chart = Chart::new(column.words(), x, ordinate(column));
        let varies_heading = study.variables().any(|variable| variable.is_option("heading"));
        let mut runs = Vec::new();
        for (run, results) in study.solved() {
            for rows in rows_by_heading(results) {
                let mut points = Vec::new();
                for &row in &rows {
                    let omega = results.frequencies[row].omega;
                    if let Some(value) =
                        self.numbers[run].value(column, row).filter(|_| omega.is_finite())
                    {
                        points.push([if is_by_period { TAU / omega } else { omega }, value]);
                    }
                }
                points.sort_by(|a, b| a[0].total_cmp(&b[0]));
                let heading = results.frequencies[rows[0]].heading.filter(|_| !varies_heading);
                let name = joined([study.legend(run, None), heading_words(heading)]);
                chart.curves.push(ChartCurve::new(name, points));
                runs.push(run);
            }
        }
        study.style_by_grid(&mut chart, &runs, None);
        chart
    }

    fn against_the_grid(&self, column: &StudyColumn, view: View) -> Chart {
        let study = self.study;
        let along = self.main_axis();
        let (x, places) = study.plot_axis(along);
        let mut chart = Chart::new(column.words(), x, ordinate(column));
        let common = self.common_condition(column, view);
        let peak = if view == View::Peak { "peak over the frequencies" } else { "" };
        chart.subtitle = capitalised(&joined([peak.into(), common.clone().unwrap_or_default()]));
        let solved: Vec<usize> = study.solved().map(|(run, _)| run).collect();
        let place = |run: usize| places[study.trials[run].place[along]];
        let mut runs = Vec::new();
        for mut line in study.lines(&solved, Some(along)) {
            line.sort_by(|&a, &b| place(a).total_cmp(&place(b)));
            let picks: Vec<_> = line.iter().map(|&run| self.picks(run, column, view)).collect();
            // There is a curve for the first wave or sea of each run, one for the second, and so on.
            let count = picks.iter().map(Vec::len).max().unwrap_or(0);
            for index in 0..count {
                let mut points = Vec::new();
                let mut conditions = Vec::new();
                for (&run, picks) in line.iter().zip(&picks) {
                    let Some(pick) = picks.get(index) else { continue };
                    let value = self.numbers[run].value(column, pick.row);
                    points.push([place(run), value.unwrap_or(f64::NAN)]);
                    conditions.push(pick.condition.as_str());
                }
                conditions.dedup();
                let condition = match conditions[..] {
                    _ if common.is_some() => String::new(),
                    [only] => only.into(),
                    [first, .., last] if count > 1 || !study.varies_waves(along) => {
                        format!("{first} to {last}")
                    }
                    _ => String::new(),
                };
                let name = joined([study.legend(line[0], Some(along)), condition]);
                chart.curves.push(ChartCurve::new(name, points));
                runs.push(line[0]);
            }
        }
        study.style_by_grid(&mut chart, &runs, Some(along));
        chart
    }
}

fn ordinate(column: &StudyColumn) -> Axis {
    Axis { log: column.is_error(), phase: column.is_phase(), ..Axis::linear(column.label()) }
}
