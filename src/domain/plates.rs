//! Lines between cells: plates, or only guides for the mesh.

use rustc_hash::FxHashMap;

use super::borders::Border;
use super::draft::{Draft, counted};
use super::names::Label;
use crate::diagnostics::{Error, Log, Result};

/// Keeps the boundary and the plates. No line that could be a plate is dropped in silence.
pub(super) fn choose(draft: &Draft, borders: &mut Vec<Border>, log: &mut Log) -> Result<()> {
    let inner = || borders.iter().filter(|border| border.twin.is_some());
    if let Some(border) = inner().find(|it| it.is(Label::Radiation) || it.is(Label::FarField)) {
        let message = format!(
            "the open boundary at {} has cells on both sides; end the mesh there, or take the line \
             out of its group: no absorbing layer is needed",
            draft.place(border.at)
        );
        return Err(Error::new("radiation-misplaced", message));
    }

    // A line that ends in open water does not divide blocks, so it was drawn for another reason.
    let mut degree: FxHashMap<(usize, &[usize]), usize> = FxHashMap::default();
    let mut is_anchor = vec![false; draft.grid.vertices.len()];
    for border in borders.iter() {
        for end in draft.grid.ends(border.at) {
            is_anchor[end] |= border.twin.is_none();
            *degree.entry((end, &border.groups)).or_default() +=
                usize::from(border.label.is_none());
        }
    }
    let is_tip =
        |border: &Border, end: usize| !is_anchor[end] && degree[&(end, &border.groups[..])] == 1;
    let has_tip =
        |border: &Border| draft.grid.ends(border.at).into_iter().any(|end| is_tip(border, end));
    let is_cut =
        |border: &Border| border.lines.iter().any(|&line| draft.lines[line].origin.is_none());
    let is_within_surface = |border: &Border| {
        let entity = |cell: usize| draft.origins[cell].entity;
        border.twin.is_some_and(|twin| entity(twin.cell) == entity(border.at.cell))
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
            let cure = border.cure(draft, "body or wall for a plate, or ignore for a guide");
            let message = format!(
                "the line at {} lies in the water, and may be a thin plate or only a guide for the \
                 mesh; {cure}",
                draft.place(border.at)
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
            draft.place(first.at),
            first.cure(draft, "body or wall for a plate, or ignore for a guide")
        );
        log.warn("plate-or-guide", message);
    }
    if let Some(first) = guides.first() {
        let message = format!(
            "took {} between blocks for open water, first at {}; a plate needs the role body or wall",
            counted(guides.len(), "line"),
            draft.place(first.at)
        );
        log.note("lines-between-blocks", message);
    }
    borders.retain(|border| border.twin.is_none() || border.is_solid());
    Ok(())
}
