//! The route by pressure: the velocity along the body, squared, with the edge suction of plates.

use std::f64::consts::PI;

use super::forms::{COMPONENTS, Forms};
use super::{Load, OneBody, entry};
use crate::domain::Role;
use crate::element::Point;
use crate::quadrature::Node;
use crate::space::{Trace, TracePoint};

/// The normal velocity is the body's own, so only φ_s comes from the solution.
pub(super) fn integral(body: &OneBody) -> Vec<Load> {
    let slopes = body.fields.slopes_on(body.hull);
    let mut forms = Forms::zeros(body.fields, 3);
    body.add_tangential_speed((&body.hull.points, slopes.as_ref()), 0.5, &mut forms);
    let mut loads = forms.read(body, COMPONENTS);

    // ⟨X·∇φ_t⟩ = −⟨V·∇φ⟩, which with ½V_n² leaves −½V_n² − V_s φ_s.
    let slip = |point: &TracePoint, velocity: Point| {
        body.load(point.position, -point.normal() * velocity.dot(&point.tangent))
    };
    body.add_slip(body.hull, body.index, slip, &mut loads);
    body.add_normal_speed(&body.hull.points, body.index, -0.5, &mut loads);
    add_edge_suction(body, &mut loads);
    loads
}

/// Where φ ≈ c r^½ cos(θ/2), a force πρ|c|²/8 pulls the tip along the plate.
fn add_edge_suction(body: &OneBody, loads: &mut [Load]) {
    const STEP: f64 = 1e-30;
    let space = &body.fields.space;
    let joints = space.corners().iter().map(|corner| &corner.joint);
    for tip in
        joints.filter(|joint| joint.is_tip() && joint.faces[0].role == Role::Body(body.index))
    {
        let face = tip.faces[0].at;
        let geometry = space.grid().geometry(face.cell);
        let step = Point::from(geometry.shape.direction(face.side)) * STEP;
        let trace = Trace::at(space, [face], |_, nodes| {
            nodes.push(Node::near(&geometry, face.side, step.into(), 1.0))
        });
        // So close to the tip, φ_s = c / 2√r.
        let strengths = body.in_flows(body.fields.slopes_on(&trace).as_ref());
        let length = trace.points[0].weight;
        // Each face's rule cuts its 1/r off at the same share of its length, so faces of unequal
        // lengths leave a logarithm.
        let other = tip.faces[1].at;
        let ratio = length / space.grid().geometry(other.cell).tangent(other.side, 1.0).norm();
        let force = 0.5 * PI * tip.directions[0] + 0.25 * ratio.ln() * trace.points[0].normal();
        let unit = body.load(tip.position, force) * (STEP * length);
        for (index, load) in loads.iter_mut().enumerate() {
            *load += unit * entry(strengths.as_ref(), 0, index).norm_sqr();
        }
    }
}
