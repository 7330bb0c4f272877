//! Where in the water the error is.

use faer::Mat;
use rayon::prelude::*;

use super::Analysis;
use super::pass::{Band, Pass};
use super::plan::Goal;
use crate::element::Table;
use crate::numerics::Buffer;
use crate::quadrature::{Node, plain_rule};
use crate::results::Frequency;
use crate::space::CellValues;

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
