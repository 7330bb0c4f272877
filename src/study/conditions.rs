//! Words for the wave or the sea that a value is for.

use crate::diagnostics::short;
use crate::results::SeaResponse;

pub(super) fn frequency_words(omega: f64) -> String {
    if omega.is_finite() { format!("ω = {} rad/s", short(omega)) } else { "ω = ∞".into() }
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
