//! Which runs solve one problem, and what their errors are measured against.

use super::batch::{Runner, Solved};
use crate::case::{Case, Group};
use crate::diagnostics::Result;
use crate::quantities::ErrorKind;
use crate::results::Results;
use crate::settings::Settings;

/// Unless the finest of several meshes has this many times the unknowns of the coarsest, it is no
/// better than they are.
const CLEARLY_FINER: f64 = 1.5;

/// A converged solution's tolerance is this share of the best run's estimate, within these bounds.
const SHARE_OF_THE_BEST: f64 = 1e-3;
const TOLERANCES: [f64; 2] = [1e-9, 1e-7];

/// What the errors of a study are against.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reference {
    /// The run with the most unknowns.
    Finest,
    /// The default method at a tight tolerance.
    Converged,
}

impl Reference {
    pub const ALL: [Self; 2] = [Self::Finest, Self::Converged];

    pub fn name(self) -> &'static str {
        match self {
            Self::Finest => "finest",
            Self::Converged => "converged",
        }
    }

    pub(super) fn words(self) -> &'static str {
        match self {
            Self::Finest => "the finest run",
            Self::Converged => "a converged solution",
        }
    }
}

/// One point of the grid.
pub(super) struct Trial {
    /// Its step along each axis.
    pub place: Vec<usize>,
    pub outcome: Result<(Case, Solved)>,
}

/// Runs that differ only in the mesh or the method.
pub(super) struct Problem {
    /// Indices of trials, all solved.
    pub runs: Vec<usize>,
    pub finest: usize,
    /// Present if errors are against a converged solution.
    pub converged: Option<Result<Solved>>,
}

impl Trial {
    pub fn results(&self) -> Option<&Results> {
        Some(&self.outcome.as_ref().ok()?.1.results)
    }

    /// Of a run of a [`Problem`].
    pub fn solved(&self) -> &Solved {
        &self.outcome.as_ref().expect("a problem's runs were solved").1
    }

    fn case(&self) -> &Case {
        &self.outcome.as_ref().expect("a problem's runs were solved").0
    }
}

/// The settings with the default method.
fn without_method(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    Group::Method.reset(&mut settings);
    settings
}

fn are_one_problem(one: &Trial, other: &Trial) -> bool {
    let same_outline = match (&one.solved().outline, &other.solved().outline) {
        (Some(one), Some(other)) => std::sync::Arc::ptr_eq(one, other) || one.matches(other),
        _ => true,
    };
    // Two stations of a parallel middle body are alike, but are not each other's check.
    let station = |trial: &Trial| trial.case().constants.get("station").cloned();
    same_outline && station(one) == station(other)
}

/// Sorts the runs that were solved into problems.
pub(super) fn group(trials: &[Trial]) -> Vec<Problem> {
    let mut found: Vec<(Settings, Problem)> = Vec::new();
    for (index, trial) in trials.iter().enumerate().filter(|(_, it)| it.outcome.is_ok()) {
        // How a mesh is read shows in its outline.
        let mut physics = without_method(&trial.case().settings);
        Group::Mesh.reset(&mut physics);
        let is_own = |(theirs, problem): &&mut (Settings, Problem)| {
            *theirs == physics && are_one_problem(trial, &trials[problem.runs[0]])
        };
        let Some((_, problem)) = found.iter_mut().find(is_own) else {
            found.push((physics, Problem { runs: vec![index], finest: index, converged: None }));
            continue;
        };
        problem.runs.push(index);
        let fineness = |run: usize| {
            let results = &trials[run].solved().results;
            (results.unknowns, -worst_estimate(results, ErrorKind::Linear).unwrap_or(0.0))
        };
        if fineness(index) >= fineness(problem.finest) {
            problem.finest = index;
        }
    }
    found.into_iter().map(|(_, problem)| problem).collect()
}

/// The largest estimated error of a kind at any wave.
pub(super) fn worst_estimate(results: &Results, kind: ErrorKind) -> Option<f64> {
    let estimates = results.frequencies.iter().filter_map(|wave| kind.of(&wave.error_estimate?));
    estimates.reduce(f64::max)
}

/// Runs that chose their own frequencies are solved again at those of their finest run.
pub(super) fn align_frequencies(trials: &mut [Trial], problems: &[Problem], runner: &Runner) {
    let omega = |run: usize| &trials[run].solved().results.settings.omega;
    let mut again: Vec<(usize, Case)> = Vec::new();
    for problem in problems {
        for &run in problem.runs.iter().filter(|&&run| omega(run) != omega(problem.finest)) {
            let mut case = trials[run].case().clone();
            case.settings.omega = omega(problem.finest).clone();
            again.push((run, case));
        }
    }
    let cases: Vec<&Case> = again.iter().map(|(_, case)| case).collect();
    for ((run, _), outcome) in again.iter().zip(runner.solve("solving again", &cases)) {
        // It keeps the case as asked for, which says what problem it solves.
        trials[*run].outcome = outcome.map(|solved| (trials[*run].case().clone(), solved));
    }
}

/// The finest run, unless the meshes differ and none of them is clearly the finest.
pub(super) fn default_reference(trials: &[Trial], problems: &[Problem]) -> Reference {
    let lacks_a_finest = |problem: &Problem| {
        let (finest, runs) = (&trials[problem.finest], || problem.runs.iter().map(|&i| &trials[i]));
        let source = |trial: &Trial| (trial.case().input.clone(), trial.case().constants.clone());
        let unknowns = |trial: &Trial| trial.solved().results.unknowns as f64;
        runs().any(|run| source(run) != source(finest))
            && runs().all(|run| unknowns(finest) < CLEARLY_FINER * unknowns(run))
    };
    if problems.iter().any(lacks_a_finest) { Reference::Converged } else { Reference::Finest }
}

pub(super) fn converge(trials: &[Trial], problems: &mut [Problem], runner: &Runner) {
    // One tolerance for all lets problems share a solution.
    let estimates =
        trials.iter().filter_map(|trial| worst_estimate(trial.results()?, ErrorKind::Linear));
    let best = estimates.reduce(f64::min).map_or(0.0, |best| SHARE_OF_THE_BEST * best);
    let tolerance = best.clamp(TOLERANCES[0], TOLERANCES[1]);
    let case = |problem: &Problem| {
        // The solver refines a mesh but keeps its facets. So the mesh that follows the curves best
        // serves, and among equals the smallest.
        let merit = |&run: &usize| {
            let Solved { outline, results, .. } = trials[run].solved();
            (outline.as_ref().map_or(0.0, |it| it.roughness()), results.mesh.cells)
        };
        let by_merit = |a: &usize, b: &usize| {
            merit(a).0.total_cmp(&merit(b).0).then(merit(a).1.cmp(&merit(b).1))
        };
        let chosen = &trials[problem.runs.iter().copied().min_by(by_merit).unwrap_or_default()];
        let omega = chosen.solved().results.settings.omega.clone();
        let settings = without_method(&chosen.case().settings);
        let settings = Settings { omega, tolerance: Some(tolerance), ..settings };
        Case { settings, ..chosen.case().clone() }
    };
    let cases: Vec<Case> = problems.iter().map(case).collect();
    let outcomes = runner.solve("converging", &cases.iter().collect::<Vec<_>>());
    for (problem, outcome) in problems.iter_mut().zip(outcomes) {
        problem.converged = Some(outcome);
    }
}
