//! An SVG picture of a domain: the whole water, and a close view of the bodies.

use std::fmt::Write;

use super::boundary::{loops, role_name, stretches};
use super::markup::escaped;
use crate::diagnostics::{place, short};
use crate::domain::{Domain, Face, Role};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};
use crate::results::Corner;

const WIDTH: f64 = 1000.0;
const PANEL_HEIGHT: f64 = 440.0;
const MARGIN: f64 = 12.0;
const TOP: f64 = 52.0;
/// Cells thinner than this many pixels are not drawn, which bounds the size of the file.
const THINNEST: f64 = 2.0;
/// Paths are in whole tenths of a pixel, which keeps the file small.
const TENTHS: f64 = 10.0;

const WATER: &str = "#eef6fb";
const ENRICHED: &str = "#fde3b8";
const TOO_FINE: &str = "#b9c8d3";
const CORNER: &str = "#d55e00";

pub(crate) struct Picture<'a> {
    pub title: &'a str,
    pub domain: &'a Domain,
    pub corners: &'a [Corner],
    /// For each cell, whether it carries corner functions. Empty if none does.
    pub enriched: &'a [bool],
}

fn colour(role: Role) -> &'static str {
    match role {
        Role::Body(index) => ["#111111", "#7b2d8b", "#b2182b", "#1b5e20"][index % 4],
        Role::FreeSurface => "#0072b2",
        Role::Bottom => "#8c6d31",
        Role::Wall => "#777777",
        Role::Radiation => "#009e73",
        Role::FarField | Role::Axis => "#cc79a7",
    }
}

/// A panel's map from metres to tenths of a pixel.
struct View {
    centre: Point,
    scale: f64,
    size: Point,
}

impl View {
    fn fitting(bounds: Bounds, width: f64) -> Self {
        let size = Point::new(width, PANEL_HEIGHT) * TENTHS;
        let room = size.add_scalar(-2.0 * MARGIN * TENTHS);
        Self {
            centre: bounds.middle(),
            scale: room.component_div(&(bounds.high - bounds.low)).min(),
            size,
        }
    }

    fn place(&self, point: Point) -> Point {
        let offset = (point - self.centre) * self.scale;
        0.5 * self.size + Point::new(offset.x, -offset.y)
    }

    /// Adds a polyline to a path, without the points that repeat their forerunner.
    fn trace(&self, path: &mut String, points: impl Iterator<Item = Point>) {
        let mut last = None;
        for point in points {
            let here = [0, 1].map(|axis| (self.place(point)[axis] + 0.5) as i32);
            if last != Some(here) {
                let command = if last.is_none() { 'M' } else { ' ' };
                let _ = write!(path, "{command}{},{}", here[0], here[1]);
            }
            last = Some(here);
        }
    }
}

