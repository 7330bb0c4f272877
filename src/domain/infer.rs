//! Roles that the geometry gives to the parts of the boundary that no group names.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::borders::Border;
use super::draft::{Draft, at};
use super::names::{Label, is_telling, listed, warn_bodies_joined};
use crate::diagnostics::{Error, Log, Result};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};

const SOLIDS: &str = "body, bottom or wall";
const ENDS: &str = "radiation, wall or symmetry";

/// Gives every side of the boundary a role, or refuses one that could have several.
pub(super) fn roles(
    draft: &Draft,
    borders: &mut [Border],
    level: Option<f64>,
    log: &mut Log,
) -> Result<()> {
    let named = borders.iter().filter_map(|border| border.label).collect();
    let has_unnamed_lines = borders.iter().any(|it| it.is_unnamed() && !it.lines.is_empty());
    let (taken, hulls) = (Vec::new(), Vec::new());
    let mut inference = Inference { draft, borders, named, has_unnamed_lines, taken, hulls, log };
    if let Some(level) = level {
        inference.far_field_as_radiation();
        inference.surface(level);
        inference.ends(level)?;
    }
    for stretch in stretches(draft, inference.borders) {
        inference.solid(&stretch)?;
    }
    inference.report_hulls();
    inference.plates();
    if !inference.taken.is_empty() {
        let message = format!(
            "from the geometry, took {}; to change a role, name the group or give --group NAME=ROLE",
            listed(inference.taken.into_iter())
        );
        log.note("role-from-geometry", message);
    }
    Ok(())
}

/// A run of solid or unnamed borders, with the water to its left.
struct Stretch {
    borders: Vec<usize>,
    /// The roles before and after it; `None` if it is a closed loop.
    between: Option<[Label; 2]>,
}

fn stretches(draft: &Draft, borders: &[Border]) -> Vec<Stretch> {
    let index: FxHashMap<CellSide, usize> = borders.iter().map(|it| it.at).zip(0..).collect();
    let open = |&border: &usize| borders[border].label.filter(|label| !label.is_solid());
    let mut stretches = Vec::new();
    for sides in draft.grid.loops() {
        let mut ring: Vec<usize> = sides.iter().map(|side| index[side]).collect();
        let Some(first) = ring.iter().position(|border| open(border).is_some()) else {
            stretches.push(Stretch { borders: ring, between: None });
            continue;
        };
        ring.rotate_left(first);
        ring.push(ring[0]);
        let breaks = ring.iter().enumerate().filter_map(|(i, border)| Some((i, open(border)?)));
        for (&(from, before), &(to, after)) in
            breaks.collect::<Vec<_>>().array_windows().map(|[a, b]| (a, b))
        {
            if to > from + 1 {
                stretches.push(Stretch {
                    borders: ring[from + 1..to].to_vec(),
                    between: Some([before, after]),
                });
            }
        }
    }
    stretches
}

