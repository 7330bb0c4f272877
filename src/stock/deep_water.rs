//! The longest waves of a run. Round a body of revolution, deep water is a bed that they do not
//! feel, and `geo/stock/water.geo` places it from them.

use crate::settings::{Export, Settings};
use crate::waves::SeaState;

/// About the lowest ω²/g times the body's size among the frequencies that xfem chooses for a body
/// alone. A test holds this and the next two to those frequencies.
const LOWEST_DEFAULT: f64 = 0.03;
/// The same at the orders 1 and 2, whose cells resolve only longer waves.
const LOWEST_AT_LOW_ORDER: f64 = 0.004;
/// The same for retardation functions, whose frequencies go in even steps from zero.
const LOWEST_FOR_RETARDATION: f64 = 3.8e-4;

/// Stands for the wavenumber if there is no wave.
const NO_WAVE: f64 = 1e100;

/// The assignments that tell the script of the run's longest waves. Its unit is so many `metres`.
pub(super) fn longest_waves(settings: &Settings, metres: f64) -> String {
    // Settings that are out of range are refused once the mesh is made, with their own message.
    let valid = Settings::default();
    let settings = if settings.validate().is_ok() { settings } else { &valid };
    let wavenumber = |omega: f64| omega * omega / settings.gravity * metres;
    let asked = settings.omega.iter().copied().map(wavenumber).fold(NO_WAVE, f64::min);
    let chooses = settings.omega.is_empty();
    // The frequencies for a sea start at a round number, which may lie a little below its band.
    let of_seas = SeaState::all(settings).filter(|_| chooses).map(|sea| 0.9 * sea.band().lowest);
    let of_site =
        settings.scatter.iter().filter(|_| chooses).map(|table| 0.9 * table.band().lowest);
    let lowest = of_seas.chain(of_site).map(wavenumber).fold(asked, f64::min);
    let for_size = if settings.exports.contains(&Export::Retardation) {
        LOWEST_FOR_RETARDATION
    } else if chooses && !settings.has_seas() {
        let is_low = settings.element.is_some() || settings.order.is_some_and(|order| order < 3);
        if is_low { LOWEST_AT_LOW_ORDER } else { LOWEST_DEFAULT }
    } else {
        NO_WAVE
    };
    format!(
        "asked_wavenumber = {asked:e}; lowest_wavenumber = {lowest:e};\nlowest_wavenumber_times_size = {for_size:e};\n"
    )
}
