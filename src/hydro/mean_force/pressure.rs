//! The route by pressure: I = ∫_body ⟨½u·u − U·u⟩ (n·e) dS.
//!
//! The normal velocity is the body's own, so with t for the part along the hull the integrand is
//! ½u_t·u_t − U·u_t − ½U_n². A plate's tip adds its suction, and a porous plate the momentum of the
//! flow through it.

use std::f64::consts::PI;

use super::body_flows::{BodyFlows, along_normals};
use super::mean_product::{Load, MeanProduct, Rows};
use super::velocity::Pair;
use crate::boundary::both_faces;
use crate::domain::{Joint, Role};
use crate::element::Point;
use crate::equation::MomentumFlux;
use crate::quadrature::QuadraturePoint;
use crate::space::FacetValues;

/// A tip's strength is read at this share of a face from it, where only the leading term is left.
const STEP_FROM_TIP: f64 = 1e-30;

pub(super) fn integral(body: &BodyFlows) -> Vec<Load> {
    let mut loads = body.no_loads();
    add_tangential_speed(body, &mut loads);
    body.add_with_own_velocity(|flux, n, e| -flux.pressure(n, e), &mut loads);
    add_normal_speed(body, &mut loads);
    add_flow_through(body, &mut loads);
    let joints = body.space().corners().iter().map(|corner| &corner.joint);
    for tip in joints.filter(|it| it.is_tip() && it.faces[0].role == Role::Body(body.body)) {
        add_edge_suction(body, tip, &mut loads);
    }
    loads
}

/// ½⟨u_t·u_t⟩.
fn add_tangential_speed(body: &BodyFlows, loads: &mut [Load]) {
    let hull = body.hull;
    let traces: Vec<_> = body.parts.iter().map(|part| part.trace(hull)).collect();
    for pair in Pair::all(body.parts) {
        let [a, b] = pair.parts.map(|part| body.parts[part].tangential(&traces[part], hull));
        let mut mean = pair.product_of_fields(body.parts);
        mean.add(&a, &b, |q, component| {
            0.5 * pair.tensor(component, |flux| {
                body.at_face(MomentumFlux::pressure, flux, &hull.points[q], component)
            })
        });
        mean.add_to(loads);
    }
}

/// −½⟨U_n²⟩.
fn add_normal_speed(body: &BodyFlows, loads: &mut [Load]) {
    let (points, velocities) = (&body.hull.points, body.velocities_of(body.body));
    let speeds =
        |harmonic| body.motions_along(body.body, harmonic, points, |it| it.normal().push(0.0));
    for m in body.harmonics_of_motions() {
        for n in body.harmonics_of_motions() {
            let fluxes = body.solved.coordinates().momentum_flux([m, n]);
            let mut mean = MeanProduct::new(Rows::Fields([&velocities; 2]), [true; 3]);
            mean.add(
                &[along_normals(&speeds(m), points)],
                &[along_normals(&speeds(n), points)],
                |q, component| {
                    -0.5 * body.at_face(
                        MomentumFlux::pressure,
                        &fluxes[component],
                        &points[q],
                        component,
                    )
                },
            );
            mean.add_to(loads);
        }
    }
}

/// −⟨(u_n − U_n)(u_t·e)⟩ on both faces of each porous plate.
fn add_flow_through(body: &BodyFlows, loads: &mut [Load]) {
    let boundaries = body.solved.boundaries.list.iter();
    for boundary in boundaries.filter(|it| it.is_porous() && it.body == Some(body.body)) {
        let faces = both_faces(body.space(), &boundary.faces);
        let in_plane = body.parts.iter().filter(|part| part.is_in_plane);
        let traces: Vec<_> = in_plane.map(|part| (part, part.trace_in_flows(&faces))).collect();
        for (first, first_trace) in &traces {
            let through = body.flow_through(boundary, first, first_trace);
            for (second, second_trace) in &traces {
                let harmonics = [first, second].map(|part| part.equation.harmonic());
                let fluxes = body.solved.coordinates().momentum_flux(harmonics);
                let mut mean =
                    MeanProduct::new(Rows::Flows(loads.len()), fluxes.map(|it| !it.vanishes()));
                let along = second.tangential(second_trace, &faces);
                mean.add(&[along_normals(&through, &faces.points)], &along, |q, component| {
                    -body.at_face(
                        MomentumFlux::convection,
                        &fluxes[component],
                        &faces.points[q],
                        component,
                    )
                });
                mean.add_to(loads);
            }
        }
    }
}

/// Where φ ≈ c r^½ cos(θ/2), a force ¼πρ⟨c²⟩ pulls the tip along the plate, out of it.
fn add_edge_suction(body: &BodyFlows, tip: &Joint, loads: &mut [Load]) {
    let (space, [face, other]) = (body.space(), tip.faces.map(|face| face.at));
    let geometry = space.grid().geometry(face.cell);
    let step = Point::from(geometry.shape.direction(face.side)) * STEP_FROM_TIP;
    let beside = FacetValues::with_rule(space, [face], |_, rule| {
        rule.push(QuadraturePoint::near(&geometry, face.side, step.into(), 1.0))
    });
    let length = geometry.tangent(face.side, 0.0).norm();
    // So close to the tip, ∂φ/∂r = c / 2√r.
    let to_strength = 2.0 * (STEP_FROM_TIP * length).sqrt();
    let mut strengths = body
        .flows
        .at_point(&body.solved.solutions, |it| beside.derivatives(&it.fields.at(&beside.dofs)));
    for strength in strengths.iter_mut().flatten() {
        *strength *= to_strength;
    }

    // Each face's rule cuts its c²/8r off at the same share of its length, so faces of unequal
    // lengths leave a logarithm.
    let other_length = space.grid().geometry(other.cell).tangent(other.side, 1.0).norm();
    let uncancelled = 0.125 * (length / other_length).ln() * beside.points[0].normal();
    body.add_point_force(
        tip.position,
        0.25 * PI * tip.directions[0] + uncancelled,
        &strengths,
        loads,
    );
}
