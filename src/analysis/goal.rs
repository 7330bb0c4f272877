//! What a run aims at, and how free it is to get there.

use crate::results::ErrorEstimate;
use crate::settings::{Element, Enrich, MeanForce, Radiation, Settings};

/// The estimates that a run without a tolerance works to: of the linear quantities, and of the mean
/// forces by momentum and by pressure.
const DEFAULT_LINEAR: f64 = 1e-6;
const DEFAULT_BY_MOMENTUM: f64 = 5e-6;
const DEFAULT_BY_PRESSURE: f64 = 1e-4;

/// A run that may not adapt warns of estimates above this.
pub(super) const LARGE_ERROR: f64 = 1e-3;

/// A resonance magnifies errors by about one over its relative width. Without a tolerance, the goal is
/// eased by as much where xfem has put frequencies closer together than this share, to resolve one.
const NARROW: f64 = 2e-3;

/// Double precision gives no more digits than this of a solution.
pub(super) const MOST_DIGITS: f64 = 13.0;

/// Quadrature and truncations have this many digits more than the tolerance, or than the 2p digits
/// that a given order p can reach on a good mesh.
const SPARE_DIGITS: f64 = 1.5;

/// They have at least this many: with a tolerance, with a given order, and with neither.
const FEWEST_DIGITS: [f64; 3] = [5.0, 9.5, 9.0];

#[derive(Clone, Copy)]
pub(super) struct Goal {
    /// The estimated errors to get below.
    pub linear: f64,
    pub mean_force: f64,
    pub route: MeanForce,
    /// The order that the user chose, by itself or by an element.
    pub order: Option<usize>,
    /// Whether the run may change its discretisation. One that asks for a method, and for no
    /// tolerance, is solved as it is asked.
    pub adapts: bool,
    /// Of quadrature and of every truncation, in the first step.
    pub digits: f64,
}

impl Goal {
    pub fn of(settings: &Settings) -> Self {
        let route = settings.mean_force.unwrap_or(match settings.element {
            Some(_) => MeanForce::Pressure,
            None => MeanForce::Momentum,
        });
        let order = settings.order.or(settings.element.map(|element| match element {
            Element::Q4 => 1,
            Element::Q8 => 2,
        }));
        let is_default_method = order.is_none()
            && settings.enrich == Enrich::Radius
            && settings.radius.is_none()
            && settings.terms.is_none()
            && settings.radiation == Radiation::Modal;
        let digits = match (settings.tolerance, order) {
            (Some(tolerance), _) => (SPARE_DIGITS - tolerance.log10()).max(FEWEST_DIGITS[0]),
            (None, Some(order)) => (SPARE_DIGITS + 2.0 * order as f64).max(FEWEST_DIGITS[1]),
            (None, None) => FEWEST_DIGITS[2],
        };
        Self {
            linear: settings.tolerance.unwrap_or(DEFAULT_LINEAR),
            mean_force: settings.tolerance.unwrap_or(match route {
                MeanForce::Momentum => DEFAULT_BY_MOMENTUM,
                MeanForce::Pressure => DEFAULT_BY_PRESSURE,
            }),
            route,
            order,
            adapts: settings.tolerance.is_some() || is_default_method,
            digits: digits.min(MOST_DIGITS),
        }
    }

    /// The factor by which the goal is eased at a frequency so near to the next one. The estimate
    /// then stays below that which gets a warning.
    pub fn easing(omega: f64, spacing: f64) -> f64 {
        (NARROW * omega / spacing).clamp(1.0, 0.5 * LARGE_ERROR / DEFAULT_BY_MOMENTUM)
    }

    /// An estimate over the goal: of the linear quantities, and of the mean forces.
    pub fn excess(&self, estimate: &ErrorEstimate) -> [f64; 2] {
        [estimate.linear / self.linear, estimate.mean_force.unwrap_or(0.0) / self.mean_force]
    }
}
