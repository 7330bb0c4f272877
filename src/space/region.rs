//! The cells and nodes that carry one corner's functions.
//!
//! The region grows from the corner cell by cell, carrying θ along, so it may run over other
//! corners and other regions. It stops where θ would take two values or leave the corner's wedge.

use rustc_hash::FxHashMap;

use super::terms::CornerFunctions;
use crate::domain::Joint;
use crate::element::{Local, Point};
use crate::mesh::{CellSide, Grid};

/// θ may leave the wedge by this much, so that a region wraps round the next corner of a thin part.
const MARGIN: f64 = 1.6;

/// Vertices, then edges: what a nodal function belongs to.
pub(super) type NodeId = usize;

pub(super) struct Region {
    /// Each cell with an enriched node, and θ somewhere inside it.
    pub cells: Vec<(usize, f64)>,
    /// The enriched nodes, each with its θ.
    pub nodes: FxHashMap<NodeId, f64>,
}

/// What all regions of a grid share.
pub(super) struct Grower<'a> {
    grid: &'a Grid,
    mid_side_nodes: bool,
    /// The number of cells at each node.
    valence: Vec<u32>,
    /// The nodes on which φ = 0.
    pinned: Vec<bool>,
}

impl<'a> Grower<'a> {
    pub fn new(
        grid: &'a Grid,
        mid_side_nodes: bool,
        pinned_faces: impl Iterator<Item = CellSide>,
    ) -> Self {
        let count = grid.vertices.len() + grid.edges.len();
        let mut grower =
            Self { grid, mid_side_nodes, valence: Vec::new(), pinned: vec![false; count] };
        let mut valence = vec![0; count];
        (0..grid.cells.len())
            .flat_map(|cell| grower.nodes(cell))
            .for_each(|(node, _)| valence[node] += 1);
        grower.valence = valence;
        for face in pinned_faces {
            let [from, to] = grid.ends(face);
            for node in [from, to, grid.vertices.len() + grid.edge(face)] {
                grower.pinned[node] = true;
            }
        }
        grower
    }

    /// A cell's vertices, then its mid-side nodes if the space has them.
    pub fn nodes(&self, cell: usize) -> impl Iterator<Item = (NodeId, Local)> + 'a {
        let (grid, shape) = (self.grid, self.grid.cells[cell].shape);
        let vertices =
            grid.cells[cell].vertices().iter().copied().zip(shape.vertices().iter().copied());
        let edges = grid.edges_of(cell).iter().enumerate();
        let middles =
            edges.map(move |(side, edge)| (grid.vertices.len() + edge, shape.on_side(side, 0.5)));
        vertices.chain(middles.take(if self.mid_side_nodes { 4 } else { 0 }))
    }

    fn offsets(&self, cell: usize, from: Point) -> impl Iterator<Item = (NodeId, Point)> + 'a {
        let (grid, geometry) = (self.grid, self.grid.geometry(cell));
        self.nodes(cell).map(move |(node, at)| {
            (node, grid.vertices.get(node).copied().unwrap_or_else(|| geometry.position(at)) - from)
        })
    }

    /// The largest distance from the corner to a vertex of its own cells.
    pub fn reach(&self, joint: &Joint) -> f64 {
        let offsets =
            joint.fan.iter().flat_map(|wedge| self.offsets(wedge.at.cell, joint.position));
        offsets.map(|(_, offset)| offset.norm()).fold(0.0, f64::max)
    }

    /// The nodes within `radius`, and with `patch` also those of the corner's own cells.
    pub fn grow(
        &self,
        joint: &Joint,
        functions: &CornerFunctions,
        radius: f64,
        patch: bool,
    ) -> Region {
        let own_nodes =
            joint.fan.iter().flat_map(|wedge| self.nodes(wedge.at.cell)).map(|(node, _)| node);
        let own_nodes: Vec<NodeId> = if patch { own_nodes.collect() } else { vec![joint.vertex] };
        let wanted = |&(node, offset): &(NodeId, Point)| {
            offset.norm() <= radius * (1.0 + 1e-9) || own_nodes.contains(&node)
        };
        let mut cells = self.spread(joint, functions, wanted);

        let mut seen: FxHashMap<NodeId, (f64, u32)> = FxHashMap::default();
        for &(cell, near) in &cells {
            for (node, offset) in self.offsets(cell, joint.position).filter(wanted) {
                let bearing =
                    if node == joint.vertex { 0.0 } else { functions.bearing(offset, near) };
                let (first, agreeing) = seen.entry(node).or_insert((bearing, 0));
                *agreeing += u32::from((bearing - *first).abs() < 1.0);
            }
        }
        // Only along the corner's own pinned face do its functions vanish.
        let on_pinned_face = self.pinned[joint.vertex];
        let allowed = |node: NodeId, bearing: f64| {
            !self.pinned[node] || (on_pinned_face && bearing.abs() < 1e-12)
        };
        let sound = seen.into_iter().filter(|&(node, (bearing, cells))| {
            cells == self.valence[node] && allowed(node, bearing)
        });
        let nodes: FxHashMap<NodeId, f64> =
            sound.map(|(node, (bearing, _))| (node, bearing)).collect();
        cells.retain(|&(cell, _)| self.nodes(cell).any(|(node, _)| nodes.contains_key(&node)));
        Region { cells, nodes }
    }

    /// The cells with a wanted node that θ reaches, nearest first.
    fn spread(
        &self,
        joint: &Joint,
        functions: &CornerFunctions,
        wanted: impl Fn(&(NodeId, Point)) -> bool,
    ) -> Vec<(usize, f64)> {
        let centre = |cell: usize| {
            let geometry = self.grid.geometry(cell);
            geometry.position(geometry.shape.centre()) - joint.position
        };
        let own = joint.fan.iter().map(|wedge| {
            let near =
                if functions.clockwise { joint.angle - wedge.bearing } else { wedge.bearing };
            (wedge.at.cell, functions.bearing(centre(wedge.at.cell), near))
        });
        let mut cells: Vec<(usize, f64)> = own.collect();
        let mut visited: rustc_hash::FxHashSet<usize> =
            cells.iter().map(|&(cell, _)| cell).collect();

        let mut next = 0;
        while let Some(&(cell, near)) = cells.get(next) {
            next += 1;
            let geometry = self.grid.geometry(cell);
            for side in 0..geometry.shape.sides() {
                let Some(CellSide { cell: other, .. }) = self.grid.across(CellSide { cell, side })
                else {
                    continue;
                };
                if visited.contains(&other)
                    || !self.offsets(other, joint.position).any(|node| wanted(&node))
                {
                    continue;
                }
                let between = geometry.position(geometry.shape.on_side(side, 0.5)) - joint.position;
                let near = functions.bearing(centre(other), functions.bearing(between, near));
                // Behind a plate lies a twin of the corner, at which its functions are singular too.
                let in_wedge = |(_, offset): (NodeId, Point)| {
                    offset != Point::zeros()
                        && (-MARGIN..joint.angle + MARGIN)
                            .contains(&functions.bearing(offset, near))
                };
                if self.offsets(other, joint.position).all(in_wedge) {
                    visited.insert(other);
                    cells.push((other, near));
                }
            }
        }
        cells
    }
}
