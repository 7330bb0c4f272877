//! The checks that need more than one design's results at one wave.

use super::answers::Answers;
use crate::diagnostics::{Error, Log, Result, listed, short};
use crate::hydro::{Flows, mean_forces};
use crate::hydrodynamics::{FLOWS_IN_A_BATCH, Flow};
use crate::model::Model;
use crate::modes::LoadCase;
use crate::response::Retardation;
use crate::results::{Frequency, Results};
use crate::settings::{Export, MeanForce};

/// An error of Ogilvie's relation above this gets a warning.
const INEXACT_RETARDATION: f64 = 1e-2;

/// For each design and each wave, how far the mean forces by the other route lie from those reported.
/// It is `None` where that route cannot tell.
pub(super) fn other_route(model: &Model, answers: &Answers) -> Vec<Vec<Option<f64>>> {
    let mut gaps = vec![vec![None; answers.planned.len()]; answers.designs.len()];
    let other_route = match model.method.route {
        MeanForce::Momentum => MeanForce::Pressure,
        MeanForce::Pressure => MeanForce::Momentum,
    };
    let bodies = &model.water.bodies;
    for band in answers.bands.iter().filter(|it| it.solved.has_waves() && !bodies.list.is_empty()) {
        let solved = &band.solved;
        if other_route == MeanForce::Pressure && !solved.space().domain.resolves_edge_pressure() {
            continue;
        }
        // Each flow, with the one design that it belongs to if it is not a basic flow.
        let mut flows: Vec<(Option<usize>, Flow)> = Vec::new();
        for (local, wave) in band.waves.clone().enumerate() {
            let basic = Flow::basic(local, bodies.modes.len(), solved.has_incident_waves());
            flows.extend(basic.into_iter().map(|flow| (None, flow)));
            for (design, regular) in answers.regular.iter().enumerate() {
                let flow =
                    regular.as_ref().ok().and_then(|it| it.response[wave].floating_flow(local));
                flows.extend(flow.map(|flow| (Some(design), flow)));
            }
        }
        for batch in flows.chunks(FLOWS_IN_A_BATCH) {
            let list = Flows::new(solved, batch.iter().map(|(_, flow)| flow.clone()).collect());
            for ((owner, flow), other) in batch.iter().zip(mean_forces(solved, &list, other_route))
            {
                let wave = band.waves.start + flow.wave;
                for design in owner.map_or(0..gaps.len(), |design| design..design + 1) {
                    let Ok(regular) = &answers.regular[design] else { continue };
                    let Some(load) = regular.response[wave].mean_load(flow.case) else { continue };
                    let is_floating = flow.case == LoadCase::Floating;
                    let gap = bodies.norm.mean_forces(&other, &load.force, is_floating);
                    gaps[design][wave] = Some(gap.max(gaps[design][wave].unwrap_or(0.0)));
                }
            }
        }
    }
    gaps
}

/// Gives each entry the error of Ogilvie's relation, as a check.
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
