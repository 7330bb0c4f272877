//! The tables of the bodies at rest: their anchor lines, and where they float.

use super::table::{Table, Value};
use crate::diagnostics::figures;
use crate::quantities::table::{LINE_ON_BED, LINE_PULL_DOWN, LINE_PULL_LEVEL, STATIC_TENSION};
use crate::quantities::{Catalogue, titled};
use crate::results::{BodySummary, Results};

/// `lines.csv`: a row for each anchor line in calm water.
pub(crate) fn line_table(results: &Results) -> Table {
    let catalogue = Catalogue::of(results);
    let quantities = [&STATIC_TENSION, &LINE_PULL_LEVEL, &LINE_PULL_DOWN, &LINE_ON_BED];
    let columns = quantities.map(|quantity| catalogue.entries(quantity));
    let titles = columns.iter().filter_map(|entries| entries.first());
    let titles = titles.map(|entry| titled(entry.quantity.field, &entry.plain_unit()));
    let mut table = Table::new(["line".to_owned()].into_iter().chain(titles));
    for (row, first) in columns[0].iter().enumerate() {
        let values = columns.iter().map(|entries| entries[row].real_or_modulus(0).into());
        table.push([Value::from(first.item.name.as_str())].into_iter().chain(values));
    }
    table
}

/// The same table as people read it.
pub(crate) fn lines_at_rest(results: &Results) -> Table {
    let header =
        ["Lines at rest", "tension [N]", "level pull [N]", "downward pull [N]", "on the bed [m]"];
    Table { header: header.map(Into::into).into(), ..line_table(results) }
}

/// `line_stiffness.csv`: the stiffness of each body's anchor lines, with a row for each mode.
pub(crate) fn line_stiffness_table(results: &Results) -> Table {
    let mut table = Table::default();
    for (body, modes) in results.bodies.iter().zip(results.modes.chunks(3)) {
        let Some(floating) = &body.floating else { continue };
        let unit = if results.settings.axisymmetric { "N or N*m" } else { "N/m or N*m/m" };
        let motions = modes.iter().filter_map(|mode| mode.rsplit('.').next());
        table.header = vec![format!("line stiffness [{unit}, per m or rad]")];
        table.header.extend(motions.map(str::to_owned));
        for (mode, row) in modes.iter().zip(&floating.line_stiffness) {
            table.push([mode.as_str().into()].into_iter().chain(row.iter().map(|&it| it.into())));
        }
    }
    table
}

/// How a body has moved to its equilibrium, if that was sought.
pub(crate) fn equilibrium_in_words(body: &BodySummary) -> Option<String> {
    let [offset, heave, heel] = body.equilibrium?;
    let mut moves = Vec::new();
    for (value, unit, [negative, positive]) in [
        (offset, " m", ["to the left", "to the right"]),
        (heave, " m", ["deeper", "higher"]),
        (heel.to_degrees(), "°", ["of heel clockwise", "of heel anticlockwise"]),
    ] {
        if value != 0.0 {
            let sense = if value < 0.0 { negative } else { positive };
            moves.push(format!("{}{unit} {sense}", figures(value.abs())));
        }
    }
    Some(if moves.is_empty() { "as drawn".into() } else { moves.join(", ") })
}
