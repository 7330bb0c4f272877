//! Walks over a grid: round a vertex, along the boundary, across the cells.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::{CellSide, Grid, curved};
use crate::element::Point;

impl Grid {
    /// The sides that have no neighbour.
    pub fn boundary(&self) -> impl Iterator<Item = CellSide> + '_ {
        self.edges.iter().filter(|edge| edge.second.is_none()).map(|edge| edge.first)
    }

    pub fn sides(&self, cell: usize) -> impl Iterator<Item = CellSide> + Clone + use<> {
        (0..self.cells[cell].shape.sides()).map(move |side| CellSide { cell, side })
    }

    pub fn end_points(&self, of: CellSide) -> [Point; 2] {
        self.ends(of).map(|vertex| self.vertices[vertex])
    }

    /// The nodes of a side, from its start to its end.
    pub fn path(&self, of: CellSide) -> Vec<Point> {
        self.cells[of.cell].path(&self.vertices, of.side)
    }

    /// The point a fraction `t` along a side.
    pub fn point_on(&self, of: CellSide, t: f64) -> Point {
        self.geometry(of.cell).position(self.cells[of.cell].shape.on_side(of.side, t))
    }

    /// The length of a side, along its curve.
    pub fn length(&self, of: CellSide) -> f64 {
        curved::length(&self.path(of))
    }

    pub fn centre(&self, cell: usize) -> Point {
        self.geometry(cell).position(self.cells[cell].shape.centre())
    }

    /// In each cell of the wedge at the end of a boundary side, the side that starts there.
    /// The last is the next side of the boundary.
    pub fn wedge(&self, after: CellSide) -> impl Iterator<Item = CellSide> + '_ {
        let next = |CellSide { cell, side }| CellSide {
            cell,
            side: (side + 1) % self.cells[cell].shape.sides(),
        };
        std::iter::successors(Some(next(after)), move |&side| self.across(side).map(next))
    }

    /// The boundary as closed loops, with the cells to their left.
    pub fn loops(&self) -> Vec<Vec<CellSide>> {
        let (mut loops, mut seen) = (Vec::new(), FxHashSet::default());
        for first in self.boundary() {
            let onward = std::iter::successors(Some(first), |&side| self.wedge(side).last());
            let sides: Vec<_> = onward.take_while(|&side| seen.insert(side)).collect();
            if !sides.is_empty() {
                loops.push(sides);
            }
        }
        loops
    }

    /// For each cell, one cell that stands for its connected piece. `barriers` part their cells.
    pub fn pieces(&self, barriers: impl IntoIterator<Item = CellSide>) -> Vec<usize> {
        let mut is_barrier = vec![false; self.edges.len()];
        for side in barriers {
            is_barrier[self.edge(side)] = true;
        }
        let mut pieces = UnionFind::new(self.cells.len());
        for (edge, is_barrier) in self.edges.iter().zip(is_barrier) {
            if let Some(second) = edge.second.filter(|_| !is_barrier) {
                pieces.union(edge.first.cell, second.cell);
            }
        }
        pieces.into_labeling()
    }
}
