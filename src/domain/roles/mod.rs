//! A role for every piece of the boundary: from the names of groups, or else from the geometry.

mod borders;
mod infer;
mod level;
mod plates;
mod regions;
mod report;
mod snap;
mod strays;

pub(super) use borders::Border;

use super::drawing::Drawing;
use super::labels::GroupLabels;
use crate::diagnostics::{Log, Result};
use crate::mesh::BoundaryIndex;
use crate::settings::Settings;

/// Drops the cells that are not water. Gives the boundary and the plates with their roles, and
/// the height of still water as drawn, if there is a free surface.
pub(super) fn assign(
    drawing: &mut Drawing,
    labels: &GroupLabels,
    boundary: &BoundaryIndex,
    settings: &Settings,
    log: &mut Log,
) -> Result<(Vec<Border>, Option<f64>)> {
    // What the lines say, and which cells are water.
    let mut borders = borders::find(drawing, labels)?;
    strays::check(drawing, labels, &borders, boundary, log)?;
    if regions::keep_water(drawing, labels, &borders, log)? {
        borders = borders::find(drawing, labels)?;
    }
    report::roles_from_names(drawing.mesh, labels, &borders, log);

    // What the geometry says of the rest.
    let level = level::find(drawing, &borders, settings, log)?;
    infer::roles(drawing, &mut borders, level, log)?;
    plates::warn_of_unsaved(drawing, &borders, log);
    plates::choose(drawing, &mut borders, log)?;

    snap::straighten(drawing, &borders, level)?;
    Ok((borders, level))
}
