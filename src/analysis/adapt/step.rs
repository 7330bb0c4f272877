//! One step of the adaptive loop: a discretisation solved, beside a comparison that tells its error.

use std::sync::Arc;

use rayon::prelude::*;

use super::discretisation::Discretisation;
use super::potentials::{Extent, solve_water};
use crate::analysis::resolution::highest_finite;
use crate::diagnostics::{Reporter, Result};
use crate::element::Point;
use crate::equation::WaveCondition;
use crate::hydro::{self, Purpose, SolvedWater};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, Excess, Goal, Model};
use crate::modes::LoadCase;
use crate::response::{Recorder, Response, WaveResponse, respond};
use crate::results::ErrorEstimate;
use crate::settings::MeanForce;

/// The comparison has an error of its own, so the difference from it is less than the error.
pub(crate) const SAFETY: f64 = 2.0;

/// Round-off, which both solutions share in part.
pub(crate) const LEAST_ESTIMATE: f64 = 1e-13;

/// Some waves that are solved in one space, for all designs.
pub(crate) struct Band<'a> {
    pub model: &'a Model,
    pub designs: &'a [Design],
    /// All of finite frequency, or the one of infinite frequency.
    pub waves: Vec<WaveCondition>,
    /// For each wave.
    pub goals: Vec<Goal>,
    /// The corners whose strengths are wanted, if an earlier band has settled that.
    pub corners: Option<Vec<Point>>,
    pub extent: Extent,
    /// Whether each step keeps what it needs to answer for other designs.
    pub keeps_steps: bool,
}

pub(crate) struct Step {
    pub discretisation: Discretisation,
    pub solved: Arc<SolvedWater>,
    pub hydrodynamics: Hydrodynamics,
    /// For each design. One that fails has no say in the adaptive loop.
    pub designs: Vec<Result<Estimated>>,
    /// `None` without an estimate, or once it has served.
    pub comparison: Option<Evaluation>,
    /// Present if the band keeps its steps, for as long as the step has its comparison.
    pub kept: Option<Arc<KeptStep>>,
}

/// A step's two solutions as they were solved, without any design's response.
pub(crate) struct KeptStep {
    discretisation: Discretisation,
    reported: Evaluation,
    comparison: Option<Evaluation>,
}

/// A design's response, with its estimated errors.
#[derive(Default)]
pub(crate) struct Estimated {
    pub response: Response,
    /// For each wave. Empty without an estimate.
    pub estimates: Vec<ErrorEstimate>,
}

/// One solution of a band, with all that follows from it.
pub(crate) struct Evaluation {
    pub solved: Arc<SolvedWater>,
    hydrodynamics: Hydrodynamics,
    responses: Vec<Result<Response>>,
}

impl Evaluation {
    /// The same solution, with the responses of other designs.
    fn for_designs(&self, designs: &[Design]) -> Self {
        let responses = respond(&self.hydrodynamics, designs);
        Self { responses, ..self.without_responses() }
    }

    fn without_responses(&self) -> Self {
        let hydrodynamics = self.hydrodynamics.clone();
        Self { solved: Arc::clone(&self.solved), hydrodynamics, responses: Vec::new() }
    }
}

impl KeptStep {
    /// The step that a band of the same waves would take with its own designs. It solves nothing.
    pub fn step(self: &Arc<Self>, band: &Band) -> Step {
        let (reported, comparison) = rayon::join(
            || self.reported.for_designs(band.designs),
            || self.comparison.as_ref().map(|it| it.for_designs(band.designs)),
        );
        let step = Step::of(band, self.discretisation.clone(), reported, comparison);
        Step { kept: Some(Arc::clone(self)), ..step }
    }
}

