//! Meshes: as read from a file, and as connected cells.

mod grid;

pub(crate) use grid::{Cell, CellSide, Grid};

/// A mesh as it was read: nodes, cells, lines and physical groups.
#[derive(Clone, Debug)]
pub struct Mesh {}

/// The size of a mesh as read.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
#[non_exhaustive]
pub struct MeshSummary {
    /// All nodes of the file.
    pub nodes: usize,
    /// Distinct triangles and quadrilaterals.
    pub cells: usize,
    /// Their area in m².
    pub area: f64,
}
