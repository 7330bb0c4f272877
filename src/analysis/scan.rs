//! Scans: solutions for added mass and damping alone, at many frequencies and with no estimate.
//!
//! They find the natural frequencies, and tell which frequencies a run needs.

use super::band::{Purpose, potentials};
use super::discretisation::Discretisation;
use super::prepared::Analysis;
use crate::diagnostics::Result;
use crate::hydro::{Curves, first_order};
use crate::results::Frequency;

/// An interval that is too long is split into at least this many, and into steps of this ratio.
const LEAST_PARTS: f64 = 6.0;
const STEP: f64 = 1.03;

/// That is done no more than this many times, to no more than this many frequencies at a time.
const MOST_ROUNDS: usize = 3;
const MOST_ADDED: usize = 1000;

/// An interval shorter than this share of its frequency is not split. Water that is all but trapped
/// in a gap has resonances narrower still, which any real damping removes.
const SHORTEST: f64 = 1e-3;

/// The tolerance, and that share, of an interval that holds a natural frequency. A tolerance bounds
/// the error of the rougher of two interpolants, and that of the one used is far smaller.
const AT_A_ROOT: (f64, f64) = (1e-4, 1e-6);

pub(super) struct Scan<'a> {
    pub analysis: &'a Analysis,
    pub discretisation: Discretisation,
    /// In degrees.
    pub headings: Vec<f64>,
}

impl<'a> Scan<'a> {
    /// In the space that a run would first try for waves up to `highest`.
    pub fn up_to(analysis: &'a Analysis, highest: f64, headings: Vec<f64>) -> Result<Self> {
        let mut alike = analysis.clone();
        alike.settings.omega = vec![highest];
        let discretisation = alike.first_discretisation();
        discretisation.check_size(&analysis.settings, false)?;
        Ok(Self { analysis, discretisation, headings })
    }

    /// The entries at each heading. The frequencies are all finite, or the infinite one alone.
    pub fn solve(&self, omegas: &[f64]) -> Result<Vec<Vec<Frequency>>> {
        let analysis = self.analysis;
        let waves = analysis.waves_at(&self.headings, omegas);
        let (boundaries, solutions) =
            potentials(analysis, &self.discretisation, &waves, Purpose::Scan, &|_, _| {})?;
        let entries = first_order(&analysis.problem(&boundaries, &waves), &solutions);
        Ok(entries.chunks(omegas.len()).map(<[_]>::to_vec).collect())
    }

    /// At each heading, through these frequencies and enough others to meet the tolerance.
    pub fn curves(&self, omegas: &[f64], tolerance: f64) -> Result<Vec<Curves>> {
        let of_entries = |entries: &Vec<_>| Curves::new(&self.analysis.bodies.list, entries);
        let mut curves: Vec<Curves> = self.solve(omegas)?.iter().map(of_entries).collect();
        for _ in 0..MOST_ROUNDS {
            if !self.refine(&mut curves, tolerance, |_, _| false)? {
                break;
            }
        }
        Ok(curves)
    }

    /// Solves more frequencies wherever the curves' error is above the tolerance, and says whether
    /// it did. It asks more where `holds_root` is true of a heading's index and an interval.
    pub fn refine(
        &self,
        curves: &mut [Curves],
        tolerance: f64,
        holds_root: impl Fn(usize, [f64; 2]) -> bool,
    ) -> Result<bool> {
        let mut added = Vec::new();
        for (sample, &[from, to]) in curves[0].omegas().array_windows().enumerate() {
            let needs_split = |(heading, curves): (usize, &Curves)| {
                let (tolerance, shortest) =
                    if holds_root(heading, [from, to]) { AT_A_ROOT } else { (tolerance, SHORTEST) };
                to - from > shortest * to && curves.error_after(sample) > tolerance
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
        let is_at_peak =
            curves[0].omegas().array_windows().any(|[from, to]| to - from < SHORTEST * to);
        match self.solve(&added) {
            Ok(solved) => curves.iter_mut().zip(solved).for_each(|(curves, it)| curves.add(&it)),
            Err(_) if is_at_peak => return Ok(false),
            Err(error) => return Err(error),
        }
        Ok(true)
    }
}
