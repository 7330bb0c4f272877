//! The lines that must be exactly level or upright.

use super::borders::Border;
use crate::diagnostics::{Error, Result};
use crate::domain::drawing::{Drawing, follow_vertices, share_sides};
use crate::domain::labels::Label;
use crate::domain::repair::Fault;
use crate::mesh::CellSide;

/// Removes the noise from the free surface, the radiation lines and the symmetry line.
pub(super) fn straighten(
    drawing: &mut Drawing,
    borders: &[Border],
    level: Option<f64>,
) -> Result<()> {
    let is_half = borders.iter().any(|border| border.is(Label::Symmetry));
    let faces = || borders.iter().filter(|border| border.opposite.is_none());
    let is_leftmost = |side: CellSide| {
        let [from, to] = drawing.grid.end_points(side);
        to.y < from.y
    };
    // Each side, the axis along which it moves, and the coordinate that it gets.
    let mut targets: Vec<(CellSide, usize, f64)> = Vec::new();
    for border in faces() {
        let side = border.at;
        if border.is(Label::Radiation) {
            let end = if is_leftmost(side) { drawing.bounds.low.x } else { drawing.bounds.high.x };
            if !drawing.lies_on(side, 0, end) {
                return Err(radiation_misplaced(drawing, side));
            }
            targets.push((side, 0, end));
        } else if is_half && drawing.lies_on(side, 0, 0.0) {
            targets.push((side, 0, 0.0));
        } else if border.is(Label::Symmetry) {
            let message = format!(
                "the symmetry line at {} is not on x = 0; move the half model so that it is, or \
                 mesh the whole water",
                drawing.place(side)
            );
            return Err(Error::new("symmetry-misplaced", message));
        }
        targets.extend(level.filter(|&y| drawing.lies_on(side, 1, y)).map(|y| (side, 1, y)));
    }
    if is_half && drawing.bounds.high.x.min(-drawing.bounds.low.x) > drawing.noise {
        let message = "there is a symmetry line, but cells lie on both sides of x = 0; mesh one \
                       half only, or take the line out of the symmetry group";
        return Err(Error::new("symmetry-misplaced", message));
    }

    let grid = &mut drawing.grid;
    let mut has_moved = false;
    for &(side, axis, value) in &targets {
        for vertex in grid.ends(side) {
            has_moved |= grid.vertices[vertex][axis] != value;
            grid.vertices[vertex][axis] = value;
        }
    }
    if has_moved {
        follow_vertices(grid);
        share_sides(grid);
    }
    for &(side, ..) in &targets {
        let ends = grid.end_points(side);
        grid.cells[side.cell].set_path(side.side, &ends);
    }
    if has_moved && let Some(cell) = grid.cells.iter().find(|cell| !cell.is_sound(&grid.vertices)) {
        return Err(Fault::of(cell, &grid.vertices).error());
    }
    Ok(())
}

fn radiation_misplaced(drawing: &Drawing, side: CellSide) -> Error {
    let [from, to] = drawing.grid.end_points(side);
    let place = drawing.place(side);
    if drawing.lies_on(side, 0, from.x) {
        let message = format!(
            "the radiation boundary at {place} is not at an end of the water: there are cells beyond \
             it; draw each end as one vertical line from the bed to the surface"
        );
        return Error::new("radiation-misplaced", message);
    }
    let lean = ((to.x - from.x) / (to.y - from.y)).abs().atan().to_degrees();
    let message = format!(
        "the radiation boundary at {place} is not vertical: it leans by {lean:.3}°; draw each end \
         as one vertical line from the bed to the surface, and name the bed bottom"
    );
    Error::new("radiation-not-vertical", message)
}
