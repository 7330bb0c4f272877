//! The damped surface of a tank that a body carries.
//!
//! The damping stands for friction between the water and the tank, so it must not act when both rise
//! together. With p = q·V/K the potential of that rise, for the rise q of the tank's mean level in each
//! mode and the modes' velocities V, the condition is
//!
//! ```text
//! ∂φ/∂y = Kφ − iεK(φ − p)
//! ```
//!
//! That is the plain damped condition with the load iεq in each mode. The body feels the reaction,
//! which keeps A and B symmetric, and the power lost is that of φ − p.

use faer::Mat;
use nalgebra::DVector;

use crate::assembly::SurfaceLoad;
use crate::boundary::{Boundaries, Condition};
use crate::domain::Domain;
use crate::equation::WaveCondition;
use crate::hydrodynamics::Flow;
use crate::linalg::{Complex, ComplexColumns, product};
use crate::model::Water;
use crate::solve::Solution;
use crate::space::FacetValues;

/// One damped piece of a tank's surface.
pub(crate) struct DampedTank {
    /// The index of its boundary.
    pub(super) boundary: usize,
    /// ε.
    damping: f64,
    /// q, for each mode.
    pub(super) rise: DVector<f64>,
}

impl DampedTank {
    pub fn all(water: &Water, domain: &Domain, boundaries: &Boundaries) -> Vec<Self> {
        let mut all = Vec::new();
        for (index, boundary) in boundaries.list.iter().enumerate() {
            if let Condition::FreeSurface { damping } = boundary.condition
                && damping > 0.0
            {
                let x = domain.grid.point_on(boundary.faces[0], 0.5).x;
                for tank in water.bodies.tanks.iter().filter(|tank| tank.has_surface_at(x)) {
                    let rise = tank.rise(water.coordinates, &water.bodies.modes);
                    all.push(Self { boundary: index, damping, rise });
                }
            }
        }
        all
    }

    /// What the radiation problems gain on this surface.
    pub fn load<'a>(&self, boundaries: &'a Boundaries) -> SurfaceLoad<'a> {
        let in_modes = self.rise.iter().map(|rise| Complex::new(0.0, self.damping * rise));
        SurfaceLoad { faces: &boundaries.list[self.boundary].faces, in_modes: in_modes.collect() }
    }

    /// iεK, the part of the Robin coefficient that acts on φ − p.
    pub(super) fn friction(&self, wave: &WaveCondition) -> Complex {
        Complex::new(0.0, self.damping * wave.nu)
    }

    /// p, in a flow at this wave.
    pub(super) fn potential_of_rise(&self, wave: &WaveCondition, flow: &Flow) -> Complex {
        let rise: Complex = flow.motion.iter().zip(&self.rise).map(|(motion, q)| motion * q).sum();
        wave.time_derivative() * rise / wave.nu
    }

    /// ∫ w dS over the surface, and ∫ φ w dS for each potential with these coefficients of a
    /// solution's fields.
    pub(super) fn integrals(
        &self,
        boundaries: &Boundaries,
        solution: &Solution,
        coefficients: &ComplexColumns,
    ) -> (f64, Vec<Complex>) {
        let faces = boundaries.list[self.boundary].faces.iter().copied();
        let surface = FacetValues::new(&solution.fields.space, faces);
        let of_functions = surface.integrate(Mat::ones(1, surface.points.len()).as_ref());
        let of_fields = product(of_functions.view(), solution.fields.at(&surface.dofs).transpose());
        let integrals = ComplexColumns::product(of_fields.as_ref(), coefficients);
        let area = surface.points.iter().map(|point| point.weight).sum();
        (area, (0..integrals.columns()).map(|column| integrals.get(0, column)).collect())
    }
}
