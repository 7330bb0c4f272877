//! From potentials to what engineers ask for: coefficients, motions, mean forces and checks.

mod bodies;
mod checks;
mod coefficients;
mod flows;
mod hydrostatics;
mod loads;
mod mean_force;
mod measure;
mod motions;
mod sampler;
mod seas;
mod waterline;

pub(crate) use bodies::Bodies;
pub(crate) use flows::{Flow, Flows};
pub(crate) use mean_force::{cells_near_bodies, cells_of_flux};
pub(crate) use sampler::{Sample, Sampler, locate};
pub(crate) use seas::sea_response;

use faer::MatRef;

use self::mean_force::Shared;
use crate::diagnostics::Result;
use crate::numerics::Complex;
use crate::results::Frequency;
use crate::settings::{MeanForce, Settings};
use crate::system::{End, Solution};

/// The problem, apart from how it was discretised.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub settings: &'a Settings,
    pub bodies: &'a Bodies,
    pub ends: &'a [End],
    /// The end at which waves come in.
    pub incoming: Option<usize>,
    /// The frequencies that were solved: all finite, or the one infinite.
    pub omegas: &'a [f64],
}

/// What one solution gives.
pub(crate) struct Response {
    pub frequencies: Vec<Frequency>,
    pub flows: Flows,
    shared: Shared,
}

impl Scene<'_> {
    fn has_waves(&self) -> bool {
        self.omegas[0].is_finite()
    }

    fn deep(&self, omega: f64) -> f64 {
        omega * omega / self.settings.gravity
    }

    /// All that the error estimate compares.
    pub fn respond(&self, solution: &Solution, route: MeanForce) -> Result<Response> {
        let first_order = coefficients::FirstOrder::new(self, solution);
        let mut frequencies: Vec<Frequency> =
            (0..self.omegas.len()).map(|index| first_order.entry(index)).collect();
        if self.bodies.any_floats() && self.incoming.is_some() {
            for (index, entry) in frequencies.iter_mut().enumerate() {
                entry.floating = Some(motions::float(self, &first_order, index, entry)?);
            }
        }
        let (flows, mut shared) = (Flows::new(self, solution, &frequencies), Shared::default());
        if self.has_waves() && !self.bodies.list.is_empty() {
            shared = Shared::new(self, solution, &flows);
            for (flow, force) in
                flows.list.iter().zip(shared.completed(self, solution, &flows, route))
            {
                match &mut frequencies[flow.frequency] {
                    Frequency { floating: Some(floating), .. } if flow.name == flows::FLOATING => {
                        floating.mean_force = force
                    }
                    entry => drop(entry.mean_force.insert(flow.name.clone(), force)),
                }
            }
        }
        loads::add_parts(self, &solution.fields, &flows, &mut frequencies);
        loads::add_probes(self, &solution.fields, &flows, &mut frequencies);
        Ok(Response { frequencies, flows, shared })
    }

    /// Adds what only the reported solution needs: the split of the excitation, and the checks.
    pub fn complete(&self, solution: &Solution, route: MeanForce, response: &mut Response) {
        coefficients::split_excitation(
            self,
            &solution.fields.space.domain,
            &mut response.frequencies,
        );
        checks::add_identities(self, solution, &mut response.frequencies);
        if self.has_waves() && !self.bodies.list.is_empty() {
            let other = if route == MeanForce::Momentum {
                MeanForce::Pressure
            } else {
                MeanForce::Momentum
            };
            let forces = response.shared.completed(self, solution, &response.flows, other);
            checks::add_other_route(self, &response.flows, &forces, &mut response.frequencies);
        }
    }
}

/// An entry of a complex matrix that is stored as pairs of real columns.
#[inline]
fn entry(matrix: MatRef<f64>, row: usize, column: usize) -> Complex {
    Complex::new(matrix[(row, 2 * column)], matrix[(row, 2 * column + 1)])
}
