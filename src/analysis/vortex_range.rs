//! What a run with vortices must say: where they outgrow their model, and which results it lacks.

use crate::diagnostics::{Log, figures, place, short};
use crate::hydrodynamics::Hydrodynamics;
use crate::model::{Design, Edge};
use crate::modes::LoadCase;
use crate::results::Results;

/// An edge is passed over where it takes less than this share of the power that all edges take.
const TAKES_PART: f64 = 0.05;

/// The vortices of one edge in one wave or sea.
struct Excess<'a> {
    edge: &'a Edge,
    size: f64,
    condition: String,
}

/// The seas are judged if there are any, and otherwise the regular waves.
pub(super) fn warn(results: &Results, design: &Design, water: &Hydrodynamics, log: &mut Log) {
    let Some(first) = results.frequencies.iter().find(|wave| !wave.vortex_size.is_empty()) else {
        return;
    };
    let lacking = if first.drift.is_some() || results.bodies.is_empty() {
        "only the drift is given, from the far waves"
    } else {
        "no drift is given either, since a wall, an uneven bed or a damped surface also takes momentum from the far waves"
    };
    log.note("vortices-modelled", format!(
        "the vortices come from a model that is good to about a factor of two, and the error estimate is for the solution of that model. It gives no mean forces in waves: {lacking}"
    ));

    let case =
        if first.floating.is_some() { LoadCase::Floating } else { LoadCase::Fixed }.name(&[]);
    let mut worst: Option<Excess> = None;
    let mut judge = |sizes: &[f64], powers: &[f64], condition: &dyn Fn() -> String| {
        let least_power = TAKES_PART * powers.iter().sum::<f64>();
        for ((edge, &size), &power) in water.edge_at_corners.iter().zip(sizes).zip(powers) {
            let Some(edge) = edge.map(|edge| &design.edges[edge]) else { continue };
            let so_far = worst.as_ref().map_or(1.0, |worst| worst.size / worst.edge.range);
            if power >= least_power && size / edge.range > so_far {
                worst = Some(Excess { edge, size, condition: condition() });
            }
        }
    };
    for sea in &results.seas {
        let condition = || {
            format!("in the sea of Hs {} m and Tp {} s", figures(sea.sea.hs), figures(sea.sea.tp))
        };
        judge(&sea.vortex_size[case], &sea.vortex_power[case], &condition);
    }
    for wave in results.frequencies.iter().filter(|_| results.seas.is_empty()) {
        let condition = || {
            format!(
                "in waves of {} m amplitude at {} rad/s",
                short(design.amplitude),
                figures(wave.omega)
            )
        };
        if let Some((sizes, powers)) = wave.vortex_size.get(case).zip(wave.vortex_power.get(case)) {
            judge(sizes, powers, &condition);
        }
    }
    if let Some(Excess { edge, size, condition }) = worst {
        log.warn("vortices-too-large", format!(
            "{condition}, the vortices at {} are {} m across, and their model holds up to {} m there; beyond that it gave too little damping on keels. Check the --amplitude, or take the damping from a test",
            place(edge.position.x, edge.position.y), figures(size), figures(edge.range)
        ));
    }
}
