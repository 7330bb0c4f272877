//! A discretisation: the cells and their orders, and the two spaces that follow from them.

use std::sync::Arc;

use super::first_orders::likely_orders;
use crate::analysis::cells::Cells;
use crate::diagnostics::{Error, Result};
use crate::domain::Domain;
use crate::equation::Equation;
use crate::hydro::Junctions;
use crate::linalg::can_allocate;
use crate::mesh::Cell;
use crate::model::{Goal, Method, Model};
use crate::settings::{Enrich, limits};
use crate::space::{RadiusBasis, Series, SpaceOptions};

/// The paper's spaces have this many functions at a corner, unless the user says otherwise.
const PAPERS_TERMS: usize = 3;

/// The least memory that runs were measured to take, if they keep only the cells near the bodies.
const BYTES_FOR_AN_UNKNOWN: usize = 400;
/// The least memory that runs were measured to take, if they keep all cells.
const BYTES_FOR_A_KEPT_UNKNOWN: usize = 800;

#[derive(Clone)]
pub(crate) struct Discretisation {
    pub domain: Arc<Domain>,
    pub junctions: Arc<Junctions>,
    /// The polynomial order of each cell.
    pub orders: Vec<u8>,
    /// The digits of quadrature and of every truncation.
    pub digits: f64,
    pub radius_basis: RadiusBasis,
}

impl Discretisation {
    /// The discretisation at which a goal is likely met, for waves up to `highest`.
    pub(in crate::analysis) fn first(
        model: &Model,
        cells: &Cells,
        highest: Option<f64>,
        goal: Goal,
    ) -> Self {
        let Cells { domain, junctions, .. } = cells.clone();
        let orders = match model.method.order {
            Some(order) => vec![order as u8; domain.grid.cells.len()],
            None => likely_orders(model, &domain, highest, goal),
        };
        let digits = model.method.digits_for(goal);
        let radius_basis = RadiusBasis { orders: orders.clone(), digits };
        Self { domain, junctions, orders, digits, radius_basis }
    }

    /// The space that the method asks for.
    pub fn space(&self, method: &Method, equation: Equation, has_waves: bool) -> SpaceOptions {
        SpaceOptions {
            orders: self.orders.clone(),
            element: method.element,
            enrich: method.enrich,
            radius: method.radius,
            fixed_radius: method.fixed_radius,
            radius_basis: Some(self.radius_basis.clone()),
            series: match method.element {
                Some(_) => Series::Leading { count: method.terms.unwrap_or(PAPERS_TERMS) },
                None => needed_series(self.digits, method.terms),
            },
            dirichlet_surface: !has_waves,
            coordinates: equation.coordinates(),
            condensed: !equation.has_varying_reaction(),
            digits: self.digits,
        }
    }

    /// The space of the comparison, which tells the other's error: an order higher, fully
    /// enriched, and with every truncation tighter.
    pub fn comparison_space(
        &self,
        method: &Method,
        equation: Equation,
        has_waves: bool,
    ) -> SpaceOptions {
        SpaceOptions {
            orders: self.comparison_orders(),
            element: None,
            enrich: Enrich::Radius,
            radius: None,
            series: needed_series(self.digits + 0.5, None),
            digits: self.digits + 1.0,
            ..self.space(method, equation, has_waves)
        }
    }

    /// One higher, and two at a sloping waterline. The mean force takes the elevation at that one
    /// point, which gains half as many digits from an order as an integral does, and unevenly.
    fn comparison_orders(&self) -> Vec<u8> {
        let cells = &self.domain.grid.cells;
        let mut is_near = vec![false; self.domain.grid.vertices.len()];
        for joint in self.domain.joints().iter().filter(|it| it.is_sloping_waterline()) {
            for &vertex in joint.fan.iter().flat_map(|wedge| cells[wedge.at.cell].vertices()) {
                is_near[vertex] = true;
            }
        }
        let rise = |cell: &Cell| if cell.vertices().iter().any(|&it| is_near[it]) { 2 } else { 1 };
        self.orders.iter().zip(cells).map(|(order, cell)| order + rise(cell)).collect()
    }

    /// An order higher in every cell, if that can be.
    pub fn raised(&self, method: &Method) -> Option<Self> {
        let orders: Vec<u8> = self.orders.iter().map(|order| order + 1).collect();
        let is_allowed = orders.iter().all(|&order| usize::from(order) <= limits::ORDER);
        (is_allowed && method.element.is_none()).then(|| Self { orders, ..self.clone() })
    }

    /// With the chosen edges halved. Each new cell has the order of the one that it came from.
    pub fn split(&self, is_split: &[bool]) -> Self {
        let (domain, parents) = self.domain.refined(is_split);
        let inherited = |orders: &[u8]| parents.iter().map(|&parent| orders[parent]).collect();
        let radius_basis =
            RadiusBasis { orders: inherited(&self.radius_basis.orders), ..self.radius_basis };
        let orders = inherited(&self.orders);
        let junctions = Arc::clone(&self.junctions);
        Self { domain: Arc::new(domain), junctions, orders, radius_basis, digits: self.digits }
    }

    /// About how many unknowns the larger space has.
    pub fn size(&self, method: &Method) -> usize {
        let in_cell = |&order: &u8| (usize::from(order) + usize::from(method.estimate)).pow(2);
        self.orders.iter().map(in_cell).sum()
    }

    /// Refuses a run that is over the limit, or that the system will not give the memory for.
    pub fn check_size(&self, method: &Method, keeps_all_cells: bool) -> Result<()> {
        let size = self.size(method);
        let limit = limits::UNKNOWNS;
        let for_an_unknown =
            if keeps_all_cells { BYTES_FOR_A_KEPT_UNKNOWN } else { BYTES_FOR_AN_UNKNOWN };
        let bytes = size * for_an_unknown;
        let need = if size > limit {
            format!("about {size} unknowns, and the limit is {limit}")
        } else if !can_allocate(bytes) {
            format!(
                "over {:.1} GB for about {size} unknowns, and the system will not give as much",
                1e-9 * bytes as f64
            )
        } else {
            return Ok(());
        };
        let message = format!(
            "the run needs {need}; use a lower order, a coarser mesh, or --no-estimate with an order"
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
