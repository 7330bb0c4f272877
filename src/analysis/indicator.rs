//! Where in the water the error is.

use faer::Mat;
use rayon::prelude::*;

use super::Analysis;
use super::pass::{Band, Pass};
use super::plan::Goal;
use crate::element::Table;
use crate::hydro::cells_of_flux;
use crate::numerics::Buffer;
use crate::quadrature::{Node, plain_rule};
use crate::results::Frequency;
use crate::settings::MeanForce;
use crate::space::CellValues;
use crate::system::Parity;

/// Each cell's share of the error: the energy of the gap between the two solutions, at the
/// frequencies that miss the goal most.
pub(super) fn cell_errors(analysis: &Analysis, pass: &Pass, goal: Goal) -> Vec<f64> {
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
        let weights = [vec![1.0; errors.len()], weights_in_mean_force(analysis, band)];
        for (column, &frequency) in chosen.iter().enumerate() {
            for (kind, weights) in weights.iter().enumerate() {
                let shares =
                    energies.iter().zip(weights).map(|(cell, weight)| cell[column] * weight);
                let scale =
                    miss(&entries[frequency], kind) / shares.clone().sum::<f64>().max(1e-300);
                errors.iter_mut().zip(shares).for_each(|(error, share)| *error += scale * share);
            }
        }
    }
    // A plan that stays symmetric is solved sooner.
    match &pass.bands[0].solution.fields.parity {
        Some(Parity { mirror, .. }) => errors
            .iter()
            .zip(&mirror.cells)
            .map(|(own, &image)| 0.5 * (own + errors[image]))
            .collect(),
        None => errors,
    }
}

/// By momentum, an error counts the more where the velocity is squared, by what a derivative gains.
fn weights_in_mean_force(analysis: &Analysis, band: &Band) -> Vec<f64> {
    let space = &band.solution.fields.space;
    let mut weights = vec![1.0; space.grid().cells.len()];
    if analysis.settings.route() == MeanForce::Momentum {
        for cell in cells_of_flux(space) {
            let [a, b, c, d] = space.grid().geometry(cell).vertices;
            let size = (c - a).norm().max((d - b).norm());
            let steepness = space.basis(cell).order.pow(2) as f64 / size;
            weights[cell] = 1.0 + steepness * analysis.bodies.length();
        }
    }
    weights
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
    type Scratch = (CellValues, Buffer, Buffer, [Table; 2]);
    let in_cell = |(values, in_fields, local, gradients): &mut Scratch, cell: usize| {
        let basis = solutions[1].fields.space.basis(cell);
        let nodes: Vec<Node> = plain_rule(basis.shape, basis.order + 1).collect();
        for ((solution, coefficients), gradients) in
            solutions.iter().zip(&coefficients).zip(gradients.iter_mut())
        {
            solution.fields.in_cell(cell, in_fields);
            local.set_product(coefficients.transpose(), in_fields.view());
            values.fill(&solution.fields.space, cell, &nodes);
            values.evaluate_slopes(local.view(), gradients);
            values.to_gradients(gradients);
        }
        let mut energies = vec![0.0; frequencies.len()];
        for (point, node) in nodes.iter().enumerate() {
            let area = node.weight * values.jacobians[point].determinant();
            let [own, better] = &*gradients;
            for (own, better) in [(&own.du, &better.du), (&own.dv, &better.dv)] {
                let problems =
                    own.column(point).chunks(width).zip(better.column(point).chunks(width));
                for (energy, (own, better)) in energies.iter_mut().zip(problems) {
                    *energy += area
                        * own
                            .iter()
                            .zip(better)
                            .map(|(own, better)| (own - better).powi(2))
                            .sum::<f64>();
                }
            }
        }
        energies
    };
    (0..band.solution.fields.space.grid().cells.len())
        .into_par_iter()
        .map_init(Scratch::default, in_cell)
        .collect()
}
