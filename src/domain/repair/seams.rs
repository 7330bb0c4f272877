//! Where blocks of cells meet: gluing those that match, refusing those that do not.

use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashSet;

use super::fault::Fault;
use crate::diagnostics::{Log, counted};
use crate::domain::drawing::{Drawing, Line};
use crate::mesh::{BoundaryIndex, CellSide, Grid};

/// Nodes this near, as a share of the shortest boundary side at either, are one node.
const SAME: f64 = 2e-5;
/// A node this near a side of the boundary, in the same measure, touches it.
const TOUCHING: f64 = 1e-4;

/// For each vertex, the shortest boundary side that ends there; infinite off the boundary.
fn spacing(grid: &Grid) -> Vec<f64> {
    let mut spacing = vec![f64::INFINITY; grid.vertices.len()];
    for side in grid.boundary() {
        let chord = grid.chord(side);
        for end in grid.ends(side) {
            spacing[end] = spacing[end].min(chord);
        }
    }
    spacing
}

/// Merges boundary nodes that coincide. This also closes plates that come already split, which
/// are then slit again like any other.
pub(super) fn glue(drawing: &mut Drawing, log: &mut Log) -> Result<(), Fault> {
    let Some(merged) = coincident(drawing) else { return Ok(()) };
    let was_open: Vec<CellSide> = drawing.grid.boundary().collect();
    for line in &mut drawing.lines {
        line.ends = line.ends.map(|end| merged[end]);
    }
    drawing.rebuild(|cells| {
        for cell in cells {
            cell.renumber(|_, vertex| merged[vertex]);
        }
    });
    let grid = &drawing.grid;
    let mut moved = was_open.iter().map(|side| &grid.cells[side.cell]);
    if let Some(cell) = moved.find(|cell| !cell.is_sound(&grid.vertices)) {
        return Err(Fault::of(cell, &grid.vertices));
    }

    let mut seam = Vec::new();
    for side in was_open {
        let Some(other) = grid.across(side).filter(|&other| side < other) else { continue };
        // Nobody cuts through one surface by accident.
        if drawing.origins[side.cell].entity == drawing.origins[other.cell].entity {
            let middle = grid.point_on(side, 0.5);
            drawing.lines.push(Line { ends: grid.ends(side), middle, origin: None });
        }
        seam.push(side);
    }
    if let Some(&first) = seam.first() {
        let message = format!(
            "joined {} whose two cells had separate nodes in the same places, first at {}; those \
             in a body, wall or bottom group are plates, and the others are open water",
            counted(seam.len(), "edge"),
            drawing.place(first)
        );
        log.note("nodes-merged", message);
    }
    Ok(())
}

/// For each node, the boundary vertex that stands for it; `None` if all stand for themselves.
fn coincident(drawing: &Drawing) -> Option<Vec<usize>> {
    let (points, spacing) = (&drawing.grid.vertices, spacing(&drawing.grid));
    let on_boundary = || (0..points.len()).filter(|&vertex| spacing[vertex].is_finite());
    let entry = |vertex: usize| GeomWithData::new(<[f64; 2]>::from(points[vertex]), vertex);
    let tree = RTree::bulk_load(on_boundary().map(entry).collect());
    let (mut same, mut any) = (UnionFind::new(points.len()), false);
    let mut is_found = vec![false; points.len()];
    for vertex in on_boundary() {
        // One search finds all the nodes in one place.
        if is_found[vertex] {
            continue;
        }
        let reach = SAME * spacing[vertex];
        for other in tree.locate_within_distance(points[vertex].into(), reach * reach) {
            if (points[other.data] - points[vertex]).norm() <= SAME * spacing[other.data] {
                any |= same.union(vertex, other.data);
                is_found[other.data] = true;
            }
        }
    }
    any.then(|| same.into_labeling())
}

/// Refuses hanging nodes, seams that do not match, and cells that cover one another.
pub(super) fn check(drawing: &Drawing, boundary: &BoundaryIndex) -> Result<(), Fault> {
    let grid = &drawing.grid;
    if boundary.segments.is_empty() {
        return Err(Fault::Overlap(grid.centre(0)));
    }
    // Two cells on the same side of one edge; of a hole with two sides, each runs its own way.
    let mut seen = FxHashSet::default();
    if let Some(side) = grid.boundary().find(|&side| !seen.insert(grid.ends(side))) {
        return Err(Fault::Overlap(grid.point_on(side, 0.5)));
    }

    let spacing = spacing(grid);
    for side in grid.boundary() {
        let [vertex, _] = grid.ends(side);
        let point = grid.vertices[vertex];
        let mut near = boundary.near(point, TOUCHING * spacing[vertex]);
        if near.all(|segment| grid.ends(segment.side).contains(&vertex)) {
            continue;
        }
        // A surface that lies over another touches its boundary too, and that is the greater fault.
        not_covered_twice(grid, boundary, grid.boundary())?;
        return Err(Fault::HangingNode(point));
    }

    for segment in &boundary.segments {
        if boundary.within(segment.from, segment.to).any(|other| segment.crosses(other)) {
            return Err(Fault::Overlap((segment.from + segment.to) / 2.0));
        }
    }
    // No boundaries cross, but one piece may lie wholly on another.
    let pieces = grid.pieces([]);
    let mut firsts = FxHashSet::default();
    not_covered_twice(grid, boundary, grid.boundary().filter(|it| firsts.insert(pieces[it.cell])))
}

fn not_covered_twice(
    grid: &Grid,
    boundary: &BoundaryIndex,
    sides: impl Iterator<Item = CellSide>,
) -> Result<(), Fault> {
    for side in sides {
        let centre = grid.centre(side.cell);
        if boundary.winding_number(centre) > 1 {
            return Err(Fault::Overlap(centre));
        }
    }
    Ok(())
}
