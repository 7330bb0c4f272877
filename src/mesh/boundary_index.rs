//! The boundary as straight pieces that can be searched by place.

use rstar::primitives::{GeomWithData, Line};
use rstar::{AABB, RTree};

use super::plane::nearest_on_segment;
use super::{CellSide, Grid};
use crate::element::Point;

const PIECES_OF_A_CURVED_SIDE: usize = 8;

#[derive(Clone, Copy)]
pub(crate) struct Segment {
    pub side: CellSide,
    pub from: Point,
    pub to: Point,
}

impl Segment {
    pub fn nearest(&self, point: Point) -> Point {
        nearest_on_segment(self.from, self.to, point)
    }

    /// Positive to the left, and zero on the line but for round-off.
    fn side_of(&self, point: Point) -> f64 {
        let chord = self.to - self.from;
        let area = chord.perp(&(point - self.from));
        if area.abs() > 1e-9 * chord.norm_squared() { area.signum() } else { 0.0 }
    }

    pub fn crosses(&self, other: &Self) -> bool {
        let parts = |a: &Self, b: &Self| a.side_of(b.from) * a.side_of(b.to) < 0.0;
        parts(self, other) && parts(other, self)
    }
}

pub(crate) struct BoundaryIndex {
    pub segments: Vec<Segment>,
    tree: RTree<GeomWithData<Line<[f64; 2]>, usize>>,
}

impl BoundaryIndex {
    pub fn new(grid: &Grid) -> Self {
        let mut segments = Vec::new();
        for side in grid.boundary() {
            let is_curved = grid.cells[side.cell].curve.is_some();
            let count = if is_curved { PIECES_OF_A_CURVED_SIDE } else { 1 };
            let [mut from, end] = grid.end_points(side);
            for k in 1..=count {
                let to =
                    if k == count { end } else { grid.point_on(side, k as f64 / count as f64) };
                segments.push(Segment { side, from, to });
                from = to;
            }
        }
        let lines = segments.iter().map(|it| Line::new(it.from.into(), it.to.into()));
        let tree =
            RTree::bulk_load(lines.zip(0..).map(|(line, i)| GeomWithData::new(line, i)).collect());
        Self { segments, tree }
    }

    /// The segments whose boxes meet the box with these opposite corners.
    pub fn within(&self, a: Point, b: Point) -> impl Iterator<Item = &Segment> {
        let found =
            self.tree.locate_in_envelope_intersecting(AABB::from_corners(a.into(), b.into()));
        found.map(|line| &self.segments[line.data])
    }

    pub fn near(&self, point: Point, reach: f64) -> impl Iterator<Item = &Segment> {
        let candidates = self.within(point.add_scalar(-reach), point.add_scalar(reach));
        candidates.filter(move |segment| (segment.nearest(point) - point).norm() <= reach)
    }

    /// How many cells lie over a point: the winding number of the boundary.
    pub fn winding_number(&self, point: Point) -> i32 {
        let crossing = |&Segment { from, to, .. }: &Segment| {
            let is_left = (to - from).perp(&(point - from)) > 0.0;
            match (from.y <= point.y, to.y <= point.y) {
                (true, false) if is_left => 1,
                (false, true) if !is_left => -1,
                _ => 0,
            }
        };
        self.within(point, Point::new(1e100, point.y)).map(crossing).sum()
    }
}
