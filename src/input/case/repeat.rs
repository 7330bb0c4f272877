//! The command line that repeats a run.

use serde_json::Value;

use super::{Case, Form, Opt};
use crate::input::list;
use crate::settings::Settings;

impl Case {
    /// A shell command that needs no case file. Defaults are left out.
    pub fn command(&self, verb: &str, more: &[String]) -> String {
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

fn quoted(word: &str) -> String {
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
        flags.push(("omega", frequencies(&settings.omega)));
    }
    let json = |settings| serde_json::to_value(settings).unwrap_or_default();
    let given = json(Settings { omega: Vec::new(), ..settings.clone() });
    let defaults = json(Settings::default());
    for (key, value) in entries(&given).filter(|(key, value)| defaults[key] != **value) {
        match (key.as_str(), Opt::named(key)) {
            ("estimate", _) => flags.push(("no-estimate", String::new())),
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

/// As a range if that gives the same numbers.
fn frequencies(omegas: &[f64]) -> String {
    let range = format!("{}:{}:{}", omegas[0], omegas[omegas.len() - 1], omegas.len());
    if omegas.len() > 3 && list::values(&range).is_ok_and(|values| values == omegas) {
        return range;
    }
    omegas.iter().map(f64::to_string).collect::<Vec<_>>().join(",")
}
