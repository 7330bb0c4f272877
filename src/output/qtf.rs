//! The table of the second-order transfer functions.

use super::table::{Table, Value};
use super::wave_rows::{polar, polar_titles};
use crate::quantities::{Catalogue, Dimension, Over, titled};
use crate::results::Results;

/// `qtf.csv`: a row for each problem, kind and pair of frequencies, per amplitude squared.
pub(super) fn qtf_table(results: &Results) -> Table {
    let Some(qtf) = &results.qtf else { return Table::default() };
    let catalogue = Catalogue::of(results);
    let modes = catalogue.items(Over::Modes);
    let unit = |mode: usize| catalogue.unit(Dimension::Load, modes[mode].rotations) + " per m^2";
    let mut titles: Vec<String> =
        ["problem", "kind", "omega_1 [rad/s]", "omega_2 [rad/s]"].map(Into::into).into();
    for part in ["total", "quadratic"] {
        for mode in modes {
            titles.extend(polar_titles(&format!("{part}.{}", mode.key), &unit(mode.index)));
        }
    }
    titles.extend(modes.iter().map(|it| titled(&format!("set_down.{}", it.key), &unit(it.index))));
    titles.push("error_estimate".into());

    let mut table = Table::new(titles);
    for (name, problem) in qtf.problems() {
        for (kind, matrices) in problem.kinds() {
            for (j, &first) in qtf.omega.iter().enumerate() {
                for (k, &second) in qtf.omega.iter().enumerate() {
                    let mut row: Vec<Value> =
                        vec![name.into(), kind.into(), first.into(), second.into()];
                    for matrix in matrices.total.iter().chain(&matrices.quadratic) {
                        row.extend(polar(Some(matrix[j][k])));
                    }
                    let has_set_down = kind == "difference" && j == k;
                    for mode in 0..modes.len() {
                        row.push(has_set_down.then(|| problem.set_down[mode][j]).into());
                    }
                    row.push(matrices.error_estimate.into());
                    table.push(row);
                }
            }
        }
    }
    table
}
