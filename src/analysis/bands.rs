//! Splits the waves into bands, each of which is solved in a space of its own.
//!
//! A band has a cost that is fixed, and a cost for each wave that grows with its shortest one. So long
//! waves leave a band if their own space is far smaller.

use std::f64::consts::FRAC_1_SQRT_2;

use super::adapt::Discretisation;
use super::cells::Cells;
use super::plan::PlannedWave;
use super::resolution::highest_finite;
use crate::diagnostics::Result;
use crate::model::{Goal, Model};

/// Long waves get a band of their own if their space is no more than this share of the short ones'.
const SHARE_OF_SIZE: f64 = 0.3;

/// Some waves, and the discretisation at which their goals are likely met.
pub(super) struct PlannedBand {
    pub waves: Vec<PlannedWave>,
    pub first: Discretisation,
}

/// The bands of some waves: the shortest waves first, and the infinite frequency last. Added frequencies
/// above all others have bands of their own, for their looser goal.
pub(super) fn split(
    model: &Model,
    cells: &Cells,
    waves: &[PlannedWave],
) -> Result<Vec<PlannedBand>> {
    let between = |low: f64, high: f64| -> Vec<PlannedWave> {
        waves.iter().filter(|it| low < it.wave.omega && it.wave.omega <= high).copied().collect()
    };
    let eases = model.method.aim(true) != model.method.goal;
    let in_full = waves.iter().filter(|it| !(it.is_added && eases)).map(|it| it.wave.omega);
    let last_in_full = highest_finite(in_full).unwrap_or(0.0);

    let mut bands = Vec::new();
    for (low, high, are_added) in [(last_in_full, f64::MAX, true), (0.0, last_in_full, false)] {
        let omegas: Vec<f64> = between(low, high).iter().map(|it| it.wave.omega).collect();
        let mut rungs = ladder(model, cells, &omegas, model.method.aim(are_added))?;
        while let Some((highest, first)) = rungs.pop() {
            let below = rungs.last().map_or(low, |(highest, _)| *highest);
            bands.push(PlannedBand { waves: between(below, highest), first });
        }
    }
    let infinite = between(f64::MAX, f64::INFINITY);
    if !infinite.is_empty() {
        let cells = cells.for_waves_up_to(model, None)?;
        let first = Discretisation::first(model, &cells, None, model.method.goal);
        bands.push(PlannedBand { waves: infinite, first });
    }
    Ok(bands)
}

/// Discretisations for some finite frequencies, each with the highest that it serves, in rising order.
pub(super) fn ladder(
    model: &Model,
    cells: &Cells,
    omegas: &[f64],
    goal: Goal,
) -> Result<Vec<(f64, Discretisation)>> {
    let rung = |highest: f64| -> Result<_> {
        let cells = cells.for_waves_up_to(model, Some(highest))?;
        Ok((highest, Discretisation::first(model, &cells, Some(highest), goal)))
    };
    let highest_up_to =
        |limit: f64| highest_finite(omegas.iter().copied().filter(|&it| it <= limit));
    let Some(mut highest) = highest_up_to(f64::MAX) else { return Ok(Vec::new()) };
    let mut rungs = vec![rung(highest)?];
    if model.method.order.is_some() {
        return Ok(rungs);
    }
    let size =
        |(_, discretisation): &(f64, Discretisation)| discretisation.size(&model.method) as f64;
    let least = size(&rung(omegas.iter().copied().fold(highest, f64::min))?);
    // In deep water the wavelength doubles from one candidate to the next.
    while least <= SHARE_OF_SIZE * size(&rungs[0])
        && let Some(lower) = highest_up_to(FRAC_1_SQRT_2 * highest)
    {
        let candidate = rung(lower)?;
        if size(&candidate) <= SHARE_OF_SIZE * size(&rungs[0]) {
            rungs.insert(0, candidate);
        }
        highest = lower;
    }
    Ok(rungs)
}
