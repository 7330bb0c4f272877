//! Where still water is, and the lines that must be exactly level or upright.

use super::borders::Border;
use super::cells::{is_sound, unsound};
use super::draft::{Draft, at, follow_vertices, share_sides};
use super::names::Label;
use crate::diagnostics::{Error, Log, Result, short};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};
use crate::settings::Settings;

/// From the coordinates as drawn to metres from still water, and back.
#[derive(Clone, Copy)]
pub(super) struct Frame {
    level: f64,
    metres: f64,
}

impl Frame {
    pub fn new(level: Option<f64>, settings: &Settings) -> Self {
        let metres = settings.unit.map_or(1.0, |unit| unit.in_metres());
        Self { level: level.or(settings.surface_level).unwrap_or(0.0), metres }
    }

    pub fn to_si(self, drawn: Point) -> Point {
        Point::new(drawn.x, drawn.y - self.level) * self.metres
    }

    pub fn place(self, si: Point) -> String {
        at(si / self.metres + Point::new(0.0, self.level))
    }
}

/// The height of still water as drawn; `None` in an unbounded fluid.
pub(super) fn find(
    draft: &Draft,
    borders: &[Border],
    settings: &Settings,
    log: &mut Log,
) -> Result<Option<f64>> {
    let named = borders.iter().filter(|border| border.is(Label::FreeSurface));
    let named: Vec<&Border> = named.collect();
    let found = if named.is_empty() {
        let Some(top) = unnamed_top(draft, borders, settings)? else { return Ok(None) };
        top
    } else {
        height_of(draft, &named)?
    };
    let level = settings.surface_level.unwrap_or(0.0);
    if (found - level).abs() <= draft.noise {
        return Ok(Some(level));
    }
    let height = short(found);
    if settings.surface_level.is_some() {
        let message = format!(
            "the surface level is given as {}, but the water's surface is at y = {height}; give \
             the level in the mesh's own unit, or leave --surface-level out",
            short(level)
        );
        return Err(Error::new("surface-level-mismatch", message));
    }
    let message = format!(
        "still water is at y = {height} in the mesh; options and results measure y from there"
    );
    log.note("surface-level-found", message);
    Ok(Some(found))
}

fn height_of(draft: &Draft, surface: &[&Border]) -> Result<f64> {
    let mut nodes: Vec<Point> = surface.iter().flat_map(|it| draft.grid.path(it.at)).collect();
    nodes.sort_by(|a, b| a.y.total_cmp(&b.y));
    let (lowest, highest) = (nodes[0], nodes[nodes.len() - 1]);
    let height = nodes[nodes.len() / 2].y;
    if surface.iter().any(|border| !draft.lies_on(border.at, 1, height)) {
        let message = format!(
            "the free surface is not level: it has nodes at {} and at {}; draw it at one height, \
             and keep other curves out of its group",
            at(lowest),
            at(highest)
        );
        return Err(Error::new("surface-not-level", message));
    }
    let faces_down = |border: &Border| {
        let [from, to] = draft.grid.end_points(border.at);
        border.twin.is_some() || to.x > from.x
    };
    if let Some(border) = surface.iter().find(|border| faces_down(border)) {
        let message = format!(
            "there are cells above the free surface at {}; y must point up, with the water below \
             the surface: check the sign of y, and that free_surface and bottom are not swapped",
            draft.place(border.at)
        );
        return Err(Error::new("water-above-surface", message));
    }
    if draft.bounds.high.y > height + draft.noise {
        let nodes = draft.grid.boundary().flat_map(|side| draft.grid.path(side));
        let top = nodes.max_by(|a, b| a.y.total_cmp(&b.y)).unwrap_or_default();
        let message = format!(
            "the cells reach {}, above the free surface at y = {}; mesh only the water below it",
            at(top),
            short(height)
        );
        return Err(Error::new("water-above-surface", message));
    }
    Ok(height)
}

/// The top of the water, if it can be the free surface that no group names.
fn unnamed_top(draft: &Draft, borders: &[Border], settings: &Settings) -> Result<Option<f64>> {
    let (Bounds { low, high }, noise) = (draft.bounds, draft.noise);
    let top = borders.iter().filter(|it| it.is_unnamed() && draft.lies_on(it.at, 1, high.y));
    let width: f64 = top.map(|border| draft.grid.chord(border.at)).sum();
    let has = |label| borders.iter().any(|border| border.is(label));
    if width == 0.0 && has(Label::FarField) {
        return Ok(None);
    }
    // A plain box round a body may as well stand for an unbounded fluid.
    let is_sea = settings.surface_level.is_some()
        || high.y.abs().min(low.y.abs()) <= noise
        || width < high.x - low.x - noise
        || has(Label::Bottom)
        || has(Label::Radiation);
    if width > 0.0 && is_sea {
        return Ok(Some(high.y));
    }
    let message = format!(
        "no group is the free surface, and the top of the water, at y = {}, cannot be taken for \
         one; name it free_surface, or name the outer boundary far_field for an unbounded fluid \
         (as a Physical Curve, or with --group NAME=ROLE)",
        short(high.y)
    );
    Err(Error::new("no-free-surface", message))
}

/// Removes the noise from the free surface, the radiation lines and the symmetry line.
pub(super) fn snap(draft: &mut Draft, borders: &[Border], level: Option<f64>) -> Result<()> {
    let is_half = borders.iter().any(|border| border.is(Label::Symmetry));
    let faces = || borders.iter().filter(|border| border.twin.is_none());
    let is_leftmost = |side: CellSide| {
        let [from, to] = draft.grid.end_points(side);
        to.y < from.y
    };
    let mut targets: Vec<(CellSide, usize, f64)> = Vec::new();
    for border in faces() {
        let side = border.at;
        if border.is(Label::Radiation) {
            let end = if is_leftmost(side) { draft.bounds.low.x } else { draft.bounds.high.x };
            if !draft.lies_on(side, 0, end) {
                return Err(radiation_misplaced(draft, side));
            }
            targets.push((side, 0, end));
        } else if is_half && draft.lies_on(side, 0, 0.0) {
            targets.push((side, 0, 0.0));
        } else if border.is(Label::Symmetry) {
            let message = format!(
                "the symmetry line at {} is not on x = 0; move the half model so that it is, or \
                 mesh the whole water",
                draft.place(side)
            );
            return Err(Error::new("symmetry-misplaced", message));
        }
        targets.extend(level.filter(|&y| draft.lies_on(side, 1, y)).map(|y| (side, 1, y)));
    }
    if is_half && draft.bounds.high.x.min(-draft.bounds.low.x) > draft.noise {
        let message = "there is a symmetry line, but cells lie on both sides of x = 0; mesh one \
                       half only, or take the line out of the symmetry group";
        return Err(Error::new("symmetry-misplaced", message));
    }

    let (grid, mut has_moved) = (&mut draft.grid, false);
    for &(side, axis, value) in &targets {
        for vertex in grid.ends(side) {
            has_moved |= std::mem::replace(&mut grid.vertices[vertex][axis], value) != value;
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
    let mut moved = grid.cells.iter().filter(|_| has_moved);
    moved
        .find(|cell| !is_sound(cell, &grid.vertices))
        .map_or(Ok(()), |cell| Err(unsound(cell, &grid.vertices)))
}

fn radiation_misplaced(draft: &Draft, side: CellSide) -> Error {
    let [from, to] = draft.grid.end_points(side);
    let place = draft.place(side);
    if draft.lies_on(side, 0, from.x) {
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
