//! One step of the adaptive loop: a discretisation solved, beside a reference that tells its error.

use super::band::{Band, Purpose};
use super::discretisation::Discretisation;
use super::prepared::Analysis;
use crate::diagnostics::{Reporter, Result};
use crate::equation::WaveCondition;
use crate::hydro::ErrorNorm;
use crate::results::{ErrorEstimate, Frequency};

/// The reference has an error of its own, so the difference from it is less than the error.
pub(super) const SAFETY: f64 = 2.0;

/// Round-off, which both solutions share in part.
pub(super) const LEAST_ESTIMATE: f64 = 1e-13;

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
        discretisation.check_size(&analysis.settings, analysis.goal.adapts)?;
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
            if analysis.goal.adapts {
                take_strengths(&mut band.response.frequencies, &reference.response.frequencies);
            }
            bands.push(band);
            references.push(reference);
        }
        Ok(Self { discretisation, bands, references })
    }

    /// Raises the estimates to what a finer step shows of the error. A step's own two solutions
    /// can agree because both miss the same thing. Only what both of the finer step's solutions
    /// show is counted, so that round-off in one of them does not condemn a sound result.
    pub fn revise(&mut self, analysis: &Analysis, finer: &Self) {
        let norm = ErrorNorm { settings: &analysis.settings, bodies: &analysis.bodies };
        for (band, (reported, reference)) in
            self.bands.iter_mut().zip(finer.bands.iter().zip(&finer.references))
        {
            for (index, entry) in band.response.frequencies.iter_mut().enumerate() {
                let [a, b] = [reported, reference]
                    .map(|it| norm.difference(entry, &it.response.frequencies[index]));
                let Some(estimate) = &mut entry.error_estimate else { continue };
                estimate.linear = estimate.linear.max(SAFETY * a.linear.min(b.linear));
                if let (Some(stated), Some(a), Some(b)) =
                    (&mut estimate.mean_force, a.mean_force, b.mean_force)
                {
                    *stated = stated.max(SAFETY * a.min(b));
                }
            }
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Frequency> {
        self.bands.iter().flat_map(|band| &band.response.frequencies)
    }

    /// The largest estimates of any frequency, as they count against the goal.
    pub fn worst(&self) -> ErrorEstimate {
        let of_band = |band: &Band| band.eased_estimates(&band.response.frequencies);
        let estimates = || self.bands.iter().flat_map(of_band);
        ErrorEstimate {
            linear: estimates().map(|estimate| estimate.linear).fold(0.0, f64::max),
            mean_force: estimates().filter_map(|estimate| estimate.mean_force).reduce(f64::max),
            corner_strength: estimates().filter_map(|it| it.corner_strength).reduce(f64::max),
        }
    }
}

pub(super) fn add_estimates(
    analysis: &Analysis,
    entries: &mut [Frequency],
    references: &[Frequency],
) {
    let norm = ErrorNorm { settings: &analysis.settings, bodies: &analysis.bodies };
    let estimate = |difference: f64| (SAFETY * difference).max(LEAST_ESTIMATE);
    for (entry, reference) in entries.iter_mut().zip(references) {
        let difference = norm.difference(entry, reference);
        let beside = norm.beside_waterlines(entry, reference);
        entry.error_estimate = Some(ErrorEstimate {
            linear: estimate(difference.linear),
            mean_force: difference.mean_force.map(|it| estimate(it.max(beside))),
            corner_strength: difference.corner_strength.map(estimate),
        });
    }
}

/// A corner's strength converges slowly, and no run refines for it. So one that is free to choose
/// its space reports the reference's, whose error the estimate bounds too.
fn take_strengths(entries: &mut [Frequency], references: &[Frequency]) {
    for (entry, reference) in entries.iter_mut().zip(references) {
        if entry.error_estimate.is_some_and(|estimate| estimate.corner_strength.is_some()) {
            entry.corner_strength.clone_from(&reference.corner_strength);
        }
    }
}

#[test]
fn a_finer_step_shows_what_an_estimate_missed() {
    let mesh =
        crate::Mesh::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/coarse.msh")).unwrap();
    let settings = crate::Settings { omega: vec![2.0], order: Some(2), ..Default::default() };
    let analysis = Analysis::new(&mesh, &settings).unwrap();
    let first = analysis.first_discretisation();
    let finer = Discretisation { orders: vec![5; first.orders.len()], ..first.clone() };
    let [mut coarse, fine] = [first, finer].map(|it| Step::new(&analysis, it, &|_, _| {}).unwrap());
    let honest = coarse.worst();
    coarse.bands[0].response.frequencies[0].error_estimate =
        Some(ErrorEstimate { linear: 0.0, mean_force: Some(0.0), corner_strength: None });
    coarse.revise(&analysis, &fine);
    assert!(coarse.worst().linear > 0.5 * honest.linear);
    assert!(coarse.worst().mean_force.unwrap() > 0.5 * honest.mean_force.unwrap());
}
