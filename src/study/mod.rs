//! Many runs of one case, over a grid of values.

mod axis;
mod convergence;
mod output;
mod plan;
mod trials;

pub(crate) use axis::Axis;
pub(crate) use plan::{Plan, no_threads};
