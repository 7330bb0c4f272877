//! The response of designs to their irregular seas.

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::equation::EquationOfMotion;
use super::linearisation::WaveTrain;
use super::motions::{ForcedEquation, Motions};
use super::regular::WaveResponse;
use super::sea_error::{GaugedWaves, Gauges, SeaError};
use super::slow_drift::SlowMotion;
use super::statistics::{Components, SeaWave};
use super::transfer::Transfer;
use crate::diagnostics::Result;
use crate::hydrodynamics::{FLOWS_IN_A_BATCH, Hydrodynamics};
use crate::model::{Design, SeaHeading};
use crate::modes::LoadCase;
use crate::results::{ErrorEstimate, SeaResponse};
use crate::waves::SeaState;

/// A design, with its answers to each wave of the hydrodynamics.
#[derive(Clone, Copy)]
pub(crate) struct InRegularWaves<'a> {
    pub design: &'a Design,
    pub response: &'a [WaveResponse],
    /// Empty without an estimate.
    pub estimates: &'a [ErrorEstimate],
}

/// One design in one sea at one heading.
pub(crate) struct InSea {
    /// They have no error estimate yet.
    pub statistics: SeaResponse,
    pub error: SeaError,
    /// The intervals between frequencies that hold most of the error from their spacing.
    pub too_long: Vec<[f64; 2]>,
    /// The spectral moments m₀ and m₂ of the motions, for each pair of modes.
    pub motion_moments: [DMatrix<f64>; 2],
    /// What slow drift needs of each wave, with the directions slowest. Empty unless the design stands
    /// for this sea alone.
    pub(super) waves: Vec<SeaWave>,
    /// `None` unless the design is moored.
    pub slow_motion: Option<SlowMotion>,
}

/// What the bodies and the vortices do at each wave of one sea.
#[derive(Default)]
struct SeaMotions {
    /// Empty without vortices.
    held: Vec<Motions>,
    /// Empty if no body floats.
    floating: Vec<Motions>,
}

/// The waves over which seas at one heading are summed.
pub(super) struct Grid<'a> {
    water: &'a Hydrodynamics,
    heading: &'a SeaHeading,
    /// The frequencies, rising. Every direction has them all.
    omegas: Vec<f64>,
    /// The index in the hydrodynamics of each frequency in each direction, the directions slowest.
    pub waves: Vec<usize>,
}

/// For each design, its answer in each of its seas at each heading, with the headings slowest. A design
/// with a sea needs two frequencies or more.
pub(crate) fn in_seas(
    water: &Hydrodynamics,
    designs: &[InRegularWaves],
    headings: &[SeaHeading],
) -> Vec<Result<Vec<InSea>>> {
    let mut found: Vec<Result<Vec<InSea>>> = designs.iter().map(|_| Ok(Vec::new())).collect();
    for heading in headings {
        let grid = Grid::new(water, heading);
        let mut nonlinear = Vec::new();
        for (index, regular) in designs.iter().enumerate() {
            if !regular.design.is_linear() || regular.design.has_best_damping() {
                nonlinear.extend(regular.design.seas().map(|sea| (index, sea)));
            } else if let Ok(answers) = &mut found[index]
                && regular.design.has_seas()
            {
                answers.extend(grid.linear(regular));
            }
        }
        for batch in nonlinear.chunks((FLOWS_IN_A_BATCH / grid.waves.len().max(1)).max(1)) {
            let jobs: Vec<_> = batch.iter().map(|&(index, sea)| (designs[index], sea)).collect();
            for (&(index, _), answer) in batch.iter().zip(grid.nonlinear(&jobs)) {
                match (&mut found[index], answer) {
                    (Ok(answers), Ok(answer)) => answers.push(answer),
                    (Ok(_), Err(error)) => found[index] = Err(error),
                    (Err(_), _) => {}
                }
            }
        }
    }
    found
}

impl<'a> Grid<'a> {
    pub fn new(water: &'a Hydrodynamics, heading: &'a SeaHeading) -> Self {
        let directions = heading.directions.iter();
        let waves: Vec<usize> =
            directions.flat_map(|&(angle, _)| water.at_heading(angle)).collect();
        let first_direction = &waves[..waves.len() / heading.directions.len()];
        let omegas = first_direction.iter().map(|&wave| water.waves[wave].wave.omega).collect();
        Self { water, heading, omegas, waves }
    }

    /// A linear design moves in every sea as it does in regular waves.
    fn linear(&self, regular: &InRegularWaves) -> Vec<InSea> {
        let design = regular.design;
        let case = if design.responds() { LoadCase::Floating } else { LoadCase::Fixed };
        let transfer =
            |&wave: &usize| regular.response[wave].transfer(design, &self.water.waves[wave], case);
        let transfers: Vec<Transfer> = self.waves.iter().map(transfer).collect();
        let gauges = self.gauges(regular, &transfers, None);
        let seas: Vec<SeaState> = design.seas().collect();
        seas.par_iter()
            .map(|&sea| self.sum(design, sea, &transfers, None, &gauges, Vec::new()))
            .collect()
    }

