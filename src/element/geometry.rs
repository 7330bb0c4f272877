//! The map from a reference cell to a cell of the mesh.

use nalgebra::Matrix2;

use super::{Local, Point, Shape};

const MOST_NODES_ON_A_SIDE: usize = 11;

/// The nodes of a curved cell: the complete lattice of [`Shape::lattice`], up to order 10.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Curve {
    pub order: usize,
    pub nodes: Vec<Point>,
}

impl Curve {
    /// The curve of this order that interpolates a map.
    pub fn sample(shape: Shape, order: usize, map: impl Fn(Local) -> Point) -> Self {
        let nodes = shape.lattice(order).map(|node| map(node.map(|i| i as f64 / order as f64)));
        Self { order, nodes: nodes.collect() }
    }
}

/// One cell's map.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Geometry<'a> {
    pub shape: Shape,
    /// A triangle's fourth entry is not used.
    pub vertices: [Point; 4],
    pub curve: Option<&'a Curve>,
}

impl Geometry<'_> {
    pub fn position(&self, at: Local) -> Point {
        self.map(at).0
    }

    /// The position, and the derivatives along the two local coordinates as columns.
    #[inline]
    pub fn map(&self, at: Local) -> (Point, Matrix2<f64>) {
        let (displacement, jacobian) = self.local_map(at);
        (self.vertices[0] + displacement, jacobian)
    }

    /// From a nearby point to a point of the cell. Unlike a difference of positions, it is exact to
    /// the last digits of the cell's size, however far the cell is from the origin.
    pub fn seen_from(&self, point: Point, at: Local) -> Point {
        (self.vertices[0] - point) + self.local_map(at).0
    }

    /// As [`Self::map`], with the position measured from the first vertex.
    #[inline]
    pub fn local_map(&self, at: Local) -> (Point, Matrix2<f64>) {
        if let Some(curve) = self.curve {
            return self.curved_map(curve, at);
        }
        let [a, b, c, d] = self.vertices;
        let (along, up) = (b - a, if self.shape == Shape::Quad { d - a } else { c - a });
        let twist = self.twist(a, b, c, d);
        let position = along * at[0] + up * at[1] + twist * (at[0] * at[1]);
        let (du, dv) = (along + twist * at[1], up + twist * at[0]);
        (position, Matrix2::new(du.x, dv.x, du.y, dv.y))
    }

    #[inline]
    fn twist(&self, a: Point, b: Point, c: Point, d: Point) -> Point {
        if self.shape == Shape::Quad { (c - d) - (b - a) } else { Point::zeros() }
    }

    /// The derivative of the position along a side, a fraction `t` along it.
    pub fn tangent(&self, side: usize, t: f64) -> Point {
        self.map(self.shape.on_side(side, t)).1 * Point::from(self.shape.direction(side))
    }

    /// From a vertex to the point `step` away from it, to full precision however small the step.
    #[inline]
    pub fn offset(&self, vertex: usize, step: Local) -> Point {
        let from = self.shape.vertices()[vertex];
        if self.curve.is_some() && step[0].abs() + step[1].abs() > 1e-5 {
            return self.seen_from(self.vertices[vertex], [from[0] + step[0], from[1] + step[1]]);
        }
        // The midpoint rule is exact on a straight cell.
        self.map([from[0] + 0.5 * step[0], from[1] + 0.5 * step[1]]).1 * Point::from(step)
    }

    /// The local coordinates of a point, if it is in the cell or within `slack` of it locally.
    pub fn locate(&self, point: Point, slack: f64) -> Option<Local> {
        let mut at = Point::from(self.shape.centre());
        for _ in 0..30 {
            let (position, jacobian) = self.local_map(at.into());
            let step = jacobian.try_inverse()? * ((point - self.vertices[0]) - position);
            at += step;
            if step.norm() < 1e-9 {
                let far = if self.shape == Shape::Quad { at.max() } else { at.sum() };
                return (at.min() >= -slack && far <= 1.0 + slack).then(|| at.into());
            }
        }
        None
    }

    fn curved_map(&self, curve: &Curve, [u, v]: Local) -> (Point, Matrix2<f64>) {
        let order = curve.order;
        let (first, second) = (silvester(order, u), silvester(order, v));
        let (mut position, mut du, mut dv) = (Point::zeros(), Point::zeros(), Point::zeros());
        let mut add = |node: &Point, value: f64, along: f64, up: f64| {
            let node = node - self.vertices[0];
            position += node * value;
            du += node * along;
            dv += node * up;
        };
        let nodes = self.shape.lattice(order).zip(&curve.nodes);
        if self.shape == Shape::Quad {
            let (first_back, second_back) = (silvester(order, 1.0 - u), silvester(order, 1.0 - v));
            let lagrange = |a: [f64; 2], b: [f64; 2]| [a[0] * b[0], a[1] * b[0] - a[0] * b[1]];
            for ([i, j], node) in nodes {
                let a = lagrange(first[i], first_back[order - i]);
                let b = lagrange(second[j], second_back[order - j]);
                add(node, a[0] * b[0], a[1] * b[0], a[0] * b[1]);
            }
        } else {
            let third = silvester(order, 1.0 - u - v);
            for ([i, j], node) in nodes {
                let (a, b, c) = (first[i], second[j], third[order - i - j]);
                let shared = a[0] * b[0] * c[1];
                add(
                    node,
                    a[0] * b[0] * c[0],
                    a[1] * b[0] * c[0] - shared,
                    a[0] * b[1] * c[0] - shared,
                );
            }
        }
        (position, Matrix2::new(du.x, dv.x, du.y, dv.y))
    }
}

/// Silvester's polynomials and their slopes: the k-th is 1 at k/order and 0 at the nodes below.
fn silvester(order: usize, t: f64) -> [[f64; 2]; MOST_NODES_ON_A_SIDE] {
    let mut table = [[1.0, 0.0]; MOST_NODES_ON_A_SIDE];
    for k in 1..=order {
        let (factor, slope) =
            ((order as f64 * t - (k - 1) as f64) / k as f64, order as f64 / k as f64);
        let [value, derivative] = table[k - 1];
        table[k] = [value * factor, derivative * factor + value * slope];
    }
    table
}
