//! How many Fourier modes a body of revolution needs.
//!
//! First-order loads need n = 0 and 1. Of the incident wave's mode n, a body of radius a scatters
//! about J_n(ka). That is the error of a potential if the modes stop before n, and its square is the
//! error of a mean force.

use crate::boundary::Boundaries;
use crate::diagnostics::{Error, Result, short};
use crate::equation::WaveCondition;
use crate::hydro::Purpose;
use crate::model::Water;
use crate::settings::limits;
use crate::waves::bessel;

/// The truncation may use this many of the digits that every other one has.
const SPARED_DIGITS: f64 = 1.0;

/// The number of modes, from n = 0 on. The comparison has one more, so that the estimate
/// covers this choice.
pub(super) fn needed(
    water: &Water,
    boundaries: &Boundaries,
    waves: &[WaveCondition],
    digits: f64,
    purpose: Purpose,
) -> Result<usize> {
    // Only the first two modes give a force, and only an incident wave has any others.
    let needs_more = purpose != Purpose::Scan && waves[0].is_finite();
    let Some(end) = boundaries.ends.first().filter(|_| needs_more) else { return Ok(2) };
    let radius = (end.x - end.clearance).max(0.0);
    let highest = waves.iter().max_by(|a, b| a.omega.total_cmp(&b.omega));
    let highest = highest.expect("there are waves");
    let ka = highest.wavenumber * radius;
    let power = if water.probes.is_empty() { 2 } else { 1 };
    let tolerance = 0.1f64.powf(digits - SPARED_DIGITS);
    let is_enough = |&last: &usize| bessel::j(last, ka).abs().powi(power) < tolerance;
    let last = (ka.min(1e6) as usize + 1..limits::FOURIER_MODES).find(is_enough).ok_or_else(|| {
        let message = format!(
            "at {} rad/s the body is {} wavelengths round, which takes more than the limit of {} Fourier modes; solve lower frequencies",
            short(highest.omega), short(ka), limits::FOURIER_MODES
        );
        Error::new("too-many-fourier-modes", message)
    })?;
    Ok(last + 1 + usize::from(purpose == Purpose::Comparison))
}
