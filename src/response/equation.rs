//! The equation of motion, on the motions ξ = Tq that the constraints leave free:
//!
//! ```text
//! TᵀZT q = TᵀX,   Z = −ω²(M + A) + iω(B + B_extra) + C + C_extra
//! ```
//!
//! Motions in waves solve it, and natural frequencies make its real part singular.

use nalgebra::DMatrix;

use crate::hydrodynamics::Coefficients;
use crate::linalg::Complex;
use crate::model::{Design, FreeMotions};

/// The matrices are the design's, reduced to the free motions.
pub(crate) struct EquationOfMotion<'a> {
    pub(super) design: &'a Design,
    pub(super) free: FreeMotions,
    pub(super) mass: DMatrix<f64>,
    /// C + C_extra.
    pub(super) stiffness: DMatrix<f64>,
    /// The stiffness that a slow motion meets: see [`Design::restoring`].
    pub(super) restoring: DMatrix<f64>,
    /// B_extra, from the dampers and the damping ratios.
    pub(super) damping: DMatrix<f64>,
    /// Whether the bodies are held and the chambers open, as in the load case `fixed`.
    pub(super) is_held: bool,
}

impl<'a> EquationOfMotion<'a> {
    pub fn new(design: &'a Design) -> Self {
        Self::on(design, design.free.clone())
    }

    /// The equation with every body held, which leaves only the vortices to find.
    pub(super) fn held(design: &'a Design) -> Self {
        let basis = DMatrix::zeros(design.bodies.modes.len(), 0);
        Self { is_held: true, ..Self::on(design, FreeMotions { basis, modes: Vec::new() }) }
    }

    /// The equation on some of the design's free motions.
    pub(super) fn on(design: &'a Design, free: FreeMotions) -> Self {
        Self {
            mass: free.reduced(&design.mass),
            stiffness: free.reduced(&design.stiffness()),
            restoring: free.reduced(&design.restoring()),
            damping: free.reduced(&(&design.restraints.damping + &design.viscous_damping)),
            design,
            free,
            is_held: false,
        }
    }

    /// TᵀZT, with the water's coefficients at one frequency.
    pub fn impedance(&self, water: &Coefficients) -> DMatrix<Complex> {
        let omega = water.omega;
        let inertia = &self.mass + self.free.reduced(&water.added_mass);
        let damping = &self.damping + self.free.reduced(&water.damping);
        self.stiffness.zip_zip_map(&inertia, &damping, |stiffness, inertia, damping| {
            Complex::new(stiffness - omega * omega * inertia, omega * damping)
        })
    }

    /// The step from one frequency to another, over its distance in the complex plane from the
    /// nearest resonance. That is the spectral radius of Z⁻¹ΔZ.
    pub fn relative_step(&self, ends: [&Coefficients; 2]) -> f64 {
        if self.free.modes.is_empty() {
            return 0.0;
        }
        let [first, last] = ends.map(|water| self.impedance(water));
        let Some(mut power) = (&first + &last).lu().solve(&(last - first)) else { return 0.0 };
        // ‖Gⁿ‖^{1/n} tends to the spectral radius of G, and here n = 8. G is half of Z⁻¹ΔZ, as it
        // was found from the sum of the two Z and not their mean.
        for _ in 0..3 {
            power = &power * &power;
        }
        2.0 * power.norm().powf(0.125)
    }
}
