//! What a row of the table of options says.

use super::definition::Case;
use super::grammar::{Grammar, Key, OptionUnit, Syntax};
use crate::diagnostics::Result;
use crate::quantities::Dimension;
use crate::settings::Settings;

/// Which part of a run an option decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum OptionGroup {
    /// How the input becomes a mesh of the water. Two inputs may still give the same section.
    Mesh,
    /// The water, its boundaries, and the points that results refer to.
    Water,
    /// How the equations are discretised and solved. The exact answer does not depend on it.
    Method,
    /// The regular waves that are solved.
    Waves,
    /// The masses, restraints and seas, which leave the potentials as they are.
    Design,
    /// What is reported, and where.
    Output,
}

/// How often an option is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Occurrence {
    Single,
    /// Once for each item; an array in a case file.
    Repeated,
    /// Once for each `NAME=VALUE`; a table in a case file.
    Named,
}

/// How an option's text and the fields that it sets are turned into each other.
#[derive(Clone, Copy)]
pub(super) struct Binding {
    pub occurrence: Occurrence,
    /// Reads one value into a case.
    pub read: fn(&mut Case, &str) -> Result<()>,
    /// The values that would give these settings.
    pub write: fn(&Settings) -> Vec<String>,
    /// Copies the option's fields from the second settings to the first.
    pub copy: fn(&mut Settings, &Settings),
}

/// One option, which is a flag, a key of a case file and a name for `--vary`.
pub(crate) struct Opt {
    pub name: &'static str,
    pub aliases: &'static [&'static str],
    pub short: Option<char>,
    /// A key of a case file that says the opposite of this switch.
    pub opposite: Option<&'static str>,
    pub group: OptionGroup,
    pub grammar: Grammar,
    /// The unit of its value, unless each of its numbers has its own.
    pub unit: OptionUnit,
    /// The option in whose place this one is given.
    pub in_place_of: Option<&'static str>,
    /// The heading under which the help lists it.
    pub heading: &'static str,
    pub help: &'static str,
    /// What a plot calls it, if that is not its name.
    words: &'static str,
    /// What a legend says of a value, if that is not `words = value`.
    pub legend: Option<fn(&str) -> String>,
    /// Whether a study may vary it.
    pub may_vary: bool,
    /// Whether a run with one value may have results that a run with another lacks.
    pub adds_results: bool,
    /// Whether it says which wave or sea a result is for.
    pub is_condition: bool,
    pub(super) binding: Binding,
    /// Clears what these values would otherwise leave standing, when they override a case file.
    pub(super) clear: fn(&mut Settings, &[&str]),
}

impl Opt {
    pub fn occurrence(&self) -> Occurrence {
        self.binding.occurrence
    }

    pub fn is_switch(&self) -> bool {
        matches!(self.grammar.syntax, Syntax::Switch)
    }

    /// Whether each body has one value of it.
    pub fn is_of_a_body(&self) -> bool {
        self.occurrence() == Occurrence::Named && matches!(self.grammar.key, Key::Optional(_))
    }

    /// The name of what it sets. Options that stand in each other's place share it.
    pub fn setting(&self) -> &'static str {
        self.in_place_of.unwrap_or(self.name)
    }

    pub fn words(&self) -> String {
        if self.words.is_empty() { self.name.replace('-', " ") } else { self.words.into() }
    }

    /// Puts its fields back to their defaults.
    pub fn reset(&self, settings: &mut Settings) {
        (self.binding.copy)(settings, &Settings::default());
    }
}

impl Case {
    /// Gives an option these values, in place of whatever the case held.
    pub(crate) fn replace(&mut self, option: &Opt, values: &[&str]) -> Result<()> {
        if option.occurrence() == Occurrence::Repeated {
            option.reset(&mut self.settings);
        }
        (option.clear)(&mut self.settings, values);
        values.iter().try_for_each(|value| self.add(option, value))
    }

    pub(super) fn add(&mut self, option: &Opt, value: &str) -> Result<()> {
        let read = option.binding.read;
        // A file is checked as it is read, and may be a pipe that can be read only once.
        if option.grammar.is_file() {
            return read(self, value);
        }
        // The value is checked alone, so that one out of range is blamed on its own flag or line.
        let mut alone = Self::default();
        read(&mut alone, value)?;
        alone.settings.estimate = true;
        alone.settings.axisymmetric |= !alone.settings.probe_azimuths.is_empty();
        alone.settings.validate()?;
        read(self, value)
    }
}

/// The steps by which the table builds a row.
impl Opt {
    pub(super) const fn new(
        heading: &'static str,
        group: OptionGroup,
        name: &'static str,
        syntax: Syntax,
        binding: Binding,
    ) -> Self {
        Self {
            name,
            aliases: &[],
            short: None,
            opposite: None,
            group,
            grammar: Grammar { key: Key::None, syntax },
            unit: OptionUnit::Fixed(""),
            in_place_of: None,
            heading,
            help: "",
            words: "",
            legend: None,
            may_vary: true,
            adds_results: false,
            is_condition: false,
            binding,
            clear: |_, _| {},
        }
    }

    pub(super) const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    pub(super) const fn or(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub(super) const fn short(self, letter: char) -> Self {
        Self { short: Some(letter), ..self }
    }

    pub(super) const fn opposite(self, key: &'static str) -> Self {
        Self { opposite: Some(key), ..self }
    }

    pub(super) const fn key(self, key: Key) -> Self {
        Self { grammar: Grammar { key, ..self.grammar }, ..self }
    }

    pub(super) const fn called(self, words: &'static str) -> Self {
        Self { words, ..self }
    }

    pub(super) const fn unit(self, unit: &'static str) -> Self {
        Self { unit: OptionUnit::Fixed(unit), ..self }
    }

    pub(super) const fn dimension(self, dimension: Dimension) -> Self {
        Self { unit: OptionUnit::Of(dimension), ..self }
    }

    pub(super) const fn legend(self, legend: fn(&str) -> String) -> Self {
        Self { legend: Some(legend), ..self }
    }

    pub(super) const fn in_place_of(self, other: &'static str) -> Self {
        Self { in_place_of: Some(other), ..self }
    }

    pub(super) const fn never_varied(self) -> Self {
        Self { may_vary: false, ..self }
    }

    pub(super) const fn adds_results(self) -> Self {
        Self { adds_results: true, ..self }
    }

    pub(super) const fn condition(self) -> Self {
        Self { is_condition: true, ..self }
    }

    pub(super) const fn clearing(self, clear: fn(&mut Settings, &[&str])) -> Self {
        Self { clear, ..self }
    }
}
