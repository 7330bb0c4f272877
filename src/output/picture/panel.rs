//! One panel of a picture: the cells, the boundaries, the corners and the mooring lines.

use std::collections::BTreeSet;
use std::fmt::Write;

use super::Picture;
use super::devices::{self, CHAMBER};
use super::views::{TENTHS, Viewport};
use crate::diagnostics::{place, short};
use crate::domain::{Face, Role};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};
use crate::output::boundary::{role_name, stretches};
use crate::output::markup::escaped;

/// Cells thinner than this many pixels are not drawn, which bounds the size of the file.
const THINNEST: f64 = 2.0;

/// The numbers of more probes than this would cover each other.
const MOST_NUMBERED: usize = 8;

const WATER: &str = "#eef6fb";
pub(super) const ENRICHED: &str = "#fde3b8";
pub(super) const TOO_FINE: &str = "#b9c8d3";
pub(super) const CORNER: &str = "#d55e00";
pub(super) const MOORING: &str = "#5e3c99";

pub(super) const LOSS: &str = "#f0c800";
pub(super) const PART: &str = "#56b4e9";
pub(super) const PROBE: &str = "#c2185b";

pub(super) fn colour(role: Role) -> &'static str {
    match role {
        Role::Body(index) => ["#111111", "#7b2d8b", "#b2182b", "#1b5e20"][index % 4],
        Role::FreeSurface => "#0072b2",
        Role::Bottom => "#8c6d31",
        Role::Wall => "#777777",
        Role::Radiation => "#009e73",
        Role::FarField | Role::Axis => "#cc79a7",
    }
}

