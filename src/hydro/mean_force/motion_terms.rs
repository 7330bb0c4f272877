//! The terms of a mean force that come from the motion of the surface and of the body.

use super::body_flows::{BodyFlows, mean};
use super::mean_product::Load;
use crate::element::Point;
use crate::hydro::pressure_loads;
use crate::hydro::waterline::Waterline;
use crate::hydrodynamics::Flow;
use crate::linalg::Complex;
use crate::model::Hydrostatics;
use crate::solve::Solution;

/// A point this share of the bodies' length from a waterline tells which side of a thin wall it is on.
const BESIDE_A_WALL: f64 = 1e-9;

/// ½ρg⟨ζ²⟩ n/|n_x| at each waterline, where ζ is the elevation relative to the solid there. That
/// `moves` with the body, or is fixed.
pub(super) fn add_waterlines(
    body: &BodyFlows,
    waterlines: &[Waterline],
    moves: bool,
    loads: &mut [Load],
) {
    for waterline in waterlines {
        let dof = body.space().vertex_dof(waterline.vertex);
        let potentials = body.flows.at_point(&body.solved.solutions, |it| it.fields.at(&[dof]));
        add_waterline(body, waterline, moves, &potentials, loads);
    }
}

/// `potentials` has φ where the elevation is taken, for each solution and each flow.
pub(super) fn add_waterline(
    body: &BodyFlows,
    waterline: &Waterline,
    moves: bool,
    potentials: &[Vec<Complex>],
    loads: &mut [Load],
) {
    let mut elevations = Vec::new();
    for (solution, potentials) in body.solved.solutions.iter().zip(potentials) {
        elevations.push(relative_elevations(body, waterline, moves, solution, potentials));
    }
    let force =
        0.5 * body.solved.water.specific_weight() * waterline.normal / waterline.normal.x.abs();
    body.add_point_force(waterline.position, force, &elevations, loads);
}

/// One solution's share of ζ, from its potential in each flow.
fn relative_elevations(
    body: &BodyFlows,
    waterline: &Waterline,
    moves: bool,
    solution: &Solution,
    potentials: &[Complex],
) -> Vec<Complex> {
    let harmonics = body.solved.coordinates().harmonics_of_motions();
    let motions = body.motions(waterline.position);
    let x = waterline.position.x;
    let in_water = x - BESIDE_A_WALL
        * body.solved.water.bodies.length().max(x.abs())
        * waterline.normal.x.signum();
    let chamber =
        body.solved.water.bodies.chamber_at(in_water).filter(|_| solution.equation.harmonic() == 0);
    let mut elevations = Vec::new();
    for (flow, potential) in body.flows.list.iter().zip(potentials) {
        let mut elevation = potential / body.solved.waves[flow.wave].potential_of_unit_elevation();
        elevation += flow.sources.head_in(chamber);
        for (row, mode) in body.solved.modes().of_body(body.body).into_iter().enumerate() {
            if moves && harmonics[row] == solution.equation.harmonic() {
                elevation -= flow.motion[mode] * motions[row].y;
            }
        }
        elevations.push(elevation);
    }
    elevations
}

/// ⟨α F^⊥⟩, the first-order force turned by the angle α, and buoyancy at second order in α.
pub(super) fn add_rotation(body: &BodyFlows, statics: &Hydrostatics, loads: &mut [Load]) {
    let solved = body.solved;
    let dynamic = pressure_loads::in_flows(solved, body.flows, body.hull, body.centre());
    for ((flow, dynamic), load) in body.flows.list.iter().zip(dynamic).zip(loads) {
        let motion = body.solved.modes().of_body(body.body).map(|mode| flow.motion[mode]);
        let angle = solved.coordinates().sense_of_rotation() * motion[2];
        let turned = Point::from_fn(|axis, _| {
            let restoring: Complex =
                (0..3).map(|j| statics.pressure_stiffness[(axis, j)] * motion[j]).sum();
            let on_roofs = if axis == 1 { head_on_roofs(body, flow) } else { Complex::ZERO };
            mean(angle, dynamic[axis] - solved.water.specific_weight() * (restoring + on_roofs))
        });
        *load += Load::new(-turned.y, turned.x, 0.0);
        *load += 0.5 * solved.water.specific_weight() * mean(angle, angle) * statics.second_order;
    }
}

/// ΣSξ_c over the body's chambers. Their air lifts it by −ρg times this.
fn head_on_roofs(body: &BodyFlows, flow: &Flow) -> Complex {
    let chambers = body.solved.water.bodies.chambers.iter().zip(&flow.sources.chambers);
    chambers
        .filter(|(chamber, _)| chamber.body == Some(body.body))
        .map(|(chamber, head)| chamber.area * head)
        .sum()
}
