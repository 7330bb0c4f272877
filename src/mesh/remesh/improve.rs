//! Where to add points so that a triangulation gets better.
//!
//! A bad triangle is not split itself. The path from it across longest sides is followed to its
//! end, and the point goes there (Rivara's longest-edge propagation path). Only large angles are
//! bad, since small ones do not spoil the approximation. So a narrow gap gets long right
//! triangles, and costs no more than a wide one.

use std::collections::BTreeMap;

use super::SizeField;
use super::patch::{Patch, Segment};
use super::triangulation::{Beyond, Triangle};
use crate::element::Point;
use crate::mesh::curved;

/// In radians: 135°. Above 120°, which the two triangles at the end of a path never exceed.
const LARGEST_ANGLE: f64 = 0.75 * std::f64::consts::PI;

/// An arc may leave its chord at this share of the triangle's angle there, and of one radian.
/// The curved triangle's Jacobian then stays near the straight one's.
const LARGEST_BEND: f64 = 0.35;

/// An arc is not cut finer than this share of its side to make it bend less. Arcs that cross
/// would be cut without end.
const SHORTEST_ARC: f64 = 1.0 / 256.0;

/// A segment of the outline this nearly the longest side of its triangle is cut in its place,
/// which keeps points off the outline and out of narrow gaps.
const NEARLY_LONGEST: f64 = 0.8;

/// Adds points and cells to the patch. False if the triangles are good, or nothing can be done.
pub(super) fn improve(
    patch: &mut Patch,
    outline: &[Segment],
    triangles: &[Triangle],
    sizes: &SizeField,
) -> bool {
    // Arcs come first: until its chords are near an arc, a new point could fall between them.
    let mut cuts = bent_segments(outline, triangles);
    let mut points = BTreeMap::new();
    if cuts.is_empty() {
        for (index, triangle) in triangles.iter().enumerate() {
            if !is_obtuse(triangle) && !sizes.is_too_long(&triangle.vertices) {
                continue;
            }
            match end_of_path(triangles, index) {
                Insertion::Cut { segment, fraction } => drop(cuts.insert(segment, fraction)),
                Insertion::Inside { pair, point } => drop(points.insert(pair, point)),
            }
        }
    }
    let mut has_changed = !points.is_empty();
    patch.added.extend(points.into_values());
    for (segment, fraction) in cuts {
        has_changed |= patch.cut(&outline[segment], fraction);
    }
    has_changed
}

fn is_obtuse(triangle: &Triangle) -> bool {
    triangle.angle(triangle.longest_side() + 2) > LARGEST_ANGLE
}

/// The arcs that bend too much for their triangles, each to be cut in the middle.
fn bent_segments(outline: &[Segment], triangles: &[Triangle]) -> BTreeMap<usize, f64> {
    let mut cuts = BTreeMap::new();
    for triangle in triangles {
        for (side, &beyond) in triangle.beyond.iter().enumerate() {
            if let Beyond::Outline { segment, .. } = beyond
                && outline[segment].is_curved()
                && outline[segment].span[1] - outline[segment].span[0] > SHORTEST_ARC
            {
                let room = triangle.angle(side).min(triangle.angle(side + 1)).min(1.0);
                if curved::bend(&outline[segment].path) > LARGEST_BEND * room {
                    cuts.insert(segment, 0.5);
                }
            }
        }
    }
    cuts
}

enum Insertion {
    Cut {
        segment: usize,
        fraction: f64,
    },
    /// The centroid of two triangles that share their longest side.
    Inside {
        pair: [usize; 2],
        point: Point,
    },
}

fn end_of_path(triangles: &[Triangle], start: usize) -> Insertion {
    let mut index = start;
    loop {
        let triangle = &triangles[index];
        let side = triangle.longest_side();
        let next = match triangle.beyond[side] {
            Beyond::Triangle(next) => next,
            Beyond::Outline { segment, is_back } => return cut(triangle, side, segment, is_back),
        };
        let neighbour = &triangles[next];
        let length = triangle.side(side).norm();
        if neighbour.side(neighbour.longest_side()).norm() > length {
            index = next;
            continue;
        }
        for triangle in [triangle, neighbour] {
            for (side, &beyond) in triangle.beyond.iter().enumerate() {
                if let Beyond::Outline { segment, is_back } = beyond
                    && triangle.side(side).norm() > NEARLY_LONGEST * length
                {
                    return cut(triangle, side, segment, is_back);
                }
            }
        }
        let all: Point = neighbour.vertices.iter().sum();
        let point = (all + triangle.opposite(side)) / 4.0;
        return Insertion::Inside { pair: [index.min(next), index.max(next)], point };
    }
}

/// Under an obtuse angle, the cut is at the foot of the altitude, which leaves two right
/// triangles. Otherwise it is in the middle.
fn cut(triangle: &Triangle, side: usize, segment: usize, is_back: bool) -> Insertion {
    let mut fraction = 0.5;
    if triangle.angle(side + 2) > LARGEST_ANGLE {
        let along = triangle.side(side);
        fraction =
            (triangle.opposite(side) - triangle.vertices[side]).dot(&along) / along.norm_squared();
    }
    Insertion::Cut { segment, fraction: if is_back { 1.0 - fraction } else { fraction } }
}
