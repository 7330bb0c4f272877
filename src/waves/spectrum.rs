//! The JONSWAP spectrum.

use std::f64::consts::TAU;

use crate::quadrature::legendre;
use crate::settings::Sea;

/// The spectral density in m²·s as a function of ω, scaled so that its integral is Hs²/16.
pub(crate) fn jonswap(sea: Sea) -> impl Fn(f64) -> f64 {
    let peak = TAU / sea.tp;
    let shape = move |ratio: f64| {
        let width = if ratio < 1.0 { 0.07 } else { 0.09 };
        let enhancement = sea.gamma.powf((-0.5 * ((ratio - 1.0) / width).powi(2)).exp());
        (-1.25 * ratio.powi(-4)).exp() * ratio.powi(-5) * enhancement
    };
    // Below the peak directly; above it in the period, which makes the range finite.
    let area: f64 = legendre(96)
        .iter()
        .map(|&(t, weight)| weight * (shape(t) + shape(1.0 / t) / (t * t)))
        .sum();
    move |omega| sea.hs * sea.hs / (16.0 * area * peak) * shape(omega / peak)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gamma_one_is_pierson_moskowitz() {
        let density = jonswap(Sea { hs: 3.0, tp: TAU, gamma: 1.0 });
        for omega in [0.7f64, 1.0, 2.5] {
            let exact = 5.0 / 16.0 * 9.0 * omega.powi(-5) * (-1.25 * omega.powi(-4)).exp();
            assert!((density(omega) / exact - 1.0).abs() < 1e-12);
        }
    }

    #[test]
    fn the_variance_gives_the_significant_height() {
        let density = jonswap(Sea::new(2.0, 8.0));
        let variance: f64 = (1..100_000).map(|i| density(f64::from(i) * 1e-3) * 1e-3).sum();
        assert!((4.0 * variance.sqrt() - 2.0).abs() < 1e-6);
    }
}
