//! What decides a space on a given domain.

use crate::equation::Coordinates;
use crate::settings::{Element, Enrich};

#[derive(Clone, Debug)]
pub(crate) struct SpaceOptions {
    /// For each cell.
    pub orders: Vec<u8>,
    pub element: Option<Element>,
    pub enrich: Enrich,
    pub radius: Option<f64>,
    /// Whether the default radius comes from the section, and not from the cells.
    pub fixed_radius: bool,
    /// What the default radius is chosen for, if not for this space itself.
    pub radius_basis: Option<RadiusBasis>,
    pub series: Series,
    /// Whether φ = 0 on the free surface, as at infinite frequency.
    pub dirichlet_surface: bool,
    pub coordinates: Coordinates,
    /// Whether the functions inside each cell are condensed, and so have no dofs.
    pub condensed: bool,
    /// Decimal digits wanted of quadrature and of every truncation.
    pub digits: f64,
}

/// The orders and digits of a run's first space. Its later spaces keep that one's radii: a radius
/// that shrank as the order rose could lose as much as the order gained, and hide the error.
#[derive(Clone, Debug)]
pub(crate) struct RadiusBasis {
    /// For each cell.
    pub orders: Vec<u8>,
    pub digits: f64,
}

/// Which functions a corner gets.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Series {
    /// The functions that polynomials lack: all with an exponent below `below`, or the first `count`.
    Needed { below: f64, count: Option<usize> },
    /// The paper's: the first `count` of r^m cos mθ, at corners where the velocity is infinite.
    Leading { count: usize },
    /// The exact jump of the potential across a plate of this width in uniform flow.
    PlateFlow { width: f64 },
}
