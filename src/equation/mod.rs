//! The equation that the potential φ satisfies in the meshed plane.
//!
//! Each is ∇·(w∇φ) = w·c·φ, with a measure w and a reaction c. Its weak form is
//!
//! ```text
//! ∫ (∇φ·∇v + c·φv) w dA = ∫ (∂φ/∂n) v w dS
//! ```
//!
//! | Equation | Potential in space | w | c |
//! |---|---|---|---|
//! | plane | φ(x, y) | 1 | 0 |
//! | oblique | φ(x, y) e^{−iκz} | 1 | κ² |
//! | revolution | φ(r, y) cos nθ | r | n²/r² |

mod coordinates;
mod wave;

use std::f64::consts::PI;

pub(crate) use coordinates::{Coordinates, MomentumFlux, Vector3};
pub(crate) use wave::WaveCondition;

use crate::linalg::Complex;
use crate::waves::bessel::{self, Hankel};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Equation {
    Plane,
    /// κ is that of each [`WaveCondition`].
    Oblique,
    /// The Fourier mode n.
    Revolution(usize),
}

impl Equation {
    /// The equation of a section in these waves, or that of a body of revolution's first Fourier mode.
    pub fn first(coordinates: Coordinates, waves: &[WaveCondition]) -> Self {
        match coordinates {
            Coordinates::Cylindrical => Self::Revolution(0),
            Coordinates::Cartesian if waves.iter().any(|wave| wave.kappa != 0.0) => Self::Oblique,
            Coordinates::Cartesian => Self::Plane,
        }
    }

    pub fn coordinates(self) -> Coordinates {
        match self {
            Self::Plane | Self::Oblique => Coordinates::Cartesian,
            Self::Revolution(_) => Coordinates::Cylindrical,
        }
    }

    /// n, which is 0 for a section.
    pub fn harmonic(self) -> usize {
        match self {
            Self::Plane | Self::Oblique => 0,
            Self::Revolution(n) => n,
        }
    }

    /// Whether the reaction changes from one wave to the next, so that cells cannot be condensed.
    pub fn has_varying_reaction(self) -> bool {
        match self {
            Self::Plane | Self::Revolution(_) => false,
            Self::Oblique => true,
        }
    }

    /// What turns ∫ ab w dS in the plane into the integral in space, or per unit length.
    pub fn azimuthal_norm(self) -> f64 {
        self.coordinates().overlap(self.harmonic(), self.harmonic())
    }

    /// The symbol Λ of the propagating mode, of wavenumber k: an outgoing wave has ∂φ/∂n = −Λφ at
    /// a vertical line that lies at `distance` outwards from x = 0.
    ///
    /// For a section Λ = iℓ, with ℓ² = k² − κ². If k < κ the mode decays, and Λ is real.
    pub fn propagating_symbol(self, k: f64, wave: &WaveCondition, distance: f64) -> Complex {
        match self {
            Self::Plane | Self::Oblique => {
                let square = (k - wave.kappa) * (k + wave.kappa);
                let root = square.abs().sqrt();
                if square > 0.0 { Complex::new(0.0, root) } else { root.into() }
            }
            Self::Revolution(n) => k * Hankel::new(n, k * distance).ratio - n as f64 / distance,
        }
    }

    /// The same for an evanescent mode, cos k(y + h).
    pub fn evanescent_symbol(self, k: f64, wave: &WaveCondition, distance: f64) -> f64 {
        match self {
            Self::Plane => k,
            Self::Oblique => k.hypot(wave.kappa),
            Self::Revolution(n) => k * bessel::k_ratio(n, k * distance) - n as f64 / distance,
        }
    }

    /// The incident wave has an elevation of 1 at x = 0. At `distance` from there towards the side
    /// that it comes from, its potential is this times Z₀(y).
    pub fn incident_potential(self, wave: &WaveCondition, distance: f64) -> Complex {
        let k = wave.wavenumber;
        wave.potential_of_unit_elevation()
            * match self {
                Self::Plane | Self::Oblique => {
                    Complex::cis(self.propagating_symbol(k, wave, distance).im * distance)
                }
                Self::Revolution(n) => fourier_coefficient(n) * bessel::j(n, k * distance),
            }
    }

    /// At an open end there, the total potential has ∂φ/∂n + Λφ equal to this times Z₀(y).
    pub fn incident_load(self, wave: &WaveCondition, distance: f64) -> Complex {
        let k = wave.wavenumber;
        match self {
            Self::Plane | Self::Oblique => {
                2.0 * self.propagating_symbol(k, wave, distance)
                    * self.incident_potential(wave, distance)
            }
            Self::Revolution(n) => {
                // By the Wronskian of J_n and H_n.
                let amplitude = wave.potential_of_unit_elevation() * fourier_coefficient(n);
                let wronskian = Complex::new(0.0, 2.0 / (PI * distance));
                amplitude * wronskian * Hankel::new(n, k * distance).reciprocal
            }
        }
    }
}

/// ε_n(−i)ⁿ, in e^{−ikx} = Σ ε_n (−i)ⁿ J_n(kr) cos nθ.
pub(crate) fn fourier_coefficient(n: usize) -> Complex {
    (-Complex::I).powu(n as u32) * if n == 0 { 1.0 } else { 2.0 }
}

#[test]
fn the_incident_load_is_what_the_radiation_condition_leaves_of_the_wave() {
    let wave = WaveCondition::new(1.7, 30.0, 9.81, 6.0);
    let square_on = WaveCondition::new(1.7, 0.0, 9.81, 6.0);
    let (distance, step) = (4.0, 1e-5);
    for (equation, wave) in [
        (Equation::Plane, square_on),
        (Equation::Oblique, wave),
        (Equation::Revolution(0), square_on),
        (Equation::Revolution(3), square_on),
    ] {
        let at = |distance| equation.incident_potential(&wave, distance);
        let slope = (at(distance + step) - at(distance - step)) / (2.0 * step);
        let symbol = equation.propagating_symbol(wave.wavenumber, &wave, distance);
        let wanted = slope + symbol * at(distance);
        assert!(
            (equation.incident_load(&wave, distance) / wanted - 1.0).norm() < 1e-8,
            "{equation:?}"
        );
    }
}
