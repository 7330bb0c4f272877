//! Whether an outline meets itself.

use super::outline::Outline;
use crate::element::Point;

type Line = [Point; 2];

/// A point near which two segments cross, touch or double back.
pub(super) fn crossing(outline: &Outline) -> Option<Point> {
    const STEPS_ALONG_A_CURVE: usize = 4;
    let mut lines: Vec<Line> = Vec::new();
    for segment in outline.chains.iter().flatten() {
        lines.extend(segment.samples(STEPS_ALONG_A_CURVE).array_windows());
    }
    let of_hull = lines.len();
    lines.extend(outline.plates.iter().map(|plate| [plate.line.from, plate.line.to]));
    for (i, one) in lines.iter().enumerate() {
        for (j, other) in lines.iter().enumerate().skip(i + 1) {
            // A plate starts on the hull, but the hull passes through each point once.
            let is_repeated = one[0] == other[0]
                && (j < of_hull || (one[1] - other[1]).norm() < 1e-9 * (one[1] - one[0]).norm());
            if is_repeated || meet(one, other) {
                return Some(one[0]);
            }
        }
    }
    None
}

/// Whether two lines cross, or one has an end inside the other.
fn meet(one: &Line, other: &Line) -> bool {
    let side = |[a, b]: &Line, point: &Point| (b - a).perp(&(point - a));
    let holds = |line: &Line, point: &Point| {
        side(line, point) == 0.0 && (point - line[0]).dot(&(point - line[1])) < 0.0
    };
    let splits = |line: &Line, [a, b]: &Line| side(line, a) * side(line, b) < 0.0;
    // Round-off can put points of one straight side on either side of each other's lines.
    let are_apart = |a: &Line, b: &Line| (a[0].inf(&a[1]) - b[0].sup(&b[1])).max() > 0.0;
    !are_apart(one, other)
        && !are_apart(other, one)
        && ((splits(one, other) && splits(other, one))
            || other.iter().any(|point| holds(one, point))
            || one.iter().any(|point| holds(other, point)))
}
