//! The resonances that fall between the frequencies solved, so that a curve misses their peaks.

use serde::Serialize;

use crate::results::{Complex64, Frequency, NaturalFrequency, Results};

/// A frequency within this share of a peak's half-width ζωₙ shows 97% of its height.
const CLOSE: f64 = 0.25;

/// The height of a peak is estimated only if the frequencies on either side of it are within this
/// ratio of each other, since the rest of the response must be smooth between them.
const WIDEST_GAP: f64 = 1.5;

#[derive(Serialize)]
pub(super) struct MissedPeak {
    omega: f64,
    heading: Option<f64>,
    /// The index of the mode that moves most.
    mode: usize,
    /// The estimated amplitude of that mode's motion.
    height: Option<f64>,
}

pub(super) fn missed_peaks(results: &Results) -> Vec<MissedPeak> {
    results.natural_frequencies.iter().filter_map(|natural| missed(results, natural)).collect()
}

fn missed(results: &Results, natural: &NaturalFrequency) -> Option<MissedPeak> {
    let NaturalFrequency { omega, heading, .. } = *natural;
    let ratio = natural.damping_ratio.filter(|_| natural.oscillates())?.max(0.0);
    let mode = results.modes.iter().position(|name| *name == natural.mode)?;
    let waves =
        results.frequencies.iter().filter(|it| it.heading == heading && it.floating.is_some());
    let by_omega = |a: &&Frequency, b: &&Frequency| a.omega.total_cmp(&b.omega);
    let nearest = nearest_motions(waves.clone(), omega, mode);
    let below = waves.clone().filter(|wave| wave.omega <= omega).max_by(by_omega)?;
    let above = waves.filter(|wave| wave.omega > omega).min_by(by_omega)?;
    if (omega - below.omega).min(above.omega - omega) <= CLOSE * ratio * omega {
        return None;
    }
    let height = nearest.map_or(f64::NAN, |samples| through_a_pole(samples, omega).norm());
    let is_known = height.is_finite() && above.omega <= WIDEST_GAP * below.omega;
    Some(MissedPeak { omega, heading, mode, height: is_known.then_some(height) })
}

/// The frequency and the motion in one mode, at the four distinct frequencies that are nearest to `omega`.
fn nearest_motions<'a>(
    waves: impl Iterator<Item = &'a Frequency>,
    omega: f64,
    mode: usize,
) -> Option<[(f64, Complex64); 4]> {
    let mut samples: Vec<(f64, Complex64)> =
        waves.filter_map(|wave| Some((wave.omega, wave.floating.as_ref()?.rao[mode]))).collect();
    samples.sort_by(|a, b| (a.0 - omega).abs().total_cmp(&(b.0 - omega).abs()));
    samples.dedup_by_key(|sample| sample.0);
    samples.first_chunk().copied()
}

/// Near a resonance the motion is g(ω)/(ω − p), with a complex pole p and a smooth g. Four samples fix p and
/// a quadratic g: the third divided difference of g = (ω − p)ξ then vanishes.
fn through_a_pole(samples: [(f64, Complex64); 4], omega: f64) -> Complex64 {
    let weight = |at: f64| {
        samples.iter().filter(|it| it.0 != at).map(|it| 1.0 / (at - it.0)).product::<f64>()
    };
    let difference = |factor: &dyn Fn(f64) -> Complex64| -> Complex64 {
        samples.iter().map(|&(at, motion)| weight(at) * motion * factor(at)).sum()
    };
    let pole = difference(&|at| at.into()) / difference(&|_| Complex64::ONE);
    let nodes: f64 = samples.iter().map(|&(at, _)| omega - at).product();
    nodes * difference(&|at| (at - pole) / (omega - at)) / (omega - pole)
}

#[test]
fn the_height_of_a_missed_peak_is_near_that_of_a_run_at_its_frequency() {
    let mesh =
        crate::Mesh::read(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/data/coarse.msh")).unwrap();
    let solve = |omega: Vec<f64>| {
        let mut settings = crate::Settings { omega, order: Some(2), ..Default::default() };
        settings.body.mass = Some(crate::Mass::Auto);
        settings.body.gyration = Some(0.6);
        crate::Analysis::new(&mesh, &settings).unwrap().run().unwrap().results
    };
    let peaks = missed_peaks(&solve((0..9).map(|step| 1.5 + 0.3 * f64::from(step)).collect()));
    assert!(peaks.iter().any(|peak| peak.mode == 2));
    for peak in peaks {
        let exact = solve(vec![peak.omega]).frequencies[0].floating.clone().unwrap().rao[peak.mode];
        let share = peak.height.unwrap() / exact.norm();
        assert!((0.99..1.01).contains(&share), "mode {}: {share}", peak.mode);
    }
}
