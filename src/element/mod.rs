//! Reference cells, shape functions and geometry maps.

mod basis;
mod geometry;
mod sum_factorisation;

pub(crate) use basis::{Basis, ShapeTable, line};
pub(crate) use geometry::{Curve, Geometry};
pub(crate) use sum_factorisation::{LANES, PolynomialValues};

pub(crate) type Point = nalgebra::Vector2<f64>;

/// Coordinates in a reference cell.
pub(crate) type Local = [f64; 2];

/// The reference cells: the triangle (0,0), (1,0), (0,1), and the unit square.
///
/// Vertices run anticlockwise, and side `i` runs from vertex `i` to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Shape {
    Triangle,
    Quad,
}

impl Shape {
    pub fn vertices(self) -> &'static [Local] {
        match self {
            Self::Triangle => &[[0.0, 0.0], [1.0, 0.0], [0.0, 1.0]],
            Self::Quad => &[[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0]],
        }
    }

    pub fn sides(self) -> usize {
        self.vertices().len()
    }

    pub fn centre(self) -> Local {
        match self {
            Self::Triangle => [1.0 / 3.0; 2],
            Self::Quad => [0.5; 2],
        }
    }

    /// From the start of a side to its end.
    pub fn direction(self, side: usize) -> Local {
        let (from, to) = (self.vertices()[side], self.vertices()[(side + 1) % self.sides()]);
        [to[0] - from[0], to[1] - from[1]]
    }

    /// The point a fraction `t` along a side.
    pub fn on_side(self, side: usize, t: f64) -> Local {
        let (from, direction) = (self.vertices()[side], self.direction(side));
        [from[0] + t * direction[0], from[1] + t * direction[1]]
    }

    /// The inverse of [`Self::on_side`].
    pub fn fraction(self, side: usize, at: Local) -> f64 {
        let (from, direction) = (self.vertices()[side], self.direction(side));
        let axis = usize::from(direction[0] == 0.0);
        (at[axis] - from[axis]) * direction[axis]
    }

    /// The points (i, j) / `order` of the cell, row by row with i running fastest.
    pub fn lattice(self, order: usize) -> impl Iterator<Item = [usize; 2]> {
        (0..=order).flat_map(move |j| {
            let last = if self == Self::Quad { order } else { order - j };
            (0..=last).map(move |i| [i, j])
        })
    }
}

/// A quarter turn anticlockwise.
pub(crate) fn perp(vector: Point) -> Point {
    Point::new(-vector.y, vector.x)
}
