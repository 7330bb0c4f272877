//! Solves the waves that slow drift needs, and adds it to the answers of the moored designs.

use std::sync::Arc;

use super::{obstacle, obstacle_afloat, solve};
use crate::analysis::adapt::Discretisation;
use crate::analysis::answers::Answers;
use crate::analysis::cells::Cells;
use crate::diagnostics::{Log, Result};
use crate::hydro::{Purpose, SecondOrderWater};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Method, Model};
use crate::response::{FullLoads, InRegularWaves, Lattice, SlowWater, add_slow_drift, is_moored};
use crate::settings::{Settings, Side};

/// The goal of this solution. The sums over a lattice err by a few parts in a thousand.
const TOLERANCE: f64 = 1e-4;

/// The digits of the evanescent modes beyond the ends.
const TAIL_DIGITS: f64 = 3.0;

/// The most multiples of the lattices' common step that are solved.
const MOST_MULTIPLES: f64 = 2000.0;

/// Below the seas' lowest frequency so many more are solved, each this many times lower than the last.
const LONG_WAVES: i32 = 18;
const LONG_WAVE_RATIO: f64 = 1.3;

/// In rad/s. No lower frequency can be asked for.
const LOWEST: f64 = 1e-4;

pub(in crate::analysis) fn complete(model: &Model, answers: &mut Answers) -> Result<()> {
    let Answers { hydrodynamics, designs, regular, seas, design_logs, plan, .. } = answers;
    let mut moored = Vec::new();
    for (index, (design, regular)) in designs.iter().zip(regular).enumerate() {
        if let (Ok(regular), Ok(_), true) = (regular, &seas[index], is_moored(design)) {
            let (response, estimates) = (&regular.response, &regular.estimates);
            moored.push((index, InRegularWaves { design, response, estimates }));
        }
    }
    if moored.is_empty() {
        return Ok(());
    }

    let headings = &model.waves.headings;
    let mut lattices = Vec::new();
    if obstacle(&model.water).or_else(|| obstacle_afloat(&model.water)).is_none()
        && headings.iter().any(|heading| heading.is_square_on())
    {
        for (_, InRegularWaves { design, response, .. }) in &moored {
            lattices
                .extend(design.seas().map(|sea| Lattice::new(hydrodynamics, response, 0.0, sea)));
        }
    }
    let lowest = plan.finite().into_iter().fold(f64::INFINITY, f64::min);
    let slow = slow_water(model, lowest, &lattices)?;
    for (index, regular) in moored {
        let Ok(of_design) = &mut seas[index] else { continue };
        let log = &mut design_logs[index];
        if let Err(error) = add_slow_drift(hydrodynamics, &slow, regular, headings, of_design, log)
        {
            seas[index] = Err(error);
        }
    }
    Ok(())
}

/// `lowest` is the seas' lowest frequency. The full loads are wanted on the `lattices`, if there are any.
fn slow_water(model: &Model, lowest: f64, lattices: &[Lattice]) -> Result<SlowWater> {
    let method = Method::new(&Settings { tolerance: Some(TOLERANCE), ..Settings::default() });
    let model = &Model { method, ..model.clone() };
    let first = |highest: f64| -> Result<Discretisation> {
        let cells = Cells::new(model, Some(highest), &mut Log::default())?;
        Ok(Discretisation::first(model, &cells, Some(highest), model.method.goal))
    };
    let long_waves_below = |omega: f64| -> Vec<f64> {
        let omegas = (1..=LONG_WAVES).rev().map(|index| omega * LONG_WAVE_RATIO.powi(-index));
        omegas.filter(|&omega| omega >= LOWEST).collect()
    };

    let mut hydrodynamics = Hydrodynamics::default();
    let mut headings = model.waves.listed_angles();
    let mut full = None;
    if let Some(highest) = lattices.iter().map(Lattice::highest).reduce(f64::max) {
        let shortest = lattices.iter().map(|lattice| lattice.step).fold(f64::INFINITY, f64::min);
        let step = shortest.max(highest / MOST_MULTIPLES);
        let count = (highest / step).round() as usize;
        let mut omegas: Vec<f64> = (1..=count).map(|multiple| multiple as f64 * step).collect();
        omegas.extend(long_waves_below(step).into_iter().rev().take(LONG_WAVES as usize / 2));
        let solved;
        (solved, hydrodynamics) =
            solve(model, &first(highest)?, &[0.0], &omegas, Purpose::Reported)?;
        let source = Arc::new(SecondOrderWater::new(solved, TAIL_DIGITS));
        full = Some(FullLoads { step, count, source });
        headings.retain(|&heading| heading != 0.0);
    }
    let omegas = long_waves_below(lowest);
    if !(headings.is_empty() || omegas.is_empty()) {
        hydrodynamics.append(solve(model, &first(lowest)?, &headings, &omegas, Purpose::Scan)?.1);
    }
    let water = &model.water;
    let direction = if water.incoming == Some(Side::Right) { -1.0 } else { 1.0 };
    Ok(SlowWater { hydrodynamics, full, depth: water.depth, direction })
}
