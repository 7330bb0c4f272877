//! What the CSV files with several rows for each wave have in common.

use super::table::Value;
use crate::quantities::{Reading, titled};
use crate::results::{Complex64, Frequency, Results};

/// The titles of the columns that say which wave a row is for, followed by `others`.
pub(super) fn wave_titles(
    results: &Results,
    others: &[&str],
) -> impl Iterator<Item = String> + use<> {
    let mut titles = vec!["omega [rad/s]".to_owned()];
    if !results.settings.headings.is_empty() {
        titles.push("heading [deg]".into());
    }
    titles.extend(others.iter().map(|&title| title.to_owned()));
    titles.into_iter()
}

/// The values under [`wave_titles`].
pub(super) fn wave_keys(wave: &Frequency) -> impl Iterator<Item = Value> + use<> {
    [wave.omega].into_iter().chain(wave.heading).map(Value::from)
}

/// The titles of a complex amplitude's two columns.
pub(super) fn polar_titles(key: &str, unit: &str) -> [String; 2] {
    Reading::POLAR.map(|reading| titled(&reading.key(key), reading.unit(unit)))
}

/// The values under [`polar_titles`]. They are empty if there is no amplitude.
pub(super) fn polar(amplitude: impl Into<Option<Complex64>>) -> [Value; 2] {
    let amplitude = amplitude.into();
    Reading::POLAR.map(|reading| amplitude.map(|it| reading.of(it)).into())
}
