//! A problem that has been understood and is ready to solve.

use std::sync::Arc;
use std::time::Instant;

use super::discretisation::Discretisation;
use super::first_orders::likely_orders;
use super::goal::Goal;
use super::{advice, directions, exports, frequencies, requests, retardation, weak_points};
use crate::boundary::{Boundaries, OpenEnd};
use crate::diagnostics::{Log, Result};
use crate::domain::Domain;
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::hydro::{Bodies, Oscillator, Problem};
use crate::mesh::Mesh;
use crate::results::MeshSummary;
use crate::settings::{Export, Settings, Side};
use crate::space::RadiusBasis;

/// A problem that has been understood and is ready to solve.
#[derive(Clone)]
pub struct Analysis {
    pub(crate) domain: Arc<Domain>,
    /// As given, with the frequencies filled in.
    pub(crate) settings: Settings,
    pub(crate) log: Log,
    /// Those of its messages that are about the masses, restraints and seas.
    design_log: Log,
    pub(crate) bodies: Bodies,
    pub(super) mesh: MeshSummary,
    pub(super) goal: Goal,
    /// One for each entry of the results, and then those that only short-crested seas need.
    pub(super) waves: Vec<WaveCondition>,
    /// Whether none were asked for, so that a run may add those that resonances need.
    pub(super) chooses_frequencies: bool,
    /// Whether it has added any, and was given no tolerance to meet at them.
    eases_goal: bool,
    ends: Arc<[OpenEnd]>,
    /// The open end at which waves come in.
    incoming: Option<Side>,
    /// Of the water there.
    pub(super) depth: f64,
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
        Self::among(mesh, settings, std::slice::from_ref(settings), log)
    }

    /// For one of some designs that share a solution. The default frequencies cover all their seas.
    pub(super) fn among(
        mesh: &Mesh,
        settings: &Settings,
        designs: &[Settings],
        log: &mut Log,
    ) -> Result<Self> {
        let start = Instant::now();
        settings.validate()?;
        let seas = frequencies::of_seas(designs.iter().filter(|it| it.validate().is_ok()));
        let chooses_frequencies = settings.omega.is_empty();
        let mut domain = Domain::new(mesh, settings, log)?;
        advice::on_drawing(&domain, &domain.joints(), settings, log);
        // A run that asks for an order is a study of its own cells.
        let goal = Goal::of(settings);
        if goal.order.is_none() {
            let of_seas = seas.filter(|_| chooses_frequencies).map(|band| band.needed);
            let of_export = (settings.exports.contains(&Export::Retardation))
                .then(|| retardation::first_highest(&domain, settings));
            let unasked = of_seas.into_iter().chain(of_export).reduce(f64::max);
            let unasked = unasked.map(|it| it.min(frequencies::affordable(&domain, settings)));
            let wavelength = frequencies::shortest_wavelength(&domain, settings, unasked);
            domain = domain.fitted(wavelength, log).unwrap_or(domain);
            let boundaries = Boundaries::new(&domain, settings, settings.radiation, true)?;
            domain = weak_points::graded(domain, &boundaries, goal.linear);
        } else if settings.estimate {
            domain.warn_if_unfit(log);
        }
        let joints = domain.joints();
        let domain = requests::refined(domain, settings.refine)?;
        let ends = Boundaries::new(&domain, settings, settings.radiation, true)?.ends;
        let mut settings = settings.clone();
        settings.omega = frequencies::chosen(&domain, &settings, seas, log);
        let mut design_log = Log::default();
        let design = understand_design(&domain, &ends, &settings, &mut design_log);
        log.append(&design_log);
        let (bodies, incoming) = design?;
        exports::prepare(&domain, &mut settings, &bodies.list, incoming, log)?;
        requests::check(&domain, &joints, &settings)?;
        let probes = requests::probes(&domain, &settings)?;
        if !goal.adapts {
            frequencies::warn_if_unresolved(&domain, &settings, log);
        }
        advice::on_probes(&joints, &settings, log);
        advice::on_waves(&domain, &joints, &ends, &settings, log);
        let depth = incoming.map_or_else(|| frequencies::depth(&domain), |end| end.depth);
        let mut analysis = Self {
            domain: Arc::new(domain),
            mesh: mesh.summary(&settings),
            goal,
            waves: Vec::new(),
            chooses_frequencies,
            eases_goal: false,
            settings,
            log: log.clone(),
            design_log,
            bodies,
            incoming: incoming.map(|end| end.side),
            ends: ends.into(),
            depth,
            probes,
            gives_fields: true,
            seconds: 0.0,
        };
        analysis.add_frequencies(&[])?;
        analysis.seconds = start.elapsed().as_secs_f64();
        Ok(analysis)
    }

    /// The same water and waves, with the masses, restraints and seas of other settings.
    pub(super) fn with_design(&self, design: &Settings) -> Result<Self> {
        design.validate()?;
        let (settings, mut design_log) = (self.settings.with_design_of(design), Log::default());
        let (bodies, _) = understand_design(&self.domain, &self.ends, &settings, &mut design_log)?;
        directions::to_solve(&settings)?;
        let mut log = self.log.clone();
        log.warnings.retain(|warning| !self.design_log.warnings.contains(warning));
        log.notes.retain(|note| !self.design_log.notes.contains(note));
        log.append(&design_log);
        Ok(Self { settings, log, design_log, bodies, ..self.clone() })
    }

    /// Takes in those that it lacks: in order among the default ones, or after those asked for.
    pub(super) fn add_frequencies(&mut self, omegas: &[f64]) -> Result<()> {
        let known = self.finite_frequencies();
        let is_new = |omega: &&f64| known.binary_search_by(|it| it.total_cmp(omega)).is_err();
        let new: Vec<f64> = omegas.iter().filter(is_new).copied().collect();
        self.eases_goal |= !new.is_empty() && self.settings.tolerance.is_none();
        self.settings.omega.extend(new);
        if self.chooses_frequencies {
            self.settings.omega.sort_by(f64::total_cmp);
        }
        self.waves = self.waves_at(&directions::to_solve(&self.settings)?, &self.settings.omega);
        Ok(())
    }

    /// For each of these waves, the factor by which its errors may exceed the goal.
    pub(super) fn easings(&self, waves: &[WaveCondition]) -> Vec<f64> {
        let omegas = if self.eases_goal { self.finite_frequencies() } else { Vec::new() };
        let easing = |(wave, weight): (&WaveCondition, f64)| {
            let above = omegas.get(omegas.partition_point(|&omega| omega <= wave.omega));
            above.map_or(1.0, |above| Goal::easing(wave.omega, above - wave.omega)) / weight
        };
        waves.iter().zip(directions::weights(&self.settings, waves)).map(easing).collect()
    }

    /// In rising order.
    pub(super) fn finite_frequencies(&self) -> Vec<f64> {
        let mut omegas = self.settings.omega.clone();
        omegas.retain(|omega| omega.is_finite());
        omegas.sort_by(f64::total_cmp);
        omegas
    }

    /// Each frequency at each heading, with the headings slowest.
    pub(super) fn waves_at(&self, headings: &[f64], omegas: &[f64]) -> Vec<WaveCondition> {
        let mut waves = Vec::new();
        for &heading in headings {
            for &omega in omegas {
                waves.push(WaveCondition::new(omega, heading, self.settings.gravity, self.depth));
            }
        }
        waves
    }

    pub(super) fn has_incident_waves(&self) -> bool {
        self.incoming.is_some() && self.waves.iter().any(WaveCondition::is_finite)
    }

    /// Round a body of revolution they travel towards +x, though its open end is on the right.
    pub(super) fn waves_from(&self) -> Option<Side> {
        let side = if self.settings.axisymmetric { Some(Side::Left) } else { self.incoming };
        side.filter(|_| self.has_incident_waves())
    }

    pub(super) fn oscillator(&self) -> Oscillator<'_> {
        Oscillator::new(&self.bodies, &self.settings)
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

/// The bodies, and the end at which waves come in. The settings have their frequencies.
fn understand_design<'a>(
    domain: &Domain,
    ends: &'a [OpenEnd],
    settings: &Settings,
    log: &mut Log,
) -> Result<(Bodies, Option<&'a OpenEnd>)> {
    let bodies = Bodies::new(domain, &domain.joints(), settings, log)?;
    settings.validate_waves()?;
    let incoming = requests::incoming(ends, settings, &bodies, log)?;
    Ok((bodies, incoming))
}
