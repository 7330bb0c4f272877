//! Many runs of one case, over a grid of values.
//!
//! Runs that differ only in the mesh or the method solve one *problem*, and get errors against its
//! reference. Runs of different problems are designs, and are only set side by side.

mod axis;
mod batch;
mod charts;
mod conditions;
mod convergence;
mod csv;
mod error_tables;
mod findings;
mod legends;
mod names;
mod numbers;
mod outline;
mod output;
mod plan;
mod problems;
mod ranking;
mod shown;
mod tables;
mod trials;
mod values;

pub(crate) use axis::{Axis, Target};
pub(crate) use batch::no_threads;
pub(crate) use output::Summary;
pub(crate) use plan::{Plan, Request};
pub(crate) use problems::Reference;
