//! A solution that is kept after its run, to answer for other designs.
//!
//! Both solutions of each band are kept, so a new design gets its own error estimate and checks. It then
//! goes through the same plan as any run. A wave is solved only if the plan gains it, as at a sharper
//! resonance, or if the kept solution misses the new design's goal there. The waves of the
//! second-order loads are not kept, and each design solves its own.

use std::sync::Arc;
use std::time::Instant;

use super::adapt::{Band, Extent, Step};
use super::answers::{Answers, SolvedBand};
use super::checks;
use super::outcome::Outcome;
use super::plan::resonances::{self, Scanned};
use super::plan::{WavePlan, band_of_seas};
use super::prepared::{Analysis, Variant};
use super::run::{Run, rising};
use super::sloshing::Sloshing;
use crate::diagnostics::{Log, Progress, Result};
use crate::mesh::Mesh;
use crate::model::{Design, Model};
use crate::response::Curves;
use crate::settings::Settings;

pub(crate) struct KeptSolution {
    /// The analysis of the first design, for whose seas the cells and the first plan were made.
    first: Arc<Analysis>,
    plan: WavePlan,
    scanned: Arc<Scanned>,
    bands: Vec<SolvedBand>,
    /// The curves that the natural frequencies came from. Empty if nothing floats.
    curves: Vec<Curves>,
    sloshing: Sloshing,
    /// What came up in solving.
    log: Log,
}

impl KeptSolution {
    /// Runs an analysis, and keeps its solution.
    pub fn solve(analysis: Analysis, progress: &(dyn Fn(Progress) + Sync)) -> Result<(Run, Self)> {
        let first = Arc::new(Analysis { keeps_steps: true, ..analysis });
        let outcome = first.solve(&rising(progress))?;
        Ok((first.run_of(&outcome)?, Self::of(&first, outcome)))
    }

    fn of(first: &Arc<Analysis>, Outcome { answers, sloshing, curves, .. }: Outcome) -> Self {
        let Answers { plan, scanned, bands, log, .. } = answers;
        Self { first: Arc::clone(first), plan, scanned, bands, curves, sloshing, log }
    }

    /// The run of other settings, with its own kept solution. It is `None` if they need a run of their
    /// own. The messages of their design are added to `log`.
    pub fn respond(
        &self,
        mesh: &Mesh,
        settings: &Settings,
        progress: &(dyn Fn(Progress) + Sync),
        log: &mut Log,
    ) -> Result<Option<(Run, Self)>> {
        let start = Instant::now();
        let Analysis { model, cells, plan, variants, .. } = &*self.first;
        // A site's seas decide nothing but the frequencies, which are compared below.
        let same_site =
            Settings { scatter: settings.scatter.clone(), ..variants[0].settings.clone() };
        if !same_site.shares_solution_with(settings)
            || self.bands.iter().any(|it| it.step.is_none())
        {
            return Ok(None);
        }
        let mut variant = Variant::new(model, mesh, settings);
        variant.check_waves(model, plan);
        let design = variant.design.clone().inspect_err(|_| log.append(&variant.log))?;
        if !self.has_frequencies_for(&design) {
            return Ok(None);
        }
        log.append(&variant.log);
        let seconds = start.elapsed().as_secs_f64();
        let analysis = Analysis { variants: vec![variant], seconds, ..(*self.first).clone() };

        let start = Instant::now();
        let designs = vec![design];
        let scanned = match self.scanned.serves(model, &self.plan, &designs) {
            true => Arc::clone(&self.scanned),
            false => Arc::new(resonances::scan(model, cells, &self.plan, &designs)?),
        };
        let mut answers = Answers::planned(model, &self.plan, scanned, designs)?;
        answers.log = self.log.clone();
        let has_all_waves = self.answer(model, &mut answers);
        let kept_waves = answers.planned.len();
        let progress = &rising(progress);
        answers.settle(&analysis, progress)?;
        if has_all_waves && answers.planned.len() == kept_waves {
            answers.known_curves = self.curves.clone();
        }
        let outcome = analysis.outcome(answers, self.sloshing.clone(), start, progress)?;
        Ok(Some((analysis.run_of(&outcome)?, Self::of(&self.first, outcome))))
    }

    /// Whether the frequencies were asked for, or else were chosen for seas that span the design's.
    /// The cells, and the depth that stands for deep water, follow from that span.
    fn has_frequencies_for(&self, design: &Design) -> bool {
        let first = || self.first.variants.iter().flat_map(|variant| &variant.design);
        let span = band_of_seas(first());
        !self.plan.is_chosen()
            || (band_of_seas([design]).is_some() == span.is_some()
                && band_of_seas(first().chain([design])) == span)
    }

    /// Gives the answers every kept wave that is accurate enough for their design, and says whether all are.
    fn answer(&self, model: &Model, answers: &mut Answers) -> bool {
        let mut steps = Vec::new();
        let mut missed = Vec::new();
        for solved in &self.bands {
            let band = Band {
                model,
                designs: &answers.designs,
                waves: solved.planned.iter().map(|planned| planned.wave).collect(),
                goals: solved.planned.iter().map(|planned| planned.goal).collect(),
                corners: None,
                extent: Extent::Fields,
                keeps_steps: true,
            };
            let mut step: Step = solved.step.as_ref().expect("every step was kept").step(&band);
            let excesses = step.excesses(&band);
            let misses_goal =
                |wave: &&usize| model.method.adapts && excesses[**wave].worst() >= 1.0;
            missed.extend(
                solved.in_solution.iter().filter(misses_goal).map(|&it| band.waves[it].omega),
            );
            steps.push((checks::verify(&band, &mut step), step));
        }
        // A frequency is solved in all directions together, so it is dropped in all.
        for (solved, step) in self.bands.iter().zip(steps) {
            let mut kept = solved.in_solution.clone();
            kept.retain(|&wave| !missed.contains(&solved.planned[wave].wave.omega));
            // The first band names the corners, so it stays even if it has no wave left.
            if !kept.is_empty() || answers.bands.is_empty() {
                answers.add_waves(solved.planned.clone(), step, kept);
            }
        }
        missed.is_empty()
    }
}
