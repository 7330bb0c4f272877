//! The adaptive loop: solve, estimate, refine, until every design's estimates meet the goal.

mod discretisation;
mod edge_loads;
mod first_orders;
mod harmonics;
mod indicator;
mod potentials;
mod refinement;
mod step;
mod trial;

pub(super) use discretisation::Discretisation;
pub(super) use harmonics::are_left_out as leaves_out_harmonics;
pub(super) use potentials::{Extent, solve_water};
pub(super) use step::{Band, Estimated, KeptStep, LEAST_ESTIMATE, SAFETY, Step};

use self::refinement::refined;
use super::resolution::Resolution;
use crate::diagnostics::{Log, Reporter, Result, within};
use crate::settings::limits;

const MOST_STEPS_WITH_TOLERANCE: usize = 24;
const MOST_STEPS_BY_DEFAULT: usize = 10;

/// Without a tolerance, a run grows to no more unknowns than this, or twice its first step's.
const DEFAULT_BUDGET: usize = 400_000;

/// Where the cost of a step grows with its waves, the budget is for so many, and falls as the root of
/// their number.
const WAVES_OF_THE_BUDGET: f64 = 400.0;

/// A step that leaves more than this share of the best estimate so far has stalled.
const STALL: f64 = 0.7;
/// The loop ends after so many steps in a row have stalled.
const MOST_STALLS: usize = 3;

/// The shares of a band's progress at which its trial ends, and its first step.
const AFTER_TRIAL: f64 = 0.15;
const AFTER_FIRST_STEP: f64 = 0.8;

/// If more than this share of a band's waves miss their goals, all are solved again.
const MOST_SOLVED_AGAIN: f64 = 0.75;

/// The indices of some waves of a band, rising, and the step that solves them again.
pub(super) type SolvedAgain = (Vec<usize>, Step);

/// A band's best step. Where the cost of a step grows with its waves, the loop first runs on a trial,
/// and the few waves that then miss their goals are solved again by themselves.
pub(super) fn solve_band(
    band: &Band,
    mut first: Discretisation,
    progress: Reporter,
    log: &mut Log,
) -> Result<(Step, Option<SolvedAgain>)> {
    let trial = trial::of(band);
    let budget = budget(band, &first, trial.is_some());
    let mut done = 0.0;
    if let Some(trial) = &trial {
        done = AFTER_TRIAL;
        let trying = |_, fraction: f64| progress("choosing the orders", done * fraction);
        let step = Step::new(trial, first, &within(&trying, 0.0, 0.5))?;
        let rest = within(&trying, 0.5, 1.0);
        first = best_step(trial, step, budget, &rest, &mut Log::default()).0.discretisation;
    }
    let step = Step::new(band, first, &within(progress, done, AFTER_FIRST_STEP))?;
    let refining = |_, fraction: f64| within(progress, AFTER_FIRST_STEP, 1.0)("refining", fraction);
    let again = trial.and_then(|_| solve_again(band, &step, &refining, log));
    let step = if again.is_some() { step } else { best_step(band, step, budget, &refining, log).0 };

    let Discretisation { domain, orders, .. } = &step.discretisation;
    let resolution = Resolution::new(band.model, domain);
    let misses_goal = again.is_none() && step.excess(band).worst() >= 1.0;
    if band.model.method.adapts && (misses_goal || !resolution.follows(orders, band.highest())) {
        resolution.warn_if_unresolved(band.highest(), log);
    }
    Ok((step, again))
}

/// The waves at which a step misses the goal, solved better; `None` unless most waves meet it.
fn solve_again(band: &Band, step: &Step, progress: Reporter, log: &mut Log) -> Option<SolvedAgain> {
    let excesses = step.excesses(band);
    let missed: Vec<usize> =
        (0..excesses.len()).filter(|&it| excesses[it].worst() >= 1.0).collect();
    if missed.is_empty() || missed.len() as f64 > MOST_SOLVED_AGAIN * excesses.len() as f64 {
        return None;
    }
    let part = Band {
        corners: band.corners.clone().or_else(|| Some(step.solved.singular_corners())),
        ..band.with_waves(&missed)
    };
    let budget = budget(&part, &step.discretisation, true);
    let finer = refined(band, step, 0);
    if finer.size(&band.model.method) > budget {
        return None;
    }
    let second = Step::new(&part, finer, &within(progress, 0.0, 0.5)).ok()?;
    let (best, _) = best_step(&part, second, budget, &within(progress, 0.5, 1.0), log);
    (best.excess(&part).worst() < step.excess(band).worst()).then_some((missed, best))
}

