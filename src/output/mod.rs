//! Files that a run writes.

pub(crate) mod boundary;
mod capytaine;
pub(crate) mod chart;
mod corners;
pub(crate) mod directory;
mod exports;
mod fields;
pub(crate) mod json;
mod ledger;
mod markup;
pub(crate) mod msh;
mod netcdf;
pub(crate) mod picture;
mod profiles;
mod reference_points;
pub(crate) mod report;
mod result_tables;
mod retardation;
pub(crate) mod run;
pub(crate) mod selection;
pub(crate) mod sloshing;
mod spatial_modes;
mod sync;
pub(crate) mod table;
pub(crate) mod takers;
mod wamit;
mod wave_rows;
