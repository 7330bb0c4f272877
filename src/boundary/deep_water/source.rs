//! The wave source at the origin, G = ∫₀^∞ e^{μy} cos tx / (μ − K) dt, with μ² = t² + κ².
//!
//! The path passes the pole at μ = K so that waves go outwards. Turned onto t = κ sinh(s − iπ/4),
//! s > 0, it leaves the residue behind:
//!
//! ```text
//! G = −iπ(K/ℓ) e^{Ky − iℓ|x|} + Re ∫ e^{μy − it|x|} / (μ − K) dt
//! ```
//!
//! There the integrand decays without turning much, and the midpoint rule in s converges
//! geometrically.

use std::f64::consts::{FRAC_PI_4, LN_10, PI, SQRT_2};

use crate::boundary::trefftz::Jet;
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::linalg::{Complex, simd, vectorised};

/// The rule is this many digits better than the rest.
const SPARE_DIGITS: f64 = 2.0;

/// One term c·e^{μy − it|x|} of the source.
struct Exponential {
    coefficient: Complex,
    t: Complex,
    mu: Complex,
}

/// The real parts of G and of ∂G/∂x at some points, none of which is the origin.
pub(super) fn real_parts(wave: &WaveCondition, points: &[Point], digits: f64) -> Vec<[Jet; 2]> {
    let (x, y): (Vec<f64>, Vec<f64>) = points.iter().map(|at| (at.x.abs(), at.y)).unzip();
    // G and its derivatives along |x|, y, |x| twice, and |x| and y.
    let mut sums = [(); 5].map(|()| vec![0.0; points.len()]);
    let mut terms = vec![Complex::ZERO; points.len()];
    for Exponential { coefficient, t, mu } in exponentials(wave, points, digits + SPARE_DIGITS) {
        let along_x = -Complex::I * t;
        let factors = [Complex::ONE, along_x, mu, along_x * along_x, along_x * mu];
        vectorised(
            #[inline(always)]
            || {
                for ((term, x), y) in terms.iter_mut().zip(&x).zip(&y) {
                    let exponent = mu * y + along_x * x;
                    *term = simd::cis(exponent.im) * simd::exp(exponent.re);
                }
                for (sums, factor) in sums.iter_mut().zip(factors.map(|it| it * coefficient)) {
                    for (sum, term) in sums.iter_mut().zip(&terms) {
                        *sum += factor.re * term.re - factor.im * term.im;
                    }
                }
            },
        );
    }
    let jets = |(q, at): (usize, &Point)| {
        let [g, g_x, g_y, g_xx, g_xy] = sums.each_ref().map(|sums| sums[q]);
        let side = at.x.signum();
        [
            Jet { value: g, gradient: Point::new(side * g_x, g_y) },
            Jet { value: side * g_x, gradient: Point::new(g_xx, side * g_xy) },
        ]
    };
    points.iter().enumerate().map(jets).collect()
}

/// The residue, and then the points of the midpoint rule.
fn exponentials(wave: &WaveCondition, points: &[Point], digits: f64) -> Vec<Exponential> {
    let nearest = points.iter().map(Point::norm).fold(f64::INFINITY, f64::min);
    let furthest = points.iter().map(Point::norm).fold(0.0, f64::max);
    let (nu, ell) = (wave.nu, super::across(wave));
    let residue = Complex::new(0.0, -PI * nu / ell);
    let mut terms = vec![Exponential { coefficient: residue, t: ell.into(), mu: nu.into() }];

    // Square on, a κ this small keeps the path and changes G by its square.
    let kappa = wave.kappa.max(0.1f64.powf(0.5 * digits) * nu.min(furthest.recip()));
    // The integrand is analytic within π/4 of the path, and decays like e^{−|t|r/√2} or faster.
    let step = 2.0 * PI * FRAC_PI_4 / (LN_10 * digits);
    let end = (2.0 * SQRT_2 * LN_10 * digits / (kappa * nearest)).asinh();
    for index in 0..(end / step).ceil() as usize {
        let s = Complex::new((index as f64 + 0.5) * step, -FRAC_PI_4);
        let (t, mu) = (kappa * s.sinh(), kappa * s.cosh());
        terms.push(Exponential { coefficient: step * mu / (mu - nu), t, mu });
    }
    terms
}

/// Asserts that the gradients are those of the values, and that ∇²u = κ²u.
#[cfg(test)]
pub(super) fn assert_solves(wave: &WaveCondition, jets: impl Fn(Point) -> [Jet; 2]) {
    const STEP: f64 = 1e-4;
    for at in [Point::new(1.5, -0.7), Point::new(-3.0, -2.0), Point::new(0.0, -2.0)] {
        for (function, jet) in jets(at).into_iter().enumerate() {
            let mut laplacian = 0.0;
            for (axis, step) in [Point::x(), Point::y()].into_iter().enumerate() {
                let [before, after] = [-STEP, STEP].map(|by| jets(at + step * by)[function]);
                let slope = (after.value - before.value) / (2.0 * STEP);
                assert!((slope - jet.gradient[axis]).abs() < 1e-7, "{at} {function}");
                laplacian += (after.gradient[axis] - before.gradient[axis]) / (2.0 * STEP);
            }
            assert!((laplacian - wave.kappa.powi(2) * jet.value).abs() < 1e-6, "{at} {function}");
        }
    }
}

#[test]
fn it_satisfies_the_equation_and_the_surface_condition() {
    for heading in [0.0, 1.0, 70.0] {
        let wave = WaveCondition::new(2.0, heading, 9.81, f64::INFINITY);
        let jets = |at: Point| real_parts(&wave, &[at], 14.0)[0];
        for jet in jets(Point::new(-2.0, 0.0)) {
            assert!((jet.gradient.y - wave.nu * jet.value).abs() < 1e-12);
        }
        assert_solves(&wave, jets);
    }
}
