//! The response of designs to their irregular seas.

use rayon::prelude::*;

use super::drag;
use super::equation::EquationOfMotion;
use super::motions::{ForcedEquation, Motions};
use super::regular::{Response, WaveResponse};
use super::statistics::Components;
use super::transfer::Transfer;
use crate::diagnostics::Result;
use crate::hydrodynamics::{FLOWS_IN_A_BATCH, Flow, Hydrodynamics};
use crate::model::{Design, SeaHeading};
use crate::modes::LoadCase;
use crate::quantities::relative_difference;
use crate::results::SeaResponse;
use crate::waves::SeaState;

/// One design in one sea at one heading.
pub(crate) struct InSea {
    pub statistics: SeaResponse,
    /// The largest relative change in the statistics if every other frequency is left out.
    pub sampling_error: f64,
}

/// The waves over which seas at one heading are summed.
struct Grid<'a> {
    heading: &'a SeaHeading,
    /// The frequencies, rising. Every direction has them all.
    omegas: Vec<f64>,
    /// The index in the hydrodynamics of each frequency in each direction, the directions slowest.
    waves: Vec<usize>,
}

/// For each design, its answer in each of its seas at each heading, with the headings slowest.
/// `responses` are the designs' to regular waves, of which there must be two frequencies or more.
pub(crate) fn in_seas(
    water: &Hydrodynamics,
    designs: &[(&Design, &Response)],
    headings: &[SeaHeading],
) -> Vec<Result<Vec<InSea>>> {
    let mut found: Vec<Result<Vec<InSea>>> = designs.iter().map(|_| Ok(Vec::new())).collect();
    for heading in headings {
        let grid = Grid::new(water, heading);
        let mut with_drag = Vec::new();
        for (index, &(design, response)) in designs.iter().enumerate() {
            if !design.drag.is_empty() {
                with_drag.extend(design.seas().map(|sea| (index, design, sea)));
            } else if let Ok(answers) = &mut found[index]
                && design.has_seas()
            {
                answers.extend(without_drag(water, &grid, design, response));
            }
        }
        for batch in with_drag.chunks((FLOWS_IN_A_BATCH / grid.waves.len().max(1)).max(1)) {
            let jobs: Vec<_> = batch.iter().map(|&(_, design, sea)| (design, sea)).collect();
            for (&(index, ..), answer) in batch.iter().zip(linearised(water, &grid, &jobs)) {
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

/// A linear design moves in every sea as it does in regular waves.
fn without_drag(
    water: &Hydrodynamics,
    grid: &Grid,
    design: &Design,
    response: &[WaveResponse],
) -> Vec<InSea> {
    let case = if design.any_floats() { LoadCase::Floating } else { LoadCase::Fixed };
    let transfer = |&wave: &usize| {
        let regular = &response[wave];
        Transfer::new(design, &water.waves[wave], regular.motions.as_ref(), regular.mean_load(case))
    };
    let transfers: Vec<Transfer> = grid.waves.iter().map(transfer).collect();
    let seas: Vec<SeaState> = design.seas().collect();
    seas.par_iter().map(|&sea| grid.sum(water, design, sea, &transfers, Vec::new())).collect()
}

/// With drag, each sea has motions and mean loads of its own.
fn linearised(
    water: &Hydrodynamics,
    grid: &Grid,
    jobs: &[(&Design, SeaState)],
) -> Vec<Result<InSea>> {
    let motions: Vec<Result<Vec<Motions>>> =
        jobs.par_iter().map(|&(design, sea)| motions_in_sea(water, grid, design, sea)).collect();
    let mut flows = Vec::new();
    for of_job in motions.iter().flatten() {
        for (&wave, motions) in grid.waves.iter().zip(of_job) {
            flows.push(Flow { wave, case: LoadCase::Floating, motion: motions.rao.clone() });
        }
    }
    let mut loads = water.mean_loads(&flows).into_iter();

    let mut answers = Vec::new();
    for (&(design, sea), motions) in jobs.iter().zip(motions) {
        answers.push(motions.map(|motions| {
            let mut transfers = Vec::new();
            for (&wave, motions) in grid.waves.iter().zip(&motions) {
                let load = loads.next().expect("each flow was listed");
                transfers.push(Transfer::new(
                    design,
                    &water.waves[wave],
                    Some(motions),
                    load.as_ref(),
                ));
            }
            grid.sum(water, design, sea, &transfers, motions[0].drag_damping.clone())
        }));
    }
    answers
}

/// The motions at each wave of the grid, with the one linear damping that stands for drag in a sea.
fn motions_in_sea(
    water: &Hydrodynamics,
    grid: &Grid,
    design: &Design,
    sea: SeaState,
) -> Result<Vec<Motions>> {
    let equation = EquationOfMotion::new(design);
    let all: Vec<usize> = (0..grid.omegas.len()).collect();
    let mut waves = Vec::new();
    for (place, variance) in grid.variances(sea, &all) {
        waves.push((ForcedEquation::new(&equation, &water.waves[grid.waves[place]]), variance));
    }
    let drag_damping = drag::in_gaussian_sea(design, &waves, || sea.describe())?;
    let mut motions = Vec::new();
    for (wave, _) in &waves {
        motions
            .push(Motions { rao: wave.solve(&drag_damping)?, drag_damping: drag_damping.clone() });
    }
    Ok(motions)
}

impl<'a> Grid<'a> {
    fn new(water: &Hydrodynamics, heading: &'a SeaHeading) -> Self {
        let directions = heading.directions.iter();
        let waves: Vec<usize> =
            directions.flat_map(|&(angle, _)| water.at_heading(angle)).collect();
        let first_direction = &waves[..waves.len() / heading.directions.len()];
        let omegas = first_direction.iter().map(|&wave| water.waves[wave].wave.omega).collect();
        Self { heading, omegas, waves }
    }

    /// A sea as a sum over the frequencies with these indices: the place of each wave in
    /// `self.waves`, with the variance of the elevation that it stands for.
    fn variances(&self, sea: SeaState, frequencies: &[usize]) -> Vec<(usize, f64)> {
        let omegas: Vec<f64> = frequencies.iter().map(|&index| self.omegas[index]).collect();
        let of_frequencies = sea.variances(&omegas);
        let mut variances = Vec::new();
        for (direction, (_, share)) in self.heading.directions.iter().enumerate() {
            for (frequency, variance) in frequencies.iter().zip(&of_frequencies) {
                variances.push((direction * self.omegas.len() + frequency, share * variance));
            }
        }
        variances
    }

    /// `transfers` has an entry for each wave of the grid.
    fn sum(
        &self,
        water: &Hydrodynamics,
        design: &Design,
        sea: SeaState,
        transfers: &[Transfer],
        drag_damping: Vec<f64>,
    ) -> InSea {
        let over = |frequencies: Vec<usize>| {
            let variances = self.variances(sea, &frequencies).into_iter();
            let waves = variances.map(|(place, variance)| (&transfers[place], variance)).collect();
            let components = Components { waves, duration: design.duration };
            components.statistics(sea, self.heading, &water.parts, drag_damping.clone())
        };
        let last = self.omegas.len() - 1;
        let fine = over((0..=last).collect());
        let rough = over((0..=last).filter(|&index| index % 2 == 0 || index == last).collect());

        let change = |fine: &[f64], rough: &[f64]| {
            relative_difference(rough.iter().copied().zip(fine.iter().copied()), 1e-100)
        };
        // An angle counts as the displacement that it causes.
        let displacements = |response: &SeaResponse| -> Vec<f64> {
            let motions = response.significant_motion.iter().zip(design.bodies.modes.iter());
            motions.map(|(motion, mode)| motion * mode.arm).collect()
        };
        let changes = [
            change(&[fine.coverage], &[rough.coverage]),
            change(&displacements(&fine), &displacements(&rough)),
            change(&fine.significant_tension, &rough.significant_tension),
            change(&fine.mean_force, &rough.mean_force),
            if self.omegas.len() < 5 { 1.0 } else { 0.0 },
        ];
        InSea { statistics: fine, sampling_error: changes.into_iter().fold(0.0, f64::max) }
    }
}
