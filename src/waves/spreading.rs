//! Short-crested seas, whose energy goes as cosᴺ of the angle from their heading.

use crate::quadrature::legendre;
use crate::settings::validate::MOST_HEADING;

/// The directions solved for each heading.
const DIRECTIONS: usize = 16;
/// Directions with less than this share of the peak's energy density are not solved.
const NEGLIGIBLE: f64 = 1e-6;

/// A rule for integrals over a sea's directions.
pub(crate) struct Spread {
    /// Angles from 0 to 90°, each with its share of the energy. Results at −θ equal those at θ,
    /// so one angle stands for both.
    pub directions: Vec<(f64, f64)>,
    /// The share at 90° or more from square on, which never meets this side of the section.
    pub left_out: f64,
}

impl Spread {
    /// `heading` is in degrees.
    pub fn new(heading: f64, exponent: f64) -> Self {
        let heading = heading.abs();
        let density = |offset: f64| offset.to_radians().cos().max(0.0).powf(exponent);
        let half_width = NEGLIGIBLE.powf(1.0 / exponent).acos().to_degrees();
        let energy_beyond = |from: f64| -> f64 {
            let width = (half_width - from).max(0.0);
            legendre(96).iter().map(|&(t, w)| w * width * density(from + t * width)).sum()
        };
        let left_out = 0.5 * energy_beyond(90.0 - heading) / energy_beyond(0.0);

        let (first, last) = ((heading - half_width).max(0.0), (heading + half_width).min(90.0));
        let mut directions = Vec::new();
        for &(t, weight) in legendre(DIRECTIONS).iter() {
            let angle = first + t * (last - first);
            let share = weight * (density(angle - heading) + density(angle + heading));
            directions.push((angle.min(MOST_HEADING), share));
        }
        let sum: f64 = directions.iter().map(|(_, share)| share).sum();
        for (_, share) in &mut directions {
            *share *= (1.0 - left_out) / sum;
        }
        Self { directions, left_out }
    }
}

#[test]
fn the_energy_left_out_of_cos_squared_has_its_closed_form() {
    for heading in [0.0f64, 30.0, -70.0] {
        let angle = heading.abs().to_radians();
        let exact = (angle - angle.sin() * angle.cos()) / std::f64::consts::PI;
        assert!((Spread::new(heading, 2.0).left_out - exact).abs() < 1e-8);
    }
}
