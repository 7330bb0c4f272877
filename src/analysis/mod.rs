//! One run: a mesh and settings in, results out.

mod adapt;
mod advice;
mod frequencies;
mod indicator;
mod pass;
mod plan;
mod requests;
pub mod results;
mod run;

use std::sync::Arc;
use std::time::Instant;

pub(crate) use crate::hydro::Sample;
pub use run::Run;
pub(crate) use run::Sampler;

use crate::diagnostics::{Log, Progress, Result};
use crate::domain::Domain;
use crate::hydro::Bodies;
use crate::mesh::{Mesh, MeshSummary};
use crate::settings::Settings;
use crate::space::{EnrichedCorner, outline};
use crate::system::End;
use plan::Plan;
use results::{BodySummary, Corner};

/// A problem that has been understood and is ready to solve.
pub struct Analysis {
    pub(crate) domain: Arc<Domain>,
    /// As given, with the frequencies filled in.
    pub(crate) settings: Settings,
    pub(crate) log: Log,
    mesh: MeshSummary,
    pub(crate) bodies: Bodies,
    /// The open end at which waves come in.
    incoming: Option<usize>,
    /// Whether the run must be able to write fields throughout the water.
    gives_fields: bool,
    seconds: f64,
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
        let start = Instant::now();
        settings.validate()?;
        let domain = Domain::new(mesh, settings, log)?;
        advice::on_drawing(&domain, &domain.joints(), settings, log);
        // A run that asks for an order is a study of its own cells.
        let fitted = if settings.chosen_order().is_none() { domain.fitted(log) } else { None };
        let domain = fitted.unwrap_or(domain);
        let joints = domain.joints();
        let bodies = Bodies::new(&domain, &joints, settings, log)?;
        let domain = requests::refined(domain, settings.refine)?;
        let ends = End::all(&domain);
        let mut settings = settings.clone();
        settings.omega = frequencies::chosen(&domain, &settings, log);
        let incoming = requests::incoming(&ends, &settings, &bodies, log)?;
        requests::check(&domain, &joints, &settings)?;
        frequencies::warn_if_unresolved(&domain, &settings, log);
        advice::on_waves(&domain, &joints, &ends, &settings, log);
        Ok(Self {
            domain: Arc::new(domain),
            mesh: mesh.summary(&settings),
            settings,
            log: log.clone(),
            bodies,
            incoming,
            gives_fields: true,
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    /// The run then keeps the flows only near the bodies and along the profiles.
    pub(crate) fn without_fields(self) -> Self {
        Self { gives_fields: false, ..self }
    }

    pub(crate) fn survey(&self) -> Survey {
        let recipe = Plan::first(self)
            .recipe(&self.settings, self.settings.omega.iter().all(|omega| omega.is_infinite()));
        let (corners, enriched) = outline(&self.domain, &recipe);
        Survey {
            bodies: self.bodies.list.clone(),
            corners: corners.iter().map(corner).collect(),
            enriched,
            highest_omega: frequencies::highest_resolved(&self.domain, &self.settings),
        }
    }

    /// Solves the problem, on the current rayon thread pool.
    pub fn run(&self) -> Result<Run> {
        self.run_with_progress(|_| {})
    }

    /// Solves the problem and says how far it has come.
    pub fn run_with_progress(&self, progress: impl Fn(Progress) + Sync) -> Result<Run> {
        let start = Instant::now();
        let mut log = self.log.clone();
        let pass = adapt::best_pass(self, &mut log, &|stage, fraction| {
            progress(Progress { stage, fraction })
        })?;
        Run::new(self, pass, log, start)
    }
}

fn corner(corner: &EnrichedCorner) -> Corner {
    Corner {
        x: corner.joint.position.x + 0.0,
        y: corner.joint.position.y + 0.0,
        angle_deg: corner.joint.angle.to_degrees(),
        radius: corner.radius,
        terms: corner.functions.len(),
    }
}
