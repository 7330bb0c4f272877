//! The Bernoulli constant of water that has no open boundary, as in a tank.
//!
//! In open water the constant is zero, as the mean level is that of the sea far away. In a closed
//! basin the level is whatever keeps the volume. The water's weight then stays as it is, and its
//! momentum has no mean rate, so the mean vertical forces on all solids round it add up to zero.
//! If they add up to F with no constant, that takes a uniform pressure
//!
//! ```text
//! C = F / (the area of the free surface)
//! ```
//!
//! Water on the two sides of a porous plate has one constant, or it would flow through.
//!
//! F comes by the route of [`super::momentum`] with χ = 1 all over the basin, which leaves only
//! integrals along the surface and over what moves.

use super::body_flows::BodyFlows;
use super::cutoff::Cutoff;
use super::mean_product::Load;
use super::velocity::Pair;
use super::{momentum, motion_terms};
use crate::boundary::Condition;
use crate::domain::{Face, Joint, Role};
use crate::hydro::waterline::waterlines;
use crate::model::{Hydrostatics, OutlinePoint};
use crate::space::FacetValues;

/// Adds each basin's constant pressure to the loads of each body in each flow. `any` is any body.
pub(super) fn add_constants(any: &BodyFlows, on_bodies: &mut [Vec<Load>]) {
    let space = any.space();
    let coordinates = any.solved.coordinates();
    for basin in space.domain.closed_basins(&any.solved.boundaries.passages()) {
        let faces_of = |role: Role| {
            let faces = basin.iter().filter(move |face| face.role == role);
            FacetValues::new(space, faces.map(|face| face.at))
        };
        let wetted = |&body: &usize| basin.iter().any(|face| face.role == Role::Body(body));
        let hulls: Vec<(usize, FacetValues)> = (0..on_bodies.len())
            .filter(wetted)
            .map(|body| (body, faces_of(Role::Body(body))))
            .collect();
        let bodies: Vec<BodyFlows> =
            hulls.iter().map(|(body, hull)| BodyFlows { body: *body, hull, ..*any }).collect();
        if bodies.is_empty() {
            continue;
        }
        let surface = faces_of(Role::FreeSurface);
        let area =
            coordinates.overlap(0, 0) * surface.points.iter().map(|it| it.weight).sum::<f64>();
        let totals = total_without_constant(&basin, &bodies);
        for body in &bodies {
            let of_unit_pressure = load_of_unit_pressure(body);
            for (load, total) in on_bodies[body.body].iter_mut().zip(&totals) {
                *load += of_unit_pressure * (total.y / area);
            }
        }
    }
}

/// The load on all solids round a basin, in each flow. Only its vertical part has a meaning.
fn total_without_constant(basin: &[Face], bodies: &[BodyFlows]) -> Vec<Load> {
    let first = &bodies[0];
    let (solved, domain) = (first.solved, &first.space().domain);
    let mut loads = first.no_loads();
    let cutoff = Cutoff::round(&domain.grid, basin);
    let pairs = Pair::all(first.parts);
    for boundary in &solved.boundaries.list {
        if matches!(boundary.condition, Condition::FreeSurface { .. }) {
            momentum::subtract_boundary(first, &cutoff, &pairs, boundary, &mut loads);
        }
    }
    for body in bodies {
        momentum::add_hull_term(body, &mut loads);
    }
    for load in &mut loads {
        *load *= -solved.water.density;
    }

    let mut joints = domain.joints();
    joints.retain(|joint: &Joint| cutoff.at_ends(joint.faces[0].at)[0] == 1.0);
    for role in [Role::Wall, Role::Bottom] {
        motion_terms::add_waterlines(first, &waterlines(domain, &joints, role), false, &mut loads);
    }
    for body in bodies {
        let waterlines = waterlines(domain, &joints, Role::Body(body.body));
        motion_terms::add_waterlines(body, &waterlines, true, &mut loads);
        let mut outline = Vec::new();
        for point in &body.hull.points {
            outline.push(OutlinePoint {
                position: point.position,
                area: point.normal() * point.weight,
            });
        }
        let statics = Hydrostatics::of_outline(&outline, &[], solved.coordinates(), body.centre());
        motion_terms::add_rotation(body, &statics, &mut loads);
    }
    loads
}

/// ∫ e·n dS over a hull, for each rigid motion e.
fn load_of_unit_pressure(body: &BodyFlows) -> Load {
    let coordinates = body.solved.coordinates();
    let overlaps = coordinates.harmonics_of_motions().map(|it| coordinates.overlap(it, 0));
    let mut load = Load::zeros();
    for point in &body.hull.points {
        for (i, motion) in body.motions(point.position).iter().enumerate() {
            load[i] += overlaps[i] * motion.xy().dot(&point.normal()) * point.weight;
        }
    }
    load
}
