//! The reflected and the transmitted wave of a section, with their phases at x = 0.

use super::flows::{Flow, Flows};
use super::problem::Problem;
use crate::equation::Coordinates;
use crate::linalg::Complex;
use crate::results::{Frequency, LoadCase};
use crate::solve::Solution;

pub(super) fn add(
    problem: &Problem,
    solutions: &[Solution],
    flows: &Flows,
    entries: &mut [Frequency],
) {
    let Some((incoming, _)) = problem.incoming_end() else { return };
    if problem.coordinates() == Coordinates::Cylindrical {
        return;
    }
    let beyond = (0..problem.boundaries.ends.len()).find(|&end| end != incoming);
    for flow in flows.list.iter().filter(|flow| flow.case.has_incident_wave()) {
        let leaving = |end: usize| outgoing_elevation(problem, &solutions[0], flow, end);
        let waves = (Some(leaving(incoming)), beyond.map(leaving));
        let entry = &mut entries[flow.entry];
        match (flow.case, &mut entry.floating) {
            (LoadCase::Floating, Some(floating)) => {
                (floating.reflection, floating.transmission) = waves
            }
            _ => (entry.reflection, entry.transmission) = waves,
        }
    }
}

/// It is zero at an end that reflects totally, as no wave travels there.
fn outgoing_elevation(
    problem: &Problem,
    solution: &Solution,
    flow: &Flow,
    index: usize,
) -> Complex {
    let (wave, end) = (&problem.waves[flow.wave], &problem.boundaries.ends[index]);
    let symbol = end.symbol(solution.equation, wave);
    if symbol.im == 0.0 {
        return Complex::ZERO;
    }
    let mut potential = flow.amplitude(problem, solution, index);
    if problem.incoming == Some(end.side) {
        potential -= solution.equation.incident_potential(wave, end.distance());
    }
    potential * (symbol * end.distance()).exp() / wave.potential_of_unit_elevation()
}
