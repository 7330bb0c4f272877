//! The free surface and the open ends.

use super::Inference;
use crate::diagnostics::Result;
use crate::domain::labels::{Label, is_positional};
use crate::domain::roles::borders::Border;
use crate::mesh::Bounds;

impl Inference<'_> {
    pub(super) fn open_boundaries(&mut self, level: f64) -> Result<()> {
        self.far_field_as_radiation();
        self.surface(level);
        let Bounds { low, high } = self.drawing.bounds;
        let [left, right] = [low.x, high.x].map(|x| self.end(x));
        self.radiation(&left, &right, level)?;
        self.radiation(&right, &left, level)
    }

    /// Under a free surface, "far field" is a common name for the open ends.
    fn far_field_as_radiation(&mut self) {
        let far = self.select(|border| border.is(Label::FarField));
        let Bounds { low, high } = self.drawing.bounds;
        let is_end = |side| [low.x, high.x].into_iter().any(|x| self.drawing.lies_on(side, 0, x));
        if !far.is_empty() && far.iter().all(|&border| is_end(self.borders[border].at)) {
            self.take(&far, Label::Radiation, None);
            self.named.insert(Label::Radiation);
        }
    }

    fn surface(&mut self, level: f64) {
        let top = self.select(|it| it.is_unnamed() && self.drawing.lies_on(it.at, 1, level));
        let is_named = self.named.contains(&Label::FreeSurface);
        let doubt = is_named.then_some("it is not in that group, and may be a lid or a flat body");
        self.take(&top, Label::FreeSurface, doubt);
    }

    fn end(&self, x: f64) -> End {
        let borders = self.select(|border| self.drawing.lies_on(border.at, 0, x));
        let surface = self.select(|border| border.is(Label::FreeSurface));
        // The distances from the end to the nearer and the further end of each piece of surface.
        let mut spans = Vec::new();
        for border in surface {
            let ends = self.drawing.grid.end_points(self.borders[border].at);
            let [a, b] = ends.map(|end| (end.x - x).abs());
            spans.push([a.min(b), a.max(b)]);
        }
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        let mut clearance = 0.0;
        for [near, far] in spans {
            if near <= clearance + self.drawing.noise {
                clearance = far;
            }
        }
        End { x, borders, clearance }
    }

    /// An upright end from the bed to the surface is open, unless something speaks against that.
    fn radiation(&mut self, end: &End, other: &End, level: f64) -> Result<()> {
        let borders = || end.borders.iter().map(|&border| &self.borders[border]);
        let Some(first) = borders().position(Border::is_unnamed) else { return Ok(()) };
        let (first, noise) = (end.borders[first], self.drawing.noise);
        let Bounds { low: foot, high: top } = self.bounds(&end.borders);
        let length: f64 = borders().map(|border| self.drawing.grid.chord(border.at)).sum();
        let is_whole = level - top.y <= noise && (level - foot.y) - length <= noise;
        let groups = &self.borders[first].groups;
        let is_alike = borders().all(|border| border.is_unnamed() && border.groups == *groups);
        if !is_whole || !is_alike || self.named.contains(&Label::Radiation) {
            let why = "this end may be open, a wall or the cut of a half model";
            return Err(self.unclear(first, why, "radiation, wall or symmetry"));
        }
        self.take(&end.borders, Label::Radiation, self.doubt(end, other, groups));
        Ok(())
    }

    /// Why an unnamed end in these groups may not be open.
    fn doubt(&self, end: &End, other: &End, groups: &[usize]) -> Option<&'static str> {
        let fellows = || self.borders.iter().filter(|border| border.groups == groups);
        let is_with_bed = fellows()
            .any(|it| self.drawing.lies_on(it.at, 1, self.drawing.bounds.low.y))
            && !fellows().any(|border| border.is(Label::FreeSurface));
        let opposite = other.borders.first().map(|&border| &self.borders[border]);
        let opposite = opposite.filter(|border| border.decided_by.is_none());
        let is_plain = |&group: &usize| is_positional(&self.drawing.mesh.groups[group].title());
        if end.x.abs() <= self.drawing.noise {
            Some("at x = 0 it may be the cut of a half model")
        } else if !groups.is_empty() && is_with_bed {
            Some("it is in the bed's group, and may be a wall")
        } else if opposite.is_some_and(|it| it.groups != groups) && !groups.iter().all(is_plain) {
            Some("the two ends are in different groups, and one may be a wall")
        } else if opposite.is_some() && end.clearance < 0.5 * other.clearance {
            Some("the body is much nearer to it than to the other end, as beside a quay")
        } else {
            None
        }
    }
}

/// The upright boundary at the least or the greatest x.
struct End {
    x: f64,
    borders: Vec<usize>,
    /// How far the free surface runs from there without a break.
    clearance: f64,
}
