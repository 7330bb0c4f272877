//! Words for the wave or the sea that a value is for.

use std::f64::consts::TAU;

use crate::case::are_periods;
use crate::diagnostics::short;
use crate::results::{Results, SeaResponse};

/// One of a run's frequencies, as a period if the user gave periods.
pub(super) fn frequency_words(omega: f64, is_by_period: bool) -> String {
    match omega {
        f64::INFINITY => "ω = ∞".into(),
        _ if is_by_period => format!("T = {} s", short(TAU / omega)),
        _ => format!("ω = {} rad/s", short(omega)),
    }
}

/// The frequencies of some runs, over which an error is the largest.
pub(super) fn frequency_range_words<'a>(runs: impl Iterator<Item = &'a Results> + Clone) -> String {
    let is_by_period = runs.clone().all(|results| are_periods(&results.settings.omega));
    let all = runs.flat_map(|results| results.settings.omega.iter().copied());
    let least = all.clone().fold(f64::INFINITY, f64::min);
    let most = all.fold(least, f64::max);
    let [from, to] = [least, most].map(|omega| frequency_words(omega, is_by_period));
    if least == most { from } else { format!("largest from {from} to {to}") }
}

pub(super) fn heading_words(heading: Option<f64>) -> String {
    heading.map(|heading| format!("heading {}°", short(heading))).unwrap_or_default()
}

pub(super) fn sea_words(response: &SeaResponse) -> String {
    let sea = response.sea;
    let name = response.spectrum.clone().unwrap_or_else(|| {
        let gamma = sea.gamma.map(|gamma| format!(", γ = {}", short(gamma))).unwrap_or_default();
        format!("Hs = {} m, Tp = {} s{gamma}", short(sea.hs), short(sea.tp))
    });
    joined([name, heading_words(response.heading)])
}

/// The texts that are not empty, with commas between them.
pub(super) fn joined(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ")
}
