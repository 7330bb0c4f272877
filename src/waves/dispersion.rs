//! The depth modes. `deep` is K = ω²/g, the wavenumber in deep water.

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

    pub fn profile(&self, y: f64) -> f64 {
        let rising = (self.wavenumber * y).max(-300.0).exp();
        (rising + self.echo / rising) / (1.0 + self.echo)
    }

    /// The integral of the profile squared over the depth.
    pub fn norm(&self) -> f64 {
        let (k, h) = (self.wavenumber, self.depth);
        (-(-4.0 * k * h).exp_m1() / (2.0 * k) + 2.0 * h * self.echo) / (1.0 + self.echo).powi(2)
    }

    /// Twice the group velocity over the phase velocity: 1 + 2kh / sinh 2kh.
    pub fn group_factor(&self) -> f64 {
        let kh = self.wavenumber * self.depth;
        1.0 - 4.0 * kh * self.echo / (-4.0 * kh).exp_m1()
    }
}

/// δ in (0, π/2] such that k = (mode·π − δ)/h solves K = −k tan kh, given Kh, which may be ∞.
pub(crate) fn evanescent_shift(mode: usize, deep_times_depth: f64) -> f64 {
    let (whole, target) = (mode as f64 * std::f64::consts::PI, deep_times_depth);
    let mut shift = (target / whole).atan();
    for _ in 0..20 {
        let x = whole - shift;
        let step = (shift - (target / x).atan()) / (1.0 - 1.0 / (x * x / target + target));
        shift -= step;
        if step.abs() < 1e-7 {
            break;
        }
    }
    shift
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::quadrature::legendre;

    #[test]
    fn roots_satisfy_the_dispersion_relation() {
        for deep in [1e-7, 1e-3, 0.3, 1.0, 7.0, 500.0] {
            let k = Wave::new(deep, 2.0).wavenumber;
            assert!((k * (2.0 * k).tanh() / deep - 1.0).abs() < 1e-14);
            for mode in [1, 2, 40] {
                let shift = evanescent_shift(mode, 2.0 * deep);
                let k = (mode as f64 * std::f64::consts::PI - shift) / 2.0;
                assert!((k * shift.tan() / deep - 1.0).abs() < 1e-12, "{deep} {mode}");
            }
        }
        assert_eq!(evanescent_shift(3, f64::INFINITY), std::f64::consts::FRAC_PI_2);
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
