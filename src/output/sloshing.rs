//! The table of a closed tank's sloshing frequencies.

use std::f64::consts::TAU;

use super::table::{Table, Value};
use crate::results::Results;

/// A row for each, numbered from 1.
pub(crate) fn sloshing_table(results: &Results) -> Table {
    let harmonics = &results.sloshing_harmonics;
    let mut titles = vec!["mode", "omega [rad/s]", "period [s]"];
    titles.extend((!harmonics.is_empty()).then_some("harmonic"));
    titles.extend(results.sloshing_error_estimate.map(|_| "error_estimate"));
    let mut table = Table::new(titles);
    for (index, &omega) in results.sloshing_frequencies.iter().enumerate() {
        let mut row: Vec<Value> = vec![(index + 1).into(), omega.into(), (TAU / omega).into()];
        row.extend(harmonics.get(index).copied().map(Value::from));
        row.extend(results.sloshing_error_estimate.map(Value::from));
        table.push(row);
    }
    table
}
