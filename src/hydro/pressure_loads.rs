//! First-order loads: the integral of the dynamic pressure p = −ρ ∂φ/∂t over some faces.

use super::flows::Flows;
use super::problem::Problem;
use crate::boundary::normal_integrals;
use crate::element::Point;
use crate::linalg::{Complex, ComplexColumns, product};
use crate::results::Frequency;
use crate::solve::Solution;
use crate::space::FacetValues;

/// ∫ φ (e·n) dS in space, for each rigid motion e about a centre (rows) and each potential φ with
/// these coefficients of a solution's fields (columns).
pub(super) fn potential_integrals(
    solution: &Solution,
    faces: &FacetValues,
    centre: Point,
    coefficients: &ComplexColumns,
) -> ComplexColumns {
    let coordinates = solution.equation.coordinates();
    let of_functions = normal_integrals(faces, coordinates, centre);
    let mut of_fields = product(of_functions.view(), solution.fields.at(&faces.dofs).transpose());
    for (mut row, harmonic) in of_fields.row_iter_mut().zip(coordinates.harmonics_of_motions()) {
        row *= coordinates.overlap(harmonic, solution.equation.harmonic());
    }
    ComplexColumns::product(of_fields.as_ref(), coefficients)
}

/// Fx, Fy and the moment about a centre, in each flow.
pub(super) fn in_flows(
    problem: &Problem,
    solutions: &[Solution],
    flows: &Flows,
    faces: &FacetValues,
    centre: Point,
) -> Vec<[Complex; 3]> {
    let mut loads = vec![[Complex::ZERO; 3]; flows.list.len()];
    for (solution, coefficients) in solutions.iter().zip(&flows.coefficients) {
        let integrals = potential_integrals(solution, faces, centre, coefficients);
        for (index, (flow, load)) in flows.list.iter().zip(&mut loads).enumerate() {
            let pressure = -problem.settings.density * problem.waves[flow.wave].time_derivative();
            for (motion, component) in load.iter_mut().enumerate() {
                *component += pressure * integrals.get(motion, index);
            }
        }
    }
    loads
}

/// The loads on the groups that the settings name.
pub(super) fn add_parts(
    problem: &Problem,
    solutions: &[Solution],
    flows: &Flows,
    frequencies: &mut [Frequency],
) {
    let space = &solutions[0].fields.space;
    for (name, &centre) in &problem.settings.parts {
        let part = space.domain.part(name).expect("the parts were checked");
        let faces =
            FacetValues::new(space, part.faces.iter().map(|&face| space.domain.faces[face].at));
        let loads = in_flows(problem, solutions, flows, &faces, centre.into());
        for (flow, load) in flows.list.iter().zip(loads) {
            let by_case = frequencies[flow.entry].parts.entry(name.clone()).or_default();
            by_case.insert(flow.case.name(&problem.bodies.modes).into(), load);
        }
    }
}
