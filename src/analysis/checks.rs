//! The checks, and what follows when one fails.
//!
//! A residual far above the error estimate shows a fault that both solutions share. The mean force that
//! it concerns is then withheld. A linear result has nothing to stand in for it, so the run fails.

use super::adapt::{Band, Step};
use crate::diagnostics::{Error, Log, Result, counted, listed, short};
use crate::hydro::{SolvedWater, mean_loads};
use crate::hydrodynamics::{FLOWS_IN_A_BATCH, Flow};
use crate::modes::LoadCase;
use crate::response::{Check, Recorder, Response, Retardation};
use crate::results::{Frequency, Results};
use crate::settings::{Export, MeanForce};

/// A check fails if its residual is this many times the estimated error.
const ESTIMATES_ALLOWED: f64 = 20.0;

/// No balance of momentum fails with a residual below this.
const LEAST_DRIFT_FAILURE: f64 = 1e-4;
/// No linear identity fails with a residual below this.
const LEAST_LINEAR_FAILURE: f64 = 1e-3;

/// Nothing refines for the other route to the mean force, so a gap above this may be that route's own
/// error. It is then computed from the comparison too.
const DOUBTFUL_GAP: f64 = 5e-3;

/// If the other route moves by more than this share of the gap between the two solutions, it has not
/// converged, and cannot tell.
const CONVERGED: f64 = 0.02;

/// An error of Ogilvie's relation above this gets a warning.
const INEXACT_RETARDATION: f64 = 1e-2;

/// What the checks found of one design at one wave.
#[derive(Clone, Copy, Default)]
pub(super) struct Verdict {
    /// How far the mean forces by the other route lie from those reported, if that route can tell.
    pub route_gap: Option<f64>,
    /// The worst residual of the checks that failed.
    pub failure: Option<f64>,
}

/// Checks the results of a band's last step, and withholds those that fail. It gives a verdict for each
/// design at each wave.
pub(super) fn verify(band: &Band, step: &mut Step) -> Vec<Vec<Verdict>> {
    let mut verdicts = vec![vec![Verdict::default(); band.waves.len()]; band.designs.len()];
    let route_gaps = route_gaps(band, step);
    for (index, design) in band.designs.iter().enumerate() {
        let recorder = Recorder { water: &step.hydrodynamics, design };
        let Ok(estimated) = &mut step.designs[index] else { continue };
        let mut failed_identity = None;
        for (wave, response) in estimated.response.iter_mut().enumerate() {
            let verdict = &mut verdicts[index][wave];
            let gaps = &route_gaps[index][wave];
            verdict.route_gap = gaps.iter().map(|(_, gap)| *gap).reduce(f64::max);
            // Without an estimate, nothing says how large a residual may be.
            let Some(estimate) = estimated.estimates.get(wave) else { continue };
            let allowed =
                ESTIMATES_ALLOWED * estimate.linear.max(estimate.mean_force.unwrap_or(0.0));

            let mut failures: Vec<(LoadCase, f64)> = gaps.clone();
            failures.retain(|&(_, gap)| gap > allowed.max(DOUBTFUL_GAP));
            for (check, residual) in recorder.checks(wave, response) {
                match check {
                    Check::Drift(case) if residual > allowed.max(LEAST_DRIFT_FAILURE) => {
                        failures.push((case, residual));
                    }
                    Check::Reciprocity(_) | Check::Energy(_)
                        if residual > allowed.max(LEAST_LINEAR_FAILURE) =>
                    {
                        failed_identity = Some((check, residual, band.waves[wave].omega));
                    }
                    _ => {}
                }
            }
            verdict.failure = failures.iter().map(|(_, residual)| *residual).reduce(f64::max);
            response.withheld = failures.into_iter().map(|(case, _)| case).collect();
        }
        if let Some((check, residual, omega)) = failed_identity {
            step.designs[index] = Err(Error::new(
                "check-failed",
                format!(
                    "the check `{}` is off by {residual:.1e} at omega = {}, far more than the estimated error, so the results are withheld; leave that frequency out, or look at the mesh with `xfem check`",
                    check.name(),
                    short(omega)
                ),
            ));
        }
    }
    verdicts
}

/// For each design and wave, the gap between the two routes in each load case. There are none at a wave
/// where the other route cannot tell.
fn route_gaps(band: &Band, step: &Step) -> Vec<Vec<Vec<(LoadCase, f64)>>> {
    let mut gaps = vec![vec![Vec::new(); band.waves.len()]; band.designs.len()];
    let solved = &step.solved;
    let other_route = match band.model.method.route {
        MeanForce::Momentum if solved.space().domain.resolves_edge_pressure() => {
            MeanForce::Pressure
        }
        MeanForce::Momentum | MeanForce::None => return gaps,
        MeanForce::Pressure => MeanForce::Momentum,
    };
    if step.hydrodynamics.mean_load_sources.is_empty() {
        return gaps;
    }
    let norm = &band.model.water.bodies.norm;
    let responses: Vec<Option<&Response>> =
        step.designs.iter().map(|design| Some(&design.as_ref().ok()?.response)).collect();
    let flows = flows_of(solved, &responses);
    let others = forces_of(solved, flows.iter().map(|(_, flow)| flow), other_route);

    // The indices of the flows whose gap is doubtful, each with that gap and the design that has it.
    let mut doubtful = Vec::new();
    for (index, ((owner, flow), other)) in flows.iter().zip(&others).enumerate() {
        for design in owner.map_or(0..gaps.len(), |design| design..design + 1) {
            let Some(load) = responses[design].and_then(|it| it[flow.wave].mean_load(flow.case))
            else {
                continue;
            };
            let gap = norm.mean_forces(other, &load.force, flow.case == LoadCase::Floating);
            gaps[design][flow.wave].push((flow.case, gap));
            if gap > DOUBTFUL_GAP
                && other_route == MeanForce::Pressure
                && band.model.method.estimate
            {
                doubtful.push((index, gap, design));
            }
        }
    }
    let doubted = doubtful.iter().map(|&(index, ..)| &flows[index].1);
    let better = step.comparison.as_ref().map(|it| forces_of(&it.solved, doubted, other_route));
    for (place, &(index, gap, design)) in doubtful.iter().enumerate() {
        let flow = &flows[index].1;
        let has_converged = better.as_ref().is_some_and(|better| {
            let is_floating = flow.case == LoadCase::Floating;
            norm.mean_forces(&others[index], &better[place], is_floating) < CONVERGED * gap.min(1.0)
        });
        if !has_converged {
            gaps[design][flow.wave].clear();
        }
    }
    gaps
}

