//! Where a body pierces the free surface.

use crate::domain::{Domain, Joint, Role};
use crate::element::{Point, perp};
use crate::mesh::CellSide;

#[derive(Clone)]
pub(super) struct Waterline {
    /// Splitting cells keeps the numbers of the vertices.
    pub vertex: usize,
    pub position: Point,
    /// Into the body.
    pub normal: Point,
}

/// Of the solid faces with this role.
pub(super) fn waterlines(domain: &Domain, joints: &[Joint], role: Role) -> Vec<Waterline> {
    let waterline = |joint: &Joint| {
        let normal = match joint.faces.map(|face| face.role) {
            [solid, Role::FreeSurface] if solid == role => {
                -perp(direction(domain, joint.faces[0].at, false))
            }
            [Role::FreeSurface, solid] if solid == role => {
                perp(direction(domain, joint.faces[1].at, true))
            }
            _ => return None,
        };
        Some(Waterline { vertex: joint.vertex, position: joint.position, normal })
    };
    joints.iter().filter(|joint| !joint.is_awash()).filter_map(waterline).collect()
}

/// The direction in which a face leaves its start, or its end.
///
/// The vertical mean force goes with this slope, which a polynomial arc gets least well. So the
/// angles of the chords to the arc's nodes are extrapolated to no length: that is of the same
/// order for any curve, and exact for a circle.
fn direction(domain: &Domain, face: CellSide, from_end: bool) -> Point {
    let geometry = domain.grid.geometry(face.cell);
    let order = geometry.curve.map_or(1, |curve| curve.order);
    let node = |index: usize| {
        let t = index as f64 / order as f64;
        geometry.position(geometry.shape.on_side(face.side, if from_end { 1.0 - t } else { t }))
    };
    let first = (node(1) - node(0)).normalize();
    let (mut angle, mut weight) = (0.0, -1.0);
    for index in 1..=order {
        // The extrapolation's weights are binomial coefficients of alternating sign.
        weight *= -((order + 1 - index) as f64) / index as f64;
        let chord = node(index) - node(0);
        angle += weight * first.perp(&chord).atan2(first.dot(&chord));
    }
    first * angle.cos() + perp(first) * angle.sin()
}
