//! `retardation.csv`: the retardation functions, for codes that work in the time domain.

use super::columns::titled;
use super::table::{Table, Value};
use crate::hydro::Retardation;
use crate::results::Results;
use crate::settings::Export;
use crate::units::{Units, is_rotation};

/// A row for each time, if the export was asked for.
pub(super) fn retardation_table(results: &Results) -> Option<Table> {
    if !results.settings.exports.contains(&Export::Retardation) {
        return None;
    }
    let (modes, units) = (&results.modes, Units::of(results));
    let pairs = || (0..modes.len()).flat_map(|i| (0..modes.len()).map(move |j| (i, j)));
    let title = |(i, j): (usize, usize)| {
        let rotations = usize::from(is_rotation(i)) + usize::from(is_rotation(j));
        titled(&format!("retardation.{}.{}", modes[i], modes[j]), units.retardation[rotations])
    };
    let mut table = Table::new([titled("time", "s")].into_iter().chain(pairs().map(title)));
    let retardation = Retardation::new(&results.bodies, &results.frequencies);
    for (step, &time) in retardation.times.iter().enumerate() {
        let values = pairs().map(|(i, j)| retardation.value(step, i, j));
        table.push([time].into_iter().chain(values).map(Value::from));
    }
    Some(table)
}
