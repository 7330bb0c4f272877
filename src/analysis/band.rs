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
use crate::settings::{MeanForce, Radiation};
use crate::solve::{Solution, solve};
use crate::space::Space;

/// Which of a step's two solutions is meant.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// By the method that the settings ask for.
    Reported,
    /// By the best method, in a better space.
    Reference,
}

pub(super) struct Band {
    pub waves: Vec<WaveCondition>,
    pub boundaries: Boundaries,
    /// One for a section, and one for each Fourier mode of a body of revolution.
    pub solutions: Vec<Solution>,
    pub response: Response,
}

impl Band {
    pub fn solve(
        analysis: &Analysis,
        discretisation: &Discretisation,
        waves: &[WaveCondition],
        purpose: Purpose,
        progress: Reporter,
    ) -> Result<Self> {
        let (settings, domain) = (&analysis.settings, &discretisation.domain);
        let has_waves = waves[0].is_finite();
        let first = first_equation(analysis, waves);
        let (options, radiation, route) = match purpose {
            Purpose::Reported => (
                discretisation.space(settings, first, has_waves),
                settings.radiation,
                analysis.goal.route,
            ),
            Purpose::Reference => (
                discretisation.reference_space(settings, first, has_waves),
                Radiation::Modal,
                MeanForce::Momentum,
            ),
        };
        progress("enrichment", 0.0);
        let boundaries = Boundaries::new(domain, settings, radiation, has_waves)?;
        let coupled = boundaries.coupled_faces(domain, &options);
        let space = Arc::new(Space::new(Arc::clone(domain), &options, &coupled));
        let wanted = wanted_cells(analysis, &space, purpose);

        let problem = analysis.problem(&boundaries, waves);
        let equations = match first {
            Equation::Revolution(_) => {
                let count =
                    harmonics::needed(&problem, options.digits, purpose == Purpose::Reference)?;
                (0..count).map(Equation::Revolution).collect()
            }
            Equation::Plane | Equation::Oblique => vec![first],
        };
        let centres = analysis.bodies.centres();
        let solve_one = |&equation: &Equation| {
            let Problem { boundaries, incoming, .. } = problem;
            let subproblem =
                Subproblem { equation, waves, boundaries, centres: &centres, incoming };
            let progress = if equation == first { progress } else { &|_, _| {} };
            solve(&space, &subproblem, settings.solver, wanted.as_deref(), progress)
        };
        let solutions: Vec<Solution> =
            equations.par_iter().map(solve_one).collect::<Result<_>>()?;
        let response = Response::new(&problem, &solutions, route)?;
        Ok(Self { waves: waves.to_vec(), boundaries, solutions, response })
    }

    pub fn space(&self) -> &Space {
        &self.solutions[0].fields.space
    }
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
