//! The mesh in its plane, in the coordinates that it was drawn in, while it is being understood.

use super::wording::at;
use crate::element::Point;
use crate::mesh::{Bounds, Cell, CellSide, Grid, Mesh, Origin, curved};

/// The share of the water's size by which rounding and CAD tolerances move a node.
pub(super) const NOISE: f64 = 1e-6;

/// Connected cells, and the lines that were drawn on them.
pub(super) struct Drawing<'a> {
    pub mesh: &'a Mesh,
    /// Its vertices are all nodes of the mesh, used or not.
    pub grid: Grid,
    /// For each cell.
    pub origins: Vec<&'a Origin>,
    pub lines: Vec<Line<'a>>,
    pub bounds: Bounds,
    /// The distance below which coordinates that should be equal are taken to be.
    pub noise: f64,
}

pub(super) struct Line<'a> {
    pub ends: [usize; 2],
    pub middle: Point,
    /// `None` for a cut through a surface, which the file has no line for.
    pub origin: Option<&'a Origin>,
}

impl<'a> Line<'a> {
    pub fn groups(&self) -> &'a [usize] {
        self.origin.map_or(&[], |origin| &origin.groups)
    }
}

impl<'a> Drawing<'a> {
    /// Connects the cells, of which each has an origin, and takes the mesh's lines.
    pub fn new(
        mesh: &'a Mesh,
        points: Vec<Point>,
        cells: Vec<Cell>,
        origins: Vec<&'a Origin>,
    ) -> Self {
        let mut lines = Vec::new();
        for item in &mesh.lines {
            let nodes = mesh.nodes_of(item);
            let middle = match nodes {
                [from, to] => (points[*from] + points[*to]) / 2.0,
                _ => points[nodes[1 + nodes.len() / 2]],
            };
            let origin = Some(&mesh.origins[item.origin]);
            lines.push(Line { ends: [nodes[0], nodes[1]], middle, origin });
        }
        let grid = connect(points, cells);
        let (bounds, noise) = measure(&grid);
        Self { mesh, grid, origins, lines, bounds, noise }
    }

    /// Changes the cells, and connects them again.
    pub fn rebuild(&mut self, change: impl FnOnce(&mut Vec<Cell>)) {
        let mut cells = std::mem::take(&mut self.grid.cells);
        change(&mut cells);
        self.grid = connect(std::mem::take(&mut self.grid.vertices), cells);
        (self.bounds, self.noise) = measure(&self.grid);
    }

    /// Whether all of a side has this x (axis 0) or this y (axis 1), but for noise.
    pub fn lies_on(&self, side: CellSide, axis: usize, value: f64) -> bool {
        let [from, to] = self.grid.end_points(side);
        let is_on = |node: &Point| (node[axis] - value).abs() <= self.noise;
        is_on(&from) && is_on(&to) && self.grid.path(side).iter().all(is_on)
    }

    /// The middle of a side, for a message.
    pub fn place(&self, side: CellSide) -> String {
        at(self.grid.point_on(side, 0.5))
    }
}

/// The extent of the cells, and their noise: never so much as to hide a part that was drawn thin.
fn measure(grid: &Grid) -> (Bounds, f64) {
    let bounds = Bounds::of(grid.boundary().flat_map(|side| grid.path(side)));
    let shortest = grid.boundary().map(|side| grid.chord(side)).fold(f64::INFINITY, f64::min);
    let round_off = 1e-14 * bounds.low.amax().max(bounds.high.amax());
    (bounds, (NOISE * bounds.size()).min(0.01 * shortest).max(round_off))
}

/// Joins cells. Two sides with the same ends that bulge differently stay apart: they bound a hole.
fn connect(points: Vec<Point>, cells: Vec<Cell>) -> Grid {
    let mut grid = Grid::new(points, cells, []);
    follow_vertices(&mut grid);
    let differ = |first: CellSide, second: CellSide| {
        let gap = |t| (grid.point_on(first, t) - grid.point_on(second, 1.0 - t)).norm();
        [0.2, 0.5, 0.8].into_iter().any(|t| gap(t) > 1e-4 * grid.chord(first))
    };
    let cuts: Vec<CellSide> =
        curved_pairs(&grid).filter(|&[a, b]| differ(a, b)).flatten().collect();
    if !cuts.is_empty() {
        grid = Grid::new(grid.vertices, grid.cells, cuts);
    }
    share_sides(&mut grid);
    grid
}

/// The two sides of each inner edge beside a curved cell.
fn curved_pairs(grid: &Grid) -> impl Iterator<Item = [CellSide; 2]> {
    let pairs = grid.edges.iter().filter_map(|edge| Some([edge.first, edge.second?]));
    pairs.filter(|pair| pair.iter().any(|side| grid.cells[side.cell].curve.is_some()))
}

/// Moves the sides of curved cells after their vertices.
pub(super) fn follow_vertices(grid: &mut Grid) {
    for cell in grid.cells.iter_mut().filter(|cell| cell.curve.is_some()) {
        let sides = 0..cell.shape.sides();
        let paths: Vec<_> = sides.map(|side| cell.path(&grid.vertices, side)).collect();
        for (side, mut path) in paths.into_iter().enumerate() {
            let [from, to] = cell.ends(side).map(|vertex| grid.vertices[vertex]);
            let order = path.len() - 1;
            let shifts = curved::straight(from - path[0], to - path[order], order);
            for (node, shift) in path.iter_mut().zip(shifts) {
                *node += shift;
            }
            (path[0], path[order]) = (from, to);
            cell.set_path(side, &path);
        }
    }
}

/// Gives both cells the very same nodes along their edge.
pub(super) fn share_sides(grid: &mut Grid) {
    for [mut from, mut to] in curved_pairs(grid).collect::<Vec<_>>() {
        if grid.cells[to.cell].curve.is_none() {
            (from, to) = (to, from);
        }
        let mut path = grid.path(from);
        path.reverse();
        grid.cells[to.cell].set_path(to.side, &path);
    }
}
