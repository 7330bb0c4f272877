//! Changes to the numbering of a grid's vertices, which leave its cells where they are.

use rustc_hash::FxHashMap;

use super::plane::position_key;
use super::{CellSide, Grid};

impl Grid {
    /// Gives each wedge of cells round a boundary vertex a vertex of its own, so that a function
    /// can jump across a plate.
    pub fn slit(&mut self) {
        let mut is_taken = vec![false; self.vertices.len()];
        for face in self.boundary().collect::<Vec<_>>() {
            let [_, vertex] = self.ends(face);
            if !is_taken[vertex] {
                is_taken[vertex] = true;
                continue;
            }
            let copy = self.vertices.len();
            self.vertices.push(self.vertices[vertex]);
            for CellSide { cell, side } in self.wedge(face).collect::<Vec<_>>() {
                self.cells[cell]
                    .renumber(|corner, vertex| if corner == side { copy } else { vertex });
            }
        }
    }

    /// Undoes [`Self::slit`]: vertices in one place become one, and the cells stay apart.
    pub fn weld(&mut self) {
        let mut first_at = FxHashMap::default();
        for cell in &mut self.cells {
            cell.renumber(|_, vertex| {
                *first_at.entry(position_key(self.vertices[vertex])).or_insert(vertex)
            });
        }
    }

    pub fn drop_unused_vertices(&mut self) {
        let mut is_used = vec![false; self.vertices.len()];
        for cell in &self.cells {
            for &vertex in cell.vertices() {
                is_used[vertex] = true;
            }
        }
        let mut numbers = Vec::with_capacity(is_used.len());
        let mut kept = Vec::new();
        for (&vertex, is_used) in self.vertices.iter().zip(is_used) {
            numbers.push(kept.len());
            if is_used {
                kept.push(vertex);
            }
        }
        self.vertices = kept;
        for cell in &mut self.cells {
            cell.renumber(|_, vertex| numbers[vertex]);
        }
    }
}
