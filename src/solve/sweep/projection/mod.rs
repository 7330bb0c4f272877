//! The reduced model of any system: Galerkin projection on a basis that grows from the residuals.
//!
//! With a real basis Q, the solution is φ = Q·y, where QᵀA(ω)Q·y = Qᵀb. At some trial waves the
//! residuals r = b − AQy are formed, and P⁻¹r is added to Q until they are small: a reduced basis
//! method with P as its preconditioner, as in Davidson's method. The residuals of all trials span
//! few directions, and random combinations of them find those (Halko, Martinsson and Tropp, 2011).
//!
//! Only the support's rows of Q are stored, with the loads PQ. S itself is never needed, as
//! A = P + Σ (cᵢ − σᵢ)Vᵢ + Σ (Dⱼ − D₀ⱼ).

mod model;

use rayon::prelude::*;

use self::model::Projection;
use super::factor::ReferenceFactor;
use super::sampling::{Compressed, Sample, Samples};
use crate::assembly::System;
use crate::diagnostics::Result;
use crate::linalg::Buffer;

/// A step tries this many waves of a series, and there are trials in up to so many series.
const TRIAL_WAVES: usize = 8;
const TRIAL_SERIES: usize = 4;

/// The residuals of fields of unit energy, all together, may be this many times the tolerance: the
/// results err far less than they do. Fitted against the direct solver on the reference sections.
const RESIDUAL_BOUND: f64 = 100.0;

/// Between the trials, residuals may be this many times larger than at them.
const FINAL_SLACK: f64 = 3.0;

/// Residuals below this are round-off.
const LEAST_RESIDUAL: f64 = 1e-11;

pub(super) fn solve(system: &System, factor: &ReferenceFactor) -> Result<Compressed> {
    let tolerance = 0.1f64.powf(system.digits);
    let bound = (RESIDUAL_BOUND * tolerance).max(LEAST_RESIDUAL);
    let mut trial_sets = trial_sets(system);
    let mut model = Projection::new(system, factor, trial_sets[0][0])?;
    loop {
        // Until every set of trials has passed, one after the other.
        let mut passed = 0;
        for waves in trial_sets.iter().cycle() {
            let trial = |&wave: &usize| Sample::new(wave, model.solve(wave));
            let tried: Vec<Sample> = waves.par_iter().map(trial).collect();
            let has_grown = model.grows(&tried.iter().collect::<Vec<_>>(), bound)?;
            passed = if has_grown { 0 } else { passed + 1 };
            if passed == trial_sets.len() {
                break;
            }
        }
        let samples = Samples::new(system, tolerance, |wave| model.solve(wave));
        let all = samples.all();
        // The squares of the samples' residuals add up.
        let sets = all.len().div_ceil(TRIAL_WAVES);
        if !model.grows(&all, bound * (sets as f64).sqrt() * FINAL_SLACK)? {
            let mut compressed = samples.compress(tolerance)?;
            compressed.loads = Buffer::product(compressed.loads.view(), model.loads().transpose());
            return Ok(compressed);
        }
        // The first trials missed something, so now every sample is one.
        let set = |first| all.iter().skip(first).step_by(sets).map(|sample| sample.wave).collect();
        trial_sets = (0..sets).map(set).collect();
    }
}

/// For each of a few series, waves that crowd towards its ends as Chebyshev points do.
fn trial_sets(system: &System) -> Vec<Vec<usize>> {
    let spread = |count: usize, most: usize| {
        let angle = |index: usize| std::f64::consts::PI * index as f64 / (most - 1) as f64;
        let chosen =
            (0..most).map(|it| (0.5 * (1.0 + angle(it).cos()) * (count - 1) as f64).round());
        let mut chosen: Vec<usize> = chosen.map(|index| index as usize).collect();
        chosen.dedup();
        chosen
    };
    let trials = |index: usize| {
        let mut waves = system.series[index].clone();
        waves.sort_by(|&a, &b| system.waves[a].omega.total_cmp(&system.waves[b].omega));
        spread(waves.len(), TRIAL_WAVES).into_iter().map(|index| waves[index]).collect()
    };
    spread(system.series.len(), TRIAL_SERIES).into_iter().map(trials).collect()
}
