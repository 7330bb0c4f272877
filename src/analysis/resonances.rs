//! What floating bodies need before a run: their critical damping, and default frequencies that
//! reach and resolve each resonance. The designs that share a solution get the same frequencies.

use super::prepared::Analysis;
use super::scan::Scan;
use super::{directions, frequencies};
use crate::diagnostics::{Log, Result};
use crate::hydro::{Coefficients, Curves, Oscillator};
use crate::results::Frequency;

/// The scan has this many frequencies, from this share of the default range's highest.
const SCANNED: usize = 120;
const LOWEST_SCANNED: f64 = 0.01;

/// Of the scan's interpolation.
const TOLERANCE: f64 = 1e-3;

/// The frequencies reach from the first times the lowest natural one to the second times the highest.
const REACH: [f64; 2] = [0.7, 1.2];

/// The longest step over its distance from a resonance. The first misses a peak's height by 1% at
/// most, and the second, for use in a sea, its area by 0.2%.
const STEPS: [f64; 2] = [0.3, 0.1];

/// A run is solved again if its own results show steps this many times too long.
const FAR_TOO_LONG: f64 = 2.0;

/// A step shorter than this share of its frequency is not halved. Such a peak has no damping.
const SHORTEST_STEP: f64 = 1e-6;

/// No more frequencies than this are added. If more are needed, all steps grow by the factor.
const MOST_ADDED: usize = 2000;
const LOOSENING: f64 = 1.5;

pub(super) fn prepare(designs: &mut [Analysis]) -> Result<()> {
    let lead = &designs[0];
    let has_ratios = designs.iter().any(|design| !design.settings.damping_ratio.is_empty());
    let follows = follows_resonances(designs);
    if !(follows || has_ratios && lead.has_incident_waves()) {
        return Ok(());
    }
    // Critical damping is that of a free oscillation, square on.
    let mut headings = if follows { directions::to_solve(&lead.settings)? } else { Vec::new() };
    let solved = headings.len();
    if has_ratios && !headings.contains(&0.0) {
        headings.push(0.0);
    }
    let square_on = headings.iter().position(|&heading| heading == 0.0);

    let [default, mut highest] = frequencies::of_body(&lead.domain, &lead.settings);
    let mut lowest = LOWEST_SCANNED * default;
    if follows {
        let omegas = lead.finite_frequencies();
        (lowest, highest) = (lowest.min(omegas[0]), highest.max(omegas[omegas.len() - 1]));
    }
    // Evenly in √ω, since the added mass may go as log ω in long waves.
    let at = |step: usize| {
        (lowest.sqrt() + (highest.sqrt() - lowest.sqrt()) * step as f64 / SCANNED as f64).powi(2)
    };
    let omegas: Vec<f64> = (0..=SCANNED).map(at).collect();
    let curves = Scan::up_to(lead, highest, headings)?.curves(&omegas, TOLERANCE)?;

    for design in designs.iter_mut().filter(|design| !design.settings.damping_ratio.is_empty()) {
        let (curves, mut log) = (&curves[square_on.expect("it was added")], Log::default());
        let damping = design.oscillator().ratio_damping(curves, &mut log);
        design.bodies.restraints.add_ratio_damping(damping);
        design.log.notes.extend(log.notes);
    }
    if follows {
        let curves = &curves[..solved];
        let omegas = resolved(designs, curves, &widened(designs, curves));
        designs.iter_mut().try_for_each(|design| design.add_frequencies(&omegas))?;
    }
    Ok(())
}

/// The scan is less accurate than the run, so it may have misplaced a narrow resonance. If the run's
/// own entries, in every direction, show that, this adds frequencies and returns true.
pub(super) fn correct(designs: &mut [Analysis], entries: &[Frequency]) -> Result<bool> {
    if !follows_resonances(designs) {
        return Ok(false);
    }
    let (bodies, omegas) = (&designs[0].bodies.list, designs[0].finite_frequencies());
    let curves: Vec<_> = entries.chunks(omegas.len()).map(|it| Curves::new(bodies, it)).collect();
    if bisected(designs, &curves, &omegas, FAR_TOO_LONG, omegas.len()).is_some() {
        return Ok(false);
    }
    let more = resolved(designs, &curves, &omegas);
    designs.iter_mut().try_for_each(|design| design.add_frequencies(&more))?;
    Ok(more.len() > omegas.len())
}

