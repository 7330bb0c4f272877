//! The spectra of irregular seas: JONSWAP, or a table.

use std::f64::consts::TAU;

use crate::diagnostics::short;
use crate::quadrature::legendre;
use crate::results::SeaParameters;
use crate::settings::{Scatter, ScatterPeriod, Sea, Settings, Spectrum};

/// A JONSWAP sea has no energy to speak of below this multiple of its peak frequency.
const LOWEST: f64 = 0.5;
/// It has under 1% of its energy above this multiple.
const NEEDED: f64 = 3.5;
/// It has under 0.2% of its energy above this multiple.
const HIGHEST: f64 = 5.0;
/// It has under a millionth of its energy above this multiple.
const END: f64 = 35.0;

/// It brings 99% of its power below this multiple, in deep water.
const POWER_BELOW: f64 = 2.5;

/// The share of a measured sea's energy that is negligible, beyond either end of its band.
const NEGLIGIBLE_TAIL: f64 = 1e-5;
/// The share of a measured sea's energy that may lie above the frequency that it needs.
const SMALL_TAIL: f64 = 1e-2;

/// A table is jagged if the trapezoidal rule misplaces more than this share of its energy.
const JAGGED: f64 = 0.02;

#[derive(Clone, Copy)]
pub(crate) enum SeaState<'a> {
    Jonswap(Sea),
    Measured(&'a Spectrum),
}

/// The frequencies that cover a sea, in rad/s.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct SeaBand {
    pub lowest: f64,
    /// It leaves out no more than 1% of the energy.
    pub needed: f64,
    /// It is worth reaching where that costs little, as short waves push hardest.
    pub highest: f64,
    /// Above it the sea has no energy that could matter to any statistic.
    pub end: f64,
}

impl<'a> SeaState<'a> {
    /// The seas of the settings, in the order of the results.
    pub fn all(settings: &'a Settings) -> impl Iterator<Item = Self> + Clone {
        Self::each(&settings.seas, &settings.spectra)
    }

    pub fn each(seas: &'a [Sea], spectra: &'a [Spectrum]) -> impl Iterator<Item = Self> + Clone {
        seas.iter().copied().map(Self::Jonswap).chain(spectra.iter().map(Self::Measured))
    }

    pub fn parameters(self) -> SeaParameters {
        match self {
            Self::Jonswap(Sea { hs, tp, gamma }) => SeaParameters { hs, tp, gamma: Some(gamma) },
            Self::Measured(table) => {
                let points = table.omega.iter().zip(&table.density).filter(|it| *it.0 > 0.0);
                let peak = points.max_by(|a, b| a.1.total_cmp(b.1)).expect("a table has points");
                SeaParameters { hs: 4.0 * table.variance().sqrt(), tp: TAU / peak.0, gamma: None }
            }
        }
    }

    pub fn name(self) -> Option<&'a str> {
        match self {
            Self::Jonswap(_) => None,
            Self::Measured(table) => Some(&table.name),
        }
    }

    /// As a message names it.
    pub fn describe(self) -> String {
        match self {
            Self::Jonswap(sea) => {
                format!("the sea of Hs {} m and Tp {} s", short(sea.hs), short(sea.tp))
            }
            Self::Measured(table) => format!("the sea of {}", table.name),
        }
    }

    pub fn band(self) -> SeaBand {
        let peak = TAU / self.parameters().tp;
        let [lowest, needed, highest, end] =
            [LOWEST, NEEDED, HIGHEST, END].map(|ratio| ratio * peak);
        let Self::Measured(table) = self else { return SeaBand { lowest, needed, highest, end } };
        let below = variances_below(table, &table.omega);
        let reaching = |share: f64| below.partition_point(|&it| it < share * table.variance());
        let at = |index: usize| table.omega[index.min(below.len() - 1)];
        let first = at(reaching(NEGLIGIBLE_TAIL).max(1) - 1);
        let last = at(reaching(1.0 - NEGLIGIBLE_TAIL));
        let needed = needed.max(at(reaching(1.0 - SMALL_TAIL))).min(last);
        // A table may start at zero frequency, which cannot be solved.
        let lowest = lowest.min(first).max(0.02 * lowest);
        SeaBand { lowest, needed, highest: highest.clamp(needed, last), end: last }
    }

    /// The variance of the elevation below the first of two frequencies, and that above the second.
    pub fn variances_outside(self, [lowest, highest]: [f64; 2]) -> [f64; 2] {
        match self {
            Self::Jonswap(sea) => {
                let density = jonswap(sea);
                let mut outside = [0.0; 2];
                // Above the range the integral is in the period, which makes it finite.
                for &(t, weight) in legendre(96) {
                    outside[0] += weight * lowest * density(t * lowest);
                    outside[1] += weight * highest * density(highest / t) / (t * t);
                }
                outside
            }
            Self::Measured(table) => {
                let below = variances_below(table, &[lowest, highest]);
                [below[0], (table.variance() - below[1]).max(0.0)]
            }
        }
    }

    /// The variance of the elevation that each of these rising frequencies stands for, by the
    /// trapezoidal rule. A table that is jagged between them gives each the exact variance from
    /// halfway to the one below to halfway to the one above.
    pub fn variances(self, omegas: &[f64]) -> Vec<f64> {
        let mut borders = vec![omegas[0]];
        borders.extend(omegas.array_windows().map(|[low, high]| 0.5 * (low + high)));
        borders.push(omegas[omegas.len() - 1]);
        let trapezoidal = |density: &dyn Fn(f64) -> f64| -> Vec<f64> {
            let widths = borders.array_windows().map(|[low, high]| high - low);
            omegas.iter().zip(widths).map(|(&omega, width)| density(omega) * width).collect()
        };
        match self {
            Self::Jonswap(sea) => trapezoidal(&jonswap(sea)),
            Self::Measured(table) => {
                let sampled = trapezoidal(&|omega| interpolated(table, omega));
                let below = variances_below(table, &borders);
                let exact: Vec<f64> =
                    below.array_windows().map(|[low, high]| (high - low).max(0.0)).collect();
                let misplaced: f64 = sampled.iter().zip(&exact).map(|(a, b)| (a - b).abs()).sum();
                if misplaced < JAGGED * exact.iter().sum::<f64>() { sampled } else { exact }
            }
        }
    }
}

