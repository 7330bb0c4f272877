//! Quadratic drag −c·u·|u| as the linear damping −b·u that takes the same mean power.
//!
//! ```text
//! b = (8/3π) c U   for a sinusoid of amplitude U
//! b = √(8/π) c σ   for a Gaussian velocity of standard deviation σ
//! ```
//!
//! The velocity depends on b in turn, so b is found by iteration.

use std::f64::consts::PI;

use super::motions::ForcedEquation;
use crate::diagnostics::{Error, Result, short};
use crate::model::Design;

const MOST_ITERATIONS: usize = 2000;

/// The iteration ends when b changes by less than this share of itself.
const TOLERANCE: f64 = 1e-11;

/// A change of b below this share of its first guess counts as none. That ends the iteration in a
/// mode that moves by round-off alone.
const ROUND_OFF: f64 = 1e-14;

/// b in each mode, in a regular wave of the design's amplitude. Empty without drag.
pub(super) fn in_regular_wave(design: &Design, wave: &ForcedEquation) -> Result<Vec<f64>> {
    let factor = 8.0 / (3.0 * PI) * wave.omega * design.amplitude;
    let speeds = |damping: &[f64]| Ok(wave.solve(damping)?.iter().map(|it| it.norm()).collect());
    iterate(design, factor, speeds, || format!("at {} rad/s", short(wave.omega)))
}

/// b in each mode, in a sea of these waves, each with the variance of the elevation that it stands
/// for. `sea` names it for a message.
pub(super) fn in_gaussian_sea(
    design: &Design,
    waves: &[(ForcedEquation, f64)],
    sea: impl Fn() -> String,
) -> Result<Vec<f64>> {
    // The standard deviation of the surface's vertical velocity.
    let of_wave = |(wave, variance): &(ForcedEquation, f64)| variance * wave.omega.powi(2);
    let surface = waves.iter().map(of_wave).sum::<f64>().sqrt().max(f64::MIN_POSITIVE);
    let speeds = |damping: &[f64]| {
        let mut variances = vec![0.0; damping.len()];
        for (wave, variance) in waves {
            for (sum, motion) in variances.iter_mut().zip(wave.solve(damping)?) {
                *sum += variance * (wave.omega * motion).norm_sqr();
            }
        }
        Ok(variances.into_iter().map(|variance| variance.sqrt() / surface).collect())
    };
    iterate(design, (8.0 / PI).sqrt() * surface, speeds, || format!("in {}", sea()))
}

/// Solves b = factor·c·speeds(b), where the speeds are over that of the water's surface.
fn iterate(
    design: &Design,
    factor: f64,
    speeds: impl Fn(&[f64]) -> Result<Vec<f64>>,
    place: impl Fn() -> String,
) -> Result<Vec<f64>> {
    let drag = &design.drag;
    if drag.is_empty() {
        return Ok(Vec::new());
    }
    // The first guess is for a body that moves with the surface.
    let modes = design.bodies.modes.iter();
    let guess: Vec<f64> = drag.iter().zip(modes).map(|(c, mode)| factor * c / mode.arm).collect();
    let mut damping = guess.clone();
    for _ in 0..MOST_ITERATIONS {
        let mut has_settled = true;
        for (mode, speed) in speeds(&damping)?.into_iter().enumerate() {
            let wanted = factor * drag[mode] * speed;
            let allowed = TOLERANCE * wanted + ROUND_OFF * guess[mode];
            has_settled &= (wanted - damping[mode]).abs() <= allowed;
            damping[mode] = next_guess(damping[mode], wanted);
        }
        if has_settled {
            return Ok(damping);
        }
    }
    let message = format!(
        "the linear damping that stands for drag does not settle {}; add a little --damping, and check that none is negative",
        place()
    );
    Err(Error::new("drag-not-converged", message))
}

/// The speed goes as b⁰ far from a resonance and as 1/b at one, where the plain iteration swings for
/// ever. This geometric mean divides the error by three in both.
fn next_guess(last: f64, wanted: f64) -> f64 {
    if last == 0.0 { wanted } else { last.cbrt() * wanted.cbrt().powi(2) }
}