impl Picture<'_> {
    pub(super) fn panel(&self, loops: &[Vec<Face>], view: &Viewport) -> String {
        let width = view.size.x;
        let height = view.size.y;
        let mut svg = format!(
            r#"viewBox="0 0 {width} {height}" stroke-linejoin="round" stroke-linecap="round">"#
        );
        let follow = |faces: &[Face]| {
            let mut path = String::new();
            view.trace(&mut path, faces.iter().flat_map(|face| self.along(face.at)));
            path
        };
        let outline: String = loops.iter().map(|faces| follow(faces)).collect();
        let _ = writeln!(svg, r#"<path d="{outline}" fill="{TOO_FINE}" fill-rule="evenodd"/>"#);
        let [plain, enriched, specks] = self.cells(view);
        let _ = writeln!(svg, r#"<path d="{specks}" fill="{ENRICHED}"/>"#);
        for (path, fill) in [(plain, WATER), (enriched, ENRICHED)] {
            let _ = writeln!(
                svg,
                r##"<path d="{path}" fill="{fill}" stroke="#93a7b5" stroke-width="5"/>"##
            );
        }
        svg += &self.named_groups(view);
        // Under the boundaries, so that a short keel is not hidden by its own corners.
        for corner in self.corners.iter().filter(|it| view.holds(Point::new(it.x, it.y))) {
            let at = view.place(Point::new(corner.x, corner.y)).map(f64::round);
            let _ = writeln!(
                svg,
                r#"<circle cx="{}" cy="{}" r="32" fill="{CORNER}"><title>{}: {:.0}°, enriched within {} m</title></circle>"#,
                at.x,
                at.y,
                place(corner.x, corner.y),
                corner.angle_deg,
                short(corner.radius)
            );
        }
        for faces in stretches(loops) {
            let role = faces[0].role;
            let path = follow(faces);
            let colour = colour(role);
            let name = escaped(role_name(self.domain, role));
            let _ = writeln!(
                svg,
                r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="22"><title>{name}</title></path>"#
            );
        }
        let mut lines = Vec::new();
        for (number, line) in (1..).zip(&self.settings.moorings) {
            let fairlead = Point::from(line.fairlead);
            let (sin, cos) = line.angle.to_radians().sin_cos();
            let end = fairlead + 0.25 * height / view.scale * Point::new(cos, sin);
            lines.push((format!("line {number}"), [fairlead, end]));
        }
        for line in &self.settings.lines {
            lines.push((
                escaped(&line.name).to_string(),
                [line.fairlead.into(), line.anchor.into()],
            ));
        }
        for (name, ends) in lines {
            let mut path = String::new();
            view.trace(&mut path, ends);
            let _ = writeln!(
                svg,
                r#"<path d="{path}" stroke="{MOORING}" stroke-width="20" stroke-dasharray="70 50"><title>{name}</title></path>"#
            );
        }
        svg.extend(self.vortices.iter().map(|vortex| vortex.to_svg(view)));
        svg += &devices::joints(self.settings, view);
        svg += &self.probes(view);
        svg + &format!(
            r##"<rect width="{width}" height="{height}" fill="none" stroke="#ccc" stroke-width="15"/>"##
        )
    }

    /// A broad band along each group that takes power, and a narrower one along each part.
    fn named_groups(&self, view: &Viewport) -> String {
        let settings = self.settings;
        let losses = self.groups_with_losses().map(|name| (name, LOSS, 130));
        let losses = losses.chain(settings.chambers.keys().map(|name| (name, CHAMBER, 130)));
        let mut svg = String::new();
        for (name, colour, width) in losses.chain(settings.parts.keys().map(|it| (it, PART, 75))) {
            let mut path = String::new();
            for &face in self.domain.part(name).into_iter().flat_map(|part| &part.faces) {
                view.trace(&mut path, self.along(self.domain.faces[face].at));
            }
            let _ = writeln!(
                svg,
                r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}"><title>{}</title></path>"#,
                escaped(name)
            );
        }
        svg
    }

    /// A diamond at each probe, with its number if there are few.
    fn probes(&self, view: &Viewport) -> String {
        let probes = &self.settings.probes;
        let mut svg = String::new();
        for (number, &[x, y]) in (1..).zip(probes).filter(|&(_, &at)| view.holds(at.into())) {
            let at = view.place(Point::new(x, y)).map(f64::round);
            let _ = writeln!(
                svg,
                r#"<path d="M{},{}m0,-45l45,45l-45,45l-45,-45Z" fill="{PROBE}"><title>probe {number}: {}</title></path>"#,
                at.x,
                at.y,
                place(x, y)
            );
            if probes.len() <= MOST_NUMBERED {
                let _ = writeln!(
                    svg,
                    r#"<text transform="translate({},{}) scale(12)" font-size="12" fill="{PROBE}">{number}</text>"#,
                    at.x + 50.0,
                    at.y - 50.0
                );
            }
        }
        svg
    }

    /// Points from the start of a side to its end.
    fn along(&self, at: CellSide) -> impl Iterator<Item = Point> {
        let geometry = self.domain.grid.geometry(at.cell);
        let steps = if geometry.curve.is_some() { 4 } else { 1 };
        let local = move |step| geometry.shape.on_side(at.side, f64::from(step) / f64::from(steps));
        (0..=steps).map(move |step| geometry.position(local(step)))
    }

    /// The paths of the plain and of the enriched cells that can be seen, and of small squares in the
    /// place of enriched cells that cannot.
    fn cells(&self, view: &Viewport) -> [String; 3] {
        let grid = &self.domain.grid;
        let mut paths = <[String; 3]>::default();
        let speck = THINNEST * TENTHS;
        let mut specks = BTreeSet::new();
        for (index, cell) in grid.cells.iter().enumerate() {
            let vertices = cell.vertices();
            let [a, b, c, d] =
                [0, 1, 2, vertices.len() - 1].map(|i| view.place(grid.vertices[vertices[i]]));
            let Bounds { low, high } = Bounds::of([a, b, c, d]);
            if high.min() < 0.0 || (view.size - low).min() < 0.0 {
                continue;
            }
            let is_enriched = self.enriched.get(index) == Some(&true);
            let thickness = 0.5 * (c - a).perp(&(d - b)).abs() / (high - low).max();
            if thickness >= speck {
                let sides = (0..vertices.len()).map(|side| CellSide { cell: index, side });
                view.trace(
                    &mut paths[usize::from(is_enriched)],
                    sides.flat_map(|side| self.along(side)),
                );
            } else if is_enriched {
                specks.insert([0, 1].map(|axis| (0.5 * (a + c)[axis] / speck).floor() as i32));
            }
        }
        for [x, y] in specks.into_iter().map(|square| square.map(|it| f64::from(it) * speck)) {
            let _ = write!(paths[2], "M{x},{y}h{speck}v{speck}h-{speck}Z");
        }
        paths
    }
}
