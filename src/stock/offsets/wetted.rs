//! The part of an outline that is under water, with the section heeled.

use nalgebra::Rotation2;

use super::outline::{Chain, Outline, Plate, Segment, is_closed};
use crate::diagnostics::{Log, Result, place};
use crate::element::Point;
use crate::input::offsets::bad;

/// A point this near the surface, as a share of the section's size, is put on it.
const ON_THE_SURFACE: f64 = 1e-6;

/// Turns the outline by `heel` radians about the origin, and cuts it at y = 0. Each chain that is
/// left is closed, or leads from a waterline to one on its right; they are in order from the left.
pub(super) fn wetted(mut outline: Outline, heel: f64, log: &mut Log) -> Result<Outline> {
    let near = ON_THE_SURFACE * outline.size();
    let rotation = Rotation2::new(heel);
    let heeled = |point: Point| {
        let point = rotation * point;
        Point::new(point.x, if point.y.abs() < near { 0.0 } else { point.y })
    };
    let mut is_extended = false;
    for chain in outline.chains.iter_mut().filter(|chain| !is_closed(chain)) {
        for is_start in [true, false] {
            let end = if is_start { chain[0].from } else { chain[chain.len() - 1].to };
            if end.y <= -near {
                return Err(bad(format!(
                    "the outline ends under water at {}, with y from still water; continue it to the surface or to x = 0, or close it by repeating its first point",
                    place(end.x, end.y)
                )));
            }
            if heeled(end).y < 0.0 {
                let above = end - 2.0 * heeled(end).y / heel.cos() * Point::y();
                if is_start {
                    chain.insert(0, Segment::straight(above, end));
                } else {
                    chain.push(Segment::straight(end, above));
                }
                is_extended = true;
            }
        }
    }
    if is_extended {
        let message = "at this heel the top of the offsets is under water, so the side was continued straight up; add offsets higher up, or close the deck by repeating the first point";
        log.warn("offsets-extended", message);
    }
    outline.apply(heeled);

    let mut wet = Outline::default();
    for chain in &outline.chains {
        wet.chains.extend(stretches(chain));
    }
    for Plate { line, part } in outline.plates {
        wet.plates.extend(under_water(line).into_iter().map(|line| Plate { line, part }));
    }
    if wet.chains.is_empty() {
        return Err(bad("at this heel the section is out of the water; give a smaller one"));
    }
    wet.chains.sort_by(|a, b| a[0].from.x.total_cmp(&b[0].from.x));
    Ok(wet)
}

/// Refuses waterlines between which no free surface can be drawn.
pub(super) fn check_waterlines(wet: &Outline) -> Result<()> {
    let mut reached = f64::NEG_INFINITY;
    for chain in wet.chains.iter().filter(|chain| chain[0].from.y == 0.0) {
        let (left, right) = (chain[0].from.x, chain[chain.len() - 1].to.x);
        if left == right || left == reached {
            return Err(bad(format!(
                "the outline only touches the surface at {}; move the waterline a little",
                place(left, 0.0)
            )));
        }
        if right < left || left < reached {
            return Err(bad(format!(
                "the outline dips under water inside the hull, at {}; list only its outer skin, in order",
                place(left, 0.0)
            )));
        }
        reached = right;
    }
    Ok(())
}

/// The unbroken stretches of a chain that are under water.
fn stretches(chain: &Chain) -> Vec<Chain> {
    let mut segments: Vec<Segment> = chain.iter().copied().flat_map(under_water).collect();
    // A closed chain may be listed from a point under water.
    let entry = segments.iter().position(|segment| segment.from.y == 0.0);
    segments.rotate_left(entry.unwrap_or(0));
    segments.chunk_by(|before, _| before.to.y < 0.0).map(<[Segment]>::to_vec).collect()
}

/// The parts of a segment that are under water. Their ends on the surface have y = 0 exactly.
pub(super) fn under_water(segment: Segment) -> Vec<Segment> {
    // A curve may dip or rise through the surface between ends that are on one side of it.
    let is_wet = segment.from.y.max(segment.to.y) < 0.0;
    let is_dry = segment.from.y.min(segment.to.y) >= 0.0;
    let towards_surface = if is_wet { Point::y() } else { -Point::y() };
    let t = segment.farthest(towards_surface);
    let passes = segment.at(t).dot(&towards_surface) > ON_THE_SURFACE * segment.chord().norm();
    let parts =
        if (is_wet || is_dry) && passes { segment.split(t).to_vec() } else { vec![segment] };
    parts.into_iter().filter_map(cut).collect()
}

/// As [`under_water`], for a segment that crosses the surface at most once.
fn cut(segment: Segment) -> Option<Segment> {
    let (starts_wet, ends_wet) = (segment.from.y < 0.0, segment.to.y < 0.0);
    if !starts_wet && !ends_wet {
        return None;
    }
    if segment.from.y.max(segment.to.y) <= 0.0 {
        return Some(segment);
    }
    let (mut before, mut after) = (0.0, 1.0);
    for _ in 0..f64::MANTISSA_DIGITS {
        let middle = 0.5 * (before + after);
        if (segment.at(middle).y < 0.0) == starts_wet { before = middle } else { after = middle }
    }
    let [mut first, mut second] = segment.split(after);
    (first.to.y, second.from.y) = (0.0, 0.0);
    Some(if starts_wet { first } else { second })
}
