//! Lines that are no edge of any cell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::borders::Border;
use super::level;
use crate::diagnostics::{Error, Log, Result, counted};
use crate::domain::Role;
use crate::domain::drawing::{Drawing, Line};
use crate::domain::labels::{GroupLabels, Label};
use crate::domain::wording::{at, titles};
use crate::mesh::BoundaryIndex;

/// Refuses the lines that show a fault in the mesh, and leaves out the rest.
pub(super) fn check(
    drawing: &Drawing,
    labels: &GroupLabels,
    borders: &[Border],
    boundary: &BoundaryIndex,
    log: &mut Log,
) -> Result<()> {
    let mut is_used = vec![false; drawing.lines.len()];
    for border in borders {
        for &line in &border.lines {
            is_used[line] = true;
        }
    }
    if !is_used.contains(&false) {
        return Ok(());
    }
    let unnamed = borders.iter().filter(|border| border.is_unnamed());
    let unnamed: FxHashSet<usize> = unnamed.flat_map(|it| drawing.grid.ends(it.at)).collect();
    let label_at: FxHashMap<_, _> =
        borders.iter().map(|border| (border.at, border.label)).collect();
    let (mut loose, mut sunk, mut dry) = (Vec::new(), Vec::new(), Vec::new());
    for (line, _) in drawing.lines.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        let label = labels.label(line.groups());
        if label.is_some_and(|label| !label.is_boundary()) || line.ends[0] == line.ends[1] {
            continue;
        }
        // A second curve along a boundary, as Boolean operations leave, says nothing new.
        let [from, to] = line.ends.map(|end| drawing.grid.vertices[end]);
        let is_repeated = |point| {
            let mut near = boundary.near(point, 0.02 * (to - from).norm());
            near.any(|segment| label.is_some() && label_at.get(&segment.side) == Some(&label))
        };
        if [from, line.middle, to].into_iter().all(is_repeated) {
            continue;
        }
        let is_on_edge = boundary.near(line.middle, 1e-2 * drawing.noise).next().is_some();
        if is_on_edge || boundary.winding_number(line.middle) > 0 {
            if label.is_some() {
                return Err(Error::new("plate-not-embedded", not_embedded(drawing, line)));
            }
            loose.extend((!is_on_edge).then_some(line));
        } else if line.groups().is_empty() {
            // A construction line, outside the water.
        } else if line.middle.y >= drawing.bounds.high.y - drawing.noise {
            dry.push(line);
        } else if label.and_then(Label::role).is_some_and(Role::is_open)
            || line.ends.iter().any(|end| unnamed.contains(end))
        {
            // A wall that rises from the low end of a sloping surface only seems to be under water.
            level::check_is_level(drawing, borders)?;
            return Err(Error::new("water-missing", water_missing(drawing, line)));
        } else {
            sunk.push(line);
        }
    }
    if let Some(line) = loose.first() {
        log.warn("plate-not-embedded", format!("left out a line: {}", not_embedded(drawing, line)));
    }
    if let Some(line) = sunk.first() {
        log.warn("water-missing", format!("left out a line: {}", water_missing(drawing, line)));
    }
    if let Some(line) = dry.first() {
        let (lines, first) = (counted(dry.len(), "line"), describe(drawing, line));
        log.note(
            "dry-lines",
            format!("left out {lines} at or above the surface, beside no cell, such as {first}"),
        );
    }
    Ok(())
}

fn describe(drawing: &Drawing, line: &Line) -> String {
    match line.groups() {
        [] => format!("the line at {}", at(line.middle)),
        groups => format!("the line of {} at {}", titles(drawing.mesh, groups), at(line.middle)),
    }
}

fn not_embedded(drawing: &Drawing, line: &Line) -> String {
    format!(
        "{} is not embedded in the water, so the cells do not follow it; for a plate, add `Curve{{N}} \
         In Surface{{M}};` (in OpenCASCADE, BooleanFragments), and mesh again",
        describe(drawing, line)
    )
}

fn water_missing(drawing: &Drawing, line: &Line) -> String {
    format!(
        "{} is under water but touches no cell, so cells seem to be missing; put every surface of \
         the water in Physical Surface(\"fluid\"), or take the curve out of its group",
        describe(drawing, line)
    )
}
