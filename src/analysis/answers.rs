//! Solves the planned waves, and more of them, until every design's answers have settled.

use std::ops::Range;
use std::sync::Arc;

use super::adapt::{self, Band, Discretisation, Estimated, Extent, KeptStep, Step};
use super::bands::{self, PlannedBand};
use super::budget;
use super::checks::{self, Verdict};
use super::plan::resonances::Scanned;
use super::plan::{PlannedWave, Reason, Scan, WavePlan, exports, resonances, retardation, seas};
use super::prepared::Analysis;
use super::resolution::highest_finite;
use crate::diagnostics::{Log, Reporter, Result, within};
use crate::equation::WaveCondition;
use crate::hydro::SolvedWater;
use crate::hydrodynamics::{Hydrodynamics, keep};
use crate::model::{Design, Model};
use crate::response::{AtSite, Curves, InRegularWaves, InSea, in_seas, ratio_damping};

/// The plan is solved and corrected no more than this many times.
const MOST_ROUNDS: usize = 6;

/// The share of a run's progress at which each round of solving begins, if there were scans before the
/// first; and the share of what is left that a round takes. Few runs need a second round.
const AFTER_SCANS: f64 = 0.15;
const SHARE_OF_A_ROUND: f64 = 0.9;

/// The water's answer at every wave of a plan, and each design's.
pub(super) struct Answers {
    pub plan: WavePlan,
    /// The scan that showed the plan where the resonances are.
    pub scanned: Arc<Scanned>,
    pub hydrodynamics: Hydrodynamics,
    /// The curves that another design's natural frequencies came from, if its waves were the same.
    pub known_curves: Vec<Curves>,
    /// How each wave of the hydrodynamics was planned.
    pub planned: Vec<PlannedWave>,
    /// The first has the shortest of the waves that were first planned. A tank without a body has no band.
    pub bands: Vec<SolvedBand>,
    /// The designs, with the damping that their ratios stand for.
    pub designs: Vec<Design>,
    /// For each design, its response to regular waves.
    pub regular: Vec<Result<Estimated>>,
    /// For each design, what the checks found at each wave.
    pub verdicts: Vec<Vec<Verdict>>,
    /// For each design, its answer in each sea at each heading.
    pub seas: Vec<Result<Vec<InSea>>>,
    /// For each design that has a scatter table, its power at that site.
    pub sites: Vec<Option<Result<AtSite>>>,
    /// For each design, what came up in finding its damping.
    pub design_logs: Vec<Log>,
    /// What came up in solving.
    pub log: Log,
    /// What came up in solving for the second-order transfer functions.
    pub qtf_log: Log,
}

pub(super) struct SolvedBand {
    /// Its waves, as indices into the hydrodynamics.
    pub waves: Range<usize>,
    pub solved: Arc<SolvedWater>,
    /// The index of each of its waves in that solution, which may have others that were solved again.
    pub in_solution: Vec<usize>,
    pub discretisation: Discretisation,
    /// How each wave of that solution was planned.
    pub planned: Vec<PlannedWave>,
    /// The step that gave the solution, if it can answer for other designs.
    pub step: Option<Arc<KeptStep>>,
}

impl Answers {
    pub fn solve(analysis: &Analysis, designs: Vec<Design>, progress: Reporter) -> Result<Self> {
        let Analysis { model, cells, .. } = analysis;
        progress("choosing frequencies", 0.0);
        let plan = retardation::completed(model, cells, &analysis.plan)?;
        let plan = exports::completed(model, cells, &plan)?;
        let scanned = resonances::scan(model, cells, &plan, &designs)?;
        let mut answers = Self::planned(model, &plan, Arc::new(scanned), designs)?;
        answers.settle(analysis, progress)?;
        Ok(answers)
    }

    /// No answers yet, but a plan that follows the resonances of the designs.
    pub fn planned(
        model: &Model,
        plan: &WavePlan,
        scanned: Arc<Scanned>,
        mut designs: Vec<Design>,
    ) -> Result<Self> {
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

        Ok(Self {
            plan: resonances::followed(model, plan, &designs, &scanned),
            scanned,
            hydrodynamics: Hydrodynamics::default(),
            known_curves: Vec::new(),
            planned: Vec::new(),
            bands: Vec::new(),
            regular,
            verdicts: vec![Vec::new(); designs.len()],
            seas: Vec::new(),
            sites: Vec::new(),
            designs,
            design_logs,
            log: Log::default(),
            qtf_log: Log::default(),
        })
    }

    /// Solves the planned waves that have no answers yet, and any more that the answers call for.
    pub fn settle(&mut self, analysis: &Analysis, progress: Reporter) -> Result<()> {
        let Analysis { model, cells, .. } = analysis;
        let has_grown = self.plan.omegas().len() > analysis.plan.omegas().len();
        let mut done = if has_grown { AFTER_SCANS } else { 0.0 };
        for round in 1..=MOST_ROUNDS {
            budget::check(model, self.plan.omegas().len(), self.designs.len())?;
            let bands = bands::split(model, cells, &self.unsolved(model))?;
            let work = |band: &PlannedBand| {
                band.first.size(&model.method) as f64 * (band.waves.len() as f64).sqrt()
            };
            let unit = SHARE_OF_A_ROUND * (1.0 - done) / bands.iter().map(work).sum::<f64>();
            for band in bands {
                let end = done + unit * work(&band);
                self.add_band(analysis, band, &within(progress, done, end))?;
                done = end;
            }
            self.seas = self.in_seas(model);
            self.sites = self.at_sites(model);
            let plan = self.corrected_plan(analysis, round);
            if round == MOST_ROUNDS || plan.omegas().len() == self.plan.omegas().len() {
                break;
            }
            self.plan = plan;
        }
        progress("checking", done);
        Ok(())
    }

