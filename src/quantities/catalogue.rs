//! The table of quantities applied to one run: each value that the run has, with its names.

use std::collections::HashMap;

use super::dimension::{Dimension, NaturalSize, raised, typeset};
use super::items::{QuantityItem, body_words};
use super::quantity::{Accessor, Over, Quantity, QuantityValues, State};
use super::table::QUANTITIES;
use crate::modes::{LoadCase, Motion};
use crate::results::{Complex64, Results};

/// What moves the water, with its key and its words.
#[derive(Debug, PartialEq)]
pub(crate) struct NamedLoadCase {
    /// Its key in the results: a mode's name, `fixed` or `floating`.
    pub key: String,
    /// Its words, such as `forced in heave` or `held`. They are empty in waves that meet no body.
    pub words: String,
    /// [`State::Forced`], [`State::Held`] or [`State::Floating`].
    pub state: State,
    /// The mode of a forced motion.
    pub mode: Option<QuantityItem>,
}

/// Lists the entries of one run's results.
pub(crate) struct Catalogue<'r> {
    pub results: &'r Results,
    /// Each mode's forced motion, and then the bodies held and floating.
    pub load_cases: Vec<NamedLoadCase>,
    /// The members of each set over which some quantity ranges.
    items: HashMap<Over, Vec<QuantityItem>>,
}

/// One quantity for one item in one load case, such as the heave of a floating body.
pub(crate) struct Entry<'c> {
    pub quantity: &'static Quantity,
    pub item: &'c QuantityItem,
    /// `None` if the quantity belongs to no single load case.
    pub load_case: Option<&'c NamedLoadCase>,
    /// The value in each of the run's waves or seas, or the one of the whole run.
    pub values: Vec<Option<Complex64>>,
    pub is_complex: bool,
    catalogue: &'c Catalogue<'c>,
}

/// A unit with its natural size.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Scale {
    /// The unit as people read it, such as `N·m/m per rad²`.
    pub unit: String,
    pub size: NaturalSize,
}

impl<'r> Catalogue<'r> {
    pub fn of(results: &'r Results) -> Self {
        let mut load_cases = Vec::new();
        for mode in Over::Modes.items(results) {
            load_cases.push(NamedLoadCase {
                key: mode.key.clone(),
                words: format!("forced in {}", mode.name),
                state: State::Forced,
                mode: Some(mode),
            });
        }
        load_cases.push(NamedLoadCase {
            key: LoadCase::Fixed.name(&[]).into(),
            words: match (results.bodies.is_empty(), results.settings.chambers.is_empty()) {
                (true, true) => "",
                (true, false) => "with open chambers",
                (false, true) => "held",
                (false, false) => "held with open chambers",
            }
            .into(),
            state: State::Held,
            mode: None,
        });
        load_cases.push(NamedLoadCase {
            key: LoadCase::Floating.name(&[]).into(),
            words: floating_words(results),
            state: State::Floating,
            mode: None,
        });
        let mut items = HashMap::new();
        for quantity in QUANTITIES {
            items.entry(quantity.over).or_insert_with(|| quantity.over.items(results));
        }
        Self { results, load_cases, items }
    }

    pub fn items(&self, over: Over) -> &[QuantityItem] {
        &self.items[&over]
    }

