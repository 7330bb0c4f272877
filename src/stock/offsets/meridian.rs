//! The right half of a symmetric outline, as the meridian of a body of revolution.

use super::outline::{Chain, Outline, Plate, Segment, is_closed};
use crate::diagnostics::{Error, Result, place};
use crate::element::Point;

/// How far a point's image may be from the outline, over the outline's size.
const ASYMMETRY: f64 = 1e-4;
/// A point this near to x = 0, over the outline's size, is on the axis.
const ON_AXIS: f64 = 1e-9;

/// Chains that meet the axis start on it, at their lowest crossing.
pub(super) fn right_half(mut outline: Outline) -> Result<Outline> {
    check_symmetry(&outline)?;
    let tiny = ON_AXIS * outline.size();
    outline.apply(|point| if point.x.abs() < tiny { Point::new(0.0, point.y) } else { point });

    let mut half = Outline::default();
    for chain in &outline.chains {
        let mut pieces: Vec<Chain> = Vec::new();
        for segment in chain.iter().filter_map(right_part) {
            match pieces.last_mut() {
                Some(piece) if segment.from.x > 0.0 => piece.push(segment),
                _ => pieces.push(vec![segment]),
            }
        }
        // A closed chain may start in the middle of a piece.
        if is_closed(chain) && chain[0].from.x > 0.0 && pieces.len() > 1 {
            let (rest, last) = (pieces.remove(0), pieces.len() - 1);
            pieces[last].extend(rest);
        }
        half.chains.extend(pieces);
    }
    for plate in &outline.plates {
        if plate.line.from.x == 0.0 && plate.line.to.x == 0.0 {
            let message = "a plate lies along the axis, where it has no area; leave it out";
            return Err(Error::new("bad-shape", message));
        }
        half.plates.extend(right_part(&plate.line).map(|line| Plate { line, ..*plate }));
    }
    Ok(half)
}

fn right_part(segment: &Segment) -> Option<Segment> {
    let (from, to) = (segment.from.x, segment.to.x);
    if from.max(to) <= 0.0 {
        return None;
    }
    if from.min(to) >= 0.0 {
        return Some(*segment);
    }
    // Bisection, since the segment may be curved.
    let (mut before, mut after) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = 0.5 * (before + after);
        if (segment.at(middle).x < 0.0) == (from < 0.0) { before = middle } else { after = middle }
    }
    let [mut first, mut second] = segment.split(after);
    (first.to.x, second.from.x) = (0.0, 0.0);
    Some(if from < 0.0 { second } else { first })
}

fn check_symmetry(outline: &Outline) -> Result<()> {
    let tolerance = ASYMMETRY * outline.size();
    let polylines: Vec<_> = outline.segments().map(|segment| segment.samples(16)).collect();
    let is_on_outline = |point: Point| {
        polylines.iter().flat_map(|line| line.array_windows()).any(|&[from, to]| {
            let along = (point - from).dot(&(to - from)) / (to - from).norm_squared();
            (from + along.clamp(0.0, 1.0) * (to - from) - point).norm() <= tolerance
        })
    };
    for point in outline.segments().flat_map(|segment| [segment.from, segment.at(0.5), segment.to])
    {
        if !is_on_outline(Point::new(-point.x, point.y)) {
            let message = format!(
                "the section is not symmetric about x = 0 at {}, so it makes no body of revolution; give its right half, upright, or leave --axisymmetric out",
                place(point.x, point.y)
            );
            return Err(Error::new("bad-shape", message));
        }
    }
    Ok(())
}
