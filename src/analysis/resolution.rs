//! Which waves the cells of the free surface resolve.

use std::f64::consts::TAU;

use crate::diagnostics::{Log, place, short};
use crate::domain::{Domain, Role};
use crate::element::Point;
use crate::model::Model;
use crate::waves::PropagatingMode;

/// The cost of a sweep grows fast with the wavelengths along the free surface. The default
/// frequencies stop at this many, unless the cells as drawn resolve more.
const MOST_WAVELENGTHS: f64 = 80.0;

/// The turn of a wave's phase, in radians, that one cell follows to about a part in a thousand, at
/// orders 1 to 5. Higher orders count as 5, and a run that chooses its orders as 4.
const PHASE_RESOLVED: [f64; 5] = [0.3, 1.2, 2.4, 3.6, 5.0];

/// Cells resolve a wave with room to spare if it turns by this share of that.
const WITH_ROOM_TO_SPARE: f64 = 0.8;

pub(super) struct Resolution<'a> {
    model: &'a Model,
    domain: &'a Domain,
    /// The length of the free surface's longest face, and where it is. `None` without a surface.
    longest: Option<(f64, Point)>,
}

/// The highest of some frequencies that is finite.
pub(super) fn highest_finite(omegas: impl IntoIterator<Item = f64>) -> Option<f64> {
    omegas.into_iter().filter(|omega| omega.is_finite()).reduce(f64::max)
}

impl<'a> Resolution<'a> {
    pub fn new(model: &'a Model, domain: &'a Domain) -> Self {
        let grid = &domain.grid;
        let measured = |face| (grid.chord(face), grid.vertices[grid.ends(face)[0]]);
        let faces = domain.faces_of(Role::FreeSurface).map(measured);
        Self { model, domain, longest: faces.max_by(|a, b| a.0.total_cmp(&b.0)) }
    }

    /// The wavenumber where the water is shallowest. It is 0 without a wave or a surface.
    pub fn wavenumber(&self, omega: Option<f64>) -> f64 {
        let water = &self.model.water;
        omega.filter(|_| self.longest.is_some()).map_or(0.0, |omega| {
            PropagatingMode::new(omega * omega / water.gravity, water.least_depth).wavenumber
        })
    }

    /// The turn of a wave's phase across the longest face, in radians.
    pub fn phase(&self, omega: Option<f64>) -> f64 {
        self.wavenumber(omega) * self.longest.map_or(0.0, |(length, _)| length)
    }

    fn phase_resolved(&self) -> f64 {
        PHASE_RESOLVED[self.model.method.order.unwrap_or(4).min(PHASE_RESOLVED.len()) - 1]
    }

    /// The frequency of the wave that turns by this phase across the longest face.
    fn frequency(&self, phase: f64) -> Option<f64> {
        let water = &self.model.water;
        let wavenumber = phase / self.longest?.0;
        Some((water.gravity * wavenumber * (wavenumber * water.least_depth).tanh()).sqrt())
    }

    /// The highest frequency that the cells resolve, if there is a free surface.
    pub fn highest_resolved(&self) -> Option<f64> {
        self.frequency(self.phase_resolved())
    }

    /// The highest frequency that the cells resolve with room to spare.
    pub fn well_resolved(&self) -> f64 {
        self.frequency(WITH_ROOM_TO_SPARE * self.phase_resolved()).unwrap_or(f64::INFINITY)
    }

    /// The highest frequency that a run takes on unasked. If it may choose its orders, that is a
    /// wavelength to a cell.
    pub fn highest_in_reach(&self) -> f64 {
        match self.frequency(TAU).filter(|_| self.model.method.order.is_none()) {
            Some(omega) => omega.min(self.affordable()).max(self.well_resolved()),
            None => self.well_resolved(),
        }
    }

    /// The frequency at which the free surface is [`MOST_WAVELENGTHS`] long.
    pub fn affordable(&self) -> f64 {
        let faces = self.domain.faces_of(Role::FreeSurface);
        let length: f64 = faces.map(|face| self.domain.grid.chord(face)).sum();
        (self.model.water.gravity * TAU * MOST_WAVELENGTHS / length).sqrt()
    }

    /// Whether cells of these orders give a wave π dofs or more to its length, all along the surface.
    /// With fewer, it may be missing from both solutions of the estimate.
    pub fn follows(&self, orders: &[u8], omega: Option<f64>) -> bool {
        let wavenumber = self.wavenumber(omega);
        let mut faces = self.domain.faces_of(Role::FreeSurface);
        faces.all(|it| wavenumber * self.domain.grid.chord(it) <= 2.0 * f64::from(orders[it.cell]))
    }

    pub fn warn_if_unresolved(&self, highest: Option<f64>, log: &mut Log) {
        let phase = self.phase(highest);
        if let Some(((length, at), resolved)) = self.longest.zip(self.highest_resolved())
            && phase > self.phase_resolved()
        {
            log.warn("frequency-unresolved", format!(
                "above {resolved:.3} rad/s the free surface's cells are too long for the waves: the one at {} is {} m long, and the shortest wave {} m; make them {} m or less all along the surface",
                place(at.x, at.y), short(length), short(TAU * length / phase), short(length * self.phase_resolved() / phase)
            ));
        }
    }
}
