//! Vector instructions for plain loops, and elementary functions that do not stand in their way.
//!
//! A call into the system's maths library keeps a loop scalar. These functions have no calls and
//! no branches, and are good to a few units of round-off. They are for the corner functions, whose
//! powers and angles are taken at every quadrature point of every enriched cell.

use std::f64::consts::{FRAC_1_SQRT_2, FRAC_2_PI, FRAC_PI_2, FRAC_PI_4, FRAC_PI_8, LN_2, PI};

use super::Complex;

/// Runs a job with the widest vectors that the processor has. Only inlined code gains, so mark
/// the closure `#[inline(always)]`.
#[inline(always)]
pub(crate) fn vectorised<R>(job: impl FnOnce() -> R) -> R {
    pulp::Arch::new().dispatch(job)
}

/// Adding this leaves the nearest whole number in the lowest bits.
const ROUNDER: f64 = 1.5 * (1u64 << 52) as f64;

/// For |x| < 2⁵¹.
#[inline(always)]
pub(crate) fn round(x: f64) -> f64 {
    (x + ROUNDER) - ROUNDER
}

/// Even and odd powers are summed apart, which halves the chain of operations.
#[inline(always)]
fn polynomial<const N: usize>(coefficients: &[[f64; 2]; N], x: f64) -> f64 {
    let (square, [mut even, mut odd]) = (x * x, coefficients[N - 1]);
    for pair in (0..N - 1).rev() {
        even = even * square + coefficients[pair][0];
        odd = odd * square + coefficients[pair][1];
    }
    even + odd * x
}

/// 1/n! for n = first, first + step, …
const fn over_factorials<const N: usize>(first: usize, step: usize) -> [[f64; 2]; N] {
    let (mut terms, mut index, mut n, mut factorial) = ([[0.0; 2]; N], 0, 0, 1.0);
    while index < 2 * N {
        while n < first + index * step {
            n += 1;
            factorial *= n as f64;
        }
        terms[index / 2][index % 2] = 1.0 / factorial;
        index += 1;
    }
    terms
}

/// 1, 1/3, 1/5, …: the series of atanh(x)/x in x², and of atan(x)/x in −x².
const OVER_ODD: [[f64; 2]; 6] = {
    let (mut terms, mut index) = ([[0.0; 2]; 6], 0);
    while index < 12 {
        terms[index / 2][index % 2] = 1.0 / (2 * index + 1) as f64;
        index += 1;
    }
    terms
};

/// Takes x no lower than −700, and must be given none above 700.
#[inline(always)]
pub(crate) fn exp(x: f64) -> f64 {
    const HEAD: f64 = f64::from_bits(LN_2.to_bits() >> 24 << 24);
    const TAIL: f64 = (LN_2 - HEAD) + 2.319_046_813_846_3e-17;
    let x = if x < -700.0 { -700.0 } else { x };
    let marked = x * LN_2.recip() + ROUNDER;
    let doublings = marked - ROUNDER;
    let rest = x - doublings * HEAD - doublings * TAIL;
    let scale = f64::from_bits(marked.to_bits().wrapping_add(1023) << 52);
    scale * polynomial(&const { over_factorials::<7>(0, 1) }, rest)
}

/// For x > 1e-300.
#[inline(always)]
pub(crate) fn ln(x: f64) -> f64 {
    const LOW: u64 = FRAC_1_SQRT_2.to_bits();
    let bits = x.to_bits().wrapping_add(1f64.to_bits() - LOW);
    let doublings = f64::from_bits(ROUNDER.to_bits() | bits >> 52) - (ROUNDER + 1023.0);
    let rest = f64::from_bits((bits & ((1 << 52) - 1)) + LOW);
    let ratio = (rest - 1.0) / (rest + 1.0);
    doublings * LN_2 + 2.0 * ratio * polynomial(&OVER_ODD, ratio * ratio)
}

/// For any point but the origin.
#[inline(always)]
pub(crate) fn atan2(y: f64, x: f64) -> f64 {
    const TAN_PI_8: f64 = 0.414_213_562_373_095_03;
    let is_steep = y.abs() > x.abs();
    let (rise, run) = if is_steep { (x.abs(), y.abs()) } else { (y.abs(), x.abs()) };
    let (slope, angle) = if rise > 0.2 * run { (TAN_PI_8, FRAC_PI_8) } else { (0.0, 0.0) };
    let (slope, angle) = if rise > 0.67 * run { (1.0, FRAC_PI_4) } else { (slope, angle) };
    let rest = (rise - slope * run) / (run + slope * rise);
    let angle = angle + rest * polynomial(&OVER_ODD, -rest * rest);
    let angle = if is_steep { FRAC_PI_2 - angle } else { angle };
    (if x < 0.0 { PI - angle } else { angle }).copysign(y)
}

/// e^{i·angle}, for angles up to 1e7.
#[inline(always)]
pub(crate) fn cis(angle: f64) -> Complex {
    const HEAD: f64 = f64::from_bits(FRAC_PI_2.to_bits() >> 24 << 24);
    const TAIL: f64 = (FRAC_PI_2 - HEAD) + 6.123_233_995_736_766e-17;
    let marked = angle * FRAC_2_PI + ROUNDER;
    let quarters = marked - ROUNDER;
    let rest = angle - quarters * HEAD - quarters * TAIL;
    let square = -rest * rest;
    let cos = 1.0 + square * polynomial(&const { over_factorials::<4>(2, 2) }, square);
    let sin = rest * polynomial(&const { over_factorials::<4>(1, 2) }, square);
    let (re, im) = if marked.to_bits() & 1 == 1 { (-sin, cos) } else { (cos, sin) };
    let half_turn = (marked.to_bits() & 2) << 62;
    Complex::new(f64::from_bits(re.to_bits() ^ half_turn), f64::from_bits(im.to_bits() ^ half_turn))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agree_with_the_standard_library() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut signed =
            |decades: f64| (2.0 * random.f64() - 1.0) * 10f64.powf(decades * random.f64());
        let is_near =
            |found: f64, exact: f64| (found - exact).abs() <= 4.0 * f64::EPSILON * exact.abs();
        for _ in 0..100_000 {
            let x = signed(2.8);
            assert!(is_near(exp(x), x.exp()), "exp {x}");
            assert!(is_near(ln(x.exp()), x.exp().ln()), "ln of exp {x}");
            let (x, y) = (signed(-3.0), signed(-3.0));
            assert!(is_near(atan2(y, x), y.atan2(x)), "atan2 {y} {x}");
            let angle = signed(7.0);
            assert!((cis(angle) - Complex::cis(angle)).norm() < 2.0 * f64::EPSILON, "cis {angle}");
        }
    }

    #[test]
    fn are_exact_on_the_axes() {
        assert_eq!([exp(0.0), ln(1.0), cis(0.0).re, cis(0.0).im], [1.0, 0.0, 1.0, 0.0]);
        let angles = [(0.0, 2.0), (2.0, 0.0), (0.0, -2.0), (-2.0, 0.0)];
        assert_eq!(angles.map(|(y, x)| atan2(y, x)), [0.0, FRAC_PI_2, PI, -FRAC_PI_2]);
        assert!(exp(-1e9) < 1e-300);
    }
}
