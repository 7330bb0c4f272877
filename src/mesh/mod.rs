//! Meshes: as read from a file, and as connected cells.

mod boundary_index;
pub(crate) mod curved;
mod grid;
mod locate;
mod plane;
pub(crate) mod quality;
mod refine;
mod remesh;
mod soundness;
mod vertices;
mod walk;

pub(crate) use boundary_index::{BoundaryIndex, Segment};
pub(crate) use grid::{Cell, CellSide, Edge, Grid};
pub(crate) use locate::CellLocator;
pub(crate) use plane::{Bounds, Cloud, Plane, nearest_on_segment};
pub(crate) use refine::Refinement;
pub(crate) use remesh::{Feature, SizeField};

use crate::diagnostics::Log;
use crate::element::Point;
use crate::results::MeshSummary;
use crate::settings::{Rest, Settings};

/// A mesh as it was read: nodes, cells, lines and physical groups.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub(crate) nodes: Vec<[f64; 3]>,
    /// Each distinct cell once, however often the file lists it.
    pub(crate) cells: Vec<Item>,
    pub(crate) lines: Vec<Item>,
    /// The nodes of all items, one item after another.
    pub(crate) connectivity: Vec<usize>,
    pub(crate) origins: Vec<Origin>,
    pub(crate) groups: Vec<Group>,
    /// The nodes of each curve that was meshed but has no lines in the file, where the file tells.
    pub(crate) unsaved_curves: Vec<Vec<usize>>,
    /// Whether xfem drew it in metres, so that the settings' unit does not apply to it.
    pub(crate) is_in_metres: bool,
    /// Where its body came to rest, if xfem drew it in equilibrium.
    pub(crate) rest: Option<Rest>,
    /// What the reader repaired.
    pub(crate) log: Log,
}

/// The layout of a line or cell: its vertices, the nodes on each side in turn, then those inside.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Kind {
    pub vertices: u8,
    pub order: u8,
    pub nodes: u8,
}

impl Kind {
    pub fn dimension(self) -> usize {
        usize::from(self.vertices - 1).min(2)
    }
}

/// A line or a cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Item {
    pub kind: Kind,
    /// Where its nodes start in [`Mesh::connectivity`].
    pub start: usize,
    /// An index into [`Mesh::origins`].
    pub origin: usize,
}

/// The curve or surface that an item was made from.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    pub entity: i32,
    /// Indices into [`Mesh::groups`], in rising order.
    pub groups: Vec<usize>,
}

/// A physical group. Numbers count for each dimension.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub dimension: usize,
    pub number: u32,
    pub name: Option<String>,
}

impl Group {
    /// The name, or the number if there is none.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| self.number.to_string())
    }
}

impl Mesh {
    /// The metres in one unit of the nodes' coordinates.
    pub(crate) fn metres(&self, settings: &Settings) -> f64 {
        settings.unit.filter(|_| !self.is_in_metres).map_or(1.0, |unit| unit.in_metres())
    }

    pub(crate) fn nodes_of(&self, item: &Item) -> &[usize] {
        &self.connectivity[item.start..][..item.kind.nodes.into()]
    }

    pub(crate) fn vertices_of(&self, item: &Item) -> &[usize] {
        &self.nodes_of(item)[..item.kind.vertices.into()]
    }

    /// The nodes along one side of a cell, from its start to its end.
    pub(crate) fn side_of(&self, cell: &Item, side: usize) -> impl Iterator<Item = usize> + Clone {
        let (sides, between) = (usize::from(cell.kind.vertices), usize::from(cell.kind.order) - 1);
        let nodes = self.nodes_of(cell);
        let inner = nodes[sides + side * between..][..between].iter().copied();
        [nodes[side]].into_iter().chain(inner).chain([nodes[(side + 1) % sides]])
    }

    pub(crate) fn summary(&self, settings: &Settings) -> MeshSummary {
        let plane = Plane::nearest(self);
        let mut path: Vec<Point> = Vec::new();
        let mut area_of = |cell: &Item| {
            let vertex = |i: usize| plane.project(self.nodes[self.nodes_of(cell)[i]]);
            let pivot = vertex(0);
            if cell.kind.order == 1 {
                let last = vertex(usize::from(cell.kind.vertices) - 1);
                return (vertex(2) - pivot).perp(&(last - vertex(1))).abs() / 2.0;
            }
            let swept = (0..cell.kind.vertices.into()).map(|side| {
                let nodes = self.side_of(cell, side);
                path.clear();
                path.extend(nodes.map(|node| plane.project(self.nodes[node]) - pivot));
                curved::swept_area(&path)
            });
            swept.sum::<f64>().abs()
        };
        let area = self.cells.iter().fold(0.0, |sum, cell| sum + area_of(cell));
        let metres = self.metres(settings);
        MeshSummary {
            nodes: self.nodes.len(),
            cells: self.cells.len(),
            area: area * metres * metres,
        }
    }
}
