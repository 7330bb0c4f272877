//! Lines between cells: plates, or only guides for the mesh.

use rustc_hash::{FxHashMap, FxHashSet};

use super::borders::Border;
use crate::diagnostics::{Error, Log, Result, counted};
use crate::domain::drawing::Drawing;
use crate::domain::labels::Label;
use crate::mesh::CellSide;

const PLATE_OR_GUIDE: &str = "body or wall for a plate, or ignore for a guide";

/// Keeps the boundary and the plates. No line that could be a plate is dropped in silence.
pub(super) fn choose(drawing: &Drawing, borders: &mut Vec<Border>, log: &mut Log) -> Result<()> {
    let inner = || borders.iter().filter(|border| border.opposite.is_some());
    if let Some(border) = inner().find(|it| it.is(Label::Radiation) || it.is(Label::FarField)) {
        let message = format!(
            "the open boundary at {} has cells on both sides; end the mesh there, or take the line \
             out of its group: no absorbing layer is needed",
            drawing.place(border.at)
        );
        return Err(Error::new("radiation-misplaced", message));
    }

    // A line that ends in open water does not divide blocks, so it was drawn for another reason.
    let mut degree: FxHashMap<(usize, &[usize]), usize> = FxHashMap::default();
    let mut is_anchor = vec![false; drawing.grid.vertices.len()];
    for border in borders.iter() {
        for end in drawing.grid.ends(border.at) {
            is_anchor[end] |= border.opposite.is_none();
            *degree.entry((end, &border.groups)).or_default() +=
                usize::from(border.label.is_none());
        }
    }
    let is_tip =
        |border: &Border, end: usize| !is_anchor[end] && degree[&(end, &border.groups[..])] == 1;
    let has_tip =
        |border: &Border| drawing.grid.ends(border.at).into_iter().any(|end| is_tip(border, end));
    let is_cut =
        |border: &Border| border.lines.iter().any(|&line| drawing.lines[line].origin.is_none());
    let is_within_surface = |border: &Border| {
        let entity = |cell: usize| drawing.origins[cell].entity;
        border.opposite.is_some_and(|opposite| entity(opposite.cell) == entity(border.at.cell))
    };
    let has_body = borders.iter().any(Border::is_body);
    let is_body_named = borders.iter().any(|it| it.is_body() && it.decided_by.is_some());
    let has_groups = borders.iter().any(|border| !border.groups.is_empty());

    let (mut doubtful, mut guides) = (Vec::new(), Vec::new());
    for border in inner().filter(|border| border.label.is_none()) {
        let is_grouped = !border.groups.is_empty();
        let is_loose = has_tip(border) && (is_grouped || is_within_surface(border));
        // Where the body has its group, a line that was left out of all groups is no part of it.
        let is_left_out = is_body_named && !is_grouped && !is_cut(border);
        if is_loose && !is_left_out || !has_body && (is_grouped || !has_groups && !is_cut(border)) {
            let cure = border.cure(drawing, PLATE_OR_GUIDE);
            let message = format!(
                "the line at {} lies in the water, and may be a thin plate or only a guide for the \
                 mesh; {cure}",
                drawing.place(border.at)
            );
            return Err(Error::new("plate-or-guide", message));
        }
        if is_grouped || is_within_surface(border) && (is_loose || !is_cut(border)) {
            doubtful.push(border);
        } else if !is_cut(border) {
            guides.push(border);
        }
    }
    guides.extend(inner().filter(|border| border.is(Label::Symmetry)));
    if let Some(first) = doubtful.first() {
        let message = format!(
            "took {} in the water for a guide to the mesh, not a plate, first at {}; {}",
            counted(doubtful.len(), "line"),
            drawing.place(first.at),
            first.cure(drawing, PLATE_OR_GUIDE)
        );
        log.warn("plate-or-guide", message);
    }
    if let Some(first) = guides.first() {
        let message = format!(
            "took {} between blocks for open water, first at {}; a plate needs the role body or wall",
            counted(guides.len(), "line"),
            drawing.place(first.at)
        );
        log.note("lines-between-blocks", message);
    }
    borders.retain(|border| border.opposite.is_none() || border.is_solid());
    Ok(())
}

/// A keel that was embedded but put in no group has no lines in the file, only its nodes.
pub(super) fn warn_of_unsaved(drawing: &Drawing, borders: &[Border], log: &mut Log) {
    let (grid, curves) = (&drawing.grid, &drawing.mesh.unsaved_curves);
    if curves.is_empty() {
        return;
    }
    let mut curves_at: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    for (curve, nodes) in curves.iter().enumerate() {
        for &node in nodes {
            curves_at.entry(node).or_default().push(curve);
        }
    }
    // For each curve, an edge with cells of one surface on both sides, unless it bounds a surface.
    let (mut inner, mut is_bound) = (vec![None; curves.len()], vec![false; curves.len()]);
    let is_border: FxHashSet<usize> = borders.iter().map(|border| grid.edge(border.at)).collect();
    for (index, edge) in grid.edges.iter().enumerate() {
        let [Some(from), Some(to)] = grid.ends(edge.first).map(|end| curves_at.get(&end)) else {
            continue;
        };
        let entity = |side: CellSide| drawing.origins[side.cell].entity;
        for &curve in from.iter().filter(|curve| to.binary_search(curve).is_ok()) {
            is_bound[curve] |=
                is_border.contains(&index) || edge.second.map(entity) != Some(entity(edge.first));
            inner[curve] = Some(edge.first);
        }
    }
    if let Some(side) =
        inner.into_iter().zip(is_bound).find_map(|(side, is_bound)| side.filter(|_| !is_bound))
    {
        let message = format!(
            "the curve embedded at {} is in no group, so it was taken for a guide to the mesh, not \
             a plate; add it to a Physical Curve whose name is its role: {PLATE_OR_GUIDE}",
            drawing.place(side)
        );
        log.warn("plate-or-guide", message);
    }
}
