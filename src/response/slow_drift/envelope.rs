//! What an anchor line does at the largest offsets of its fairlead in a sea.
//!
//! In each band the fairlead's largest displacements lie on an ellipse, whose shape is their covariance.
//! The codes' rule adds the ellipse of one band's largest values to that of the other's significant
//! ones. The line's own curve is read all round that sum, so a line whose tension is linear in the
//! displacement gets exactly the rule's tension.

use std::f64::consts::TAU;

use nalgebra::Matrix2;

use crate::element::Point;
use crate::model::{Anchorage, Line};
use crate::response::statistics::most_probable_largest;

/// The envelope is read in this many directions, starting from that in which the tension rises most.
const DIRECTIONS: u32 = 24;

/// The worst that happens to a line.
#[derive(Default)]
pub(super) struct LineExtremes {
    pub tension: f64,
    pub goes_slack: bool,
    /// The greatest upward force on an anchor that should lie flat.
    pub anchor_lift: f64,
}

/// `bands` has m₀ and m₂ of the fairlead's displacement in each band. The line is at its mean offset.
pub(super) fn extremes(
    line: &Line,
    anchorage: &Anchorage,
    bands: [[Matrix2<f64>; 2]; 2],
    hours: f64,
) -> LineExtremes {
    // Each band's largest value over its standard deviation is that of the tension.
    let peak_factors = bands.map(|moments| {
        let [m0, m2] = moments.map(|it| line.direction.dot(&(it * line.direction)));
        if m0 > 0.0 { most_probable_largest(m0, m2.max(0.0), hours) / m0.sqrt() } else { 0.0 }
    });
    let chord = anchorage.chord(line.fairlead);
    let axis = chord.try_normalize(0.0).unwrap_or(line.direction.push(0.0));
    let mut extremes = LineExtremes::default();
    for turn in 0..DIRECTIONS {
        let direction = nalgebra::Rotation2::new(TAU * f64::from(turn) / f64::from(DIRECTIONS))
            * line.direction;
        let [wave, slow] = bands.map(|[covariance, _]| {
            let farthest = covariance * direction;
            let variance = direction.dot(&farthest);
            if variance > 0.0 { farthest / variance.sqrt() } else { Point::zeros() }
        });
        for displacement in
            [peak_factors[0] * wave + 2.0 * slow, 2.0 * wave + peak_factors[1] * slow]
        {
            // The motion is linear, so across the chord it swings round the anchor. Taken straight, it
            // would stretch a taut line by a second-order amount that the body in truth gives way to.
            let along = displacement.dot(&axis.xy());
            let swung = (chord + displacement.push(0.0) - along * axis).try_normalize(0.0);
            let moved = swung.unwrap_or(axis) * (chord.norm() + along).max(0.0);
            let pull = anchorage.pull(moved);
            extremes.tension = extremes.tension.max(pull.tension());
            extremes.goes_slack |= anchorage.is_slack(moved, &pull);
            extremes.anchor_lift = extremes.anchor_lift.max(anchorage.lift(&pull));
        }
    }
    extremes
}
