//! The frequencies that the files for other programs need.
//!
//! A program that works in the time domain integrates the damping over the frequencies that it is given.
//! So the default ones go on until the damping has died out.

use super::scan::Scan;
use super::wave_plan::{Reason, WavePlan, round_steps};
use crate::analysis::cells::Cells;
use crate::diagnostics::Result;
use crate::hydrodynamics::Hydrodynamics;
use crate::model::Model;
use crate::settings::Export;

/// A mode's damping has died out where it is below this share of its peak.
const DIED_OUT: f64 = 0.07;

/// A mode whose peak is below this share of the highest of any mode makes no waves to speak of.
const NEGLIGIBLE: f64 = 1e-4;

/// So many of a mode's greatest values are passed over in taking its peak, as a gap's resonance may
/// stand far above the rest.
const SPIKES: usize = 2;

/// The range is first scanned to this multiple of the frequency at which waves are short for the bodies.
const FIRST_HIGHEST: f64 = 1.5;
/// It grows by this factor while the damping lasts.
const GROWTH: f64 = 1.5;

/// About how many even steps a scan has, and the files.
const STEPS: f64 = 80.0;

/// The plan, with even steps on to where the damping has died out. A plan that was asked for stays as
/// it is.
pub(in crate::analysis) fn completed(
    model: &Model,
    cells: &Cells,
    plan: &WavePlan,
) -> Result<WavePlan> {
    let is_wanted = |export: &Export| matches!(export, Export::Wamit | Export::Netcdf);
    let Some(last) =
        plan.highest().filter(|_| plan.is_chosen() && model.waves.exports.iter().any(is_wanted))
    else {
        return Ok(plan.clone());
    };
    let reach = cells.reach(model).max(last);
    let mut highest = (FIRST_HIGHEST * model.water.short_waves_from).clamp(last, reach);
    let end = loop {
        let omegas = round_steps(0.0, highest, highest / STEPS);
        let water =
            Scan::over(model, cells, &omegas, model.method.aim(true), vec![0.0])?.solve(&omegas)?;
        match end_of_damping(model, &water) {
            Some(end) => break end,
            None if highest >= reach => break reach,
            None => highest = (GROWTH * highest).min(reach),
        }
    };
    let mut added = round_steps(last, end, end / STEPS);
    added.retain(|&omega| omega > last + 0.3 * end / STEPS);
    Ok(plan.with(&added, Reason::Export))
}

/// A frequency from which on the damping of every mode has died out, if the waves reach that far. They
/// must be in rising order of frequency.
fn end_of_damping(model: &Model, water: &Hydrodynamics) -> Option<f64> {
    let mut dampings = Vec::new();
    for (index, mode) in model.water.bodies.modes.iter().enumerate() {
        let values = water.waves.iter().map(|at| at.coefficients.damping[(index, index)]);
        dampings.push(values.map(|damping| damping / mode.arm.powi(2)).collect::<Vec<f64>>());
    }
    let peak = |values: &[f64]| {
        let mut falling = values.to_vec();
        falling.sort_by(|a, b| b.total_cmp(a));
        falling[SPIKES]
    };
    let highest_peak = dampings.iter().map(|values| peak(values)).fold(0.0, f64::max);
    let mut last_alive = 0;
    for values in &dampings {
        let least = DIED_OUT * peak(values).max(NEGLIGIBLE * highest_peak);
        last_alive = last_alive.max(values.iter().rposition(|&value| value > least).unwrap_or(0));
    }
    // The second frequency beyond shows that the damping has not merely passed through a zero.
    water.waves.get(last_alive + 2).map(|at| at.wave.omega)
}
