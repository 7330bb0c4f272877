//! The adaptive loop: solve, estimate, refine, until every design's estimates meet the goal.

mod discretisation;
mod edge_loads;
mod first_orders;
mod harmonics;
mod indicator;
mod potentials;
mod refinement;
mod step;

pub(super) use discretisation::Discretisation;
pub(super) use potentials::solve_water;
pub(super) use step::{Band, Estimated, LEAST_ESTIMATE, SAFETY, Step};

use self::refinement::refined;
use super::resolution::Resolution;
use crate::diagnostics::{Log, Result};
use crate::settings::limits;

const MOST_STEPS_WITH_TOLERANCE: usize = 24;
const MOST_STEPS_BY_DEFAULT: usize = 10;

/// Without a tolerance, a run grows to no more unknowns than this, or twice its first step's.
const DEFAULT_BUDGET: usize = 400_000;

/// A step that leaves more than this share of the best estimate so far has stalled.
const STALL: f64 = 0.7;
/// The loop ends after so many steps in a row have stalled.
const MOST_STALLS: usize = 3;

/// The step with the lowest estimates, and how many steps were taken.
pub(super) fn best_step(
    band: &Band,
    first: Discretisation,
    log: &mut Log,
) -> Result<(Step, usize)> {
    let method = &band.model.method;
    let excess = |step: &Step| step.excess(band).worst();
    let budget = match method.tolerance {
        Some(_) => limits::UNKNOWNS / 4,
        None => DEFAULT_BUDGET.max(2 * first.size(method)).min(limits::UNKNOWNS),
    };
    let most_steps = match method.tolerance {
        Some(_) => MOST_STEPS_WITH_TOLERANCE,
        None => MOST_STEPS_BY_DEFAULT,
    };
    let mut best = Step::new(band, first)?;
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
        let step = match Step::new(band, finer) {
            Ok(step) => step,
            Err(error) => {
                let message =
                    format!("a finer solution failed, so the one before it is reported: {error}");
                log.note("refinement-failed", message);
                break;
            }
        };
        steps += 1;
        best.revise(band, &step);
        stalls = if excess(&step) < STALL * excess(&best) { 0 } else { stalls + 1 };
        if excess(&step) < excess(&best) { best = step } else { latest = Some(step) }
    }
    if method.adapts {
        let Discretisation { domain, orders, .. } = &best.discretisation;
        let resolution = Resolution::new(band.model, domain);
        if excess(&best) >= 1.0 || !resolution.follows(orders, band.highest()) {
            resolution.warn_if_unresolved(band.highest(), log);
        }
    }
    Ok((best, steps))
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
            allowances: vec![1.0; waves.len()],
            corners: None,
            gives_fields: false,
            progress: &|_, _| {},
        };
        test(&band, Discretisation::first(&model, &cells, plan.highest()));
    }

    #[test]
    fn one_refinement_finds_the_error_of_a_mean_force_that_nearly_cancels() {
        // In roll, the cells at the surface hold most of that error and little of the energy's.
        for name in ["bilge_keels", "moonpool", "skirt"] {
            on_band(&format!("meshes/{name}.msh"), Settings::default(), |band, first| {
                let (step, steps) = best_step(band, first, &mut Log::default()).unwrap();
                assert!(step.excess(band).mean_force < 1.0 && steps <= 2, "{name}: {steps} steps");
            });
        }
    }

    #[test]
    fn a_finer_step_shows_what_an_estimate_missed() {
        let settings = Settings { omega: vec![2.0], order: Some(2), ..Settings::default() };
        on_band("tests/data/coarse.msh", settings, |band, first| {
            let finer = Discretisation { orders: vec![5; first.orders.len()], ..first.clone() };
            let [mut coarse, fine] = [first, finer].map(|it| Step::new(band, it).unwrap());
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
