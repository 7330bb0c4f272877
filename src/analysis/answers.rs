//! Solves the planned waves, and more of them, until every design's answers have settled.

use std::ops::Range;
use std::sync::Arc;

use super::adapt::{self, Band, Discretisation, Estimated};
use super::budget;
use super::checks::{self, Verdict};
use super::plan::{PlannedWave, Reason, Scan, WavePlan, exports, resonances, retardation, seas};
use super::prepared::Analysis;
use super::resolution::highest_finite;
use crate::diagnostics::{Log, Reporter, Result};
use crate::equation::WaveCondition;
use crate::hydro::SolvedWater;
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, Model};
use crate::response::{InRegularWaves, InSea, in_seas, ratio_damping};

/// The plan is solved and corrected no more than this many times.
const MOST_ROUNDS: usize = 6;

/// The water's answer at every wave of a plan, and each design's.
pub(super) struct Answers {
    pub plan: WavePlan,
    pub hydrodynamics: Hydrodynamics,
    /// How each wave of the hydrodynamics was planned.
    pub planned: Vec<PlannedWave>,
    /// The finite frequencies come first. A tank without a body has no band.
    pub bands: Vec<SolvedBand>,
    /// The designs, with the damping that their ratios stand for.
    pub designs: Vec<Design>,
    /// For each design, its response to regular waves.
    pub regular: Vec<Result<Estimated>>,
    /// For each design, what the checks found at each wave.
    pub verdicts: Vec<Vec<Verdict>>,
    /// For each design, its answer in each sea at each heading.
    pub seas: Vec<Result<Vec<InSea>>>,
    /// For each design, what came up in finding its damping.
    pub design_logs: Vec<Log>,
    /// What came up in solving.
    pub log: Log,
}

pub(super) struct SolvedBand {
    /// Its waves, as indices into the hydrodynamics.
    pub waves: Range<usize>,
    pub solved: Arc<SolvedWater>,
    pub discretisation: Discretisation,
}

impl Answers {
    pub fn solve(
        analysis: &Analysis,
        mut designs: Vec<Design>,
        progress: Reporter,
    ) -> Result<Self> {
        let Analysis { model, cells, .. } = analysis;
        let plan = retardation::completed(model, cells, &analysis.plan)?;
        let plan = exports::completed(model, cells, &plan)?;
        let scanned = resonances::scan(model, cells, &plan, &designs)?;
        let mut design_logs = vec![Log::default(); designs.len()];
        let mut regular = Vec::new();
        for (design, log) in designs.iter_mut().zip(&mut design_logs) {
            let curves = scanned.square_on.as_ref().filter(|_| !design.damping_ratios.is_empty());
            let damping = curves.map(|curves| ratio_damping(design, curves, log)).transpose();
            if let Ok(Some(damping)) = &damping {
                *design = design.with_ratio_damping(damping.clone());
            }
            regular.push(damping.map(|_| Estimated::default()));
        }
        if let [Err(error)] = &regular[..] {
            return Err(error.clone());
        }

        let mut answers = Self {
            plan: resonances::followed(model, &plan, &designs, &scanned),
            hydrodynamics: Hydrodynamics::default(),
            planned: Vec::new(),
            bands: Vec::new(),
            regular,
            verdicts: vec![Vec::new(); designs.len()],
            seas: Vec::new(),
            designs,
            design_logs,
            log: Log::default(),
        };
        for round in 1..=MOST_ROUNDS {
            budget::check(model, answers.plan.omegas().len(), answers.designs.len())?;
            for waves in answers.bands_to_solve(model) {
                answers.add_band(analysis, waves, progress)?;
            }
            answers.seas = answers.in_seas(model);
            let plan = answers.corrected_plan(analysis, round);
            if round == MOST_ROUNDS || plan.omegas().len() == answers.plan.omegas().len() {
                break;
            }
            answers.plan = plan;
        }
        Ok(answers)
    }

    /// The plan with the frequencies that the answers of a round show to be lacking.
    fn corrected_plan(&self, Analysis { model, cells, .. }: &Analysis, round: usize) -> WavePlan {
        let in_seas = self.seas.iter().flatten().flatten();
        let plan = seas::settled(model, &self.plan, in_seas, cells.reach(model));
        if round > 1 {
            return plan;
        }
        let corrected =
            resonances::corrected(model, &self.plan, &self.designs, &self.hydrodynamics);
        plan.with(&corrected.finite(), Reason::Resonance)
    }