    /// `roll`, or `pitch` for a body of revolution.
    pub fn rotation_name(&self) -> &'static str {
        Motion::Rotation.name(self.results.settings.axisymmetric)
    }

    /// Whether there is a load case `floating`: a body floats, or a turbine runs.
    pub fn has_floating_case(&self) -> bool {
        self.results.bodies.iter().any(|body| body.floating.is_some())
            || !self.results.settings.chambers.is_empty()
    }

    /// The load case in waves that a state stands for, if it stands for one.
    pub fn load_case(&self, state: State) -> Option<&NamedLoadCase> {
        let state = match state {
            State::Held | State::Floating => state,
            State::AsDesigned if self.has_floating_case() => State::Floating,
            State::AsDesigned => State::Held,
            State::Any | State::Forced | State::ByLoadCase => return None,
        };
        self.load_cases.iter().find(|load_case| load_case.state == state)
    }

    /// The entries of a quantity that have any value, by load case and then by item.
    pub fn entries(&self, quantity: &'static Quantity) -> Vec<Entry<'_>> {
        self.entries_for(quantity, |_| true)
    }

    /// The same for only some of its items.
    pub fn entries_for(
        &self,
        quantity: &'static Quantity,
        is_wanted: impl Fn(&QuantityItem) -> bool,
    ) -> Vec<Entry<'_>> {
        let results = self.results;
        let items: Vec<&QuantityItem> =
            self.items(quantity.over).iter().filter(|it| is_wanted(it)).collect();
        if items.is_empty() {
            return Vec::new();
        }
        let load_case = self.load_case(quantity.state);
        match quantity.accessor {
            Accessor::Wave(read) => {
                self.transposed(quantity, &items, load_case, results.frequencies.iter().map(read))
            }
            Accessor::Sea(read) => {
                self.transposed(quantity, &items, load_case, results.seas.iter().map(read))
            }
            Accessor::Run(read) => self.transposed(quantity, &items, load_case, [read(results)]),
            Accessor::WaveByLoadCase(read) => {
                let mut entries = Vec::new();
                for load_case in &self.load_cases {
                    let rows = results.frequencies.iter().map(|wave| read(wave, &load_case.key));
                    entries.extend(self.transposed(quantity, &items, Some(load_case), rows));
                }
                entries
            }
        }
    }

    /// The entries of each quantity that is wanted, in the order of the table. The fields of one
    /// probe, corner or estimate stay together.
    pub fn entries_where(&self, is_wanted: impl Fn(&Quantity) -> bool) -> Vec<Entry<'_>> {
        let wanted: Vec<_> = QUANTITIES.iter().copied().filter(|it| is_wanted(it)).collect();
        let mut entries = Vec::new();
        for fields in wanted.chunk_by(|a, b| !a.field.is_empty() && a.key == b.key) {
            let first = entries.len();
            for quantity in fields {
                entries.extend(self.entries(quantity));
            }
            if fields.len() > 1 {
                entries[first..].sort_by_key(|entry| entry.item.index);
            }
        }
        entries
    }

    /// Turns the values of all items in each row into the values of each item in all rows.
    fn transposed<'c>(
        &'c self,
        quantity: &'static Quantity,
        items: &[&'c QuantityItem],
        load_case: Option<&'c NamedLoadCase>,
        rows: impl IntoIterator<Item = Option<QuantityValues>>,
    ) -> Vec<Entry<'c>> {
        let rows: Vec<QuantityValues> = rows.into_iter().map(Option::unwrap_or_default).collect();
        let is_complex = rows.iter().any(|row| row.are_complex);
        let mut entries = Vec::new();
        for &item in items {
            let in_row = |row: &QuantityValues| row.list.get(item.index).copied().flatten();
            if rows.iter().any(|row| in_row(row).is_some()) {
                let values = rows.iter().map(in_row).collect();
                let catalogue = self;
                entries.push(Entry { quantity, item, load_case, values, is_complex, catalogue });
            }
        }
        entries
    }

    /// The unit of a dimension, as the titles of CSV files write it.
    pub fn unit(&self, dimension: Dimension, rotations: usize) -> String {
        dimension.unit(rotations, self.results.settings.axisymmetric)
    }

    /// The scale of a dimension that is not divided by an amplitude.
    pub fn scale(&self, dimension: Dimension, rotations: usize) -> Scale {
        Scale {
            unit: typeset(&self.unit(dimension, rotations)),
            size: dimension.natural_size(rotations, self.results.settings.axisymmetric),
        }
    }

    fn scale_without_amplitude(&self, quantity: &Quantity, item: &QuantityItem) -> Scale {
        let is_whole = self.results.settings.axisymmetric || item.is_whole;
        let mut scale = Scale {
            unit: typeset(&quantity.dimension.unit(item.rotations, is_whole)),
            size: quantity.dimension.natural_size(item.rotations, is_whole),
        };
        if let (Dimension::Strength, Some(exponent)) = (quantity.dimension, item.exponent) {
            scale.unit = format!("{}/s", raised("m", 2.0 - exponent));
            scale.size = scale.size.times_length(-exponent);
        }
        scale
    }

    /// The scale of a quantity for an item in a load case.
    pub fn scale_of(
        &self,
        quantity: &Quantity,
        item: &QuantityItem,
        load_case: Option<&NamedLoadCase>,
    ) -> Scale {
        let mut scale = self.scale_without_amplitude(quantity, item);
        if !is_rotation(load_case) {
            scale.size = scale.size.times_length(-f64::from(quantity.amplitudes));
        }
        scale.unit += &typeset(&per_amplitude(quantity, load_case));
        scale
    }
}

