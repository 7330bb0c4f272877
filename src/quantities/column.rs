//! Entries as columns of real numbers, which is how CSV files and studies hold them.

use super::catalogue::Entry;
use super::dimension::{Dimension, titled, typeset};
use super::items::QuantityItem;
use super::quantity::{Quantity, State};
use crate::results::Complex64;

/// Which real number a column takes from an entry.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reading {
    Real,
    Modulus,
    /// The phase in degrees.
    Phase,
}

impl Reading {
    /// The two columns of a complex amplitude.
    pub const POLAR: [Self; 2] = [Self::Modulus, Self::Phase];

    pub fn of(self, value: Complex64) -> f64 {
        match self {
            Self::Real => value.re,
            Self::Modulus => value.norm(),
            Self::Phase => value.arg().to_degrees(),
        }
    }

    /// A column's key, from its entry's.
    pub fn key(self, entry: &str) -> String {
        match self {
            Self::Real => entry.to_owned(),
            Self::Modulus => format!("{entry}.abs"),
            Self::Phase => format!("{entry}.phase"),
        }
    }

    /// A column's unit, from its entry's.
    pub fn unit(self, entry: &str) -> &str {
        if self == Self::Phase { "deg" } else { entry }
    }
}

/// All that names a column.
#[derive(Clone)]
pub(crate) struct Column {
    pub quantity: &'static Quantity,
    pub reading: Reading,
    /// The key of its entry, such as `floating.rao.heave`.
    pub entry_key: String,
    /// The same without the load case, such as `rao.heave`.
    pub bare_key: String,
    /// What the bodies do.
    pub state: State,
    /// The same in words, such as `held` or `forced in heave`. It may be empty.
    pub state_words: String,
    /// The key of its load case. It is empty if it has none.
    pub load_case: String,
    pub item: QuantityItem,
    /// The natural size of its entry.
    pub natural_size: f64,
    /// What its entry is, such as `motion in heave`.
    entry_words: String,
    unit_in_files: String,
    unit_for_people: String,
}

impl Entry<'_> {
    /// Its one real column, or its modulus and its phase, each with its values.
    pub fn columns(&self) -> Vec<(Column, Vec<Option<f64>>)> {
        let readings: &[Reading] = if self.is_complex { &Reading::POLAR } else { &[Reading::Real] };
        let mut columns = Vec::new();
        for &reading in readings {
            let column = Column {
                quantity: self.quantity,
                reading,
                entry_key: self.key(),
                bare_key: self.bare_key(),
                state: self.load_case.map_or(self.quantity.state, |it| it.state),
                state_words: self.load_case.map(|it| it.words.clone()).unwrap_or_default(),
                load_case: self.load_case.map(|it| it.key.clone()).unwrap_or_default(),
                item: self.item.clone(),
                natural_size: self.natural_size(),
                entry_words: self.words(),
                unit_in_files: reading.unit(&self.unit_in_files()).into(),
                unit_for_people: typeset(reading.unit(&self.scale().unit)),
            };
            let values = self.values.iter().map(|value| value.map(|it| reading.of(it)));
            columns.push((column, values.collect()));
        }
        columns
    }
}

impl Column {
    /// Its key, such as `floating.rao.heave.abs`.
    pub fn key(&self) -> String {
        self.reading.key(&self.entry_key)
    }

    /// Its title in a CSV file: the key and the unit.
    pub fn title(&self) -> String {
        titled(&self.key(), &self.unit_in_files)
    }

    /// What it is, as in `Motion in heave, floating`.
    pub fn words(&self) -> String {
        let phase = if self.reading == Reading::Phase { "phase of the " } else { "" };
        let comma = if self.state_words.is_empty() { "" } else { ", " };
        capitalised(&format!("{phase}{}{comma}{}", self.entry_words, self.state_words))
    }

    /// Its words and unit, for the head of a table.
    pub fn heading(&self) -> String {
        titled(&self.words(), &self.unit_for_people)
    }

    /// The label of its axis in a plot, as in `Motion |ξ| [m/m]`.
    pub fn label(&self) -> String {
        let Quantity { symbol, dimension, .. } = *self.quantity;
        let words = self.quantity.words_with_statistic();
        let text = match self.reading {
            Reading::Phase => format!("phase of the {words}"),
            _ if symbol.is_empty() => words,
            Reading::Modulus => format!("{words} |{symbol}|"),
            // The T of a transmission would be read as a period.
            Reading::Real if symbol == "T" && dimension == Dimension::Number => {
                format!("{words} coefficient")
            }
            Reading::Real => format!("{words} {symbol}"),
        };
        titled(&capitalised(&text), &self.unit_for_people)
    }
}

pub(crate) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().map(|first| first.to_ascii_uppercase()).into_iter().chain(letters).collect()
}
