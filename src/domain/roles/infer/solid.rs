//! Hulls and the bed, told apart by what they lie between.

use rustc_hash::FxHashMap;

use super::Inference;
use crate::diagnostics::{Error, Result};
use crate::domain::drawing::Drawing;
use crate::domain::labels::Label;
use crate::domain::roles::borders::Border;
use crate::domain::roles::report::warn_bodies_joined;
use crate::domain::wording::at;
use crate::element::Point;
use crate::mesh::CellSide;

const SOLIDS: &str = "body, bottom or wall";

/// A run of solid or unnamed borders, with the water to its left.
struct Stretch {
    borders: Vec<usize>,
    /// The roles before and after it; `None` if it is a closed loop.
    between: Option<[Label; 2]>,
}

fn stretches(drawing: &Drawing, borders: &[Border]) -> Vec<Stretch> {
    let index: FxHashMap<CellSide, usize> = borders.iter().map(|it| it.at).zip(0..).collect();
    let open = |&border: &usize| borders[border].label.filter(|label| !label.is_solid());
    let mut stretches = Vec::new();
    for sides in drawing.grid.loops() {
        let mut ring: Vec<usize> = sides.iter().map(|side| index[side]).collect();
        let Some(first) = ring.iter().position(|border| open(border).is_some()) else {
            stretches.push(Stretch { borders: ring, between: None });
            continue;
        };
        ring.rotate_left(first);
        ring.push(ring[0]);
        let breaks = ring.iter().enumerate().filter_map(|(i, border)| Some((i, open(border)?)));
        let breaks: Vec<(usize, Label)> = breaks.collect();
        for &[(from, before), (to, after)] in breaks.array_windows() {
            if to > from + 1 {
                let borders = ring[from + 1..to].to_vec();
                stretches.push(Stretch { borders, between: Some([before, after]) });
            }
        }
    }
    stretches
}

impl Inference<'_> {
    pub(super) fn solid_boundaries(&mut self) -> Result<()> {
        for stretch in stretches(self.drawing, self.borders) {
            self.solid(&stretch)?;
        }
        self.report_hulls();
        self.plates();
        Ok(())
    }

    fn solid(&mut self, stretch: &Stretch) -> Result<()> {
        let ends = |&border: &usize| self.drawing.grid.end_points(self.borders[border].at);
        let start = ends(&stretch.borders[0])[0];
        let steps = || stretch.borders.iter().map(ends).map(|[a, b]| [a - start, b - start]);
        // With the water to its left, a hole runs clockwise, a hull towards −x and the bed to +x.
        let is_hull = match stretch.between {
            None => steps().map(|[from, to]| from.perp(&to)).sum::<f64>() <= 0.0,
            Some(roles) => {
                let travel: Point = steps().map(|[from, to]| to - from).sum();
                let floats = |role| role == Label::FreeSurface || role == Label::Symmetry;
                travel.x <= self.drawing.noise && roles.into_iter().all(floats)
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
                    self.drawing.place(border.at)
                );
                return Err(Error::new("hull-partly-fixed", message));
            }
            if let Some(border) = with(|it| it.is(Label::Wall)) {
                let message = format!(
                    "the hull at {} has the role wall, so it stays still while the rest moves; if \
                     it should move too, put the curve in the body group",
                    self.drawing.place(border.at)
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
        for border in
            self.borders.iter().filter(|it| it.opposite.is_none() && !it.groups.is_empty())
        {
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
            |&it: &usize| self.drawing.lies_on(self.borders[it].at, 1, self.drawing.bounds.low.y);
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
