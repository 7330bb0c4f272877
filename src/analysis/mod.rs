//! One run: a mesh and settings in, results out.
//!
//! An [`Analysis`] is a model with its designs, understood and checked. [`plan`] chooses the waves to
//! solve, and [`adapt`] the space in which to solve each band of them. [`answers`] does both until
//! the answers settle, and [`outcome`] makes the results of each design. A [`kept`] solution answers
//! for further designs.

mod adapt;
mod advice;
mod answers;
mod bands;
mod budget;
mod cells;
mod checks;
mod clearances;
mod design_advice;
mod exports;
mod kept;
mod outcome;
mod plan;
mod prepared;
mod resolution;
mod run;
mod sea_reports;
mod second_order;
mod sloshing;
mod survey;
mod view;
mod vortex_range;
mod weak_points;

pub(crate) use kept::KeptSolution;
pub use prepared::Analysis;
pub(crate) use prepared::in_place;
pub use run::Run;
pub(crate) use run::run_designs;
pub(crate) use survey::Survey;
pub(crate) use view::{RunSampler, RunView};