/// The basic flows that have mean loads, and the floating ones, each of those with the index of its design.
fn flows_of(solved: &SolvedWater, responses: &[Option<&Response>]) -> Vec<(Option<usize>, Flow)> {
    let modes = solved.water.bodies.modes.len();
    let mut flows = Vec::new();
    for wave in 0..solved.waves.len() {
        let mut basic = Flow::basic(wave, modes, solved.has_incident_waves());
        basic.retain(|flow| {
            responses.iter().flatten().any(|it| it[wave].mean_load(flow.case).is_some())
        });
        flows.extend(basic.into_iter().map(|flow| (None, flow)));
        for (design, response) in responses.iter().enumerate() {
            let flow = response.and_then(|response| response[wave].floating_flow(wave));
            flows.extend(flow.map(|flow| (Some(design), flow)));
        }
    }
    flows
}

fn forces_of<'a>(
    solved: &SolvedWater,
    flows: impl Iterator<Item = &'a Flow>,
    route: MeanForce,
) -> Vec<Vec<f64>> {
    let flows: Vec<Flow> = flows.cloned().collect();
    let of_batch = |batch: &[Flow]| mean_loads(solved, batch.to_vec(), route);
    flows.chunks(FLOWS_IN_A_BATCH).flat_map(of_batch).map(|load| load.force).collect()
}

/// Warns once of all mean forces that were withheld. Each verdict comes with its frequency.
pub(super) fn warn_of_failures<'a>(
    verdicts: impl Iterator<Item = (&'a Verdict, f64)>,
    log: &mut Log,
) {
    let failures: Vec<(f64, f64)> =
        verdicts.filter_map(|(it, omega)| Some((it.failure?, omega))).collect();
    if let Some((residual, omega)) = failures.iter().max_by(|a, b| a.0.total_cmp(&b.0)) {
        log.warn("mean-force-withheld", format!(
            "a check of the mean forces fails at {}, most at omega = {}, where it is off by {residual:.1e}. Those mean forces are withheld, with any sea's and wamit.9; the drift comes from the far waves where they tell it. The usual cause is bodies that touch and are free to move through each other: lock those modes, or mesh a gap between them",
            counted(failures.len(), "wave"), short(*omega)
        ));
    }
}

/// Gives the results their retardation functions, and each entry the error of Ogilvie's relation.
pub(super) fn ogilvie(results: &mut Results, log: &mut Log) {
    if !results.settings.exports.contains(&Export::Retardation) {
        return;
    }
    let retardation = Retardation::of(results);
    let errors = retardation.ogilvie_errors();
    if !retardation.ringing.is_empty() {
        log.note("retardation-rings", format!(
            "water that is all but trapped rings at {} rad/s; the retardation functions take that from the added mass, and fade it out over their {} s",
            listed(retardation.ringing.iter().map(|omega| format!("{omega:.3}"))),
            short(retardation.times[retardation.times.len() - 1])
        ));
    }
    for entry in results.frequencies.iter_mut().filter(|entry| entry.omega.is_finite()) {
        let sample = errors.partition_point(|&(omega, _)| omega <= entry.omega) - 1;
        entry.checks.insert("ogilvie".into(), errors[sample].1);
    }
    let inexact: Vec<_> =
        errors.iter().filter(|&&(_, error)| error > INEXACT_RETARDATION).collect();
    if let Some((omega, error)) = inexact.iter().max_by(|a, b| a.1.total_cmp(&b.1)) {
        log.warn("retardation-inexact", format!(
            "the retardation functions miss the added mass by over 1% at {} of {} frequencies, most at {} rad/s, by {:.1}%. If the water of a gap or a moonpool resonates there, it rings for longer than they last, so do not rely on them near it; if that is the highest frequency, add higher ones with --omega",
            inexact.len(), errors.len(), short(*omega), 100.0 * error
        ));
    }
    results.retardation = Some(retardation.into_functions());
}

/// The last guard against a number that is not one.
pub(super) fn finite(entry: &Frequency) -> Result<()> {
    let floating = entry.floating.iter().flat_map(|floating| &floating.mean_force);
    let estimate = entry
        .error_estimate
        .iter()
        .flat_map(|estimate| estimate.mean_force.iter().chain([&estimate.linear]));
    let tables =
        entry.added_mass.iter().chain(&entry.damping).chain(entry.mean_force.values()).flatten();
    if tables
        .chain(floating)
        .chain(estimate)
        .chain(entry.checks.values())
        .all(|value| value.is_finite())
    {
        return Ok(());
    }
    let message = format!(
        "the results at omega = {} are not finite; look at the mesh's unit and at its cells with `xfem check`",
        short(entry.omega)
    );
    Err(Error::new("singular-system", message))
}
