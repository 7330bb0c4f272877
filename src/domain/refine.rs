//! A finer copy of a domain, with the same roles and parts.

use rustc_hash::FxHashMap;

use super::{Domain, Face, Part};
use crate::mesh::{CellSide, Grid};

impl Domain {
    /// Halves each edge for which `split` is true. Also gives the parent of each new cell.
    pub fn refined(&self, split: &[bool]) -> (Self, Vec<usize>) {
        let refinement = self.grid.refined(split);
        let (faces, parents) = self.faces_after(&refinement.boundary);
        let grid =
            Grid::new(refinement.vertices, refinement.cells, faces.iter().map(|face| face.at));
        (self.with_cells(grid, faces, &parents), refinement.parents)
    }

    /// The faces on new sides that lie on old ones, and for each the index of its old face.
    pub(super) fn faces_after(&self, sides: &[(CellSide, CellSide)]) -> (Vec<Face>, Vec<usize>) {
        let old_faces: FxHashMap<CellSide, usize> =
            self.faces.iter().map(|face| face.at).zip(0..).collect();
        let (mut faces, mut parents) = (Vec::new(), Vec::new());
        for &(old, at) in sides {
            // The cut of a half model is no face.
            if let Some(&parent) = old_faces.get(&old) {
                faces.push(Face { at, ..self.faces[parent] });
                parents.push(parent);
            }
        }
        (faces, parents)
    }

    /// The same water in other cells. `parents` has the old face that each new one lies on.
    pub(super) fn with_cells(&self, grid: Grid, faces: Vec<Face>, parents: &[usize]) -> Self {
        let mut children = vec![Vec::new(); self.faces.len()];
        for (face, &parent) in parents.iter().enumerate() {
            children[parent].push(face);
        }
        let mut parts = Vec::new();
        for part in &self.parts {
            let faces = part.faces.iter().flat_map(|&face| children[face].clone()).collect();
            parts.push(Part { name: part.name.clone(), faces });
        }
        Self { grid, faces, parts, bodies: self.bodies.clone(), mirrored: self.mirrored }
    }
}
