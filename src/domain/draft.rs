//! The mesh in its plane, in the coordinates that it was drawn in, while it is being understood.

use super::cells::Cells;
use super::names::{Label, Names, listed};
use crate::diagnostics::{Error, Log, Result, place, short};
use crate::element::Point;
use crate::mesh::{Bounds, Cell, CellSide, Grid, Item, Mesh, Origin, Plane, curved};

/// The share of the water's size by which rounding and CAD tolerances move a node.
const NOISE: f64 = 1e-6;

pub(super) struct Draft<'a> {
    pub mesh: &'a Mesh,
    /// Its vertices are all nodes of the mesh, used or not.
    pub grid: Grid,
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

impl<'a> Draft<'a> {
    pub fn new(mesh: &'a Mesh, names: &Names, log: &mut Log) -> Result<Self> {
        let plane = plane_of(mesh, log)?;
        let points = mesh.nodes.iter().map(|&node| plane.project(node)).collect();
        let is_dry =
            |origin: &Origin| matches!(names.strongest(&origin.groups), Some((_, Label::Ignore)));
        let is_dry: Vec<bool> = mesh.origins.iter().map(is_dry).collect();
        let dry = mesh.cells.iter().filter(|cell| is_dry[cell.origin]).count();
        // A lone surface is the water, whatever it is called.
        let is_kept = |cell: &&Item| dry == mesh.cells.len() || !is_dry[cell.origin];
        if let Some(first) = mesh.cells.iter().find(|cell| !is_kept(cell)) {
            let (cells, groups) =
                (counted(dry, "cell"), titles(mesh, &mesh.origins[first.origin].groups));
            let message = format!(
                "left out {cells} in groups that are not water, such as {groups}; if they are, \
                 give --group NAME=fluid"
            );
            log.note("cells-left-out", message);
        }

        let (mut made, mut origins) = (Cells::new(mesh, points), Vec::new());
        for cell in mesh.cells.iter().filter(is_kept) {
            made.add(mesh, cell)?;
            origins.resize(made.cells.len(), &mesh.origins[cell.origin]);
        }
        made.report(log);
        let Cells { points, cells, .. } = made;
        let line = |item: &Item| {
            let nodes = mesh.nodes_of(item);
            let halfway = (points[nodes[0]] + points[nodes[1]]) / 2.0;
            Line {
                ends: [nodes[0], nodes[1]],
                middle: if nodes.len() > 2 { points[nodes[1 + nodes.len() / 2]] } else { halfway },
                origin: Some(&mesh.origins[item.origin]),
            }
        };
        let lines = mesh.lines.iter().map(line).collect();
        let grid = connect(points, cells);
        let (bounds, noise) = measure(&grid);
        Ok(Self { mesh, grid, origins, lines, bounds, noise })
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

pub(super) fn at(point: Point) -> String {
    place(point.x, point.y)
}

/// `1 cell`, `2 cells`.
pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// The groups' names in quotes.
pub(super) fn titles(mesh: &Mesh, groups: &[usize]) -> String {
    listed(groups.iter().map(|&group| format!("{:?}", mesh.groups[group].title())))
}

fn plane_of(mesh: &Mesh, log: &mut Log) -> Result<Plane> {
    if mesh.nodes.is_empty() {
        let message = "the file has no nodes: it was saved before meshing; mesh it with `gmsh -2`";
        return Err(Error::new("not-meshed", message));
    }
    if mesh.cells.is_empty() {
        let message = "the file has no triangles or quadrilaterals, only the boundary; Gmsh saves \
                       only what is in a physical group, so add Physical Surface(\"fluid\") and \
                       mesh with `gmsh -2`";
        return Err(Error::new("no-cells", message));
    }
    let plane = Plane::nearest(mesh);
    let size = plane.extent.into_iter().fold(0.0, f64::max);
    if plane.thickness() > NOISE * size {
        let [x, y, z] = plane.extent.map(short);
        let message = format!(
            "the cells span {x} × {y} × {z}, so they are not in one coordinate plane; xfem needs \
             the water round a 2D section, drawn in the x–y plane, not the panels of a 3D hull"
        );
        return Err(Error::new("not-planar", message));
    }
    if plane.axes != [0, 1] {
        let [across, up] = plane.axes.map(|axis| ["x", "y", "z"][axis]);
        let message = format!(
            "the section is drawn in the {across}–{up} plane; its {across} is taken for x, and its \
             {up} for y, which points up"
        );
        log.note("section-plane", message);
    }
    Ok(plane)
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
            let ([from, to], order) = (cell.ends(side).map(|v| grid.vertices[v]), path.len() - 1);
            let shifts = curved::straight(from - path[0], to - path[order], order);
            path.iter_mut().zip(shifts).for_each(|(node, shift)| *node += shift);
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
