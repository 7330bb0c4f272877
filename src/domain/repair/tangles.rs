//! Folds that smoothing leaves in a mesh. Moving inner nodes undoes them, and the water keeps its
//! shape.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::senses::{senses, turns};
use crate::diagnostics::{Log, counted};
use crate::domain::wording::at;
use crate::element::Point;
use crate::mesh::{Cell, Item, Mesh, curved};

const ROUNDS: usize = 20;

/// The nodes after Laplacian smoothing of the inner vertices of inverted cells, if there are any
/// such vertices. The mesh may still be tangled.
pub(super) fn untangled(mesh: &Mesh, drawn: &[Point], log: &mut Log) -> Option<Vec<Point>> {
    let neighbours = free_vertices(mesh);
    let cells: Vec<&Item> = mesh.cells.iter().collect();
    let senses = senses(mesh, &cells, drawn);
    let mut points = drawn.to_vec();
    for _ in 0..ROUNDS {
        let mut inverted = Vec::new();
        for (&cell, sense) in cells.iter().zip(&senses) {
            if turns(mesh, cell, &points).any(|turn| turn * sense <= 0.0) {
                inverted.push(cell);
            }
        }
        if inverted.is_empty() {
            break;
        }
        for &vertex in inverted.into_iter().flat_map(|cell| mesh.vertices_of(cell)) {
            if let Some(around) = neighbours.get(&vertex) {
                points[vertex] =
                    around.iter().map(|&it| points[it]).sum::<Point>() / around.len() as f64;
            }
        }
    }

    let shifts: Vec<Point> = points.iter().zip(drawn).map(|(to, from)| to - from).collect();
    let moved = shifts.iter().filter(|shift| **shift != Point::zeros()).count();
    let furthest = (0..shifts.len()).max_by(|&a, &b| shifts[a].norm().total_cmp(&shifts[b].norm()));
    let place = at(drawn[furthest.filter(|_| moved > 0)?]);
    let message = format!(
        "inverted cells folded over their neighbours near {place}, so {} inside the water moved; \
         the boundary is as it was drawn",
        counted(moved, "node")
    );
    log.note("cells-untangled", message);

    let mut repaired = drawn.to_vec();
    let has_moved =
        |cell: &&Item| mesh.vertices_of(cell).iter().any(|&it| shifts[it] != Point::zeros());
    for cell in mesh.cells.iter().filter(has_moved) {
        for (node, shift) in node_shifts(mesh, cell, &shifts) {
            repaired[node] = drawn[node] + shift;
        }
    }
    Some(repaired)
}

/// The vertices that are on no boundary and on no line, each with its neighbours.
fn free_vertices(mesh: &Mesh) -> FxHashMap<usize, Vec<usize>> {
    let mut edges: BTreeMap<[usize; 2], Vec<usize>> = BTreeMap::new();
    for cell in &mesh.cells {
        let vertices = mesh.vertices_of(cell);
        for (&a, &b) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
            edges.entry([a.min(b), a.max(b)]).or_default().push(cell.origin);
        }
    }
    let mut neighbours: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for &[a, b] in edges.keys() {
        neighbours.entry(a).or_default().push(b);
        neighbours.entry(b).or_default().push(a);
    }
    let borders = edges.iter().filter(|(_, surfaces)| !matches!(surfaces[..], [a, b] if a == b));
    let lines = mesh.lines.iter().flat_map(|line| mesh.vertices_of(line));
    for vertex in borders.flat_map(|(ends, _)| ends).chain(lines) {
        neighbours.remove(vertex);
    }
    neighbours
}

/// Each node of a cell, and how far it goes with the cell's vertices.
fn node_shifts(mesh: &Mesh, cell: &Item, shifts: &[Point]) -> Vec<(usize, Point)> {
    let (vertices, order) = (mesh.vertices_of(cell), usize::from(cell.kind.order));
    let straight = Cell::new(vertices, None);
    let shape = straight.shape;
    let on_sides = (0..shape.sides())
        .flat_map(|side| (1..order).map(move |k| shape.on_side(side, k as f64 / order as f64)));
    let inside = curved::inner_points(shape, order)
        .into_iter()
        .map(|it| it.map(|i| i as f64 / order as f64));
    let places = shape.vertices().iter().copied().chain(on_sides).chain(inside);
    let field = straight.geometry(shifts);
    mesh.nodes_of(cell).iter().zip(places).map(|(&node, at)| (node, field.position(at))).collect()
}