struct Inference<'a> {
    draft: &'a Draft<'a>,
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
        let is_face = |border: &Border| border.twin.is_none() && test(border);
        (0..self.borders.len()).filter(|&index| is_face(&self.borders[index])).collect()
    }

    fn bounds(&self, borders: &[usize]) -> Bounds {
        Bounds::of(borders.iter().flat_map(|&it| self.draft.grid.path(self.borders[it].at)))
    }

    /// Where `doubt` says why the role is not sure, that is a warning.
    fn take(&mut self, borders: &[usize], label: Label, doubt: Option<&str>) {
        let Some(&first) = borders.first() else { return };
        borders.iter().for_each(|&border| self.borders[border].label = Some(label));
        let Bounds { low, high } = self.bounds(borders);
        let taken = format!("the boundary that spans {} to {} as {label}", at(low), at(high));
        match doubt {
            None => self.taken.push(taken),
            Some(doubt) => {
                let cure = self.borders[first].cure(self.draft, &format!("{label} or another"));
                self.log.warn("role-assumed", format!("took {taken}, though {doubt}; {cure}"));
            }
        }
    }

    fn unclear(&self, border: usize, why: &str, roles: &str) -> Error {
        let border = &self.borders[border];
        let (place, cure) = (self.draft.place(border.at), border.cure(self.draft, roles));
        Error::new(
            "role-unclear",
            format!("the boundary at {place} has no role, and {why}; {cure}"),
        )
    }

    /// Under a free surface, "far field" is a common name for the open ends.
    fn far_field_as_radiation(&mut self) {
        let far = self.select(|border| border.is(Label::FarField));
        let Bounds { low, high } = self.draft.bounds;
        let is_end = |side| [low.x, high.x].into_iter().any(|x| self.draft.lies_on(side, 0, x));
        if !far.is_empty() && far.iter().all(|&border| is_end(self.borders[border].at)) {
            self.take(&far, Label::Radiation, None);
            self.named.insert(Label::Radiation);
        }
    }

    fn surface(&mut self, level: f64) {
        let top = self.select(|it| it.is_unnamed() && self.draft.lies_on(it.at, 1, level));
        let is_named = self.named.contains(&Label::FreeSurface);
        let doubt = is_named.then_some("it is not in that group, and may be a lid or a flat body");
        self.take(&top, Label::FreeSurface, doubt);
    }

    /// An upright end from the bed to the surface is open, unless something speaks against that.
    fn ends(&mut self, level: f64) -> Result<()> {
        let (Bounds { low, high }, noise) = (self.draft.bounds, self.draft.noise);
        let ends = [low.x, high.x].map(|x| (x, self.select(|it| self.draft.lies_on(it.at, 0, x))));
        let groups =
            ends.each_ref().map(|(_, end)| end.first().map(|&it| self.borders[it].groups.clone()));
        for (x, end) in &ends {
            let Some(&first) = end.iter().find(|&&it| self.borders[it].is_unnamed()) else {
                continue;
            };
            let Bounds { low: foot, high: top } = self.bounds(end);
            let length: f64 =
                end.iter().map(|&it| self.draft.grid.chord(self.borders[it].at)).sum();
            let is_whole = level - top.y <= noise && (level - foot.y) - length <= noise;
            let is_alike = |&it: &usize| {
                self.borders[it].is_unnamed()
                    && self.borders[it].groups == self.borders[first].groups
            };
            if !is_whole || !end.iter().all(is_alike) || self.named.contains(&Label::Radiation) {
                return Err(self.unclear(
                    first,
                    "this end may be open, a wall or the cut of a half model",
                    ENDS,
                ));
            }
            let own = &self.borders[first].groups;
            let shares = |test: &dyn Fn(&Border) -> bool| {
                self.borders.iter().any(|it| it.groups == *own && test(it))
            };
            let is_with_bed = shares(&|it| self.draft.lies_on(it.at, 1, low.y))
                && !shares(&|it| it.is(Label::FreeSurface));
            let has_name =
                own.iter().any(|&group| is_telling(&self.draft.mesh.groups[group].title()));
            let doubt = if x.abs() <= noise {
                Some("at x = 0 it may be the cut of a half model")
            } else if !own.is_empty() && is_with_bed {
                Some("it is in the bed's group, and may be a wall")
            } else {
                (has_name && groups[0] != groups[1])
                    .then_some("it has a name of its own, and may be a wall")
            };
            self.take(end, Label::Radiation, doubt);
        }
        Ok(())
    }

    fn solid(&mut self, stretch: &Stretch) -> Result<()> {
        let ends = |&border: &usize| self.draft.grid.end_points(self.borders[border].at);
        let start = ends(&stretch.borders[0])[0];
        let steps = || stretch.borders.iter().map(ends).map(|[a, b]| [a - start, b - start]);
        // With the water to its left, a hole runs clockwise, a hull towards −x and the bed to +x.
        let is_hull = match stretch.between {
            None => steps().map(|[from, to]| from.perp(&to)).sum::<f64>() <= 0.0,
            Some(roles) => {
                let travel: Point = steps().map(|[from, to]| to - from).sum();
                let floats = |role| matches!(role, Label::FreeSurface | Label::Symmetry);
                travel.x <= self.draft.noise && roles.into_iter().all(floats)
            }
        };
        let (unnamed, named): (Vec<usize>, Vec<usize>) =
            stretch.borders.iter().partition(|&&it| self.borders[it].is_unnamed());
        if is_hull {
            self.hull(stretch, &unnamed, &named)
        } else {
            self.bed(stretch, &unnamed, &named)
        }
    }

    fn hull(&mut self, stretch: &Stretch, unnamed: &[usize], named: &[usize]) -> Result<()> {
        let with = |test: fn(&Border) -> bool| {
            named.iter().map(|&it| &self.borders[it]).find(|it| test(it))
        };
        if with(Border::is_body).is_some() {
            if let Some(border) = with(|it| it.is(Label::Bottom)) {
                let message = format!(
                    "the hull at {} has the role bottom, which is the sea bed and does not move \
                     with the body; put the curve in the body group, or make it a wall if it is fixed",
                    self.draft.place(border.at)
                );
                return Err(Error::new("hull-partly-fixed", message));
            }
            if let Some(border) = with(|it| it.is(Label::Wall)) {
                let message = format!(
                    "the hull at {} has the role wall, so it stays still while the rest moves; if \
                     it should move too, put the curve in the body group",
                    self.draft.place(border.at)
                );
                self.log.warn("hull-partly-fixed", message);
            }
        }
        let Some(&first) = unnamed.first() else { return Ok(()) };
        if let Some(label) = named.first().and_then(|&border| self.borders[border].label) {
            if named.iter().any(|&border| !self.borders[border].is(label)) {
                return Err(self.unclear(first, "its neighbours have different ones", SOLIDS));
            }
            self.take(unnamed, label, Some("only the rest of this hull is in that group"));
            return Ok(());
        }
        let has_body = self.named.iter().any(|label| label.is_body());
        let is_undrawn = unnamed.iter().all(|&border| self.borders[border].lines.is_empty());
        let is_suspect = has_body || self.has_unnamed_lines || unnamed.len() <= 4;
        if stretch.between.is_none() && is_undrawn && is_suspect {
            let message = format!(
                "there is a hole at {} with no curve of any group round it; if cells are missing, \
                 mesh again with every surface in the fluid group; if it is a body, add its curves \
                 to a Physical Curve named body",
                at(self.bounds(unnamed).middle())
            );
            return Err(Error::new("hole-in-water", message));
        }
        if has_body {
            return Err(self.unclear(
                first,
                "may be part of the body, another body or fixed",
                "body, body_2 or wall",
            ));
        }
        self.take(unnamed, Label::Body(None), None);
        self.hulls.push(first);
        Ok(())
    }

    fn report_hulls(&mut self) {
        let groups = |&border: &usize| &self.borders[border].groups;
        let is_one_group = |[a, b]: &[usize; 2]| !groups(a).is_empty() && groups(a) == groups(b);
        if !self.hulls.array_windows().all(is_one_group) {
            warn_bodies_joined(&format!("{} separate hulls", self.hulls.len()), self.log);
        }
    }

    /// A line between cells has the role that all the rest of its group was found to have.
    fn plates(&mut self) {
        let mut found: FxHashMap<Vec<usize>, Option<Label>> = FxHashMap::default();
        for border in self.borders.iter().filter(|it| it.twin.is_none() && !it.groups.is_empty()) {
            let label = found.entry(border.groups.clone()).or_insert(border.label);
            *label = label.filter(|&label| border.is(label) && label == Label::Body(None));
        }
        let is_plate = |border: &Border| {
            border.label.is_none() && matches!(found.get(&border.groups), Some(Some(_)))
        };
        let plates: Vec<usize> =
            (0..self.borders.len()).filter(|&it| is_plate(&self.borders[it])).collect();
        self.take(&plates, Label::Body(None), None);
    }

    fn bed(&mut self, stretch: &Stretch, unnamed: &[usize], named: &[usize]) -> Result<()> {
        let Some(&first) = unnamed.first() else { return Ok(()) };
        let Some(roles) = stretch.between.filter(|roles| !roles.contains(&Label::FarField)) else {
            return Err(self.unclear(
                first,
                "no free surface is beside it",
                "far_field or free_surface",
            ));
        };
        let is_deepest =
            |&it: &usize| self.draft.lies_on(self.borders[it].at, 1, self.draft.bounds.low.y);
        let raised = unnamed.iter().copied().find(|border| !is_deepest(border));
        let has = |test: fn(&Border) -> bool| named.iter().any(|&it| test(&self.borders[it]));
        if let Some(raised) = raised {
            if roles.contains(&Label::FreeSurface) {
                let why = "may be a shore, a leaning open end or the edge of missing cells";
                return Err(self.unclear(raised, why, SOLIDS));
            }
            if has(Border::is_body) {
                return Err(self.unclear(raised, "may be the bed or the body on it", SOLIDS));
            }
        }
        let groups = |&border: &usize| &self.borders[border].groups;
        let is_mixed =
            has(|it| it.is(Label::Bottom)) || unnamed.iter().any(|it| groups(it) != groups(&first));
        let doubt =
            (raised.is_some() && is_mixed).then_some("it may be a body that stands on the bed");
        self.take(unnamed, Label::Bottom, doubt);
        Ok(())
    }
}
