//! A body of revolution in WAMIT's numeric files, as OpenFAST's HydroDyn reads them.
//!
//! The unit of length is 1 m, so only ρ, g and ω scale the values. Time goes as e^{+iωt}, as ours.
//! There are no header lines, since HydroDyn misreads a file that has one.

use std::f64::consts::TAU;
use std::fmt::Write;

use super::spatial_modes::{SpatialMode, in_waves};
use crate::modes::LoadCase;
use crate::results::{Complex64, Frequency, Results};
use crate::settings::Export;

/// The periods that stand for ω = 0 and ω = ∞.
const ZERO_FREQUENCY: f64 = -1.0;
const INFINITE_FREQUENCY: f64 = 0.0;

/// The headings, in degrees. HydroDyn needs both ends of the circle, and interpolates linearly.
fn headings() -> impl Iterator<Item = i32> {
    (-180..=180).step_by(10)
}

/// Each mode with its number, from 1. `None` if the files were not asked for.
fn numbered_modes(results: &Results) -> Option<Vec<(usize, SpatialMode)>> {
    let is_wanted = results.settings.exports.contains(&Export::Wamit);
    is_wanted.then(|| (1..).zip(SpatialMode::all(results)).collect())
}

/// Most entries are zero by symmetry, and are written short.
fn number(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.8E}") }
}

fn period(entry: &Frequency) -> String {
    number(TAU / entry.omega)
}

/// The modulus, the phase in degrees, and the real and imaginary parts.
fn complex(value: Complex64) -> String {
    let phase = if value == Complex64::ZERO { 0.0 } else { value.arg().to_degrees() };
    [value.norm(), phase, value.re, value.im].map(number).join(" ")
}

/// `wamit.1`: the period, i, j, A/ρ and B/ρω. The two limits come first, and have no damping.
pub(super) fn radiation(results: &Results) -> Option<Vec<u8>> {
    let modes = numbered_modes(results)?;
    let density = results.settings.density;
    let waves = in_waves(results);
    let infinite = results.frequencies.iter().find(|entry| entry.omega.is_infinite())?;
    let mut text = String::new();
    // HydroDyn needs the rows of zero frequency but does not use them, so the lowest stands in.
    for (period, entry) in [(ZERO_FREQUENCY, *waves.first()?), (INFINITE_FREQUENCY, infinite)] {
        for &(i, row) in &modes {
            for &(j, column) in &modes {
                let mass = number(row.coupling(column, &entry.added_mass) / density);
                let _ = writeln!(text, "{period:.8E} {i} {j} {mass}");
            }
        }
    }
    for entry in waves {
        for &(i, row) in &modes {
            for &(j, column) in &modes {
                let mass = number(row.coupling(column, &entry.added_mass) / density);
                let damping = row.coupling(column, &entry.damping) / (density * entry.omega);
                let _ = writeln!(text, "{} {i} {j} {mass} {}", period(entry), number(damping));
            }
        }
    }
    Some(text.into())
}

/// `wamit.3`: the period, the heading, i and X/ρg.
pub(super) fn excitation(results: &Results) -> Option<Vec<u8>> {
    let modes = numbered_modes(results)?;
    let weight = results.settings.density * results.settings.gravity;
    let mut text = String::new();
    for entry in in_waves(results) {
        let period = period(entry);
        for heading in headings() {
            for &(i, mode) in &modes {
                let ours =
                    mode.ours().map_or(Complex64::ZERO, |index| entry.linear_excitation()[index]);
                let force = complex(ours * mode.share_at(heading) / weight);
                let _ = writeln!(text, "{period} {heading} {i} {force}");
            }
        }
    }
    Some(text.into())
}

/// `wamit.hst`: i, j and C/ρg of buoyancy alone. OpenFAST's structural model adds the weight.
pub(super) fn hydrostatics(results: &Results) -> Option<Vec<u8>> {
    let modes = numbered_modes(results)?;
    let weight = results.settings.density * results.settings.gravity;
    let mut text = String::new();
    for &(i, row) in &modes {
        let matrix = results.bodies[row.body].buoyancy_stiffness.as_ref()?;
        for &(j, column) in &modes {
            let stiffness = number(row.coupling_in_body(column, matrix) / weight);
            let _ = writeln!(text, "{i} {j} {stiffness}");
        }
    }
    Some(text.into())
}

/// `wamit.9`: the period, two headings, i and the mean force over ρg; afloat, if any body floats.
///
/// HydroDyn asks only for equal headings, but needs every pair and interpolates through them. With
/// the mean of the two headings' own forces there, that is linear interpolation in the heading.
pub(super) fn drift(results: &Results) -> Option<Vec<u8>> {
    let modes = numbered_modes(results)?;
    let weight = results.settings.density * results.settings.gravity;
    let mut text = String::new();
    for entry in in_waves(results) {
        let period = period(entry);
        let forces = match (&entry.without_vortices, &entry.floating) {
            (Some(linear), _) => &linear.mean_force,
            (None, Some(floating)) => &floating.mean_force,
            (None, None) => entry.mean_force.get(LoadCase::Fixed.name(&[]))?,
        };
        if forces.is_empty() {
            return None;
        }
        for first in headings() {
            for second in headings().filter(|&second| second >= first) {
                for &(i, mode) in &modes {
                    let ours = mode.ours().map_or(0.0, |index| forces[index]);
                    let share = 0.5 * (mode.share_at(first) + mode.share_at(second));
                    let force = complex((ours * share / weight).into());
                    let _ = writeln!(text, "{period} {first} {second} {i} {force}");
                }
            }
        }
    }
    Some(text.into())
}
