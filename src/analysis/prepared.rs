//! A problem that has been understood and is ready to solve.

use std::borrow::Cow;
use std::time::Instant;

use super::cells::Cells;
use super::plan::{self, WavePlan};
use super::resolution::Resolution;
use super::second_order::qtf;
use super::{adapt, advice, budget, design_advice, exports};
use crate::diagnostics::{Error, Log, Result};
use crate::domain::Domain;
use crate::mesh::Mesh;
use crate::model::{Design, Model};
use crate::settings::Settings;
use crate::settings::validate::bad;

/// A problem that has been understood and is ready to solve.
#[derive(Clone)]
pub struct Analysis {
    pub(super) model: Model,
    /// The designs that share the model's solution. A single run has one.
    pub(super) variants: Vec<Variant>,
    /// The frequencies as far as they are known before anything is solved.
    pub(super) plan: WavePlan,
    pub(super) cells: Cells,
    /// The messages that all designs share.
    pub(super) log: Log,
    /// Whether the run must be able to write fields throughout the water.
    pub(super) gives_fields: bool,
    /// Whether the run keeps what it needs to answer for other designs.
    pub(super) keeps_steps: bool,
    /// The time that the preparation took.
    pub(super) seconds: f64,
}

/// One design, with the settings that it came from and its messages.
#[derive(Clone)]
pub(super) struct Variant {
    pub settings: Settings,
    pub design: Result<Design>,
    pub log: Log,
}

impl Analysis {
    /// Checks the settings, gives the boundaries their roles and repairs what can be repaired.
    pub fn new(mesh: &Mesh, settings: &Settings) -> Result<Self> {
        Self::logged(mesh, settings, &mut Log::default())
    }

    /// As [`Self::new`], but the messages so far are in `log` also when it fails.
    pub(crate) fn logged(mesh: &Mesh, settings: &Settings, log: &mut Log) -> Result<Self> {
        let analysis = Self::of_designs(mesh, std::slice::from_ref(settings), log)?;
        let variant = &analysis.variants[0];
        log.append(&variant.log);
        variant.design.as_ref().map_err(Error::clone)?;
        Ok(analysis)
    }

    /// The settings must all [share a solution](Settings::shares_solution_with). A fault in one's
    /// design is that design's alone.
    pub(super) fn of_designs(mesh: &Mesh, all: &[Settings], log: &mut Log) -> Result<Self> {
        let start = Instant::now();
        let settings = all.iter().find(|it| it.validate().is_ok()).unwrap_or(&all[0]);
        settings.validate()?;
        let model = Model::new(mesh, &*in_place(mesh, settings)?, log)?;
        advice::on_drawing(&model, log);
        let mut variants: Vec<Variant> =
            all.iter().map(|it| Variant::new(&model, mesh, it)).collect();

        let seas = plan::band_of_seas(variants.iter().flat_map(|variant| &variant.design));
        let cells = Cells::new(&model, plan::highest_foreseen(&model, seas), log)?;
        let plan = plan::first(&model, &cells, seas);
        check_something_moves(&model, &plan, log)?;
        exports::check(&model, &plan, log)?;
        qtf::check(&model)?;
        settings.validate_waves(&plan.omegas())?;
        model.waves.check_count(plan.omegas().len())?;
        budget::check(&model, plan.omegas().len(), variants.len())?;
        for variant in &mut variants {
            variant.check_waves(&model, &plan);
        }
        if !model.method.adapts {
            Resolution::new(&model, &cells.domain).warn_if_unresolved(plan.highest(), log);
        }
        advice::on_waves(&model, &cells.domain, &plan.omegas(), log)?;
        if adapt::leaves_out_harmonics(&model) && plan.incident_frequencies(&model) > 0 {
            log.note("loading-modes-only", "without mean forces, only the two Fourier modes that load the bodies are solved, so fields, profiles and corner strengths are given for the forced motions alone; add a probe to get them in waves too");
        }
        let seconds = start.elapsed().as_secs_f64();
        Ok(Self {
            model,
            variants,
            plan,
            cells,
            log: log.clone(),
            gives_fields: true,
            keeps_steps: false,
            seconds,
        })
    }

    /// The run then keeps the flows only near the bodies and along the profiles.
    pub(crate) fn without_fields(self) -> Self {
        Self { gives_fields: false, ..self }
    }

    /// The frequencies as far as they are known before anything is solved.
    pub(crate) fn first_frequencies(&self) -> Vec<f64> {
        self.plan.omegas()
    }

    /// The cells on which the run will start.
    pub(crate) fn domain(&self) -> &Domain {
        &self.cells.domain
    }
}

impl Variant {
    pub fn new(model: &Model, mesh: &Mesh, settings: &Settings) -> Self {
        let mut log = Log::default();
        let design = (settings.validate().and_then(|()| in_place(mesh, settings)))
            .and_then(|placed| Design::new(&model.water.bodies, &placed, &mut log));
        if let Ok(design) = &design {
            design_advice::give(&model.water, design, &mut log);
        }
        Self { settings: settings.clone(), design, log }
    }

    /// Seas and motions need waves that come in.
    pub fn check_waves(&mut self, model: &Model, plan: &WavePlan) {
        let Ok(design) = &self.design else { return };
        let waves = plan.incident_frequencies(model);
        if design.integrates_a_spectrum() && waves < 2 {
            let message = "an irregular sea needs a radiation boundary and a range of finite frequencies; give those, or leave the sea out";
            self.design = Err(Error::new("no-incident-wave", message));
        } else if design.responds() && waves == 0 {
            self.log
                .note("no-motions", "no wave comes in, so the bodies have no motions to report");
        }
    }
}

/// The settings, with each point of the body where it lies in the mesh.
pub(crate) fn in_place<'a>(mesh: &Mesh, settings: &'a Settings) -> Result<Cow<'a, Settings>> {
    settings.check_equilibrium()?;
    match mesh.rest {
        _ if !settings.equilibrium => Ok(Cow::Borrowed(settings)),
        Some(rest) => Ok(Cow::Owned(settings.at_rest(rest))),
        None => Err(bad(
            "--equilibrium needs the hull above the water, which only offsets and the stock hulls have; give one of those, or leave it out and draw the body where it floats",
        )),
    }
}

fn check_something_moves(model: &Model, plan: &WavePlan, log: &mut Log) -> Result<()> {
    let water = &model.water;
    let waves = plan.incident_frequencies(model);
    let is_without_wave = |omega: &f64| water.incoming.is_none() || omega.is_infinite();
    if water.bodies.list.is_empty()
        && model.waves.exports.is_empty()
        && plan.omegas().iter().any(is_without_wave)
    {
        let message = "with no body, only an incident wave of finite frequency can move the water; name the hull `body`, or give it that role with --group";
        return Err(Error::new("nothing-to-solve", message));
    }
    if waves > 0 && water.is_open_on_the_right_alone && !water.is_axisymmetric() {
        log.note("waves-from-right", "the left end is closed, so the waves come from the right");
    }
    Ok(())
}
