//! From the answers to the [`Results`] of each design, with the warnings that they call for.

use std::sync::Arc;
use std::time::Instant;

use super::adapt::Estimated;
use super::answers::Answers;
use super::clearances::{self, Clearance};
use super::plan::natural;
use super::prepared::{Analysis, Variant};
use super::sloshing::Sloshing;
use super::survey::summarise_corner;
use super::{checks, sea_reports, vortex_range};
use crate::diagnostics::{Log, Result, short};
use crate::hydrodynamics::{FarField, Hydrodynamics};
use crate::model::{Design, LARGE_ERROR};
use crate::response::{Curves, Recorder};
use crate::results::{FORMAT, Frequency, Qtf, Results};
use crate::settings::{Export, Settings, Side};
use crate::space::Space;

/// All that was solved for an analysis.
pub(super) struct Outcome<'a> {
    analysis: &'a Analysis,
    pub answers: Answers,
    pub sloshing: Sloshing,
    /// The second-order transfer functions of each design, if they were asked for.
    qtfs: Vec<Option<Qtf>>,
    /// At each listed heading, for the natural frequencies. Empty if nothing floats in waves.
    pub curves: Vec<Curves>,
    /// The water's answer at the natural frequencies, if vortices are shed.
    at_roots: Hydrodynamics,
    /// The gaps that a floating body may close. Empty if none floats in a sea.
    clearances: Vec<Clearance>,
    start: Instant,
    /// The time from the start until the checks began.
    seconds_to_solve: f64,
}

impl<'a> Outcome<'a> {
    pub fn new(
        analysis: &'a Analysis,
        answers: Answers,
        sloshing: Sloshing,
        qtfs: Vec<Option<Qtf>>,
        start: Instant,
    ) -> Result<Self> {
        let model = &analysis.model;
        let seconds_to_solve = start.elapsed().as_secs_f64();
        let floats_in_a_sea = answers.designs.iter().any(|it| it.any_floats() && it.has_seas());
        let clearances = if floats_in_a_sea { clearances::find(&model.water) } else { Vec::new() };
        let mut curves = Vec::new();
        if answers.plan.incident_frequencies(model) > 0
            && answers.designs.iter().any(Design::any_floats)
        {
            let known = answers.known_curves.clone();
            curves = natural::curves(
                &answers.scan(model),
                &answers.hydrodynamics,
                known,
                &answers.designs,
            )?;
        }
        let at_roots = natural::at_roots(&answers.scan(model), &curves, &answers.designs)?;
        Ok(Self {
            analysis,
            answers,
            sloshing,
            qtfs,
            curves,
            at_roots,
            clearances,
            start,
            seconds_to_solve,
        })
    }

    /// The space of the first band, or else that of the sloshing modes.
    pub fn first_space(&self) -> &Arc<Space> {
        let first = self.answers.bands.first().map(|band| band.solved.space());
        first.or(self.sloshing.space.as_ref()).expect("a run without waves has a tank")
    }

    /// The results of each of the analysis's variants.
    pub fn results(&self) -> Vec<Result<Results>> {
        let mut all = Vec::new();
        // The answers are those of the designs that could be understood.
        let mut index = 0;
        for variant in &self.analysis.variants {
            match &variant.design {
                Ok(_) => {
                    all.push(self.results_of(variant, index));
                    index += 1;
                }
                Err(error) => all.push(Err(error.clone())),
            }
        }
        let total = self.start.elapsed().as_secs_f64();
        let stages = [
            ("prepare", self.analysis.seconds),
            ("solve", self.seconds_to_solve),
            ("checks", total - self.seconds_to_solve),
            ("total", self.analysis.seconds + total),
        ];
        for results in all.iter_mut().flatten() {
            let share = |(stage, seconds): (&str, f64)| (stage.into(), seconds / index as f64);
            results.seconds = stages.map(share).into();
        }
        all
    }

