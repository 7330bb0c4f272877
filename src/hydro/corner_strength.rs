//! The strength of each corner at which the velocity is unbounded: c in φ ≈ φ₀ + c r^m cos mθ.

use super::flows::Flows;
use super::problem::Problem;
use crate::domain::Role;
use crate::linalg::Complex;
use crate::results::Frequency;
use crate::solve::Solution;

/// Round a body of revolution it is that at azimuth 0, where the Fourier modes add up.
pub(super) fn add(
    problem: &Problem,
    solutions: &[Solution],
    flows: &Flows,
    entries: &mut [Frequency],
) {
    let space = &solutions[0].fields.space;
    let run_has_waves = problem.settings.omega.iter().any(|omega| omega.is_finite());
    for (index, corner) in space.corners().iter().enumerate() {
        // A waterline is singular only at infinite frequency, so a run with waves lists none as such.
        let is_waterline = corner.joint.faces.iter().any(|face| face.role == Role::FreeSurface);
        if !corner.is_singular() || (is_waterline && run_has_waves) {
            continue;
        }
        let (dof, factor) = space.leading_dof(index);
        let mut strengths = vec![Complex::ZERO; flows.list.len()];
        for in_flows in flows.at_point(solutions, |it| it.fields.at(&[dof])) {
            for (strength, value) in strengths.iter_mut().zip(in_flows) {
                *strength += factor * value;
            }
        }
        for (flow, strength) in flows.list.iter().zip(strengths) {
            let name = flow.case.name(&problem.bodies.modes);
            entries[flow.entry].corner_strength.entry(name.into()).or_default().push(strength);
        }
    }
}
