//! The columns that the names given to `--show` stand for.

use super::numbers::{Content, RunNumbers, StudyColumn, all_columns};
use crate::diagnostics::{Error, Result, listed, suggestion};
use crate::quantities::table::QUANTITIES;
use crate::quantities::{Column, Over, Reading, Record, Role};
use crate::results::Results;

/// The columns that a name stands for, among those of some runs.
///
/// A complex amplitude's name stands for its modulus. That of a result's error or rate stands for
/// the result, which has them beside it. A unit after the name does no harm.
pub(super) fn named<'a>(name: &str, runs: &'a [RunNumbers]) -> Result<Vec<&'a StudyColumn>> {
    let known = all_columns(runs);
    let name = name.trim();
    let result = name.strip_prefix("error.").or(name.strip_prefix("rate.")).unwrap_or(name);
    for wanted in [name, result] {
        let mut found = known.clone();
        found.retain(|column| column.key == wanted || column.title == wanted);
        if found.is_empty() {
            found = known.clone();
            found.retain(|it| it.value().is_some_and(|it| is_called(it, &it.entry_key, wanted)));
        }
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Err(unknown(name, &known))
}

/// Whether a name is the key of a column whose entry has this key, with or without its `.abs`.
fn is_called(column: &Column, entry_key: &str, name: &str) -> bool {
    column.reading.key(entry_key) == name
        || (column.reading == Reading::Modulus && entry_key == name)
}

fn unknown(name: &str, known: &[&StudyColumn]) -> Error {
    let keys = known.iter().map(|column| column.key.as_str());
    let longer: Vec<&str> = keys.clone().filter(|key| key.contains(name)).collect();
    let mut cure = match &longer[..] {
        [] => suggestion(name, keys),
        _ => format!("choose from {}", listed(&longer)),
    };
    if longer.is_empty() && !cure.ends_with('?') {
        let mut starts = Vec::new();
        for column in known {
            let Content::Value(column) = &column.content else { continue };
            let start = column.quantity.key_with_statistic();
            starts.extend((!starts.contains(&start)).then_some(start));
        }
        cure = format!("the names start with {}", starts.join(", "));
    }
    let mut statistics = QUANTITIES.iter().filter(|quantity| quantity.statistic.is_some());
    let needs_a_sea = statistics.any(|quantity| name.starts_with(&quantity.key_with_statistic()));
    if needs_a_sea && known.iter().all(|column| column.record != Record::Sea) {
        cure = "give --sea or --spectrum".into();
    }
    let message =
        format!("--show: '{name}' is no column of numbers in study.csv or seas.csv; {cure}");
    Error::new("unknown-column", message)
}

/// Refuses the names that no run like this one can have.
pub(super) fn check_names(names: &[String], results: &Results) -> Result<()> {
    if names.is_empty() {
        return Ok(());
    }
    let run = [RunNumbers::of(results)];
    for name in names.iter().filter(|name| !is_occasional(name)) {
        named(name, &run)?;
    }
    Ok(())
}

/// Whether one run may have a column of this name while a like run lacks it, so that the first to
/// finish cannot tell that the name is wrong. Mean forces are among those, as they may be withheld.
fn is_occasional(name: &str) -> bool {
    let mut occasional = QUANTITIES.iter().filter(|quantity| {
        quantity.role == Role::Accuracy
            || matches!(
                quantity.over,
                Over::Corners | Over::NaturalFrequencies | Over::SloshingModes | Over::Components
            )
    });
    occasional.any(|quantity| name.split('.').any(|word| word == quantity.key))
}
