//! What a row of the table of quantities says.

use super::dimension::Dimension;
use crate::results::{Complex64, ErrorEstimate, Frequency, Results, SeaResponse};

/// One kind of result, such as the added mass or the significant tension.
pub(crate) struct Quantity {
    /// The start of its columns' keys, without `floating.` or the statistic.
    pub key: &'static str,
    /// The end of those keys, if the result is one field of a larger record, as `u` is of a probe.
    pub field: &'static str,
    pub words: &'static str,
    /// The symbol on the axis of a plot. It may be empty.
    pub symbol: &'static str,
    pub dimension: Dimension,
    /// The power of the wave's or the forced motion's amplitude by which it is divided.
    pub amplitudes: i32,
    pub over: Over,
    pub state: State,
    pub aspect: Aspect,
    pub statistic: Option<Statistic>,
    /// The one band of a moored body's motion that the statistic is for, if it is not for all.
    pub band: Option<Band>,
    /// The words that the terminal lists it under, among the answers that it prints first.
    pub brief: Option<&'static str>,
    /// How the error norm measures it, if it does.
    pub measured: Option<(ErrorKind, Pool)>,
    /// Whether it is measured and plotted together with the row above it.
    pub joins_previous: bool,
    pub accessor: Accessor,
}

/// The set whose members each have a value of a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Over {
    /// The quantity is a single value.
    Nothing,
    Modes,
    /// The entries of a matrix over the modes, row by row.
    ModePairs,
    /// The diagonal of such a matrix.
    Diagonal,
    /// Fx, Fy and Mz on each body in turn.
    Components,
    /// Fx, Fy and Mz on each named part in turn.
    Parts,
    Lines,
    Joints,
    /// Fx, Fy and Mz at each joint in turn.
    JointLoads,
    TakeOffs,
    /// The take-offs, for a quantity whose unit has their rotation twice.
    TakeOffDampers,
    Chambers,
    Probes,
    /// The corners at which the velocity is unbounded.
    Corners,
    Bodies,
    NaturalFrequencies,
    SloshingModes,
}

/// What the bodies do in the flow that a quantity describes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum State {
    /// The quantity does not depend on it, or it goes without saying.
    Any,
    /// They are forced to move in calm water, in the mode that an index of the quantity names.
    Forced,
    Held,
    Floating,
    /// They float if they have a mass, and are held otherwise.
    AsDesigned,
    /// The quantity has values for each load case.
    ByLoadCase,
}

/// What a quantity tells of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Aspect {
    /// The flow or the bodies.
    Result,
    /// Which wave or sea a row is for.
    Condition,
    /// The work that the run took.
    Cost,
    /// The estimated error.
    Accuracy,
}

/// A statistic of an amplitude in an irregular sea.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Statistic {
    Significant,
    Maximum,
}

impl Statistic {
    pub fn key(self) -> &'static str {
        match self {
            Self::Significant => "significant",
            Self::Maximum => "maximum",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Significant => "significant",
            Self::Maximum => "most probable largest",
        }
    }
}

/// One of the two bands of frequencies in which a moored body moves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Band {
    WaveFrequency,
    SlowDrift,
}

impl Band {
    pub fn key(self) -> &'static str {
        match self {
            Self::WaveFrequency => "wave_frequency",
            Self::SlowDrift => "slow_drift",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::WaveFrequency => "wave-frequency",
            Self::SlowDrift => "slow-drift",
        }
    }
}

/// The field of an [`ErrorEstimate`] that covers a quantity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ErrorKind {
    Linear,
    MeanForce,
    CornerStrength,
}

impl ErrorKind {
    pub const ALL: [Self; 3] = [Self::Linear, Self::MeanForce, Self::CornerStrength];

    /// A run's largest estimated error of this kind at any wave.
    pub fn worst(self, results: &Results) -> Option<f64> {
        let estimates =
            results.frequencies.iter().filter_map(|wave| self.of(&wave.error_estimate?));
        estimates.reduce(f64::max)
    }