fn follows_resonances(designs: &[Analysis]) -> bool {
    designs[0].chooses_frequencies
        && designs[0].has_incident_waves()
        && designs.iter().any(|design| design.bodies.any_floats())
}

/// The frequencies so far, with one more at either end if a natural frequency lies near or beyond it.
fn widened(designs: &[Analysis], curves: &[Curves]) -> Vec<f64> {
    let (mut omegas, scanned) = (designs[0].finite_frequencies(), curves[0].omegas());
    let (first, last) = (omegas[0], omegas[omegas.len() - 1]);
    let (mut lowest, mut highest) = (first, last);
    for oscillator in designs.iter().map(Analysis::oscillator) {
        for curves in curves {
            let oscillations = oscillator.oscillations(curves, &scanned);
            for found in oscillations.iter().filter(|it| !oscillator.is_of_the_water(curves, it)) {
                lowest = lowest.min(REACH[0] * found.omega).max(scanned[0]);
                highest = highest.max(REACH[1] * found.omega).min(scanned[scanned.len() - 1]);
            }
        }
    }
    let [lowest, highest] = [lowest, highest].map(|omega| rounded(omega, 3));
    if lowest < 0.99 * first {
        omegas.insert(0, lowest);
    }
    if highest > 1.01 * last {
        omegas.push(highest);
    }
    omegas
}

/// As [`bisected`], with the shortest steps that the limits allow.
fn resolved(designs: &[Analysis], curves: &[Curves], omegas: &[f64]) -> Vec<f64> {
    let most = directions::most_frequencies(&designs[0].settings).min(omegas.len() + MOST_ADDED);
    let mut slacks = (0..12).map(|times| LOOSENING.powi(times));
    slacks.find_map(|slack| bisected(designs, curves, omegas, slack, most)).unwrap_or(omegas.into())
}

/// Halves each step until it is short for its distance from every resonance of every design, in
/// every direction. `None` if that takes more than `most` frequencies.
fn bisected(
    designs: &[Analysis],
    curves: &[Curves],
    omegas: &[f64],
    slack: f64,
    most: usize,
) -> Option<Vec<f64>> {
    let oscillators: Vec<Oscillator> = designs.iter().map(Analysis::oscillator).collect();
    let sea = frequencies::of_seas(designs.iter().map(|design| &design.settings));
    let is_too_long = |curves: &Curves, from: &Coefficients, to: &Coefficients| {
        let is_in_sea = sea.is_some_and(|sea| to.omega > sea.lowest && from.omega < sea.highest);
        let longest = slack * STEPS[usize::from(is_in_sea)];
        to.omega - from.omega > SHORTEST_STEP * to.omega
            && oscillators.iter().any(|oscillator| oscillator.relative_step([from, to]) > longest)
            && curves.are_resolved_at(0.5 * (from.omega + to.omega))
    };
    let mut omegas = omegas.to_vec();
    for curves in curves {
        // The next frequency is at the end.
        let mut ahead: Vec<Coefficients> = omegas.drain(..).rev().map(|it| curves.at(it)).collect();
        while let Some(from) = ahead.pop() {
            while let Some(to) = ahead.last().filter(|to| is_too_long(curves, &from, to)) {
                ahead.push(curves.at(rounded(0.5 * (from.omega + to.omega), 9)));
            }
            omegas.push(from.omega);
            if omegas.len() + ahead.len() > most {
                return None;
            }
        }
    }
    Some(omegas)
}

/// To so many significant digits.
fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().expect("it is a number")
}
