//! Reads the hydrodynamics from the potentials, in each basic flow.

use std::sync::Arc;

use super::flows::Flows;
use super::mean_force::ByRoute;
use super::outputs::outputs_of;
use super::solved_water::SolvedWater;
use super::{chamber_flows, coefficients, dissipation, edge_flows, far_waves, reciprocity};
use crate::diagnostics::Result;
use crate::element::Point;
use crate::hydrodynamics::{AtWave, Flow, Hydrodynamics, Incident};
use crate::settings::MeanForce;

/// What a solution is for, which decides how much is read from it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// The results, by the method that the settings ask for.
    Reported,
    /// The error estimate: by the best method, in a better space, and without checks.
    Comparison,
    /// The choice of frequencies: coefficients, far waves and probes alone.
    Scan,
}

/// `route` leads to the mean loads, and `corners` are those whose strengths are wanted.
pub(crate) fn hydrodynamics(
    solved: &Arc<SolvedWater>,
    purpose: Purpose,
    route: MeanForce,
    corners: &[Point],
) -> Result<Hydrodynamics> {
    let modes = solved.modes().len();
    let basic = |wave| {
        let reported = Flow::basic(wave, modes, solved.has_incident_waves());
        [reported, chamber_flows::unit_heads(solved, wave)].concat()
    };
    let flows = Flows::new(solved, (0..solved.waves.len()).flat_map(basic).collect());

    let is_scan = purpose == Purpose::Scan;
    let outputs = outputs_of(solved, &flows, (!is_scan).then_some(corners))?;
    let mut edges = edge_flows::read(solved, &flows, corners)?.into_iter();
    let losses = if is_scan { Vec::new() } else { dissipation::loss_matrices(solved, &flows) };
    let undisturbed = match purpose {
        Purpose::Reported => coefficients::froude_krylov(solved),
        Purpose::Comparison | Purpose::Scan => Vec::new(),
    };

    let mut outputs = outputs.into_iter();
    let mut losses = losses.into_iter();
    let mut undisturbed = undisturbed.into_iter();
    let far = far_waves::FarWaves::new(solved);
    let mut waves = Vec::new();
    for (index, (coefficients, excitation)) in coefficients::read(solved).into_iter().enumerate() {
        let wave = solved.waves[index];
        let radiation = outputs.by_ref().take(modes).collect();
        let incident = far.as_ref().map(|far| Incident {
            excitation,
            froude_krylov: undisturbed.next().unwrap_or_default(),
            outputs: outputs.next().expect("the incident wave's flow follows those of the modes"),
            power: far.incident_power(&wave),
            far_field: far.far_field(&wave),
            drift_factor: far.drift_factor(&wave),
        });
        let chambers = outputs.by_ref().take(solved.solutions[0].chambers(index).len()).collect();
        let edges = edges.next().expect("each wave has a list of them");
        let losses = losses.next().unwrap_or_default();
        let mut at = AtWave {
            wave,
            coefficients,
            radiation,
            incident,
            chambers,
            edges,
            losses,
            checks: Vec::new(),
        };
        if purpose == Purpose::Reported && modes > 0 {
            at.checks = reciprocity::residuals(solved, index, &at);
        }
        waves.push(at);
    }

    let parts = solved.water.parts.keys().cloned().collect();
    let short_waves_from = Some(solved.water.short_waves_from);
    let edge_at = |&corner: &Point| {
        let index = solved.space().singular_corner_at(corner);
        let mut edges = solved.water.shedding.iter();
        edges.position(|edge| solved.space().singular_corner_at(edge.position) == index)
    };
    let edge_at_corners = corners.iter().map(edge_at).collect();
    let mut hydrodynamics = Hydrodynamics {
        waves,
        parts,
        short_waves_from,
        edge_at_corners,
        unlisted_headings: Vec::new(),
        mean_load_sources: Vec::new(),
    };
    let has_route = purpose != Purpose::Scan && route != MeanForce::None;
    if has_route && solved.has_waves() && !solved.hulls.is_empty() {
        let source = ByRoute { solved: Arc::clone(solved), route };
        hydrodynamics.mean_load_sources.push((0..solved.waves.len(), Arc::new(source)));
    }
    Ok(hydrodynamics)
}
