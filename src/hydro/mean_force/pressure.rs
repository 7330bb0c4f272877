//! The route by pressure: the velocity along the body, squared, with the edge suction of plates.

use std::f64::consts::PI;

use faer::Mat;
use nalgebra::Matrix3;

use super::{Load, OneBody, entry, mean};
use crate::domain::Role;
use crate::element::Point;
use crate::numerics::add_symmetric_product;
use crate::quadrature::Node;
use crate::space::Trace;
use crate::system::rigid_motions;

/// The normal velocity is the body's own, so only φ_s comes from the solution.
pub(super) fn integral(body: &OneBody) -> Vec<Load> {
    let (points, count) = (&body.hull.points, body.fields.count());
    let slopes = body.fields.slopes_on(body.hull);
    let normals: Vec<Load> = points
        .iter()
        .map(|point| body.load(point.position, point.normal() * point.weight))
        .collect();
    let mut forms = Mat::zeros(count, 3 * count);
    for i in 0..3 {
        let weighted = Mat::from_fn(points.len(), count, |row, field| {
            normals[row].index(i) * slopes[(row, field)]
        });
        add_symmetric_product(
            forms.subcols_mut(i * count, count),
            0.25,
            slopes.transpose(),
            weighted.as_ref(),
        );
    }
    let mut loads = body.quadratic(forms);

    // ⟨X·∇φ_t⟩ = −⟨V·∇φ⟩, which with ½V_n² leaves −½V_n² − V_s φ_s.
    body.add_slip(
        slopes.as_ref(),
        |point, velocity| body.load(point.position, -point.normal() * velocity.dot(&point.tangent)),
        &mut loads,
    );
    let mut normal_products = [Matrix3::zeros(); 3];
    for (point, normal) in points.iter().zip(&normals) {
        let speeds = Load::from(
            rigid_motions(point.position - body.centre).map(|motion| motion.dot(&point.normal())),
        );
        normal_products
            .iter_mut()
            .zip(normal)
            .for_each(|(sum, &normal)| *sum += speeds * speeds.transpose() * normal);
    }
    for (flow, load) in body.flows.list.iter().zip(&mut loads) {
        let motion = body.motion(flow);
        let products = Matrix3::from_fn(|j, k| mean(motion[j], motion[k]));
        *load -= Load::from_fn(|i, _| normal_products[i].dot(&products))
            * 0.5
            * body.omega(flow).powi(2);
    }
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
