//! Curved sides, and the cells between them.
//!
//! A *path* is the polynomial curve through equally spaced nodes, from t = 0 to t = 1.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use gauss_quad::GaussLegendre;

use super::Cell;
use crate::element::{Curve, Point, Shape};

/// A side whose nodes stray from its chord by less than this share of its length is straight.
pub(crate) const STRAIGHT: f64 = 1e-7;

/// Exact for the area under a path of order 10.
static RULE: LazyLock<GaussLegendre> =
    LazyLock::new(|| GaussLegendre::new(const { NonZeroUsize::new(10).unwrap() }));

/// The position on a path, and its derivative.
fn along(path: &[Point], t: f64) -> (Point, Point) {
    let order = (path.len() - 1) as f64;
    let (mut position, mut tangent) = (path[0], Point::zeros());
    for (i, node) in path.iter().enumerate() {
        let (mut value, mut slope) = (1.0, 0.0);
        for j in (0..path.len()).filter(|&j| j != i) {
            let gap = i as f64 - j as f64;
            let factor = (order * t - j as f64) / gap;
            (value, slope) = (value * factor, slope * factor + value * order / gap);
        }
        position += (node - path[0]) * value;
        tangent += (node - path[0]) * slope;
    }
    (position, tangent)
}

/// The signed area between a path and the origin.
pub(crate) fn swept_area(path: &[Point]) -> f64 {
    let (from, to) = (path[0], path[path.len() - 1]);
    if path.len() == 2 || strays_by(path.iter().copied(), from, to) <= 1e-13 * (to - from).norm() {
        return from.perp(&to) / 2.0;
    }
    RULE.integrate(0.0, 1.0, |t| {
        let (position, tangent) = along(path, t);
        position.perp(&tangent) / 2.0
    })
}

pub(crate) fn length(path: &[Point]) -> f64 {
    RULE.integrate(0.0, 1.0, |t| along(path, t).1.norm())
}

/// The furthest that any of the nodes lies from the line through two points.
pub(crate) fn strays_by(nodes: impl Iterator<Item = Point>, from: Point, to: Point) -> f64 {
    let chord = to - from;
    let area = nodes.fold(0.0, |most: f64, node| most.max(chord.perp(&(node - from)).abs()));
    area / chord.norm().max(f64::MIN_POSITIVE)
}

/// A straight path, whose nodes are bit for bit the same from either end.
pub(crate) fn straight(from: Point, to: Point, order: usize) -> Vec<Point> {
    let share = |k: usize| k as f64 / order as f64;
    let node =
        |k| from.zip_map(&to, |a, b| if a == b { a } else { a * share(order - k) + b * share(k) });
    (0..=order).map(node).collect()
}

/// Only the ends of a path, if it is straight.
pub(crate) fn simplified(path: Vec<Point>) -> Vec<Point> {
    let (from, to) = (path[0], path[path.len() - 1]);
    let is_straight = strays_by(path.iter().copied(), from, to) <= STRAIGHT * (to - from).norm();
    if is_straight { vec![from, to] } else { path }
}

/// The part of a path from t = `start` to t = `end`, with as many nodes.
pub(crate) fn part(path: &[Point], start: f64, end: f64) -> Vec<Point> {
    let order = path.len() - 1;
    let point = |t: f64| if t == 1.0 { path[order] } else { along(path, t).0 };
    let inner = (1..order).map(|k| start + (end - start) * k as f64 / order as f64);
    [start].into_iter().chain(inner).chain([end]).map(point).collect()
}

/// The larger of the angles between a path and its chord, at its two ends.
pub(crate) fn bend(path: &[Point]) -> f64 {
    let chord = path[path.len() - 1] - path[0];
    let [first, last] = [0.0, 1.0].map(|t| along(path, t).1.angle(&chord));
    first.max(last)
}

/// The same path through `order + 1` nodes.
pub(crate) fn resampled(path: &[Point], order: usize) -> Vec<Point> {
    if path.len() == order + 1 {
        return path.to_vec();
    }
    let inner = (1..order).map(|k| along(path, k as f64 / order as f64).0);
    [path[0]].into_iter().chain(inner).chain([path[path.len() - 1]]).collect()
}

/// Where a lattice point is among a curve's nodes.
pub(crate) fn node_index(shape: Shape, order: usize, [i, j]: [usize; 2]) -> usize {
    match shape {
        Shape::Quad => j * (order + 1) + i,
        Shape::Triangle => j * (2 * order + 3 - j) / 2 + i,
    }
}

/// The lattice point `k` steps along a side.
fn on_side(shape: Shape, order: usize, side: usize, k: usize) -> [usize; 2] {
    shape.on_side(side, k as f64 / order as f64).map(|u| (u * order as f64).round() as usize)
}

