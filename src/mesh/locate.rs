//! Which cell holds a point.

use rstar::RTree;
use rstar::primitives::{GeomWithData, Rectangle};

use super::grid::Grid;
use super::plane::Bounds;
use crate::element::{Local, Point, Shape};

/// A point this share of a cell outside it is inside. If no cell holds a point so, one that misses
/// it by the second share does: the point was meant to be on the boundary.
const SLACKS: [f64; 2] = [1e-10, 1e-3];

/// A cell's box is widened by this share, for its curved sides and the slack.
const MARGIN: f64 = 0.25;

pub(crate) struct CellLocator<'a> {
    grid: &'a Grid,
    boxes: RTree<GeomWithData<Rectangle<[f64; 2]>, usize>>,
}

impl<'a> CellLocator<'a> {
    pub fn new(grid: &'a Grid) -> Self {
        let box_of = |cell: usize| {
            let geometry = grid.geometry(cell);
            let curved = geometry.curve.iter().flat_map(|curve| curve.nodes.iter().copied());
            let bounds = Bounds::of(geometry.vertices.into_iter().chain(curved));
            let margin = Point::repeat(MARGIN * bounds.size());
            let corners = [bounds.low - margin, bounds.high + margin].map(Into::into);
            GeomWithData::new(Rectangle::from_corners(corners[0], corners[1]), cell)
        };
        Self { grid, boxes: RTree::bulk_load((0..grid.cells.len()).map(box_of).collect()) }
    }

    /// The cell, and where in it the point is. A point just outside is moved onto the boundary.
    pub fn locate(&self, point: Point) -> Option<(usize, Local)> {
        let mut candidates: Vec<usize> =
            self.boxes.locate_all_at_point(point.into()).map(|it| it.data).collect();
        candidates.sort_unstable();
        let within = |slack: f64| {
            candidates
                .iter()
                .find_map(|&cell| Some((cell, self.grid.geometry(cell).locate(point, slack)?)))
        };
        let (cell, at) = SLACKS.into_iter().find_map(within)?;
        let [u, v] = at.map(|coordinate| coordinate.clamp(0.0, 1.0));
        let excess =
            if self.grid.cells[cell].shape == Shape::Triangle { (u + v).max(1.0) } else { 1.0 };
        Some((cell, [u / excess, v / excess]))
    }
}