    /// The plan with the frequencies that the answers of a round show to be lacking.
    fn corrected_plan(&self, Analysis { model, cells, .. }: &Analysis, round: usize) -> WavePlan {
        let in_seas = self.seas.iter().flatten().flatten().map(|sea| (&sea.error, &sea.too_long));
        let at_sites = self.sites.iter().flatten().flatten().flat_map(|site| &site.errors);
        let errors = in_seas.chain(at_sites.map(|(error, too_long)| (error, too_long)));
        let plan = seas::settled(model, &self.plan, errors, cells.reach(model));
        if round > 1 {
            return plan;
        }
        let corrected =
            resonances::corrected(model, &self.plan, &self.designs, &self.hydrodynamics);
        plan.with(&corrected.finite(), Reason::Resonance)
    }

    /// The planned waves that are not solved yet.
    fn unsolved(&self, model: &Model) -> Vec<PlannedWave> {
        let mut solved: Vec<f64> = self.planned.iter().map(|it| it.wave.omega).collect();
        solved.sort_by(f64::total_cmp);
        let mut waves = self.plan.waves(model);
        waves
            .retain(|it| solved.binary_search_by(|omega| omega.total_cmp(&it.wave.omega)).is_err());
        waves
    }

    fn add_band(
        &mut self,
        analysis: &Analysis,
        PlannedBand { waves, first }: PlannedBand,
        progress: Reporter,
    ) -> Result<()> {
        let model = &analysis.model;
        let band = Band {
            model,
            designs: &self.designs,
            waves: waves.iter().map(|planned| planned.wave).collect(),
            goals: waves.iter().map(|planned| planned.goal).collect(),
            corners: self.bands.first().map(|first| first.solved.singular_corners()),
            extent: if analysis.gives_fields { Extent::Fields } else { Extent::Results },
            keeps_steps: analysis.keeps_steps,
        };
        let mut log = Log::default();
        let (step, again) = adapt::solve_band(&band, first, progress, &mut log)?;
        self.log.append_new_codes(&log);
        let verified = |band: &Band, mut step: Step| (checks::verify(band, &mut step), step);
        let first = verified(&band, step);
        let mut kept: Vec<usize> = (0..waves.len()).collect();
        let Some((missed, step)) = again else {
            self.add_waves(waves, first, kept);
            return Ok(());
        };
        let second = verified(&band.with_waves(&missed), step);
        let waves_again = missed.iter().map(|&wave| waves[wave]).collect();
        kept.retain(|wave| missed.binary_search(wave).is_err());
        self.add_waves(waves, first, kept);
        self.add_waves(waves_again, second, (0..missed.len()).collect());
        Ok(())
    }

    /// Takes in those of a step's waves that are `kept`, with the verdicts on them.
    pub fn add_waves(
        &mut self,
        waves: Vec<PlannedWave>,
        (verdicts, mut step): (Vec<Vec<Verdict>>, Step),
        kept: Vec<usize>,
    ) {
        let start = self.planned.len();
        self.planned.extend(kept.iter().map(|&wave| waves[wave]));
        step.hydrodynamics.keep(&kept);
        self.hydrodynamics.append(step.hydrodynamics);
        for (so_far, more) in self.verdicts.iter_mut().zip(verdicts) {
            so_far.extend(kept.iter().map(|&wave| more[wave]));
        }
        for (so_far, more) in self.regular.iter_mut().zip(step.designs) {
            match (so_far.as_mut(), more) {
                (Ok(so_far), Ok(mut more)) => {
                    keep(&mut more.response, &kept);
                    keep(&mut more.estimates, &kept);
                    so_far.response.extend(more.response);
                    so_far.estimates.extend(more.estimates);
                }
                (Ok(_), Err(error)) => *so_far = Err(error),
                (Err(_), _) => {}
            }
        }
        self.bands.push(SolvedBand {
            waves: start..self.planned.len(),
            solved: step.solved,
            in_solution: kept,
            discretisation: step.discretisation,
            planned: waves,
            step: step.kept,
        });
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

    fn at_sites(&self, model: &Model) -> Vec<Option<Result<AtSite>>> {
        let at_site = |(design, regular): (&Design, &Result<Estimated>)| {
            let Estimated { response, estimates } = regular.as_ref().ok()?;
            let regular = InRegularWaves { design, response, estimates };
            let table = design.scatter.as_ref()?;
            Some(AtSite::new(&self.hydrodynamics, &regular, &model.waves.headings[0], table))
        };
        self.designs.iter().zip(&self.regular).map(at_site).collect()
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
        let mut covered: Vec<[f64; 2]> = Vec::new();
        for band in &self.bands {
            let omegas = || band.solved.waves.iter().map(|wave| wave.omega);
            let Some(highest) = highest_finite(omegas()) else { continue };
            // A band that only filled in among earlier ones adds no range.
            if !covered.iter().any(|[from, to]| (from..=to).contains(&&highest)) {
                discretisations.push((highest, band.discretisation.clone()));
                covered.push([omegas().fold(highest, f64::min), highest]);
            }
        }
        discretisations.sort_by(|a, b| a.0.total_cmp(&b.0));
        Scan {
            model,
            discretisations,
            headings: model.waves.listed_angles(),
            follows_levels: false,
        }
    }
}
