//! A problem that has been understood and is ready to solve.

use std::sync::Arc;
use std::time::Instant;

use super::discretisation::Discretisation;
use super::first_orders::likely_orders;
use super::goal::Goal;
use super::{advice, directions, exports, frequencies, requests, weak_points};
use crate::boundary::Boundaries;
use crate::diagnostics::{Log, Result};
use crate::domain::Domain;
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::hydro::{Bodies, Problem};
use crate::mesh::Mesh;
use crate::results::MeshSummary;
use crate::settings::{Settings, Side};
use crate::space::RadiusBasis;

/// A problem that has been understood and is ready to solve.
pub struct Analysis {
    pub(crate) domain: Arc<Domain>,
    /// As given, with the frequencies filled in.
    pub(crate) settings: Settings,
    pub(crate) log: Log,
    pub(crate) bodies: Bodies,
    pub(super) mesh: MeshSummary,
    pub(super) goal: Goal,
    /// One for each entry of the results, and then those that only short-crested seas need.
    pub(super) waves: Vec<WaveCondition>,
    /// The open end at which waves come in.
    incoming: Option<Side>,
    /// Those of the settings, each moved onto the water if it lay just outside.
    probes: Vec<Point>,
    /// Whether the run must be able to write fields throughout the water.
    pub(super) gives_fields: bool,
    /// What it took to prepare.
    pub(super) seconds: f64,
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
        let mut domain = Domain::new(mesh, settings, log)?;
        advice::on_drawing(&domain, &domain.joints(), settings, log);
        // A run that asks for an order is a study of its own cells.
        let goal = Goal::of(settings);
        if goal.order.is_none() {
            domain = domain
                .fitted(frequencies::shortest_wavelength(&domain, settings), log)
                .unwrap_or(domain);
            let boundaries = Boundaries::new(&domain, settings, settings.radiation, true)?;
            domain = weak_points::graded(domain, &boundaries, goal.linear);
        } else if settings.estimate {
            domain.warn_if_unfit(log);
        }
        let joints = domain.joints();
        let bodies = Bodies::new(&domain, &joints, settings, log)?;
        let domain = requests::refined(domain, settings.refine)?;
        let ends = Boundaries::new(&domain, settings, settings.radiation, true)?.ends;
        let mut settings = settings.clone();
        settings.omega = frequencies::chosen(&domain, &settings, log);
        settings.validate_waves()?;
        let incoming = requests::incoming(&ends, &settings, &bodies, log)?;
        exports::prepare(&mut settings, &bodies.list, incoming, log)?;
        requests::check(&domain, &joints, &settings)?;
        let probes = requests::probes(&domain, &settings)?;
        if !goal.adapts {
            frequencies::warn_if_unresolved(&domain, &settings, log);
        }
        advice::on_probes(&joints, &settings, log);
        advice::on_waves(&domain, &joints, &ends, &settings, log);
        let depth = incoming.map_or_else(|| frequencies::depth(&domain), |end| end.depth);
        Ok(Self {
            domain: Arc::new(domain),
            mesh: mesh.summary(&settings),
            goal,
            waves: wave_conditions(&settings, depth)?,
            settings,
            log: log.clone(),
            bodies,
            incoming: incoming.map(|end| end.side),
            probes,
            gives_fields: true,
            seconds: start.elapsed().as_secs_f64(),
        })
    }

    /// The run then keeps the flows only near the bodies and along the profiles.
    pub(crate) fn without_fields(self) -> Self {
        Self { gives_fields: false, ..self }
    }

    pub(super) fn first_discretisation(&self) -> Discretisation {
        let orders = match self.goal.order {
            Some(order) => vec![order as u8; self.domain.grid.cells.len()],
            None => likely_orders(&self.domain, &self.settings, self.goal),
        };
        let digits = self.goal.digits;
        let radius_basis = RadiusBasis { orders: orders.clone(), digits };
        Discretisation { domain: Arc::clone(&self.domain), orders, digits, radius_basis }
    }

    pub(super) fn problem<'a>(
        &'a self,
        boundaries: &'a Boundaries,
        waves: &'a [WaveCondition],
    ) -> Problem<'a> {
        let incoming = self.incoming.filter(|_| waves[0].is_finite());
        let (settings, bodies) = (&self.settings, &self.bodies);
        Problem { settings, bodies, boundaries, incoming, waves, probes: &self.probes }
    }
}

/// Each frequency at each heading, with the headings slowest.
fn wave_conditions(settings: &Settings, depth: f64) -> Result<Vec<WaveCondition>> {
    let mut waves = Vec::new();
    for heading in directions::to_solve(settings)? {
        for &omega in &settings.omega {
            waves.push(WaveCondition::new(omega, heading, settings.gravity, depth));
        }
    }
    Ok(waves)
}
