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

mod along_a_line;
mod bernoulli;
pub(super) mod beside_waterlines;
mod body_flows;
mod cutoff;
mod mean_product;
mod momentum;
mod motion_terms;
mod pressure;
mod velocity;

pub(super) use along_a_line::along_a_line;
pub(crate) use cutoff::{cells_near_bodies, cells_of_flux};
use rayon::prelude::*;

use self::body_flows::BodyFlows;
use self::cutoff::Cutoff;
use self::mean_product::Load;
use self::velocity::VelocityPart;
use super::flows::Flows;
use super::problem::Problem;
use crate::linalg::sparse::sorted_set;
use crate::settings::MeanForce;
use crate::solve::Solution;
use crate::space::{FacetValues, Space};

/// With more fields than this, it pays to find fewer for each body.
const MANY_FIELDS: usize = 80;

/// For each flow: Fx, Fy and the moment on each body in turn.
pub(super) fn mean_forces(
    problem: &Problem,
    solutions: &[Solution],
    hulls: &[FacetValues],
    flows: &Flows,
    route: MeanForce,
) -> Vec<Vec<f64>> {
    let parts = VelocityPart::all(problem, solutions, flows);
    let has_many_fields = solutions[0].fields.count() > MANY_FIELDS;
    let on_body = |(body, hull)| {
        let own_parts =
            has_many_fields.then(|| near_body(&solutions[0].fields.space, &parts, body));
        let parts = own_parts.as_ref().unwrap_or(&parts);
        let body = BodyFlows { problem, solutions, flows, parts, body, hull };
        let mut loads = match route {
            MeanForce::Momentum => momentum::integral(&body),
            MeanForce::Pressure => pressure::integral(&body),
        };
        for load in &mut loads {
            *load *= -problem.settings.density;
        }
        motion_terms::add_waterlines(
            &body,
            &problem.bodies.waterlines[body.body],
            true,
            &mut loads,
        );
        motion_terms::add_rotation(&body, &problem.bodies.hydrostatics[body.body], &mut loads);
        loads
    };
    let mut on_bodies: Vec<_> = hulls.par_iter().enumerate().map(on_body).collect();
    let first = BodyFlows { problem, solutions, flows, parts: &parts, body: 0, hull: &hulls[0] };
    bernoulli::add_constants(&first, &mut on_bodies);
    by_flow(flows, &on_bodies)
}

/// For each flow, the components of the load on each body in turn.
fn by_flow(flows: &Flows, on_bodies: &[Vec<Load>]) -> Vec<Vec<f64>> {
    let in_flow = |flow: usize| on_bodies.iter().flat_map(|loads| loads[flow].data.0[0]).collect();
    (0..flows.list.len()).map(in_flow).collect()
}

/// The parts, as far as either route reads them for a body.
fn near_body<'a>(space: &Space, parts: &[VelocityPart<'a>], body: usize) -> Vec<VelocityPart<'a>> {
    let cells = Cutoff::new(space, body).support();
    let dofs = sorted_set(cells.iter().flat_map(|&cell| space.dofs_in(cell)));
    let vertices = cells.iter().flat_map(|&cell| space.grid().cells[cell].vertices());
    let at_vertices = sorted_set(vertices.map(|&vertex| space.vertex_dof(vertex)));
    parts.iter().map(|part| part.near(&dofs, &at_vertices)).collect()
}
