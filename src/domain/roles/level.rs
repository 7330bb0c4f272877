//! Where still water is.

use super::borders::Border;
use crate::diagnostics::{Error, Log, Result, short};
use crate::domain::drawing::Drawing;
use crate::domain::labels::Label;
use crate::domain::wording::at;
use crate::element::Point;
use crate::mesh::Bounds;
use crate::settings::Settings;

/// The height of still water as drawn; `None` in an unbounded fluid.
pub(super) fn find(
    drawing: &Drawing,
    borders: &[Border],
    settings: &Settings,
    log: &mut Log,
) -> Result<Option<f64>> {
    let named = named_surface(borders);
    let found = if named.is_empty() {
        let Some(top) = unnamed_top(drawing, borders, settings)? else { return Ok(None) };
        top
    } else {
        height_of(drawing, &named)?
    };
    let level = settings.surface_level.unwrap_or(0.0);
    if (found - level).abs() <= drawing.noise {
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

fn named_surface(borders: &[Border]) -> Vec<&Border> {
    borders.iter().filter(|border| border.is(Label::FreeSurface)).collect()
}

/// Refuses a named free surface that is not level.
pub(super) fn check_is_level(drawing: &Drawing, borders: &[Border]) -> Result<()> {
    let named = named_surface(borders);
    if named.is_empty() { Ok(()) } else { common_height(drawing, &named).map(drop) }
}

fn common_height(drawing: &Drawing, surface: &[&Border]) -> Result<f64> {
    let mut nodes: Vec<Point> = surface.iter().flat_map(|it| drawing.grid.path(it.at)).collect();
    nodes.sort_by(|a, b| a.y.total_cmp(&b.y));
    let height = nodes[nodes.len() / 2].y;
    if surface.iter().any(|border| !drawing.lies_on(border.at, 1, height)) {
        let message = format!(
            "the free surface is not level: it has nodes at {} and at {}; draw it at one height, \
             and keep other curves out of its group",
            at(nodes[0]),
            at(nodes[nodes.len() - 1])
        );
        return Err(Error::new("surface-not-level", message));
    }
    Ok(height)
}

/// The height of a named free surface, which must be level and have all the water below it.
fn height_of(drawing: &Drawing, surface: &[&Border]) -> Result<f64> {
    let height = common_height(drawing, surface)?;
    let faces_down = |border: &Border| {
        let [from, to] = drawing.grid.end_points(border.at);
        border.opposite.is_some() || to.x > from.x
    };
    if let Some(border) = surface.iter().find(|border| faces_down(border)) {
        let message = format!(
            "there are cells above the free surface at {}; y must point up, with the water below \
             the surface: check the sign of y, and that free_surface and bottom are not swapped",
            drawing.place(border.at)
        );
        return Err(Error::new("water-above-surface", message));
    }
    if drawing.bounds.high.y > height + drawing.noise {
        let nodes = drawing.grid.boundary().flat_map(|side| drawing.grid.path(side));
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
fn unnamed_top(drawing: &Drawing, borders: &[Border], settings: &Settings) -> Result<Option<f64>> {
    let (Bounds { low, high }, noise) = (drawing.bounds, drawing.noise);
    let top = borders.iter().filter(|it| it.is_unnamed() && drawing.lies_on(it.at, 1, high.y));
    let width: f64 = top.map(|border| drawing.grid.chord(border.at)).sum();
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
