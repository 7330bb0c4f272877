//! Which runs solve one physical problem, and what their errors are measured against.

use std::sync::Arc;

use super::batch::{Runner, SolvedRun};
use super::outline::MeshOutline;
use crate::case::{Case, OptionGroup};
use crate::diagnostics::Result;
use crate::input::constants::Constant;
use crate::quantities::ErrorKind;
use crate::results::Results;
use crate::settings::{Enrich, Settings};

/// A converged solution's tolerance is this share of the best run's estimate, within two bounds.
const SHARE_OF_THE_BEST: f64 = 1e-3;
const TIGHTEST_TOLERANCE: f64 = 1e-9;
const LOOSEST_TOLERANCE: f64 = 1e-7;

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
    pub outcome: Result<(Case, SolvedRun)>,
}

/// Runs that differ only in the mesh or the method.
pub(super) struct Family {
    /// Indices of trials, all solved.
    pub runs: Vec<usize>,
    pub finest: usize,
    /// Present if errors are against a converged solution.
    pub converged: Option<Result<SolvedRun>>,
}

impl Trial {
    pub fn results(&self) -> Option<&Results> {
        Some(&self.outcome.as_ref().ok()?.1.results)
    }

    /// The outcome of a run that is known to have been solved, as those of a [`Family`] are.
    pub fn solved(&self) -> &SolvedRun {
        &self.outcome.as_ref().expect("a family's runs were solved").1
    }

    fn case(&self) -> &Case {
        &self.outcome.as_ref().expect("a family's runs were solved").0
    }
}

/// The settings with the default method.
fn without_method(settings: &Settings) -> Settings {
    let mut settings = settings.clone();
    OptionGroup::Method.reset(&mut settings);
    settings
}

/// What says which physical problem a run solves.
struct Identity<'a> {
    /// The settings but for the method, and for how the mesh is read, which shows in the outline.
    physics: Settings,
    outline: Option<&'a Arc<MeshOutline>>,
    /// Two stations of a parallel middle body are alike, but are not each other's check.
    station: Option<&'a Constant>,
}

impl<'a> Identity<'a> {
    fn of(case: &'a Case, outline: Option<&'a Arc<MeshOutline>>) -> Self {
        let mut physics = without_method(&case.settings);
        OptionGroup::Mesh.reset(&mut physics);
        Self { physics, outline, station: case.constants.get("station") }
    }

    fn matches(&self, other: &Self) -> bool {
        let outlines = self.outline.zip(other.outline);
        self.physics == other.physics
            && self.station == other.station
            && outlines.is_none_or(|(one, other)| Arc::ptr_eq(one, other) || one.matches(other))
    }
}

/// Sorts numbered runs into the sets that solve one physical problem.
fn alike<'a>(runs: impl Iterator<Item = (usize, Identity<'a>)>) -> Vec<Vec<usize>> {
    let mut sets: Vec<(Identity, Vec<usize>)> = Vec::new();
    for (run, identity) in runs {
        match sets.iter_mut().find(|(first, _)| first.matches(&identity)) {
            Some((_, set)) => set.push(run),
            None => sets.push((identity, vec![run])),
        }
    }
    sets.into_iter().map(|(_, set)| set).collect()
}

/// Gives each corner one radius in all runs of a given order that will be compared. A radius that
/// shrank with the cells would lose the full rate of convergence.
pub(super) fn fix_radii(cases: &mut [&mut Case], runner: &Runner) {
    let follows_its_cells = |settings: &Settings| {
        settings.order.is_some()
            && settings.tolerance.is_none()
            && settings.enrich == Enrich::Radius
            && settings.radius.is_none()
    };
    if !cases.iter().any(|case| follows_its_cells(&case.settings)) {
        return;
    }
    let shared: Vec<&Case> = cases.iter().map(|case| &**case).collect();
    let outlines = runner.outlines(&shared);
    let identities =
        outlines.iter().map(|(run, it)| (*run, Identity::of(shared[*run], it.as_ref())));
    let mut sets = alike(identities);
    sets.retain(|set| set.len() > 1);
    for run in sets.concat() {
        let settings = &mut cases[run].settings;
        settings.fixed_radius |= follows_its_cells(settings);
    }
}

/// Sorts the runs that were solved into families.
pub(super) fn group(trials: &[Trial]) -> Vec<Family> {
    let solved = trials.iter().enumerate().filter_map(|(run, trial)| {
        let (case, solved) = trial.outcome.as_ref().ok()?;
        Some((run, Identity::of(case, solved.outline.as_ref())))
    });
    // Of runs with as many unknowns, the finer one has the smaller estimate.
    let fineness = |run: usize| {
        let results = &trials[run].solved().results;
        (results.unknowns, -ErrorKind::Linear.worst(results).unwrap_or(0.0))
    };
    let mut families = Vec::new();
    for runs in alike(solved) {
        let finer = |a: usize, b: usize| if fineness(b) >= fineness(a) { b } else { a };
        let finest = runs.iter().copied().fold(runs[0], finer);
        families.push(Family { runs, finest, converged: None });
    }
    families
}

/// Runs that chose their own frequencies are solved again at those of their finest run.
pub(super) fn align_frequencies(trials: &mut [Trial], families: &[Family], runner: &Runner) {
    let omega = |run: usize| &trials[run].solved().results.settings.omega;
    let mut again: Vec<(usize, Case)> = Vec::new();
    for family in families {
        for &run in family.runs.iter().filter(|&&run| omega(run) != omega(family.finest)) {
            let mut case = trials[run].case().clone();
            case.settings.omega = omega(family.finest).clone();
            again.push((run, case));
        }
    }
    let cases: Vec<&Case> = again.iter().map(|(_, case)| case).collect();
    for ((run, _), outcome) in again.iter().zip(runner.solve("solving again", &cases)) {
        // It keeps the case as asked for, which says which family it is of.
        trials[*run].outcome = outcome.map(|solved| (trials[*run].case().clone(), solved));
    }
}

/// Solves each family by the default method, far more accurately than any of its runs.
pub(super) fn converge(trials: &[Trial], families: &mut [Family], runner: &Runner) {
    // One tolerance for all lets families share a solution.
    let estimates = trials.iter().filter_map(|trial| ErrorKind::Linear.worst(trial.results()?));
    let best = estimates.reduce(f64::min).map_or(0.0, |best| SHARE_OF_THE_BEST * best);
    let tolerance = best.clamp(TIGHTEST_TOLERANCE, LOOSEST_TOLERANCE);
    let case = |family: &Family| {
        // The solver refines a mesh but keeps its facets. So the mesh that follows the curves best
        // serves, and among equals the smallest.
        let merit = |&run: &usize| {
            let SolvedRun { outline, results, .. } = trials[run].solved();
            (outline.as_ref().map_or(0.0, |it| it.roughness()), results.mesh.cells)
        };
        let by_merit = |a: &usize, b: &usize| {
            merit(a).0.total_cmp(&merit(b).0).then(merit(a).1.cmp(&merit(b).1))
        };
        let chosen = &trials[family.runs.iter().copied().min_by(by_merit).unwrap_or_default()];
        let omega = chosen.solved().results.settings.omega.clone();
        let settings = without_method(&chosen.case().settings);
        let settings = Settings { omega, tolerance: Some(tolerance), ..settings };
        Case { settings, ..chosen.case().clone() }
    };
    let cases: Vec<Case> = families.iter().map(case).collect();
    let outcomes = runner.solve("converging", &cases.iter().collect::<Vec<_>>());
    for (family, outcome) in families.iter_mut().zip(outcomes) {
        family.converged = Some(outcome);
    }
}
