//! A force on one point of a rigid body, which changes as that point moves.
//!
//! Here a body's motion is (x, y, α), with α anticlockwise, and a load is the force with its
//! anticlockwise moment about the centre. A point at r from the centre moves by Tξ = (x, y) + α r^⊥.

use nalgebra::{Matrix2, Matrix2x3, Matrix3};

use crate::element::Point;
use crate::equation::Vector3;
use crate::settings::Mooring;

#[derive(Clone, Copy, Debug)]
pub(crate) struct PointLoad {
    /// r, from the body's centre to the point.
    pub arm: Point,
    /// F, at rest.
    pub force: Point,
    /// k: the force changes by −k times the point's displacement.
    pub stiffness: Matrix2<f64>,
}

impl PointLoad {
    /// A force that keeps its size and its direction.
    pub fn steady(arm: Point, force: Point) -> Self {
        Self { arm, force, stiffness: Matrix2::zeros() }
    }

    /// T.
    pub fn displacement(&self) -> Matrix2x3<f64> {
        Matrix2x3::new(1.0, 0.0, -self.arm.y, 0.0, 1.0, self.arm.x)
    }

    /// TᵀF.
    pub fn load(&self) -> Vector3 {
        self.displacement().tr_mul(&self.force)
    }

    /// TᵀkT, and F·r in rotation, since the arm turns under the force.
    pub fn body_stiffness(&self) -> Matrix3<f64> {
        let displacement = self.displacement();
        let mut stiffness = displacement.transpose() * self.stiffness * displacement;
        stiffness.m33 += self.force.dot(&self.arm);
        stiffness
    }
}

/// The direction in which a linear spring leaves its body.
pub(super) fn towards_anchor(spring: &Mooring) -> Point {
    let (sin, cos) = spring.angle.to_radians().sin_cos();
    Point::new(cos, sin)
}
