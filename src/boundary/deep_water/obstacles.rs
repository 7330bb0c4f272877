//! The region into which the potential of the outer water cannot be continued.
//!
//! That is every solid or lossy face. The potential's wave-free part is singular on the way from
//! those to the source as well, so the region is the star that they span about the source.

use rustc_hash::FxHashSet;

use crate::diagnostics::{Error, Result, place};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::mesh::{Bounds, CellSide};

/// Points are taken at so many steps along each ray of the star.
const STEPS: usize = 4;

#[derive(Clone, Debug)]
pub(crate) struct Obstacles {
    /// x of the source, which lies on y = 0.
    pub centre: f64,
    /// Spread over the region.
    pub points: Vec<Point>,
}

impl Obstacles {
    pub fn new(domain: &Domain, lossy: &FxHashSet<CellSide>) -> Result<Self> {
        let faces =
            domain.faces.iter().filter(|face| face.role.is_solid() || lossy.contains(&face.at));
        let outline: Vec<Point> = domain.outline(faces.map(|face| face.at)).collect();
        let spanned = match outline.is_empty() {
            true => Bounds::of(domain.outline(domain.faces_of(Role::FreeSurface))),
            false => Bounds::of(outline.iter().copied()),
        };
        let source = Point::new(spanned.middle().x, 0.0);
        let mut points = vec![source];
        for point in outline {
            points.extend((1..=STEPS).map(|step| source.lerp(&point, step as f64 / STEPS as f64)));
        }
        if let Some(outside) = points.iter().find(|&&point| !is_within_far_field(domain, point)) {
            let message = format!(
                "in deep water the far_field must surround every body and loss, and all the water between them and {}, but it reaches {}; draw it further out, such as a box round everything",
                place(source.x, source.y),
                place(outside.x, outside.y)
            );
            return Err(Error::new("far-field-misplaced", message));
        }
        Ok(Self { centre: source.x, points })
    }
}

/// A line straight down from a point within it crosses it an odd number of times.
fn is_within_far_field(domain: &Domain, point: Point) -> bool {
    let mut crossings = 0;
    for [from, to] in domain.faces_of(Role::FarField).map(|face| domain.grid.end_points(face)) {
        if point == from || point == to {
            return false;
        }
        if (from.x <= point.x) != (to.x <= point.x) {
            let y = from.y + (to.y - from.y) * (point.x - from.x) / (to.x - from.x);
            crossings += usize::from(y < point.y);
        }
    }
    crossings % 2 == 1
}
