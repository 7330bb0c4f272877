//! All that the solutions of a problem give, in the order in which each follows from the last.

use super::dissipation::Dissipation;
use super::flows::Flows;
use super::mean_force::mean_forces;
use super::problem::Problem;
use super::{checks, coefficients, corner_strength, far_waves, motions, pressure_loads, probes};
use crate::diagnostics::Result;
use crate::domain::Role;
use crate::results::{Frequency, LoadCase};
use crate::settings::MeanForce;
use crate::solve::Solution;
use crate::space::FacetValues;

pub(crate) struct Response {
    /// For each wave.
    pub frequencies: Vec<Frequency>,
    pub flows: Flows,
    /// The basis functions on each body.
    hulls: Vec<FacetValues>,
    /// For each solution.
    dissipation: Vec<Dissipation>,
}

impl Response {
    /// All that the error estimate compares. There is one solution for a section, and one for each
    /// Fourier mode of a body of revolution, from the first on. They share a space.
    pub fn new(problem: &Problem, solutions: &[Solution], route: MeanForce) -> Result<Self> {
        let space = &solutions[0].fields.space;
        let hull = |body| FacetValues::new(space, space.domain.faces_of(Role::Body(body)));
        let hulls: Vec<FacetValues> = (0..problem.bodies.list.len()).map(hull).collect();
        let mut frequencies = coefficients::first_order(problem, solutions, &hulls);
        if problem.bodies.any_floats() && problem.incoming.is_some() {
            for (entry, wave) in frequencies.iter_mut().zip(problem.waves) {
                entry.floating = Some(motions::float(problem, wave, entry)?);
            }
        }

        let flows = Flows::new(problem, solutions, &frequencies);
        far_waves::add(problem, solutions, &flows, &mut frequencies);
        let dissipation: Vec<_> =
            solutions.iter().map(|it| Dissipation::new(problem, it)).collect();
        super::dissipation::add(problem, solutions, &dissipation, &flows, &mut frequencies);
        if problem.has_waves() && !hulls.is_empty() {
            let forces = mean_forces(problem, solutions, &hulls, &flows, route);
            for (flow, force) in flows.list.iter().zip(forces) {
                let entry = &mut frequencies[flow.wave];
                match (flow.case, &mut entry.floating) {
                    (LoadCase::Floating, Some(floating)) => floating.mean_force = force,
                    (case, _) => {
                        entry.mean_force.insert(case.name(&problem.bodies.modes).into(), force);
                    }
                }
            }
        }
        pressure_loads::add_parts(problem, solutions, &flows, &mut frequencies);
        corner_strength::add(problem, solutions, &flows, &mut frequencies);
        probes::add(problem, solutions, &flows, &mut frequencies)?;
        Ok(Self { frequencies, flows, hulls, dissipation })
    }

    /// Adds what only the reported solution needs: the split of the excitation, and the checks.
    pub fn complete(&mut self, problem: &Problem, solutions: &[Solution], route: MeanForce) {
        let Self { frequencies, flows, hulls, dissipation } = self;
        coefficients::split_excitation(problem, solutions, frequencies);
        checks::add_identities(problem, solutions, dissipation, flows, frequencies);
        let domain = &solutions[0].fields.space.domain;
        let can_tell = || route == MeanForce::Pressure || domain.resolves_edge_pressure();
        if problem.has_waves() && !hulls.is_empty() && can_tell() {
            let other_route = match route {
                MeanForce::Momentum => MeanForce::Pressure,
                MeanForce::Pressure => MeanForce::Momentum,
            };
            let forces = mean_forces(problem, solutions, hulls, flows, other_route);
            checks::add_other_route(problem, flows, &forces, frequencies);
        }
    }
}
