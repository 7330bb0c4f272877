//! Lines that are no edge of any cell.

use rustc_hash::{FxHashMap, FxHashSet};

use super::borders::Border;
use super::draft::{Draft, Line, at, counted, titles};
use super::names::{Label, Names};
use super::outline::Outline;
use crate::diagnostics::{Error, Log, Result};

pub(super) fn check(
    draft: &Draft,
    names: &Names,
    borders: &[Border],
    outline: &Outline,
    log: &mut Log,
) -> Result<()> {
    let mut is_used = vec![false; draft.lines.len()];
    borders.iter().flat_map(|border| &border.lines).for_each(|&line| is_used[line] = true);
    if !is_used.contains(&false) {
        return Ok(());
    }
    let unnamed = borders.iter().filter(|border| border.is_unnamed());
    let unnamed: FxHashSet<usize> = unnamed.flat_map(|it| draft.grid.ends(it.at)).collect();
    let labels: FxHashMap<_, _> = borders.iter().map(|border| (border.at, border.label)).collect();
    let (mut loose, mut sunk, mut dry) = (Vec::new(), Vec::new(), Vec::new());
    for (line, _) in draft.lines.iter().zip(is_used).filter(|(_, is_used)| !is_used) {
        let label = names.strongest(line.groups()).map(|(_, label)| label);
        if matches!(label, Some(Label::Fluid | Label::Ignore)) || line.ends[0] == line.ends[1] {
            continue;
        }
        // A second curve along a boundary, as Boolean operations leave, says nothing new.
        let [from, to] = line.ends.map(|end| draft.grid.vertices[end]);
        let is_repeated = |point| {
            let mut near = outline.near(point, 0.02 * (to - from).norm());
            near.any(|segment| label.is_some() && labels.get(&segment.side) == Some(&label))
        };
        if [from, line.middle, to].into_iter().all(is_repeated) {
            continue;
        }
        let is_on_edge = outline.near(line.middle, 1e-2 * draft.noise).next().is_some();
        if is_on_edge || outline.cover(line.middle) > 0 {
            if label.is_some() {
                return Err(Error::new("plate-not-embedded", not_embedded(draft, line)));
            }
            loose.extend((!is_on_edge).then_some(line));
        } else if line.groups().is_empty() {
            // A construction line, outside the water.
        } else if line.middle.y >= draft.bounds.high.y - draft.noise {
            dry.push(line);
        } else if matches!(label, Some(Label::Radiation | Label::FarField))
            || line.ends.iter().any(|end| unnamed.contains(end))
        {
            return Err(Error::new("water-missing", water_missing(draft, line)));
        } else {
            sunk.push(line);
        }
    }
    if let Some(line) = loose.first() {
        log.warn("plate-not-embedded", format!("left out a line: {}", not_embedded(draft, line)));
    }
    if let Some(line) = sunk.first() {
        log.warn("water-missing", format!("left out a line: {}", water_missing(draft, line)));
    }
    if let Some(line) = dry.first() {
        let (lines, first) = (counted(dry.len(), "line"), describe(draft, line));
        log.note(
            "dry-lines",
            format!("left out {lines} at or above the surface, beside no cell, such as {first}"),
        );
    }
    Ok(())
}

fn describe(draft: &Draft, line: &Line) -> String {
    match line.groups() {
        [] => format!("the line at {}", at(line.middle)),
        groups => format!("the line of {} at {}", titles(draft.mesh, groups), at(line.middle)),
    }
}

fn not_embedded(draft: &Draft, line: &Line) -> String {
    format!(
        "{} is not embedded in the water, so the cells do not follow it; for a plate, add `Curve{{N}} \
         In Surface{{M}};` (in OpenCASCADE, BooleanFragments), and mesh again",
        describe(draft, line)
    )
}

fn water_missing(draft: &Draft, line: &Line) -> String {
    format!(
        "{} is under water but touches no cell, so cells seem to be missing; put every surface of \
         the water in Physical Surface(\"fluid\"), or take the curve out of its group",
        describe(draft, line)
    )
}
