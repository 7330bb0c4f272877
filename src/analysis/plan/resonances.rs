//! Default frequencies that reach and resolve each resonance: of the floating bodies, and of the water
//! in gaps and moonpools. The designs that share a solution get the same frequencies.

use super::first::BodyRange;
use super::scan::Scan;
use super::wave_plan::{Reason, WavePlan, rounded};
use crate::analysis::cells::Cells;
use crate::diagnostics::Result;
use crate::hydrodynamics::{Coefficients, Hydrodynamics};
use crate::model::{Design, Model};
use crate::response::{Curves, EquationOfMotion};

/// The number of intervals with which a scan starts.
const SCANNED: usize = 120;
/// A scan starts at this share of the default range's highest frequency.
const LOWEST_SCANNED: f64 = 0.01;

/// The tolerance of the scan's interpolation.
const TOLERANCE: f64 = 1e-3;

/// The frequencies reach down to this multiple of the lowest natural frequency.
const REACH_BELOW: f64 = 0.7;
/// The frequencies reach up to this multiple of the highest natural frequency.
const REACH_ABOVE: f64 = 1.2;

/// The longest step over its distance from a resonance. It misses a peak's height by 1% at most.
const LONGEST_STEP: f64 = 0.3;
/// The same in a run with a sea, where it misses a peak's area by 0.2% at most.
const LONGEST_STEP_IN_A_SEA: f64 = 0.1;

/// A straight line between two frequencies misses a level by no more than this many times the square of
/// their longest step. That is what it misses at a resonance with such steps.
const BEND_OF_LEVELS: f64 = 0.25;

/// A peak of a level beyond the default range is reached if it is this high: 1.5 times the natural size.
const LEAST_PEAK: f64 = 2.25;

/// Natural frequencies are sought down to this share of the scan's lowest frequency, by extrapolation.
const BELOW_THE_SCAN: f64 = 0.02;
/// The scan goes on down to such a root in this many steps.
const STEPS_BELOW: i32 = 30;

/// Frequencies are added after a run if its own results show steps this many times too long.
const FAR_TOO_LONG: f64 = 2.0;

/// A step shorter than this share of its frequency is not halved. Such a peak has no damping.
const SHORTEST_STEP: f64 = 1e-6;

/// No more frequencies than this are added.
const MOST_ADDED: usize = 2000;
/// While more would be needed, all steps grow by this factor.
const LOOSENING: f64 = 1.5;
const MOST_LOOSENINGS: i32 = 12;

/// The water's coefficients over all frequencies at which the bodies may resonate.
pub(crate) struct Scanned {
    /// In each direction of the run, if the plan is to follow the resonances.
    in_directions: Vec<Curves>,
    /// Square on, if a design has damping ratios: critical damping is that of a free oscillation.
    pub square_on: Option<Curves>,
}

impl Scanned {
    /// Whether it holds all that [`scan`] would find for other designs.
    pub(in crate::analysis) fn serves(
        &self,
        model: &Model,
        plan: &WavePlan,
        designs: &[Design],
    ) -> bool {
        let has_ratios = designs.iter().any(|design| !design.damping_ratios.is_empty());
        let reaches_all_roots =
            |curves: &Curves| slowest_root(designs, curves, curves.omegas()[0]).is_none();
        let mut needed = self
            .in_directions
            .first()
            .into_iter()
            .chain(self.square_on.as_ref().filter(|_| has_ratios));
        follows_resonances(model, plan, designs) != self.in_directions.is_empty()
            && (!has_ratios || self.square_on.is_some())
            && needed.all(reaches_all_roots)
    }
}

/// Scans whatever the designs need, which may be nothing.
pub(in crate::analysis) fn scan(
    model: &Model,
    cells: &Cells,
    plan: &WavePlan,
    designs: &[Design],
) -> Result<Scanned> {
    let has_ratios = plan.incident_frequencies(model) > 0
        && designs.iter().any(|design| !design.damping_ratios.is_empty());
    let follows = follows_resonances(model, plan, designs);
    let mut headings = if follows { model.waves.directions() } else { Vec::new() };
    let directions = headings.len();
    if has_ratios && !headings.contains(&0.0) {
        headings.push(0.0);
    }
    if headings.is_empty() {
        return Ok(Scanned { in_directions: Vec::new(), square_on: None });
    }
    let square_on = headings.iter().position(|&heading| heading == 0.0).filter(|_| has_ratios);

    let range = BodyRange::new(model, cells);
    let mut lowest = LOWEST_SCANNED * range.highest_default;
    let mut highest = range.highest_resonance;
    if follows {
        let planned = plan.finite();
        lowest = lowest.min(planned[0]);
        highest = highest.max(planned[planned.len() - 1]);
    }
    // Evenly in √ω, since the added mass may go as log ω in long waves.
    let step = (highest.sqrt() - lowest.sqrt()) / SCANNED as f64;
    let omegas: Vec<f64> =
        (0..=SCANNED).map(|it| (lowest.sqrt() + step * it as f64).powi(2)).collect();
    let follows_levels = follows && model.water.gaps_resonate_below.is_some();
    let goal = plan.strictest_aim(model);
    let scan = Scan { follows_levels, ..Scan::over(model, cells, &omegas, goal, headings)? };
    let mut curves = scan.curves(&omegas, TOLERANCE)?;
    if let Some(root) = slowest_root(designs, &curves[0], lowest) {
        let ratio = (REACH_BELOW * REACH_BELOW * root / lowest).powf(1.0 / f64::from(STEPS_BELOW));
        let lower: Vec<f64> =
            (1..=STEPS_BELOW).rev().map(|step| lowest * ratio.powi(step)).collect();
        scan.add(&mut curves, &scan.solve(&lower)?);
    }
    let square_on = square_on.map(|index| curves[index].clone());
    curves.truncate(directions);
    Ok(Scanned { in_directions: curves, square_on })
}

