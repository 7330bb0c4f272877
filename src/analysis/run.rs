//! A solved problem: its results, and its flows for whoever wants fields.

use std::sync::Arc;
use std::time::Instant;

use super::band::Band;
use super::outcome::{self, Solved};
use super::prepared::Analysis;
use super::{adapt, resonances, retardation, sloshing};
use crate::diagnostics::{Log, Progress, Reporter, Result};
use crate::domain::Domain;
use crate::results::Results;
use crate::settings::Side;
use crate::space::Space;

/// A solved problem.
#[non_exhaustive]
pub struct Run {
    /// What `results.json` holds.
    pub results: Results,
    /// That of the first band, or else that of the sloshing modes.
    space: Arc<Space>,
    /// The finite frequencies first, then the infinite one. A tank without a body has none.
    pub(super) bands: Vec<Band>,
    /// For each entry of the results, its band and its wave there.
    pub(super) origins: Vec<(usize, usize)>,
    /// On the side that the waves come from.
    pub(super) depth: f64,
    /// `None` if no wave comes in.
    pub(crate) waves_from: Option<Side>,
}

impl Analysis {
    /// Solves the problem, on the current rayon thread pool.
    pub fn run(&self) -> Result<Run> {
        self.run_with_progress(|_| {})
    }

    /// Solves the problem and says how far it has come.
    pub fn run_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Run> {
        let start = Instant::now();
        let report = |stage, fraction| progress(Progress { stage, fraction });
        let mut designs = [self.clone()];
        plan(&mut designs)?;
        let solved = solve(&mut designs, start, &report)?;

        let [analysis] = &designs;
        let entries = solved.step.bands.first().map(|band| band.response.frequencies.clone());
        let mut results =
            outcome::results(&[analysis], vec![entries.unwrap_or_default()], &solved)?;
        Ok(Run {
            results: results.swap_remove(0)?,
            space: Arc::clone(solved.space()),
            origins: solved.origins(analysis),
            depth: if analysis.has_incident_waves() { analysis.depth } else { f64::INFINITY },
            waves_from: analysis.waves_from(),
            bands: solved.step.bands,
        })
    }
}

/// Settles what takes a scan to know: critical damping, and the frequencies to add.
pub(super) fn plan(designs: &mut [Analysis]) -> Result<()> {
    designs.iter_mut().try_for_each(retardation::prepare)?;
    if designs.is_empty() { Ok(()) } else { resonances::prepare(designs) }
}

/// Solves the water to the accuracy that the first design needs.
pub(super) fn solve(designs: &mut [Analysis], start: Instant, report: Reporter) -> Result<Solved> {
    let mut log = Log::default();
    let (mut step, _) = adapt::best_step(&designs[0], &mut log, report)?;
    if let Some(band) = step.bands.first()
        && resonances::correct(designs, &band.response.frequencies)?
    {
        log = Log::default();
        (step, _) = adapt::best_step(&designs[0], &mut log, report)?;
    }
    let analysis = &designs[0];
    if designs.len() == 1 {
        step.references.clear();
    }
    let sloshing = sloshing::solve(analysis, &mut log)?;
    let seconds = start.elapsed().as_secs_f64();
    for Band { waves, boundaries, solutions, response, .. } in &mut step.bands {
        response.complete(&analysis.problem(boundaries, waves), solutions, analysis.goal.route);
    }
    Ok(Solved { step, sloshing, log, start, seconds })
}

impl Run {
    /// The cells that were solved on: the whole water, with any cells that were split.
    pub(crate) fn domain(&self) -> &Domain {
        &self.space.domain
    }

    pub(crate) fn is_enriched(&self, cell: usize) -> bool {
        self.space.enriched(cell) > 0
    }

    /// The lowest exponent of the corner at a cell's vertex, if there is one.
    pub(crate) fn exponent_at(&self, cell: usize, vertex: usize) -> Option<f64> {
        self.space.exponent_at(cell, vertex)
    }

    pub(crate) fn order(&self, cell: usize) -> usize {
        self.space.basis(cell).order
    }
}
