//! Settings as the text that would follow their flags.

use std::f64::consts::TAU;

use super::{list, readers};
use crate::diagnostics::short;
use crate::settings::{
    AnchorLine, Body, Element, Enrich, Export, Mass, MeanForce, Mooring, QtfKind, Radiation, Sea,
    Settings, Side, Solver, SteadyForce, Unit,
};

/// A value that can be written after a flag, so that it is read back exactly.
pub(super) trait FlagText {
    fn flag_text(&self) -> String;
}

impl FlagText for f64 {
    fn flag_text(&self) -> String {
        // `Debug` uses an exponent for very large and very small numbers.
        let text = format!("{self:?}");
        text.strip_suffix(".0").unwrap_or(&text).to_owned()
    }
}

macro_rules! displayed {
    ($($type:ty),*) => {$(
        impl FlagText for $type {
            fn flag_text(&self) -> String {
                self.to_string()
            }
        }
    )*};
}
displayed!(bool, usize, String);

/// A choice is spelled as it is in `results.json`.
macro_rules! spelled {
    ($($type:ty),*) => {$(
        impl FlagText for $type {
            fn flag_text(&self) -> String {
                let word = serde_json::to_value(self).unwrap_or_default();
                word.as_str().unwrap_or_default().to_owned()
            }
        }
    )*};
}
spelled!(Element, Enrich, Export, MeanForce, QtfKind, Radiation, Side, Solver, Unit);

impl<T: FlagText> FlagText for Option<T> {
    fn flag_text(&self) -> String {
        self.as_ref().map(T::flag_text).unwrap_or_default()
    }
}

impl FlagText for [f64] {
    fn flag_text(&self) -> String {
        self.iter().map(f64::flag_text).collect::<Vec<_>>().join(",")
    }
}

impl FlagText for [f64; 2] {
    fn flag_text(&self) -> String {
        self[..].flag_text()
    }
}

/// A matrix, by its rows.
impl FlagText for [Vec<f64>] {
    fn flag_text(&self) -> String {
        self.iter().map(|row| row.flag_text()).collect::<Vec<_>>().join(";")
    }
}

/// An entry of a map.
impl<T: FlagText> FlagText for (&String, &T) {
    fn flag_text(&self) -> String {
        format!("{}={}", self.0, self.1.flag_text())
    }
}

impl FlagText for Mass {
    fn flag_text(&self) -> String {
        match self {
            Self::Auto => "auto".into(),
            Self::Given(mass) => mass.flag_text(),
        }
    }
}

impl FlagText for Sea {
    fn flag_text(&self) -> String {
        [self.hs, self.tp, self.gamma].flag_text()
    }
}

impl FlagText for Mooring {
    fn flag_text(&self) -> String {
        let [x, y] = self.fairlead;
        let body = self.body.as_ref().map(|name| format!("{name}=")).unwrap_or_default();
        body + &[x, y, self.angle, self.stiffness].flag_text()
    }
}

impl FlagText for AnchorLine {
    fn flag_text(&self) -> String {
        let body = self.body.as_ref().map(|name| format!("{name},")).unwrap_or_default();
        let properties = [self.length, self.weight, self.axial_stiffness];
        let numbers = [&self.fairlead[..], &self.anchor, &properties].concat();
        format!("{}={body}{}", self.name, numbers.flag_text())
    }
}

impl FlagText for SteadyForce {
    fn flag_text(&self) -> String {
        let body = self.body.as_ref().map(|name| format!("{name}=")).unwrap_or_default();
        body + &[self.force, self.point].concat().flag_text()
    }
}

/// The value for every body, and then those for single ones. `text` is empty where there is none.
pub(super) fn of_bodies(settings: &Settings, text: fn(&Body) -> String) -> Vec<String> {
    let mut values = vec![text(&settings.body)];
    values.retain(|value| !value.is_empty());
    for (name, body) in &settings.bodies {
        let value = text(body);
        if !value.is_empty() {
            values.push(format!("{name}={value}"));
        }
    }
    values
}

pub(super) fn probes(settings: &Settings) -> Vec<String> {
    let mut values = Vec::new();
    for (index, &[x, y]) in settings.probes.iter().enumerate() {
        let mut numbers = vec![x, y];
        numbers
            .extend((!settings.probe_azimuths.is_empty()).then(|| settings.probe_azimuth(index)));
        values.push(numbers.flag_text());
    }
    values
}

/// The file of each measured sea. A file's first sea stands for all that it holds.
pub(super) fn spectrum_files(settings: &Settings) -> Vec<String> {
    let by_file = settings.spectra.chunk_by(|a, b| a.file == b.file && a.name != b.name);
    by_file.filter_map(|seas| seas[0].file.clone()).collect()
}

/// The value of `--omega`, unless the frequencies are better written as periods.
pub(super) fn frequencies(settings: &Settings) -> Vec<String> {
    let omegas = &settings.omega;
    if omegas.is_empty() || !periods(settings).is_empty() {
        return Vec::new();
    }
    vec![range_of_frequencies(omegas).unwrap_or_else(|| omegas.flag_text())]
}

/// The value of `--period`, if round periods give the very same frequencies and no range of
/// frequencies does.
pub(super) fn periods(settings: &Settings) -> Vec<String> {
    let omegas = &settings.omega;
    if omegas.is_empty() || range_of_frequencies(omegas).is_some() {
        return Vec::new();
    }
    Vec::from_iter(range_of_periods(omegas).or_else(|| list_of_periods(omegas)))
}

/// Whether the frequencies, or their periods, can be written as `FIRST:LAST:COUNT`.
pub(crate) fn is_a_range(omegas: &[f64]) -> bool {
    range_of_frequencies(omegas).or_else(|| range_of_periods(omegas)).is_some()
}

/// Whether the frequencies are those of round periods, as they are if `--period` gave them.
pub(crate) fn are_periods(omegas: &[f64]) -> bool {
    range_of_periods(omegas).or_else(|| list_of_periods(omegas)).is_some()
}

fn period_text(omega: f64) -> String {
    short(TAU / omega)
}

fn range_of_frequencies(omegas: &[f64]) -> Option<String> {
    let text = range(omegas, |omega| omega.flag_text())?;
    (list::nonzero_values(&text).ok()? == omegas).then_some(text)
}

fn range_of_periods(omegas: &[f64]) -> Option<String> {
    let text = range(omegas, period_text)?;
    (readers::periods(&text).ok()? == omegas).then_some(text)
}

fn list_of_periods(omegas: &[f64]) -> Option<String> {
    let text = omegas.iter().copied().map(period_text).collect::<Vec<_>>().join(",");
    (readers::periods(&text).ok()? == omegas).then_some(text)
}

/// The range from the first to the last finite frequency, if there are at least four.
fn range(omegas: &[f64], text: fn(f64) -> String) -> Option<String> {
    let (finite, tail) = match omegas.strip_suffix(&[f64::INFINITY]) {
        Some(finite) => (finite, ",inf"),
        None => (omegas, ""),
    };
    let &[first, _, _, .., last] = finite else { return None };
    Some(format!("{}:{}:{}{tail}", text(first), text(last), finite.len()))
}
