//! Splits marked edges, and the cells round them so that the mesh stays conforming.

use rustc_hash::{FxHashMap, FxHashSet};

use super::plane::position_key;
use super::{Cell, CellSide, Grid};
use crate::element::{Curve, Geometry, Point, Shape};

/// Cells before they are joined, each with where it came from.
#[derive(Default)]
pub(crate) struct Refinement {
    pub vertices: Vec<Point>,
    pub cells: Vec<Cell>,
    /// For each new cell.
    pub parents: Vec<usize>,
    /// Each new side that lies on an old boundary side, after that old side.
    pub boundary: Vec<(CellSide, CellSide)>,
}

/// A point of a pattern: a vertex, the middle of a side, or the centre.
#[derive(Clone, Copy, PartialEq)]
enum PatternNode {
    V(usize),
    M(usize),
    C,
}

use PatternNode::{C, M, V};

/// The pieces for a set of split sides, one bit for each. Other sets are turns of these.
fn pattern(shape: Shape, split: usize) -> Option<&'static [&'static [PatternNode]]> {
    Some(match (shape, split) {
        (Shape::Triangle, 0) => &[&[V(0), V(1), V(2)]],
        (Shape::Triangle, 0b001) => &[&[V(0), M(0), V(2)], &[M(0), V(1), V(2)]],
        (Shape::Triangle, 0b011) => &[&[M(0), V(1), M(1)], &[V(0), M(0), M(1), V(2)]],
        (Shape::Triangle, 0b111) => {
            &[&[V(0), M(0), M(2)], &[M(0), V(1), M(1)], &[M(2), M(1), V(2)], &[M(0), M(1), M(2)]]
        }
        (Shape::Quad, 0) => &[&[V(0), V(1), V(2), V(3)]],
        (Shape::Quad, 0b0001) => &[&[V(0), M(0), V(3)], &[M(0), V(1), V(2)], &[M(0), V(2), V(3)]],
        (Shape::Quad, 0b0101) => &[&[V(0), M(0), M(2), V(3)], &[M(0), V(1), V(2), M(2)]],
        (Shape::Quad, 0b0011) => {
            &[&[M(0), V(1), M(1), C], &[V(0), M(0), C, V(3)], &[C, M(1), V(2), V(3)]]
        }
        (Shape::Quad, 0b0111) => &[
            &[M(0), V(1), M(1)],
            &[M(1), V(2), M(2)],
            &[M(0), M(1), M(2)],
            &[V(0), M(0), M(2), V(3)],
        ],
        (Shape::Quad, 0b1111) => &[
            &[V(0), M(0), C, M(3)],
            &[M(0), V(1), M(1), C],
            &[C, M(1), V(2), M(2)],
            &[M(3), C, M(2), V(3)],
        ],
        _ => return None,
    })
}

impl Grid {
    /// Halves each edge for which `split` is true, and on a plate the one behind it.
    pub fn refined(&self, split: &[bool]) -> Refinement {
        let split = &self.on_both_faces(split);
        let mut out = Refinement { vertices: self.vertices.clone(), ..Refinement::default() };
        let mut middles = vec![usize::MAX; self.edges.len()];
        // The two faces of a plate must get the very same middle, whatever the round-off.
        let mut by_ends = FxHashMap::default();
        for (index, edge) in self.edges.iter().enumerate().filter(|&(index, _)| split[index]) {
            let geometry = self.geometry(edge.first.cell);
            let mut middle = geometry.position(geometry.shape.on_side(edge.first.side, 0.5));
            if edge.second.is_none() {
                let [from, to] = self.ends(edge.first).map(|vertex| self.vertices[vertex]);
                if (middle - 0.5 * (from + to)).norm()
                    < 1e-12 * (to - from).norm() + 1e-15 * from.norm()
                {
                    middle = 0.5 * (from + to);
                }
                let key = |a: Point, b: Point| [a, b].map(position_key);
                middle = by_ends.get(&key(to, from)).copied().unwrap_or(middle);
                by_ends.insert(key(from, to), middle);
            }
            middles[index] = out.vertices.len();
            out.vertices.push(middle);
        }
        for cell in 0..self.cells.len() {
            self.split_cell(cell, split, &middles, &mut out);
        }
        out
    }

    /// A porous plate joins each face to the one behind it, so the two must stay alike.
    fn on_both_faces(&self, split: &[bool]) -> Vec<bool> {
        let key = |side: CellSide| self.end_points(side).map(position_key);
        let marked: FxHashSet<_> =
            self.boundary().filter(|&it| split[self.edge(it)]).map(key).collect();
        let mut split = split.to_vec();
        for side in self.boundary() {
            let [from, to] = key(side);
            split[self.edge(side)] |= marked.contains(&[to, from]);
        }
        split
    }

    fn split_cell(&self, cell: usize, split: &[bool], middles: &[usize], out: &mut Refinement) {
        let (geometry, edges) = (self.geometry(cell), self.edges_of(cell));
        let (shape, sides) = (geometry.shape, edges.len());
        let marks = |turn: usize| {
            (0..sides).map(|side| usize::from(split[edges[(side + turn) % sides]]) << side).sum()
        };
        let (turn, pieces) = (0..sides)
            .find_map(|turn| Some((turn, pattern(shape, marks(turn))?)))
            .expect("every set has a pattern");
        let centre = out.vertices.len();
        if pieces[0].contains(&C) {
            out.vertices.push(geometry.position(shape.centre()));
        }
        for piece in pieces {
            let nodes = piece.iter().map(|&node| match node {
                V(i) => V((i + turn) % sides),
                M(i) => M((i + turn) % sides),
                C => C,
            });
            let nodes: Vec<PatternNode> = nodes.collect();
            let (vertices, local): (Vec<usize>, Vec<Point>) = (nodes.iter())
                .map(|&node| match node {
                    V(i) => (self.cells[cell].vertices()[i], Point::from(shape.vertices()[i])),
                    M(i) => (middles[edges[i]], shape.on_side(i, 0.5).into()),
                    C => (centre, shape.centre().into()),
                })
                .unzip();
            for (side, &from) in nodes.iter().enumerate() {
                let old = match (from, nodes[(side + 1) % nodes.len()]) {
                    (V(i) | M(i), V(j)) if j == (i + 1) % sides => CellSide { cell, side: i },
                    (V(i), M(j)) if i == j => CellSide { cell, side: i },
                    _ => continue,
                };
                if self.across(old).is_none() {
                    out.boundary.push((old, CellSide { cell: out.cells.len(), side }));
                }
            }
            let mut child = Cell::new(&vertices, None);
            let within = Geometry {
                shape: child.shape,
                vertices: std::array::from_fn(|i| local[i.min(local.len() - 1)]),
                curve: None,
            };
            let sample = |curve: &Curve| {
                Curve::sample(child.shape, curve.order, |at| {
                    geometry.position(within.position(at).into())
                })
            };
            child.curve = geometry.curve.map(|curve| Box::new(sample(curve)));
            out.cells.push(child);
            out.parents.push(cell);
        }
    }
}
