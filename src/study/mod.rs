//! Many runs of one case, over a grid of values.
//!
//! Runs that differ only in the mesh or the method are one *family*: they solve the same physical
//! problem, and get errors against its reference. Runs of different families are designs, and are
//! only set side by side.

mod batch;
mod charts;
mod conditions;
mod convergence;
mod csv;
mod error_charts;
mod error_tables;
mod errors;
mod families;
mod findings;
mod grid;
mod legends;
mod meshes;
mod messages;
mod names;
mod numbers;
mod outline;
mod output;
mod plan;
mod ranking;
mod shown;
mod sizes;
mod tables;
mod trials;
mod values;

pub(crate) use batch::no_threads;
pub(crate) use families::Reference;
pub(crate) use grid::{GridAxis, Target};
pub(crate) use output::StudySummary;
pub(crate) use plan::{StudyPlan, StudyRequest};
