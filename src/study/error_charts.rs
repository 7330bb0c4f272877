//! A study's plots of errors: against the cell size, the cost, and the number that refines.

use super::charts::{Plots, stem};
use super::conditions::{frequency_range_words, joined};
use super::findings::{Findings, View};
use super::numbers::Subject;
use super::ranking::Contenders;
use crate::output::chart::{Axis, Chart, ChartCurve, Slope};
use crate::quantities::{capitalised, titled};

/// A plot has triangles for up to so many slopes, which must differ by `DISTINCT_SLOPES` of the
/// steeper one.
const MOST_TRIANGLES: usize = 4;
const DISTINCT_SLOPES: f64 = 0.15;

/// A triangle starts and ends at these shares of the step between two runs.
const TRIANGLE_START: f64 = 0.3;
const TRIANGLE_END: f64 = 0.8;
/// A triangle lies under its curve by this share of the plot's height.
const TRIANGLE_DROP: f64 = 0.04;

/// What an error is plotted against.
struct Against<'a> {
    /// The end of the file's name.
    ending: &'static str,
    /// The end of the title.
    words: String,
    axis: Axis,
    /// The runs of each curve.
    lines: &'a [Vec<usize>],
    /// The axis of the grid along which those differ.
    along: Option<usize>,
    place: &'a dyn Fn(usize) -> Option<f64>,
    has_slopes: bool,
}

impl Findings<'_> {
    /// The plots of each kind of error, and of the error of each result that was asked for.
    pub fn error_plots(&self) -> Plots {
        let study = self.study;
        let convergence = &self.convergence;
        if !study.varies_method() {
            return Vec::new();
        }
        let contenders = Contenders::of(study, convergence);
        let size = |run: usize| convergence.size(run);
        let unknowns = |run: usize| Some(study.run(run).results.unknowns as f64);
        let seconds = |run: usize| study.run(run).results.seconds.get("total").copied();
        let against = |ending, words: &str, label: &str, place| Against {
            ending,
            words: words.into(),
            axis: Axis::log(label),
            lines: &contenders.runs,
            along: contenders.along,
            place,
            has_slopes: true,
        };
        let mut all = Vec::new();
        if convergence.has_rates() {
            let label = titled(&format!("{} h", capitalised(convergence.cell_size.words())), "m");
            let lines = &convergence.series[..];
            let along = convergence.axis;
            all.push(Against { lines, along, ..against("size", "cell size", &label, &size) });
        }
        all.push(against("unknowns", "unknowns", "Unknowns N", &unknowns));
        all.push(Against { has_slopes: false, ..against("time", "time", "Time [s]", &seconds) });
        let refining = convergence.axis.map(|axis| (axis, study.plot_axis(axis)));
        let step = |run: usize| {
            refining.as_ref().map(|(axis, (_, places))| places[study.trials[run].place[*axis]])
        };
        if let Some((along, (axis, _))) = &refining {
            all.push(Against {
                ending: "parameter",
                words: joined(study.axes[*along].variables.iter().map(|it| it.name.clone())),
                axis: axis.clone(),
                lines: &convergence.series,
                along: Some(*along),
                place: &step,
                has_slopes: false,
            });
        }

        let mut plots = Vec::new();
        for subject in self.kinds_with_errors().iter().chain(&self.subjects_asked_for()) {
            for against in &all {
                let name = format!("{}-{}", stem(&subject.error().key), against.ending);
                plots.push((name, self.error_chart(subject, against)));
            }
        }
        plots
    }

    fn error_chart(&self, subject: &Subject, against: &Against) -> Chart {
        let study = self.study;
        let title = format!("{}, against {}", subject.error_words(), against.words);
        let mut chart = Chart::new(title, against.axis.clone(), Axis::log(subject.error().label()));
        let condition = match subject {
            Subject::Kind(_) => frequency_range_words(study.solved().map(|(_, it)| it)),
            Subject::Result(_) => {
                let common = self.common_condition(&subject.error(), View::Plain);
                common.unwrap_or("largest in its table".into())
            }
        };
        let reference = format!("errors from {}", study.reference.words());
        chart.subtitle = capitalised(&joined([condition, reference]));
        for runs in against.lines {
            let mut points: Vec<_> =
                runs.iter().filter_map(|&run| self.point(subject, against, run)).collect();
            points.sort_by(|a, b| a[0].total_cmp(&b[0]));
            chart.curves.push(ChartCurve::new(study.legend(runs[0], against.along), points));
        }
        let firsts: Vec<usize> = against.lines.iter().map(|runs| runs[0]).collect();
        study.style_by_grid(&mut chart, &firsts, against.along);
        if against.has_slopes {
            chart.slopes = self.slopes(subject, against, &chart.curves);
        }
        chart
    }

    fn point(&self, subject: &Subject, against: &Against, run: usize) -> Option<[f64; 2]> {
        let error = self.error_of_run(run, subject).filter(|&error| error > 0.0)?;
        Some([(against.place)(run)?, error])
    }

    /// A triangle at the last step with a rate of each curve, but only one for each slope. Of curves
    /// with like slopes the lowest gets it, as there is most room under that one.
    fn slopes(&self, subject: &Subject, against: &Against, curves: &[ChartCurve]) -> Vec<Slope> {
        let mut steps = Vec::new();
        for (curve, runs) in against.lines.iter().enumerate() {
            let last_step = runs.iter().rev().find_map(|&run| {
                self.convergence.rate(&self.numbers, run, subject, None).ok()?;
                let coarser = self.point(subject, against, self.convergence.coarser(run)?)?;
                Some((curve, coarser, self.point(subject, against, run)?))
            });
            steps.extend(
                last_step.filter(|(_, coarse, fine)| fine[1] < coarse[1] && fine[0] != coarse[0]),
            );
        }
        steps.sort_by(|(.., a), (.., b)| a[1].total_cmp(&b[1]));

        let errors = || curves.iter().flat_map(|curve| &curve.points).map(|point| point[1]);
        let height = errors().fold(0.0, f64::max) / errors().fold(f64::INFINITY, f64::min);
        let mut drawn: Vec<f64> = Vec::new();
        let mut triangles = Vec::new();
        for (curve, coarse, fine) in steps {
            let slope = (fine[1] / coarse[1]).ln() / (fine[0] / coarse[0]).ln();
            let is_like = |other: &f64| {
                (other - slope).abs() < DISTINCT_SLOPES * other.abs().max(slope.abs())
            };
            if drawn.len() == MOST_TRIANGLES || drawn.iter().any(is_like) {
                continue;
            }
            drawn.push(slope);
            let [from, to] = [TRIANGLE_START, TRIANGLE_END].map(|share| {
                let [x, y] = [0, 1].map(|i| coarse[i] * (fine[i] / coarse[i]).powf(share));
                [x, y / height.powf(TRIANGLE_DROP)]
            });
            triangles.push(Slope {
                curve,
                from,
                to,
                label: format!("{slope:.1}").replace('-', "−"),
            });
        }
        triangles
    }
}
