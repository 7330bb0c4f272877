//! From the cells of a file to a conforming mesh with positive Jacobians.

mod cells;
mod fault;
mod seams;
mod select;
mod tangles;

pub(super) use fault::Fault;

use super::drawing::Drawing;
use super::labels::GroupLabels;
use crate::diagnostics::{Log, Result};
use crate::element::Point;
use crate::mesh::{BoundaryIndex, Item, Mesh};
use cells::CellBuilder;

/// Cells that fit together, and their boundary. Repairs are noted only if they succeed.
pub(super) fn sound_drawing<'a>(
    mesh: &'a Mesh,
    labels: &GroupLabels,
    log: &mut Log,
) -> Result<(Drawing<'a>, BoundaryIndex)> {
    let plane = select::plane_of(mesh, log)?;
    let points: Vec<Point> = mesh.nodes.iter().map(|&node| plane.project(node)).collect();
    let items = select::wet_cells(mesh, labels, log);
    let fault = match connect(mesh, &items, points.clone(), Log::default(), log) {
        Ok(sound) => return Ok(sound),
        Err(fault) => fault,
    };
    if fault.may_be_fold() {
        let mut repairs = Log::default();
        if let Some(moved) = tangles::untangled(mesh, &points, &mut repairs)
            && let Ok(sound) = connect(mesh, &items, moved, repairs, log)
        {
            return Ok(sound);
        }
    }
    Err(fault.error())
}

/// Makes and joins the cells, with their nodes at `points`. On success, `repairs` go into `log`.
fn connect<'a>(
    mesh: &'a Mesh,
    items: &[&Item],
    points: Vec<Point>,
    mut repairs: Log,
    log: &mut Log,
) -> std::result::Result<(Drawing<'a>, BoundaryIndex), Fault> {
    let mut builder = CellBuilder::new(mesh, points);
    let mut origins = Vec::new();
    for item in items {
        builder.add(mesh, item)?;
        origins.resize(builder.cells.len(), &mesh.origins[item.origin]);
    }
    builder.report(&mut repairs);
    let mut drawing = Drawing::new(mesh, builder.points, builder.cells, origins);
    seams::glue(&mut drawing, &mut repairs)?;
    let boundary = BoundaryIndex::new(&drawing.grid);
    seams::check(&drawing, &boundary)?;
    log.notes.append(&mut repairs.notes);
    Ok((drawing, boundary))
}
