//! Which cells are water, when the air, the soil or a body's inside is meshed too.

use std::collections::BTreeMap;

use super::borders::Border;
use crate::diagnostics::{Error, Log, Result, counted};
use crate::domain::drawing::Drawing;
use crate::domain::labels::{GroupLabels, Label, Priority};
use crate::domain::wording::{at, titles};
use crate::mesh::Origin;

/// What lies round a region: a set of cells that no named boundary runs through.
#[derive(Default)]
struct Surroundings {
    /// A free surface above it, or a far field round it.
    is_open: bool,
    has_radiation: bool,
    is_above_surface: bool,
    is_behind_body: bool,
    is_behind_wall: bool,
    is_behind_bottom: bool,
    /// Some of its own boundary is solid or unnamed, and not on top.
    has_own_sides: bool,
    has_unnamed_sides: bool,
    /// Some of its top has no role, and so may be the free surface.
    has_unnamed_top: bool,
}

/// Drops the cells that are not water, and says whether there were any.
pub(super) fn keep_water(
    drawing: &mut Drawing,
    labels: &GroupLabels,
    borders: &[Border],
    log: &mut Log,
) -> Result<bool> {
    let role = |origin: &Origin| labels.deciding(&origin.groups);
    let is_fluid = |origin: &Origin| matches!(role(origin), Some((_, Label::Fluid)));
    let has_fluid_group = drawing.origins.iter().any(|origin| is_fluid(origin));
    let divides =
        |it: &&Border| it.opposite.is_some() && (it.is_solid() || it.is(Label::FreeSurface));
    let mut is_dry = vec![false; drawing.grid.cells.len()];
    if borders.iter().any(|border| divides(&border)) {
        let pieces = drawing.grid.pieces(borders.iter().filter(divides).map(|border| border.at));
        let regions = survey(drawing, borders, &pieces);
        let any_open = regions.values().any(|region| region.is_open);
        for (&cell, region) in &regions {
            let is_parted = region.is_behind_body || region.is_behind_wall;
            is_dry[cell] = if !region.is_open {
                let may_be_water = (region.has_radiation && is_parted)
                    || (!any_open && (region.has_radiation || region.has_unnamed_sides));
                region.is_above_surface || (is_parted || region.is_behind_bottom) && !may_be_water
            } else if region.is_behind_body
                && !region.has_own_sides
                && !region.is_behind_wall
                && !region.is_behind_bottom
            {
                // Inside a thin shell, with a surface of its own: a tank, or a slip in the groups.
                match role(drawing.origins[cell]) {
                    Some((Priority::Given, Label::Fluid)) => false,
                    None if has_fluid_group => true,
                    _ => return Err(inside_or_water(drawing, cell)),
                }
            } else {
                false
            };
        }
        // In a tank whose surface has no name, the water is what has both a top and walls.
        if regions.keys().all(|&cell| is_dry[cell]) {
            for (&cell, region) in &regions {
                is_dry[cell] = !(region.has_unnamed_top && region.has_own_sides);
            }
        }
        is_dry = pieces.iter().map(|&piece| is_dry[piece]).collect();
    }

    let dry = is_dry.iter().filter(|&&is_dry| is_dry).count();
    let first_dry = is_dry.iter().position(|&is_dry| is_dry).filter(|_| dry < is_dry.len());
    if let Some(first) = first_dry {
        let message = format!(
            "left out {} inside a body, under the bed or above the surface, first at {}",
            counted(dry, "cell"),
            at(drawing.grid.centre(first))
        );
        log.note("cells-left-out", message);
        retain(&mut drawing.origins, &is_dry);
        drawing.rebuild(|cells| retain(cells, &is_dry));
    }
    let is_doubtful =
        |origin: &&Origin| has_fluid_group && !origin.groups.is_empty() && role(origin).is_none();
    if let Some(cell) = drawing.origins.iter().position(is_doubtful) {
        let message = format!(
            "the cells of {}, as at {}, are not in the fluid group, but were taken for water; give \
             --group NAME=fluid to confirm that, or --group NAME=ignore to leave them out",
            titles(drawing.mesh, &drawing.origins[cell].groups),
            at(drawing.grid.centre(cell))
        );
        log.warn("cells-taken-for-water", message);
    }
    Ok(first_dry.is_some())
}

fn retain<T>(items: &mut Vec<T>, is_dropped: &[bool]) {
    let mut flags = is_dropped.iter();
    items.retain(|_| flags.next() == Some(&false));
}

/// Each region, by the cell that stands for it.
fn survey(
    drawing: &Drawing,
    borders: &[Border],
    pieces: &[usize],
) -> BTreeMap<usize, Surroundings> {
    let mut regions: BTreeMap<usize, Surroundings> = BTreeMap::new();
    let top = drawing.bounds.high.y;
    for border in borders {
        let parts =
            border.opposite.is_some_and(|opposite| pieces[opposite.cell] != pieces[border.at.cell]);
        for side in border.sides().filter(|_| parts || border.opposite.is_none()) {
            let region = regions.entry(pieces[side.cell]).or_default();
            let [from, to] = drawing.grid.end_points(side);
            match border.label {
                Some(Label::FreeSurface) if to.x < from.x => region.is_open = true,
                Some(Label::FreeSurface) => region.is_above_surface = parts,
                Some(Label::Body(_)) if parts => region.is_behind_body = true,
                Some(Label::Wall) if parts => region.is_behind_wall = true,
                Some(Label::Bottom) if parts => region.is_behind_bottom = true,
                Some(Label::Symmetry) => {}
                label if label != Some(Label::FarField) && drawing.lies_on(side, 1, top) => {
                    region.has_unnamed_top |= label.is_none();
                }
                label => {
                    region.has_own_sides = true;
                    region.is_open |= label == Some(Label::FarField);
                    region.has_radiation |= label == Some(Label::Radiation);
                    region.has_unnamed_sides |= label.is_none();
                }
            }
        }
    }
    regions
}

fn inside_or_water(drawing: &Drawing, cell: usize) -> Error {
    let message = format!(
        "the cells at {} lie inside the body's outline, under a piece of free surface; if they are \
         the body's inside, take its waterline out of the free_surface group; if they are water in \
         a thin shell, say so with --group NAME=fluid",
        at(drawing.grid.centre(cell))
    );
    Error::new("inside-or-water", message)
}
