//! The directions that a run solves, and the seas that are summed over them.
//!
//! The headings that were asked for come first. With spreading, the directions of each heading's
//! `Spread` follow, in the same order.

use crate::diagnostics::{Error, Log, Result, short};
use crate::hydro::{Direction, sea_response};
use crate::results::{Frequency, SeaResponse};
use crate::settings::Settings;
use crate::settings::validate::bad;
use crate::waves::Spread;

/// The most frequencies times directions of a run with spreading.
const MOST_WAVES: usize = 50_000;
/// A sea that leaves out more of its energy than this gets a warning.
const MUCH_LEFT_OUT: f64 = 0.03;

/// In degrees.
pub(super) fn asked_for(settings: &Settings) -> &[f64] {
    if settings.headings.is_empty() { &[0.0] } else { &settings.headings }
}

/// Every direction to solve, in degrees.
pub(super) fn to_solve(settings: &Settings) -> Result<Vec<f64>> {
    let mut angles = asked_for(settings).to_vec();
    let Some(exponent) = settings.spreading else { return Ok(angles) };
    if settings.seas.is_empty() {
        return Err(bad("--spreading is for irregular seas; give a --sea, or leave it out"));
    }
    for &heading in asked_for(settings) {
        angles.extend(Spread::new(heading, exponent).directions.iter().map(|(angle, _)| angle));
    }
    if angles.len() * settings.omega.len() > MOST_WAVES {
        let message = format!(
            "with spreading, {} frequencies in {} directions are more than the limit of {MOST_WAVES} waves; give fewer headings in each run",
            settings.omega.len(),
            angles.len()
        );
        return Err(Error::new("too-many-frequencies", message));
    }
    Ok(angles)
}

/// Each sea at each heading. `solved` has every frequency in every direction of [`to_solve`].
pub(super) fn seas(settings: &Settings, solved: &[Frequency], log: &mut Log) -> Vec<SeaResponse> {
    if solved.is_empty() {
        return Vec::new();
    }
    let headings = asked_for(settings);
    let (own, extra) = solved.split_at(headings.len() * settings.omega.len());
    let mut extra = extra.chunks(settings.omega.len());
    let mut seas = Vec::new();
    for (&heading, entries) in headings.iter().zip(own.chunks(settings.omega.len())) {
        let spread = settings.spreading.map(|exponent| Spread::new(heading, exponent));
        let directions = match &spread {
            None => vec![Direction::new(1.0, entries)],
            Some(spread) => (spread.directions.iter().zip(&mut extra))
                .map(|(&(_, share), entries)| Direction::new(share, entries))
                .collect(),
        };
        let left_out = spread.map(|spread| spread.left_out);
        if let Some(share) = left_out.filter(|&share| share > MUCH_LEFT_OUT) {
            log.warn("sea-left-out", format!(
                "at a heading of {}°, {:.0}% of a sea's energy travels at 90° or more from square on, and is left out; if it can reach the other side, solve that with --waves-from",
                short(heading), 100.0 * share
            ));
        }
        for &sea in &settings.seas {
            let response = sea_response(sea, &directions, log);
            seas.push(SeaResponse { heading: entries[0].heading, left_out, ..response });
        }
    }
    seas
}
