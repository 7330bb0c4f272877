//! Raises orders and splits cells, where the error is, until the estimate meets the goal.

use std::sync::Arc;

use super::Analysis;
use super::indicator::cell_errors;
use super::pass::{Pass, Reporter};
use super::plan::{Goal, MOST_DIGITS, Plan};
use crate::diagnostics::{Log, Result, short};
use crate::mesh::CellSide;
use crate::results::ErrorEstimate;
use crate::settings::{MeanForce, Settings, limits};

/// What one more order, or one split, typically takes off a cell's error in energy.
const GAIN: f64 = 12.0;

/// Each pass aims this far beyond the goal.
const AIM: f64 = 4.0;

/// A run that was given no tolerance warns of estimates above this.
const LARGE_ERROR: f64 = 1e-3;

pub(super) fn best_pass(analysis: &Analysis, log: &mut Log, progress: Reporter) -> Result<Pass> {
    let (settings, goal) = (&analysis.settings, analysis.settings.goal());
    let miss = |pass: &Pass| goal.misses(&pass.worst()).into_iter().fold(0.0, f64::max);
    let mut best = Pass::new(analysis, Plan::first(analysis), progress)?;
    let (passes, budget) = match settings.tolerance {
        Some(_) => (24, limits::UNKNOWNS / 4),
        None => (10, 400_000.max(2 * best.plan.size(settings)).min(limits::UNKNOWNS)),
    };
    let (mut latest, mut stalls) = (None::<Pass>, 0);
    for _ in 1..passes {
        if !settings.adapts() || miss(&best) < 1.0 || stalls == 3 {
            break;
        }
        let plan = next_plan(analysis, latest.as_ref().unwrap_or(&best), goal, stalls);
        if plan.size(settings) > budget {
            break;
        }
        latest = None;
        best.bands.iter_mut().for_each(|band| band.better = None);
        // A finer plan that fails still leaves the best result so far.
        let Ok(pass) = Pass::new(analysis, plan, progress) else { break };
        stalls = if miss(&pass) < 0.7 * miss(&best) { 0 } else { stalls + 1 };
        if miss(&pass) < miss(&best) { best = pass } else { latest = Some(pass) }
    }
    warn_of_shortfall(&best, settings, log);
    Ok(best)
}

fn largest(estimate: &ErrorEstimate) -> f64 {
    estimate.linear.max(estimate.mean_force.unwrap_or(0.0))
}

fn warn_of_shortfall(pass: &Pass, settings: &Settings, log: &mut Log) {
    let entries = pass.bands.iter().flat_map(|band| &band.response.frequencies);
    let errors = entries.filter_map(|entry| Some((largest(&entry.error_estimate?), entry.omega)));
    let Some((error, omega)) = errors.max_by(|a, b| a.0.total_cmp(&b.0)) else { return };
    let found = format!("the estimated error is {error:.1e} at omega = {}", short(omega));
    match settings.tolerance {
        Some(tolerance) if error >= tolerance => log.warn("tolerance-not-met", format!(
            "{found}, above the tolerance of {tolerance:e}; this is the best result reached. Ask for less, drop options that limit the method, or mesh thin parts finer"
        )),
        None if error > LARGE_ERROR => log.warn("large-error", format!("{found}; use --tolerance, a higher order or a finer mesh")),
        _ => {}
    }
}

/// After passes that gained little, the net is cast wider.
fn next_plan(analysis: &Analysis, pass: &Pass, goal: Goal, stalls: usize) -> Plan {
    let (settings, grid) = (&analysis.settings, &pass.plan.domain.grid);
    let [linear, mean_force] = goal.misses(&pass.worst());
    // Errors go with the energy of the error, but those by pressure with its root.
    let mean_force =
        if settings.route() == MeanForce::Pressure { mean_force.powi(2) } else { mean_force };
    let reduction = (AIM * linear.max(mean_force)).min(1e4) * 100f64.powi(stalls as i32);
    let errors = cell_errors(analysis, pass, goal);
    let level = level_for(&errors, reduction);

    let highest = if settings.element.is_some() { 0 } else { limits::ORDER as u8 };
    let (mut orders, mut split) = (pass.plan.orders.clone(), vec![false; grid.edges.len()]);
    for (cell, error) in errors.iter().enumerate().filter(|&(_, &error)| error > level) {
        let order = pass.plan.orders[cell];
        let raised = order + ((error / level).ln() / GAIN.ln()).ceil().min(3.0) as u8;
        let sides = (0..grid.edges_of(cell).len()).map(|side| CellSide { cell, side });
        if raised > highest
            || (raised > 6
                && raised > order + 1
                && pass.bands[0].solution.fields.space.enriched(cell) > 0)
        {
            let longest = sides.clone().map(|side| grid.chord(side)).fold(0.0, f64::max);
            sides
                .clone()
                .filter(|&side| grid.chord(side) > 0.45 * longest)
                .for_each(|side| split[grid.edge(side)] = true);
        }
        // An edge has the lower order of its two cells, so the neighbours must rise too.
        for cell in sides.filter_map(|side| grid.across(side)).map(|other| other.cell).chain([cell])
        {
            orders[cell] = orders[cell].max(raised.min(highest));
        }
    }
    // The error may also be that of a truncation, magnified by a resonance.
    let digits = (pass.plan.digits + 1.0 + stalls as f64).min(MOST_DIGITS);
    if !split.contains(&true) {
        return Plan { domain: Arc::clone(&pass.plan.domain), orders, digits };
    }
    let (domain, parents) = pass.plan.domain.refined(&split);
    Plan {
        domain: Arc::new(domain),
        orders: parents.into_iter().map(|parent| orders[parent]).collect(),
        digits,
    }
}

/// The level to which the errors above it must come down for their sum to fall by `reduction`.
fn level_for(errors: &[f64], reduction: f64) -> f64 {
    let mut sorted = errors.to_vec();
    sorted.sort_by(f64::total_cmp);
    let mut left = sorted.iter().sum::<f64>() / reduction;
    for (index, error) in sorted.iter().enumerate() {
        let share = left / (sorted.len() - index) as f64;
        if *error > share {
            return share;
        }
        left -= error;
    }
    0.0
}
