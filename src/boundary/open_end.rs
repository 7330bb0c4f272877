//! An end of the water through which waves leave, and how many depth modes it needs.

use std::f64::consts::{LN_10, PI};

use rustc_hash::FxHashSet;

use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::Complex;
use crate::mesh::CellSide;
use crate::settings::Side;
use crate::waves::PropagatingMode;

/// Their cost grows as the square of their number.
const MOST_MODES: f64 = 4000.0;

/// A bed whose height varies by less than this share of the depth is level.
const LEVEL: f64 = 1e-7;

/// Modes up to this many times the basis's own wavenumber, for each digit, still see the basis.
/// Fitted on bodies that touch the end.
const RESOLVED_PER_DIGIT: f64 = 0.3;

/// The dense block of an end is factorised if it has more modes than so many, and one more for
/// every so many dofs. Fitted: there the fill costs what the sweep's extra directions would.
const MANY_MODES: (f64, f64) = (12.0, 10.0);

/// A vertical line from the bed to the surface, beyond which the depth is constant.
#[derive(Clone, Debug)]
pub(crate) struct OpenEnd {
    pub side: Side,
    pub x: f64,
    pub depth: f64,
    pub faces: Vec<CellSide>,
    /// The distance to the nearest thing that stirs up evanescent modes: all but a level bed.
    pub clearance: f64,
    /// The points of those things that no other is both as near to the end and as high as. Of all
    /// their points, these are where a wave is strongest for its distance from the end.
    pub exposed: Vec<Point>,
}

impl OpenEnd {
    /// The left one first. The `lossy` faces stir up evanescent modes, as obstacles do.
    pub fn all(domain: &Domain, lossy: &FxHashSet<CellSide>) -> Vec<Self> {
        let on = |side| Self::on(domain, side, lossy);
        [Side::Left, Side::Right].into_iter().filter_map(on).collect()
    }

    /// In deep water an end has no faces. It only says at which x the waves' phases are taken.
    pub(super) fn deep(side: Side, x: f64) -> Self {
        Self {
            side,
            x,
            depth: f64::INFINITY,
            faces: Vec::new(),
            clearance: f64::INFINITY,
            exposed: Vec::new(),
        }
    }

    fn on(domain: &Domain, side: Side, lossy: &FxHashSet<CellSide>) -> Option<Self> {
        // The water lies to the left of a face, so the right end's faces run upwards.
        let is_on_side = |&face: &CellSide| {
            let [from, to] = domain.grid.end_points(face);
            (to.y > from.y) == (side == Side::Right)
        };
        let faces: Vec<CellSide> = domain.faces_of(Role::Radiation).filter(is_on_side).collect();
        let foot = domain.extent(faces.iter().copied())?.low;
        let depth = -foot.y;
        let mut points = Vec::new();
        for face in domain.faces.iter().filter(|it| it.role.is_solid() || lossy.contains(&it.at)) {
            let outline = || domain.outline([face.at].into_iter());
            let is_level = outline().all(|point| (point.y - foot.y).abs() <= LEVEL * depth);
            if !is_level || face.role.body().is_some() {
                points.extend(outline());
            }
        }
        let distance = |point: &Point| (point.x - foot.x).abs();
        points.sort_by(|a, b| distance(a).total_cmp(&distance(b)).then(b.y.total_cmp(&a.y)));
        points.dedup_by(|further, kept| further.y <= kept.y);
        let clearance = points.first().map_or(f64::INFINITY, distance);
        Some(Self { side, x: foot.x, depth, faces, clearance, exposed: points })
    }

    /// An x, counted in the direction that leads out through this end.
    pub fn outwards(&self, x: f64) -> f64 {
        if self.side == Side::Right { x } else { -x }
    }

    /// Its distance from x = 0, counted outwards.
    pub fn distance(&self) -> f64 {
        self.outwards(self.x)
    }

    pub fn mode(&self, wave: &WaveCondition) -> PropagatingMode {
        PropagatingMode::new(wave.nu, self.depth)
    }

    /// Λ of the propagating mode: what leaves has ∂φ/∂n = −Λφ.
    pub fn symbol(&self, equation: Equation, wave: &WaveCondition) -> Complex {
        equation.propagating_symbol(self.mode(wave).wavenumber, wave, self.distance())
    }

    /// The number of evanescent modes, for cells of these orders.
    pub fn modes(&self, domain: &Domain, order: impl Fn(usize) -> usize, digits: f64) -> usize {
        self.modes_needed(domain, order, digits).min(MOST_MODES) as usize
    }

    /// A mode that is left out returns to the nearest obstacle weakened by e^{−2kd}, and the m-th
    /// has k ≈ mπ/h. Where an obstacle touches the end, what the basis resolves sets the bound.
    fn modes_needed(&self, domain: &Domain, order: impl Fn(usize) -> usize, digits: f64) -> f64 {
        let of_basis =
            |&face: &CellSide| PI * (order(face.cell) + 1) as f64 / domain.grid.chord(face);
        let of_basis = self.faces.iter().map(of_basis).fold(0.0, f64::max);
        let decayed = 0.5 * LN_10 * digits / self.clearance;
        decayed.min(RESOLVED_PER_DIGIT * digits * of_basis) * self.depth / PI + 1.0
    }

    /// Whether to factorise the evanescent part of the operator with the matrix. That fills the
    /// factor, but spares the sweep a direction for each mode.
    pub(super) fn has_many_modes(
        &self,
        domain: &Domain,
        order: impl Fn(usize) -> usize,
        digits: f64,
    ) -> bool {
        let dofs: usize = self.faces.iter().map(|face| order(face.cell)).sum();
        self.modes_needed(domain, order, digits) > MANY_MODES.0 + dofs as f64 / MANY_MODES.1
    }

    /// Whether the modes run out before they give six digits.
    pub fn is_cramped(&self, domain: &Domain) -> bool {
        self.modes_needed(domain, |_| 2, 6.0) > MOST_MODES
    }
}
