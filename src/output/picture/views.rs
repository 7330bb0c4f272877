//! What each panel of a picture looks at.

use std::fmt::Write;

use crate::diagnostics::{place, short};
use crate::domain::{Domain, Joint};
use crate::element::Point;
use crate::mesh::Bounds;
use crate::results::Corner;

/// The width and the height of a panel, in pixels.
pub(super) const PANEL_SIZE: [usize; 2] = [420, 340];
const MARGIN: f64 = 10.0;
/// Paths are in whole tenths of a pixel, which keeps the file small.
pub(super) const TENTHS: f64 = 10.0;

/// An edge or an enriched region of fewer pixels than this gets a panel of its own, up to so many.
const TOO_SMALL: f64 = 20.0;
const MOST_DETAILS: usize = 4;
/// The water fills more than this angle, in radians, at a corner that is worth a closer look.
const SHARP: f64 = 3.6;

/// A panel's map from metres to tenths of a pixel.
pub(super) struct Viewport {
    centre: Point,
    pub scale: f64,
    pub size: Point,
}

impl Viewport {
    fn fitting(bounds: Bounds) -> Self {
        let size = Point::from(PANEL_SIZE.map(|pixels| pixels as f64)) * TENTHS;
        let room = size.add_scalar(-2.0 * MARGIN * TENTHS);
        Self { centre: bounds.middle(), scale: room.component_div(&bounds.sides()).min(), size }
    }

    pub fn place(&self, point: Point) -> Point {
        let offset = (point - self.centre) * self.scale;
        0.5 * self.size + Point::new(offset.x, -offset.y)
    }

    pub fn holds(&self, point: Point) -> bool {
        let place = self.place(point);
        place.min() >= 0.0 && (self.size - place).min() >= 0.0
    }

    /// Whether a length at a point can be seen.
    fn shows(&self, point: Point, length: f64) -> bool {
        self.holds(point) && length * self.scale >= TOO_SMALL * TENTHS
    }

    /// Whether a circle of this radius fits.
    fn spans(&self, radius: f64) -> bool {
        2.0 * radius * self.scale <= self.size.min()
    }

    /// Adds a polyline to a path, without the points that repeat their forerunner.
    pub fn trace(&self, path: &mut String, points: impl IntoIterator<Item = Point>) {
        let mut last = None;
        for point in points {
            let here = [0, 1].map(|axis| self.place(point)[axis].round() as i32);
            if last != Some(here) {
                let command = if last.is_none() { 'M' } else { ' ' };
                let _ = write!(path, "{command}{},{}", here[0], here[1]);
            }
            last = Some(here);
        }
    }

    fn width(&self) -> String {
        let metres: f64 = format!("{:.1e}", self.size.x / self.scale).parse().unwrap_or_default();
        format!("{} m across", short(metres))
    }
}

/// What the panels look at, each with its caption. The bodies' joints may lie above the water.
pub(super) fn views(
    domain: &Domain,
    corners: &[Corner],
    joints: &[Point],
) -> Vec<(String, Viewport)> {
    let water = Bounds::of(domain.grid.vertices.iter().copied());
    let whole = Bounds::of([water.low, water.high].into_iter().chain(joints.iter().copied()));
    let bodies = domain.faces.iter().filter(|face| face.role.is_body()).map(|face| face.at);
    let at_corners = Bounds::of(corners.iter().map(|corner| Point::new(corner.x, corner.y)));
    let subjects = [Bounds::of(domain.outline(bodies).chain(joints.iter().copied())), at_corners];
    let subject = subjects.into_iter().find(|it| it.size() > 0.0).unwrap_or(whole);
    let room = 0.3 * subject.size();
    let close = Viewport::fitting(Bounds {
        low: subject.low.add_scalar(-room).sup(&whole.low),
        high: subject.high.add_scalar(room).inf(&whole.high),
    });
    let [width, height] = [0, 1].map(|axis| short(water.sides()[axis]));
    let mut views = vec![(format!("The water: {width} m by {height} m"), Viewport::fitting(whole))];
    if close.scale > 1.2 * views[0].1.scale {
        views.push((format!("Close view, {}", close.width()), close));
    }

    let overviews = views.len();
    for (at, length) in small_lengths(domain, corners) {
        let (wide, details) = views.split_at(overviews);
        let is_shown = wide.iter().any(|(_, view)| view.shows(at, length))
            || details.iter().any(|(_, view)| view.shows(at, length) && view.spans(length));
        if !is_shown && details.len() < MOST_DETAILS {
            let reach = 2.5 * length;
            let view = Viewport::fitting(Bounds {
                low: at.add_scalar(-reach),
                high: at.add_scalar(reach),
            });
            views.push((format!("At {}, {}", place(at.x, at.y), view.width()), view));
        }
    }
    views
}

/// The lengths that a reader must be able to see at each sharp corner, shortest first: the
/// distance to the next corner, which is a keel's length, and the radius of enrichment.
fn small_lengths(domain: &Domain, corners: &[Corner]) -> Vec<(Point, f64)> {
    let mut joints = domain.joints();
    joints.retain(|joint| joint.is_corner() && !joint.is_slight());
    let mut lengths = Vec::new();
    for (ends, length) in domain.neighbours(&joints) {
        let sharp = ends.map(|end| &joints[end]).into_iter().filter(|joint| joint.angle > SHARP);
        lengths.extend(sharp.map(|&Joint { position, .. }| (position, length)));
    }
    for corner in corners.iter().filter(|it| it.angle_deg.to_radians() > SHARP && it.radius > 0.0) {
        lengths.push((Point::new(corner.x, corner.y), corner.radius));
    }
    lengths.sort_by(|a, b| a.1.total_cmp(&b.1));
    lengths
}
