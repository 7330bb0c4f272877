//! The strength of each corner at which the velocity is unbounded: c in φ ≈ φ₀ + c r^m cos mθ.

use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::element::Point;
use crate::hydrodynamics::Outputs;
use crate::linalg::Complex;

/// Gives the outputs of each flow the strengths of the corners at these positions, or none if the
/// space does not enrich them all. Round a body of revolution a strength is that at azimuth 0, where
/// the Fourier modes add up; an incident wave has none unless all its modes were solved.
pub(super) fn read(
    solved: &SolvedWater,
    flows: &Flows,
    corners: &[Point],
    outputs: &mut [Outputs],
) {
    let space = solved.space();
    let index_of = |&position: &Point| space.singular_corner_at(position);
    let Some(indices) = corners.iter().map(index_of).collect::<Option<Vec<_>>>() else { return };
    for index in indices {
        let (dof, factor) = space.leading_dof(index);
        let by_solution = flows.at_point(&solved.solutions, |it| it.fields.at(&[dof]));
        for (flow, outputs) in outputs.iter_mut().enumerate() {
            if flows.list[flow].case.has_incident_wave() && !solved.has_whole_incident_flow {
                continue;
            }
            let sum: Complex = by_solution.iter().map(|values| values[flow]).sum();
            outputs.strengths.push(factor * sum);
        }
    }
}
