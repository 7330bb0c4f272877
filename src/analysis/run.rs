//! A solved problem: its results, and its flows for whoever wants fields.

use std::sync::Arc;
use std::time::Instant;

use super::adapt;
use super::band::Band;
use super::directions;
use super::prepared::Analysis;
use super::sloshing;
use super::step::Step;
use super::survey::summarise_corner;
use crate::diagnostics::{Error, Log, Progress, Result, short};
use crate::domain::Domain;
use crate::results::{FORMAT, Frequency, Results};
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
}

impl Analysis {
    /// Solves the problem, on the current rayon thread pool.
    pub fn run(&self) -> Result<Run> {
        self.run_with_progress(|_| {})
    }

    /// Solves the problem and says how far it has come.
    pub fn run_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Run> {
        let start = Instant::now();
        let mut log = self.log.clone();
        let report = |stage, fraction| progress(Progress { stage, fraction });
        let (step, _) = adapt::best_step(self, &mut log, &report)?;
        Run::new(self, step, log, start)
    }
}

impl Run {
    fn new(analysis: &Analysis, step: Step, mut log: Log, start: Instant) -> Result<Self> {
        let sloshing = sloshing::solve(analysis, &mut log)?;
        let (settings, solved) = (&analysis.settings, start.elapsed().as_secs_f64());
        let mut bands = step.bands;
        for Band { waves, boundaries, solutions, response } in &mut bands {
            response.complete(&analysis.problem(boundaries, waves), solutions, analysis.goal.route);
        }

        let (mut frequencies, mut origins) = (Vec::new(), Vec::new());
        let (last_band, mut finite_so_far) = (bands.len().saturating_sub(1), 0);
        for wave in &analysis.waves {
            if wave.is_finite() {
                frequencies.push(std::mem::take(&mut bands[0].response.frequencies[finite_so_far]));
                origins.push((0, finite_so_far));
                finite_so_far += 1;
            } else {
                frequencies.push(bands[last_band].response.frequencies[0].clone());
                origins.push((last_band, 0));
            }
        }
        frequencies.iter().try_for_each(check_finite)?;

        let seas = directions::seas(settings, &frequencies, &mut log);
        let listed = directions::asked_for(settings).len() * settings.omega.len();
        frequencies.truncate(listed);
        origins.truncate(listed);
        let first_space = bands.first().map(|band| Arc::clone(&band.solutions[0].fields.space));
        let space = first_space.or(sloshing.space).expect("a run without waves has a tank");
        let orders = (0..space.grid().cells.len()).map(|cell| space.basis(cell).order);
        let total = start.elapsed().as_secs_f64();
        let seconds = [
            ("prepare", analysis.seconds),
            ("solve", solved),
            ("checks", total - solved),
            ("total", analysis.seconds + total),
        ];
        let depth = bands
            .first()
            .map_or(f64::INFINITY, |band| analysis.problem(&band.boundaries, &band.waves).depth());
        // A closed tank has a depth, though no wave comes in.
        let water_depth =
            if depth.is_finite() { depth } else { super::frequencies::depth(&analysis.domain) };
        let results = Results {
            format: FORMAT,
            mesh: analysis.mesh,
            settings: settings.clone(),
            water_depth: Some(water_depth),
            unknowns: space.dimension(),
            orders: [orders.clone().min(), orders.max()].map(Option::unwrap_or_default),
            corners: space.corners().iter().map(summarise_corner).collect(),
            bodies: analysis.bodies.list.clone(),
            modes: analysis.bodies.modes.clone(),
            frequencies,
            seas,
            sloshing_frequencies: sloshing.frequencies,
            sloshing_harmonics: sloshing.harmonics,
            sloshing_error_estimate: sloshing.error_estimate,
            warnings: log.warnings,
            notes: log.notes,
            seconds: seconds.into_iter().map(|(stage, seconds)| (stage.into(), seconds)).collect(),
        };
        Ok(Self { results, space, bands, origins, depth })
    }

    /// The cells that were solved on: the whole water, with any cells that were split.
    pub(crate) fn domain(&self) -> &Domain {
        &self.space.domain
    }

    pub(crate) fn is_enriched(&self, cell: usize) -> bool {
        self.space.enriched(cell) > 0
    }

    /// The lowest exponent of the corner at a cell's vertex, if there is one.
    pub(crate) fn exponent_at(&self, cell: usize, vertex: usize) -> Option<f64> {
        self.bands[0].space().exponent_at(cell, vertex)
    }

    pub(crate) fn order(&self, cell: usize) -> usize {
        self.space.basis(cell).order
    }
}

/// The last guard against a number that is not one.
fn check_finite(entry: &Frequency) -> Result<()> {
    let floating = entry.floating.iter().flat_map(|floating| &floating.mean_force);
    let estimate = entry
        .error_estimate
        .iter()
        .flat_map(|estimate| estimate.mean_force.iter().chain([&estimate.linear]));
    let tables =
        entry.added_mass.iter().chain(&entry.damping).chain(entry.mean_force.values()).flatten();
    if tables
        .chain(floating)
        .chain(estimate)
        .chain(entry.checks.values())
        .all(|value| value.is_finite())
    {
        return Ok(());
    }
    let message = format!(
        "the results at omega = {} are not finite; look at the mesh's unit and at its cells with `xfem check`",
        short(entry.omega)
    );
    Err(Error::new("singular-system", message))
}