/// The lattice points inside a cell, in the order of a mesh's nodes: ring by ring, vertices first.
pub(crate) fn inner_points(shape: Shape, order: usize) -> Vec<[usize; 2]> {
    let step = if shape == Shape::Quad { 2 } else { 3 };
    let mut points = Vec::new();
    for depth in 1..=order / step {
        let ring = order - depth * step;
        if ring == 0 {
            points.push([depth; 2]);
            break;
        }
        let vertices = (0..shape.sides()).map(|side| (side, 0));
        let others = (0..shape.sides()).flat_map(|side| (1..ring).map(move |k| (side, k)));
        let ring = vertices.chain(others).map(|(side, k)| on_side(shape, ring, side, k));
        points.extend(ring.map(|point| point.map(|i| i + depth)));
    }
    points
}

impl Cell {
    /// The cell that blends these sides, which are paths of one order, transfinitely.
    pub fn blended(vertices: &[usize], sides: &[Vec<Point>]) -> Self {
        let (shape, order) = (Cell::new(vertices, None).shape, sides[0].len() - 1);
        let bulge = |side: usize, t: f64| {
            let path = &sides[side];
            along(path, t).0 - path[0].lerp(&path[order], t)
        };
        let corner = |i: usize| sides[i][0];
        let curve = Curve::sample(shape, order, |[u, v]| match shape {
            Shape::Quad => {
                let flat = corner(0).lerp(&corner(1), u).lerp(&corner(3).lerp(&corner(2), u), v);
                let below_and_above = bulge(0, u) * (1.0 - v) + bulge(2, 1.0 - u) * v;
                flat + below_and_above + bulge(1, v) * u + bulge(3, 1.0 - v) * (1.0 - u)
            }
            Shape::Triangle => {
                let weights = [1.0 - u - v, u, v];
                let share = |side: usize| {
                    let (a, b) = (weights[side], weights[(side + 1) % 3]);
                    let t = (1.0 + b - a) / 2.0;
                    corner(side) * a + bulge(side, t) * (a * b / (t * (1.0 - t)).max(1e-3))
                };
                (0..3).map(share).sum()
            }
        });
        let mut cell = Cell::new(vertices, Some(curve));
        for (side, path) in sides.iter().enumerate() {
            cell.set_path(side, path);
        }
        cell
    }

    /// One side, from its start to its end.
    pub fn path(&self, points: &[Point], side: usize) -> Vec<Point> {
        let Some(curve) = &self.curve else {
            return self.ends(side).map(|vertex| points[vertex]).to_vec();
        };
        let lattice = (0..=curve.order).map(|k| on_side(self.shape, curve.order, side, k));
        lattice.map(|point| curve.nodes[node_index(self.shape, curve.order, point)]).collect()
    }

    /// Moves a curved cell's side onto a path. A straight cell stays as it is.
    pub fn set_path(&mut self, side: usize, path: &[Point]) {
        let Some(curve) = &mut self.curve else { return };
        for (k, node) in resampled(path, curve.order).into_iter().enumerate() {
            let point = on_side(self.shape, curve.order, side, k);
            curve.nodes[node_index(self.shape, curve.order, point)] = node;
        }
    }

    /// The cell with its local coordinates swapped: of n sides, side s becomes side n − 1 − s.
    pub fn reversed(&self) -> Self {
        let mut vertices = [0; 4];
        let vertices = &mut vertices[..self.shape.sides()];
        vertices.copy_from_slice(self.vertices());
        vertices[1..].reverse();
        let curve = self.curve.as_deref().map(|&Curve { order, ref nodes }| {
            let swapped = |[i, j]: [usize; 2]| nodes[node_index(self.shape, order, [j, i])];
            Curve { order, nodes: self.shape.lattice(order).map(swapped).collect() }
        });
        Cell::new(vertices, curve)
    }

    /// Gives each vertex, by its place in the cell and its number, a new number.
    pub fn renumber(&mut self, mut number: impl FnMut(usize, usize) -> usize) {
        let mut vertices = [0; 4];
        for (i, &vertex) in self.vertices().iter().enumerate() {
            vertices[i] = number(i, vertex);
        }
        let curve = self.curve.take();
        *self = Cell::new(&vertices[..self.shape.sides()], None);
        self.curve = curve;
    }

    /// Moves the nodes of the curve, if there is one.
    pub fn move_curve(&mut self, to: impl Fn(Point) -> Point) {
        let Some(curve) = &mut self.curve else { return };
        for node in &mut curve.nodes {
            *node = to(*node);
        }
    }

    /// Positive if the vertices run anticlockwise.
    pub fn area(&self, points: &[Point]) -> f64 {
        let pivot = points[self.vertices()[0]];
        let swept = |side| {
            if self.curve.is_none() {
                return swept_area(&self.ends(side).map(|vertex| points[vertex] - pivot));
            }
            let mut path = self.path(points, side);
            for node in &mut path {
                *node -= pivot;
            }
            swept_area(&path)
        };
        (0..self.shape.sides()).map(swept).sum()
    }
}
