//! The mean second-order force and moment on each body.
//!
//! With ⟨·⟩ the time mean, u = ∇φ, and U the body's own velocity, the load along a rigid motion e is
//!
//! ```text
//! F·e = −ρI + waterline + rotation,   I = ∫_body ⟨½u·u − U·u⟩ (n·e) dS
//! ```
//!
//! [`pressure`] integrates I as it stands, and [`momentum`] moves it away from the body. The other
//! two terms are in [`motion_terms`]. Water that is closed in adds a constant pressure: see [`bernoulli`].
//! A hull that ends on another solid adds [`contact_terms`].

mod bernoulli;
mod beside_waterlines;
mod body_flows;
mod contact_terms;
mod cutoff;
mod kept;
mod mean_product;
mod momentum;
mod motion_terms;
mod pressure;
mod velocity;

use std::sync::Arc;

pub(crate) use cutoff::{cells_near_bodies, cells_of_flux};
pub(super) use kept::KeptLoads;
use rayon::prelude::*;

use self::body_flows::{BodyFlows, by_flow};
pub(super) use self::cutoff::Cutoff;
pub(super) use self::momentum::{flux_rule, weighted_faces};
use self::velocity::VelocityPart;
use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::hydrodynamics::{Flow, MeanLoad, MeanLoadSource};
use crate::linalg::sparse::sorted_set;
use crate::settings::MeanForce;
use crate::space::Space;

/// With more fields than this, it pays to find fewer for each body.
const MANY_FIELDS: usize = 80;

/// The mean loads of solved water, by one of the two routes.
pub(super) struct ByRoute {
    pub solved: Arc<SolvedWater>,
    pub route: MeanForce,
}

impl MeanLoadSource for ByRoute {
    fn mean_loads(&self, flows: Vec<Flow>) -> Vec<MeanLoad> {
        mean_loads(&self.solved, flows, self.route)
    }
}

/// The mean load of each flow.
pub(crate) fn mean_loads(
    solved: &SolvedWater,
    flows: Vec<Flow>,
    route: MeanForce,
) -> Vec<MeanLoad> {
    let compute = |flows| {
        Flows::read_in_groups(solved, flows, |flows| {
            let forces = mean_forces(solved, flows, route);
            let beside = beside_waterlines::loads(solved, flows);
            let load = |(force, beside_waterlines)| MeanLoad { force, beside_waterlines };
            forces.into_iter().zip(beside).map(load).collect()
        })
    };
    match solved.kept_loads.get() {
        Some(kept) => kept.loads(flows, route, compute),
        None => compute(flows),
    }
}

/// For each flow: Fx, Fy and the moment on each body in turn.
fn mean_forces(solved: &SolvedWater, flows: &Flows, route: MeanForce) -> Vec<Vec<f64>> {
    let parts = VelocityPart::all(solved, flows);
    let has_many_fields = solved.solutions[0].fields.count() > MANY_FIELDS;
    let on_body = |(body, hull)| {
        let own_parts = has_many_fields.then(|| near_body(solved.space(), &parts, body));
        let parts = own_parts.as_ref().unwrap_or(&parts);
        let body = BodyFlows { solved, flows, parts, body, hull };
        let mut loads = match route {
            MeanForce::Momentum => momentum::integral(&body),
            MeanForce::Pressure => pressure::integral(&body),
            MeanForce::None => unreachable!("a run without a route asks for no mean force"),
        };
        for load in &mut loads {
            *load *= -solved.water.density;
        }
        motion_terms::add_waterlines(
            &body,
            &solved.junctions.waterlines[body.body],
            true,
            &mut loads,
        );
        motion_terms::add_rotation(&body, &solved.water.bodies.hydrostatics[body.body], &mut loads);
        contact_terms::add(&body, &mut loads);
        loads
    };
    let mut on_bodies: Vec<_> = solved.hulls.par_iter().enumerate().map(on_body).collect();
    let first = BodyFlows { solved, flows, parts: &parts, body: 0, hull: &solved.hulls[0] };
    bernoulli::add_constants(&first, &mut on_bodies);
    by_flow(flows, &on_bodies)
}

/// The parts, as far as either route reads them for a body.
fn near_body<'a>(space: &Space, parts: &[VelocityPart<'a>], body: usize) -> Vec<VelocityPart<'a>> {
    let cells = Cutoff::new(space, body).support();
    let dofs = sorted_set(cells.iter().flat_map(|&cell| space.dofs_in(cell)));
    let vertices = cells.iter().flat_map(|&cell| space.grid().cells[cell].vertices());
    let at_vertices = sorted_set(vertices.map(|&vertex| space.vertex_dof(vertex)));
    parts.iter().map(|part| part.near(&dofs, &at_vertices)).collect()
}
