//! How a run solves, what accuracy it aims at, and how free it is to get there.

use crate::results::ErrorEstimate;
use crate::settings::{Element, Enrich, MeanForce, Radiation, Settings, Solver};

/// Without a tolerance, the goal for the estimates of the linear quantities.
const DEFAULT_LINEAR: f64 = 1e-6;
/// Without a tolerance, the goal for mean forces by momentum.
const DEFAULT_BY_MOMENTUM: f64 = 5e-6;
/// Without a tolerance, the goal for mean forces by pressure.
const DEFAULT_BY_PRESSURE: f64 = 1e-4;

/// Without a tolerance, the goals are eased by this factor with vortices. Their model is good to a factor
/// of two, and the strengths that drive it converge half as fast as loads do.
const EASED_FOR_VORTICES: f64 = 100.0;

/// Without a tolerance, the goal at a frequency that xfem has added for a sea or an export, whose sums
/// and interpolations err by more. A mean force nears its goal only where it passes through zero.
const FOR_ADDED: Goal = Goal { linear: 1e-4, mean_force: 5e-4 };

/// A run that may not adapt warns of estimates above this.
pub(crate) const LARGE_ERROR: f64 = 1e-3;

/// A resonance magnifies errors by about one over its relative width. Without a tolerance, the goal is
/// eased by as much where xfem has put frequencies closer together than this share, to resolve one.
const NARROW: f64 = 2e-3;

/// Double precision gives no more digits than this of a solution.
pub(crate) const MOST_DIGITS: f64 = 13.0;

/// Quadrature and truncations have this many digits more than the tolerance, or than the 2p digits
/// that a given order p can reach on a good mesh.
const SPARE_DIGITS: f64 = 1.5;

const FEWEST_DIGITS_WITH_TOLERANCE: f64 = 5.0;
const FEWEST_DIGITS_WITH_ORDER: f64 = 9.5;
const DEFAULT_DIGITS: f64 = 9.0;
const DIGITS_FOR_ADDED: f64 = 6.0;

/// The method of solution. A field without a comment is the setting of the same name.
#[derive(Clone, Copy)]
pub(crate) struct Method {
    /// The order that the user chose, by itself or by an element.
    pub order: Option<usize>,
    pub element: Option<Element>,
    pub enrich: Enrich,
    pub radius: Option<f64>,
    /// Whether a radius that is not given comes from the section. It does if asked, or with an element.
    pub fixed_radius: bool,
    pub terms: Option<usize>,
    pub radiation: Radiation,
    pub solver: Solver,
    pub refine: usize,
    pub estimate: bool,
    pub tolerance: Option<f64>,
    /// The route to the mean force.
    pub route: MeanForce,
    /// The goal at the frequencies that the user asks for.
    pub goal: Goal,
    /// The factor by which every estimate may exceed the goal. The first space still aims at the goal.
    ease: f64,
    /// Whether the run may change its discretisation. A run that asks for a method, and for no
    /// tolerance, is solved as it is asked.
    pub adapts: bool,
    /// The digits of quadrature and of every truncation, in the first step towards that goal.
    digits: f64,
}

/// The estimated errors that an adaptive run works to get below.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Goal {
    pub linear: f64,
    pub mean_force: f64,
}

impl Goal {
    /// The goal where errors may be so many times as large.
    pub fn times(self, factor: f64) -> Self {
        Self { linear: factor * self.linear, mean_force: factor * self.mean_force }
    }

    pub fn looser(self, other: Self) -> Self {
        Self {
            linear: self.linear.max(other.linear),
            mean_force: self.mean_force.max(other.mean_force),
        }
    }

    /// How far an estimate exceeds it.
    pub fn excess(self, estimate: &ErrorEstimate) -> Excess {
        Excess {
            linear: estimate.linear / self.linear,
            mean_force: estimate.mean_force.unwrap_or(0.0) / self.mean_force,
        }
    }
}

