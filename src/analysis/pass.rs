//! One plan solved, beside a better space that tells its error.

use super::Analysis;
use super::plan::Plan;
use crate::diagnostics::Result;
use crate::element::Point;
use crate::hydro::{Response, Scene, cells_near_bodies};
use crate::results::ErrorEstimate;
use crate::settings::{MeanForce, Radiation};
use crate::space::{Recipe, Space};
use crate::system::{End, Problem, Solution};

/// The better space has an error of its own, so the gap to it is less than the error.
const SAFETY: f64 = 2.0;

/// Round-off, which both solutions share in part.
const LEAST_ESTIMATE: f64 = 1e-13;

pub(super) type Reporter<'a> = &'a (dyn Fn(&'static str, f64) + Sync);

/// The finite frequencies, or the infinite one: each has its own space.
pub(super) struct Band {
    pub omegas: Vec<f64>,
    pub solution: Solution,
    pub response: Response,
    pub better: Option<Solution>,
}

pub(super) struct Pass {
    pub plan: Plan,
    pub ends: Vec<End>,
    pub bands: Vec<Band>,
}

impl Analysis {
    pub(super) fn scene<'a>(&'a self, ends: &'a [End], omegas: &'a [f64]) -> Scene<'a> {
        let incoming = self.incoming.filter(|_| omegas[0].is_finite());
        Scene { settings: &self.settings, bodies: &self.bodies, ends, incoming, omegas }
    }
}

impl Pass {
    pub fn new(analysis: &Analysis, plan: Plan, progress: Reporter) -> Result<Self> {
        plan.check_size(&analysis.settings)?;
        let ends = End::all(&plan.domain);
        let (finite, mut infinite): (Vec<f64>, Vec<f64>) =
            analysis.settings.omega.iter().partition(|omega| omega.is_finite());
        infinite.truncate(1);
        let bands = [finite, infinite].into_iter().filter(|omegas| !omegas.is_empty());
        let bands = bands
            .map(|omegas| Band::new(analysis, &plan, &ends, omegas, progress))
            .collect::<Result<_>>()?;
        Ok(Self { plan, ends, bands })
    }

    /// The largest estimates of any frequency.
    pub fn worst(&self) -> ErrorEstimate {
        let estimates = self
            .bands
            .iter()
            .flat_map(|band| &band.response.frequencies)
            .filter_map(|entry| entry.error_estimate);
        estimates.fold(ErrorEstimate::default(), |worst, own| ErrorEstimate {
            linear: worst.linear.max(own.linear),
            mean_force: worst.mean_force.into_iter().chain(own.mean_force).reduce(f64::max),
        })
    }
}

/// The cells that the forces and the profiles are read in, sorted.
fn cells_reported(space: &Space) -> Vec<usize> {
    let profiled = space.domain.faces.iter().filter(|face| face.role.has_profile());
    let mut cells = cells_near_bodies(space);
    cells.extend(profiled.map(|face| face.at.cell));
    cells.sort_unstable();
    cells.dedup();
    cells
}

impl Band {
    fn new(
        analysis: &Analysis,
        plan: &Plan,
        ends: &[End],
        omegas: Vec<f64>,
        progress: Reporter,
    ) -> Result<Self> {
        let (settings, scene) = (&analysis.settings, analysis.scene(ends, &omegas));
        let finite = omegas.iter().filter(|omega| omega.is_finite());
        let deep: Vec<f64> = finite.map(|omega| omega * omega / settings.gravity).collect();
        let centres: Vec<Point> = analysis.bodies.centres();
        let solve = |recipe: Recipe, radiation, route, only_in, progress: Reporter| {
            let problem = Problem {
                domain: &plan.domain,
                centres: &centres,
                deep: &deep,
                ends,
                incoming: scene.incoming,
                radiation,
                solver: settings.solver,
                only_in,
                progress,
            };
            let solution = problem.solve(&recipe)?;
            scene.respond(&solution, route).map(|response| (solution, response))
        };

        let everywhere =
            settings.adapts() || !settings.probes.is_empty() || !settings.parts.is_empty();
        let only_in = (!everywhere).then_some(cells_near_bodies as fn(&Space) -> Vec<usize>);
        let own_only_in = (!everywhere && !analysis.gives_fields)
            .then_some(cells_reported as fn(&Space) -> Vec<usize>);
        // The better space is the larger share of the work, so it is the one that reports.
        let (better, own) = rayon::join(
            || {
                settings.estimate.then(|| {
                    solve(
                        plan.better_recipe(deep.is_empty()),
                        Radiation::Modal,
                        MeanForce::Momentum,
                        only_in,
                        progress,
                    )
                })
            },
            || {
                solve(
                    plan.recipe(settings, deep.is_empty()),
                    settings.radiation,
                    settings.route(),
                    own_only_in,
                    if settings.estimate { &|_, _| {} } else { progress },
                )
            },
        );
        let ((solution, mut response), better) = (own?, better.transpose()?);
        let others = better.iter().flat_map(|(_, better)| &better.frequencies);
        for (entry, other) in response.frequencies.iter_mut().zip(others) {
            let (gap, estimate) =
                (scene.gap(entry, other), |gap: f64| (SAFETY * gap).max(LEAST_ESTIMATE));
            entry.error_estimate = Some(ErrorEstimate {
                linear: estimate(gap.linear),
                mean_force: gap.mean_force.map(estimate),
            });
        }
        Ok(Self { omegas, solution, response, better: better.map(|(solution, _)| solution) })
    }
}

#[test]
fn a_symmetric_mesh_is_split_and_shares_its_cells() {
    let mesh = crate::Mesh::from_bytes(include_bytes!("../../tests/data/coarse.msh")).unwrap();
    let settings = crate::Settings { omega: vec![2.0], order: Some(4), ..Default::default() };
    let analysis = Analysis::new(&mesh, &settings).unwrap();
    let pass = Pass::new(&analysis, Plan::first(&analysis), &|_, _| {}).unwrap();
    let fields = &pass.bands[0].solution.fields;
    assert!(fields.parity.is_some());
    let families = fields.space.families();
    let originals = families.iter().filter(|(cell, likeness)| likeness.original == *cell);
    assert!(2 * originals.count() <= families.len());
}