impl Band<'_> {
    /// The same band, with only the waves that have these indices.
    pub fn with_waves(&self, indices: &[usize]) -> Self {
        Self {
            waves: indices.iter().map(|&wave| self.waves[wave]).collect(),
            goals: indices.iter().map(|&wave| self.goals[wave]).collect(),
            corners: self.corners.clone(),
            ..*self
        }
    }

    pub fn highest(&self) -> Option<f64> {
        highest_finite(self.waves.iter().map(|wave| wave.omega))
    }

    fn evaluate(
        &self,
        discretisation: &Discretisation,
        purpose: Purpose,
        progress: Reporter,
    ) -> Result<Evaluation> {
        let waves = self.waves.clone();
        let solved =
            solve_water(self.model, discretisation, waves, purpose, self.extent, progress)?;
        if self.keeps_steps {
            solved.keep_mean_loads();
        }
        let route = match purpose {
            Purpose::Comparison if self.model.method.gives_mean_forces() => MeanForce::Momentum,
            _ => self.model.method.route,
        };
        let corners = self.corners.clone().unwrap_or_else(|| solved.singular_corners());
        let mut hydrodynamics = hydro::hydrodynamics(&solved, purpose, route, &corners)?;
        hydrodynamics.unlisted_headings = self.model.waves.unlisted_directions();
        let responses = respond(&hydrodynamics, self.designs);
        Ok(Evaluation { solved, hydrodynamics, responses })
    }
}

impl Step {
    pub fn new(band: &Band, discretisation: Discretisation, progress: Reporter) -> Result<Self> {
        let method = &band.model.method;
        discretisation.check_size(method, method.adapts)?;
        let (reported, comparison) = if method.estimate {
            // The comparison is the larger share of the work, so it is the one that reports progress.
            let (comparison, reported) = rayon::join(
                || band.evaluate(&discretisation, Purpose::Comparison, progress),
                || band.evaluate(&discretisation, Purpose::Reported, &|_, _| {}),
            );
            (reported?, Some(comparison?))
        } else {
            (band.evaluate(&discretisation, Purpose::Reported, progress)?, None)
        };
        let kept = band.keeps_steps.then(|| KeptStep {
            discretisation: discretisation.clone(),
            reported: reported.without_responses(),
            comparison: comparison.as_ref().map(Evaluation::without_responses),
        });
        Ok(Self {
            kept: kept.map(Arc::new),
            ..Self::of(band, discretisation, reported, comparison)
        })
    }

    /// Estimates the error of each design's response from the two solutions.
    fn of(
        band: &Band,
        discretisation: Discretisation,
        reported: Evaluation,
        comparison: Option<Evaluation>,
    ) -> Self {
        let Evaluation { solved, mut hydrodynamics, responses } = reported;
        let mut designs = Vec::new();
        for (index, (design, response)) in band.designs.iter().zip(responses).enumerate() {
            designs.push(response.and_then(|response| {
                let Some(better) = &comparison else {
                    return Ok(Estimated { response, estimates: Vec::new() });
                };
                let wanted = better.responses[index].as_ref().map_err(Clone::clone)?;
                let sides = [(&hydrodynamics, &response), (&better.hydrodynamics, wanted)];
                let estimates = estimates(design, sides);
                Ok(Estimated { response, estimates })
            }));
        }
        if let Some(better) = comparison.as_ref().filter(|_| band.model.method.adapts) {
            take_strengths(&mut hydrodynamics, &better.hydrodynamics);
        }
        Self { discretisation, solved, hydrodynamics, designs, comparison, kept: None }
    }

    /// Raises the estimates to what a finer step shows of the error. A step's own two solutions
    /// can agree because both miss the same thing. Only what both of the finer step's solutions
    /// show is counted, so that round-off in one of them does not condemn a sound result.
    pub fn revise(&mut self, band: &Band, finer: &Self) {
        let Some(finest) = &finer.comparison else { return };
        for (index, design) in band.designs.iter().enumerate() {
            let (Ok(coarse), Ok(fine), Ok(finest_response)) =
                (&mut self.designs[index], &finer.designs[index], &finest.responses[index])
            else {
                continue;
            };
            let found = (&self.hydrodynamics, &coarse.response);
            let first = differences(design, [found, (&finer.hydrodynamics, &fine.response)]);
            let second = differences(design, [found, (&finest.hydrodynamics, finest_response)]);
            for (estimate, (a, b)) in coarse.estimates.iter_mut().zip(first.iter().zip(second)) {
                estimate.linear = estimate.linear.max(SAFETY * a.linear.min(b.linear));
                if let (Some(stated), Some(a), Some(b)) =
                    (&mut estimate.mean_force, a.mean_force, b.mean_force)
                {
                    *stated = stated.max(SAFETY * a.min(b));
                }
            }
        }
    }

