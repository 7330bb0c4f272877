//! The directions that a run solves, and how a sea is shared among them.
//!
//! The headings that were asked for come first. With spreading, the directions of each heading's
//! `Spread` follow, in the same order.

use crate::diagnostics::{Error, Result};
use crate::equation::WaveCondition;
use crate::hydro::Direction;
use crate::settings::validate::bad;
use crate::settings::{Settings, limits};
use crate::waves::Spread;

/// The most frequencies times directions of a run with spreading.
const MOST_WAVES: usize = 50_000;

/// The waves over which a sea at one heading is summed.
pub(super) struct Heading {
    /// In degrees, if headings were asked for.
    pub angle: Option<f64>,
    pub directions: Vec<Direction>,
    /// With spreading, the share of the energy that never meets this side of the section.
    pub left_out: Option<f64>,
}

/// In degrees.
pub(super) fn asked_for(settings: &Settings) -> &[f64] {
    if settings.headings.is_empty() { &[0.0] } else { &settings.headings }
}

/// How much the error of each of these waves counts. One that is solved only for a spread sea counts
/// by its share of the energy, against an even share: a wave that grazes the body is hard to solve,
/// and adds next to nothing.
pub(super) fn weights(settings: &Settings, waves: &[WaveCondition]) -> Vec<f64> {
    let mut by_angle: Vec<(f64, f64)> = asked_for(settings).iter().map(|&it| (it, 1.0)).collect();
    let Some(exponent) = settings.spreading else { return vec![1.0; waves.len()] };
    for &heading in asked_for(settings) {
        let directions = Spread::new(heading, exponent).directions;
        let count = directions.len() as f64;
        by_angle.extend(directions.iter().map(|&(angle, share)| (angle, (share * count).min(1.0))));
    }
    let weight = |wave: &WaveCondition| {
        let own = by_angle.iter().filter(|(angle, _)| *angle == wave.heading);
        own.map(|&(_, weight)| weight).fold(f64::MIN_POSITIVE, f64::max)
    };
    waves.iter().map(weight).collect()
}

/// Every direction to solve, in degrees.
pub(super) fn to_solve(settings: &Settings) -> Result<Vec<f64>> {
    let mut angles = asked_for(settings).to_vec();
    let Some(exponent) = settings.spreading else { return Ok(angles) };
    if !settings.has_seas() {
        return Err(bad(
            "--spreading is for irregular seas; give a --sea or a --spectrum, or leave it out",
        ));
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

/// The most frequencies that the limits allow in these directions.
pub(super) fn most_frequencies(settings: &Settings) -> usize {
    let solved = to_solve(settings).map_or(MOST_WAVES, |angles| angles.len());
    (limits::FREQUENCIES / asked_for(settings).len()).min(MOST_WAVES / solved)
}

/// Their waves are indices among those of finite frequency, in every direction of [`to_solve`].
pub(super) fn headings(settings: &Settings) -> Vec<Heading> {
    let omegas: Vec<f64> = settings.omega.iter().copied().filter(|it| it.is_finite()).collect();
    let mut rising: Vec<usize> = (0..omegas.len()).collect();
    rising.sort_by(|&a, &b| omegas[a].total_cmp(&omegas[b]));
    let direction = |index: usize, share: f64| Direction {
        share,
        waves: rising.iter().map(|wave| index * omegas.len() + wave).collect(),
    };
    let (mut headings, mut extra) = (Vec::new(), asked_for(settings).len()..);
    for (index, &angle) in asked_for(settings).iter().enumerate() {
        let spread = settings.spreading.map(|exponent| Spread::new(angle, exponent));
        let directions = match &spread {
            None => vec![direction(index, 1.0)],
            Some(spread) => (spread.directions.iter().zip(&mut extra))
                .map(|(&(_, share), index)| direction(index, share))
                .collect(),
        };
        let angle = (!settings.headings.is_empty()).then_some(angle);
        headings.push(Heading { angle, directions, left_out: spread.map(|it| it.left_out) });
    }
    headings
}
