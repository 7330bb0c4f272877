//! One run: a mesh and settings in, results out.

pub mod results;

use num_complex::Complex64;

use crate::diagnostics::{Log, Progress, Result};
use crate::domain::Domain;
use crate::element::{Local, Point};
use crate::mesh::Mesh;
use crate::settings::Settings;
use results::{BodySummary, Corner, Results};

/// A problem that has been understood and is ready to solve.
pub struct Analysis {
    pub(crate) domain: Domain,
    /// As given, with the frequencies filled in.
    pub(crate) settings: Settings,
    pub(crate) log: Log,
}

/// What `xfem check` shows of a problem without solving it.
pub(crate) struct Survey {
    pub bodies: Vec<BodySummary>,
    pub corners: Vec<Corner>,
    /// For each cell, whether it carries corner functions.
    pub enriched: Vec<bool>,
    /// The highest frequency that the free surface's cells resolve, if there is a free surface.
    pub highest_omega: Option<f64>,
}

impl Analysis {
    /// Checks the settings, gives the boundaries their roles and repairs what can be repaired.
    pub fn new(mesh: &Mesh, settings: &Settings) -> Result<Self> {
        Self::logged(mesh, settings, &mut Log::default())
    }

    /// As [`Self::new`], but the messages so far are in `log` also when it fails.
    pub(crate) fn logged(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        settings.validate()?;
        let domain = Domain::new(mesh, settings, log)?;
        Ok(Self { domain, settings: settings.clone(), log: log.clone() })
    }

    pub(crate) fn survey(&self) -> Survey {
        todo!()
    }

    /// Solves the problem, on the current rayon thread pool.
    pub fn run(&self) -> Result<Run> {
        self.run_with_progress(|_| {})
    }

    /// Solves the problem and says how far it has come.
    pub fn run_with_progress(&self, _progress: impl Fn(Progress) + Sync) -> Result<Run> {
        todo!()
    }
}

/// A solved problem.
#[non_exhaustive]
pub struct Run {
    /// What `results.json` holds.
    pub results: Results,
}

impl Run {
    /// The cells that were solved on: the whole water, with any cells that were split.
    pub(crate) fn domain(&self) -> &Domain {
        todo!()
    }

    pub(crate) fn is_enriched(&self, _cell: usize) -> bool {
        todo!()
    }

    pub(crate) fn order(&self, _cell: usize) -> usize {
        todo!()
    }

    /// Evaluates the flows at these indices into `results.frequencies`.
    pub(crate) fn sampler(&self, _frequencies: &[usize]) -> Sampler<'_> {
        todo!()
    }
}

/// One flow at one frequency, of unit amplitude. At ω = ∞ it is per unit velocity.
pub(crate) struct Flow {
    /// An index into `results.frequencies`.
    pub frequency: usize,
    /// A mode's name, or `fixed` or `floating` for the total field in waves.
    pub name: String,
    /// The displacement in each mode.
    pub motion: Vec<Complex64>,
}

/// Evaluates flows anywhere. It holds scratch space, so give each thread a clone.
#[derive(Clone)]
pub(crate) struct Sampler<'a> {
    run: &'a Run,
}

#[derive(Clone, Copy)]
pub(crate) struct Sample {
    pub potential: Complex64,
    pub velocity: [Complex64; 2],
}

impl Sampler<'_> {
    pub fn flows(&self) -> &[Flow] {
        todo!()
    }

    /// Entry `flow * points.len() + point`. Always finite: a point on a singular corner is
    /// moved a little into the cell for its velocity.
    pub fn sample(&mut self, _cell: usize, _points: &[Local]) -> &[Sample] {
        let _: Option<Point> = None;
        todo!()
    }
}
