//! The small straight cells into which the solved cells are split for viewing.
//!
//! A cell is split evenly. Round a vertex where the velocity is unbounded, rings that shrink
//! geometrically take the place of the even cells, so that contours stay round at any zoom.

use rustc_hash::FxHashMap;

use crate::analysis::RunView;
use crate::element::{Local, Point, Shape};
use crate::mesh::{CellSide, Grid};

/// Cells are split less finely, down to not at all, to keep the points times the flows near this.
/// That is about 70 MB in a file.
const MOST_SAMPLES: usize = 900_000;

/// The flow goes as r^m at a corner. Above this m it is too mild to need rings.
const GRADED_BELOW: f64 = 0.9;
/// The fewest divisions of a cell that has rings. They fill half of it.
const GRADED_DIVISIONS: usize = 12;
/// The ratio of each ring's size to the next larger. Straight lines then follow r^(−1/2) to 0.6%.
const RING_RATIO: f64 = 0.78;
/// The number of rings. The last is a thousandth of the cell in size.
const RINGS: usize = 25;

/// Points on an edge are one if they agree to a part in this many of its length.
const PARTS_OF_AN_EDGE: f64 = 1e9;

/// Neighbours share their points wherever they are split alike.
#[derive(Default)]
pub(super) struct Lattice {
    pub points: Vec<Point>,
    /// Where each point is in the cell that made it.
    pub locals: Vec<Local>,
    /// Solved cell `c` made the points `first_points[c]..first_points[c + 1]`.
    pub first_points: Vec<usize>,
    /// Each small cell's points, with the solved cell that it is part of.
    pub quads: Vec<([usize; 4], usize)>,
    pub triangles: Vec<([usize; 3], usize)>,
}

/// How one cell is split.
struct Pattern {
    /// The number of parts of each side. It is even if there are rings.
    divisions: usize,
    /// The cell's vertices that get rings.
    graded: Vec<usize>,
}

impl Lattice {
    pub fn new(run: &RunView) -> Self {
        let grid = &run.domain().grid;
        let wanted = |cell: usize| {
            let is_sharp =
                |&it: &usize| run.exponent_at(cell, it).is_some_and(|m| m < GRADED_BELOW);
            let graded: Vec<usize> = (0..grid.cells[cell].shape.sides()).filter(is_sharp).collect();
            let divisions = match run.order(cell) {
                order if !graded.is_empty() => (2 * order).max(GRADED_DIVISIONS),
                order if run.is_enriched(cell) => (2 * order).max(4),
                order if grid.cells[cell].curve.is_some() => order.max(3),
                order => order,
            };
            Pattern { divisions, graded }
        };
        let points = |Pattern { divisions: n, graded }| n * (n + RINGS * graded.len());
        let count: usize = (0..grid.cells.len()).map(wanted).map(points).sum();
        let flows = run.results.modes.len() + 2;
        let thinning = (MOST_SAMPLES as f64 / (count * flows) as f64).sqrt().min(1.0);
        Self::split(grid, |cell| {
            let Pattern { divisions, graded } = wanted(cell);
            let divisions = ((divisions as f64 * thinning) as usize).max(1);
            let step = if graded.is_empty() { 1 } else { 2 };
            Pattern { divisions: divisions.next_multiple_of(step), graded }
        })
    }

    fn split(grid: &Grid, pattern: impl Fn(usize) -> Pattern) -> Self {
        let mut splitter = Splitter {
            grid,
            lattice: Self::default(),
            at_vertex: vec![None; grid.vertices.len()],
            on_edge: FxHashMap::default(),
            cell: 0,
            divisions: 1,
            nodes: Vec::new(),
        };
        for cell in 0..grid.cells.len() {
            splitter.split(cell, &pattern(cell));
        }
        let mut lattice = splitter.lattice;
        lattice.first_points.push(lattice.points.len());
        lattice
    }

    /// The solved cell that each small one is part of: the quadrilaterals, then the triangles.
    pub fn parents(&self) -> impl Iterator<Item = usize> {
        self.quads.iter().map(|quad| quad.1).chain(self.triangles.iter().map(|it| it.1))
    }
}

