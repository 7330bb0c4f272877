//! The depth modes. `deep` is K = ω²/g, the wavenumber in deep water.

use std::f64::consts::PI;

use crate::numerics::Complex;
use crate::numerics::vector::{atan2, exp};

/// The propagating mode, cosh k(y + h) / cosh kh.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wave {
    pub wavenumber: f64,
    pub depth: f64,
    /// e^{−2kh}, in which the hyperbolic functions cannot overflow.
    echo: f64,
}

impl Wave {
    /// Solves K = k tanh kh.
    pub fn new(deep: f64, depth: f64) -> Self {
        let target = deep * depth;
        if target > 20.0 {
            return Self { wavenumber: deep, depth, echo: (-2.0 * target).exp() };
        }
        let mut x = target / target.tanh().sqrt();
        for _ in 0..20 {
            let tanh = x.tanh();
            let step = (x * tanh - target) / (tanh + x * (1.0 - tanh * tanh));
            x -= step;
            if step.abs() < 1e-9 * x {
                break;
            }
        }
        Self { wavenumber: x / depth, depth, echo: (-2.0 * x).exp() }
    }

    #[inline(always)]
    pub fn profile(&self, y: f64) -> f64 {
        let rising = exp((self.wavenumber * y).max(-300.0));
        (rising + self.echo / rising) * (1.0 + self.echo).recip()
    }

    /// The integral of the profile squared over the depth.
    pub fn norm(&self) -> f64 {
        let (k, h) = (self.wavenumber, self.depth);
        (self.one_less_echo_squared() / (2.0 * k) + 2.0 * h * self.echo) / (1.0 + self.echo).powi(2)
    }

    /// Twice the group velocity over the phase velocity: 1 + 2kh / sinh 2kh.
    pub fn group_factor(&self) -> f64 {
        let kh = self.wavenumber * self.depth;
        1.0 + 4.0 * kh * self.echo / self.one_less_echo_squared()
    }

    fn one_less_echo_squared(&self) -> f64 {
        if self.echo < 0.5 {
            1.0 - self.echo * self.echo
        } else {
            -(-4.0 * self.wavenumber * self.depth).exp_m1()
        }
    }
}

/// For m = 1, 2, …: δ in (0, π/2] such that k = (mπ − δ)/h solves K = −k tan kh. Kh may be ∞.
#[inline(always)]
pub(crate) fn evanescent_shifts(deep_times_depth: f64, shifts: &mut [f64]) {
    let target = deep_times_depth.min(1e100);
    shifts.fill(0.0);
    // Newton's method, which converges the sooner the higher the mode.
    for count in [shifts.len(), shifts.len(), 32, 4] {
        let count = count.min(shifts.len());
        for (shift, mode) in shifts[..count].iter_mut().zip(1..count as i32 + 1) {
            let x = f64::from(mode) * PI - *shift;
            let size = x * x + target * target;
            *shift -= (*shift - atan2(target, x)) * size / (size - target);
        }
    }
}

/// Roughly, the complex Kh at which an evanescent mode merges with the propagating one: for the
/// modes 1, 2, 4, …, as the others lie between.
pub(crate) fn branch_points() -> impl Iterator<Item = Complex> {
    (0..13).map(|doublings| {
        let mode = f64::from(1 << doublings);
        let height = (mode - 0.25) * PI;
        Complex::new(0.5 + 0.5 * (4.0 * height).ln(), height - 0.3 / mode)
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quadrature::legendre;

    #[test]
    fn roots_satisfy_the_dispersion_relation() {
        for deep in [1e-7, 1e-3, 0.3, 1.0, 7.0, 10.1, 15.0, 500.0] {
            let k = Wave::new(deep, 2.0).wavenumber;
            assert!((k * (2.0 * k).tanh() / deep - 1.0).abs() < 1e-14);
            let mut shifts = [0.0; 40];
            evanescent_shifts(2.0 * deep, &mut shifts);
            for (mode, shift) in (1..).zip(shifts) {
                let k = (f64::from(mode) * PI - shift) / 2.0;
                assert!((k * shift.tan() / deep - 1.0).abs() < 1e-12, "{deep} {mode}");
            }
        }
        let mut shifts = [0.0; 9];
        evanescent_shifts(f64::INFINITY, &mut shifts);
        assert_eq!(shifts, [PI / 2.0; 9]);
    }

    #[test]
    fn branch_points_are_double_roots() {
        for (doublings, point) in branch_points().enumerate().take(6) {
            // Kh = x tanh x stands still where sinh 2x + 2x = 0.
            let height = (f64::from(1 << doublings) - 0.25) * PI;
            let mut x = Complex::new(0.5 * (4.0 * height).ln(), height);
            for _ in 0..20 {
                x -= ((2.0 * x).sinh() + 2.0 * x) / (2.0 * (2.0 * x).cosh() + 2.0);
            }
            assert!((x * x.tanh() / point - 1.0).norm() < 0.02, "{point}");
        }
    }

    #[test]
    fn the_norm_is_the_integral_of_the_profile() {
        let wave = Wave::new(0.4, 3.0);
        let sum: f64 = legendre(20)
            .iter()
            .map(|&(t, weight)| 3.0 * weight * wave.profile(-3.0 * t).powi(2))
            .sum();
        assert!((sum / wave.norm() - 1.0).abs() < 1e-14);
        let kh = 3.0 * wave.wavenumber;
        assert!((wave.group_factor() - 1.0 - 2.0 * kh / (2.0 * kh).sinh()).abs() < 1e-14);
    }
}
