//! Folds that no move of inner nodes undoes, as in a gap one cell wide. Their cells are remade.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::diagnostics::{Log, counted};
use crate::domain::drawing::{Drawing, Line};
use crate::domain::wording::at;
use crate::mesh::{CellSide, Grid, SizeField};

/// The cosine of a turn that no curve makes between two of its own lines.
const DOUBLES_BACK: f64 = -0.5;

/// Remakes the cells that are not sound, within their surfaces and between the lines that were
/// drawn. `None` if there are none, or if the boundary itself is to blame.
pub(super) fn remake(drawing: &mut Drawing, log: &mut Log) -> Option<()> {
    let grid = &drawing.grid;
    let is_folded = |&cell: &usize| !grid.cells[cell].is_sound(&grid.vertices);
    let folded: Vec<usize> = (0..grid.cells.len()).filter(is_folded).collect();
    let place = at(grid.centre(*folded.first()?));

    let spikes = spikes(drawing);
    let mut vertices = folded.iter().flat_map(|&cell| grid.cells[cell].vertices());
    if vertices.any(|vertex| spikes.contains(vertex)) {
        return None;
    }

    let undirected = |[a, b]: [usize; 2]| [a.min(b), a.max(b)];
    let mut lines_at: FxHashMap<[usize; 2], Vec<usize>> = FxHashMap::default();
    for (index, line) in drawing.lines.iter().enumerate() {
        lines_at.entry(undirected(line.ends)).or_default().push(index);
    }
    // Lines, and the borders between surfaces, stay in place as plates do.
    let mut fixed: Vec<CellSide> = grid.boundary().collect();
    for edge in &grid.edges {
        if let Some(second) = edge.second
            && (drawing.origins[edge.first.cell] != drawing.origins[second.cell]
                || lines_at.contains_key(&undirected(grid.ends(second))))
        {
            fixed.extend([edge.first, second]);
        }
    }
    let cut = Grid::new(grid.vertices.clone(), grid.cells.clone(), fixed);
    let (remade, replaced) = cut.remeshed(&folded, &SizeField::default())?;

    // A line on a side that was cut becomes a line on each piece.
    let mut is_replaced = vec![false; drawing.lines.len()];
    for &(old, new) in &remade.boundary {
        if grid.across(old).is_some_and(|other| other < old) {
            continue;
        }
        let cell = &remade.cells[new.cell];
        let middle = cell.geometry(&remade.vertices).position(cell.shape.on_side(new.side, 0.5));
        for &line in lines_at.get(&undirected(grid.ends(old))).into_iter().flatten() {
            is_replaced[line] = true;
            let origin = drawing.lines[line].origin;
            drawing.lines.push(Line { ends: cell.ends(new.side), middle, origin });
        }
    }
    let mut flags = is_replaced.into_iter();
    drawing.lines.retain(|_| flags.next() != Some(true));

    let message = format!(
        "cells were flat or folded over their neighbours near {place}, so {} there became {}; the \
         boundary is as it was drawn",
        counted(replaced, "cell"),
        counted(remade.cells.len() + replaced - grid.cells.len(), "triangle")
    );
    log.note("cells-untangled", message);
    drawing.origins = remade.parents.iter().map(|&parent| drawing.origins[parent]).collect();
    drawing.grid.vertices = remade.vertices;
    drawing.rebuild(|cells| *cells = remade.cells);
    Some(())
}

/// The nodes at which a curve doubles back, as it does at one that has strayed.
fn spikes(drawing: &Drawing) -> FxHashSet<usize> {
    let points = &drawing.grid.vertices;
    let direction = |line: &Line| (points[line.ends[1]] - points[line.ends[0]]).normalize();
    let starts: FxHashMap<_, &Line> =
        drawing.lines.iter().map(|line| ((line.ends[0], line.origin), line)).collect();
    let mut spikes = FxHashSet::default();
    for line in &drawing.lines {
        if let Some(next) = starts.get(&(line.ends[1], line.origin))
            && direction(line).dot(&direction(next)) < DOUBLES_BACK
        {
            spikes.insert(line.ends[1]);
        }
    }
    spikes
}
