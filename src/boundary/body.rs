//! The loads of a rigid body's motions.

use faer::Mat;

use crate::element::Point;
use crate::equation::Coordinates;
use crate::linalg::Buffer;
use crate::space::FacetValues;

/// ∫ v (e·n) w dS for each of the three rigid motions e about a centre (rows), and each basis
/// function v on some faces (columns). It is both the load of that motion, and what gives the
/// force in it of a pressure.
pub(crate) fn normal_integrals(
    faces: &FacetValues,
    coordinates: Coordinates,
    centre: Point,
) -> Buffer {
    let mut normal_velocities = Mat::zeros(3, faces.points.len());
    for (q, point) in faces.points.iter().enumerate() {
        for (mode, motion) in coordinates.rigid_motions(point.position - centre).iter().enumerate()
        {
            normal_velocities[(mode, q)] = motion.xy().dot(&point.normal());
        }
    }
    faces.integrate(normal_velocities.as_ref())
}
