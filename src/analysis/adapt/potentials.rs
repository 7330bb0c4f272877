//! Solves for the potentials of some waves in one space.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::discretisation::Discretisation;
use super::edge_loads::{self, edge_loads};
use super::harmonics;
use crate::assembly::{SharedRows, Subproblem};
use crate::boundary::Boundaries;
use crate::diagnostics::{Reporter, Result};
use crate::equation::{Equation, WaveCondition};
use crate::hydro::{DampedTank, Purpose, SolvedWater, cells_near_bodies};
use crate::linalg::sparse::sorted_set;
use crate::mesh::CellLocator;
use crate::model::Model;
use crate::settings::{Losses, Radiation, Solver};
use crate::solve::{Solution, solve};
use crate::space::{Space, SpaceOptions};

/// The Fourier modes of a trial, which are also those in which the error's place is sought. They hold
/// every kind of product in a mean force, and the higher ones vary on the same scales.
pub(super) const TRIED_HARMONICS: usize = 3;

/// How much of a solution is wanted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Extent {
    /// What shows how good the space is.
    Trial,
    /// What the results and the profiles need.
    Results,
    /// The reported flows throughout the water too.
    Fields,
}

/// The waves are all of finite frequency, or the one of infinite frequency.
pub(crate) fn solve_water(
    model: &Model,
    discretisation: &Discretisation,
    waves: Vec<WaveCondition>,
    purpose: Purpose,
    extent: Extent,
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
    let boundaries = Boundaries::new(domain, &water.losses, radiation, has_waves)?;
    let sheds = has_waves && purpose != Purpose::Scan && !water.shedding.is_empty();
    // The edges' loads are also solved for with φ = 0 on the surface.
    let widest = SpaceOptions { dirichlet_surface: !has_waves || sheds, ..options.clone() };
    let without_waves = Boundaries::new(domain, &Losses::default(), Radiation::Modal, false)?;
    let coupled = if sheds { &without_waves } else { &boundaries }.coupled_faces(domain, &widest);
    let space = Arc::new(Space::new(Arc::clone(domain), &options, &coupled));
    let turbines_run = has_waves && purpose != Purpose::Scan;
    let chambers = water.bodies.chambers.iter().filter(|_| turbines_run);
    let chambers: Vec<_> = chambers.map(|chamber| chamber.faces(domain)).collect();
    let edges = if sheds { edge_loads(water, &space)? } else { Vec::new() };

    // Only an incident wave has any Fourier modes but those that give a force.
    let is_whole = !harmonics::are_left_out(model);
    let mut first_waves = match boundaries.ends.first() {
        _ if !water.is_axisymmetric() => vec![0],
        Some(end) if has_waves && is_whole && purpose != Purpose::Scan => {
            harmonics::first_waves(water, end, &waves, options.digits, purpose)?
        }
        _ => vec![0; harmonics::LOADING],
    };
    if extent == Extent::Trial {
        first_waves.truncate(TRIED_HARMONICS);
    }
    // Vortices couple the modes, and a trial's two solutions must have the same ones.
    if sheds || extent == Extent::Trial {
        first_waves.fill(0);
    }
    let read = read_cells(model, &space, purpose, extent);
    // The parts' loads and the indicator take the first modes alone.
    let has_indicator = method.adapts && method.estimate;
    let reads_all = purpose != Purpose::Scan && (has_indicator || !water.parts.is_empty());

    let damped_tanks = DampedTank::all(water, domain, &boundaries);
    let surface_loads: Vec<_> = damped_tanks.iter().map(|tank| tank.load(&boundaries)).collect();
    let shared = water.is_axisymmetric().then(|| SharedRows::new(&space));
    let solved_count = AtomicUsize::new(0);
    let solve_one = |(n, &first_wave): (usize, &usize)| {
        let subproblem = Subproblem {
            equation: if n == 0 { first } else { Equation::Revolution(n) },
            waves: &waves[first_wave..],
            boundaries: &boundaries,
            modes: &water.bodies.modes,
            // A tank rises as a whole in the first Fourier mode alone.
            surface_loads: if n == 0 { &surface_loads } else { &[] },
            chambers: if n == 0 { &chambers } else { &[] },
            edges: &edges,
            incoming: water.incoming.filter(|_| has_waves),
            shared: shared.as_ref(),
        };
        let wanted = read.as_deref().filter(|_| !reads_all || n >= TRIED_HARMONICS);
        let within = if first_waves.len() == 1 { progress } else { &|_, _| {} };
        let mut solution: Solution = solve(&space, &subproblem, solver, wanted, within)?;
        solution.first_wave = first_wave;
        let count = solved_count.fetch_add(1, Ordering::Relaxed) + 1;
        progress("solving", count as f64 / first_waves.len() as f64);
        Ok(solution)
    };
    let solutions = first_waves.par_iter().enumerate().map(solve_one).collect::<Result<_>>()?;
    let junctions = Arc::clone(&discretisation.junctions);
    let mut solved =
        SolvedWater::new(Arc::clone(water), junctions, boundaries, waves, solutions, is_whole);
    if sheds {
        let solve_one =
            |it: &Solution| edge_loads::without_waves(water, &space, it.equation, &edges);
        solved.edges_without_waves =
            solved.solutions.par_iter().map(solve_one).collect::<Result<_>>()?;
    }
    Ok(Arc::new(solved))
}

/// The cells in which every Fourier mode will be read, sorted; `None` for all. The fewer they are, the
/// less of the factor is kept.
fn read_cells(
    model: &Model,
    space: &Space,
    purpose: Purpose,
    extent: Extent,
) -> Option<Vec<usize>> {
    let water = &model.water;
    let mut cells = Vec::new();
    if purpose != Purpose::Scan {
        let is_reported = purpose == Purpose::Reported;
        if is_reported && extent == Extent::Fields {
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
