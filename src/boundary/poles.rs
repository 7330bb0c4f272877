//! Where the singularities of the functions that stand for the outer water are put.

use std::f64::consts::TAU;

use crate::element::Point;
use crate::mesh::{CellSide, Cloud};
use crate::space::{FacetValues, Space};

/// A face counts as no nearer to the poles than this share of its own length.
const LEAST_GAP: f64 = 0.2;

/// There are no more poles than this for each digit.
const MOST_POLES_PER_DIGIT: f64 = 20.0;

/// Poles, and an outer boundary's basis functions with a rule that suits them.
pub(super) struct Poles {
    pub positions: Vec<Point>,
    pub boundary: FacetValues,
    /// The least distance between the two.
    pub gap: f64,
}

impl Poles {
    /// Chooses among the candidates. The rule also follows waves up to `wavenumber`.
    pub fn new(space: &Space, faces: &[CellSide], candidates: &[Point], wavenumber: f64) -> Self {
        let (domain, digits) = (&space.domain, space.digits);
        let cloud = Cloud::of(candidates.iter().copied());
        let gap = |face: CellSide| {
            let distances = domain.outline([face].into_iter()).map(|point| cloud.distance(point));
            distances.fold(f64::INFINITY, f64::min).max(LEAST_GAP * domain.grid.chord(face))
        };
        // The boundary's length, in turns of circles as wide as its distance from the poles.
        let turns =
            faces.iter().map(|&face| domain.grid.chord(face) / gap(face)).sum::<f64>() / TAU;
        let count = (digits * (1.0 + turns).min(MOST_POLES_PER_DIGIT)) as usize;
        let boundary = FacetValues::with_rule(space, faces.iter().copied(), |face, rule| {
            space.face_rule(face, wavenumber + (count as f64 / turns + digits) / gap(face), rule)
        });
        Self {
            positions: leja_points(candidates, count),
            boundary,
            gap: faces.iter().map(|&face| gap(face)).fold(f64::INFINITY, f64::min),
        }
    }
}

/// Each point in turn has the greatest product of distances from the earlier ones. The first is
/// the most central. Points repeat if the candidates are few.
fn leja_points(candidates: &[Point], count: usize) -> Vec<Point> {
    let centre = candidates.iter().sum::<Point>() / candidates.len() as f64;
    let size = candidates.iter().map(|point| (point - centre).norm()).fold(0.0, f64::max);
    let log_distance =
        |a: &Point, b: Point| ((a - b).norm() + 1e-3 * size + f64::MIN_POSITIVE).ln();
    let mut scores: Vec<f64> =
        candidates.iter().map(|it| -1e-6 * log_distance(it, centre)).collect();
    let mut points = Vec::with_capacity(count);
    for _ in 0..count {
        let best = (0..scores.len()).max_by(|&a, &b| scores[a].total_cmp(&scores[b]));
        let best = candidates[best.expect("there are candidates")];
        for (score, candidate) in scores.iter_mut().zip(candidates) {
            *score += log_distance(candidate, best);
        }
        points.push(best);
    }
    points
}
