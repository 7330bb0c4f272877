//! `retardation.csv`: the retardation functions, for codes that work in the time domain.

use super::table::{Table, Value};
use crate::quantities::{Catalogue, Dimension, Over, titled};
use crate::results::Results;

/// A row for each time.
pub(super) fn retardation_table(results: &Results) -> Option<Table> {
    let retardation = results.retardation.as_ref()?;
    let catalogue = Catalogue::of(results);
    let entries = catalogue.items(Over::ModePairs);
    let mut titles = vec![titled("time", "s")];
    for entry in entries {
        let unit = catalogue.unit(Dimension::Stiffness, entry.rotations);
        titles.push(titled(&format!("retardation.{}", entry.key), &unit));
    }
    let mut table = Table::new(titles);
    for (&time, functions) in retardation.times.iter().zip(&retardation.values) {
        let pairs = entries.iter().filter_map(|entry| entry.pair);
        let values = pairs.map(|[i, j]| functions[(i, j)]);
        table.push([time].into_iter().chain(values).map(Value::from));
    }
    Some(table)
}
