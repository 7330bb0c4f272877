//! The flows of the air chambers, and the volume of water that any flow drives into each.

use faer::Mat;

use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::hydrodynamics::{Flow, Outputs};
use crate::linalg::{Complex, ComplexColumns, product};
use crate::modes::LoadCase;
use crate::space::FacetValues;

/// The flow of a unit ξ_c in each chamber that was solved for, at one wave.
pub(super) fn unit_heads(solved: &SolvedWater, wave: usize) -> Vec<Flow> {
    let count = solved.solutions[0].chambers(wave).len();
    let of_chamber = |chamber: usize| {
        let mut flow =
            Flow::new(wave, LoadCase::Sources, vec![Complex::ZERO; solved.modes().len()]);
        flow.sources.chambers =
            (0..count).map(|other| f64::from(other == chamber).into()).collect();
        flow
    };
    (0..count).map(of_chamber).collect()
}

/// Gives the outputs of each flow ∫η dS in each chamber, where η = −iωφ/g + ξ_c.
pub(super) fn read_volumes(solved: &SolvedWater, flows: &Flows, outputs: &mut [Outputs]) {
    let solution = &solved.solutions[0];
    let space = solved.space();
    for (index, chamber) in solved.water.bodies.chambers.iter().enumerate() {
        let surface = FacetValues::new(space, chamber.faces(&space.domain));
        let of_functions = surface.integrate(Mat::ones(1, surface.points.len()).as_ref());
        let of_fields = product(of_functions.view(), solution.fields.at(&surface.dofs).transpose());
        let integrals = ComplexColumns::product(of_fields.as_ref(), &flows.coefficients[0]);
        for (column, (flow, outputs)) in flows.list.iter().zip(outputs.iter_mut()).enumerate() {
            let potential = solution.equation.azimuthal_norm() * integrals.get(0, column);
            let of_water = potential / solved.waves[flow.wave].potential_of_unit_elevation();
            outputs.volumes.push(of_water + chamber.area * flow.sources.head_in(Some(index)));
        }
    }
}
