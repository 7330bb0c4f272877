//! The small straight cells into which the solved cells are split for viewing.

use crate::analysis::Run;
use crate::element::{Local, Point, Shape};
use crate::mesh::{CellSide, Grid};

/// Cells are split less finely, down to not at all, to keep the points times the flows near this.
/// That is about 70 MB in a file.
const MOST_SAMPLES: usize = 1_250_000;

/// Neighbours share their points wherever they are split alike.
#[derive(Default)]
pub(super) struct Lattice {
    pub points: Vec<Point>,
    /// Where each point is in the cell that made it.
    pub locals: Vec<Local>,
    /// Solved cell `c` made the points `first_points[c]..first_points[c + 1]`.
    pub first_points: Vec<usize>,
    /// The points of all small cells, one cell after the other.
    pub connectivity: Vec<u64>,
    /// Where each small cell's points end in `connectivity`.
    pub ends: Vec<u64>,
    /// The solved cell that each small one is part of.
    pub parents: Vec<usize>,
}

impl Lattice {
    pub fn new(run: &Run) -> Self {
        let grid = &run.domain().grid;
        let wanted = |cell: usize| match run.order(cell) {
            order if run.is_enriched(cell) => (2 * order).max(4),
            order if grid.cells[cell].curve.is_some() => order.max(3),
            order => order,
        };
        let count: usize = (0..grid.cells.len()).map(|cell| wanted(cell).pow(2)).sum();
        let flows = run.results.modes.len() + 2;
        let thinning = (MOST_SAMPLES as f64 / (count * flows) as f64).sqrt().min(1.0);
        Self::split(grid, |cell| ((wanted(cell) as f64 * thinning) as usize).max(1))
    }

    fn split(grid: &Grid, divisions: impl Fn(usize) -> usize) -> Self {
        let mut lattice = Self::default();
        let mut at_vertex = vec![None; grid.vertices.len()];
        // The number of divisions of each edge, and the first of its inner points.
        let mut on_edge = vec![(0, 0); grid.edges.len()];
        let mut numbers = Vec::new();
        for (index, cell) in grid.cells.iter().enumerate() {
            lattice.first_points.push(lattice.points.len());
            let (n, shape, geometry) = (divisions(index), cell.shape, grid.geometry(index));
            let slot = |local: Local| {
                let [i, j] = local.map(|coordinate| (coordinate * n as f64).round() as usize);
                j * (n + 1) + i
            };
            let mut add = |local: Local| {
                lattice.locals.push(local);
                lattice.points.push(geometry.position(local));
                lattice.points.len() - 1
            };
            numbers.clear();
            numbers.resize((n + 1).pow(2), None);
            for (side, (&vertex, &local)) in
                cell.vertices().iter().zip(shape.vertices()).enumerate()
            {
                numbers[slot(local)] = Some(*at_vertex[vertex].get_or_insert_with(|| add(local)));
                let edge = &mut on_edge[grid.edge(CellSide { cell: index, side })];
                let shared = (edge.0 == n).then_some(edge.1);
                for step in 1..n {
                    let local = shape.on_side(side, step as f64 / n as f64);
                    // The neighbour ran along the edge the other way.
                    let number = shared.map_or_else(|| add(local), |first| first + n - 1 - step);
                    numbers[slot(local)] = Some(number);
                    if step == 1 {
                        *edge = (n, number);
                    }
                }
            }
            for node in shape.lattice(n) {
                let local = node.map(|i| i as f64 / n as f64);
                numbers[slot(local)].get_or_insert_with(|| add(local));
            }
            lattice.connect(index, shape, n, &numbers);
        }
        lattice.first_points.push(lattice.points.len());
        lattice
    }

    fn connect(&mut self, parent: usize, shape: Shape, n: usize, numbers: &[Option<usize>]) {
        let mut cell = |nodes: &[[usize; 2]]| {
            let points = nodes.iter().filter_map(|[i, j]| numbers[j * (n + 1) + i]);
            self.connectivity.extend(points.map(|point| point as u64));
            self.ends.push(self.connectivity.len() as u64);
            self.parents.push(parent);
        };
        for [i, j] in shape.lattice(n - 1) {
            if shape == Shape::Triangle && i + j == n - 1 {
                cell(&[[i, j], [i + 1, j], [i, j + 1]]);
            } else {
                cell(&[[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]);
            }
        }
    }
}

#[test]
fn neighbours_share_points_and_the_small_cells_fill_the_large() {
    use crate::mesh::Cell;
    let vertices = [[0.0, 0.0], [1.0, 0.0], [1.0, 1.0], [0.0, 1.0], [2.0, 0.0]].map(Point::from);
    let cells = vec![Cell::new(&[0, 1, 2, 3], None), Cell::new(&[4, 2, 1], None)];
    let lattice = Lattice::split(&Grid::new(vertices.into(), cells, []), |_| 3);
    assert_eq!(lattice.points.len(), 16 + 10 - 4);
    let (mut start, mut total) = (0, 0.0);
    for &end in &lattice.ends {
        let point =
            |at: u64| lattice.points[lattice.connectivity[at.min(end - 1) as usize] as usize];
        let area =
            0.5 * (point(start + 2) - point(start)).perp(&(point(start + 3) - point(start + 1)));
        assert!(area > 0.0);
        (start, total) = (end, total + area);
    }
    assert!((total - 1.5).abs() < 1e-14);
}
