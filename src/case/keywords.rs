//! Options as the keywords of a function. They have the names and the values of a case file's keys,
//! and override a case file as flags do.

use std::path::Path;

use toml::de::{DeTable, DeValue};

use super::definition::Case;
use super::file::{BODIES, INPUT_KEYS, Reader, flat, scalar};
use super::list::{malformed, number};
use super::option::{Occurrence, Opt};
use super::options::OPTIONS;
use crate::diagnostics::{Error, Result, located, suggestion};
use crate::output::selection::FieldChoice;
use crate::settings::Spectrum;
use crate::stock;

/// A keyword's name, with its value in TOML. `None` stands for the option's default.
pub(crate) type Keyword = (String, Option<String>);

/// An option's name as a keyword.
pub(crate) fn in_snake_case(name: &str) -> String {
    name.replace('-', "_")
}

impl Opt {
    /// The options that a keyword sets: its own, or for `bodies` those that each body has.
    pub fn of_keyword(name: &str) -> Result<Vec<&'static Self>> {
        let key = name.to_lowercase();
        if key == BODIES {
            return Ok(OPTIONS.iter().filter(|option| option.is_of_a_body()).collect());
        }
        let opposite = || OPTIONS.iter().find(|option| option.opposite == Some(&key));
        Self::named(name).or_else(opposite).map(|option| vec![option]).ok_or_else(|| unknown(name))
    }
}

fn unknown(name: &str) -> Error {
    let cure = if INPUT_KEYS.contains(&name) {
        "give the mesh as the first argument".to_owned()
    } else if stock::is_parameter(name) {
        format!("it is a parameter of a shape, so give it with --set {name}=VALUE")
    } else {
        let names = OPTIONS.iter().map(|option| option.opposite.unwrap_or(option.name));
        let names: Vec<String> = names.chain([BODIES]).map(in_snake_case).collect();
        suggestion(name, names.iter().map(String::as_str))
    };
    Error::new("case-unknown-key", format!("unknown keyword '{name}'; {cure}"))
}

impl Case {
    /// Lays keywords over the case.
    pub(crate) fn with_keywords(mut self, keywords: &[Keyword]) -> Result<Self> {
        let mut lines = Vec::new();
        for (name, value) in keywords {
            let options = Opt::of_keyword(name)?;
            match value {
                Some(value) => lines.push((name, line(name, value))),
                None => options.into_iter().for_each(|option| self.reset(option)),
            }
        }
        let tables = lines.iter().map(|(name, line)| parsed(line).map_err(located(name)));
        let tables = tables.collect::<Result<Vec<_>>>()?;
        // All that the keywords replace is cleared first, so that none clears what another has set.
        for (key, value) in tables.iter().flatten() {
            let Some(option) = Opt::named(key.get_ref()) else { continue };
            if option.occurrence() == Occurrence::Repeated {
                option.reset(&mut self.settings);
            }
            (option.clear)(&mut self.settings, flat(value.get_ref()).ok().as_deref().as_slice());
        }
        let mut reader = Reader::new("", Path::new(""), self);
        for (key, value) in tables.iter().flatten() {
            let (name, value) = (key.get_ref(), value.get_ref());
            let read = match Opt::named(name) {
                Some(option) if option.name == "spectrum" => reader.case.add_spectra(option, value),
                _ => reader.entry(key, value),
            };
            read.map_err(|error| in_keyword(name, error))?;
        }
        Ok(reader.case)
    }

    /// Puts an option back to its default, also if it is none of the settings.
    fn reset(&mut self, option: &Opt) {
        match option.name {
            "set" => self.constants.clear(),
            "out" => self.out = None,
            "fields" => self.fields = FieldChoice::default(),
            "threads" => self.threads = None,
            _ => option.reset(&mut self.settings),
        }
    }

    /// Adds spectra, each of which is a file or a table of `name`, `omega` and `density`.
    fn add_spectra(&mut self, option: &Opt, value: &DeValue) -> Result<()> {
        let table = match value {
            DeValue::Array(items) => {
                return items.iter().try_for_each(|item| self.add_spectra(option, item.get_ref()));
            }
            DeValue::Table(table) => table,
            _ => return self.add(option, &scalar(value)?),
        };
        let entry = |key: &str| table.get(key).map(|value| value.get_ref());
        let numbers = |key: &str| -> Result<Vec<f64>> {
            let missing = || malformed(format!("a spectrum needs an array as its {key}"));
            let items = entry(key).and_then(DeValue::as_array).ok_or_else(missing)?;
            items.iter().map(|item| number(&scalar(item.get_ref())?)).collect()
        };
        let numbered = || format!("spectrum_{}", self.settings.spectra.len() + 1);
        let name = entry("name").map(scalar).transpose()?.unwrap_or_else(numbered);
        let spectrum = Spectrum::new(name, numbers("omega")?, numbers("density")?);
        spectrum.validate()?;
        self.settings.spectra.push(spectrum);
        Ok(())
    }
}

/// What would follow a flag each time that it is given, for a keyword's value in TOML. A name that is
/// no option's takes a single number or word.
pub(crate) fn flag_texts(name: &str, value: &str) -> Result<Vec<String>> {
    let line = line(name, value);
    let table = parsed(&line).map_err(located(name))?;
    let mut reader = Reader::new("", Path::new(""), Case::default());
    reader.texts = Some(Vec::new());
    for (key, value) in &table {
        if Opt::named(name).is_none() {
            return Ok(vec![scalar(value.get_ref()).map_err(located(name))?]);
        }
        reader.entry(key, value.get_ref()).map_err(|error| in_keyword(name, error))?;
    }
    Ok(reader.texts.unwrap_or_default())
}

fn line(name: &str, value: &str) -> String {
    format!("{} = {value}", serde_json::Value::from(name))
}

fn parsed(line: &str) -> Result<DeTable<'_>> {
    let unreadable = |error: toml::de::Error| {
        malformed(format!(
            "the value cannot be read ({}); give numbers or plain text",
            error.message()
        ))
    };
    Ok(DeTable::parse(line).map_err(unreadable)?.into_inner())
}

/// Names the keyword in an error that names only a key within its value, or nothing.
fn in_keyword(name: &str, error: Error) -> Error {
    if error.message.starts_with(&format!("{name}: ")) { error } else { located(name)(error) }
}
