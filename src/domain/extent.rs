//! Sizes and places of the boundary's pieces.

use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use super::{Domain, Face, Role};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};

impl Domain {
    /// The ends of each face, and points along it if it is curved.
    pub fn outline(&self, faces: impl Iterator<Item = CellSide>) -> impl Iterator<Item = Point> {
        faces.flat_map(|face| {
            let geometry = self.grid.geometry(face.cell);
            let inner =
                (1..if geometry.curve.is_some() { 4 } else { 1 }).map(|i| f64::from(i) / 4.0);
            let inner = inner.map(move |t| geometry.position(geometry.shape.on_side(face.side, t)));
            self.grid.ends(face).map(|vertex| self.grid.vertices[vertex]).into_iter().chain(inner)
        })
    }

    /// `None` if there are no faces.
    pub fn extent(&self, faces: impl Iterator<Item = CellSide>) -> Option<Bounds> {
        Some(Bounds::of(self.outline(faces))).filter(|bounds| bounds.low.x.is_finite())
    }

    /// The faces round each connected piece of water that has no open boundary. Water also passes
    /// between each pair of faces in `passages`.
    pub fn closed_basins(&self, passages: &[[CellSide; 2]]) -> Vec<Vec<Face>> {
        let pieces = self.grid.pieces([]);
        let mut joined = UnionFind::new(pieces.len());
        for [front, back] in passages {
            joined.union(pieces[front.cell], pieces[back.cell]);
        }
        let mut basins: BTreeMap<usize, Vec<Face>> = BTreeMap::new();
        for &face in &self.faces {
            basins.entry(joined.find(pieces[face.at.cell])).or_default().push(face);
        }
        basins.into_values().filter(|faces| !faces.iter().any(|face| face.role.is_open())).collect()
    }

    pub fn solid_faces(&self) -> impl Iterator<Item = CellSide> + Clone {
        self.faces.iter().filter(|face| face.role.is_solid()).map(|face| face.at)
    }

    /// The length over which the flow varies: the smallest body's size, or else the depth.
    pub fn feature_size(&self) -> f64 {
        let bodies =
            (0..self.bodies.len()).filter_map(|body| self.extent(self.faces_of(Role::Body(body))));
        let depth =
            || self.extent(self.faces.iter().map(|face| face.at)).map_or(1.0, |all| all.sides().y);
        bodies.map(|extent| extent.size()).reduce(f64::min).unwrap_or_else(depth)
    }
}