impl Scatter {
    /// The sea of this height, and of the period of one column.
    pub(crate) fn sea(&self, height: f64, column: usize) -> Sea {
        let period = self.periods[column];
        match self.period {
            ScatterPeriod::Peak => Sea::new(height, period),
            ScatterPeriod::Energy => Sea::new(height, period / energy_period(Sea::new(1.0, 1.0))),
        }
    }

    /// The frequencies that hold the power of all its seas.
    pub(crate) fn band(&self) -> SeaBand {
        let peaks = self.occupied_columns().map(|column| TAU / self.sea(1.0, column).tp);
        let highest = POWER_BELOW * peaks.clone().fold(0.0, f64::max);
        SeaBand {
            lowest: LOWEST * peaks.fold(f64::INFINITY, f64::min),
            needed: highest,
            highest,
            end: highest,
        }
    }
}

/// Te = 2π m₋₁/m₀.
fn energy_period(sea: Sea) -> f64 {
    let (density, peak) = (jonswap(sea), TAU / sea.tp);
    // Below the peak directly; above it in the period, which makes the range finite.
    let term = |&(t, weight): &(f64, f64)| weight * (density(t * peak) + density(peak / t)) / t;
    TAU * legendre(96).iter().map(term).sum::<f64>() * 16.0 / (sea.hs * sea.hs)
}

fn interpolated(Spectrum { omega: points, density, .. }: &Spectrum, omega: f64) -> f64 {
    let piece = points.partition_point(|&point| point < omega).clamp(1, points.len() - 1) - 1;
    let share = (omega - points[piece]) / (points[piece + 1] - points[piece]);
    match share {
        0.0..=1.0 => density[piece] + share * (density[piece + 1] - density[piece]),
        _ => 0.0,
    }
}

/// The integral of a table's density up to each of these rising frequencies.
fn variances_below(table: &Spectrum, omegas: &[f64]) -> Vec<f64> {
    let Spectrum { omega: points, density, .. } = table;
    let in_piece = |piece: usize, up_to: f64| {
        let width = points[piece + 1] - points[piece];
        let share = ((up_to - points[piece]) / width).clamp(0.0, 1.0);
        width * share * (density[piece] + 0.5 * share * (density[piece + 1] - density[piece]))
    };
    let (mut piece, mut passed, mut integrals) = (0, 0.0, Vec::new());
    for &omega in omegas {
        while piece + 2 < points.len() && points[piece + 1] <= omega {
            passed += in_piece(piece, omega);
            piece += 1;
        }
        integrals.push(passed + in_piece(piece, omega));
    }
    integrals
}

/// The spectral density in m²·s as a function of ω, scaled so that its integral is Hs²/16.
fn jonswap(sea: Sea) -> impl Fn(f64) -> f64 {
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

    #[test]
    fn the_energy_period_of_pierson_moskowitz_is_known() {
        let exact = libm::tgamma(1.25) / 1.25f64.powf(0.25);
        assert!((energy_period(Sea { hs: 2.0, tp: 8.0, gamma: 1.0 }) / 8.0 - exact).abs() < 1e-10);
    }

    #[test]
    fn a_spike_between_two_frequencies_keeps_its_energy() {
        let table = Spectrum::new("spike", vec![1.1, 1.2, 1.6], vec![0.0, 4.0, 0.0]);
        let variances = SeaState::Measured(&table).variances(&[0.5, 1.0, 1.8, 3.0]);
        for (found, exact) in variances.iter().zip([0.0, 0.8, 0.2, 0.0]) {
            assert!((found - exact).abs() < 1e-14, "{variances:?}");
        }
    }
}
