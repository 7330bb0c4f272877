//! Where a body pierces the free surface, and at what slope.

use std::iter::successors;

use rustc_hash::FxHashMap;

use crate::domain::{Domain, Joint, Role};
use crate::element::{Point, perp};
use crate::mesh::CellSide;

/// How far rounding may have moved a node, over its distance from the origin.
const ROUNDING: f64 = 4.0 * f64::EPSILON;

#[derive(Clone)]
pub(super) struct Waterline {
    pub vertex: usize,
    pub position: Point,
    /// Into the body.
    pub normal: Point,
    pub is_sloping: bool,
}

/// The waterlines of the solid faces with this role.
pub(super) fn waterlines(domain: &Domain, joints: &[Joint], role: Role) -> Vec<Waterline> {
    let mut waterlines = Vec::new();
    for joint in joints {
        let (solid, sense) = match joint.faces.map(|face| face.role) {
            [solid, Role::FreeSurface] if solid == role => (0, -1.0),
            [Role::FreeSurface, solid] if solid == role => (1, 1.0),
            _ => continue,
        };
        let nodes = nodes_from(domain, joint.faces[solid].at, solid == 1);
        let tangent = tangent(&nodes, &vertices_along(joints, joint, solid));
        // A mat that lies flat on the surface is the limit of a box of no draft, whose side is upright.
        let is_flat = joint.is_awash();
        let normal =
            if is_flat { Point::new(tangent.x.signum(), 0.0) } else { sense * perp(tangent) };
        waterlines.push(Waterline {
            vertex: joint.vertex,
            position: joint.position,
            normal,
            is_sloping: joint.is_sloping_waterline(),
        });
    }
    waterlines
}

/// The nodes of a face, from its start or from its end.
fn nodes_from(domain: &Domain, face: CellSide, from_end: bool) -> Vec<Point> {
    let mut nodes = domain.grid.path(face);
    if from_end {
        nodes.reverse();
    }
    nodes
}

/// The vertices that follow a joint along its first or second face, while the role stays the same.
fn vertices_along(joints: &[Joint], from: &Joint, face: usize) -> Vec<Point> {
    let role = from.faces[face].role;
    let behind = move |joint: &Joint| joint.faces[1 - face];
    let at_far_end: FxHashMap<CellSide, &Joint> =
        joints.iter().filter(|it| behind(it).role == role).map(|it| (behind(it).at, it)).collect();
    let next = move |joint: &&Joint| at_far_end.get(&joint.faces[face].at).copied();
    successors(Some(from), next).skip(1).map(|joint| joint.position).collect()
}

/// The direction in which a hull leaves the first of the `nodes` of its first face.
///
/// The vertical mean force goes with this slope. A short face far from the origin gives it poorly,
/// so ever longer stretches of the hull are read, for as long as all agree within their rounding
/// (the intersection of confidence intervals: Goldenshluger and Nemirovski, 1997). A real bend ends that.
fn tangent(nodes: &[Point], vertices: &[Point]) -> Point {
    let waterline = nodes[0];
    let first = (nodes[1] - waterline).normalize();
    let angle_of = |to: Point| first.perp(&to).atan2(first.dot(&to));
    let rounding = |node: Point| ROUNDING * waterline.norm().max(node.norm());

    // A polynomial arc is least right in its slope at an end. So the angles of the chords to its
    // nodes are extrapolated to no length, which is exact for a circle. The weights are binomial
    // coefficients of alternating sign.
    let (mut angle, mut doubt, mut weight) = (0.0, 0.0, -1.0);
    for (index, &node) in nodes.iter().enumerate().skip(1) {
        weight *= -((nodes.len() - index) as f64) / index as f64;
        angle += weight * angle_of(node - waterline);
        doubt += weight.abs() * rounding(node) / (node - waterline).norm();
    }

    // The circle through the origin, a and b leaves the origin along a/|a|² − b/|b|².
    let (mut low, mut high) = (angle - doubt, angle + doubt);
    let mut a: Option<Point> = None;
    for &vertex in vertices {
        let b = vertex - waterline;
        // Points that are close together tell little.
        if a.is_some_and(|a| b.norm() < 1.5 * a.norm()) {
            continue;
        }
        let Some(a) = a.replace(b) else { continue };
        let (over_a, over_b) = (1.0 / a.norm_squared(), 1.0 / b.norm_squared());
        let along = a * over_a - b * over_b;
        let doubt = rounding(vertex) * (over_a + over_b) / along.norm();
        (low, high) = (low.max(angle_of(along) - doubt), high.min(angle_of(along) + doubt));
        if low > high {
            break;
        }
        angle = angle_of(along).clamp(low, high);
    }
    first * angle.cos() + perp(first) * angle.sin()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The error in the tangent of a curve that is drawn 100 km from the origin, in graded faces.
    fn error(curve: impl Fn(f64) -> Point, order: usize, exact: Point) -> f64 {
        let at = |length: f64| Point::new(1e5, 0.0) + curve(length);
        let nodes: Vec<Point> = (0..=order).map(|i| at(1e-4 * i as f64 / order as f64)).collect();
        let vertices: Vec<Point> = (0..18).map(|i| at(1e-4 * 1.7_f64.powi(i))).collect();
        (tangent(&nodes, &vertices) - exact).norm()
    }

    fn turned(angle: f64) -> Point {
        Point::new(angle.cos(), -angle.sin())
    }

    #[test]
    fn short_faces_far_from_the_origin_lose_no_slope() {
        for angle in [0.05, 0.7, 1.5, 2.9] {
            assert!(error(|length| length * turned(angle), 1, turned(angle)) < 1e-9);
            let circle = |length: f64| perp(turned(angle + length) - turned(angle));
            assert!(error(circle, 8, turned(angle)) < 1e-9);
        }
    }

    #[test]
    fn a_slight_knuckle_is_not_smoothed_over() {
        for kink in [1e-5, 1e-3, 1.0] {
            let knuckle = 1e-4 * 1.7_f64.powi(12);
            let hull = |length: f64| {
                length.min(knuckle) * turned(0.7) + (length - knuckle).max(0.0) * turned(0.7 + kink)
            };
            assert!(error(hull, 1, turned(0.7)) < 1e-8);
        }
    }
}
