//! The frequencies that retardation functions need.

use super::scan::Scan;
use super::wave_plan::{Reason, WavePlan, round_steps};
use crate::analysis::cells::Cells;
use crate::analysis::resolution::Resolution;
use crate::diagnostics::Result;
use crate::model::Model;
use crate::response::Retardation;
use crate::settings::Export;

/// The frequencies first reach this ω²/g times the body's size.
const HIGHEST: f64 = 20.0;
/// About how many even steps lead there.
const STEPS: f64 = 160.0;

/// The steps grow if there would be more than this many.
const MOST_STEPS: f64 = 2000.0;

/// An even step is left out if a planned frequency is nearer to it than this share of a step.
const NEAR: f64 = 0.3;

/// The tolerance of the damping's interpolation.
const TOLERANCE: f64 = 1e-3;

/// No frequency is added nearer to an unresolved peak than this share of the highest frequency.
const BESIDE_A_PEAK: f64 = 0.03;

/// The range grows while Ogilvie's relation is off by more than this.
const AIM: f64 = 4e-3;
const GROWTH: f64 = 1.3;
const MOST_GROWTHS: usize = 3;

pub(super) fn first_highest(model: &Model) -> f64 {
    (HIGHEST * model.water.gravity / model.water.drawn.feature_size()).sqrt()
}

/// The plan with even steps from zero to `highest`, or to its own highest frequency.
pub(super) fn with_even_steps(model: &Model, plan: &WavePlan, highest: f64) -> WavePlan {
    let planned = plan.finite();
    let highest = planned.iter().copied().fold(highest, f64::max);
    let step = (first_highest(model) / STEPS).max(highest / MOST_STEPS);
    let mut omegas = round_steps(0.0, highest, step);
    let near = NEAR * omegas[0];
    omegas.retain(|omega| planned.iter().all(|other| (omega - other).abs() > near));
    plan.with(&omegas, Reason::Export)
}

/// The plan with what a scan finds needed: frequencies at sharp peaks of the damping, and in its tail.
pub(in crate::analysis) fn completed(
    model: &Model,
    cells: &Cells,
    plan: &WavePlan,
) -> Result<WavePlan> {
    let mut plan = plan.clone();
    if !model.waves.exports.contains(&Export::Retardation) {
        return Ok(plan);
    }
    let reach = Resolution::new(model, &cells.domain).highest_in_reach();
    let mut last_error = f64::INFINITY;
    for growths in 0.. {
        let omegas = plan.finite();
        let highest = omegas[omegas.len() - 1];
        let scan = Scan::over(model, cells, &omegas, model.method.aim(true), vec![0.0])?;
        let mut curves = scan.curves(&omegas, TOLERANCE)?.swap_remove(0);
        // A peak that is still unresolved is found from the added mass beside it. Samples on it
        // would count it twice, and be the hardest of the run to solve.
        let mut unresolved = curves.omegas();
        unresolved.retain(|&omega| !curves.are_resolved_at(omega));
        curves.retain(|omega| {
            let is_beside = |peak: &f64| (omega - peak).abs() < BESIDE_A_PEAK * highest;
            omegas.contains(&omega) || !unresolved.iter().any(is_beside)
        });
        plan = plan.with(&curves.omegas(), Reason::Export);

        // The tail shows most at the highest frequency.
        let infinite = scan.solve(&[f64::INFINITY])?;
        let retardation = Retardation::new(curves, &infinite.waves[0].coefficients.added_mass);
        let (_, error) = retardation.ogilvie_errors().pop().expect("there is a frequency");
        let would_help = error > AIM && error < last_error;
        if !would_help || GROWTH * highest >= reach || growths == MOST_GROWTHS {
            break;
        }
        plan = with_even_steps(model, &plan, GROWTH * highest);
        last_error = error;
    }
    Ok(plan)
}
