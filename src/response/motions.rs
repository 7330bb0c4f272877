//! The motions of floating bodies in one regular wave.

use nalgebra::{DMatrix, DVector};

use super::equation::EquationOfMotion;
use crate::diagnostics::{Error, Result, short};
use crate::hydrodynamics::AtWave;
use crate::linalg::Complex;

/// A pivot below this share of the natural inertia force means that nothing resists the motion.
const LEAST_PIVOT: f64 = 1e-11;

/// What the floating bodies do in a wave of unit amplitude.
#[derive(Clone, Debug)]
pub(crate) struct Motions {
    /// ξ, in each mode.
    pub rao: Vec<Complex>,
    /// The linear damping that stood for drag in each mode. Empty without drag.
    pub drag_damping: Vec<f64>,
}

/// The equation of motion in one wave, ready to be solved for any damping that stands for drag.
pub(super) struct ForcedEquation<'a> {
    equation: &'a EquationOfMotion<'a>,
    pub omega: f64,
    impedance: DMatrix<Complex>,
    /// TᵀX.
    force: DVector<Complex>,
}

impl<'a> ForcedEquation<'a> {
    /// A wave must come in.
    pub fn new(equation: &'a EquationOfMotion, at: &AtWave) -> Self {
        let basis = &equation.free.basis;
        let force = DVector::from_fn(basis.ncols(), |coordinate, _| {
            let shares = basis.column(coordinate);
            at.incident().excitation.iter().zip(&shares).map(|(force, share)| force * share).sum()
        });
        let impedance = equation.impedance(&at.coefficients);
        Self { equation, omega: at.wave.omega, impedance, force }
    }

    /// ξ, with this much more damping in each mode. The damping may be empty.
    pub fn solve(&self, drag_damping: &[f64]) -> Result<Vec<Complex>> {
        let EquationOfMotion { design, free, .. } = self.equation;
        let mut rao = vec![Complex::ZERO; free.basis.nrows()];
        if free.modes.is_empty() {
            return Ok(rao);
        }
        let mut impedance = self.impedance.clone();
        for (shares, damping) in free.basis.row_iter().zip(drag_damping) {
            for (i, first) in shares.iter().enumerate().filter(|(_, share)| **share != 0.0) {
                for (j, second) in shares.iter().enumerate() {
                    impedance[(i, j)].im += self.omega * damping * first * second;
                }
            }
        }
        let factors = impedance.lu();
        let least = LEAST_PIVOT * self.omega.powi(2) * design.unit_mass;
        let pivots = factors.lu_internal().diagonal();
        if let Some(coordinate) = pivots.iter().position(|pivot| pivot.norm() < least) {
            let mode = &design.bodies.modes[free.modes[coordinate]].name;
            let message = format!(
                "nothing resists {mode} at {} rad/s: it has no inertia, stiffness or damping; give it some, or `--lock {mode}`",
                short(self.omega)
            );
            return Err(Error::new("singular-motion", message));
        }
        let coordinates = factors.solve(&self.force).expect("no pivot is zero");
        for (motion, shares) in rao.iter_mut().zip(free.basis.row_iter()) {
            *motion += coordinates.iter().zip(&shares).map(|(q, share)| q * share).sum::<Complex>();
        }
        Ok(rao)
    }
}
