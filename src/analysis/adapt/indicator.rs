//! Where in the water the error is: the energy of the difference from the comparison.

use rayon::prelude::*;

use super::potentials::TRIED_HARMONICS;
use super::step::{Band, Step};
use crate::element::ShapeTable;
use crate::hydro::{Flows, SolvedWater, cells_of_flux};
use crate::hydrodynamics::Flow;
use crate::linalg::sparse::sorted_set;
use crate::linalg::{Buffer, ComplexColumns};
use crate::model::Model;
use crate::modes::LoadCase;
use crate::quadrature::{QuadraturePoint, gauss_rule};
use crate::settings::MeanForce;
use crate::solve::Fields;
use crate::space::{CellValues, Space};

/// Each cell's share of how far the estimates exceed the goal, at the waves that exceed it most and
/// at the ends of the band.
pub(super) fn cell_errors(band: &Band, step: &Step) -> Vec<f64> {
    let comparison = step.comparison.as_ref().expect("a step that is refined has its comparison");
    let excesses = step.excesses(band);
    let greatest = |key: &dyn Fn(usize) -> f64| {
        (0..band.waves.len()).max_by(|&a, &b| key(a).total_cmp(&key(b)))
    };
    let waves = [
        greatest(&|wave| excesses[wave].linear),
        greatest(&|wave| excesses[wave].mean_force),
        greatest(&|wave| band.waves[wave].omega),
        greatest(&|wave| -band.waves[wave].omega),
    ];
    let waves = sorted_set(waves.into_iter().flatten());
    let energies = difference_energies([&step.solved, &comparison.solved], &waves);
    let even = vec![1.0; energies.len()];
    let in_mean_force = weights_in_mean_force(band.model, step.solved.space());

    let mut errors = vec![0.0; energies.len()];
    for (column, &wave) in waves.iter().enumerate() {
        let excess = excesses[wave];
        for (weights, excess) in [(&even, excess.linear), (&in_mean_force, excess.mean_force)] {
            let shares: Vec<f64> =
                energies.iter().zip(weights).map(|(cell, weight)| cell[column] * weight).collect();
            let total = shares.iter().sum::<f64>().max(f64::MIN_POSITIVE);
            for (error, share) in errors.iter_mut().zip(shares) {
                *error += excess * (share / total);
            }
        }
    }
    errors
}

/// By momentum, an error counts the more where the velocity is squared, by what a derivative gains.
fn weights_in_mean_force(model: &Model, space: &Space) -> Vec<f64> {
    let mut weights = vec![1.0; space.grid().cells.len()];
    if model.method.route == MeanForce::Momentum {
        for cell in cells_of_flux(space) {
            let [a, b, c, d] = space.grid().geometry(cell).vertices;
            let size = (c - a).norm().max((d - b).norm());
            let steepness = space.basis(cell).order.pow(2) as f64 / size;
            weights[cell] = 1.0 + steepness * model.water.bodies.length();
        }
    }
    weights
}

/// For each cell and each of these waves, ∫ |∇(φ − φ_comparison)|² w dA, summed over the load cases.
fn difference_energies(sides: [&SolvedWater; 2], waves: &[usize]) -> Vec<Vec<f64>> {
    let flows = sides.map(|solved| in_natural_units(solved, waves));
    let parts_of_a_wave = 2 * flows[0].list.len() / waves.len();
    let space = sides[1].space();
    let in_cell = |[found, wanted]: &mut [Gradients; 2], cell: usize| {
        let basis = space.basis(cell);
        let rule: Vec<QuadraturePoint> = gauss_rule(basis.shape, basis.order + 1).collect();
        let mut energies = vec![0.0; waves.len()];
        for harmonic in 0..sides[0].solutions.len().min(TRIED_HARMONICS) {
            found.fill(
                &sides[0].solutions[harmonic].fields,
                &flows[0].coefficients[harmonic],
                cell,
                &rule,
            );
            wanted.fill(
                &sides[1].solutions[harmonic].fields,
                &flows[1].coefficients[harmonic],
                cell,
                &rule,
            );
            for (q, point) in rule.iter().enumerate() {
                let measure = space.coordinates.measure(wanted.values.positions[q]);
                let area = point.weight * wanted.values.jacobians[q].determinant() * measure;
                for part in 0..parts_of_a_wave * waves.len() {
                    let along_x = found.table.du[(part, q)] - wanted.table.du[(part, q)];
                    let along_y = found.table.dv[(part, q)] - wanted.table.dv[(part, q)];
                    energies[part / parts_of_a_wave] +=
                        area * (along_x * along_x + along_y * along_y);
                }
            }
        }
        energies
    };
    (0..space.grid().cells.len()).into_par_iter().map_init(Default::default, in_cell).collect()
}

/// The basic flows at some waves, each scaled to a potential of about one.
fn in_natural_units(solved: &SolvedWater, waves: &[usize]) -> Flows {
    let bodies = &solved.water.bodies;
    let basic = |&wave: &usize| Flow::basic(wave, bodies.modes.len(), solved.has_incident_waves());
    let mut flows = Flows::new(solved, waves.iter().flat_map(basic).collect());
    for (index, flow) in flows.list.iter().enumerate() {
        let wave = &solved.waves[flow.wave];
        let scale = match flow.case {
            LoadCase::Radiation(mode) => {
                (wave.time_derivative().norm() * bodies.length() * bodies.modes[mode].arm).recip()
            }
            LoadCase::Fixed | LoadCase::Floating | LoadCase::Sources => {
                wave.potential_of_unit_elevation().norm().recip()
            }
        };
        for coefficients in &mut flows.coefficients {
            coefficients.scale_column(index, scale);
        }
    }
    flows
}

/// The gradients of some flows at a cell's points. It is refilled for each cell.
#[derive(Default)]
struct Gradients {
    values: CellValues,
    in_fields: Buffer,
    in_flows: Buffer,
    table: ShapeTable,
}

impl Gradients {
    fn fill(
        &mut self,
        fields: &Fields,
        flows: &ComplexColumns,
        cell: usize,
        rule: &[QuadraturePoint],
    ) {
        fields.in_cell(cell, &mut self.in_fields);
        self.in_flows.set_product(flows.parts().transpose(), self.in_fields.view());
        self.values.fill(&fields.space, cell, rule);
        self.values.evaluate::<false>(self.in_flows.view(), &mut self.table);
        self.values.to_gradients(&mut self.table);
    }
}
