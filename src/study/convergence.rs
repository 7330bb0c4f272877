//! Errors against each problem's reference, and the rates at which they fall.

use super::axis::Target;
use super::numbers::{KINDS, RunNumbers, StudyColumn, Subject};
use super::problems::{Problem, worst_estimate};
use super::trials::Study;
use crate::diagnostics::Log;
use crate::quantities::ErrorNorm;
use crate::results::{ErrorEstimate, Results};

/// A rate from a smaller change in the unknowns would be noise.
pub(super) const LEAST_GROWTH: f64 = 1.05;
const ROUND_OFF: f64 = 1e-13;
/// A reference whose own estimate is above this share of an error spoils that error.
const SPOILS: f64 = 0.5;

/// Why a run has no rate.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum NoRate {
    Alone,
    Coarsest,
    Reference,
    SameSize,
    TooSmall,
    NoError,
}

impl NoRate {
    /// What stands in the place of the rate, and what that means.
    pub fn words(self) -> [&'static str; 2] {
        match self {
            Self::Alone => {
                ["alone", "no varied number refines this run; vary refine, order or a cell size"]
            }
            Self::Coarsest => ["coarsest", "a rate needs a coarser run before it"],
            Self::Reference => {
                ["reference", "the finest run has no error; --reference converged gives it one"]
            }
            Self::SameSize => [
                "same size",
                "the unknowns grew by less than 5%; also vary refine, order or a cell size",
            ],
            Self::TooSmall => ["too small", "the error is below what the reference can tell"],
            Self::NoError => [
                "no error",
                "this run, the one before it or the reference lacks the quantity, or it is zero",
            ],
        }
    }
}

pub(super) struct Convergence<'a> {
    study: &'a Study,
    /// The axis along which the runs are refined, if there is one.
    pub axis: Option<usize>,
    /// Runs of one problem that differ along that axis only, in rising order of unknowns.
    pub series: Vec<Vec<usize>>,
    /// For each run that was solved, its problem and the run before it in its series.
    places: Vec<Option<(&'a Problem, Option<usize>)>>,
}

impl Study {
    pub(super) fn unknowns(&self, run: usize) -> f64 {
        self.trials[run].solved().results.unknowns as f64
    }

    /// What the runs of a problem are measured against, if anything.
    pub(super) fn reference_of<'a>(&'a self, problem: &'a Problem) -> Option<&'a Results> {
        match &problem.converged {
            Some(outcome) => outcome.as_ref().ok().map(|solved| &solved.results),
            None => (problem.runs.len() > 1).then(|| &self.trials[problem.finest].solved().results),
        }
    }

    fn series(&self, axis: Option<usize>) -> Vec<Vec<usize>> {
        let mut all: Vec<_> =
            self.problems.iter().flat_map(|it| self.lines(&it.runs, axis)).collect();
        for series in &mut all {
            series.sort_by(|&a, &b| self.unknowns(a).total_cmp(&self.unknowns(b)));
        }
        all
    }

    /// The most that the unknowns grow along any of these series.
    pub(super) fn growth(&self, series: &[Vec<usize>]) -> f64 {
        let growth =
            |runs: &Vec<usize>| self.unknowns(runs[runs.len() - 1]) / self.unknowns(runs[0]);
        series.iter().map(growth).fold(1.0, f64::max)
    }
}

impl<'a> Convergence<'a> {
    pub fn of(study: &'a Study) -> Self {
        let may_refine = |&index: &usize| {
            let axis = &study.axes[index];
            let is_input = axis.variables.iter().any(|it| matches!(it.target, Target::Input));
            (is_input || axis.abscissa().is_some())
                && study.series(Some(index)).iter().any(|series| series.len() > 1)
        };
        let growth = |&axis: &usize| study.growth(&study.series(Some(axis)));
        let axes = (0..study.axes.len()).rev().filter(may_refine);
        let axis = axes.max_by(|a, b| growth(a).total_cmp(&growth(b)));
        let series = study.series(axis);
        let mut places = vec![None; study.trials.len()];
        for problem in &study.problems {
            for &run in &problem.runs {
                let mut steps = series.iter().flat_map(|series| series.array_windows());
                let before = steps.find(|[_, after]| *after == run).map(|[before, _]| *before);
                places[run] = Some((problem, before));
            }
        }
        Self { study, axis, series, places }
    }

