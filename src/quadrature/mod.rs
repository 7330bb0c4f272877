//! Gauss rules, and rules for cells and edges at or near singular points.

mod cell;
mod edge;
mod gauss;

pub(crate) use gauss::{gauss_rule, legendre, lobatto_interior};

use crate::element::{Geometry, Local, Point};

/// A quadrature point. The weight is for the reference cell, or for a side of length 1.
#[derive(Clone, Copy, Debug)]
pub(crate) struct QuadraturePoint {
    pub at: Local,
    pub weight: f64,
    /// The same point as a step from a singular vertex, to which `at` may have rounded.
    pub from_vertex: Option<(usize, Local)>,
}

impl QuadraturePoint {
    pub fn new(at: Local, weight: f64) -> Self {
        Self { at, weight, from_vertex: None }
    }

    pub fn near(geometry: &Geometry, vertex: usize, step: Local, weight: f64) -> Self {
        let from = geometry.shape.vertices()[vertex];
        Self {
            at: [from[0] + step[0], from[1] + step[1]],
            weight,
            from_vertex: Some((vertex, step)),
        }
    }
}

/// A point at which functions to be integrated go like powers of the distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Singularity {
    pub position: Point,
    /// The cell's own vertex, if the point is one.
    pub vertex: Option<usize>,
    /// The lowest exponent of the functions.
    pub exponent: f64,
    /// The substitution r = t^grading makes integrands over a cell smooth enough.
    pub grading: i32,
}

/// Makes rules for products of polynomials and corner functions in one cell.
pub(crate) struct Rules<'a> {
    pub geometry: Geometry<'a>,
    pub order: usize,
    /// Decimal digits wanted.
    pub digits: f64,
    pub singularities: &'a [Singularity],
}

/// Halving stops here; it takes a singular point within 1e-9 of a cell's size from the cell.
const DEEPEST: usize = 60;

impl Rules<'_> {
    fn singularity_at(&self, vertex: usize) -> Option<&Singularity> {
        self.singularities.iter().find(|singularity| singularity.vertex == Some(vertex))
    }

    /// Gauss points for the segment between two positions, from the nearest singular point but
    /// for one at the vertex `ignored`.
    fn points_between(&self, from: Point, to: Point, ignored: Option<usize>) -> usize {
        let others =
            self.singularities.iter().filter(|other| ignored.is_none() || other.vertex != ignored);
        let ellipse =
            others.map(|other| bernstein(from, to, other.position)).fold(f64::INFINITY, f64::min);
        let needed = self.digits * std::f64::consts::LN_10 / (2.0 * ellipse.ln().max(1e-3));
        (self.order + 2).max(self.order / 4 + needed.ceil() as usize)
    }

    /// Beyond this many points, halving is cheaper.
    fn most_points(&self) -> usize {
        self.order + 4 + self.digits as usize
    }

    /// Points along a ray under r = t^grading, which crowds a polynomial's wiggles towards t = 1.
    fn graded_points(&self, grading: i32) -> usize {
        ((0.9 + 0.07 * self.digits) * f64::from(grading).sqrt() * self.order as f64
            + 0.2 * f64::from(grading) * self.digits) as usize
            + 2
    }
}

/// The size of the Bernstein ellipse through `point`: Gauss's error falls as its power −2n.
fn bernstein(from: Point, to: Point, point: Point) -> f64 {
    let half_axis = ((point - from).norm() + (point - to).norm()) / (to - from).norm();
    half_axis + (half_axis * half_axis - 1.0).max(0.0).sqrt()
}

#[cfg(test)]
mod tests;
