//! First-order loads: the integral of the dynamic pressure p = −ρ ∂φ/∂t over some faces.

use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::boundary::component_integrals;
use crate::element::Point;
use crate::hydrodynamics::Outputs;
use crate::linalg::{Complex, ComplexColumns, product};
use crate::space::FacetValues;

/// Fx, Fy and the moment about a centre, in each flow.
pub(super) fn in_flows(
    solved: &SolvedWater,
    flows: &Flows,
    faces: &FacetValues,
    centre: Point,
) -> Vec<[Complex; 3]> {
    let coordinates = solved.coordinates();
    let of_functions = component_integrals(faces, coordinates, centre);
    let mut loads = vec![[Complex::ZERO; 3]; flows.list.len()];
    for (solution, coefficients) in solved.solutions.iter().zip(&flows.coefficients) {
        let overlap = |harmonic| coordinates.overlap(harmonic, solution.equation.harmonic());
        let overlaps = coordinates.harmonics_of_motions().map(overlap);
        if overlaps == [0.0; 3] {
            continue;
        }
        let of_fields = product(of_functions.view(), solution.fields.at(&faces.dofs).transpose());
        let integrals = ComplexColumns::product(of_fields.as_ref(), coefficients);
        for (index, (flow, load)) in flows.list.iter().zip(&mut loads).enumerate() {
            let pressure = -solved.water.density * solved.waves[flow.wave].time_derivative();
            for (component, sum) in load.iter_mut().enumerate() {
                *sum += pressure * overlaps[component] * integrals.get(component, index);
            }
        }
    }
    loads
}

/// Gives the outputs of each flow the loads on the parts.
pub(super) fn read_parts(solved: &SolvedWater, flows: &Flows, outputs: &mut [Outputs]) {
    let space = solved.space();
    for (name, &centre) in &solved.water.parts {
        let part = space.domain.part(name).expect("the parts were checked");
        let faces =
            FacetValues::new(space, part.faces.iter().map(|&face| space.domain.faces[face].at));
        for (outputs, load) in
            outputs.iter_mut().zip(in_flows(solved, flows, &faces, centre.into()))
        {
            outputs.parts.push(load);
        }
    }
}
