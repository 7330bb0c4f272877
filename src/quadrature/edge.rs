//! Rules along a side of a cell.

use super::gauss::jacobi;
use super::{DEEPEST, QuadraturePoint, Rules, Singularity, legendre};
use crate::element::Point;

/// Enough for any order, as the two faces of a tip may differ in theirs.
const TIP_POINTS: usize = 32;

/// A side, and how many radians a wave in the integrand turns along it.
#[derive(Clone, Copy)]
struct Side {
    index: usize,
    phase: f64,
}

impl Rules<'_> {
    /// Replaces `rule` with a rule along a side, good also for waves up to `wavenumber`.
    pub fn side(&self, index: usize, wavenumber: f64, rule: &mut Vec<QuadraturePoint>) {
        rule.clear();
        let ends = [index, (index + 1) % self.geometry.shape.sides()];
        let chord = self.geometry.vertices[ends[1]] - self.geometry.vertices[ends[0]];
        let side = Side { index, phase: wavenumber * chord.norm() };
        match ends.map(|vertex| self.singularity_at(vertex)) {
            [None, None] => self.stretch(side, [0.0, 1.0], 0, rule),
            singular => {
                for (end, singularity) in singular.into_iter().enumerate() {
                    let reach = singularity.map_or(0.0, |at| self.graded_end(side, end, at, rule));
                    let rest = if end == 0 { [reach, 0.5] } else { [0.5, 1.0 - reach] };
                    if reach < 0.5 {
                        self.stretch(side, rest, 0, rule);
                    }
                }
            }
        }
    }

    fn along(&self, side: Side, t: f64) -> Point {
        self.geometry.position(self.geometry.shape.on_side(side.index, t))
    }

    /// Gauss points between two fractions of a side.
    fn stretch(
        &self,
        side: Side,
        [from, to]: [f64; 2],
        depth: usize,
        rule: &mut Vec<QuadraturePoint>,
    ) {
        let plain = self.order + 1 + self.geometry.curve.map_or(0, |curve| curve.order + 1);
        let near = match self.singularities {
            [] => plain,
            _ => plain
                .max(self.points_between(self.along(side, from), self.along(side, to), None) + 2),
        };
        let phase = side.phase * (to - from);
        let most = plain.max(self.most_points() + 2);
        if depth < DEEPEST && (near > most || phase > 200.0) {
            let middle = 0.5 * (from + to);
            self.stretch(side, [from, middle], depth + 1, rule);
            return self.stretch(side, [middle, to], depth + 1, rule);
        }
        let oscillating =
            self.order as f64 / 2.0 + 0.25 * phase + 0.4 * self.digits * phase.powf(1.0 / 3.0);
        for &(t, weight) in legendre(near.min(most).max(oscillating.ceil() as usize + 1)) {
            let at = self.geometry.shape.on_side(side.index, from + (to - from) * t);
            rule.push(QuadraturePoint::new(at, weight * (to - from)));
        }
    }

    /// Points crowded towards a singular end. Returns the fraction of the side that they cover.
    fn graded_end(
        &self,
        side: Side,
        end: usize,
        singularity: &Singularity,
        rule: &mut Vec<QuadraturePoint>,
    ) -> f64 {
        let vertex = (side.index + end) % self.geometry.shape.sides();
        let is_tip = (singularity.exponent - 0.5).abs() < 1e-9;
        let mut reach = 0.5;
        // The 1/r parts of a tip's two faces cancel only if both have the very same points, so
        // its rule must not depend on what else either cell sees.
        while !is_tip && reach > 1e-9 {
            let inner = self.along(side, if end == 0 { reach } else { 1.0 - reach });
            let near = self.points_between(singularity.position, inner, Some(vertex));
            if near <= self.order + 2 + self.digits as usize / 2 && side.phase * reach < 2.0 {
                break;
            }
            reach /= 2.0;
        }
        let grading = match singularity.exponent {
            _ if is_tip => 2,
            exponent if exponent < 1.5 => 6,
            _ => 3,
        };
        let points = if is_tip { TIP_POINTS } else { self.graded_points(grading) + 2 };
        // The velocity squared goes like this power of t.
        let power = f64::from(grading) * (2.0 * singularity.exponent - 1.0) - 1.0;
        let smooth =
            is_tip || power > 2.5 || (power > -0.5 && (power - power.round()).abs() < 1e-7);
        let line =
            if smooth { legendre(points) } else { jacobi(points.next_multiple_of(2), power) };
        let direction = Point::from(self.geometry.shape.direction(side.index))
            * if end == 0 { 1.0 } else { -1.0 };
        for &(t, weight) in line {
            let r = reach * t.powi(grading);
            rule.push(QuadraturePoint::near(
                &self.geometry,
                vertex,
                (direction * r).into(),
                weight * f64::from(grading) * r / t,
            ));
        }
        reach
    }
}