struct Splitter<'a> {
    grid: &'a Grid,
    lattice: Lattice,
    at_vertex: Vec<Option<usize>>,
    /// The points on edges, by edge and by the place along it.
    on_edge: FxHashMap<(usize, u64), usize>,
    /// The cell that is being split.
    cell: usize,
    divisions: usize,
    /// The points of its even lattice that have been made, row by row.
    nodes: Vec<Option<usize>>,
}

impl Splitter<'_> {
    fn split(&mut self, cell: usize, Pattern { divisions, graded }: &Pattern) {
        let n = *divisions;
        let shape = self.grid.cells[cell].shape;
        (self.cell, self.divisions) = (cell, n);
        self.nodes.clear();
        self.nodes.resize((n + 1).pow(2), None);
        self.lattice.first_points.push(self.lattice.points.len());
        for [i, j] in shape.lattice(n - 1) {
            let [a, b, c, d] = [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]];
            if shape == Shape::Triangle && i + j == n - 1 {
                self.add_even_cell(&[a, b, d], graded);
            } else if shape == Shape::Triangle && !graded.is_empty() {
                // The outer ring may run along the diagonal.
                self.add_even_cell(&[a, b, d], graded);
                self.add_even_cell(&[b, c, d], graded);
            } else {
                self.add_even_cell(&[a, b, c, d], graded);
            }
        }
        for &vertex in graded {
            self.add_rings(vertex);
        }
    }

    /// Adds a cell of the even lattice, unless it lies within the rings of a vertex.
    fn add_even_cell(&mut self, nodes: &[[usize; 2]], graded: &[usize]) {
        let shape = self.grid.cells[self.cell].shape;
        let sum: Point = nodes.iter().map(|&[i, j]| Point::new(i as f64, j as f64)).sum();
        let centre = sum / (nodes.len() * self.divisions) as f64;
        if graded.iter().any(|&vertex| share_of_the_way(shape, vertex, centre) < 0.5) {
            return;
        }
        match *nodes {
            [a, b, c, d] => {
                let points = [a, b, c, d].map(|node| self.node(node));
                self.lattice.quads.push((points, self.cell));
            }
            _ => {
                let points = [0, 1, 2].map(|corner| self.node(nodes[corner]));
                self.lattice.triangles.push((points, self.cell));
            }
        }
    }

    /// Fills the half of the cell that is nearest to a vertex.
    fn add_rings(&mut self, vertex: usize) {
        let shape = self.grid.cells[self.cell].shape;
        let n = self.divisions;
        let corner = Point::from(shape.vertices()[vertex]);
        let local = |node: [usize; 2]| Point::from(node.map(|i| i as f64 / n as f64));
        let is_half_way =
            |&node: &_| (share_of_the_way(shape, vertex, local(node)) - 0.5).abs() < 1e-9;
        let mut nodes: Vec<[usize; 2]> = shape.lattice(n).filter(is_half_way).collect();
        // Anticlockwise, from the side that starts at the vertex.
        let first_side = Point::from(shape.direction(vertex));
        let angle = |node: &[usize; 2]| first_side.angle(&(local(*node) - corner));
        nodes.sort_by(|a, b| angle(a).total_cmp(&angle(b)));

        let mut outer: Vec<usize> = nodes.iter().map(|&node| self.node(node)).collect();
        for ring in 1..=RINGS {
            let scale = RING_RATIO.powi(ring as i32);
            let shrunk = |&node| self.point((corner + scale * (local(node) - corner)).into());
            let inner: Vec<usize> = nodes.iter().map(shrunk).collect();
            for (&[a, d], &[b, c]) in inner.array_windows().zip(outer.array_windows()) {
                self.lattice.quads.push(([a, b, c, d], self.cell));
            }
            outer = inner;
        }
        let tip = self.point(corner.into());
        for &[a, b] in outer.array_windows() {
            self.lattice.triangles.push(([tip, a, b], self.cell));
        }
    }

    /// The number of a point of the even lattice.
    fn node(&mut self, [i, j]: [usize; 2]) -> usize {
        let n = self.divisions;
        let slot = j * (n + 1) + i;
        let known = self.nodes[slot];
        let number = known.unwrap_or_else(|| self.point([i, j].map(|i| i as f64 / n as f64)));
        *self.nodes[slot].insert(number)
    }

    /// The number of a point of the cell, which is new unless a neighbour has it.
    fn point(&mut self, local: Local) -> usize {
        let Self { grid, lattice, at_vertex, on_edge, cell, .. } = self;
        let shape = grid.cells[*cell].shape;
        let vertices = grid.cells[*cell].vertices();
        let mut add = || {
            lattice.locals.push(local);
            lattice.points.push(grid.geometry(*cell).position(local));
            lattice.points.len() - 1
        };
        if let Some(vertex) = shape.vertices().iter().position(|&vertex| vertex == local) {
            return *at_vertex[vertices[vertex]].get_or_insert_with(add);
        }
        for side in 0..shape.sides() {
            let along = shape.fraction(side, local);
            if (Point::from(shape.on_side(side, along)) - Point::from(local)).amax() < 1e-12 {
                let at = CellSide { cell: *cell, side };
                let edge = grid.edge(at);
                // The neighbour runs along the edge the other way.
                let along = if grid.edges[edge].first == at { along } else { 1.0 - along };
                let place = (along * PARTS_OF_AN_EDGE).round() as u64;
                return *on_edge.entry((edge, place)).or_insert_with(add);
            }
        }
        add()
    }
}

