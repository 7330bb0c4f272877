//! The air chambers in the equation of motion. With v the volume ∫η dS that a basic flow drives into one,
//!
//! ```text
//! Z_cj = Z_jc = ρg(t_j − v_j),   Z_cc = −ρg v_c − (ρg)²(V/γp_a + Λ/iω),   X_c = ρg v_incident
//! ```

use nalgebra::{DMatrix, DVector};

use super::equation::EquationOfMotion;
use crate::hydrodynamics::AtWave;
use crate::linalg::Complex;
use crate::model::{BULK_MODULUS_OF_AIR, Design};

/// A chamber with all else eliminated: its turbine passes the flow Q − YP.
#[derive(Clone, Copy, Debug)]
pub(super) struct Supply {
    /// Q, the flow out of an open chamber.
    pub open_flow: Complex,
    /// Y, which includes the air's compliance.
    pub admittance: Complex,
}

impl Supply {
    /// `compliance` is ξ_c for a unit force on that coordinate, and `head` is ξ_c in the wave.
    pub fn new(
        design: &Design,
        chamber: usize,
        omega: f64,
        compliance: Complex,
        head: Complex,
    ) -> Self {
        let weight = design.specific_weight;
        let with_turbine = Complex::new(0.0, -omega) / (compliance * weight * weight);
        Self {
            open_flow: with_turbine * -weight * head,
            admittance: with_turbine - design.turbines[chamber].turbine,
        }
    }

    /// The power of the best turbine, which has Λ = |Y|.
    pub fn optimal_power(&self) -> f64 {
        self.open_flow.norm_sqr() / (4.0 * (self.admittance.norm() + self.admittance.re))
    }
}

/// The load in each mode of a unit ξ_c in one chamber: the water's on the hulls, and the air's on the roof.
pub(super) fn load(design: &Design, at: &AtWave, chamber: usize) -> DVector<Complex> {
    let roof = &design.bodies.chambers[chamber].roof;
    roof.map_with_location(|mode, _, roof| {
        design.specific_weight * (at.radiation[mode].volumes[chamber] - roof)
    })
}

/// Adds a coordinate for each chamber, after those of the free motions.
pub(super) fn append(
    equation: &EquationOfMotion,
    at: &AtWave,
    impedance: &mut DMatrix<Complex>,
    force: &mut DVector<Complex>,
) {
    let design = equation.design;
    let weight = design.specific_weight;
    let free = force.len();
    let size = free + at.chambers.len();
    impedance.resize_mut(size, size, Complex::ZERO);
    force.resize_vertically_mut(size, Complex::ZERO);
    for (chamber, air) in design.turbines.iter().enumerate() {
        let own = free + chamber;
        let loads = equation.free.basis.map(Complex::from).tr_mul(&load(design, at, chamber));
        for (coordinate, load) in loads.iter().enumerate() {
            impedance[(coordinate, own)] = -load;
            impedance[(own, coordinate)] = -load;
        }
        for (other, outputs) in at.chambers.iter().enumerate() {
            impedance[(own, free + other)] = -weight * outputs.volumes[chamber];
        }
        let of_air = Complex::new(air.volume / BULK_MODULUS_OF_AIR, -air.turbine / at.wave.omega);
        impedance[(own, own)] -= weight * weight * of_air;
        force[own] = weight * at.incident().outputs.volumes[chamber];
    }
}
