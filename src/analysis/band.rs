//! The finite frequencies, or the infinite one, solved in one space.

use std::sync::Arc;

use rayon::prelude::*;

use super::discretisation::Discretisation;
use super::harmonics;
use super::prepared::Analysis;
use crate::assembly::Subproblem;
use crate::boundary::Boundaries;
use crate::diagnostics::{Reporter, Result};
use crate::equation::{Equation, WaveCondition};
use crate::hydro::{Problem, Response, cells_near_bodies};
use crate::results::{ErrorEstimate, Frequency};
use crate::settings::{MeanForce, Radiation, Solver};
use crate::solve::{Solution, solve};
use crate::space::Space;

/// It bounds the memory that the mean forces of many floating bodies' motions take.
const ENTRIES_IN_A_BATCH: usize = 10_000;

/// What a solution is for. A step has the first two.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// By the method that the settings ask for.
    Reported,
    /// By the best method, in a better space.
    Reference,
    /// In the reported space, for added mass and damping alone.
    Scan,
}

impl Purpose {
    fn route(self, analysis: &Analysis) -> MeanForce {
        if self == Self::Reference { MeanForce::Momentum } else { analysis.goal.route }
    }
}

pub(super) struct Band {
    pub waves: Vec<WaveCondition>,
    pub boundaries: Boundaries,
    /// One for a section, and one for each Fourier mode of a body of revolution.
    pub solutions: Vec<Solution>,
    pub response: Response,
    /// For each wave, the factor by which its errors may exceed the goal.
    easings: Vec<f64>,
}

impl Band {
    pub fn solve(
        analysis: &Analysis,
        discretisation: &Discretisation,
        waves: &[WaveCondition],
        purpose: Purpose,
        progress: Reporter,
    ) -> Result<Self> {
        let (boundaries, solutions) =
            potentials(analysis, discretisation, waves, purpose, progress)?;
        let problem = analysis.problem(&boundaries, waves);
        let response = Response::new(&problem, &solutions, purpose.route(analysis))?;
        Ok(Self {
            waves: waves.to_vec(),
            boundaries,
            solutions,
            response,
            easings: analysis.easings(waves),
        })
    }

    pub fn space(&self) -> &Space {
        &self.solutions[0].fields.space
    }

    /// The estimates of its own entries or of a copy of them, as they count against the goal.
    pub fn eased_estimates(&self, entries: &[Frequency]) -> Vec<ErrorEstimate> {
        let eased = |(entry, easing): (&Frequency, &f64)| {
            let estimate = entry.error_estimate.unwrap_or_default();
            let mean_force = estimate.mean_force.map(|error| error / easing);
            ErrorEstimate { linear: estimate.linear / easing, mean_force, ..estimate }
        };
        entries.iter().zip(&self.easings).map(eased).collect()
    }

    /// How many sets of entries to hand to [`Self::add_floating`] at a time.
    pub fn batch_size(analysis: &Analysis) -> usize {
        (ENTRIES_IN_A_BATCH / analysis.waves.len().max(1)).max(1)
    }

    /// Completes copies of its entries whose floating bodies have been given other motions.
    pub fn add_floating(
        &self,
        analysis: &Analysis,
        purpose: Purpose,
        mut sets: Vec<&mut Vec<Frequency>>,
    ) -> Result<()> {
        let mut all: Vec<Frequency> = sets.iter_mut().flat_map(|set| set.drain(..)).collect();
        let problem = analysis.problem(&self.boundaries, &self.waves);
        self.response.add_floating(&problem, &self.solutions, purpose.route(analysis), &mut all)?;
        let mut all = all.into_iter();
        for set in sets {
            set.extend(all.by_ref().take(self.waves.len()));
        }
        Ok(())
    }
}

pub(super) fn potentials(
    analysis: &Analysis,
    discretisation: &Discretisation,
    waves: &[WaveCondition],
    purpose: Purpose,
    progress: Reporter,
) -> Result<(Boundaries, Vec<Solution>)> {
    let (settings, domain) = (&analysis.settings, &discretisation.domain);
    let has_waves = waves[0].is_finite();
    let first = first_equation(analysis, waves);
    let (options, radiation) = match purpose {
        Purpose::Reported | Purpose::Scan => {
            (discretisation.space(settings, first, has_waves), settings.radiation)
        }
        Purpose::Reference => {
            (discretisation.reference_space(settings, first, has_waves), Radiation::Modal)
        }
    };
    let solver = if purpose == Purpose::Scan { Solver::Sweep } else { settings.solver };
    progress("enrichment", 0.0);
    let boundaries = Boundaries::new(domain, settings, radiation, has_waves)?;
    let coupled = boundaries.coupled_faces(domain, &options);
    let space = Arc::new(Space::new(Arc::clone(domain), &options, &coupled));
    let wanted = wanted_cells(analysis, &space, purpose);

    let problem = analysis.problem(&boundaries, waves);
    let equations = match first {
        // Only the first two Fourier modes give a force.
        Equation::Revolution(_) if purpose == Purpose::Scan => {
            (0..2).map(Equation::Revolution).collect()
        }
        Equation::Revolution(_) => {
            let count = harmonics::needed(&problem, options.digits, purpose == Purpose::Reference)?;
            (0..count).map(Equation::Revolution).collect()
        }
        Equation::Plane | Equation::Oblique => vec![first],
    };
    let centres = analysis.bodies.centres();
    let solve_one = |&equation: &Equation| {
        let Problem { boundaries, incoming, .. } = problem;
        let subproblem = Subproblem { equation, waves, boundaries, centres: &centres, incoming };
        let progress = if equation == first { progress } else { &|_, _| {} };
        solve(&space, &subproblem, solver, wanted.as_deref(), progress)
    };
    let solutions: Vec<Solution> = equations.par_iter().map(solve_one).collect::<Result<_>>()?;
    Ok((boundaries, solutions))
}

/// The equation of a section, or that of a body of revolution's first Fourier mode.
pub(super) fn first_equation(analysis: &Analysis, waves: &[WaveCondition]) -> Equation {
    if analysis.settings.axisymmetric {
        Equation::Revolution(0)
    } else if waves.iter().any(|wave| wave.kappa != 0.0) {
        Equation::Oblique
    } else {
        Equation::Plane
    }
}

/// The cells in which a solution will be read, sorted; `None` for all. The fewer they are, the less
/// of the factor is kept.
fn wanted_cells(analysis: &Analysis, space: &Space, purpose: Purpose) -> Option<Vec<usize>> {
    if purpose == Purpose::Scan {
        return Some(Vec::new());
    }
    let settings = &analysis.settings;
    let is_read_anywhere = analysis.goal.adapts
        || !settings.probes.is_empty()
        || !settings.parts.is_empty()
        || (purpose == Purpose::Reported && analysis.gives_fields);
    if is_read_anywhere {
        return None;
    }
    let mut cells = cells_near_bodies(space);
    cells.extend(space.corners().iter().map(|corner| corner.joint.faces[0].at.cell));
    if purpose == Purpose::Reported {
        let profiled = space.domain.faces.iter().filter(|face| face.role.has_profile());
        cells.extend(profiled.map(|face| face.at.cell));
    }
    Some(crate::linalg::sparse::sorted_set(cells))
}
