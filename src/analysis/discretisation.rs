//! A discretisation: the cells and their orders, and the two spaces that follow from them.

use std::sync::Arc;

use crate::diagnostics::{Error, Result};
use crate::domain::Domain;
use crate::equation::{Coordinates, Equation};
use crate::settings::{Enrich, Settings, limits};
use crate::space::{Series, SpaceOptions};

/// The paper's spaces have this many functions at a corner, unless the user says otherwise.
const PAPERS_TERMS: usize = 3;

#[derive(Clone)]
pub(super) struct Discretisation {
    pub domain: Arc<Domain>,
    /// For each cell.
    pub orders: Vec<u8>,
    /// Of quadrature and of every truncation.
    pub digits: f64,
}

impl Discretisation {
    /// The space that the settings ask for.
    pub fn space(&self, settings: &Settings, equation: Equation, has_waves: bool) -> SpaceOptions {
        SpaceOptions {
            orders: self.orders.clone(),
            element: settings.element,
            enrich: settings.enrich,
            radius: settings.radius,
            series: match settings.element {
                Some(_) => Series::Leading { count: settings.terms.unwrap_or(PAPERS_TERMS) },
                None => needed_series(self.digits, settings.terms),
            },
            dirichlet_surface: !has_waves,
            coordinates: Coordinates::of(settings),
            condensed: !equation.has_varying_reaction(),
            digits: self.digits,
        }
    }

    /// The space of the reference solution, which tells the other's error: an order higher, fully
    /// enriched, and with every truncation tighter.
    pub fn reference_space(
        &self,
        settings: &Settings,
        equation: Equation,
        has_waves: bool,
    ) -> SpaceOptions {
        SpaceOptions {
            orders: self.orders.iter().map(|order| order + 1).collect(),
            element: None,
            enrich: Enrich::Radius,
            radius: None,
            series: needed_series(self.digits + 0.5, None),
            digits: self.digits + 1.0,
            ..self.space(settings, equation, has_waves)
        }
    }

    /// About how many unknowns the larger space has.
    pub fn size(&self, settings: &Settings) -> usize {
        let in_cell = |&order: &u8| (usize::from(order) + usize::from(settings.estimate)).pow(2);
        self.orders.iter().map(in_cell).sum()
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

/// More corner functions pay only at a high accuracy. The bounds on their exponents are fitted on
/// the reference sections; each lies just above an exponent of a box's bilge or a plate's tip.
fn needed_series(digits: f64, count: Option<usize>) -> Series {
    let below = match digits {
        ..8.0 => 3.1,
        ..13.2 => 3.6,
        _ => 4.7,
    };
    Series::Needed { below, count }
}
