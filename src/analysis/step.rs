//! One step of the adaptive loop: a discretisation solved, beside a reference that tells its error.

use super::band::{Band, Purpose};
use super::discretisation::Discretisation;
use super::prepared::Analysis;
use crate::diagnostics::{Reporter, Result};
use crate::equation::WaveCondition;
use crate::hydro::ErrorNorm;
use crate::results::{ErrorEstimate, Frequency};

/// The reference has an error of its own, so the difference from it is less than the error.
const SAFETY: f64 = 2.0;

/// Round-off, which both solutions share in part.
const LEAST_ESTIMATE: f64 = 1e-13;

pub(super) struct Step {
    pub discretisation: Discretisation,
    /// The finite frequencies first, if there are any, and then the infinite one.
    pub bands: Vec<Band>,
    /// The reference solution of each band. Empty without an estimate, or once it has served.
    pub references: Vec<Band>,
}

impl Step {
    pub fn new(
        analysis: &Analysis,
        discretisation: Discretisation,
        progress: Reporter,
    ) -> Result<Self> {
        discretisation.check_size(&analysis.settings)?;
        let (finite, mut infinite): (Vec<WaveCondition>, Vec<WaveCondition>) =
            analysis.waves.iter().partition(|wave| wave.is_finite());
        infinite.truncate(1);
        let (mut bands, mut references) = (Vec::new(), Vec::new());
        for waves in [finite, infinite].iter().filter(|waves| !waves.is_empty()) {
            let solve = |purpose, progress| {
                Band::solve(analysis, &discretisation, waves, purpose, progress)
            };
            if !analysis.settings.estimate {
                bands.push(solve(Purpose::Reported, progress)?);
                continue;
            }
            // The reference is the larger share of the work, so it is the one that reports.
            let (reference, band) = rayon::join(
                || solve(Purpose::Reference, progress),
                || solve(Purpose::Reported, &|_, _| {}),
            );
            let (mut band, reference) = (band?, reference?);
            add_estimates(
                analysis,
                &mut band.response.frequencies,
                &reference.response.frequencies,
            );
            bands.push(band);
            references.push(reference);
        }
        Ok(Self { discretisation, bands, references })
    }

    pub fn entries(&self) -> impl Iterator<Item = &Frequency> {
        self.bands.iter().flat_map(|band| &band.response.frequencies)
    }

    /// The largest estimates of any frequency.
    pub fn worst(&self) -> ErrorEstimate {
        let estimates = || self.entries().filter_map(|entry| entry.error_estimate);
        ErrorEstimate {
            linear: estimates().map(|estimate| estimate.linear).fold(0.0, f64::max),
            mean_force: estimates().filter_map(|estimate| estimate.mean_force).reduce(f64::max),
        }
    }
}

fn add_estimates(analysis: &Analysis, entries: &mut [Frequency], references: &[Frequency]) {
    let norm = ErrorNorm { settings: &analysis.settings, bodies: &analysis.bodies };
    let estimate = |difference: f64| (SAFETY * difference).max(LEAST_ESTIMATE);
    for (entry, reference) in entries.iter_mut().zip(references) {
        let difference = norm.difference(entry, reference);
        entry.error_estimate = Some(ErrorEstimate {
            linear: estimate(difference.linear),
            mean_force: difference.mean_force.map(estimate),
        });
    }
}
