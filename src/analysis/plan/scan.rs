//! Scans: solutions for the linear coefficients alone, at many frequencies and with no estimate.
//!
//! They find the natural frequencies, and tell which frequencies a run needs.

use crate::analysis::adapt::{Discretisation, Extent, solve_water};
use crate::analysis::bands;
use crate::analysis::cells::Cells;
use crate::diagnostics::Result;
use crate::hydro::{self, Purpose};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Goal, Model};
use crate::response::Curves;

/// An interval that is too long is split into at least this many parts.
const LEAST_PARTS: f64 = 6.0;
/// The frequencies that split an interval rise by no more than this ratio.
const STEP: f64 = 1.03;

/// A scan splits its intervals no more than this many times.
const MOST_ROUNDS: usize = 4;
/// One round adds no more than this many frequencies.
const MOST_ADDED: usize = 1000;

/// An interval shorter than this share of its frequency is not split. Water that is all but trapped
/// in a gap has resonances narrower still, which any real damping removes.
const SHORTEST: f64 = 1e-3;

/// The tolerance of an interval that holds a natural frequency. A tolerance bounds the error of the
/// rougher of two interpolants, and that of the one used is far smaller.
const TOLERANCE_AT_A_ROOT: f64 = 1e-4;
/// An interval that holds a natural frequency is split down to this share of it.
const SHORTEST_AT_A_ROOT: f64 = 1e-6;

/// The tolerance of the levels of the held results.
const TOLERANCE_OF_LEVELS: f64 = 1e-2;
/// An interval is split down to this share of its frequency to follow the levels.
const SHORTEST_FOR_LEVELS: f64 = 1e-4;

pub(crate) struct Scan<'a> {
    pub model: &'a Model,
    /// Each with the highest frequency that it serves, in rising order of those. The last also serves
    /// all higher ones.
    pub discretisations: Vec<(f64, Discretisation)>,
    /// In degrees.
    pub headings: Vec<f64>,
    /// Whether the curves follow the levels of the held results too.
    pub follows_levels: bool,
}

impl<'a> Scan<'a> {
    /// A scan in the spaces that a run would first try for these finite frequencies.
    pub(super) fn over(
        model: &'a Model,
        cells: &Cells,
        omegas: &[f64],
        goal: Goal,
        headings: Vec<f64>,
    ) -> Result<Self> {
        let discretisations = bands::ladder(model, cells, omegas, goal)?;
        for (_, discretisation) in &discretisations {
            discretisation.check_size(&model.method, false)?;
        }
        Ok(Self { model, discretisations, headings, follows_levels: false })
    }

    /// The hydrodynamics at each heading. The frequencies are finite and rising, or the infinite one.
    pub(super) fn solve(&self, omegas: &[f64]) -> Result<Hydrodynamics> {
        self.solve_for(Purpose::Scan, omegas)
    }

    /// The same, with all that a solution for this purpose has but the strengths of the corners.
    pub(super) fn solve_for(&self, purpose: Purpose, omegas: &[f64]) -> Result<Hydrodynamics> {
        let serving = |omega: f64| {
            let too_low = self.discretisations.partition_point(|(highest, _)| *highest < omega);
            too_low.min(self.discretisations.len() - 1)
        };
        let mut all = Hydrodynamics::default();
        for omegas in omegas.chunk_by(|&a, &b| serving(a) == serving(b)) {
            let (_, discretisation) = &self.discretisations[serving(omegas[0])];
            let waves = self.model.waves_at(&self.headings, omegas);
            let solved = solve_water(
                self.model,
                discretisation,
                waves,
                purpose,
                Extent::Results,
                &|_, _| {},
            )?;
            all.append(hydro::hydrodynamics(&solved, purpose, self.model.method.route, &[])?);
        }
        Ok(all)
    }

    /// The curves at each heading, through the waves of some hydrodynamics.
    pub(super) fn curves_through(&self, water: &Hydrodynamics) -> Vec<Curves> {
        let modes = &self.model.water.bodies.modes;
        let mut curves = vec![Curves::new(modes, []); self.headings.len()];
        self.add(&mut curves, water);
        curves
    }

    /// Adds the waves of some hydrodynamics to the curves at each heading.
    pub(super) fn add(&self, curves: &mut [Curves], water: &Hydrodynamics) {
        let levels_in = self.follows_levels.then_some(&*self.model.water);
        for (curves, &heading) in curves.iter_mut().zip(&self.headings) {
            curves.add(water, heading, levels_in);
        }
    }

    /// The curves at each heading, through these frequencies and enough others to meet the tolerance.
    pub(super) fn curves(&self, omegas: &[f64], tolerance: f64) -> Result<Vec<Curves>> {
        let mut curves = self.curves_through(&self.solve(omegas)?);
        for _ in 0..MOST_ROUNDS {
            if !self.refine(&mut curves, tolerance, |_, _| false)? {
                break;
            }
        }
        Ok(curves)
    }

    /// Solves more frequencies wherever the curves' error is above the tolerance, and says whether
    /// it did. It asks more where `holds_root` is true of a heading's index and an interval.
    pub(super) fn refine(
        &self,
        curves: &mut [Curves],
        tolerance: f64,
        holds_root: impl Fn(usize, [f64; 2]) -> bool,
    ) -> Result<bool> {
        let omegas = curves[0].omegas();
        let mut added = Vec::new();
        for (sample, &[from, to]) in omegas.array_windows().enumerate() {
            let needs_split = |(heading, curves): (usize, &Curves)| {
                let at_root = holds_root(heading, [from, to]);
                let shortest = if at_root { SHORTEST_AT_A_ROOT } else { SHORTEST };
                let tolerance = if at_root { TOLERANCE_AT_A_ROOT } else { tolerance };
                let misses_coefficients =
                    to - from > shortest * to && curves.error_after(sample) > tolerance;
                let misses_levels = to - from > SHORTEST_FOR_LEVELS * to
                    && curves.error_of_levels_after(sample) > TOLERANCE_OF_LEVELS;
                misses_coefficients || misses_levels
            };
            if curves.iter().enumerate().any(needs_split) {
                let parts = (to / from).log(STEP).max(LEAST_PARTS).ceil();
                let inner = (1..parts as usize).map(|part| part as f64 / parts);
                added.extend(inner.map(|share| from * (to / from).powf(share)));
            }
        }
        if added.is_empty() {
            return Ok(false);
        }
        let stride = added.len().div_ceil(MOST_ADDED);
        let added: Vec<f64> = added.into_iter().step_by(stride).collect();
        // At the very peak of a very narrow resonance the equations may be singular to working precision.
        // The samples so far then already pin it down.
        let is_at_peak = omegas.array_windows().any(|[from, to]| to - from < SHORTEST * to);
        let solved = match self.solve(&added) {
            Err(_) if is_at_peak => return Ok(false),
            solved => solved?,
        };
        self.add(curves, &solved);
        Ok(true)
    }
}
