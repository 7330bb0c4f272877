//! From a space and its boundary conditions to the system of equations.

mod cell_matrix;
mod condensation;
mod form;
mod global;
mod polynomial_block;
mod subproblem;
mod system;
#[cfg(test)]
mod tests;

pub(crate) use cell_matrix::SharedRows;
pub(crate) use form::Form;
pub(crate) use global::{Recovery, assemble, assemble_sharing};
pub(crate) use subproblem::{EdgeLoad, Subproblem, SurfaceLoad};
pub(crate) use system::{System, Term};