    /// Adds the errors and the rates of the two kinds, and of each quantity that is shown.
    pub fn measure(&self, runs: &mut [RunNumbers], shown: &[StudyColumn]) {
        let kinds = KINDS.map(Subject::Kind);
        let subjects: Vec<_> = shown.iter().filter_map(|it| Some((it, it.subject()?))).collect();
        for problem in &self.study.problems {
            let Some(reference) = self.study.reference_of(problem) else { continue };
            let wanted = RunNumbers::of(reference);
            for &run in &problem.runs {
                let own = &self.study.trials[run].solved().results;
                if std::ptr::eq(own, reference) || !have_same_waves(own, reference) {
                    continue;
                }
                let differences = differences(own, reference);
                for kind in &kinds {
                    runs[run].set(
                        kind.error(),
                        differences.iter().map(|it| kind.kind().of(it)).collect(),
                    );
                }
                for (column, subject) in &subjects {
                    let pairs = runs[run].values(column).iter().zip(wanted.values(column));
                    let zero = wanted.round_off(column);
                    let errors =
                        pairs.map(|(&found, &wanted)| error(column, found?, wanted?, zero));
                    let errors = errors.collect();
                    runs[run].set(subject.error(), errors);
                }
            }
        }
        for subject in kinds.iter().chain(subjects.iter().map(|(_, subject)| subject)) {
            for run in 0..runs.len() {
                let rate = |row| self.rate(runs, run, subject, Some(row)).ok();
                let rates: Vec<_> =
                    (0..runs[run].values(&subject.error()).len()).map(rate).collect();
                if !rates.is_empty() {
                    runs[run].set(subject.rate(), rates);
                }
            }
        }
    }

    /// The power of the cell size, taken as 1/√unknowns, with which an error has fallen since the
    /// run before: in one row, or its largest in all.
    pub fn rate(
        &self,
        runs: &[RunNumbers],
        run: usize,
        subject: &Subject,
        row: Option<usize>,
    ) -> Result<f64, NoRate> {
        let (problem, before) = self.places[run].ok_or(NoRate::NoError)?;
        let Some(before) = before else {
            let own = self.series.iter().find(|series| series.len() > 1 && series[0] == run);
            return Err(match own.map(|series| self.study.growth(std::slice::from_ref(series))) {
                None => NoRate::Alone,
                Some(..LEAST_GROWTH) => NoRate::SameSize,
                Some(_) => NoRate::Coarsest,
            });
        };
        let growth = self.study.unknowns(run) / self.study.unknowns(before);
        if growth < LEAST_GROWTH {
            return Err(NoRate::SameSize);
        }
        let mut floor = ROUND_OFF;
        match &problem.converged {
            None if run == problem.finest => return Err(NoRate::Reference),
            Some(Ok(converged)) => {
                floor = worst_estimate(&converged.results, subject.kind()).unwrap_or(floor);
            }
            _ => {}
        }
        let [old, new] = [before, run].map(|run| runs[run].largest(&subject.error(), row));
        let (old, new) = old.zip(new).ok_or(NoRate::NoError)?;
        if old.min(new) <= floor {
            return Err(NoRate::TooSmall);
        }
        Ok(2.0 * (old / new).ln() / growth.ln())
    }

    /// Warns, once each, of a reference that failed and of one that is no better than its runs.
    pub fn check_references(&self, runs: &[RunNumbers], log: &mut Log) {
        let (mut failure, mut doubt) = (None, None);
        for problem in &self.study.problems {
            let name = self.study.name(&self.study.trials[problem.finest]);
            if let Some(Err(error)) = &problem.converged {
                failure = Some(format!(
                    "{name}: there are no errors, as the converged solution failed: {error}"
                ));
            }
            let Some(reference) = self.study.reference_of(problem) else { continue };
            for kind in KINDS {
                let estimate = worst_estimate(reference, kind);
                let error = Subject::Kind(kind).error();
                let errors = problem.runs.iter().filter_map(|&run| runs[run].largest(&error, None));
                let Some((least, estimate)) = errors.reduce(f64::min).zip(estimate) else {
                    continue;
                };
                if estimate > SPOILS * least && doubt.is_none() {
                    let (which, cure) = match problem.converged {
                        Some(_) => ("its converged solution", "read smaller errors as below that"),
                        None => ("this finest run", "give --reference converged"),
                    };
                    doubt = Some(format!(
                        "{name}: {which} has an estimated {} error of {estimate:.1e} itself, so a difference of {least:.1e} from it is no true error; {cure}",
                        kind.key().replace('_', "-")
                    ));
                }
            }
        }
        if let Some(message) = failure {
            log.warn("reference-failed", message);
        }
        if let Some(message) = doubt {
            log.warn("reference-inexact", message);
        }
    }
}

fn have_same_waves(one: &Results, other: &Results) -> bool {
    let [one, other] =
        [one, other].map(|it| it.frequencies.iter().map(|it| (it.omega, it.heading)));
    one.eq(other)
}

/// The relative error, or that of a phase in radians. There is none if the reference is no more
/// than `zero`.
fn error(column: &StudyColumn, found: f64, wanted: f64, zero: f64) -> Option<f64> {
    if column.is_phase() {
        return Some(((found - wanted + 180.0).rem_euclid(360.0) - 180.0).to_radians().abs());
    }
    (wanted.abs() > zero).then(|| ((found - wanted) / wanted).abs())
}

/// The largest error of each kind at each wave.
fn differences(results: &Results, reference: &Results) -> Vec<ErrorEstimate> {
    let Results { bodies, settings, .. } = reference;
    let norm = ErrorNorm::new(bodies, settings.axisymmetric, settings.density, settings.gravity);
    let waves = results.frequencies.iter().zip(&reference.frequencies);
    waves.map(|(found, wanted)| norm.difference(found, wanted)).collect()
}
