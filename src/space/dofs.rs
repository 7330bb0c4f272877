//! Numbers the degrees of freedom (dofs), in the order of their elimination.
//!
//! Each dof belongs to an [`Entity`]. The dofs of one entity couple alike, so the order is found
//! for entities, and each is one block of the matrix's graph.

use std::ops::Range;

use crate::linalg::sparse::dissection::{PlanarNode, dissect};
use crate::linalg::sparse::ordering::{elimination_order, inverse};
use crate::linalg::sparse::{Adjacency, BlockGraph};
use crate::mesh::{CellSide, Grid};

/// On fewer cells, minimum degree alone does as well as nested dissection. Measured at order 4.
const FEWEST_CELLS_TO_DISSECT: usize = 12_000;

/// Dissection stops at parts of about this many cells.
const CELLS_IN_A_PART: usize = 200;

/// What a dof belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Entity {
    Vertex(usize),
    /// A set of corner functions with one ramp.
    Enrichment(usize),
    Edge(usize),
    Interior(usize),
}

/// Gives all entities consecutive numbers: by kind, in the order of [`Entity`].
#[derive(Clone, Copy)]
struct EntityNumbers {
    first_enrichment: usize,
    first_edge: usize,
    first_interior: usize,
    count: usize,
}

impl EntityNumbers {
    fn new(grid: &Grid, enrichments: usize) -> Self {
        let first_enrichment = grid.vertices.len();
        let first_edge = first_enrichment + enrichments;
        let first_interior = first_edge + grid.edges.len();
        Self {
            first_enrichment,
            first_edge,
            first_interior,
            count: first_interior + grid.cells.len(),
        }
    }

    fn of(self, entity: Entity) -> usize {
        match entity {
            Entity::Vertex(vertex) => vertex,
            Entity::Enrichment(index) => self.first_enrichment + index,
            Entity::Edge(edge) => self.first_edge + edge,
            Entity::Interior(cell) => self.first_interior + cell,
        }
    }

    fn entity(self, number: usize) -> Entity {
        match number {
            _ if number >= self.first_interior => Entity::Interior(number - self.first_interior),
            _ if number >= self.first_edge => Entity::Edge(number - self.first_edge),
            _ if number >= self.first_enrichment => {
                Entity::Enrichment(number - self.first_enrichment)
            }
            _ => Entity::Vertex(number),
        }
    }
}

pub(crate) struct DofMap {
    numbers: EntityNumbers,
    /// For each entity, its block of the graph; `None` if it has no dofs.
    blocks: Vec<Option<u32>>,
    pub graph: BlockGraph,
    /// The cells by their first dofs. Neighbours in this order are near in the matrix too.
    pub cells_in_order: Vec<usize>,
}

impl DofMap {
    /// `size` counts an entity's dofs. The entities of a clique couple with each other; the first
    /// cliques are the cells.
    pub(super) fn new<Clique: Iterator<Item = Entity>>(
        grid: &Grid,
        enrichments: usize,
        size: impl Fn(Entity) -> usize,
        cliques: impl Iterator<Item = Clique>,
    ) -> Self {
        let numbers = EntityNumbers::new(grid, enrichments);
        let sizes: Vec<usize> = (0..numbers.count).map(|it| size(numbers.entity(it))).collect();
        let cliques: Adjacency = cliques
            .map(|clique| clique.map(|entity| numbers.of(entity)).filter(|&it| sizes[it] > 0))
            .collect();
        let mut order = entity_order(grid, numbers, &cliques);
        order.retain(|&number| sizes[number] > 0);
        let mut blocks = vec![None; numbers.count];
        for (block, &number) in (0..).zip(&order) {
            blocks[number] = Some(block);
        }

        let blocks_of = |clique: usize| {
            let entities = cliques.get(clique).iter();
            entities.filter_map(|&number| Some(blocks[number as usize]? as usize))
        };
        let mut sequence: Vec<usize> = (0..cliques.len()).collect();
        sequence.sort_by_cached_key(|&clique| blocks_of(clique).min());
        let in_blocks: Adjacency = sequence.iter().map(|&clique| blocks_of(clique)).collect();
        let graph = BlockGraph::new(order.iter().map(|&number| sizes[number]), &in_blocks);
        sequence.retain(|&clique| clique < grid.cells.len());
        Self { numbers, blocks, graph, cells_in_order: sequence }
    }

    /// The number of dofs.
    pub fn len(&self) -> usize {
        self.graph.size()
    }

    pub(super) fn dofs(&self, entity: Entity) -> Range<usize> {
        self.blocks[self.numbers.of(entity)].map_or(0..0, |block| self.graph.rows(block))
    }
}

/// An edge or an interior couples with no more than any of its vertices does, so it can go just
/// before the earliest of them. The order is then found on a graph of a third the size.
fn entity_order(grid: &Grid, numbers: EntityNumbers, cliques: &Adjacency) -> Vec<usize> {
    let nodes = numbers.first_edge;
    let of_nodes: Adjacency = cliques
        .iter()
        .map(|clique| clique.iter().map(|&number| number as usize).filter(|&it| it < nodes))
        .collect();
    let node_order = elimination_order(nodes, &of_nodes, &parts(grid));

    let positions = inverse(&node_order);
    let earliest = |vertices: &[usize]| vertices.iter().map(|&vertex| positions[vertex]).min();
    let interiors: Adjacency = grid.cells.iter().map(|cell| earliest(cell.vertices())).collect();
    let edges: Adjacency = grid.edges.iter().map(|edge| earliest(&grid.ends(edge.first))).collect();
    let (interiors, edges) = (interiors.transposed(nodes), edges.transposed(nodes));
    let mut order = Vec::with_capacity(numbers.count);
    for (position, &node) in node_order.iter().enumerate() {
        for &cell in interiors.get(position) {
            order.push(numbers.of(Entity::Interior(cell as usize)));
        }
        for &edge in edges.get(position) {
            order.push(numbers.of(Entity::Edge(edge as usize)));
        }
        order.push(node as usize);
    }
    order
}

/// For each cell, its part in a nested dissection. A small grid is one part.
fn parts(grid: &Grid) -> Vec<u32> {
    let cells = grid.cells.len();
    if cells < FEWEST_CELLS_TO_DISSECT {
        return vec![0; cells];
    }
    let node = |cell: usize| {
        let mut edges = [(cell as u32, 0); 4];
        for (side, edge) in edges.iter_mut().enumerate().take(grid.cells[cell].shape.sides()) {
            if let Some(other) = grid.across(CellSide { cell, side }) {
                *edge = (other.cell as u32, other.side as u8);
            }
        }
        PlanarNode { position: (grid.centre(cell) - grid.vertices[0]).cast().into(), edges }
    };
    let nodes: Vec<PlanarNode> = (0..cells).map(node).collect();
    dissect(&nodes, (cells / CELLS_IN_A_PART).ilog2())
}

#[test]
fn a_large_grid_is_dissected() {
    use crate::element::Point;
    const SIDE: usize = 110;
    let vertex =
        |index: usize| Point::new((index % (SIDE + 1)) as f64, (index / (SIDE + 1)) as f64);
    let cell = |index: usize| {
        let first = index + index / SIDE;
        crate::mesh::Cell::new(&[first, first + 1, first + SIDE + 2, first + SIDE + 1], None)
    };
    let vertices = (0..(SIDE + 1).pow(2)).map(vertex).collect();
    let grid = Grid::new(vertices, (0..SIDE * SIDE).map(cell).collect(), []);
    assert_eq!(parts(&grid).into_iter().max(), Some(31));
}
