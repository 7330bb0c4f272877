//! Cells that know their neighbours.

use rustc_hash::FxHashMap;

use crate::element::{Curve, Geometry, Point, Shape};

/// A triangle or quadrilateral whose vertices run anticlockwise.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cell {
    pub shape: Shape,
    /// A triangle's fourth entry repeats its third.
    vertices: [usize; 4],
    /// `None` if the cell is straight.
    pub curve: Option<Box<Curve>>,
}

impl Cell {
    /// From three or four vertices.
    pub fn new(vertices: &[usize], curve: Option<Curve>) -> Self {
        let shape = if vertices.len() == 3 { Shape::Triangle } else { Shape::Quad };
        let vertices = std::array::from_fn(|i| vertices[i.min(vertices.len() - 1)]);
        Self { shape, vertices, curve: curve.map(Box::new) }
    }

    pub fn vertices(&self) -> &[usize] {
        &self.vertices[..self.shape.sides()]
    }

    /// The vertices at the start and the end of a side.
    pub fn ends(&self, side: usize) -> [usize; 2] {
        [self.vertices[side], self.vertices[(side + 1) % self.shape.sides()]]
    }

    pub fn geometry<'a>(&'a self, points: &[Point]) -> Geometry<'a> {
        let vertices = self.vertices.map(|vertex| points[vertex]);
        Geometry { shape: self.shape, vertices, curve: self.curve.as_deref() }
    }
}

/// One side of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct CellSide {
    pub cell: usize,
    pub side: usize,
}

/// An edge runs as its first side does, and against its second.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub first: CellSide,
    pub second: Option<CellSide>,
}

/// A conforming mesh.
#[derive(Clone, Debug)]
pub(crate) struct Grid {
    pub vertices: Vec<Point>,
    pub cells: Vec<Cell>,
    pub edges: Vec<Edge>,
    cell_edges: Vec<[usize; 4]>,
}

impl Grid {
    /// Joins cells along the sides whose vertices they share, but for the sides in `cuts`.
    ///
    /// The two faces of a plate one cell long share both ends, so only a cut tells them apart.
    pub fn new(
        vertices: Vec<Point>,
        cells: Vec<Cell>,
        cuts: impl IntoIterator<Item = CellSide>,
    ) -> Self {
        let mut is_cut = vec![[false; 4]; cells.len()];
        for cut in cuts {
            is_cut[cut.cell][cut.side] = true;
        }
        let mut unmatched: FxHashMap<[usize; 2], usize> = FxHashMap::default();
        let mut edges: Vec<Edge> = Vec::with_capacity(vertices.len() + cells.len());
        let mut cell_edges = vec![[0; 4]; cells.len()];
        for (index, cell) in cells.iter().enumerate() {
            for side in 0..cell.shape.sides() {
                let (here, [from, to]) = (CellSide { cell: index, side }, cell.ends(side));
                let joins = !is_cut[index][side];
                if joins && let Some(edge) = unmatched.remove(&[to, from]) {
                    edges[edge].second = Some(here);
                    cell_edges[index][side] = edge;
                    continue;
                }
                if joins {
                    unmatched.insert([from, to], edges.len());
                }
                cell_edges[index][side] = edges.len();
                edges.push(Edge { first: here, second: None });
            }
        }
        Self { vertices, cells, edges, cell_edges }
    }

    pub fn geometry(&self, cell: usize) -> Geometry<'_> {
        self.cells[cell].geometry(&self.vertices)
    }

    /// The edge of each of a cell's sides.
    pub fn edges_of(&self, cell: usize) -> &[usize] {
        &self.cell_edges[cell][..self.cells[cell].shape.sides()]
    }

    pub fn edge(&self, of: CellSide) -> usize {
        self.cell_edges[of.cell][of.side]
    }

    /// The vertices at the start and the end of a side.
    pub fn ends(&self, of: CellSide) -> [usize; 2] {
        self.cells[of.cell].ends(of.side)
    }

    /// The distance between the ends of a side.
    pub fn chord(&self, of: CellSide) -> f64 {
        let [from, to] = self.ends(of);
        (self.vertices[to] - self.vertices[from]).norm()
    }

    /// The same edge as its other cell sees it; `None` on the boundary.
    pub fn across(&self, of: CellSide) -> Option<CellSide> {
        let edge = self.edges[self.edge(of)];
        if edge.first == of { edge.second } else { Some(edge.first) }
    }
}
