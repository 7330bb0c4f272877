//! Where blocks of cells meet: gluing those that match, refusing those that do not.

use petgraph::unionfind::UnionFind;
use rstar::RTree;
use rstar::primitives::GeomWithData;
use rustc_hash::FxHashSet;

use super::cells::{is_sound, unsound};
use super::draft::{Draft, Line, at, counted};
use super::outline::Outline;
use crate::diagnostics::{Error, Log, Result};
use crate::element::Point;
use crate::mesh::{CellSide, Grid};

/// Nodes this near, as a share of the shortest boundary side at either, are one node.
const SAME: f64 = 2e-5;
/// A node this near a side of the boundary, in the same measure, touches it.
const TOUCHING: f64 = 1e-4;

/// For each vertex, the shortest boundary side that ends there; infinite off the boundary.
fn spacing(grid: &Grid) -> Vec<f64> {
    let mut spacing = vec![f64::INFINITY; grid.vertices.len()];
    for side in grid.boundary() {
        let chord = grid.chord(side);
        grid.ends(side).into_iter().for_each(|end| spacing[end] = spacing[end].min(chord));
    }
    spacing
}

/// Merges boundary nodes that coincide. This also closes plates that come already split, which
/// are then slit again like any other.
pub(super) fn glue(draft: &mut Draft, log: &mut Log) -> Result<()> {
    let Some(merged) = coincident(draft) else { return Ok(()) };
    let was_open: Vec<CellSide> = draft.grid.boundary().collect();
    draft.lines.iter_mut().for_each(|line| line.ends = line.ends.map(|end| merged[end]));
    draft.rebuild(|cells| cells.iter_mut().for_each(|cell| cell.renumber(|_, v| merged[v])));
    let grid = &draft.grid;
    let mut moved = was_open.iter().map(|side| &grid.cells[side.cell]);
    if let Some(cell) = moved.find(|cell| !is_sound(cell, &grid.vertices)) {
        return Err(unsound(cell, &grid.vertices));
    }

    let mut seam = Vec::new();
    for side in was_open {
        let Some(other) = grid.across(side).filter(|&other| side < other) else { continue };
        // Nobody cuts through one surface by accident.
        if draft.origins[side.cell].entity == draft.origins[other.cell].entity {
            let middle = grid.point_on(side, 0.5);
            draft.lines.push(Line { ends: grid.ends(side), middle, origin: None });
        }
        seam.push(side);
    }
    if let Some(&first) = seam.first() {
        let message = format!(
            "joined {} whose two cells had separate nodes in the same places, first at {}; those \
             in a body, wall or bottom group are plates, and the others are open water",
            counted(seam.len(), "edge"),
            draft.place(first)
        );
        log.note("nodes-merged", message);
    }
    Ok(())
}

/// For each node, the boundary vertex that stands for it; `None` if all stand for themselves.
fn coincident(draft: &Draft) -> Option<Vec<usize>> {
    let (points, spacing) = (&draft.grid.vertices, spacing(&draft.grid));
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
pub(super) fn check(draft: &Draft, outline: &Outline) -> Result<()> {
    let grid = &draft.grid;
    if outline.segments.is_empty() {
        return Err(overlap(grid.centre(0)));
    }
    // Two cells on the same side of one edge; of a hole with two sides, each runs its own way.
    let mut seen = FxHashSet::default();
    if let Some(side) = grid.boundary().find(|&side| !seen.insert(grid.ends(side))) {
        return Err(overlap(grid.point_on(side, 0.5)));
    }

    let spacing = spacing(grid);
    for side in grid.boundary() {
        let [vertex, _] = grid.ends(side);
        let point = grid.vertices[vertex];
        let mut near = outline.near(point, TOUCHING * spacing[vertex]);
        if near.all(|segment| grid.ends(segment.side).contains(&vertex)) {
            continue;
        }
        // A surface that lies over another touches its boundary too, and that is the greater fault.
        not_covered_twice(grid, outline, grid.boundary())?;
        let message = format!(
            "the node at {} hangs on the side of a cell that does not use it, so two blocks touch \
             there without being joined; let both surfaces use the same curve (Coherence, or \
             BooleanFragments), and mesh again",
            at(point)
        );
        return Err(Error::new("hanging-node", message));
    }

    for segment in &outline.segments {
        if outline.within(segment.from, segment.to).any(|other| segment.crosses(other)) {
            return Err(overlap((segment.from + segment.to) / 2.0));
        }
    }
    // No boundaries cross, but one piece may lie wholly on another.
    let pieces = grid.pieces([]);
    let mut firsts = FxHashSet::default();
    not_covered_twice(grid, outline, grid.boundary().filter(|it| firsts.insert(pieces[it.cell])))
}

fn not_covered_twice(
    grid: &Grid,
    outline: &Outline,
    sides: impl Iterator<Item = CellSide>,
) -> Result<()> {
    let mut samples = sides.map(|side| grid.centre(side.cell));
    samples.find(|&point| outline.cover(point) > 1).map_or(Ok(()), |point| Err(overlap(point)))
}

fn overlap(point: Point) -> Error {
    let message = format!(
        "cells overlap near {}: either an inverted cell folds over its neighbours, or two surfaces \
         cover the same place; cut the body out of the water, keep one surface for each region, \
         and mesh again",
        at(point)
    );
    Error::new("cells-overlap", message)
}
