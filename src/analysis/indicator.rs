//! Where in the water the error is: the energy of the difference from the reference solution.

use rayon::prelude::*;

use super::band::Band;
use super::prepared::Analysis;
use super::step::Step;
use crate::element::ShapeTable;
use crate::hydro::{Flows, cells_of_flux};
use crate::linalg::sparse::sorted_set;
use crate::linalg::{Buffer, ComplexColumns};
use crate::quadrature::{QuadraturePoint, gauss_rule};
use crate::results::LoadCase;
use crate::settings::MeanForce;
use crate::solve::Fields;
use crate::space::{CellValues, Space};

/// Each cell's share of how far the estimates exceed the goal, at the waves that exceed it most and
/// at the ends of the band.
pub(super) fn cell_errors(analysis: &Analysis, step: &Step) -> Vec<f64> {
    let mut errors = vec![0.0; step.discretisation.orders.len()];
    for (band, reference) in step.bands.iter().zip(&step.references) {
        let estimates = band.eased_estimates(&band.response.frequencies).into_iter();
        let excesses: Vec<[f64; 2]> = estimates.map(|it| analysis.goal.excess(&it)).collect();
        let greatest = |key: &dyn Fn(usize) -> f64| {
            (0..band.waves.len()).max_by(|&a, &b| key(a).total_cmp(&key(b)))
        };
        let waves = [
            greatest(&|wave| excesses[wave][0]),
            greatest(&|wave| excesses[wave][1]),
            greatest(&|wave| band.waves[wave].omega),
            greatest(&|wave| -band.waves[wave].omega),
        ];
        let waves = sorted_set(waves.into_iter().flatten());
        let energies = difference_energies(analysis, [band, reference], &waves);
        let weights = [vec![1.0; errors.len()], weights_in_mean_force(analysis, band.space())];
        for (column, &wave) in waves.iter().enumerate() {
            for (weights, excess) in weights.iter().zip(excesses[wave]) {
                let shares =
                    || energies.iter().zip(weights).map(|(cell, weight)| cell[column] * weight);
                let total = shares().sum::<f64>().max(f64::MIN_POSITIVE);
                for (error, share) in errors.iter_mut().zip(shares()) {
                    *error += excess * (share / total);
                }
            }
        }
    }
    errors
}

/// By momentum, an error counts the more where the velocity is squared, by what a derivative gains.
fn weights_in_mean_force(analysis: &Analysis, space: &Space) -> Vec<f64> {
    let mut weights = vec![1.0; space.grid().cells.len()];
    if analysis.goal.route == MeanForce::Momentum {
        for cell in cells_of_flux(space) {
            let [a, b, c, d] = space.grid().geometry(cell).vertices;
            let size = (c - a).norm().max((d - b).norm());
            let steepness = space.basis(cell).order.pow(2) as f64 / size;
            weights[cell] = 1.0 + steepness * analysis.bodies.length();
        }
    }
    weights
}

/// For each cell and each of these waves, ∫ |∇(φ − φ_reference)|² w dA, summed over the load cases.
fn difference_energies(analysis: &Analysis, bands: [&Band; 2], waves: &[usize]) -> Vec<Vec<f64>> {
    let flows = bands.map(|band| in_natural_units(analysis, band, waves));
    let parts_of_a_wave = 2 * flows[0].list.len() / waves.len();
    let space = bands[1].space();
    let in_cell = |[found, wanted]: &mut [Gradients; 2], cell: usize| {
        let basis = space.basis(cell);
        let rule: Vec<QuadraturePoint> = gauss_rule(basis.shape, basis.order + 1).collect();
        let mut energies = vec![0.0; waves.len()];
        for harmonic in 0..bands[0].solutions.len() {
            found.fill(
                &bands[0].solutions[harmonic].fields,
                &flows[0].coefficients[harmonic],
                cell,
                &rule,
            );
            wanted.fill(
                &bands[1].solutions[harmonic].fields,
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

/// The flows at some waves, each with a potential of about one. A floating body's is made of the
/// others, so it is given none.
fn in_natural_units(analysis: &Analysis, band: &Band, waves: &[usize]) -> Flows {
    let (bodies, mut flows) = (&analysis.bodies, band.response.flows.at(waves));
    for (index, flow) in flows.list.iter().enumerate() {
        let wave = &band.waves[flow.wave];
        let scale = match flow.case {
            LoadCase::Radiation(mode) => {
                (wave.time_derivative().norm() * bodies.length() * bodies.arm(mode.index())).recip()
            }
            LoadCase::Fixed => wave.potential_of_unit_elevation().norm().recip(),
            LoadCase::Floating => 0.0,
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
