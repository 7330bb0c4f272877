//! Quadratic drag −c·u·|u| as the linear damping −b·u that takes the same mean power.
//!
//! ```text
//! b = (8/3π) c U   for a sinusoid of amplitude U
//! b = √(8/π) c σ   for a Gaussian velocity of standard deviation σ
//! ```
//!
//! The velocity depends on b in turn, so b is found by iteration.

use std::f64::consts::PI;

use super::problem::Problem;
use crate::diagnostics::{Error, Result, short};
use crate::linalg::Complex;

const MOST_ITERATIONS: usize = 2000;

/// Of b, relative to itself and to its first guess. The second ends the search in a mode that moves
/// by round-off alone.
const TOLERANCES: [f64; 2] = [1e-11, 1e-14];

/// b in each mode, in a wave of the settings' amplitude; empty without drag. `motion` gives ξ for b.
pub(super) fn in_regular_wave(
    problem: &Problem,
    omega: f64,
    motion: impl Fn(&[f64]) -> Result<Vec<Complex>>,
) -> Result<Vec<f64>> {
    let factor = 8.0 / (3.0 * PI) * omega * problem.settings.wave_amplitude();
    let speeds = |damping: &[f64]| Ok(motion(damping)?.iter().map(|it| it.norm()).collect());
    iterate(problem, factor, speeds, || format!("at {} rad/s", short(omega)))
}

/// The same in a sea, whose surface has a vertical velocity of standard deviation `surface`.
/// `deviations` gives that of each mode's velocity for b.
pub(super) fn in_gaussian_sea(
    problem: &Problem,
    surface: f64,
    deviations: impl Fn(&[f64]) -> Result<Vec<f64>>,
    sea: impl Fn() -> String,
) -> Result<Vec<f64>> {
    let surface = surface.max(f64::MIN_POSITIVE);
    let speeds = |damping: &[f64]| Ok(deviations(damping)?.iter().map(|it| it / surface).collect());
    iterate(problem, (8.0 / PI).sqrt() * surface, speeds, || format!("in {}", sea()))
}

/// Solves b = factor·c·speeds(b), where the speeds are over that of the water's surface.
fn iterate(
    problem: &Problem,
    factor: f64,
    speeds: impl Fn(&[f64]) -> Result<Vec<f64>>,
    place: impl Fn() -> String,
) -> Result<Vec<f64>> {
    let (bodies, drag) = (problem.bodies, &problem.bodies.restraints.drag);
    if drag.is_empty() {
        return Ok(Vec::new());
    }
    // A body that moves with the surface.
    let guess: Vec<f64> = (0..drag.len()).map(|i| factor * drag[i] / bodies.arm(i)).collect();
    let mut damping = guess.clone();
    for _ in 0..MOST_ITERATIONS {
        let mut has_settled = true;
        for (i, speed) in speeds(&damping)?.into_iter().enumerate() {
            let wanted = factor * drag[i] * speed;
            let allowed = TOLERANCES[0] * wanted + TOLERANCES[1] * guess[i];
            has_settled &= (wanted - damping[i]).abs() <= allowed;
            damping[i] = next_guess(damping[i], wanted);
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