    /// For each wave, how far the worst design's estimates exceed the goal.
    pub fn excesses(&self, band: &Band) -> Vec<Excess> {
        let mut excesses = vec![Excess::default(); band.waves.len()];
        for design in self.designs.iter().flatten() {
            for (wave, estimate) in design.estimates.iter().enumerate() {
                let excess = band.goals[wave].excess(estimate);
                excesses[wave] = excesses[wave].max(excess);
            }
        }
        excesses
    }

    /// The greatest excess at any wave.
    pub fn excess(&self, band: &Band) -> Excess {
        self.excesses(band).into_iter().fold(Excess::default(), Excess::max)
    }
}

/// A design's response to one solution, with the hydrodynamics that it came from.
type Side<'a> = (&'a Hydrodynamics, &'a Response);

/// For each wave, how far the first side's results lie from the second's.
fn differences(design: &Design, sides: [Side; 2]) -> Vec<ErrorEstimate> {
    let at_wave = |wave: usize| {
        let [found, wanted] =
            sides.map(|(water, response)| Recorder { water, design }.entry(wave, &response[wave]));
        design.bodies.norm.difference(&found, &wanted)
    };
    (0..sides[0].1.len()).into_par_iter().map(at_wave).collect()
}

/// For each wave, the estimated error of the first side. The second is its comparison.
fn estimates(design: &Design, sides: [Side; 2]) -> Vec<ErrorEstimate> {
    let estimate = |difference: f64| (SAFETY * difference).max(LEAST_ESTIMATE);
    let mut estimates = Vec::new();
    for (wave, difference) in differences(design, sides).into_iter().enumerate() {
        let beside = beside_waterlines(design, &sides[0].1[wave], &sides[1].1[wave]);
        // Both solutions may share an error of round-off or truncation, which a sharp resonance magnifies.
        // The identities among the coefficients still show it.
        let checks = sides[0].0.waves[wave].checks.iter();
        let residual = checks.map(|&(_, residual)| residual).fold(0.0, f64::max);
        estimates.push(ErrorEstimate {
            linear: estimate(difference.linear.max(residual)),
            mean_force: difference.mean_force.map(|gap| estimate(gap.max(beside))),
            corner_strength: difference.corner_strength.map(estimate),
        });
    }
    estimates
}

/// The largest relative change in a mean force if it took the elevation beside a sloping waterline.
/// Both responses must come from the same cells, so that the points are the same.
fn beside_waterlines(design: &Design, found: &WaveResponse, wanted: &WaveResponse) -> f64 {
    let mut largest = 0.0f64;
    for ((case, found), (_, wanted)) in found.mean_loads.iter().zip(&wanted.mean_loads) {
        let force = &wanted.force;
        for (a, b) in found.beside_waterlines.iter().zip(&wanted.beside_waterlines) {
            let changed: Vec<f64> = (0..force.len()).map(|i| force[i] + (a[i] - b[i])).collect();
            let change =
                design.bodies.norm.mean_forces(&changed, force, *case == LoadCase::Floating);
            largest = largest.max(change);
        }
    }
    largest
}

/// A corner's strength converges slowly, and no run refines for it. So a run that is free to choose
/// its space reports the comparison's, whose error the estimate bounds too.
fn take_strengths(reported: &mut Hydrodynamics, comparison: &Hydrodynamics) {
    for (at, better) in reported.waves.iter_mut().zip(&comparison.waves) {
        let incident = at.incident.iter_mut().zip(&better.incident);
        let incident = incident.map(|(found, wanted)| (&mut found.outputs, &wanted.outputs));
        for (found, wanted) in at.radiation.iter_mut().zip(&better.radiation).chain(incident) {
            if found.strengths.len() == wanted.strengths.len() {
                found.strengths.clone_from(&wanted.strengths);
            }
        }
    }
}