impl Method {
    pub fn new(settings: &Settings) -> Self {
        let route = settings.mean_force.unwrap_or(match settings.element {
            Some(_) => MeanForce::Pressure,
            None => MeanForce::Momentum,
        });
        let order = settings.order.or(settings.element.map(|element| match element {
            Element::Q4 => 1,
            Element::Q8 => 2,
        }));
        let is_default = order.is_none()
            && settings.enrich == Enrich::Radius
            && settings.radius.is_none()
            && settings.terms.is_none()
            && settings.radiation == Radiation::Modal;
        let digits = match (settings.tolerance, order) {
            (Some(tolerance), _) => {
                (SPARE_DIGITS - tolerance.log10()).max(FEWEST_DIGITS_WITH_TOLERANCE)
            }
            (None, Some(order)) => {
                (SPARE_DIGITS + 2.0 * order as f64).max(FEWEST_DIGITS_WITH_ORDER)
            }
            (None, None) => DEFAULT_DIGITS,
        };
        let goal = Goal {
            linear: settings.tolerance.unwrap_or(DEFAULT_LINEAR),
            mean_force: settings.tolerance.unwrap_or(match route {
                MeanForce::Momentum => DEFAULT_BY_MOMENTUM,
                MeanForce::Pressure | MeanForce::None => DEFAULT_BY_PRESSURE,
            }),
        };
        Self {
            order,
            element: settings.element,
            enrich: settings.enrich,
            radius: settings.radius,
            fixed_radius: settings.fixed_radius || settings.element.is_some(),
            terms: settings.terms,
            radiation: settings.radiation,
            solver: settings.solver,
            refine: settings.refine,
            estimate: settings.estimate,
            tolerance: settings.tolerance,
            route,
            goal,
            ease: if settings.vortices && settings.tolerance.is_none() {
                EASED_FOR_VORTICES
            } else {
                1.0
            },
            adapts: settings.tolerance.is_some() || is_default,
            digits: digits.min(MOST_DIGITS),
        }
    }

    pub fn gives_mean_forces(&self) -> bool {
        self.route != MeanForce::None
    }

    /// The goal that the first space aims at. It is looser for waves that xfem has added for a sea or an
    /// export, unless vortices need their strengths.
    pub fn aim(&self, are_added: bool) -> Goal {
        let eases = are_added && self.adapts && self.tolerance.is_none() && self.ease == 1.0;
        if eases { self.goal.looser(FOR_ADDED) } else { self.goal }
    }

    /// The goal at one frequency. `spacing` is its distance from the next, if xfem chose it. At a narrow
    /// resonance the estimate still stays below that which gets a warning.
    pub fn goal_at(&self, omega: f64, is_added: bool, spacing: Option<f64>) -> Goal {
        let most = 0.5 * LARGE_ERROR / DEFAULT_BY_MOMENTUM;
        let at_resonance = spacing
            .filter(|_| self.tolerance.is_none())
            .map_or(1.0, |spacing| (NARROW * omega / spacing).clamp(1.0, most));
        self.aim(is_added).looser(self.goal.times(at_resonance.max(self.ease)))
    }

    /// The digits of quadrature and of every truncation, in a first space with this aim.
    pub fn digits_for(&self, aim: Goal) -> f64 {
        if aim == self.goal { self.digits } else { DIGITS_FOR_ADDED }
    }
}

/// Estimated errors over their goals. A goal is met where this is below 1.
#[derive(Clone, Copy, Default)]
pub(crate) struct Excess {
    pub linear: f64,
    pub mean_force: f64,
}

impl Excess {
    pub fn max(self, other: Self) -> Self {
        Self {
            linear: self.linear.max(other.linear),
            mean_force: self.mean_force.max(other.mean_force),
        }
    }

    pub fn worst(self) -> f64 {
        self.linear.max(self.mean_force)
    }
}
