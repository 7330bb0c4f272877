//! The polynomial order of each cell and each edge.

use super::options::SpaceOptions;
use crate::element::Basis;
use crate::mesh::{CellSide, Grid};

pub(super) struct PolynomialOrders {
    cells: Vec<u8>,
    /// An edge has the lower order of its two cells.
    edges: Vec<u8>,
    /// False for the paper's elements, which have no interior functions.
    complete: bool,
}

impl PolynomialOrders {
    pub fn new(grid: &Grid, options: &SpaceOptions) -> Self {
        assert_eq!(options.orders.len(), grid.cells.len());
        let order = |side: CellSide| options.orders[side.cell];
        let edges =
            grid.edges.iter().map(|edge| order(edge.first).min(edge.second.map_or(u8::MAX, order)));
        Self {
            cells: options.orders.clone(),
            edges: edges.collect(),
            complete: options.element.is_none(),
        }
    }

    pub fn basis(&self, grid: &Grid, cell: usize) -> Basis {
        let (shape, order) = (grid.cells[cell].shape, self.cells[cell].into());
        Basis { shape, order, complete: self.complete }
    }

    pub fn of_edge(&self, edge: usize) -> usize {
        self.edges[edge].into()
    }
}