/// The lowest natural frequency near or below the start of a scan, as a soft mooring gives.
fn slowest_root(designs: &[Design], curves: &Curves, lowest: f64) -> Option<f64> {
    let bracket = [BELOW_THE_SCAN * lowest, lowest / REACH_BELOW];
    let mut slowest = None;
    for equation in designs.iter().map(EquationOfMotion::new) {
        for root in equation.oscillations(curves, &bracket) {
            if equation.natural_frequency(curves, &root).damping_ratio.is_some() {
                slowest = Some(root.omega.min(slowest.unwrap_or(lowest)));
            }
        }
    }
    slowest
}

/// The plan with the frequencies that reach and resolve the resonances that a scan shows.
pub(in crate::analysis) fn followed(
    model: &Model,
    plan: &WavePlan,
    designs: &[Design],
    scanned: &Scanned,
) -> WavePlan {
    let curves = &scanned.in_directions;
    if curves.is_empty() {
        return plan.clone();
    }
    let widened = widened(plan.finite(), designs, curves);
    plan.with(&resolved(model, designs, curves, &widened), Reason::Resonance)
}

/// A scan is less accurate than the run, so it may have misplaced a narrow resonance. This is the plan
/// with more frequencies wherever the run's own hydrodynamics show that.
pub(in crate::analysis) fn corrected(
    model: &Model,
    plan: &WavePlan,
    designs: &[Design],
    water: &Hydrodynamics,
) -> WavePlan {
    if !follows_resonances(model, plan, designs) {
        return plan.clone();
    }
    let at_heading = |heading| Curves::at_heading(&model.water.bodies.modes, water, heading);
    let curves: Vec<Curves> = model.waves.directions().into_iter().map(at_heading).collect();
    let omegas = plan.finite();
    if bisected(designs, &curves, &omegas, FAR_TOO_LONG, omegas.len()).is_some() {
        return plan.clone();
    }
    plan.with(&resolved(model, designs, &curves, &omegas), Reason::Resonance)
}

fn follows_resonances(model: &Model, plan: &WavePlan, designs: &[Design]) -> bool {
    let may_resonate =
        designs.iter().any(Design::any_floats) || model.water.gaps_resonate_below.is_some();
    plan.is_chosen() && plan.incident_frequencies(model) > 0 && may_resonate
}

/// The frequencies, with one more at either end if a resonance lies near or beyond it.
fn widened(mut omegas: Vec<f64>, designs: &[Design], curves: &[Curves]) -> Vec<f64> {
    let scanned = curves[0].omegas();
    let mut lowest = omegas[0];
    let mut highest = omegas[omegas.len() - 1];
    for equation in designs.iter().map(EquationOfMotion::new) {
        for curves in curves {
            let oscillations = equation.oscillations(curves, &scanned);
            for found in oscillations.iter().filter(|it| !equation.is_of_the_water(curves, it)) {
                lowest = lowest.min(REACH_BELOW * found.omega).max(scanned[0]);
                highest = highest.max(REACH_ABOVE * found.omega).min(scanned[scanned.len() - 1]);
            }
        }
    }
    for peak in curves.iter().flat_map(|curves| curves.peaks_of_levels(LEAST_PEAK)) {
        highest = highest.max(REACH_ABOVE * peak).min(scanned[scanned.len() - 1]);
    }
    let [lowest, highest] = [lowest, highest].map(|omega| rounded(omega, 3));
    if lowest < 0.99 * omegas[0] {
        omegas.insert(0, lowest);
    }
    if highest > 1.01 * omegas[omegas.len() - 1] {
        omegas.push(highest);
    }
    omegas
}

/// As [`bisected`], with the shortest steps that the limits allow.
fn resolved(model: &Model, designs: &[Design], curves: &[Curves], omegas: &[f64]) -> Vec<f64> {
    let most = model.waves.most_frequencies().min(omegas.len() + MOST_ADDED);
    let mut slacks = (0..MOST_LOOSENINGS).map(|times| LOOSENING.powi(times));
    slacks.find_map(|slack| bisected(designs, curves, omegas, slack, most)).unwrap_or(omegas.into())
}

/// Halves each step until it is short for its distance from every resonance of every design, in
/// every direction. `None` if that takes more than `most` frequencies.
fn bisected(
    designs: &[Design],
    curves: &[Curves],
    omegas: &[f64],
    slack: f64,
    most: usize,
) -> Option<Vec<f64>> {
    let equations: Vec<EquationOfMotion> = designs.iter().map(EquationOfMotion::new).collect();
    let has_seas = designs.iter().any(Design::integrates_a_spectrum);
    let longest = slack * if has_seas { LONGEST_STEP_IN_A_SEA } else { LONGEST_STEP };
    let is_too_long = |curves: &Curves, from: &Coefficients, to: &Coefficients| {
        let misses_motions = || {
            equations.iter().any(|equation| equation.relative_step([from, to]) > longest)
                && curves.are_resolved_at(0.5 * (from.omega + to.omega))
        };
        let misses_levels =
            || curves.bend_of_levels([from.omega, to.omega]) > BEND_OF_LEVELS * longest * longest;
        to.omega - from.omega > SHORTEST_STEP * to.omega && (misses_motions() || misses_levels())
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
