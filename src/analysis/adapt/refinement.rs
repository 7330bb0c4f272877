//! The next discretisation: higher orders and split cells, where the error is.

use super::discretisation::Discretisation;
use super::indicator::cell_errors;
use super::potentials::Extent;
use super::step::{Band, Step};
use crate::mesh::CellSide;
use crate::model::{Excess, MOST_DIGITS};
use crate::settings::{MeanForce, limits};

/// What one more order, or one split, typically takes off a cell's error in energy. Fitted, as are
/// the next three, for the fewest steps on the reference sections and the example meshes.
const GAIN: f64 = 12.0;

/// Each step aims this far beyond the goal.
const AIM: f64 = 8.0;

/// A trial's steps cost little beside the band's, so they are shorter, to end in a smaller space.
const AIM_OF_A_TRIAL: f64 = 2.5;

/// No step aims to divide the error by more than this.
const MOST_REDUCTION: f64 = 1e4;

/// After each step that gained little, the aim is this much further.
const AIM_AFTER_STALL: f64 = 100.0;

/// A cell's order rises by no more than this in a step.
const MOST_RISE: f64 = 3.0;

/// An enriched cell that would jump past this order is split too: its rule grows costly.
const HIGH_ENRICHED_ORDER: u8 = 6;

/// A split halves the sides that are at least this share of the cell's longest.
const LONG_SIDE: f64 = 0.45;

/// `stalls` counts the last steps that gained little.
pub(super) fn refined(band: &Band, step: &Step, stalls: usize) -> Discretisation {
    let Discretisation { domain, orders, digits, .. } = &step.discretisation;
    let grid = &domain.grid;
    let method = &band.model.method;
    let Excess { linear, mean_force } = step.excess(band);
    // Errors go with the energy of the error, but those by pressure with its root.
    let mean_force =
        if method.route == MeanForce::Pressure { mean_force.powi(2) } else { mean_force };
    let is_trial = band.extent == Extent::Trial;
    let aim = if is_trial { AIM_OF_A_TRIAL } else { AIM };
    let reduction =
        (aim * linear.max(mean_force)).min(MOST_REDUCTION) * AIM_AFTER_STALL.powi(stalls as i32);
    let errors = cell_errors(band, step);
    let threshold = threshold_for(&errors, reduction);

    // The paper's elements keep their order.
    let highest = if method.element.is_some() { 0 } else { limits::ORDER as u8 };
    let mut raised = orders.clone();
    let mut is_split = vec![false; grid.edges.len()];
    for (cell, error) in errors.iter().enumerate().filter(|&(_, &error)| error > threshold) {
        let wanted =
            orders[cell] + ((error / threshold).ln() / GAIN.ln()).ceil().min(MOST_RISE) as u8;
        let sides: Vec<CellSide> =
            (0..grid.edges_of(cell).len()).map(|side| CellSide { cell, side }).collect();
        let jumps_high = wanted > HIGH_ENRICHED_ORDER.max(orders[cell] + 1);
        if wanted > highest || (jumps_high && step.solved.space().enriched(cell) > 0) {
            let longest = sides.iter().map(|&side| grid.chord(side)).fold(0.0, f64::max);
            for &side in sides.iter().filter(|&&side| grid.chord(side) > LONG_SIDE * longest) {
                is_split[grid.edge(side)] = true;
            }
        }
        // An edge has the lower order of its two cells, so the neighbours must rise too.
        let neighbours = sides.iter().filter_map(|&side| grid.across(side)).map(|other| other.cell);
        for cell in neighbours.chain([cell]) {
            raised[cell] = raised[cell].max(wanted.min(highest));
        }
    }
    // The error may also be that of a truncation, magnified by a resonance.
    let digits = (digits + if is_trial { 0.5 } else { 1.0 } + stalls as f64).min(MOST_DIGITS);
    let raised = Discretisation { orders: raised, digits, ..step.discretisation.clone() };
    if is_split.contains(&true) { raised.split(&is_split) } else { raised }
}

/// The level to which the errors above it must come down for their sum to fall by `reduction`.
fn threshold_for(errors: &[f64], reduction: f64) -> f64 {
    let mut sorted = errors.to_vec();
    sorted.sort_by(f64::total_cmp);
    let mut allowance = sorted.iter().sum::<f64>() / reduction;
    for (index, error) in sorted.iter().enumerate() {
        let share = allowance / (sorted.len() - index) as f64;
        if *error > share {
            return share;
        }
        allowance -= error;
    }
    0.0
}
