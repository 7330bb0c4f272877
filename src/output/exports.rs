//! The files that are functions of the results alone. A new one is a function and a line here.

use super::corners::{corner_table, strength_table, vortex_table};
use super::devices::{joint_table, power_matrix};
use super::qtf::qtf_table;
use super::result_tables::{
    coefficient_table, natural_table, part_table, probe_table, sea_table, slow_drift_table,
};
use super::retardation::retardation_table;
use super::sloshing::sloshing_table;
use super::statics::{line_stiffness_table, line_table};
use super::table::Table;
use super::{capytaine, wamit};
use crate::results::Results;

pub(super) struct Export {
    pub file: &'static str,
    /// `None` if the results hold nothing for this file.
    pub contents: fn(&Results) -> Option<Vec<u8>>,
}

pub(super) static EXPORTS: &[Export] = &[
    Export { file: "coefficients.csv", contents: |results| csv(&coefficient_table(results)) },
    Export { file: "parts.csv", contents: |results| csv(&part_table(results)) },
    Export { file: "probes.csv", contents: |results| csv(&probe_table(results)) },
    Export { file: "seas.csv", contents: |results| csv(&sea_table(results)) },
    Export { file: "slow_drift.csv", contents: |results| csv(&slow_drift_table(results)) },
    Export { file: "natural_frequencies.csv", contents: |results| csv(&natural_table(results)) },
    Export { file: "lines.csv", contents: |results| csv(&line_table(results)) },
    Export { file: "line_stiffness.csv", contents: |results| csv(&line_stiffness_table(results)) },
    Export { file: "qtf.csv", contents: |results| csv(&qtf_table(results)) },
    Export { file: "corners.csv", contents: |results| csv(&corner_table(results)) },
    Export { file: "corner_strength.csv", contents: |results| csv(&strength_table(results)) },
    Export { file: "vortices.csv", contents: |results| csv(&vortex_table(results)) },
    Export { file: "joints.csv", contents: |results| csv(&joint_table(results)) },
    Export { file: "power_matrix.csv", contents: |results| csv(&power_matrix(results)) },
    Export { file: "sloshing.csv", contents: |results| csv(&sloshing_table(results)) },
    Export { file: "retardation.csv", contents: |results| csv(&retardation_table(results)?) },
    Export { file: "wamit.1", contents: wamit::radiation },
    Export { file: "wamit.3", contents: wamit::excitation },
    Export { file: "wamit.hst", contents: wamit::hydrostatics },
    Export { file: "wamit.9", contents: wamit::drift },
    Export { file: "capytaine.nc", contents: capytaine::dataset },
];

/// A table without rows makes no file.
pub(super) fn csv(table: &Table) -> Option<Vec<u8>> {
    (!table.rows.is_empty()).then(|| table.to_csv())
}
