//! Raises orders and splits cells, where the error is, until the estimate meets the goal.

use std::sync::Arc;

use faer::Mat;
use rayon::prelude::*;

use super::Analysis;
use super::pass::{Band, Pass, Reporter};
use super::plan::{Goal, Plan};
use crate::diagnostics::{Log, Result, short};
use crate::mesh::CellSide;
use crate::numerics::Buffer;
use crate::quadrature::{Node, plain_rule};
use crate::results::{ErrorEstimate, Frequency};
use crate::settings::{MeanForce, Settings, limits};
use crate::space::CellValues;

/// What one more order, or one split, typically takes off a cell's error in energy.
const GAIN: f64 = 12.0;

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
        if crate::tune("DEBUG", 0.0) > 0.0 {
            let p = latest.as_ref().unwrap_or(&best);
            eprintln!(
                "pass: cells {} size {} orders {:?} {:?} est {:?}",
                p.plan.orders.len(),
                p.plan.size(settings),
                p.plan.orders.iter().min(),
                p.plan.orders.iter().max(),
                p.worst()
            );
        }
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
    let reduction =
        (crate::tune("AIM", 4.0) * linear.max(mean_force)).min(1e4) * 100f64.powi(stalls as i32);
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
    if !split.contains(&true) {
        return Plan { domain: Arc::clone(&pass.plan.domain), orders };
    }
    let (domain, parents) = pass.plan.domain.refined(&split);
    Plan {
        domain: Arc::new(domain),
        orders: parents.into_iter().map(|parent| orders[parent]).collect(),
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

/// Each cell's share of the error: the energy of the gap between the two solutions, at the
/// frequencies that miss the goal most.
fn cell_errors(analysis: &Analysis, pass: &Pass, goal: Goal) -> Vec<f64> {
    let mut errors = vec![0.0; pass.plan.orders.len()];
    for band in &pass.bands {
        let entries = &band.response.frequencies;
        let miss = |entry: &Frequency, kind: usize| {
            entry.error_estimate.map_or(0.0, |estimate| goal.misses(&estimate)[kind])
        };
        let worst = |kind: usize| {
            (0..entries.len())
                .max_by(|&a, &b| miss(&entries[a], kind).total_cmp(&miss(&entries[b], kind)))
        };
        let by_omega = |a: &usize, b: &usize| entries[*a].omega.total_cmp(&entries[*b].omega);
        let mut chosen: Vec<usize> = [
            worst(0),
            worst(1),
            (0..entries.len()).min_by(by_omega),
            (0..entries.len()).max_by(by_omega),
        ]
        .into_iter()
        .flatten()
        .collect();
        chosen.sort_unstable();
        chosen.dedup();
        let energies = gap_energies(analysis, band, &chosen);
        for (column, &frequency) in chosen.iter().enumerate() {
            let total: f64 = energies.iter().map(|cell| cell[column]).sum();
            let weight =
                miss(&entries[frequency], 0).max(miss(&entries[frequency], 1)) / total.max(1e-300);
            errors
                .iter_mut()
                .zip(&energies)
                .for_each(|(error, cell)| *error += weight * cell[column]);
        }
    }
    errors
}

/// For each cell and each chosen frequency, summed over the problems in their natural units.
fn gap_energies(analysis: &Analysis, band: &Band, frequencies: &[usize]) -> Vec<Vec<f64>> {
    let solutions = [&band.solution, band.better.as_ref().expect("a run that adapts estimates")];
    let (bodies, width) = (&analysis.bodies, 2 * band.solution.cases);
    let unit = |case: usize| {
        if case < bodies.modes.len() { bodies.length() * bodies.arm(case) } else { 1.0 }
    };
    let coefficients = solutions.map(|solution| {
        let entry = |row, column: usize| {
            solution.coefficients[(row, frequencies[column / width] * width + column % width)]
                / unit(column % width / 2)
        };
        Mat::from_fn(solution.fields.count(), width * frequencies.len(), entry)
    });
    type Scratch = (CellValues, Buffer, Buffer, [[Buffer; 2]; 2]);
    let in_cell = |(values, in_fields, local, gradients): &mut Scratch, cell: usize| {
        let basis = solutions[1].fields.space.basis(cell);
        let nodes: Vec<Node> = plain_rule(basis.shape, basis.order + 1).collect();
        for ((solution, coefficients), gradients) in
            solutions.iter().zip(&coefficients).zip(gradients.iter_mut())
        {
            solution.fields.in_cell(cell, in_fields);
            local.set_product(in_fields.view().transpose(), coefficients.as_ref());
            values.fill(&solution.fields.space, cell, &nodes);
            values.gradients(local.view(), gradients);
        }
        let mut energies = vec![0.0; frequencies.len()];
        for (row, node) in nodes.iter().enumerate() {
            let area = node.weight * values.jacobians[row].determinant();
            for (column, axis) in (0..local.columns()).flat_map(|column| [(column, 0), (column, 1)])
            {
                energies[column / width] += area
                    * (gradients[0][axis][(row, column)] - gradients[1][axis][(row, column)])
                        .powi(2);
            }
        }
        energies
    };
    (0..band.solution.fields.space.grid().cells.len())
        .into_par_iter()
        .map_init(Scratch::default, in_cell)
        .collect()
}
