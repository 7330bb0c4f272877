//! The plan of frequencies: which to solve, and why.
//!
//! [`first`] chooses without solving. Cheap [`scan`]s then show what [`resonances`], [`exports`] and
//! [`retardation`] functions need, and the run's own answers what [`seas`] still lack.

pub(super) mod exports;
mod first;
pub(super) mod natural;
pub(super) mod resonances;
pub(super) mod retardation;
mod scan;
pub(super) mod seas;
mod wave_plan;

pub(super) use first::{HIGHEST_DEFAULT, first, highest_foreseen};
pub(super) use scan::Scan;
pub(super) use wave_plan::{PlannedWave, Reason, WavePlan, band_of_seas};
