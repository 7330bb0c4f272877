//! The command line that repeats a run.

use std::f64::consts::TAU;

use serde_json::Value;

use super::definition::Case;
use super::options::{Form, Opt};
use crate::diagnostics::short;
use crate::settings::{Mooring, Settings};

impl Case {
    /// A shell command that needs no case file. Defaults are left out.
    pub(crate) fn command(&self, verb: &str, more: &[String]) -> String {
        let input = self.input.to_string_lossy();
        let input = if input.starts_with('-') { format!("./{input}") } else { input.into() };
        let mut flags: Vec<_> =
            self.constants.iter().map(|(name, value)| ("set", format!("{name}={value}"))).collect();
        flags.extend(changed(&self.settings));
        let mut words = vec!["xfem".to_owned(), verb.to_owned(), quoted(&input)];
        for (name, value) in flags {
            words.push(format!("--{name}"));
            words.extend((!value.is_empty()).then(|| quoted(&value)));
        }
        words.extend(more.iter().map(|word| quoted(word)));
        words.join(" ")
    }
}

/// As a shell needs it.
pub(crate) fn quoted(word: &str) -> String {
    let is_plain = |c: char| c.is_ascii_alphanumeric() || "_-+.,:/=".contains(c);
    if !word.is_empty() && !word.starts_with('=') && word.chars().all(is_plain) {
        return word.to_owned();
    }
    shlex::try_quote(&word.replace('\0', "")).unwrap_or_default().into_owned()
}

/// Each setting that is not at its default, as a flag and its value.
fn changed(settings: &Settings) -> Vec<(&'static str, String)> {
    let mut flags = Vec::new();
    if !settings.omega.is_empty() {
        flags.push(frequencies(&settings.omega));
    }
    let json = |settings| serde_json::to_value(settings).unwrap_or_default();
    let given = json(Settings { omega: Vec::new(), ..settings.clone() });
    let defaults = json(Settings::default());
    for (key, value) in entries(&given).filter(|(key, value)| defaults[key] != **value) {
        match (key.as_str(), Opt::named(key)) {
            ("estimate", _) => flags.push(("no-estimate", String::new())),
            ("probes", _) if !settings.probe_azimuths.is_empty() => {
                for (index, [x, y]) in settings.probes.iter().enumerate() {
                    flags.push(("probe", format!("{x},{y},{}", settings.probe_azimuth(index))));
                }
            }
            ("moorings", _) => {
                for Mooring { body, fairlead: [x, y], angle, stiffness } in &settings.moorings {
                    let body = body.as_ref().map_or(String::new(), |name| format!("{name}="));
                    flags.push(("mooring", format!("{body}{x},{y},{angle},{stiffness}")));
                }
            }
            ("spectra", _) => {
                // A file's first sea stands for them all.
                let of_files =
                    settings.spectra.chunk_by(|a, b| a.file == b.file && a.name != b.name);
                flags.extend(of_files.filter_map(|seas| Some(("spectrum", seas[0].file.clone()?))));
            }
            ("bodies", _) => {
                for (body, properties) in entries(value) {
                    flags.extend(entries(properties).filter_map(|(key, value)| {
                        Some((Opt::named(key)?.name, format!("{body}={}", flat(value))))
                    }));
                }
            }
            (_, Some(option)) => match (option.form, value) {
                (Form::Repeated, Value::Array(items)) => {
                    flags.extend(items.iter().map(|item| (option.name, flat(item))));
                }
                (Form::Named, Value::Object(_)) => flags.extend(
                    entries(value)
                        .map(|(name, item)| (option.name, format!("{name}={}", flat(item)))),
                ),
                (Form::Switch, _) => flags.push((option.name, String::new())),
                _ => flags.push((option.name, flat(value))),
            },
            (_, None) => {}
        }
    }
    flags
}

fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

fn flat(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Array(items) => {
            let separator = if items.iter().all(Value::is_array) { ";" } else { "," };
            items.iter().map(flat).collect::<Vec<_>>().join(separator)
        }
        Value::Object(fields) => fields.values().map(flat).collect::<Vec<_>>().join(","),
        number => number.to_string().trim_end_matches(".0").to_owned(),
    }
}

pub(crate) fn is_a_range(omegas: &[f64]) -> bool {
    frequencies(omegas).1.contains(':')
}

/// As a range, or as periods, if that gives the very same numbers.
fn frequencies(omegas: &[f64]) -> (&'static str, String) {
    let (finite, tail) =
        omegas.strip_suffix(&[f64::INFINITY]).map_or((omegas, ""), |rest| (rest, ",inf"));
    let range = |show: fn(f64) -> String| match finite {
        [first, _, _, .., last] => {
            format!("{}:{}:{}{tail}", show(*first), show(*last), finite.len())
        }
        _ => String::new(),
    };
    let list =
        |show: fn(f64) -> String| omegas.iter().copied().map(show).collect::<Vec<_>>().join(",");
    let (omega, period) = (|omega: f64| omega.to_string(), |omega| short(TAU / omega));
    let exact = |name: &'static str, text: String| {
        let mut case = Case::default();
        case.replace(Opt::named(name)?, &[&text]).ok()?;
        (case.settings.omega == omegas).then_some((name, text))
    };
    exact("omega", range(omega))
        .or_else(|| exact("period", range(period)))
        .or_else(|| exact("period", list(period)))
        .unwrap_or_else(|| ("omega", list(omega)))
}
