//! Thin bilge keels.

use super::outline::{Outline, Plate, Segment};
use crate::diagnostics::{Result, place};
use crate::element::Point;
use crate::input::offsets::bad;

/// Adds a keel at each bilge, pointing outwards at `angle` radians below the horizontal.
pub(super) fn add(outline: &mut Outline, length: f64, angle: f64) -> Result<()> {
    let mut keels = Vec::new();
    for (side, part) in [(-1.0, "left_keel"), (1.0, "right_keel")] {
        let root = bilge(outline, Point::new(side, -1.0));
        if root.y >= 0.0 {
            return Err(bad(format!(
                "the section has no bilge under water for a keel, as it is still flat at {}; draw the keels in the .geo file of `xfem mesh offsets`",
                place(root.x, root.y)
            )));
        }
        let tip = root + length * Point::new(side * angle.cos(), -angle.sin());
        keels.push(Plate { line: Segment::straight(root, tip), part: Some(part) });
    }
    outline.plates.extend(keels);
    Ok(())
}

/// The point of the hull that lies farthest along a diagonal, or the middle of a chamfer that is
/// square to it. It is made the end of a segment.
fn bilge(outline: &mut Outline, diagonal: Point) -> Point {
    let tolerance = 1e-9 * outline.size();
    let reach = outline.farthest(diagonal).dot(&diagonal) - tolerance;
    let is_farthest = |point: Point| point.dot(&diagonal) >= reach;
    // Each segment that reaches so far, with the parameter at which it does.
    let mut touching = Vec::new();
    for (chain, segments) in outline.chains.iter().enumerate() {
        for (index, segment) in segments.iter().enumerate() {
            let t = segment.farthest(diagonal);
            if segment.controls.is_none() && is_farthest(segment.from) && is_farthest(segment.to) {
                touching.push((chain, index, 0.5));
            } else if is_farthest(segment.at(t)) {
                touching.push((chain, index, t));
            }
        }
    }
    let (chain, index, t) = touching[touching.len() / 2];
    let segment = outline.chains[chain][index];
    // A root right beside an offset would leave a sliver of a segment.
    match t {
        ..0.01 => segment.from,
        0.99.. => segment.to,
        _ => {
            let halves = segment.split(t);
            outline.chains[chain].splice(index..=index, halves);
            halves[0].to
        }
    }
}
