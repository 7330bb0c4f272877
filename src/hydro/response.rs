//! All that the solutions of a problem give, in the order in which each follows from the last.

use super::dissipation::Dissipation;
use super::flows::Flows;
use super::mean_force::{along_a_line, beside_waterlines, mean_forces};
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

/// Added mass, damping and excitation alone, at each wave.
pub(crate) fn first_order(problem: &Problem, solutions: &[Solution]) -> Vec<Frequency> {
    coefficients::first_order(problem, solutions, &hulls(problem, solutions))
}

fn hulls(problem: &Problem, solutions: &[Solution]) -> Vec<FacetValues> {
    let space = &solutions[0].fields.space;
    let hull = |body| FacetValues::new(space, space.domain.faces_of(Role::Body(body)));
    (0..problem.bodies.list.len()).map(hull).collect()
}

impl Response {
    /// All that the error estimate compares. There is one solution for a section, and one for each
    /// Fourier mode of a body of revolution, from the first on. They share a space.
    pub fn new(problem: &Problem, solutions: &[Solution], route: MeanForce) -> Result<Self> {
        let hulls = hulls(problem, solutions);
        let mut frequencies = coefficients::first_order(problem, solutions, &hulls);
        motions::float(problem, &mut frequencies)?;
        let flows = Flows::new(problem, solutions, &frequencies);
        let dissipation = solutions.iter().map(|it| Dissipation::new(problem, it)).collect();
        let response = Self { frequencies: Vec::new(), flows, hulls, dissipation };
        response.add_flows(problem, solutions, &response.flows, route, &mut frequencies)?;
        Ok(Self { frequencies, ..response })
    }

    /// Its entries without the results of floating bodies.
    pub fn held(&self) -> Vec<Frequency> {
        let (mut entries, case) = (self.frequencies.clone(), LoadCase::Floating.name(&[]));
        for entry in &mut entries {
            entry.floating = None;
            entry.corner_strength.remove(case);
            entry.beside_waterlines.remove(case);
            entry.checks.retain(|name, _| !name.starts_with(case));
            for by_case in entry.parts.values_mut() {
                by_case.remove(case);
            }
            for by_case in &mut entry.probes {
                by_case.remove(case);
            }
        }
        entries
    }

    /// Completes copies of the [`Self::held`] entries, end to end, that have been given motions.
    /// The mean forces of many cost little more than those of one.
    pub fn add_floating(
        &self,
        problem: &Problem,
        solutions: &[Solution],
        route: MeanForce,
        entries: &mut [Frequency],
    ) -> Result<()> {
        let flows = Flows::floating(problem, solutions, entries);
        if !flows.list.is_empty() {
            self.add_flows(problem, solutions, &flows, route, entries)?;
            checks::add_identities(problem, solutions, &self.dissipation, &flows, entries);
        }
        Ok(())
    }

    /// All that follows from the potentials of some flows.
    fn add_flows(
        &self,
        problem: &Problem,
        solutions: &[Solution],
        flows: &Flows,
        route: MeanForce,
        entries: &mut [Frequency],
    ) -> Result<()> {
        far_waves::add(problem, solutions, flows, entries);
        super::dissipation::add(problem, solutions, &self.dissipation, flows, entries);
        if problem.has_waves() && !self.hulls.is_empty() {
            let forces = along_a_line(problem, solutions, &self.hulls, flows, route)
                .unwrap_or_else(|| mean_forces(problem, solutions, &self.hulls, flows, route));
            for (flow, force) in flows.list.iter().zip(forces) {
                let entry = &mut entries[flow.entry];
                match (flow.case, &mut entry.floating) {
                    (LoadCase::Floating, Some(floating)) => floating.mean_force = force,
                    (case, _) => {
                        entry.mean_force.insert(case.name(&problem.bodies.modes).into(), force);
                    }
                }
            }
            beside_waterlines::add(problem, solutions, &self.hulls, flows, entries);
        }
        pressure_loads::add_parts(problem, solutions, flows, entries);
        corner_strength::add(problem, solutions, flows, entries);
        probes::add(problem, solutions, flows, entries)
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
