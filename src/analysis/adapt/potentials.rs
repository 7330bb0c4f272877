//! Solves for the potentials of some waves in one space.

use std::sync::Arc;

use rayon::prelude::*;

use super::discretisation::Discretisation;
use super::edge_loads::{self, edge_loads};
use super::harmonics;
use crate::assembly::Subproblem;
use crate::boundary::Boundaries;
use crate::diagnostics::{Reporter, Result};
use crate::equation::{Equation, WaveCondition};
use crate::hydro::{DampedTank, Purpose, SolvedWater, cells_near_bodies};
use crate::linalg::sparse::sorted_set;
use crate::mesh::CellLocator;
use crate::model::Model;
use crate::settings::{Losses, Radiation, Solver};
use crate::solve::solve;
use crate::space::{Space, SpaceOptions};

/// The waves are all of finite frequency, or the one of infinite frequency. With `gives_fields`, a
/// reported solution can be read throughout the water.
pub(crate) fn solve_water(
    model: &Model,
    discretisation: &Discretisation,
    waves: Vec<WaveCondition>,
    purpose: Purpose,
    gives_fields: bool,
    progress: Reporter,
) -> Result<Arc<SolvedWater>> {
    let Model { water, method, .. } = model;
    let domain = &discretisation.domain;
    let has_waves = waves[0].is_finite();
    let first = Equation::first(water.coordinates, &waves);
    let (options, radiation) = match purpose {
        Purpose::Reported | Purpose::Scan => {
            (discretisation.space(method, first, has_waves), method.radiation)
        }
        Purpose::Comparison => {
            (discretisation.comparison_space(method, first, has_waves), Radiation::Modal)
        }
    };
    let solver = if purpose == Purpose::Scan { Solver::Sweep } else { method.solver };
    progress("enrichment", 0.0);
    let boundaries = Boundaries::new(domain, &water.losses, radiation, has_waves)?;
    let sheds = has_waves && purpose != Purpose::Scan && !water.shedding.is_empty();
    // The edges' loads are also solved for with φ = 0 on the surface.
    let widest = SpaceOptions { dirichlet_surface: !has_waves || sheds, ..options.clone() };
    let without_waves = Boundaries::new(domain, &Losses::default(), Radiation::Modal, false)?;
    let coupled = if sheds { &without_waves } else { &boundaries }.coupled_faces(domain, &widest);
    let space = Arc::new(Space::new(Arc::clone(domain), &options, &coupled));
    let wanted = wanted_cells(model, &space, purpose, gives_fields);
    let edges = if sheds { edge_loads(water, &space)? } else { Vec::new() };

    let equations = match first {
        Equation::Revolution(_) => {
            let count = harmonics::needed(water, &boundaries, &waves, options.digits, purpose)?;
            (0..count).map(Equation::Revolution).collect()
        }
        Equation::Plane | Equation::Oblique => vec![first],
    };
    let damped_tanks = DampedTank::all(water, domain, &boundaries);
    let surface_loads: Vec<_> = damped_tanks.iter().map(|tank| tank.load(&boundaries)).collect();
    let solve_one = |&equation: &Equation| {
        let subproblem = Subproblem {
            equation,
            waves: &waves,
            boundaries: &boundaries,
            modes: &water.bodies.modes,
            // A tank rises as a whole in the first Fourier mode alone.
            surface_loads: if equation == first { &surface_loads } else { &[] },
            edges: &edges,
            incoming: water.incoming.filter(|_| has_waves),
        };
        let progress = if equation == first { progress } else { &|_, _| {} };
        solve(&space, &subproblem, solver, wanted.as_deref(), progress)
    };
    let solutions = equations.par_iter().map(solve_one).collect::<Result<_>>()?;
    let junctions = Arc::clone(&discretisation.junctions);
    let mut solved = SolvedWater::new(Arc::clone(water), junctions, boundaries, waves, solutions);
    if sheds {
        let solve_one =
            |&equation: &Equation| edge_loads::without_waves(water, &space, equation, &edges);
        solved.edges_without_waves = equations.par_iter().map(solve_one).collect::<Result<_>>()?;
    }
    Ok(Arc::new(solved))
}

/// The cells in which a solution will be read, sorted; `None` for all. The fewer they are, the less
/// of the factor is kept.
fn wanted_cells(
    model: &Model,
    space: &Space,
    purpose: Purpose,
    gives_fields: bool,
) -> Option<Vec<usize>> {
    let water = &model.water;
    let mut cells = Vec::new();
    if purpose != Purpose::Scan {
        let is_reported = purpose == Purpose::Reported;
        if model.method.adapts || !water.parts.is_empty() || (is_reported && gives_fields) {
            return None;
        }
        cells.extend(cells_near_bodies(space));
        cells.extend(space.corners().iter().map(|corner| corner.joint.faces[0].at.cell));
        let profiled = space.domain.faces.iter().filter(|it| is_reported && it.role.has_profile());
        cells.extend(profiled.map(|face| face.at.cell));
    }
    if !water.probes.is_empty() {
        let locator = CellLocator::new(space.grid());
        let located = water.probes.iter().filter_map(|probe| locator.locate(probe.position));
        cells.extend(located.map(|(cell, _)| cell));
    }
    Some(sorted_set(cells))
}
