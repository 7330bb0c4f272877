//! What the terminal says of lines: their design tensions, and how they hang at rest.

use super::left_off;
use crate::cli::print::aligned;
use crate::diagnostics::figures;
use crate::output::statics::lines_at_rest;
use crate::output::table::{Table, Value};
use crate::quantities::table::{DESIGN_TENSION, MEAN_TENSION};
use crate::quantities::{Catalogue, titled};
use crate::results::Results;

/// Each line's design tension in its worst sea, with what the mean wave force adds to it.
pub(super) fn design_tensions(catalogue: &Catalogue, most: usize) -> String {
    let tensions = catalogue.entries(&DESIGN_TENSION);
    let means = catalogue.entries(&MEAN_TENSION);
    let seas = catalogue.results.seas.len();
    let titles = ["Lines", "design tension", "of which mean drift"];
    let mut table = Table::new(titles.into_iter().chain((seas > 1).then_some("in sea")));
    for (tension, mean) in tensions.iter().zip(&means).take(most) {
        // The worst is not known if any sea's is withheld.
        let in_seas: Option<Vec<f64>> = (0..seas).map(|sea| tension.real_or_modulus(sea)).collect();
        let in_seas = in_seas.into_iter().flatten().enumerate();
        let Some((sea, worst)) = in_seas.max_by(|a, b| a.1.total_cmp(&b.1)) else { continue };
        table.push([
            Value::from(titled(&tension.item.name, &tension.plain_unit())),
            figures(worst).into(),
            mean.real_or_modulus(sea).map(figures).into(),
            (sea + 1).into(),
        ]);
    }
    if table.rows.is_empty() {
        return String::new();
    }
    let mut text = format!("\n{}{}", aligned(&table), left_off(tensions.len(), most, "seas.csv"));
    if !catalogue.results.settings.moorings.is_empty() {
        text += "A --mooring has no pretension but what holds the body in balance; add any more, or give it as a --line\n";
    }
    text
}

pub(super) fn at_rest(results: &Results, most: usize) -> String {
    if results.lines.is_empty() {
        return String::new();
    }
    let mut table = lines_at_rest(results);
    table.rows.truncate(most);
    format!("\n{}{}", aligned(&table), left_off(results.lines.len(), most, "lines.csv"))
}