impl Picture<'_> {
    pub fn to_svg(&self) -> String {
        let (domain, loops) = (self.domain, loops(self.domain));
        let whole = Bounds::of(domain.grid.vertices.iter().copied());
        let bodies = domain.faces.iter().filter(|face| matches!(face.role, Role::Body(_)));
        let bodies = Bounds::of(bodies.flat_map(|face| self.along(face.at)));
        let corners = Bounds::of(self.corners.iter().map(|corner| Point::new(corner.x, corner.y)));
        let subject = [bodies, corners].into_iter().find(|it| it.size() > 0.0).unwrap_or(whole);
        let room = 0.6 * subject.size();
        let close = Bounds {
            low: subject.low.add_scalar(-room).sup(&whole.low),
            high: subject.high.add_scalar(room).inf(&whole.high),
        };

        let mut roles: Vec<Role> = Vec::new();
        for stretch in stretches(&loops) {
            roles.extend((!roles.contains(&stretch[0].role)).then_some(stretch[0].role));
        }
        roles.sort_by_key(|&role| role_name(domain, role));
        let mut legend: Vec<_> = roles.iter().map(|&r| (role_name(domain, r), colour(r))).collect();
        legend.extend([
            ("corner", CORNER),
            ("enriched cells", ENRICHED),
            ("too fine to draw", TOO_FINE),
        ]);
        let columns = 8;
        let height = TOP + PANEL_HEIGHT + 12.0 + 22.0 * legend.len().div_ceil(columns) as f64;

        let mut svg = format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" role="img">
<rect width="100%" height="100%" fill="#fff"/>
<text x="{MARGIN}" y="22" font-size="15" font-weight="bold">{}</text>
"##,
            escaped(self.title)
        );
        let extent = whole.high - whole.low;
        let first = (PANEL_HEIGHT * extent.x / extent.y).clamp(260.0, 480.0).round();
        let caption = format!("The water: {} m by {} m", short(extent.x), short(extent.y));
        self.panel(&mut svg, &loops, &caption, MARGIN, &View::fitting(whole, first));
        let (left, rest) = (first + 2.0 * MARGIN, WIDTH - first - 3.0 * MARGIN);
        self.panel(&mut svg, &loops, "Close view", left, &View::fitting(close, rest));
        for (index, (name, colour)) in legend.iter().enumerate() {
            let x = MARGIN + 120.0 * (index % columns) as f64;
            let y = TOP + PANEL_HEIGHT + 12.0 + 22.0 * (index / columns) as f64;
            let _ = writeln!(
                svg,
                r#"<rect x="{x}" y="{y}" width="12" height="12" fill="{colour}"/><text x="{}" y="{}">{}</text>"#,
                x + 17.0,
                y + 10.0,
                escaped(name)
            );
        }
        svg + "</svg>\n"
    }

    /// Points from the start of a side to its end.
    fn along(&self, at: CellSide) -> impl Iterator<Item = Point> {
        let geometry = self.domain.grid.geometry(at.cell);
        let steps = if geometry.curve.is_some() { 4 } else { 1 };
        let local = move |step| geometry.shape.on_side(at.side, f64::from(step) / f64::from(steps));
        (0..=steps).map(move |step| geometry.position(local(step)))
    }

    fn panel(&self, svg: &mut String, loops: &[Vec<Face>], caption: &str, left: f64, view: &View) {
        let (width, height) = (view.size.x, view.size.y);
        let _ = writeln!(
            svg,
            r#"<text x="{left}" y="{}">{caption}</text>
<svg x="{left}" y="{TOP}" width="{}" height="{PANEL_HEIGHT}" viewBox="0 0 {width} {height}" stroke-linejoin="round" stroke-linecap="round">"#,
            TOP - 7.0,
            width / TENTHS,
        );
        let follow = |path: &mut String, faces: &[Face]| {
            view.trace(path, faces.iter().flat_map(|face| self.along(face.at)));
        };
        let mut outline = String::new();
        loops.iter().for_each(|faces| follow(&mut outline, faces));
        let _ = writeln!(svg, r#"<path d="{outline}" fill="{TOO_FINE}" fill-rule="evenodd"/>"#);
        for (path, fill) in self.cells(view).iter().zip([WATER, ENRICHED]) {
            let _ = writeln!(
                svg,
                r##"<path d="{path}" fill="{fill}" stroke="#93a7b5" stroke-width="5"/>"##
            );
        }
        for faces in stretches(loops) {
            let (role, mut path) = (faces[0].role, String::new());
            follow(&mut path, faces);
            let (colour, name) = (colour(role), escaped(role_name(self.domain, role)));
            let _ = writeln!(
                svg,
                r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="25"><title>{name}</title></path>"#
            );
        }
        for corner in self.corners {
            let at = view.place(Point::new(corner.x, corner.y)).map(|tenths| tenths as i32);
            let _ = writeln!(
                svg,
                r#"<circle cx="{}" cy="{}" r="36" fill="{CORNER}"><title>{}: {:.0}°, enriched within {:.3} m</title></circle>"#,
                at.x,
                at.y,
                place(corner.x, corner.y),
                corner.angle_deg,
                corner.radius
            );
        }
        let _ = writeln!(
            svg,
            r##"<rect width="{width}" height="{height}" fill="none" stroke="#ccc" stroke-width="15"/></svg>"##
        );
    }

    /// The paths of the plain and of the enriched cells that can be seen.
    fn cells(&self, view: &View) -> [String; 2] {
        let (grid, mut paths) = (&self.domain.grid, [String::new(), String::new()]);
        for (index, cell) in grid.cells.iter().enumerate() {
            let vertices = cell.vertices();
            let [a, b, c, d] =
                [0, 1, 2, vertices.len() - 1].map(|i| view.place(grid.vertices[vertices[i]]));
            let Bounds { low, high } = Bounds::of([a, b, c, d]);
            let is_in_view = high.min() >= 0.0 && (view.size - low).min() >= 0.0;
            let thickness = 0.5 * (c - a).perp(&(d - b)).abs() / (high - low).max();
            if is_in_view && thickness >= THINNEST * TENTHS {
                let path = &mut paths[usize::from(self.enriched.get(index) == Some(&true))];
                let sides = (0..vertices.len()).map(|side| CellSide { cell: index, side });
                view.trace(path, sides.flat_map(|side| self.along(side)));
            }
        }
        paths
    }
}
