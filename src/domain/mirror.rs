//! Whether the water and its cells are their own image in a vertical line.

use rustc_hash::FxHashMap;

use super::{Domain, Role};
use crate::element::{Point, Shape};
use crate::mesh::{CellSide, Grid};

/// The image of each cell and of each vertex. Each body is its own image.
pub(crate) struct Mirror {
    pub cells: Vec<usize>,
    pub vertices: Vec<usize>,
}

impl Domain {
    /// In the line at this x, to a tolerance that is relative to each cell's shortest side.
    ///
    /// The two faces of a plate lie in one place, so images are found by walking from cell to cell.
    pub fn mirror(&self, x: f64, tolerance: f64) -> Option<Mirror> {
        let grid = &self.grid;
        let are_images = |pair| are_images(grid, pair, x, tolerance);
        let first = self.faces_of(Role::Radiation).next()?;
        let image = self.faces_of(Role::Radiation).find(|&other| are_images([first, other]))?;
        let roles: FxHashMap<CellSide, Role> =
            self.faces.iter().map(|face| (face.at, face.role)).collect();
        let mut cells = vec![None; grid.cells.len()];
        let (mut vertices, mut pending) = (vec![0; grid.vertices.len()], vec![[first, image]]);
        while let Some([own, image]) = pending.pop() {
            if cells[own.cell].replace(image.cell).is_some() {
                continue;
            }
            let sides = grid.cells[own.cell].shape.sides();
            if sides != grid.cells[image.cell].shape.sides() {
                return None;
            }
            for step in 0..sides {
                let own = CellSide { side: (own.side + step) % sides, ..own };
                let image = CellSide { side: (image.side + sides - step) % sides, ..image };
                match [own, image].map(|side| grid.across(side)) {
                    _ if !are_images([own, image]) => return None,
                    [Some(own), Some(image)] => pending.push([own, image]),
                    [None, None] if roles[&own] == roles[&image] => {}
                    _ => return None,
                }
                vertices[grid.ends(own)[0]] = grid.ends(image)[1];
            }
        }
        Some(Mirror { cells: cells.into_iter().collect::<Option<_>>()?, vertices })
    }
}

/// A side's image runs the other way.
fn are_images(grid: &Grid, sides: [CellSide; 2], x: f64, tolerance: f64) -> bool {
    let geometries = sides.map(|side| grid.geometry(side.cell));
    let [order, other] = geometries.map(|own| own.curve.map_or(1, |curve| curve.order));
    let (cell, count) = (sides[0].cell, geometries[0].shape.sides());
    let shortest =
        (0..count).map(|side| grid.chord(CellSide { cell, side })).fold(f64::MAX, f64::min);
    let shapes = geometries.map(|own| own.shape);
    let on_sides =
        |t: f64| [shapes[0].on_side(sides[0].side, t), shapes[1].on_side(sides[1].side, 1.0 - t)];
    let nodes = (0..=order).map(|node| on_sides(node as f64 / order as f64));
    order == other
        && nodes.chain([shapes.map(Shape::centre)]).all(|locals| {
            let [own, image] = [0, 1].map(|which| geometries[which].position(locals[which]));
            (own - Point::new(2.0 * x - image.x, image.y)).amax() <= tolerance * shortest
        })
}
