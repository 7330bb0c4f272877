//! Whether offsets are half of a section, and the whole that they then describe.

use super::outline::{Outline, Plate, Segment, polyline};
use crate::diagnostics::{Log, Result, place, short};
use crate::element::Point;
use crate::input::offsets::bad;

/// A point this near x = 0, as a share of the half-breadth, may be meant to lie on it.
const NEAR_THE_CENTRE: f64 = 5e-3;

/// Offsets that lie on one side of the centre line x = 0, turned to lie on the right.
pub(super) struct Side {
    /// The runs of points between touches of the centre line, each anticlockwise round the hull.
    /// What lies along the centre line is left out.
    pieces: Vec<Vec<Point>>,
    /// The first and the last point as listed.
    ends: [Point; 2],
    /// The farthest that a point was moved onto the centre line.
    shift: f64,
}

impl Side {
    /// `None` if the points lie on both sides, or all on the centre line.
    pub fn of(points: &[Point]) -> Option<Self> {
        let widest =
            points.iter().map(|point| point.x).max_by(|a, b| a.abs().total_cmp(&b.abs()))?;
        let near = NEAR_THE_CENTRE * widest.abs();
        let mut points: Vec<Point> =
            points.iter().map(|point| Point::new(point.x * widest.signum(), point.y)).collect();
        let (last, mut shift) = (points.len() - 1, 0.0f64);
        for (index, point) in points.iter_mut().enumerate() {
            if point.x < -near {
                return None;
            }
            if point.x <= 0.0 || (point.x <= near && (index == 0 || index == last)) {
                shift = shift.max(point.x.abs());
                point.x = 0.0;
            }
        }
        points.dedup();
        let ends = [points[0], points[points.len() - 1]];

        // ∫x dy is the area between the points and the centre line, if they run anticlockwise.
        let area: f64 = points.array_windows().map(|[a, b]| 0.5 * (a.x + b.x) * (b.y - a.y)).sum();
        if area < 0.0 {
            points.reverse();
        }
        if ends[0] == ends[1]
            && let Some(centre) = points.iter().position(|point| point.x == 0.0)
        {
            points.pop();
            points.rotate_left(centre);
            points.push(points[0]);
        }
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        for &[from, to] in points.array_windows().filter(|[a, b]| a.x > 0.0 || b.x > 0.0) {
            match pieces.last_mut() {
                Some(piece) if from.x > 0.0 => piece.push(to),
                _ => pieces.push(vec![from, to]),
            }
        }
        pieces.sort_by(|a, b| a[0].y.total_cmp(&b[0].y));
        (!pieces.is_empty()).then_some(Self { pieces, ends, shift })
    }

    /// The points of the hull, which zeros below the keel are not.
    pub fn points(&self) -> Vec<Point> {
        self.pieces.concat()
    }

    /// Whether to mirror the points when neither the user nor the header says. Still water is at
    /// the height `level`.
    pub fn seems_half(&self, level: f64, log: &mut Log) -> bool {
        let is_open = self.ends[0] != self.ends[1];
        let wet_ends: Vec<&Point> = self.ends.iter().filter(|end| end.y < level).collect();
        if is_open && wet_ends.iter().any(|end| end.x == 0.0) {
            return true;
        }
        let (is_half, message) = match wet_ends[..] {
            [end] => (true, format!(
                "the offsets end under water {} m from x = 0, and were taken for half a section with a flat of bottom; give --set half=1 if so, and otherwise continue them to the surface",
                short(end.x)
            )),
            _ => (false, "the offsets lie on one side of x = 0, and were taken for the whole section; give --set half=1 to mirror them, or half=0 if they are the whole".into()),
        };
        log.warn("offsets-ambiguous", message);
        is_half
    }

    /// The pieces and their mirror images.
    pub fn mirrored(&self, level: f64, log: &mut Log) -> Result<Outline> {
        let mut message =
            "the offsets were taken for half a section, and mirrored in x = 0".to_owned();
        if self.shift > 0.0 {
            message +=
                &format!("; a point {} m off that line was moved onto it", short(self.shift));
        }
        let mut outline = Outline::default();
        for piece in &self.pieces {
            let mut right = piece.clone();
            let (start, end) = (right[0], right[right.len() - 1]);
            let is_lowest = right.iter().all(|point| point.y >= start.y);
            if start.x > 0.0 && start != end && (start.y < level || is_lowest) {
                message +=
                    &format!("; a flat of bottom at the height {} closes it", short(start.y));
                right.insert(0, Point::new(0.0, start.y));
            }
            let left: Vec<Point> = right.iter().rev().map(|it| Point::new(-it.x, it.y)).collect();
            if right[0].x == 0.0 {
                outline.chains.push([polyline(&left), polyline(&right)].concat());
            } else if end.x == 0.0 {
                outline.chains.push([polyline(&right), polyline(&left)].concat());
            } else {
                outline.chains.extend([polyline(&left), polyline(&right)]);
            }
        }
        // Between a bulb and the hull above it, the stem has no width.
        for [below, above] in self.pieces.array_windows() {
            let (from, to) = (below[below.len() - 1], above[0]);
            if from.x > 0.0 || to.x > 0.0 || to.y <= from.y {
                return Err(bad(format!(
                    "the section has no width at {}, but is no stem there; give it some width, and list the points in order",
                    place(0.0, if to.x == 0.0 { to.y } else { from.y })
                )));
            }
            message += &format!(
                "; from the height {} to {} it is a thin plate",
                short(from.y),
                short(to.y)
            );
            outline.plates.push(Plate { line: Segment::straight(from, to), part: None });
        }
        let top = self.points().iter().map(|point| point.y).fold(f64::NEG_INFINITY, f64::max);
        let keel = self.points().iter().map(|point| point.y).fold(f64::INFINITY, f64::min);
        if self.ends.iter().any(|end| end.y < keel || end.y > top) {
            message += "; zeros below or above the hull were left out";
        }
        log.note("offsets-mirrored", message);
        Ok(outline)
    }
}

/// The outline of points that are a whole section.
pub(super) fn whole(points: &[Point]) -> Outline {
    let mut points = points.to_vec();
    let round = points.iter().zip(points.iter().cycle().skip(1));
    if round.map(|(a, b)| a.perp(b)).sum::<f64>() < 0.0 {
        points.reverse();
    }
    Outline { chains: vec![polyline(&points)], plates: Vec::new() }
}