    /// The results of the variant whose design has this index among the answers, without the times.
    fn results_of(&self, variant: &Variant, index: usize) -> Result<Results> {
        let Self { answers, sloshing, .. } = self;
        let model = &self.analysis.model;
        let design = &answers.designs[index];
        let regular = answers.regular[index].as_ref().map_err(Clone::clone)?;
        let seas = answers.seas[index].as_ref().map_err(Clone::clone)?;
        let site = answers.sites[index]
            .as_ref()
            .map(|site| site.as_ref().map_err(Clone::clone))
            .transpose()?;
        let mut log = self.analysis.log.clone();
        for more in [&variant.log, &answers.design_logs[index], &answers.log, &answers.qtf_log] {
            log.append(more);
        }
        self.warn_of_shortfall(regular, &mut log);
        let omegas = answers.planned.iter().map(|planned| planned.wave.omega);
        checks::warn_of_failures(answers.verdicts[index].iter().zip(omegas), &mut log);
        clearances::warn(&model.water, &self.clearances, design, seas, &mut log);

        let space = self.first_space();
        let orders = (0..space.grid().cells.len()).map(|cell| space.basis(cell).order);
        // A closed tank has a depth, though no wave comes in.
        let has_incident_waves = answers.plan.incident_frequencies(model) > 0;
        let water_depth =
            if has_incident_waves { model.water.depth } else { model.water.least_depth };
        let mut results = Results {
            format: FORMAT,
            mesh: model.water.mesh,
            settings: self.settings_as_run(&variant.settings, design),
            efficiency_width: self.efficiency_width(),
            water_depth: Some(water_depth),
            unknowns: space.dimension(),
            orders: [orders.clone().min(), orders.max()].map(Option::unwrap_or_default),
            corners: space.corners().iter().map(summarise_corner).collect(),
            bodies: design.summaries.clone(),
            lines: design.lines_at_rest(),
            modes: design.bodies.modes.names(),
            natural_frequencies: natural::frequencies(
                model,
                design,
                &self.curves,
                &self.at_roots,
                &mut log,
            ),
            ratio_damping: design.ratio_damping.clone(),
            joints: design.joints_at_rest(),
            scatter: site.map(|site| sea_reports::at_site(model, &answers.plan, site, &mut log)),
            frequencies: self.entries(index, regular)?,
            seas: sea_reports::reported(model, &answers.plan, design, seas, &mut log),
            qtf: self.qtfs[index].clone(),
            sloshing_frequencies: sloshing.frequencies.clone(),
            sloshing_harmonics: sloshing.harmonics.clone(),
            sloshing_error_estimate: sloshing.error_estimate,
            warnings: Vec::new(),
            notes: Vec::new(),
            seconds: Default::default(),
            retardation: None,
        };
        checks::ogilvie(&mut results, &mut log);
        vortex_range::warn(&results, design, &answers.hydrodynamics, &mut log);
        Ok(Results { warnings: log.warnings, notes: log.notes, ..results })
    }

    /// The settings with what the run chose for itself, so that they repeat it.
    fn settings_as_run(&self, given: &Settings, design: &Design) -> Settings {
        let mut settings = Settings { omega: self.answers.plan.omegas(), ..given.clone() };
        if given.depends_on_amplitude() {
            settings.amplitude = Some(design.amplitude);
        }
        // The NetCDF file states the direction of the waves, also where the mesh decided it.
        if given.exports.contains(&Export::Netcdf) && !given.axisymmetric {
            let incoming = self.analysis.model.water.incoming;
            settings.waves_from = incoming.filter(|&side| side == Side::Right);
        }
        settings
    }

    fn efficiency_width(&self) -> Option<f64> {
        match self.answers.hydrodynamics.waves.first()?.incident.as_ref()?.far_field {
            FarField::Revolution { width } => Some(width),
            FarField::Section { .. } => None,
        }
    }

    fn entries(&self, index: usize, regular: &Estimated) -> Result<Vec<Frequency>> {
        let model = &self.analysis.model;
        let water = &self.answers.hydrodynamics;
        let recorder = Recorder { water, design: &self.answers.designs[index] };
        let mut entries = Vec::new();
        for (heading, wave) in self.answers.listed(model) {
            let mut entry = Frequency {
                heading: model.waves.headings[heading].stated(),
                error_estimate: regular.estimates.get(wave).copied(),
                ..recorder.entry(wave, &regular.response[wave])
            };
            for (check, residual) in recorder.checks(wave, &regular.response[wave]) {
                entry.checks.insert(check.name().into(), residual);
            }
            let route_gap = self.answers.verdicts[index][wave].route_gap;
            entry.checks.extend(route_gap.map(|gap| ("mean_force_routes".into(), gap)));
            checks::finite(&entry)?;
            entries.push(entry);
        }
        Ok(entries)
    }

    fn warn_of_shortfall(&self, regular: &Estimated, log: &mut Log) {
        let method = &self.analysis.model.method;
        let mut misses_goal = false;
        let mut error = 0.0;
        let mut omega = 0.0;
        for (estimate, planned) in regular.estimates.iter().zip(&self.answers.planned) {
            misses_goal |= method.adapts && planned.goal.excess(estimate).worst() >= 1.0;
            let weighted = planned.weight * estimate.linear.max(estimate.mean_force.unwrap_or(0.0));
            if weighted >= error {
                error = weighted;
                omega = planned.wave.omega;
            }
        }
        let found = format!("the estimated error is {error:.1e} at omega = {}", short(omega));
        match method.tolerance {
            Some(tolerance) if error >= tolerance => log.warn("tolerance-not-met", format!(
                "{found}, above the tolerance of {tolerance:e}; this is the best result reached. Ask for less, drop options that limit the method, or mesh thin parts finer"
            )),
            None if misses_goal || error > LARGE_ERROR => {
                log.warn("large-error", format!("{found}; use --tolerance, a higher order or a finer mesh"))
            }
            _ => {}
        }
    }
}
