//! A case: what to solve, how, and what to write. Flags, case files and studies all fill it
//! through the one table of [`OPTIONS`].

mod file;
mod options;
mod repeat;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub(crate) use options::{Form, OPTIONS, Opt};

use super::list::malformed;
use super::source::Source;
use crate::diagnostics::{Log, Result, suggestion};
use crate::mesh::Mesh;
use crate::settings::Settings;

/// The frequencies at which fields are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum Fields {
    /// A few across the range.
    #[default]
    Few,
    None,
    All,
    /// The frequencies nearest to these, in rad/s.
    Nearest(Vec<f64>),
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Case {
    /// The stem of the file that the user named, or the name of the stock shape.
    pub name: String,
    /// Where the mesh comes from: a file, or `stock:SHAPE`.
    pub input: PathBuf,
    /// Values for the constants of a `.geo` file, or for the parameters of a stock shape.
    pub constants: BTreeMap<String, f64>,
    pub settings: Settings,
    pub out: Option<PathBuf>,
    pub fields: Fields,
    pub threads: Option<usize>,
    pub quiet: bool,
    pub json: bool,
}

impl Case {
    /// From the INPUT of a command: a case file, or a source of a mesh with default options.
    pub fn open(input: &Path) -> Result<Self> {
        let is_case = input.extension().is_some_and(|ending| ending.eq_ignore_ascii_case("toml"));
        let mut case = if is_case {
            file::read(input)?
        } else {
            Self { input: input.into(), ..Self::default() }
        };
        case.name = Source::of(input).name();
        Ok(case)
    }

    pub fn mesh(&self, log: &mut Log) -> Result<Mesh> {
        Source::of(&self.input).mesh(&self.constants, log)
    }

    /// The output directory: `<name>-<suffix>` unless one was chosen.
    pub fn out_or(&self, suffix: &str) -> PathBuf {
        self.out.clone().unwrap_or_else(|| format!("{}-{suffix}", self.name).into())
    }

    /// Gives an option these values, in place of whatever the case held.
    pub fn replace(&mut self, option: &Opt, values: &[&str]) -> Result<()> {
        (option.yield_to)(self, values);
        values.iter().try_for_each(|value| self.add(option, value))
    }

    fn add(&mut self, option: &Opt, value: &str) -> Result<()> {
        // Checked alone, so that a value out of range is blamed on its own flag or line.
        let mut alone = Self::default();
        (option.apply)(&mut alone, value)?;
        alone.settings.estimate = true;
        alone.settings.validate()?;
        (option.apply)(self, value)
    }
}

impl Opt {
    /// By its flag, or by its key in a case file or in the settings of `results.json`.
    pub fn named(name: &str) -> Option<&'static Self> {
        let name = name.trim().to_lowercase().replace('_', "-");
        OPTIONS.iter().find(|option| option.name == name || option.aliases.contains(&&*name))
    }
}

/// One of the words that `option` lists, such as `modal|sommerfeld`.
fn choice<T: serde::de::DeserializeOwned>(text: &str, words: &str) -> Result<T> {
    let word = text.trim().to_lowercase();
    serde_json::from_value(word.as_str().into()).map_err(|_| {
        malformed(format!("'{word}' is not a choice; {}", suggestion(&word, words.split('|'))))
    })
}
