//! The tables of joints at rest, and of the power at a site.

use super::table::{Table, Value};
use crate::diagnostics::{figures, short};
use crate::quantities::{Dimension, titled};
use crate::results::Results;
use crate::settings::ScatterPeriod;

/// `joints.csv`: a row for each joint, with its load in calm water.
pub(crate) fn joint_table(results: &Results) -> Table {
    let unit = |rotations| Dimension::Load.unit(rotations, results.settings.axisymmetric);
    let loads = [("Fx", 0), ("Fy", 0), ("Mz", 1)];
    let titles =
        loads.map(|(name, rotations)| titled(&format!("static_load.{name}"), &unit(rotations)));
    let mut table = Table::new(["joint".to_owned()].into_iter().chain(titles));
    for (name, joint) in &results.joints {
        table.push([name.as_str().into()].into_iter().chain(joint.static_load.map(Value::from)));
    }
    table
}

/// `power_matrix.csv`: the power at each height (row) and period of the scatter table.
pub(crate) fn power_matrix(results: &Results) -> Table {
    let Some((site, power)) = results.settings.scatter.as_ref().zip(results.scatter.as_ref())
    else {
        return Table::default();
    };
    let period = if site.period == ScatterPeriod::Energy { "Te" } else { "Tp" };
    let unit = Dimension::Power.unit(0, results.settings.axisymmetric);
    let corner = format!("power [{unit}]: Hs [m] \\ {period} [s]");
    let mut table =
        Table::new([corner].into_iter().chain(site.periods.iter().map(|&it| short(it))));
    for (&height, row) in site.heights.iter().zip(&power.power_matrix) {
        table.push([height.into()].into_iter().chain(row.iter().map(|&power| power.into())));
    }
    table
}

/// The mean power at the site and the year's energy, as a sentence.
pub(crate) fn site_in_words(results: &Results) -> Option<String> {
    let power = results.scatter.as_ref()?;
    let per_metre = if results.settings.axisymmetric { "" } else { "/m" };
    let error = power
        .error_estimate
        .map(|error| format!(", with an estimated error of {:.1}%", (100.0 * error).max(0.1)));
    Some(format!(
        "At the site, the mean absorbed power is {} kW{per_metre}, and a year's energy is {} MWh{per_metre}{}",
        figures(1e-3 * power.mean_power),
        figures(1e-6 * power.annual_energy),
        error.unwrap_or_default()
    ))
}
