//! Words and symbols for the keys of results, and for waves and seas.

use super::columns::{Each, Quantity};
use crate::diagnostics::short;
use crate::output::columns::titled;
use crate::results::SeaResponse;
use crate::units::typeset;

/// The first part of a result's key, with its words and its symbol. Any other is spelled out.
const RESULTS: [[&str; 3]; 30] = [
    ["added_mass", "added mass", "A"],
    ["damping", "damping", "B"],
    ["excitation", "excitation", "X"],
    ["froude_krylov", "Froude–Krylov force", "X"],
    ["diffraction", "diffraction force", "X"],
    ["reflection", "reflection", "R"],
    ["transmission", "transmission", "T"],
    ["dissipation", "share of the power dissipated", ""],
    ["mean_force", "mean force", "F"],
    ["rao", "motion", "ξ"],
    ["motion", "motion", "ξ"],
    ["absorbed_power", "absorbed power", "P"],
    ["efficiency", "efficiency", "η"],
    ["tension", "tension", ""],
    ["restraint", "restraining load", "F"],
    ["drag_damping", "damping by drag", "B"],
    ["parts", "load", "F"],
    ["probes", "flow", ""],
    ["corners", "corner", ""],
    ["corner_strength", "strength", "K"],
    ["natural_frequency", "natural frequency", "ω"],
    ["natural_period", "natural period", "T"],
    ["sloshing_frequency", "sloshing frequency", "ω"],
    ["metacentric_height", "metacentric height", "GM"],
    ["error_estimate", "estimated error", ""],
    ["omega", "frequency", "ω"],
    ["period", "period", "T"],
    ["wavenumber", "wavenumber", "k"],
    ["hs", "significant wave height", "Hs"],
    ["tp", "peak period", "Tp"],
];

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}

pub(super) fn with_unit(words: &str, unit: &str) -> String {
    titled(&capitalised(words), &typeset(unit).replace("deg", "°"))
}

/// A result's key in pieces.
struct Key<'a> {
    /// Such as `significant motion`.
    words: String,
    symbol: &'static str,
    family: &'a str,
    /// The modes, bodies, parts and so on.
    items: Vec<&'a str>,
    is_modulus: bool,
}

impl Quantity {
    fn key(&self) -> Key<'_> {
        let mut items: Vec<&str> = self.name.split('.').collect();
        let part = items.pop_if(|last| matches!(*last, "abs" | "phase"));
        if items[0] == "floating" {
            items.rotate_left(1);
        }
        let first = items.remove(0);
        let (statistic, family) = match first.split_once('_') {
            Some(("significant", family)) => ("significant ", family),
            Some(("maximum", family)) => ("most probable largest ", family),
            _ if part == Some("phase") => ("phase of the ", first),
            _ => ("", first),
        };
        let known = RESULTS.iter().find(|[key, ..]| *key == family);
        let mut words = known.map_or(family, |known| known[1]);
        if family == "probes" {
            words = match items.pop().unwrap_or(words) {
                "u" => "horizontal velocity",
                "v" => "vertical velocity",
                other => other,
            };
        }
        let symbol = known.map_or("", |known| known[2]);
        let words = format!("{statistic}{}", words.replace('_', " "));
        Key { words, symbol, family, items, is_modulus: part == Some("abs") }
    }

    /// As in `Added mass in heave`.
    pub(super) fn words(&self) -> String {
        let Key { mut words, family, mut items, .. } = self.key();
        let is_matrix = matches!(family, "added_mass" | "damping");
        let half = items.len() / 2;
        if is_matrix && items[..half] == items[half..] {
            items.truncate(half);
        }
        let has_problem = matches!(family, "mean_force" | "parts" | "probes" | "corner_strength");
        let mut has_mode = false;
        for (index, &item) in items.iter().enumerate() {
            let spelled = item.replace('_', " ");
            words += &match item.split('_').next().unwrap_or_default() {
                _ if family == "parts" && index == 0 => format!(" on {item}"),
                "sway" | "surge" | "heave" | "roll" | "pitch" => {
                    let again = std::mem::replace(&mut has_mode, true);
                    let link = if has_problem {
                        ", forced in"
                    } else if again {
                        " from"
                    } else {
                        " in"
                    };
                    format!("{link} {item}")
                }
                "body" if item == "body" => String::new(),
                "body" => format!(" of {spelled}"),
                "line" => format!(" in {spelled}"),
                "probe" => format!(" at {spelled}"),
                "sharp" => format!(" at {}", spelled.replace("sharp", "sharp corner")),
                "fixed" => ", held".into(),
                "floating" if matches!(family, "rao" | "tension" | "restraint") => String::new(),
                _ if item.parse::<u32>().is_ok() => format!(" {item}"),
                _ => format!(", {spelled}"),
            };
        }
        capitalised(&words)
    }

    /// For a column of a table.
    pub(super) fn heading(&self) -> String {
        with_unit(&self.words(), &self.unit)
    }

    /// For an axis, as in `Motion |ξ| [m/m]`.
    pub(super) fn label(&self) -> String {
        let Key { words, symbol, is_modulus, .. } = self.key();
        let text = match symbol {
            _ if symbol.is_empty() || self.is_phase() => words,
            _ if is_modulus => format!("{words} |{symbol}|"),
            // T alone would be read as a period.
            "R" | "T" if self.each == Each::Sea && self.unit.is_empty() => {
                format!("{words} coefficient")
            }
            _ => format!("{words} {symbol}"),
        };
        with_unit(&text, &self.unit)
    }
}

pub(super) fn of_frequency(omega: f64) -> String {
    if omega.is_finite() { format!("ω = {} rad/s", short(omega)) } else { "ω = ∞".into() }
}

pub(super) fn of_heading(heading: Option<f64>) -> String {
    heading.map(|heading| format!("heading {}°", short(heading))).unwrap_or_default()
}

pub(super) fn of_sea(response: &SeaResponse) -> String {
    let sea = response.sea;
    let [hs, tp, gamma] = [sea.hs, sea.tp, sea.gamma.unwrap_or_default()].map(short);
    let parameters = || format!("Hs = {hs} m, Tp = {tp} s, γ = {gamma}");
    joined([response.spectrum.clone().unwrap_or_else(parameters), of_heading(response.heading)])
}

/// With commas between those that are not empty.
pub(super) fn joined(texts: impl IntoIterator<Item = String>) -> String {
    texts.into_iter().filter(|text| !text.is_empty()).collect::<Vec<_>>().join(", ")
}

#[test]
fn keys_become_words() {
    for (name, words, label) in [
        ("added_mass.heave.heave", "Added mass in heave", "Added mass A"),
        ("damping.sway.roll", "Damping in sway from roll", "Damping B"),
        ("mean_force.heave.Fy", "Mean force, forced in heave, Fy", "Mean force F"),
        ("floating.rao.body_2.roll.abs", "Motion of body 2 in roll", "Motion |ξ|"),
        ("floating.transmission.abs", "Transmission, floating", "Transmission |T|"),
        ("reflection.phase", "Phase of the reflection", "Phase of the reflection"),
        ("significant_tension.line_1", "Significant tension in line 1", "Significant tension"),
        (
            "probes.probe_2.fixed.u.abs",
            "Horizontal velocity at probe 2, held",
            "Horizontal velocity",
        ),
        ("a_later_result", "A later result", "A later result"),
    ] {
        let quantity = Quantity::new(Each::Wave, name, "");
        assert_eq!([quantity.words(), quantity.label()], [words, label]);
    }
}
