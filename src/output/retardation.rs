//! `retardation.csv`: the retardation functions, for codes that work in the time domain.

use super::table::{Table, Value};
use crate::quantities::{Catalogue, Dimension, Over, titled};
use crate::response::Retardation;
use crate::results::Results;
use crate::settings::Export;

/// The retardation functions, if the export was asked for.
pub(super) fn retardation_functions(results: &Results) -> Option<Retardation> {
    let is_wanted = results.settings.exports.contains(&Export::Retardation);
    is_wanted.then(|| Retardation::of(results))
}

/// A row for each time.
pub(super) fn retardation_table(results: &Results) -> Option<Table> {
    let retardation = retardation_functions(results)?;
    let catalogue = Catalogue::of(results);
    let entries = catalogue.items(Over::ModePairs);
    let mut titles = vec![titled("time", "s")];
    for entry in entries {
        let unit = catalogue.unit(Dimension::Stiffness, entry.rotations);
        titles.push(titled(&format!("retardation.{}", entry.key), &unit));
    }
    let mut table = Table::new(titles);
    for (step, &time) in retardation.times.iter().enumerate() {
        let pairs = entries.iter().filter_map(|entry| entry.pair);
        let values = pairs.map(|[i, j]| retardation.value(step, i, j));
        table.push([time].into_iter().chain(values).map(Value::from));
    }
    Some(table)
}