    /// The planned waves that are not solved yet, in sets that can share a space.
    fn bands_to_solve(&self, model: &Model) -> Vec<Vec<PlannedWave>> {
        let mut solved: Vec<f64> = self.planned.iter().map(|it| it.wave.omega).collect();
        solved.sort_by(f64::total_cmp);
        let mut waves = self.plan.waves(model);
        waves
            .retain(|it| solved.binary_search_by(|omega| omega.total_cmp(&it.wave.omega)).is_err());
        let (finite, infinite): (Vec<_>, Vec<_>) = waves.iter().partition(|it| it.wave.is_finite());
        [finite, infinite].into_iter().filter(|waves| !waves.is_empty()).collect()
    }

    fn add_band(
        &mut self,
        analysis: &Analysis,
        waves: Vec<PlannedWave>,
        progress: Reporter,
    ) -> Result<()> {
        let model = &analysis.model;
        let band = Band {
            model,
            designs: &self.designs,
            waves: waves.iter().map(|planned| planned.wave).collect(),
            allowances: waves.iter().map(|planned| planned.allowance).collect(),
            corners: self.bands.first().map(|first| first.solved.singular_corners()),
            gives_fields: analysis.gives_fields,
            progress,
        };
        let cells = analysis.cells.for_waves_up_to(model, band.highest())?;
        let first = Discretisation::first(model, &cells, band.highest());
        let mut log = Log::default();
        let (mut step, _) = adapt::best_step(&band, first, &mut log)?;
        self.log.append_new_codes(&log);
        for (so_far, more) in self.verdicts.iter_mut().zip(checks::verify(&band, &mut step)) {
            so_far.extend(more);
        }

        let start = self.planned.len();
        self.planned.extend(waves);
        self.hydrodynamics.append(step.hydrodynamics);
        let waves = start..self.planned.len();
        self.bands.push(SolvedBand {
            waves,
            solved: step.solved,
            discretisation: step.discretisation,
        });
        for (so_far, more) in self.regular.iter_mut().zip(step.designs) {
            match (so_far.as_mut(), more) {
                (Ok(so_far), Ok(more)) => {
                    so_far.response.extend(more.response);
                    so_far.estimates.extend(more.estimates);
                }
                (Ok(_), Err(error)) => *so_far = Err(error),
                (Err(_), _) => {}
            }
        }
        Ok(())
    }

    fn in_seas(&self, model: &Model) -> Vec<Result<Vec<InSea>>> {
        let mut asked = Vec::new();
        for (design, regular) in self.designs.iter().zip(&self.regular) {
            asked.extend(regular.iter().map(|Estimated { response, estimates }| InRegularWaves {
                design,
                response,
                estimates,
            }));
        }
        let mut found = in_seas(&self.hydrodynamics, &asked, &model.waves.headings).into_iter();
        let of_design = |regular: &Result<Estimated>| match regular {
            Ok(_) => found.next().expect("each design that responds was asked"),
            Err(error) => Err(error.clone()),
        };
        self.regular.iter().map(of_design).collect()
    }

    /// For each entry of the results, its heading's index and its wave's in the hydrodynamics.
    pub fn listed(&self, model: &Model) -> Vec<(usize, usize)> {
        // Adding zero turns −0 into 0.
        let key = |wave: &WaveCondition| ((wave.heading + 0.0).to_bits(), wave.omega.to_bits());
        let indices: rustc_hash::FxHashMap<_, usize> =
            self.planned.iter().map(|planned| key(&planned.wave)).zip(0..).collect();
        let mut listed = Vec::new();
        for (index, heading) in model.waves.headings.iter().enumerate() {
            for wave in model.waves_at(&[heading.angle], &self.plan.omegas()) {
                listed.push((index, indices[&key(&wave)]));
            }
        }
        listed
    }

    /// A scan at the listed headings, in the spaces that served the run.
    pub fn scan<'a>(&self, model: &'a Model) -> Scan<'a> {
        let mut discretisations: Vec<(f64, Discretisation)> = Vec::new();
        for band in &self.bands {
            let highest = highest_finite(band.solved.waves.iter().map(|wave| wave.omega));
            // A band that only filled in among earlier ones adds no range.
            let reached = discretisations.last().map_or(0.0, |(reached, _)| *reached);
            if let Some(highest) = highest.filter(|&highest| highest > reached) {
                discretisations.push((highest, band.discretisation.clone()));
            }
        }
        Scan {
            model,
            discretisations,
            headings: model.waves.listed_angles(),
            follows_levels: false,
        }
    }
}
