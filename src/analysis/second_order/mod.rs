//! The solutions that second-order loads need, beyond those of the planned waves.
//!
//! Each has a space of its own, since the loads multiply potentials of different frequencies.

pub(super) mod qtf;
pub(super) mod slow_drift;

use std::sync::Arc;

use super::adapt::{Discretisation, Extent, solve_water};
use crate::diagnostics::Result;
use crate::hydro::{self, Purpose, SolvedWater};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Model, Water};
use crate::settings::{Radiation, Solver};

/// Why the full second-order loads on held bodies are not known in this water, if they are not.
fn obstacle(water: &Water) -> Option<&'static str> {
    if water.is_axisymmetric() {
        Some("this is a body of revolution")
    } else if water.bodies.list.len() != 1 || water.bodies.modes.len() != 3 {
        Some("the mesh does not hold exactly one rigid body")
    } else if water.incoming.is_none() {
        Some("no wave comes in")
    } else if water.depth.is_infinite() {
        Some("the water is deep; give it a bed, as `--set depth=H` does")
    } else if !water.losses.is_empty() {
        Some("some boundaries absorb waves")
    } else if !water.bodies.chambers.is_empty() {
        Some("it has an air chamber")
    } else if !water.shedding.is_empty() {
        Some("the edges shed vortices")
    } else {
        None
    }
}

/// The same for a body that floats, where they are known for a held one.
fn obstacle_afloat(water: &Water) -> Option<&'static str> {
    if water.bodies.contacts.touches(0) {
        Some("it touches the bed or a wall")
    } else if !water.drawn.closed_basins(&[]).is_empty() {
        Some("some water is closed in")
    } else {
        None
    }
}

/// Solves waves of these frequencies and headings so that they can be read throughout the water, and
/// reads their linear coefficients.
fn solve(
    model: &Model,
    discretisation: &Discretisation,
    headings: &[f64],
    omegas: &[f64],
    purpose: Purpose,
) -> Result<(Arc<SolvedWater>, Hydrodynamics)> {
    let mut model = model.clone();
    // The loads continue each depth mode beyond the ends, and their cost goes with the fields squared.
    model.method.radiation = Radiation::Modal;
    model.method.solver = Solver::Sweep;
    // An adaptive run keeps all cells of its comparison too.
    model.method.adapts = true;
    model.method.estimate = true;
    discretisation.check_size(&model.method, true)?;
    let waves = model.waves_at(headings, omegas);
    let solved = solve_water(&model, discretisation, waves, purpose, Extent::Fields, &|_, _| {})?;
    let hydrodynamics = hydro::hydrodynamics(&solved, Purpose::Scan, model.method.route, &[])?;
    Ok((solved, hydrodynamics))
}