    pub fn key(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::MeanForce => "mean_force",
            Self::CornerStrength => "corner_strength",
        }
    }

    pub fn words(self) -> &'static str {
        match self {
            Self::Linear => "linear quantities",
            Self::MeanForce => "mean forces",
            Self::CornerStrength => "corner strengths",
        }
    }

    /// The error of this kind, if there are such quantities.
    pub fn of(self, errors: &ErrorEstimate) -> Option<f64> {
        match self {
            Self::Linear => Some(errors.linear),
            Self::MeanForce => errors.mean_force,
            Self::CornerStrength => errors.corner_strength,
        }
    }
}

/// The values among which an error is relative to the largest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Pool {
    /// All the values of one load case.
    LoadCase,
    /// The load on one part in one load case.
    Part,
    /// The values of all load cases.
    AllLoadCases,
}

/// Reads a quantity's values from a record, in the order of [`Over`]. It gives `None` or an empty
/// list if the record lacks them.
#[derive(Clone, Copy)]
pub(crate) enum Accessor {
    Wave(fn(&Frequency) -> Option<QuantityValues>),
    /// The second argument is the key of a load case.
    WaveByLoadCase(fn(&Frequency, &str) -> Option<QuantityValues>),
    Sea(fn(&SeaResponse) -> Option<QuantityValues>),
    Run(fn(&Results) -> Option<QuantityValues>),
}

/// The record that holds a quantity. A run has a row of values for each such record.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Record {
    /// An entry of the results' frequencies.
    Wave,
    Sea,
    Run,
}

/// The values of a quantity in one record. A real one has no imaginary part.
#[derive(Default)]
pub(crate) struct QuantityValues {
    pub list: Vec<Option<Complex64>>,
    pub are_complex: bool,
}

/// A real or complex number, which may be missing.
pub(super) trait Scalar {
    const IS_COMPLEX: bool = false;
    fn value(&self) -> Option<Complex64>;
}

impl Scalar for f64 {
    fn value(&self) -> Option<Complex64> {
        Some(self.into())
    }
}

impl Scalar for usize {
    fn value(&self) -> Option<Complex64> {
        (*self as f64).value()
    }
}

impl Scalar for Complex64 {
    const IS_COMPLEX: bool = true;
    fn value(&self) -> Option<Complex64> {
        Some(*self)
    }
}

impl<T: Scalar> Scalar for Option<T> {
    const IS_COMPLEX: bool = T::IS_COMPLEX;
    fn value(&self) -> Option<Complex64> {
        self.as_ref()?.value()
    }
}

impl<T: Scalar> Scalar for &T {
    const IS_COMPLEX: bool = T::IS_COMPLEX;
    fn value(&self) -> Option<Complex64> {
        (*self).value()
    }
}

/// What an accessor returns for a list of numbers.
pub(super) fn each<T: Scalar>(numbers: impl IntoIterator<Item = T>) -> Option<QuantityValues> {
    let list = numbers.into_iter().map(|number| number.value()).collect();
    Some(QuantityValues { list, are_complex: T::IS_COMPLEX })
}

/// What an accessor returns for a single number.
pub(super) fn one(number: impl Scalar) -> Option<QuantityValues> {
    each([number])
}

impl Quantity {
    pub fn record(&self) -> Record {
        match self.accessor {
            Accessor::Wave(_) | Accessor::WaveByLoadCase(_) => Record::Wave,
            Accessor::Sea(_) => Record::Sea,
            Accessor::Run(_) => Record::Run,
        }
    }

    /// The start of its keys with that of its statistic, as in `significant_motion`.
    pub fn key_with_statistic(&self) -> String {
        let band = self.band.map(|band| format!("{}.", band.key())).unwrap_or_default();
        match self.statistic {
            Some(statistic) => format!("{band}{}_{}", statistic.key(), self.key),
            None => self.key.to_owned(),
        }
    }

    /// The kind of estimate that tells how well a solution knows it.
    pub fn error_kind(&self) -> ErrorKind {
        match self.measured {
            Some((kind, _)) => kind,
            None if self.over == Over::Components => ErrorKind::MeanForce,
            None => ErrorKind::Linear,
        }
    }

