//! Which way round each cell would run if none were folded.

use rustc_hash::FxHashMap;

use crate::element::Point;
use crate::mesh::{Item, Mesh};

/// For each cell, 1 if its vertices should run anticlockwise, and −1 if clockwise.
///
/// A cell's own area cannot tell, as a folded cell has the wrong sign. Nor can its surface, as Gmsh
/// lists some folded cells backwards. But neighbours run opposite ways along their common edge, and
/// a connected piece of a surface has a positive area as a whole.
pub(super) fn senses(mesh: &Mesh, cells: &[&Item], points: &[Point]) -> Vec<f64> {
    let neighbours = neighbours(mesh, cells);
    let mut senses = vec![0.0; cells.len()];
    for first in 0..cells.len() {
        if senses[first] != 0.0 {
            continue;
        }
        senses[first] = 1.0;
        let (mut piece, mut to_visit, mut area) = (Vec::new(), vec![first], 0.0);
        while let Some(cell) = to_visit.pop() {
            piece.push(cell);
            area += senses[cell] * turns(mesh, cells[cell], points).sum::<f64>();
            for &(other, relative_sense) in &neighbours[cell] {
                if senses[other] == 0.0 {
                    senses[other] = relative_sense * senses[cell];
                    to_visit.push(other);
                }
            }
        }
        for cell in piece {
            senses[cell] *= f64::signum(area);
        }
    }
    senses
}

/// Twice the signed area of the triangle at each corner.
pub(super) fn turns(mesh: &Mesh, cell: &Item, points: &[Point]) -> impl Iterator<Item = f64> {
    let vertices = mesh.vertices_of(cell);
    let point = move |i: usize| points[vertices[i % vertices.len()]];
    (0..vertices.len()).map(move |i| (point(i + 1) - point(i)).perp(&(point(i + 2) - point(i + 1))))
}

/// Each cell's neighbours in its surface, with 1 if the two are listed in one sense, or else −1.
fn neighbours(mesh: &Mesh, cells: &[&Item]) -> Vec<Vec<(usize, f64)>> {
    let mut along_edges: FxHashMap<_, Vec<(usize, f64)>> = FxHashMap::default();
    for (index, cell) in cells.iter().enumerate() {
        let vertices = mesh.vertices_of(cell);
        for (&a, &b) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            if a != b {
                let way = if a < b { 1.0 } else { -1.0 };
                along_edges
                    .entry((cell.origin, a.min(b), a.max(b)))
                    .or_default()
                    .push((index, way));
            }
        }
    }
    let mut neighbours = vec![Vec::new(); cells.len()];
    for along in along_edges.values() {
        if let [(first, first_way), (second, second_way)] = along[..] {
            neighbours[first].push((second, -first_way * second_way));
            neighbours[second].push((first, -first_way * second_way));
        }
    }
    neighbours
}
