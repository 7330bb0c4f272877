//! Roles that the geometry gives to the parts of the boundary that no group names.

mod open;
mod solid;

use std::collections::BTreeSet;

use super::borders::Border;
use crate::diagnostics::{Error, Log, Result, listed};
use crate::domain::drawing::Drawing;
use crate::domain::labels::Label;
use crate::domain::wording::at;
use crate::mesh::Bounds;

/// Gives every side of the boundary a role, or refuses one that could have several.
pub(super) fn roles(
    drawing: &Drawing,
    borders: &mut [Border],
    level: Option<f64>,
    log: &mut Log,
) -> Result<()> {
    let named = borders.iter().filter_map(|border| border.label).collect();
    let has_unnamed_lines = borders.iter().any(|it| it.is_unnamed() && !it.lines.is_empty());
    let (taken, hulls) = (Vec::new(), Vec::new());
    let mut inference = Inference { drawing, borders, named, has_unnamed_lines, taken, hulls, log };
    if let Some(level) = level {
        inference.open_boundaries(level)?;
    }
    inference.solid_boundaries()?;
    if !inference.taken.is_empty() {
        let message = format!(
            "from the geometry, took {}; to change a role, name the group or give --group NAME=ROLE",
            listed(inference.taken)
        );
        log.note("role-from-geometry", message);
    }
    Ok(())
}

struct Inference<'a> {
    drawing: &'a Drawing<'a>,
    borders: &'a mut [Border],
    /// The roles that groups give.
    named: BTreeSet<Label>,
    /// Whether the file has lines that give no role, as when Gmsh saves every curve.
    has_unnamed_lines: bool,
    taken: Vec<String>,
    /// One border of each hull that was taken for the body.
    hulls: Vec<usize>,
    log: &'a mut Log,
}

impl Inference<'_> {
    fn select(&self, test: impl Fn(&Border) -> bool) -> Vec<usize> {
        let is_face = |border: &Border| border.opposite.is_none() && test(border);
        (0..self.borders.len()).filter(|&index| is_face(&self.borders[index])).collect()
    }

    fn bounds(&self, borders: &[usize]) -> Bounds {
        Bounds::of(borders.iter().flat_map(|&it| self.drawing.grid.path(self.borders[it].at)))
    }

    /// Where `doubt` says why the role is not sure, that is a warning.
    fn take(&mut self, borders: &[usize], label: Label, doubt: Option<&str>) {
        let Some(&first) = borders.first() else { return };
        for &border in borders {
            self.borders[border].label = Some(label);
        }
        let Bounds { low, high } = self.bounds(borders);
        let taken = format!("the boundary that spans {} to {} as {label}", at(low), at(high));
        match doubt {
            None => self.taken.push(taken),
            Some(doubt) => {
                let cure = self.borders[first].cure(self.drawing, &format!("{label} or another"));
                self.log.warn("role-assumed", format!("took {taken}, though {doubt}; {cure}"));
            }
        }
    }

    fn unclear(&self, border: usize, why: &str, roles: &str) -> Error {
        let border = &self.borders[border];
        let (place, cure) = (self.drawing.place(border.at), border.cure(self.drawing, roles));
        Error::new(
            "role-unclear",
            format!("the boundary at {place} has no role, and {why}; {cure}"),
        )
    }
}
