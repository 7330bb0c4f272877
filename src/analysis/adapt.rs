//! The adaptive loop: solve, estimate, refine, until the estimate meets the goal.

use super::discretisation::Discretisation;
use super::goal::LARGE_ERROR;
use super::prepared::Analysis;
use super::refinement::refined;
use super::step::Step;
use super::{directions, frequencies};
use crate::diagnostics::{Log, Reporter, Result, short};
use crate::results::{ErrorEstimate, Frequency};
use crate::settings::limits;

/// The most steps, with a tolerance and without.
const MOST_STEPS: [usize; 2] = [24, 10];

/// Without a tolerance, a run grows to no more unknowns than this, or twice its first step's.
const DEFAULT_BUDGET: usize = 400_000;

/// A step that leaves more than this share of the best estimate so far has stalled. The loop ends
/// after so many of those in a row.
const STALL: f64 = 0.7;
const MOST_STALLS: usize = 3;

/// The step with the lowest estimate, and how many steps were taken.
pub(super) fn best_step(
    analysis: &Analysis,
    log: &mut Log,
    progress: Reporter,
) -> Result<(Step, usize)> {
    let (settings, goal) = (&analysis.settings, analysis.goal);
    let excess = |step: &Step| goal.excess(&step.worst()).into_iter().fold(0.0, f64::max);
    let mut best = Step::new(analysis, analysis.first_discretisation(), progress)?;
    let budget = match settings.tolerance {
        Some(_) => limits::UNKNOWNS / 4,
        None => DEFAULT_BUDGET.max(2 * best.discretisation.size(settings)).min(limits::UNKNOWNS),
    };
    let most_steps = MOST_STEPS[usize::from(settings.tolerance.is_none())];
    // The last step, if it was not the best.
    let mut latest: Option<Step> = None;
    let (mut steps, mut stalls) = (1, 0);
    while goal.adapts && excess(&best) >= 1.0 && steps < most_steps && stalls < MOST_STALLS {
        let finer = refined(analysis, latest.as_ref().unwrap_or(&best), stalls);
        if finer.size(settings) > budget {
            break;
        }
        latest = None;
        best.references.clear();
        let step = match Step::new(analysis, finer, progress) {
            Ok(step) => step,
            Err(error) => {
                let message =
                    format!("a finer solution failed, so the one before it is reported: {error}");
                log.note("refinement-failed", message);
                break;
            }
        };
        steps += 1;
        best.revise(analysis, &step);
        stalls = if excess(&step) < STALL * excess(&best) { 0 } else { stalls + 1 };
        if excess(&step) < excess(&best) { best = step } else { latest = Some(step) }
    }
    let has_met_goal = excess(&best) < 1.0;
    if goal.adapts {
        let Discretisation { domain, orders, .. } = &best.discretisation;
        if !has_met_goal || !frequencies::are_followed(domain, orders, settings) {
            frequencies::warn_if_unresolved(domain, settings, log);
        }
    }
    Ok((best, steps))
}

/// `entries` are the analysis's own, from the solution of this step.
pub(super) fn warn_of_shortfall<'a>(
    analysis: &Analysis,
    step: &Step,
    entries: impl Iterator<Item = &'a Frequency>,
    log: &mut Log,
) {
    let largest = |estimate: ErrorEstimate| estimate.linear.max(estimate.mean_force.unwrap_or(0.0));
    let weighted = entries.zip(directions::weights(&analysis.settings, &analysis.waves));
    let errors = weighted
        .filter_map(|(entry, weight)| Some((weight * largest(entry.error_estimate?), entry.omega)));
    let Some((error, omega)) = errors.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
    let found = format!("the estimated error is {error:.1e} at omega = {}", short(omega));
    let misses_goal =
        analysis.goal.adapts && analysis.goal.excess(&step.worst()).iter().any(|&it| it >= 1.0);
    match analysis.settings.tolerance {
        Some(tolerance) if error >= tolerance => log.warn("tolerance-not-met", format!(
            "{found}, above the tolerance of {tolerance:e}; this is the best result reached. Ask for less, drop options that limit the method, or mesh thin parts finer"
        )),
        None if misses_goal || error > LARGE_ERROR => {
            log.warn("large-error", format!("{found}; use --tolerance, a higher order or a finer mesh"))
        }
        _ => {}
    }
}

#[test]
fn one_refinement_finds_the_error_of_a_mean_force_that_nearly_cancels() {
    // In roll, the cells at the surface hold most of that error and little of the energy's.
    for name in ["bilge_keels", "moonpool", "skirt"] {
        let path = format!("{}/meshes/{name}.msh", env!("CARGO_MANIFEST_DIR"));
        let analysis =
            Analysis::new(&crate::Mesh::read(path).unwrap(), &Default::default()).unwrap();
        let (step, steps) = best_step(&analysis, &mut Log::default(), &|_, _| {}).unwrap();
        assert!(step.worst().mean_force.unwrap() < 5e-6 && steps <= 2, "{name}: {steps} steps");
    }
}
