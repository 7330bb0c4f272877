//! From the cells of a file to a conforming mesh with positive Jacobians.

mod cells;
mod fault;
mod folds;
mod seams;
mod select;
mod senses;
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
    let mut repairs = Log::default();
    let mut outcome = as_drawn(mesh, &items, &points, &mut repairs);
    for unfold in [with_nodes_moved, with_cells_remade] {
        if outcome.as_ref().is_err_and(|fault| fault.may_be_fold()) {
            repairs = Log::default();
            outcome = unfold(mesh, &items, &points, &mut repairs).map_or(outcome, Ok);
        }
    }
    let sound = outcome.map_err(Fault::error)?;
    log.notes.append(&mut repairs.notes);
    Ok(sound)
}

fn as_drawn<'a>(
    mesh: &'a Mesh,
    items: &[&Item],
    points: &[Point],
    log: &mut Log,
) -> std::result::Result<(Drawing<'a>, BoundaryIndex), Fault> {
    let mut builder = CellBuilder::new(mesh, points.to_vec());
    let mut origins = Vec::new();
    for item in items {
        builder.add(mesh, item)?;
        origins.resize(builder.cells.len(), &mesh.origins[item.origin]);
    }
    builder.report(log);
    joined(Drawing::new(mesh, builder.points, builder.cells, origins), log)
}

fn with_nodes_moved<'a>(
    mesh: &'a Mesh,
    items: &[&Item],
    points: &[Point],
    log: &mut Log,
) -> Option<(Drawing<'a>, BoundaryIndex)> {
    let moved = tangles::untangled(mesh, points, log)?;
    as_drawn(mesh, items, &moved, log).ok()
}

fn with_cells_remade<'a>(
    mesh: &'a Mesh,
    items: &[&Item],
    points: &[Point],
    log: &mut Log,
) -> Option<(Drawing<'a>, BoundaryIndex)> {
    let mut builder = CellBuilder::new(mesh, points.to_vec());
    for (item, sense) in items.iter().zip(senses::senses(mesh, items, points)) {
        builder.add_unchecked(mesh, item, sense < 0.0).ok()?;
    }
    builder.report(log);
    let origins = items.iter().map(|item| &mesh.origins[item.origin]).collect();
    let mut drawing = Drawing::new(mesh, builder.points, builder.cells, origins);
    folds::remake(&mut drawing, log)?;
    joined(drawing, log).ok()
}

fn joined<'a>(
    mut drawing: Drawing<'a>,
    log: &mut Log,
) -> std::result::Result<(Drawing<'a>, BoundaryIndex), Fault> {
    seams::glue(&mut drawing, log)?;
    let boundary = BoundaryIndex::new(&drawing.grid);
    seams::check(&drawing, &boundary)?;
    Ok((drawing, boundary))
}