/// The most unknowns to which a band may grow from its first discretisation.
fn budget(band: &Band, first: &Discretisation, counts_waves: bool) -> usize {
    let method = &band.model.method;
    let waves = if counts_waves { band.waves.len() as f64 } else { 0.0 };
    let by_default = DEFAULT_BUDGET as f64 / (waves / WAVES_OF_THE_BUDGET).max(1.0).sqrt();
    match method.tolerance {
        Some(_) => limits::UNKNOWNS / 4,
        None => (by_default as usize).max(2 * first.size(method)).min(limits::UNKNOWNS),
    }
}

/// The step with the lowest estimates, from a first one on, and how many steps were taken. Each takes
/// half of the progress that is left.
fn best_step(
    band: &Band,
    first: Step,
    budget: usize,
    progress: Reporter,
    log: &mut Log,
) -> (Step, usize) {
    let method = &band.model.method;
    let excess = |step: &Step| step.excess(band).worst();
    let most_steps = match method.tolerance {
        Some(_) => MOST_STEPS_WITH_TOLERANCE,
        None => MOST_STEPS_BY_DEFAULT,
    };
    let mut best = first;
    let mut done = 0.0;
    // The last step, if it was not the best.
    let mut latest: Option<Step> = None;
    let mut steps = 1;
    let mut stalls = 0;
    while method.adapts && excess(&best) >= 1.0 && steps < most_steps && stalls < MOST_STALLS {
        let finer = refined(band, latest.as_ref().unwrap_or(&best), stalls);
        if finer.size(method) > budget {
            break;
        }
        // Only one comparison is kept at a time, for the memory that it takes.
        latest = None;
        best.comparison = None;
        best.kept = None;
        let share = 0.5 * (1.0 - done);
        let step = match Step::new(band, finer, &within(progress, done, done + share)) {
            Ok(step) => step,
            Err(error) => {
                let message =
                    format!("a finer solution failed, so the one before it is reported: {error}");
                log.note("refinement-failed", message);
                break;
            }
        };
        steps += 1;
        done += share;
        best.revise(band, &step);
        stalls = if excess(&step) < STALL * excess(&best) { 0 } else { stalls + 1 };
        if excess(&step) < excess(&best) { best = step } else { latest = Some(step) }
    }
    (best, steps)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::Analysis;
    use crate::{Mesh, Settings};

    /// Hands a test the one band of a mesh of the repository, and its first discretisation.
    fn on_band(path: &str, settings: Settings, test: impl FnOnce(&Band, Discretisation)) {
        let mesh = Mesh::read(format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))).unwrap();
        let Analysis { model, variants, plan, cells, .. } =
            Analysis::new(&mesh, &settings).unwrap();
        let waves = plan.waves(&model);
        let band = Band {
            model: &model,
            designs: &[variants[0].design.clone().unwrap()],
            waves: waves.iter().map(|planned| planned.wave).collect(),
            goals: waves.iter().map(|planned| planned.goal).collect(),
            corners: None,
            extent: Extent::Results,
            keeps_steps: false,
        };
        test(&band, Discretisation::first(&model, &cells, plan.highest(), model.method.goal));
    }

    #[test]
    fn one_refinement_finds_the_error_of_a_mean_force_that_nearly_cancels() {
        // In roll, the cells at the surface hold most of that error and little of the energy's.
        for name in ["bilge_keels", "moonpool", "skirt"] {
            on_band(&format!("meshes/{name}.msh"), Settings::default(), |band, first| {
                let first = Step::new(band, first, &|_, _| {}).unwrap();
                let (step, steps) =
                    best_step(band, first, DEFAULT_BUDGET, &|_, _| {}, &mut Log::default());
                assert!(step.excess(band).mean_force < 1.0 && steps <= 2, "{name}: {steps} steps");
            });
        }
    }

    #[test]
    fn a_finer_step_shows_what_an_estimate_missed() {
        let settings = Settings { omega: vec![2.0], order: Some(2), ..Settings::default() };
        on_band("tests/data/coarse.msh", settings, |band, first| {
            let finer = Discretisation { orders: vec![5; first.orders.len()], ..first.clone() };
            let [mut coarse, fine] =
                [first, finer].map(|it| Step::new(band, it, &|_, _| {}).unwrap());
            let honest = coarse.excess(band);
            let estimate = &mut coarse.designs[0].as_mut().unwrap().estimates[0];
            estimate.linear = 0.0;
            estimate.mean_force = Some(0.0);
            coarse.revise(band, &fine);
            assert!(coarse.excess(band).linear > 0.5 * honest.linear);
            assert!(coarse.excess(band).mean_force > 0.5 * honest.mean_force);
        });
    }
}
