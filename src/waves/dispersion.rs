//! The depth modes of water of constant depth h. Throughout, `nu` is K = ω²/g.

use std::f64::consts::PI;

/// Beyond this Kh, tanh kh is 1 to round-off.
const DEEP: f64 = 20.0;

/// The mode Z₀(y) = cosh k(y + h) / cosh kh, with K = k tanh kh. The depth may be infinite.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PropagatingMode {
    pub wavenumber: f64,
    depth: f64,
    /// e^{−2kh}. Written with it, the hyperbolic functions cannot overflow.
    decay: f64,
}

impl PropagatingMode {
    pub fn new(nu: f64, depth: f64) -> Self {
        let target = nu * depth;
        if target > DEEP {
            return Self { wavenumber: nu, depth, decay: (-2.0 * target).exp() };
        }
        // Newton's method for x tanh x = Kh.
        let mut x = target / target.tanh().sqrt();
        for _ in 0..20 {
            let tanh = x.tanh();
            let step = (x * tanh - target) / (tanh + x * (1.0 - tanh * tanh));
            x -= step;
            if step.abs() < 1e-9 * x {
                break;
            }
        }
        Self { wavenumber: x / depth, depth, decay: (-2.0 * x).exp() }
    }

    /// Z₀(y).
    pub fn profile(&self, y: f64) -> f64 {
        let rising = (self.wavenumber * y).max(-300.0).exp();
        (rising + self.decay / rising) / (1.0 + self.decay)
    }

    /// dZ₀/dy.
    pub fn slope(&self, y: f64) -> f64 {
        let rising = (self.wavenumber * y).max(-300.0).exp();
        self.wavenumber * (rising - self.decay / rising) / (1.0 + self.decay)
    }

    /// ∫ Z₀² dy over the depth, which is tanh kh / 2k times the group factor.
    pub fn norm(&self) -> f64 {
        (self.wavenumber * self.depth).tanh() * self.group_factor() / (2.0 * self.wavenumber)
    }

    /// Twice the group velocity over the phase velocity: 1 + 2kh / sinh 2kh.
    pub fn group_factor(&self) -> f64 {
        let twice_kh = (2.0 * self.wavenumber * self.depth).min(500.0);
        1.0 + twice_kh / twice_kh.sinh()
    }
}

/// For m = 1, 2, …: the δ_m in (0, π/2] for which k_m = (mπ − δ_m)/h solves K = −k_m tan k_m h.
/// Each shift solves tan δ = Kh / (mπ − δ). Kh may be infinite.
pub(crate) fn evanescent_shifts(nu_times_depth: f64, shifts: &mut [f64]) {
    let target = nu_times_depth.min(1e100);
    for (mode, shift) in (1..).zip(shifts) {
        *shift = 0.0;
        // Newton's method, which converges the sooner the higher the mode.
        let steps = match mode {
            ..=4 => 4,
            5..=32 => 3,
            _ => 2,
        };
        for _ in 0..steps {
            let x = f64::from(mode) * PI - *shift;
            let size = x * x + target * target;
            *shift -= (*shift - (target / x).atan()) * size / (size - target);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quadrature::legendre;

    #[test]
    fn roots_satisfy_the_dispersion_relation() {
        for nu in [1e-7, 1e-3, 0.3, 1.0, 7.0, 10.1, 15.0, 500.0] {
            let k = PropagatingMode::new(nu, 2.0).wavenumber;
            assert!((k * (2.0 * k).tanh() / nu - 1.0).abs() < 1e-14);
            let mut shifts = [0.0; 40];
            evanescent_shifts(2.0 * nu, &mut shifts);
            for (mode, shift) in (1..).zip(shifts) {
                let k = (f64::from(mode) * PI - shift) / 2.0;
                assert!((k * shift.tan() / nu - 1.0).abs() < 1e-12, "{nu} {mode}");
            }
        }
        let mut shifts = [0.0; 9];
        evanescent_shifts(f64::INFINITY, &mut shifts);
        assert_eq!(shifts, [PI / 2.0; 9]);
    }

    #[test]
    fn the_norm_is_the_integral_of_the_profile() {
        let wave = PropagatingMode::new(0.4, 3.0);
        let sum: f64 = legendre(20)
            .iter()
            .map(|&(t, weight)| 3.0 * weight * wave.profile(-3.0 * t).powi(2))
            .sum();
        assert!((sum / wave.norm() - 1.0).abs() < 1e-14);
        let kh = 3.0 * wave.wavenumber;
        assert!((wave.group_factor() - 1.0 - 2.0 * kh / (2.0 * kh).sinh()).abs() < 1e-14);
    }
}
