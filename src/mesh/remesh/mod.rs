//! Replaces a patch of cells with graded Delaunay triangles, and keeps the boundary's shape.

mod improve;
mod patch;
mod size;
mod triangulation;

pub(crate) use size::{Feature, SizeField};

use rustc_hash::FxHashMap;

use super::plane::position_key;
use super::{Cell, CellSide, Grid, Refinement, curved};
use patch::{Patch, Segment};
use triangulation::{Beyond, Triangle, triangulate};

/// Bounds on the work, against damaged drawings. The triangles so far are used when one is reached.
/// A feature needs some 20 triangles for each halving of the size.
const MOST_ROUNDS: usize = 200;
const TRIANGLES_FOR_A_FEATURE: usize = 1000;
const TRIANGLES_FOR_A_CELL: usize = 100;

/// An outline that still crosses itself after this many layers of cells is a fault of the drawing.
const MOST_WIDENINGS: usize = 4;

impl Grid {
    /// Remakes the `misshapen` cells from their outline, the cells that are too long for `sizes`,
    /// and as many neighbours as good triangles need. Also gives the number of cells replaced.
    ///
    /// The two faces of a plate must share their vertices. `None` if no sound cells were found.
    pub fn remeshed(&self, misshapen: &[usize], sizes: &SizeField) -> Option<(Refinement, usize)> {
        let mut patch = Patch::new(self);
        for &cell in misshapen {
            patch.include_without_vertices(cell);
        }
        for cell in 0..self.cells.len() {
            let geometry = self.geometry(cell);
            if sizes.is_too_long(&geometry.vertices[..geometry.shape.sides()]) {
                patch.include(cell);
            }
        }
        let most_triangles = TRIANGLES_FOR_A_FEATURE * (1 + sizes.feature_count())
            + TRIANGLES_FOR_A_CELL * patch.cells.len();
        let mut widenings = 0;
        for round in 1.. {
            let outline = patch.grade_outline(sizes);
            let points = patch.kept_vertices().chain(patch.added.iter().copied());
            let Some(triangles) = triangulate(&outline, points) else {
                widenings += 1;
                if widenings > MOST_WIDENINGS {
                    break;
                }
                patch.widen(&outline);
                continue;
            };
            let is_last = round >= MOST_ROUNDS || triangles.len() > most_triangles;
            if is_last || !improve::improve(&mut patch, &outline, &triangles, sizes) {
                return Some((self.replaced(&patch, &outline, &triangles)?, patch.cells.len()));
            }
        }
        None
    }

    /// The cells outside the patch, then the triangles.
    fn replaced(
        &self,
        patch: &Patch,
        outline: &[Segment],
        triangles: &[Triangle],
    ) -> Option<Refinement> {
        let mut out = Refinement { vertices: self.vertices.clone(), ..Refinement::default() };
        let mut numbers = FxHashMap::default();
        for (index, cell) in self.cells.iter().enumerate() {
            if patch.cells.contains(&index) {
                for &vertex in cell.vertices() {
                    numbers.insert(position_key(self.vertices[vertex]), vertex);
                }
                continue;
            }
            for old in self.sides(index).filter(|&side| self.across(side).is_none()) {
                out.boundary.push((old, CellSide { cell: out.cells.len(), side: old.side }));
            }
            out.cells.push(cell.clone());
            out.parents.push(index);
        }
        for triangle in triangles {
            let vertices = triangle.vertices.map(|point| {
                *numbers.entry(position_key(point)).or_insert_with(|| {
                    out.vertices.push(point);
                    out.vertices.len() - 1
                })
            });
            let mut paths = Vec::new();
            for (side, &beyond) in triangle.beyond.iter().enumerate() {
                let Beyond::Outline { segment, is_back } = beyond else {
                    paths.push(vec![triangle.vertices[side], triangle.vertices[(side + 1) % 3]]);
                    continue;
                };
                let segment = &outline[segment];
                let mut path = segment.path.clone();
                let mut old = segment.side;
                if is_back {
                    path.reverse();
                    old = segment.back?;
                }
                paths.push(path);
                if self.across(old).is_none() {
                    out.boundary.push((old, CellSide { cell: out.cells.len(), side }));
                }
            }
            let cell = cell_between(&vertices, &paths);
            if !cell.is_sound(&out.vertices) {
                return None;
            }
            out.cells.push(cell);
            out.parents.push(triangle.parent);
        }
        Some(out)
    }
}

/// The cell with these sides, curved only if one of them is.
fn cell_between(vertices: &[usize], paths: &[Vec<crate::element::Point>]) -> Cell {
    let order = paths.iter().map(|path| path.len() - 1).max().unwrap_or(1);
    if order == 1 {
        return Cell::new(vertices, None);
    }
    let mut sides = Vec::new();
    for path in paths {
        sides.push(match path[..] {
            [from, to] => curved::straight(from, to, order),
            _ => curved::resampled(path, order),
        });
    }
    Cell::blended(vertices, &sides)
}
