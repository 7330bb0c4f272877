//! A finer copy of a domain, with the same roles and parts.

use rustc_hash::FxHashMap;

use super::{Domain, Face, Part};
use crate::mesh::{CellSide, Grid};

impl Domain {
    /// Halves each edge for which `split` is true. Also gives the parent of each new cell.
    pub fn refined(&self, split: &[bool]) -> (Self, Vec<usize>) {
        let refinement = self.grid.refined(split);
        let old_faces: FxHashMap<CellSide, usize> =
            self.faces.iter().enumerate().map(|(index, face)| (face.at, index)).collect();
        let (mut faces, mut children) = (Vec::new(), vec![Vec::new(); self.faces.len()]);
        for (old, at) in refinement.boundary {
            children[old_faces[&old]].push(faces.len());
            faces.push(Face { at, role: self.faces[old_faces[&old]].role });
        }
        let part = |part: &Part| Part {
            name: part.name.clone(),
            faces: part.faces.iter().flat_map(|&face| children[face].clone()).collect(),
        };
        let grid =
            Grid::new(refinement.vertices, refinement.cells, faces.iter().map(|face| face.at));
        let domain = Self {
            grid,
            faces,
            parts: self.parts.iter().map(part).collect(),
            bodies: self.bodies.clone(),
            mirrored: self.mirrored,
        };
        (domain, refinement.parents)
    }
}
