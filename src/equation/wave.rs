//! One frequency and heading.

use crate::linalg::Complex;
use crate::waves::PropagatingMode;

/// A heading below this many degrees changes no digit of a result, as those go with κ².
const SQUARE_ON: f64 = 1e-12;

/// A frequency and a heading, with the wavenumbers that follow from them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct WaveCondition {
    /// It may be infinite, and so then are the wavenumbers.
    pub omega: f64,
    /// In degrees from square on.
    pub heading: f64,
    /// K = ω²/g.
    pub nu: f64,
    /// k, in the depth that the waves come from.
    pub wavenumber: f64,
    /// κ = k·|sin heading|, the wavenumber along the body.
    pub kappa: f64,
}

impl WaveCondition {
    pub fn new(omega: f64, heading: f64, gravity: f64, depth: f64) -> Self {
        let nu = omega * omega / gravity;
        let wavenumber = PropagatingMode::new(nu, depth).wavenumber;
        let kappa = if heading.abs() < SQUARE_ON {
            0.0
        } else {
            wavenumber * heading.to_radians().sin().abs()
        };
        Self { omega, heading, nu, wavenumber, kappa }
    }

    pub fn is_finite(&self) -> bool {
        self.omega.is_finite()
    }

    /// What ∂/∂t multiplies by: iω. At infinite frequency results are per unit of the derivative.
    pub fn time_derivative(&self) -> Complex {
        if self.is_finite() { Complex::new(0.0, self.omega) } else { Complex::ONE }
    }

    /// ig/ω.
    pub fn potential_of_unit_elevation(&self) -> Complex {
        Complex::new(0.0, self.omega / self.nu)
    }
}