    /// With drag, vortices or a best damping, each sea has motions and mean loads of its own.
    fn nonlinear(&self, jobs: &[(InRegularWaves, SeaState)]) -> Vec<Result<InSea>> {
        let motions: Vec<Result<SeaMotions>> =
            jobs.par_iter().map(|&(regular, sea)| self.motions(regular.design, sea)).collect();
        let mut flows = Vec::new();
        for of_job in motions.iter().flatten().filter(|of_job| of_job.held.is_empty()) {
            let waves = self.waves.iter().zip(&of_job.floating);
            flows.extend(waves.map(|(&wave, motions)| motions.flow(wave, LoadCase::Floating)));
        }
        let mut loads = self.water.mean_loads(&flows).into_iter();

        let mut answers = Vec::new();
        for ((regular, sea), motions) in jobs.iter().zip(motions) {
            answers.push(motions.map(|SeaMotions { held, floating }| {
                let design = regular.design;
                let mut transfers = |case: LoadCase, motions: &[Motions]| {
                    let mut transfers = Vec::new();
                    for (&wave, motions) in self.waves.iter().zip(motions) {
                        let load = if held.is_empty() { loads.next().flatten() } else { None };
                        // A mean load that failed its check in a regular wave is no better in a sea.
                        let is_withheld = !regular.response[wave].gives_mean_force(case);
                        let at = &self.water.waves[wave];
                        transfers.push(Transfer::new(
                            design,
                            at,
                            case,
                            Some(motions),
                            load.as_ref(),
                            is_withheld,
                        ));
                    }
                    transfers
                };
                let when_held = transfers(LoadCase::Fixed, &held);
                let afloat = transfers(LoadCase::Floating, &floating);
                let as_designed = if afloat.is_empty() { &when_held } else { &afloat };
                let when_held = Some(&when_held[..]).filter(|it| !it.is_empty());
                let drag_damping =
                    floating.first().map_or(Vec::new(), |it| it.drag_damping.clone());
                let gauges = self.gauges(regular, as_designed, when_held);
                self.sum(design, *sea, as_designed, when_held, &gauges, drag_damping)
            }));
        }
        answers
    }

    /// The motions at each wave, with the one set of linear losses that holds in a sea.
    fn motions(&self, design: &Design, sea: SeaState) -> Result<SeaMotions> {
        let variances = self.variances(sea);
        let in_waves = |equation: EquationOfMotion| {
            let forced = self
                .waves
                .iter()
                .map(|&wave| ForcedEquation::new(&equation, &self.water.waves[wave]));
            WaveTrain::new(forced.zip(variances.iter().copied()).collect(), Some(sea)).motions()
        };
        let mut motions = SeaMotions::default();
        if design.sheds_vortices() {
            motions.held = in_waves(EquationOfMotion::held(design))?;
        }
        if design.responds() {
            motions.floating = in_waves(EquationOfMotion::new(design))?;
        }
        Ok(motions)
    }

    /// The variance of the elevation that each wave stands for.
    pub fn variances(&self, sea: SeaState) -> Vec<f64> {
        let of_frequencies = sea.variances(&self.omegas);
        let mut variances = Vec::new();
        for (_, share) in &self.heading.directions {
            variances.extend(of_frequencies.iter().map(|variance| share * variance));
        }
        variances
    }

    fn highest(&self) -> f64 {
        self.omegas[self.omegas.len() - 1]
    }

    fn reaches_short_waves(&self) -> bool {
        self.water.short_waves_from.is_some_and(|omega| self.highest() >= omega)
    }

    pub fn gauges(
        &self,
        regular: &InRegularWaves,
        transfers: &[Transfer],
        held: Option<&[Transfer]>,
    ) -> Gauges<'_> {
        let estimate = |&wave: &usize| regular.estimates.get(wave).copied().unwrap_or_default();
        let estimates: Vec<ErrorEstimate> = self.waves.iter().map(estimate).collect();
        let shares: Vec<f64> = self.heading.directions.iter().map(|&(_, share)| share).collect();
        let waves = GaugedWaves { transfers, held, estimates: &estimates, shares: &shares };
        Gauges::new(regular.design, &self.omegas, self.reaches_short_waves(), &waves)
    }

    /// `transfers` has an entry for each wave. With vortices, so has `held`, for the held bodies.
    fn sum(
        &self,
        design: &Design,
        sea: SeaState,
        transfers: &[Transfer],
        held: Option<&[Transfer]>,
        gauges: &Gauges,
        drag_damping: Vec<f64>,
    ) -> InSea {
        let mut tail = Vec::new();
        if self.reaches_short_waves() {
            let [_, above] = sea.variances_outside([self.omegas[0], self.highest()]);
            let shortest = transfers.iter().skip(self.omegas.len() - 1).step_by(self.omegas.len());
            tail.extend(
                shortest.zip(&self.heading.directions).map(|(it, (_, share))| (it, share * above)),
            );
        }
        let waves = transfers.iter().zip(self.variances(sea)).collect();
        let components = Components { waves, tail, duration: design.duration };
        let (error, too_long) = gauges.errors(sea);
        let mut statistics =
            components.statistics(sea, self.heading, &self.water.parts, drag_damping);
        let held = held.map(|held| Components {
            waves: held.iter().zip(self.variances(sea)).collect(),
            tail: Vec::new(),
            duration: design.duration,
        });
        held.as_ref().unwrap_or(&components).add_excitation(&mut statistics);
        components.add_devices(design, &mut statistics);
        if let Some(held) = held {
            held.add_vortices(self.water, LoadCase::Fixed, &mut statistics);
            if design.responds() {
                components.add_vortices(self.water, LoadCase::Floating, &mut statistics);
            }
        }
        InSea {
            statistics,
            error,
            too_long,
            motion_moments: components.motion_moments(),
            waves: SeaWave::all(design, &components),
            slow_motion: None,
        }
    }
}
