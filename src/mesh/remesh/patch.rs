//! The cells to be replaced, and the points that their replacement must have.

use std::collections::{BTreeMap, BTreeSet};

use rustc_hash::FxHashMap;

use super::SizeField;
use crate::element::Point;
use crate::mesh::{CellSide, Grid, curved};

/// A side on the boundary is not cut finer than this share of its length, or of its distance from
/// the origin, where round-off would turn the pieces.
const FINEST_CUT: f64 = 1e-10;

/// A side of the patch's outline, or a part of one. The patch lies to its left.
pub(super) struct Segment {
    pub side: CellSide,
    /// The other face, if it is on a plate. The patch then lies to its right too.
    pub back: Option<CellSide>,
    /// Where it starts and ends, as fractions of the side.
    pub span: [f64; 2],
    /// Two nodes if it is straight.
    pub path: Vec<Point>,
}

impl Segment {
    pub fn ends(&self) -> [Point; 2] {
        [self.path[0], self.path[self.path.len() - 1]]
    }

    pub fn is_curved(&self) -> bool {
        self.path.len() > 2
    }
}

pub(super) struct Patch<'a> {
    grid: &'a Grid,
    /// Sorted, so that a result never depends on a hash.
    pub cells: BTreeSet<usize>,
    /// Points to add inside.
    pub added: Vec<Point>,
    /// For each vertex, whether to leave it out if it is inside the patch.
    is_spare: Vec<bool>,
    /// The fractions at which sides on the boundary are cut, in rising order.
    cuts: BTreeMap<CellSide, Vec<f64>>,
    /// The other face of each face of a plate.
    backs: FxHashMap<CellSide, CellSide>,
}

impl<'a> Patch<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let by_ends: FxHashMap<[usize; 2], CellSide> =
            grid.boundary().map(|side| (grid.ends(side), side)).collect();
        let mut backs = FxHashMap::default();
        for side in grid.boundary() {
            let [from, to] = grid.ends(side);
            let Some(&back) = by_ends.get(&[to, from]) else { continue };
            // Two arcs round a hole share their ends too.
            let gap = (grid.point_on(side, 0.5) - grid.point_on(back, 0.5)).norm();
            if gap <= curved::STRAIGHT * grid.chord(side) {
                backs.insert(side, back);
            }
        }
        let is_spare = vec![false; grid.vertices.len()];
        Self {
            grid,
            cells: BTreeSet::new(),
            added: Vec::new(),
            is_spare,
            cuts: BTreeMap::new(),
            backs,
        }
    }

    /// Takes in a cell, and those behind its plates, so that both faces of a plate are cut alike.
    pub fn include(&mut self, cell: usize) {
        if !self.cells.insert(cell) {
            return;
        }
        for side in self.grid.sides(cell) {
            if let Some(back) = self.backs.get(&side) {
                self.include(back.cell);
            }
        }
    }

    /// Takes in a cell whose vertices are badly placed.
    pub fn include_without_vertices(&mut self, cell: usize) {
        self.include(cell);
        for &vertex in self.grid.cells[cell].vertices() {
            self.is_spare[vertex] = true;
        }
    }

    /// The vertices to keep, besides those of the outline.
    pub fn kept_vertices(&self) -> impl Iterator<Item = Point> {
        let vertices = self.cells.iter().flat_map(|&cell| self.grid.cells[cell].vertices());
        vertices.filter(|&&vertex| !self.is_spare[vertex]).map(|&vertex| self.grid.vertices[vertex])
    }

    /// The sides round the patch, and the plates in it, as they are now cut.
    pub fn outline(&self) -> Vec<Segment> {
        let mut segments = Vec::new();
        for &cell in &self.cells {
            for side in self.grid.sides(cell) {
                let is_inside =
                    self.grid.across(side).is_some_and(|it| self.cells.contains(&it.cell));
                let back = self.backs.get(&side).copied();
                if is_inside || back.is_some_and(|back| back < side) {
                    continue;
                }
                let whole = curved::simplified(self.grid.path(side));
                let mut start = 0.0;
                for &end in self.cuts.get(&side).into_iter().flatten().chain(&[1.0]) {
                    let path = curved::part(&whole, start, end);
                    segments.push(Segment { side, back, span: [start, end], path });
                    start = end;
                }
            }
        }
        segments
    }

    /// Cuts a segment of the boundary at a fraction of its length. A side that is shared with a
    /// cell outside cannot be cut, so that cell is taken in. False if nothing could be done.
    pub fn cut(&mut self, segment: &Segment, fraction: f64) -> bool {
        if let Some(outside) = self.grid.across(segment.side) {
            self.include(outside.cell);
            return true;
        }
        let [from, to] = segment.ends();
        let shorter = fraction.min(1.0 - fraction) * (to - from).norm();
        if shorter < FINEST_CUT * self.grid.chord(segment.side).max(from.amax()) {
            return false;
        }
        let [start, end] = segment.span;
        let at = start + fraction * (end - start);
        let cuts = self.cuts.entry(segment.side).or_default();
        cuts.insert(cuts.partition_point(|&other| other < at), at);
        true
    }

    /// Halves the outline's segments until none is too long.
    pub fn grade_outline(&mut self, sizes: &SizeField) -> Vec<Segment> {
        loop {
            let outline = self.outline();
            let mut has_changed = false;
            for segment in &outline {
                if sizes.is_too_long(&segment.ends()) {
                    has_changed |= self.cut(segment, 0.5);
                }
            }
            if !has_changed {
                return outline;
            }
        }
    }

    /// For an outline that crosses itself, as the side of a folded cell or the chord of an arc
    /// can make it: takes in the cells round it, and halves its arcs.
    pub fn widen(&mut self, outline: &[Segment]) {
        for segment in outline {
            if segment.is_curved() || self.grid.across(segment.side).is_some() {
                self.cut(segment, 0.5);
            }
        }
    }
}
