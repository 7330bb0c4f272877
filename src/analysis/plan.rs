//! A discretisation: the cells and their orders, and the spaces that follow from them.

use std::sync::Arc;

use super::{Analysis, frequencies};
use crate::diagnostics::{Error, Result};
use crate::domain::{Domain, Role};
use crate::results::ErrorEstimate;
use crate::settings::{Element, Enrich, MeanForce, Radiation, Settings, limits};
use crate::space::{Recipe, Series};

#[derive(Clone)]
pub(super) struct Plan {
    pub domain: Arc<Domain>,
    /// For each cell.
    pub orders: Vec<u8>,
}

/// The estimated errors to get below.
#[derive(Clone, Copy)]
pub(super) struct Goal {
    pub linear: f64,
    pub mean_force: f64,
}

impl Goal {
    /// By what factor an estimate misses the goal: the linear quantities', and the mean forces'.
    pub fn misses(&self, estimate: &ErrorEstimate) -> [f64; 2] {
        [estimate.linear / self.linear, estimate.mean_force.unwrap_or(0.0) / self.mean_force]
    }
}

impl Settings {
    pub(super) fn route(&self) -> MeanForce {
        self.mean_force.unwrap_or(if self.element.is_some() {
            MeanForce::Pressure
        } else {
            MeanForce::Momentum
        })
    }

    pub(super) fn goal(&self) -> Goal {
        let mean_force = if self.route() == MeanForce::Pressure { 1e-4 } else { 5e-6 };
        self.tolerance.map_or(Goal { linear: 1e-6, mean_force }, |tolerance| Goal {
            linear: tolerance,
            mean_force: tolerance,
        })
    }

    pub(super) fn chosen_order(&self) -> Option<usize> {
        self.order.or(self.element.map(|element| if element == Element::Q4 { 1 } else { 2 }))
    }

    /// Whether the run may change its plan. One that asks for a method is solved as it is asked.
    pub(super) fn adapts(&self) -> bool {
        let best_method = self.enrich == Enrich::Radius
            && self.radius.is_none()
            && self.terms.is_none()
            && self.radiation == Radiation::Modal;
        self.tolerance.is_some() || (self.chosen_order().is_none() && best_method)
    }

    /// Of quadrature and of every truncation: well beyond the error of the space.
    fn digits(&self) -> f64 {
        let digits = match (self.tolerance, self.chosen_order()) {
            (Some(tolerance), _) => (crate::tune("EXTRA", 1.5) - tolerance.log10()).max(5.0),
            (None, Some(order)) => (2.0 * order as f64 + 2.0).max(10.0),
            (None, None) => 9.0,
        };
        crate::tune("DIGITS", digits.min(13.0))
    }
}

impl Plan {
    pub fn first(analysis: &Analysis) -> Self {
        let (domain, settings) = (&analysis.domain, &analysis.settings);
        let order = settings.chosen_order().unwrap_or_else(|| likely_order(domain, settings));
        Self {
            domain: Arc::clone(domain),
            orders: vec![crate::tune("ORDER", order as f64) as u8; domain.grid.cells.len()],
        }
    }

    fn highest_order(&self) -> u8 {
        self.orders.iter().copied().max().unwrap_or(1)
    }

    /// The space that the settings ask for.
    pub fn recipe(&self, settings: &Settings, pinned_surface: bool) -> Recipe {
        let series = match settings.element {
            Some(_) => Series::Leading { count: settings.terms.unwrap_or(3) },
            None => needed(self.highest_order(), settings.terms),
        };
        let Settings { element, enrich, radius, .. } = *settings;
        Recipe {
            orders: self.orders.clone(),
            element,
            enrich,
            radius,
            series,
            pinned_surface,
            digits: settings.digits(),
        }
    }

    /// The space to compare with: an order higher, fully enriched, and a digit more exact.
    pub fn better_recipe(&self, settings: &Settings, pinned_surface: bool) -> Recipe {
        Recipe {
            orders: self.orders.iter().map(|order| order + 1).collect(),
            element: None,
            enrich: Enrich::Radius,
            radius: None,
            series: needed(self.highest_order() + 1, None),
            pinned_surface,
            digits: settings.digits() + 1.0,
        }
    }

    /// About how many unknowns the largest space of a pass has.
    pub fn size(&self, settings: &Settings) -> usize {
        self.orders
            .iter()
            .map(|&order| (usize::from(order) + usize::from(settings.estimate)).pow(2))
            .sum()
    }

    pub fn check_size(&self, settings: &Settings) -> Result<()> {
        let (size, limit) = (self.size(settings), limits::UNKNOWNS);
        if size <= limit {
            return Ok(());
        }
        let message = format!(
            "the run needs about {size} unknowns, and the limit is {limit}; use a lower order, a coarser mesh, or --no-estimate with an order"
        );
        Err(Error::new("too-many-unknowns", message))
    }
}

fn needed(order: u8, count: Option<usize>) -> Series {
    Series::Needed { below: crate::tune("BELOW", if order < 9 { 3.6 } else { 4.7 }), count }
}

/// The order at which the goal is likely met, from how well the cells resolve the shortest wave
/// and the body. It need only be near: the estimate corrects it.
fn likely_order(domain: &Domain, settings: &Settings) -> usize {
    let goal = settings.goal().linear;
    let phase = frequencies::greatest_phase(domain, settings);
    let on_bodies = domain.faces.iter().filter(|face| matches!(face.role, Role::Body(_)));
    let coarseness = on_bodies.map(|face| domain.grid.chord(face.at)).fold(0.0, f64::max)
        / domain.feature_size();
    let error = |order: usize| {
        let wave: f64 = (1..=order).map(|k| (phase / (4 * k - 2) as f64).powi(2)).product();
        wave.max(crate::tune("BODY", 1.0) * (0.3 * coarseness.min(0.6)).powf(1.4 * order as f64))
    };
    let order = (2..limits::ORDER).find(|&order| error(order) < goal).unwrap_or(limits::ORDER);
    let affordable = (limits::UNKNOWNS as f64 / domain.grid.cells.len() as f64).sqrt() as usize;
    order.min(affordable.saturating_sub(1).max(1))
}