    /// Its words after those of its statistic, as in `significant motion`.
    pub fn words_with_statistic(&self) -> String {
        match self.statistic {
            Some(statistic) => format!("{} {}", statistic.words(), self.words_with_band()),
            None => self.words.to_owned(),
        }
    }

    /// Its words after those of its band, as in `slow-drift motion`.
    pub fn words_with_band(&self) -> String {
        match self.band {
            Some(band) => format!("{} {}", band.words(), self.words),
            None => self.words.to_owned(),
        }
    }

    /// Whether it is given at places that the user or the section names, and so has a CSV file of
    /// its own.
    pub fn is_local(&self) -> bool {
        matches!(self.over, Over::Parts | Over::Probes | Over::Corners)
    }

    /// Its values at one wave. Only a quantity that is given by load case reads `load_case`.
    pub fn at_wave(&self, wave: &Frequency, load_case: &str) -> QuantityValues {
        match self.accessor {
            Accessor::Wave(read) => read(wave).unwrap_or_default(),
            Accessor::WaveByLoadCase(read) => read(wave, load_case).unwrap_or_default(),
            Accessor::Sea(_) | Accessor::Run(_) => QuantityValues::default(),
        }
    }
}

/// Two quantities are equal if they are the same row of the table.
impl PartialEq for Quantity {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
    }
}

/// The steps by which the table builds a row.
impl Quantity {
    /// A single value, until the other steps say more.
    pub(super) const fn new(key: &'static str, words: &'static str, dimension: Dimension) -> Self {
        Self {
            key,
            field: "",
            words,
            symbol: "",
            dimension,
            amplitudes: 0,
            over: Over::Nothing,
            state: State::Any,
            aspect: Aspect::Result,
            statistic: None,
            band: None,
            brief: None,
            measured: None,
            joins_previous: false,
            accessor: Accessor::Run(|_| None),
        }
    }

    pub(super) const fn key(self, key: &'static str) -> Self {
        Self { key, ..self }
    }

    pub(super) const fn field(self, field: &'static str) -> Self {
        Self { field, ..self }
    }

    pub(super) const fn symbol(self, symbol: &'static str) -> Self {
        Self { symbol, ..self }
    }

    pub(super) const fn per_amplitude(self) -> Self {
        Self { amplitudes: 1, ..self }
    }

    pub(super) const fn per_amplitude_squared(self) -> Self {
        Self { amplitudes: 2, ..self }
    }

    pub(super) const fn over(self, over: Over) -> Self {
        Self { over, ..self }
    }

    pub(super) const fn state(self, state: State) -> Self {
        Self { state, ..self }
    }

    pub(super) const fn aspect(self, aspect: Aspect) -> Self {
        Self { aspect, ..self }
    }

    pub(super) const fn significant(self) -> Self {
        Self { statistic: Some(Statistic::Significant), ..self }
    }

    pub(super) const fn maximum(self) -> Self {
        Self { statistic: Some(Statistic::Maximum), ..self }
    }

    pub(super) const fn band(self, band: Band) -> Self {
        Self { band: Some(band), ..self }
    }

    pub(super) const fn brief(self, words: &'static str) -> Self {
        Self { brief: Some(words), ..self }
    }

    pub(super) const fn measured(self, kind: ErrorKind, pool: Pool) -> Self {
        Self { measured: Some((kind, pool)), ..self }
    }

    pub(super) const fn joins_previous(self) -> Self {
        Self { joins_previous: true, ..self }
    }

    pub(super) const fn of_wave(self, read: fn(&Frequency) -> Option<QuantityValues>) -> Self {
        Self { accessor: Accessor::Wave(read), ..self }
    }

    pub(super) const fn of_load_case(
        self,
        read: fn(&Frequency, &str) -> Option<QuantityValues>,
    ) -> Self {
        Self { state: State::ByLoadCase, accessor: Accessor::WaveByLoadCase(read), ..self }
    }

    pub(super) const fn of_sea(self, read: fn(&SeaResponse) -> Option<QuantityValues>) -> Self {
        Self { accessor: Accessor::Sea(read), ..self }
    }

    pub(super) const fn of_run(self, read: fn(&Results) -> Option<QuantityValues>) -> Self {
        Self { accessor: Accessor::Run(read), ..self }
    }
}