/// `floating`, or which bodies do, if others are held.
fn floating_words(results: &Results) -> String {
    let mut floating = Vec::new();
    for (index, body) in results.bodies.iter().enumerate() {
        if body.floating.is_some() {
            floating.push(body_words(results, index));
        }
    }
    match floating.len() {
        0 if !results.settings.chambers.is_empty() => "with the turbines".into(),
        count if count == 0 || count == results.bodies.len() => "floating".into(),
        _ => format!("only {} floating", floating.join(" and ")),
    }
}

/// Whether the amplitude of a load case is an angle.
fn is_rotation(load_case: Option<&NamedLoadCase>) -> bool {
    load_case.and_then(|it| it.mode.as_ref()).is_some_and(|mode| mode.rotations > 0)
}

/// The end of a unit that says which amplitude a quantity is divided by.
fn per_amplitude(quantity: &Quantity, load_case: Option<&NamedLoadCase>) -> String {
    let amplitude = if is_rotation(load_case) { "rad" } else { "m" };
    match quantity.amplitudes {
        0 => String::new(),
        1 if quantity.dimension == Dimension::Motion => format!("/{amplitude}"),
        1 => format!(" per {amplitude}"),
        power => format!(" per {amplitude}^{power}"),
    }
}

impl Entry<'_> {
    /// Its key in the CSV files, such as `floating.rao.heave`.
    pub fn key(&self) -> String {
        match (self.quantity.state, self.load_case) {
            (State::Floating, Some(floating)) => format!("{}.{}", floating.key, self.bare_key()),
            (State::ByLoadCase, Some(load_case)) => self.key_with(&load_case.key),
            _ => self.bare_key(),
        }
    }

    /// Its key without the load case, such as `rao.heave`.
    pub fn bare_key(&self) -> String {
        self.key_with("")
    }

    fn key_with(&self, load_case: &str) -> String {
        let Self { quantity, item, .. } = self;
        let mut key = quantity.key_with_statistic();
        for piece in [&item.site, load_case, &item.key, quantity.field, item.entry] {
            if !piece.is_empty() {
                key.push('.');
                key.push_str(piece);
            }
        }
        key
    }

    /// What it is, without the load case: `significant motion in heave`.
    pub fn words(&self) -> String {
        format!("{}{}", self.quantity.words_with_statistic(), self.item.phrase)
    }

    /// Its unit without the amplitude that it is divided by, as CSV files write it.
    pub fn plain_unit(&self) -> String {
        let is_whole = self.catalogue.results.settings.axisymmetric || self.item.is_whole;
        self.quantity.dimension.unit(self.item.rotations, is_whole)
    }

    /// The unit in its column's title. That of a part, probe or corner leaves the amplitude out, as
    /// their own files have rows of several load cases under one title.
    pub fn unit_in_files(&self) -> String {
        if self.quantity.is_local() {
            return self.plain_unit();
        }
        self.plain_unit() + &per_amplitude(self.quantity, self.load_case)
    }

    pub fn scale(&self) -> Scale {
        self.catalogue.scale_of(self.quantity, self.item, self.load_case)
    }

    pub fn scale_without_amplitude(&self) -> Scale {
        self.catalogue.scale_without_amplitude(self.quantity, self.item)
    }

    /// Whether it is a rotation, which people read in degrees.
    pub fn is_angle(&self) -> bool {
        self.quantity.dimension == Dimension::Motion && self.item.rotations > 0
    }

    /// Its natural size as a number, for the length of its own body, or else of the longest one.
    pub fn natural_size(&self) -> f64 {
        let Results { settings, bodies, .. } = self.catalogue.results;
        let longest = || bodies.iter().map(|body| body.length).reduce(f64::max).unwrap_or(1.0);
        let length = self.item.body.map_or_else(longest, |body| bodies[body].length);
        self.scale().size.value(settings.density, settings.gravity, length)
    }

    /// Its value in one row if it is real, and its modulus if it is complex.
    pub fn real_or_modulus(&self, row: usize) -> Option<f64> {
        self.values[row].map(|value| if self.is_complex { value.norm() } else { value.re })
    }

    /// Whether the two are statistics of one amplitude in the seas.
    pub fn is_other_statistic_of(&self, other: &Self) -> bool {
        self.quantity.statistic != other.quantity.statistic
            && self.quantity.key == other.quantity.key
            && self.quantity.band == other.quantity.band
            && self.quantity.field == other.quantity.field
            && self.item.index == other.item.index
    }

    /// Whether it is of the bodies in this state.
    pub fn is_in(&self, state: State) -> bool {
        self.load_case.map_or(self.quantity.state, |load_case| load_case.state) == state
    }
}
