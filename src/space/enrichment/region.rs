//! The cells and nodes that carry one corner's functions.
//!
//! The region grows from the corner cell by cell, carrying θ along, so it may run over other
//! corners and other regions. It stops where θ would take two values or leave the corner's wedge.

use rustc_hash::FxHashMap;

use super::functions::CornerFunctions;
use crate::domain::Joint;
use crate::element::{Local, Point};
use crate::linalg::sparse::sorted_set;
use crate::mesh::{CellSide, Grid};
use crate::settings::Element;
use crate::space::options::SpaceOptions;

/// θ may leave the wedge by this much, so that a region wraps round the next corner of a thin part.
const MARGIN: f64 = 1.6;

/// A region that wraps round the tip of a plate comes back towards its own corner, from behind.
/// Where it must keep clear, it stops at this share of the distance at which it left the wedge.
const CLEARANCE: f64 = 0.5;

/// Vertices, then edges: what a nodal function belongs to.
pub(super) type NodeId = usize;

pub(super) struct Region {
    /// Each cell with an enriched node, and θ somewhere inside it.
    pub cells: Vec<(usize, f64)>,
    /// The enriched nodes, sorted.
    pub nodes: Vec<NodeId>,
}

/// What all regions of a grid share.
pub(super) struct RegionBuilder<'a> {
    grid: &'a Grid,
    mid_side_nodes: bool,
    /// Whether a region ends at a fixed distance behind its corner. The functions are singular there
    /// too, so an edge that came nearer as the cells shrank would limit the rate of convergence.
    keeps_clear: bool,
    /// The number of cells at each node.
    valence: Vec<u32>,
    /// The nodes on which φ = 0.
    is_dirichlet: Vec<bool>,
}

impl<'a> RegionBuilder<'a> {
    pub fn new(
        grid: &'a Grid,
        options: &SpaceOptions,
        dirichlet_faces: impl Iterator<Item = CellSide>,
    ) -> Self {
        let count = grid.vertices.len() + grid.edges.len();
        let mut builder = Self {
            grid,
            mid_side_nodes: options.element == Some(Element::Q8),
            keeps_clear: options.fixed_radius,
            valence: Vec::new(),
            is_dirichlet: vec![false; count],
        };
        let mut valence = vec![0; count];
        for (node, _) in (0..grid.cells.len()).flat_map(|cell| builder.nodes(cell)) {
            valence[node] += 1;
        }
        builder.valence = valence;
        for face in dirichlet_faces {
            let [from, to] = grid.ends(face);
            for node in [from, to, grid.vertices.len() + grid.edge(face)] {
                builder.is_dirichlet[node] = true;
            }
        }
        builder
    }

    /// A cell's vertices, then its mid-side nodes if the space has them.
    pub fn nodes(&self, cell: usize) -> impl Iterator<Item = (NodeId, Local)> + 'a {
        let grid = self.grid;
        let shape = self.grid.cells[cell].shape;
        let vertices =
            grid.cells[cell].vertices().iter().copied().zip(shape.vertices().iter().copied());
        let edges = grid.edges_of(cell).iter().enumerate();
        let middles =
            edges.map(move |(side, edge)| (grid.vertices.len() + edge, shape.on_side(side, 0.5)));
        vertices.chain(middles.take(if self.mid_side_nodes { 4 } else { 0 }))
    }

    fn offsets(&self, cell: usize, from: Point) -> impl Iterator<Item = (NodeId, Point)> + 'a {
        let grid = self.grid;
        let geometry = self.grid.geometry(cell);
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
    pub fn build(
        &self,
        joint: &Joint,
        functions: &CornerFunctions,
        radius: f64,
        patch: bool,
    ) -> Region {
        let patch_nodes =
            joint.fan.iter().flat_map(|wedge| self.nodes(wedge.at.cell)).map(|(node, _)| node);
        let patch_nodes: Vec<NodeId> =
            if patch { patch_nodes.collect() } else { vec![joint.vertex] };
        let wanted = |&(node, offset): &(NodeId, Point)| {
            offset.norm() <= radius * (1.0 + 1e-9) || patch_nodes.contains(&node)
        };
        let mut cells = self.spread(joint, functions, wanted);

        // Each node's θ, and how many of its cells agree on it. All must.
        let mut seen: FxHashMap<NodeId, (f64, u32)> = FxHashMap::default();
        for &(cell, branch_angle) in &cells {
            for (node, offset) in self.offsets(cell, joint.position).filter(wanted) {
                let angle = if node == joint.vertex {
                    0.0
                } else {
                    functions.angle_of(offset, branch_angle)
                };
                let (first, agreeing) = seen.entry(node).or_insert((angle, 0));
                *agreeing += u32::from((angle - *first).abs() < 1.0);
            }
        }
        // Only along the corner's own Dirichlet face do its functions vanish.
        let on_dirichlet_face = self.is_dirichlet[joint.vertex];
        let allowed = |node: NodeId, angle: f64| {
            !self.is_dirichlet[node] || (on_dirichlet_face && angle.abs() < 1e-12)
        };
        let sound = seen
            .into_iter()
            .filter(|&(node, (angle, cells))| cells == self.valence[node] && allowed(node, angle));
        let nodes = sorted_set(sound.map(|(node, _)| node));
        cells.retain(|&(cell, _)| {
            self.nodes(cell).any(|(node, _)| nodes.binary_search(&node).is_ok())
        });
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
        let fan = joint.fan.iter().map(|wedge| {
            let branch_angle =
                if functions.clockwise { joint.angle - wedge.bearing } else { wedge.bearing };
            (wedge.at.cell, functions.angle_of(centre(wedge.at.cell), branch_angle))
        });
        let mut cells: Vec<(usize, f64)> = fan.collect();
        let mut visited: rustc_hash::FxHashSet<usize> =
            cells.iter().map(|&(cell, _)| cell).collect();

        // The distance of the first cell beyond each side of the wedge.
        let mut left_wedge_at = [None; 2];
        let mut next = 0;
        while let Some(&(cell, branch_angle)) = cells.get(next) {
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
                let branch_angle =
                    functions.angle_of(centre(other), functions.angle_of(between, branch_angle));
                if self.keeps_clear && !(0.0..=joint.angle).contains(&branch_angle) {
                    let distance = centre(other).norm();
                    let first =
                        left_wedge_at[usize::from(branch_angle > 0.0)].get_or_insert(distance);
                    if distance < CLEARANCE * *first {
                        continue;
                    }
                }
                // Behind a plate lies a twin of the corner, at which its functions are singular too.
                let in_wedge = |(_, offset): (NodeId, Point)| {
                    offset != Point::zeros()
                        && (-MARGIN..joint.angle + MARGIN)
                            .contains(&functions.angle_of(offset, branch_angle))
                };
                if self.offsets(other, joint.position).all(in_wedge) {
                    visited.insert(other);
                    cells.push((other, branch_angle));
                }
            }
        }
        cells
    }
}
