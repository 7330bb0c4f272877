//! The reduced model of any system: Galerkin projection on a basis that grows from the residuals.
//!
//! With a real basis Q, the solution is φ = Q·y, where QᵀA(ω)Q·y = Qᵀb. At some trial waves the
//! residuals r = b − AQy are formed, and P⁻¹r is added to Q until they are small: a reduced basis
//! method with P as its preconditioner, as in Davidson's method. The residuals of all trials span
//! few directions, and random combinations of them find those (Halko, Martinsson and Tropp, 2011).
//! Where a whole solution is cheap enough, the basis takes those of the worst trials instead
//! ([`snapshots`]).
//!
//! Only the support's rows of Q are stored, with the loads PQ. S itself is never needed, as
//! A = P + Σ (cᵢ − σᵢ)Vᵢ + Σ (Dⱼ − D₀ⱼ).

mod dense;
mod model;
mod snapshots;
mod trials;

use rayon::prelude::*;

use self::model::Projection;
pub(super) use self::snapshots::Snapshots;
use self::trials::Trials;
use super::factor::ReferenceFactor;
use super::sampling::{Compressed, Sample, Samples};
use crate::assembly::System;
use crate::diagnostics::Result;
use crate::linalg::Buffer;

/// The residuals of fields of unit energy may be this many times the tolerance, as a root mean
/// square: the results err far less than they do. Fitted against the direct solver.
const RESIDUAL_BOUND: f64 = 20.0;

/// The same for a basis of whole solutions. What that lacks is smooth, and shows more in the results.
const RESIDUAL_BOUND_WITH_SNAPSHOTS: f64 = 2.0;

/// Residuals below this are round-off.
const LEAST_RESIDUAL: f64 = 3e-12;

/// The trials end when so many sets of them in a row have passed.
const PASSES: usize = 2;

/// Residuals may be this many times larger at all waves than at the trials.
const FINAL_SLACK: f64 = 3.0;

pub(super) fn solve(
    system: &System,
    factor: &ReferenceFactor,
    snapshots: Option<Snapshots>,
) -> Result<Compressed> {
    let tolerance = 0.1f64.powf(system.digits);
    let multiple = if snapshots.is_some() { RESIDUAL_BOUND_WITH_SNAPSHOTS } else { RESIDUAL_BOUND };
    let bound = (multiple * tolerance).max(LEAST_RESIDUAL);
    let mut trials = Trials::new(system);
    let mut model = Projection::new(system, factor, trials.highest())?;
    let mut trial_bound = bound;
    loop {
        let mut passed = 0;
        while passed < PASSES {
            let trial = |wave| Sample::new(wave, model.solve(wave));
            let tried: Vec<Sample> = trials.next_set().into_par_iter().map(trial).collect();
            let tried: Vec<&Sample> = tried.iter().collect();
            let has_grown = match &snapshots {
                Some(snapshots) => model.grows_by_snapshots(snapshots, &tried, trial_bound)?,
                None => model.grows(&tried, trial_bound)?,
            };
            passed = if has_grown { 0 } else { passed + 1 };
        }
        let samples = Samples::new(system, tolerance, |wave| model.solve(wave));
        if !model.grows(&samples.all(), FINAL_SLACK * bound)? {
            let mut compressed = samples.compress(tolerance)?;
            compressed.loads = Buffer::product(compressed.loads.view(), model.loads().transpose());
            return Ok(compressed);
        }
        // Sampling again costs more than a few vectors too many.
        trial_bound = (trial_bound / FINAL_SLACK).max(LEAST_RESIDUAL);
    }
}
