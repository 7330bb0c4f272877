//! A discretisation: the cells and their orders, and the spaces that follow from them.

use std::sync::Arc;

use super::{Analysis, frequencies};
use crate::diagnostics::{Error, Result};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::numerics::{Complex, chebyshev};
use crate::results::ErrorEstimate;
use crate::settings::{Element, Enrich, MeanForce, Radiation, Settings, limits};
use crate::space::{Recipe, Series};

/// Round-off leaves no more.
pub(super) const MOST_DIGITS: f64 = 13.0;

#[derive(Clone)]
pub(super) struct Plan {
    pub domain: Arc<Domain>,
    /// For each cell.
    pub orders: Vec<u8>,
    /// Of quadrature and of every truncation.
    pub digits: f64,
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

    /// Well beyond the error of the space.
    fn digits(&self) -> f64 {
        let digits = match (self.tolerance, self.chosen_order()) {
            (Some(tolerance), _) => (1.5 - tolerance.log10()).max(5.0),
            (None, Some(order)) => (2.0 * order as f64 + 1.5).max(9.5),
            (None, None) => 9.0,
        };
        digits.min(MOST_DIGITS)
    }
}

impl Plan {
    pub fn first(analysis: &Analysis) -> Self {
        let (domain, settings) = (&analysis.domain, &analysis.settings);
        let uniform = |order: usize| vec![order as u8; domain.grid.cells.len()];
        let orders =
            settings.chosen_order().map_or_else(|| likely_orders(domain, settings), uniform);
        Self { domain: Arc::clone(domain), orders, digits: settings.digits() }
    }

    /// The space that the settings ask for.
    pub fn recipe(&self, settings: &Settings, pinned_surface: bool) -> Recipe {
        let series = match settings.element {
            Some(_) => Series::Leading { count: settings.terms.unwrap_or(3) },
            None => needed(self.digits, settings.terms),
        };
        let Settings { element, enrich, radius, .. } = *settings;
        Recipe {
            orders: self.orders.clone(),
            element,
            enrich,
            radius,
            series,
            pinned_surface,
            digits: self.digits,
        }
    }

    /// The space to compare with: an order higher, fully enriched, and with every truncation tighter.
    pub fn better_recipe(&self, pinned_surface: bool) -> Recipe {
        Recipe {
            orders: self.orders.iter().map(|order| order + 1).collect(),
            element: None,
            enrich: Enrich::Radius,
            radius: None,
            series: needed(self.digits + 0.5, None),
            pinned_surface,
            digits: self.digits + 1.0,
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

/// More corner functions pay only at a high accuracy.
fn needed(digits: f64, count: Option<usize>) -> Series {
    let below = match digits {
        ..8.0 => 3.1,
        ..13.2 => 3.6,
        _ => 4.7,
    };
    Series::Needed { below, count }
}

/// The orders at which the goal is likely met, from how well the cells resolve the body and the
/// waves that reach them. They need only be near: the estimate corrects them.
fn likely_orders(domain: &Domain, settings: &Settings) -> Vec<u8> {
    let (grid, goal) = (&domain.grid, settings.goal().linear);
    let affordable = (limits::UNKNOWNS as f64 / grid.cells.len() as f64).sqrt() as usize;
    let highest = limits::ORDER.min(affordable.saturating_sub(1)).max(1);
    let least_order = |error: &dyn Fn(usize) -> f64| {
        (2..highest).find(|&order| error(order) < goal).unwrap_or(highest)
    };

    let on_bodies = domain.faces.iter().filter(|face| matches!(face.role, Role::Body(_)));
    let coarseness = on_bodies.clone().map(|face| grid.chord(face.at)).fold(0.0, f64::max)
        / domain.feature_size();
    let for_body = least_order(&|order| {
        let (coarseness, is_low) = (coarseness.min(0.6), order <= 5);
        // On a coarse mesh the corner functions reach far, which helps the low orders most.
        let helped = if is_low { 0.19 * coarseness.powf(0.7) } else { 1.0 };
        30.0 * helped.min(0.3 * coarseness).powf(1.4 * order as f64)
    });

    let (wavenumber, phase) = frequencies::shortest_wave(domain, settings);
    let length =
        domain.extent(domain.faces_of(Role::FreeSurface)).map_or(0.0, |surface| surface.sides().x);
    // A wave's error is some ten times larger in the mean force.
    let for_forces = (10.0 * goal / settings.goal().mean_force).max(1.0);
    // A wave's error in phase adds up along the surface.
    let for_wave = |phase: f64, share: f64| {
        let best_fit = |order: usize| {
            (1..=order).map(|k| (phase / (4 * k - 2) as f64).powi(2)).product::<f64>()
        };
        least_order(&|order| {
            for_forces * share * (1.0 + 0.05 * wavenumber * length) * best_fit(order)
        })
    };
    let at_surface = for_wave(phase, 1.0);
    // From afar the bodies' flow is a dipole's, which is hard on a cell that is long for its distance.
    let bodies = domain.extent(on_bodies.map(|face| face.at));
    let for_dipole = |vertices: [Point; 4], size: f64| {
        let Some(bodies) = &bodies else { return 0 };
        let distance = vertices
            .map(|point| bodies.beyond(point).max())
            .into_iter()
            .fold(f64::INFINITY, f64::min);
        if distance < bodies.size() {
            return 0;
        }
        let energy = 100.0 * (bodies.size() / distance).powi(2);
        let rate = chebyshev::rate([distance, distance + size], Complex::ZERO);
        least_order(&|order| energy * (-2.0 * rate * order as f64).exp())
    };
    let order = |cell: usize| {
        let [a, b, c, d] = grid.geometry(cell).vertices;
        let size =
            [b - a, c - b, d - c, a - d].map(|side| side.norm()).into_iter().fold(0.0, f64::max);
        let depth = -a.y.max(b.y).max(c.y).max(d.y);
        // The wave that is hardest on a cell is the shortest one that reaches it.
        let reaching = wavenumber.min(at_surface as f64 / depth.abs());
        let for_waves = for_wave(reaching * size, (-2.0 * reaching * depth).exp()).min(at_surface);
        for_waves.max(for_body).max(for_dipole([a, b, c, d], size)) as u8
    };
    (0..grid.cells.len()).map(order).collect()
}
