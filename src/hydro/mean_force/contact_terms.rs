//! The mean load on the strip of hull that a motion bares at a [`Contact`].
//!
//! With u the hull's displacement, θ its rotation, p the dynamic pressure and s the strip's length, the
//! force on a unit length of contact is
//!
//! ```text
//! n ⟨s (p − ρg(u_y + ½sτ_y))⟩ + p₀ (n s₂ + ⟨s θ×n⟩),   p₀ = −ρgy
//! ```
//!
//! s₂ is the mean of the strip's second-order part. The terms in p₀ are for a seal alone: in a gap,
//! still water pressed on the strip already. Round an axis the force is summed over the azimuth.

use std::f64::consts::TAU;

use super::body_flows::{BodyFlows, mean};
use super::mean_product::Load;
use crate::element::Point;
use crate::equation::{Coordinates, Vector3};
use crate::hydrodynamics::Flow;
use crate::linalg::Complex;
use crate::model::Contact;

/// The strip and a load's direction are of harmonic 1 at most, so higher ones of p give no load.
const HARMONICS: usize = 3;

/// So many even azimuths sum the products of those harmonics exactly.
const AZIMUTHS: u32 = 8;

type ComplexVector = nalgebra::Vector3<Complex>;

pub(super) fn add(body: &BodyFlows, loads: &mut [Load]) {
    let solved = body.solved;
    for contact in solved.junctions.contacts.iter().filter(|contact| contact.body == body.body) {
        let dof = body.space().vertex_dof(contact.vertex);
        let potentials = body.flows.at_point(&solved.solutions, |it| it.fields.at(&[dof]));
        let is_round = solved.coordinates() == Coordinates::Cylindrical;
        let azimuths = if is_round { AZIMUTHS } else { 1 };
        let length = if is_round { TAU * contact.position.x / f64::from(azimuths) } else { 1.0 };
        for azimuth in (0..azimuths).map(|step| TAU * f64::from(step) / f64::from(azimuths)) {
            for (index, (flow, load)) in body.flows.list.iter().zip(&mut *loads).enumerate() {
                let mut potential = Complex::ZERO;
                for (n, of_mode) in potentials.iter().enumerate().take(HARMONICS) {
                    potential += of_mode[index] * (n as f64 * azimuth).cos();
                }
                let rate = solved.waves[flow.wave].time_derivative();
                let pressure = -solved.water.density * rate * potential;
                *load += length * on_strip(body, contact, flow, azimuth, pressure);
            }
        }
    }
}

/// The load on a unit length of the contact, at one azimuth. A section has the azimuth 0.
fn on_strip(
    body: &BodyFlows,
    contact: &Contact,
    flow: &Flow,
    azimuth: f64,
    pressure: Complex,
) -> Load {
    let coordinates = body.solved.coordinates();
    let weight = body.solved.water.specific_weight();
    let in_space = |it: Point| Vector3::new(it.x * azimuth.cos(), it.y, it.x * azimuth.sin());
    let [tangent, normal, gain] = [contact.tangent, contact.normal, contact.gain].map(in_space);
    // Bodies turn about z, which this does to a vector.
    let turned = |vector: Vector3| Vector3::z().cross(&vector);
    let arm_of = |body_index: usize| {
        let centre = Point::from(body.solved.water.bodies.list[body_index].centre);
        in_space(contact.position - centre)
    };
    // The displacement of a body at the contact, and its anticlockwise angle.
    let motion_of = |body_index: usize| {
        let [x, y, rotation] =
            body.solved.modes().of_body(body_index).map(|mode| flow.motion[mode]);
        let angle = coordinates.sense_of_rotation() * rotation;
        let turn = turned(arm_of(body_index)).map(|it| it * angle);
        (ComplexVector::new(x, y, Complex::ZERO) + turn, angle)
    };
    let (displacement, angle) = motion_of(contact.body);
    let relative = contact.other.map_or(displacement, |other| displacement - motion_of(other).0);
    let strip = relative.dot(&gain.map(Complex::from));

    let arm = arm_of(contact.body);
    let height = displacement.y + 0.5 * strip * tangent.y;
    let mut along_normal = mean(strip, pressure - weight * height);
    let mut force = Vector3::zeros();
    let mut moment = 0.0;
    if contact.other.is_none() {
        let still = -weight * contact.position.y;
        let second_order =
            0.5 * mean(angle, angle) * turned(turned(arm)) + mean(angle, strip) * turned(tangent);
        along_normal += still * second_order.dot(&gain);
        if coordinates == Coordinates::Cylindrical {
            // The strip of a cone widens along its length.
            along_normal +=
                still * 0.5 * mean(strip, strip) * contact.tangent.x / contact.position.x;
        }
        force += still * mean(angle, strip) * turned(normal);
        moment += still * 0.5 * mean(strip, strip) * tangent.cross(&normal).z;
    }
    force += along_normal * normal;
    moment += along_normal * arm.cross(&normal).z;
    Load::new(force.x, force.y, coordinates.sense_of_rotation() * moment)
}
