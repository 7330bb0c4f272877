//! The frequencies that retardation functions need, and their check by Ogilvie's relation.

use super::frequencies;
use super::prepared::Analysis;
use super::scan::Scan;
use crate::diagnostics::{Log, Result, listed, short};
use crate::domain::Domain;
use crate::hydro::Retardation;
use crate::results::Results;
use crate::settings::{Export, Settings};

/// The frequencies first reach this ω²/g times the body's size, in about this many even steps.
const HIGHEST: f64 = 20.0;
const STEPS: f64 = 160.0;

/// The steps grow if there would be more than this many.
const MOST_STEPS: f64 = 2000.0;

/// Of the damping's interpolation.
const TOLERANCE: f64 = 1e-3;

/// As a share of the highest frequency.
const BESIDE_A_PEAK: f64 = 0.03;

/// While Ogilvie's relation is off by more than `AIM`, the range grows by this factor, so many times.
const GROWTH: (f64, usize) = (1.3, 3);
const AIM: f64 = 4e-3;

/// An error above this gets a warning.
const LARGE_ERROR: f64 = 1e-2;

pub(super) fn first_highest(domain: &Domain, settings: &Settings) -> f64 {
    (HIGHEST * settings.gravity / domain.feature_size()).sqrt()
}

/// Even steps from zero to past `highest`, but for those near one of the settings' frequencies.
pub(super) fn lacking(domain: &Domain, settings: &Settings, highest: f64) -> Vec<f64> {
    let given = settings.omega.iter().copied().filter(|omega| omega.is_finite());
    let highest = given.clone().fold(highest, f64::max);
    let step = (first_highest(domain, settings) / STEPS).max(highest / MOST_STEPS);
    let mut omegas = frequencies::round_steps(0.0, highest, step);
    let near = 0.3 * omegas[0];
    omegas.retain(|omega| given.clone().all(|other| (omega - other).abs() > near));
    omegas
}

/// Adds the frequencies that a scan finds needed: at sharp peaks of the damping, and in its tail.
pub(super) fn prepare(analysis: &mut Analysis) -> Result<()> {
    if !analysis.settings.exports.contains(&Export::Retardation) {
        return Ok(());
    }
    let mut last_error = f64::INFINITY;
    for growths in 0.. {
        let omegas = analysis.finite_frequencies();
        let highest = omegas[omegas.len() - 1];
        let scan = Scan::up_to(analysis, highest, vec![0.0])?;
        let mut curves = scan.curves(&omegas, TOLERANCE)?.swap_remove(0);
        // A peak that is still unresolved is found from the added mass beside it. Samples on it
        // would count it twice, and be the hardest of the run to solve.
        let mut unresolved = curves.omegas();
        unresolved.retain(|&omega| !curves.are_resolved_at(omega));
        curves.retain(|omega| {
            let is_beside = |peak: &f64| (omega - peak).abs() < BESIDE_A_PEAK * highest;
            omegas.contains(&omega) || !unresolved.iter().any(is_beside)
        });
        let infinite = &scan.solve(&[f64::INFINITY])?[0][0];
        analysis.add_frequencies(&curves.omegas())?;

        // The tail shows most at the highest frequency.
        let (_, error) =
            Retardation::of(curves, infinite).ogilvie_errors().pop().expect("there is one");
        let higher = GROWTH.0 * highest;
        let would_help = error > AIM && error < last_error;
        let is_in_reach =
            higher < frequencies::highest_in_reach(&analysis.domain, &analysis.settings);
        if !would_help || !is_in_reach || growths == GROWTH.1 {
            break;
        }
        analysis.add_frequencies(&lacking(&analysis.domain, &analysis.settings, higher))?;
        last_error = error;
    }
    Ok(())
}

/// Gives each entry the error of Ogilvie's relation, as a check.
pub(super) fn check(results: &mut Results, log: &mut Log) {
    if !results.settings.exports.contains(&Export::Retardation) {
        return;
    }
    let retardation = Retardation::new(&results.bodies, &results.frequencies);
    let errors = retardation.ogilvie_errors();
    if !retardation.ringing.is_empty() {
        log.note("retardation-rings", format!(
            "water that is all but trapped rings at {} rad/s; the retardation functions take that from the added mass, and fade it out over their {} s",
            listed(retardation.ringing.iter().map(|omega| format!("{omega:.3}"))),
            short(retardation.times[retardation.times.len() - 1])
        ));
    }
    for entry in results.frequencies.iter_mut().filter(|entry| entry.omega.is_finite()) {
        let sample = errors.partition_point(|&(omega, _)| omega <= entry.omega) - 1;
        entry.checks.insert("ogilvie".into(), errors[sample].1);
    }
    let inexact: Vec<_> = errors.iter().filter(|&&(_, error)| error > LARGE_ERROR).collect();
    if let Some((omega, error)) = inexact.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        log.warn("retardation-inexact", format!(
            "the retardation functions miss the added mass by over 1% at {} of {} frequencies, most at {} rad/s, by {:.1}%. If the water of a gap or a moonpool resonates there, it rings for longer than they last, so do not rely on them near it; if that is the highest frequency, add higher ones with --omega",
            inexact.len(), errors.len(), short(*omega), 100.0 * error
        ));
    }
}
