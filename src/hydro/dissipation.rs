//! The power that porous plates, absorbing walls and damped pieces of surface take.
//!
//! A Robin condition ∂φ/∂n = V·n − cφ takes ½ρω Im c ∫ |φ|² dS.

use super::flows::{Flow, Flows};
use super::problem::Problem;
use crate::linalg::sparse::multiply;
use crate::linalg::{Complex, ComplexColumns};
use crate::results::{Frequency, LoadCase};
use crate::solve::Solution;

/// The losses in one solution.
pub(super) struct Dissipation {
    boundaries: Vec<LossyBoundary>,
}

struct LossyBoundary {
    /// Im c at each wave, times the solution's azimuthal norm.
    rates: Vec<f64>,
    /// √weight times φ, or its jump, at each point (row) in each potential (column).
    traces: ComplexColumns,
}

impl Dissipation {
    pub fn new(problem: &Problem, solution: &Solution) -> Self {
        let mut boundaries = Vec::new();
        for boundary in problem.boundaries.list.iter().filter(|boundary| boundary.dissipates()) {
            let root = boundary.mass_root(&solution.fields.space);
            let of_fields = multiply(root.matrix.view(), &solution.fields.at(&root.dofs));
            let coefficient = |wave| boundary.robin_coefficient(solution.equation, wave);
            let coefficients = problem.waves.iter().filter_map(coefficient);
            boundaries.push(LossyBoundary {
                rates: coefficients.map(|c| c.im * solution.equation.azimuthal_norm()).collect(),
                traces: ComplexColumns::product(of_fields.transpose(), &solution.coefficients),
            });
        }
        Self { boundaries }
    }

    /// Σ Im c ∫ φ_a conj(φ_b) dS, for two of the solution's potentials at a wave.
    pub fn product(&self, wave: usize, a: usize, b: usize) -> Complex {
        let mut sum = Complex::ZERO;
        for LossyBoundary { rates, traces } in &self.boundaries {
            let terms =
                (0..traces.rows()).map(|point| traces.get(point, a) * traces.get(point, b).conj());
            sum += rates[wave] * terms.sum::<Complex>();
        }
        sum
    }

    fn power(&self, problem: &Problem, solution: &Solution, flow: &Flow) -> f64 {
        let potentials = flow.potentials(problem, solution);
        let mut sum = 0.0;
        for &(a, weight_a) in &potentials {
            for &(b, weight_b) in &potentials {
                sum += (weight_a * weight_b.conj() * self.product(flow.wave, a, b)).re;
            }
        }
        0.5 * problem.settings.density * problem.waves[flow.wave].omega * sum
    }
}

/// Reports the share of the incident power that is lost, if the settings name any loss.
pub(super) fn add(
    problem: &Problem,
    solutions: &[Solution],
    dissipation: &[Dissipation],
    flows: &Flows,
    entries: &mut [Frequency],
) {
    if !problem.settings.has_losses() {
        return;
    }
    for flow in flows.list.iter().filter(|flow| flow.case.has_incident_wave()) {
        let of_modes = dissipation.iter().zip(solutions);
        let lost: f64 =
            of_modes.map(|(losses, solution)| losses.power(problem, solution, flow)).sum();
        let share = problem.incident_power(&problem.waves[flow.wave]).map(|power| lost / power);
        let entry = &mut entries[flow.entry];
        match (flow.case, &mut entry.floating) {
            (LoadCase::Floating, Some(floating)) => {
                let by_drag = floating.dissipation.unwrap_or(0.0);
                floating.dissipation = share.map(|share| share + by_drag);
            }
            _ => entry.dissipation = share,
        }
    }
}
