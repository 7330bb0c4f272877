//! Wave-free multipoles: u = ∂f/∂y + Kf, for a decaying solution f that is odd in y.
//!
//! On y = 0 such an f and its ∂²f/∂y² vanish, so ∂u/∂y = Ku there. Here f is a dipole less its
//! mirror image. At infinite frequency f itself serves.

use crate::boundary::trefftz::Jet;
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::linalg::Complex;
use crate::waves::bessel;

/// The wave-free potentials of the horizontal and of the vertical dipole at a pole.
pub(super) fn dipoles(wave: &WaveCondition, pole: Point, at: Point) -> [Jet; 2] {
    let direct = Dipole::at(wave.kappa, at - pole);
    let image = Dipole::at(wave.kappa, Point::new(at.x, -at.y) - pole);
    // Each derivative along y turns the image's sign.
    let [f, f_x, f_y] = [direct.g - image.g, direct.g_x - image.g_x, direct.g_y + image.g_y];
    let [u, u_x, u_y] = if wave.is_finite() {
        let [f_xy, f_yy] = [direct.g_xy + image.g_xy, direct.g_yy - image.g_yy];
        [f_y + wave.nu * f, f_xy + wave.nu * f_x, f_yy + wave.nu * f_y]
    } else {
        [f, f_x, f_y]
    };
    [
        Jet { value: u.re, gradient: Point::new(u_x.re, u_y.re) },
        Jet { value: u.im, gradient: Point::new(u_x.im, u_y.im) },
    ]
}

/// g = κK₁(κρ) e^{−iϑ}, which is 1/z if κ = 0, with its derivatives.
struct Dipole {
    g: Complex,
    g_x: Complex,
    g_y: Complex,
    g_xy: Complex,
    g_yy: Complex,
}

impl Dipole {
    /// With M_m = κᵐK_m(κρ) e^{−imϑ}, the derivatives are (∂_x − i∂_y)M_m = −M_{m+1} and
    /// (∂_x + i∂_y)M_m = −κ²M_{m−1}.
    fn at(kappa: f64, offset: Point) -> Self {
        let (rho, square) = (offset.norm(), kappa * kappa);
        // κ²K₀ and κK₁, and from the recurrence the next two.
        let [r0, r1] = if kappa > 0.0 {
            let [k0, k1] =
                bessel::scaled_k(kappa * rho).map(|scaled| scaled * (-kappa * rho).exp());
            [square * k0, kappa * k1]
        } else {
            [0.0, rho.recip()]
        };
        let r2 = r0 + 2.0 * r1 / rho;
        let r3 = square * r1 + 4.0 * r2 / rho;
        let turn = Complex::new(offset.x, -offset.y) / rho;
        let [m1, m2, m3] = [r1 * turn, r2 * turn * turn, r3 * turn * turn * turn];
        let over_2i = Complex::new(0.0, -0.5);
        Self {
            g: m1,
            g_x: -0.5 * (m2 + r0),
            g_y: over_2i * (m2 - r0),
            g_xy: over_2i * (square * m1.re - 0.5 * (m3 + square * m1)),
            g_yy: over_2i * (over_2i * (m3 - square * m1) - square * m1.im),
        }
    }
}

#[test]
fn they_satisfy_the_equation_and_the_surface_condition() {
    let pole = Point::new(0.3, -0.8);
    for heading in [0.0, 40.0] {
        let wave = WaveCondition::new(2.0, heading, 9.81, f64::INFINITY);
        for jet in dipoles(&wave, pole, Point::new(2.0, 0.0)) {
            assert!((jet.gradient.y - wave.nu * jet.value).abs() < 1e-14);
        }
        super::source::assert_solves(&wave, |at| dipoles(&wave, pole, at));
    }
}
