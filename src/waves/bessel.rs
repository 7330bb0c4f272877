//! The Bessel functions of waves that spread from an axis. Arguments are real and positive.
//!
//! H is the Hankel function of the second kind. It and K overflow at high orders, so they are
//! given as ratios, for which the recurrence upwards is stable.

use std::f64::consts::TAU;

use complex_bessel::{Scaling, besselj, besselj_seq, besselk_scaled, hankel2};

use super::octave_table::OctaveTable;
use crate::linalg::Complex;

/// Beyond its range the library gives an error. That becomes NaN, which the solvers refuse.
fn or_nan(value: Result<Complex, complex_bessel::Error>) -> Complex {
    value.unwrap_or(f64::NAN.into())
}

/// J_n(x).
pub(crate) fn j(n: usize, x: f64) -> f64 {
    or_nan(besselj(n as f64, x.into())).re
}

/// J_n(x) for each n from `first` on, until all later ones are round-off.
pub(crate) fn j_from(first: usize, x: f64) -> Vec<f64> {
    let last = (x + 12.0 * x.cbrt()) as usize + 12;
    let count = last.saturating_sub(first).max(1);
    match besselj_seq(first as f64, x.into(), count, Scaling::Unscaled) {
        Ok(found) => found.values.iter().map(|value| value.re).collect(),
        Err(_) => vec![f64::NAN; count],
    }
}

/// A bound on |J_n(x)| that is near it where n > x, and far quicker to find: Debye's
/// e^{−n(α − tanh α)} / √(2πn tanh α), with cosh α = n/x (Watson, §8.5).
pub(crate) fn bound_of_j(n: usize, x: f64) -> f64 {
    let n = n as f64;
    if n <= x {
        return 1.0;
    }
    let alpha = (n / x).acosh();
    let tanh = alpha.tanh();
    ((n * (tanh - alpha)).exp() / (TAU * n * tanh).sqrt()).min(1.0)
}

/// e^x K₀(x) and e^x K₁(x). An open boundary needs millions of them, so they are interpolated from the
/// library's values, to round-off and some twenty times faster.
pub(crate) fn scaled_k(x: f64) -> [f64; 2] {
    static TABLE: OctaveTable = OctaveTable::new(exact_scaled_k);
    TABLE.at(x)
}

fn exact_scaled_k(x: f64) -> [f64; 2] {
    [0.0, 1.0].map(|order| or_nan(besselk_scaled(order, x.into())).re)
}

/// K_{n+1}(x) / K_n(x).
pub(crate) fn k_ratio(n: usize, x: f64) -> f64 {
    let [k0, k1] = scaled_k(x);
    let mut ratio = k1 / k0;
    for order in 1..=n {
        ratio = 2.0 * order as f64 / x + ratio.recip();
    }
    ratio
}

/// H_n(x), by way of two numbers that cannot overflow.
pub(crate) struct Hankel {
    /// H_{n+1} / H_n.
    pub ratio: Complex,
    /// 1 / H_n.
    pub reciprocal: Complex,
}

impl Hankel {
    pub fn new(n: usize, x: f64) -> Self {
        let [h0, h1] = [0.0, 1.0].map(|order| or_nan(hankel2(order, x.into())));
        let mut hankel = Self { ratio: h1 / h0, reciprocal: h0.inv() };
        for order in 1..=n {
            hankel.reciprocal /= hankel.ratio;
            hankel.ratio = 2.0 * order as f64 / x - hankel.ratio.inv();
        }
        hankel
    }
}

#[test]
fn the_bound_of_j_holds_and_is_near() {
    for (n, x) in [(1, 1e-3), (2, 0.7), (7, 2.0), (30, 19.0), (200, 170.0)] {
        assert!((1.0..1.1).contains(&(bound_of_j(n, x) / j(n, x))), "{n} {x}");
    }
    assert_eq!([bound_of_j(3, 3.5), bound_of_j(3, 0.0)], [1.0, 0.0]);
}

#[test]
fn the_interpolated_k_is_the_librarys() {
    for step in -3000..1500 {
        let x = 1.01f64.powi(step);
        for (found, wanted) in scaled_k(x).into_iter().zip(exact_scaled_k(x)) {
            assert!((found / wanted - 1.0).abs() < 2e-14, "{x}");
        }
    }
}

#[test]
fn ratios_are_those_of_the_functions() {
    for (n, x) in [(0, 1e-3), (1, 0.7), (7, 2.0), (30, 45.0)] {
        let [low, high] = [n, n + 1].map(|order| hankel2(order as f64, x.into()).unwrap());
        let hankel = Hankel::new(n, x);
        assert!((hankel.ratio * low / high - 1.0).norm() < 1e-13);
        assert!((hankel.reciprocal * low - 1.0).norm() < 1e-13);
        // The Wronskian ties J to H.
        let wronskian = j(n + 1, x) * low - j(n, x) * high;
        assert!((wronskian * Complex::I * std::f64::consts::FRAC_PI_2 * x - 1.0).norm() < 1e-12);
        let [low, high] = [n, n + 1].map(|order| besselk_scaled(order as f64, x.into()).unwrap());
        assert!((k_ratio(n, x) * low.re / high.re - 1.0).abs() < 1e-13);
    }
}