/// How far a point of a reference cell is from a vertex: 0 there, and 1 on the sides opposite.
fn share_of_the_way(shape: Shape, vertex: usize, at: Point) -> f64 {
    match shape {
        Shape::Quad => (at - Point::from(shape.vertices()[vertex])).amax(),
        Shape::Triangle => [at.x + at.y, 1.0 - at.x, 1.0 - at.y][vertex],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::mesh::Cell;

    /// A square and a triangle beside it, with rings round these vertices of the grid.
    fn split(divisions: usize, sharp: &[usize]) -> Lattice {
        let points = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [2.0, 0.0]].map(Point::from);
        let cells = vec![Cell::new(&[0, 1, 2, 3], None), Cell::new(&[4, 2, 1], None)];
        let grid = Grid::new(points.into(), cells, []);
        Lattice::split(&grid, |cell| {
            let vertices = grid.cells[cell].vertices();
            let graded = (0..vertices.len()).filter(|&i| sharp.contains(&vertices[i])).collect();
            Pattern { divisions, graded }
        })
    }

    #[test]
    fn the_small_cells_fill_the_large_without_a_seam() {
        assert_eq!(split(3, &[]).points.len(), 16 + 10 - 4);
        for (divisions, sharp) in [(3, &[][..]), (2, &[1]), (6, &[1, 2]), (12, &[0, 1, 2, 3, 4])] {
            let Lattice { points, quads, triangles, .. } = split(divisions, sharp);
            let cells =
                quads.iter().map(|it| &it.0[..]).chain(triangles.iter().map(|it| &it.0[..]));
            let mut total = 0.0;
            let mut sides = Vec::new();
            for cell in cells {
                let [a, b, c, d] = [0, 1, 2, cell.len() - 1].map(|i| points[cell[i]]);
                let area = 0.5 * (c - a).perp(&(d - b));
                assert!(area > 0.0, "{sharp:?}");
                total += area;
                sides.extend((0..cell.len()).map(|i| [cell[i], cell[(i + 1) % cell.len()]]));
            }
            let unshared = sides.iter().filter(|&&[from, to]| !sides.contains(&[to, from]));
            let outline: f64 = unshared.map(|&[from, to]| (points[to] - points[from]).norm()).sum();
            assert!((total - 1.5).abs() < 1e-12, "{sharp:?}");
            assert!((outline - 4.0 - 2f64.sqrt()).abs() < 1e-12, "{sharp:?}");
        }
    }
}
