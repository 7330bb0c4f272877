//! The columns that the names given to `--show` stand for.

use super::numbers::{Content, RunNumbers, StudyColumn, all_columns};
use crate::diagnostics::{Error, Result, listed, suggestion};
use crate::quantities::table::QUANTITIES;
use crate::quantities::{Aspect, Column, Over, Reading, Record, State};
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
        let found = matching(wanted, &known, runs);
        if !found.is_empty() {
            return Ok(found);
        }
    }
    Err(unknown(name, &known))
}

/// A name that does not say what the bodies do means the floating ones, if any float. With `fixed.`
/// before it, it means the held ones.
fn matching<'a>(
    name: &str,
    known: &[&'a StudyColumn],
    runs: &[RunNumbers],
) -> Vec<&'a StudyColumn> {
    let select = |is_wanted: &dyn Fn(&Column) -> bool| -> Vec<&StudyColumn> {
        known.iter().copied().filter(|it| it.value().is_some_and(is_wanted)).collect()
    };
    let in_waves = |state: State, name: &str| {
        select(&|it| {
            it.quantity.record() == Record::Wave
                && it.state == state
                && is_called(it, &it.bare_key, name)
        })
    };
    if let Some(bare) = name.strip_prefix("fixed.") {
        return in_waves(State::Held, bare);
    }
    let mut exact = known.to_vec();
    exact.retain(|column| column.key == name || column.title == name);
    if exact.iter().any(|column| column.record != Record::Wave) {
        return exact;
    }
    let mut found = in_waves(State::Floating, name);
    let mut solved = runs.iter().filter(|run| !run.columns.is_empty());
    let do_all_float = !found.is_empty() && solved.all(|run| !run.values(found[0]).is_empty());
    if !exact.is_empty() {
        // The very key of a held body's column asks for that too.
        found.extend(exact);
    } else if !do_all_float {
        found.extend(in_waves(State::Held, name));
    }
    if found.is_empty() {
        found = select(&|column| is_called(column, &column.entry_key, name));
    }
    if found.is_empty() {
        // The bare name of a sea's or a run's result stands for it in every line, body or mode.
        found = select(&|column| {
            column.quantity.record() != Record::Wave
                && matches!(column.quantity.over, Over::Lines | Over::Bodies | Over::Modes)
                && column.entry_key.strip_prefix(name).is_some_and(|rest| rest.starts_with('.'))
        });
    }
    found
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
        quantity.aspect == Aspect::Accuracy
            || matches!(
                quantity.over,
                Over::Corners | Over::NaturalFrequencies | Over::SloshingModes | Over::Components
            )
    });
    occasional.any(|quantity| name.split('.').any(|word| word == quantity.key))
}
