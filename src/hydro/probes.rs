//! The flow at given points.

use std::collections::BTreeMap;

use super::flows::Flows;
use super::problem::Problem;
use super::sampler::Sampler;
use crate::diagnostics::{Error, Result, place};
use crate::element::Point;
use crate::equation::Equation;
use crate::mesh::CellLocator;
use crate::results::{Frequency, Probe};
use crate::settings::Settings;
use crate::solve::Solution;

/// A point this near to y = 0, in metres, is on the free surface.
const ON_SURFACE: f64 = 1e-9;

/// The flow at a point, in each of a sampler's flows. `azimuth` is in degrees.
pub(crate) fn flow_at(
    sampler: &mut Sampler,
    locator: &CellLocator,
    settings: &Settings,
    point: Point,
    azimuth: f64,
) -> Result<Vec<Probe>> {
    let Some((cell, at)) = locator.locate(point) else {
        let message = format!(
            "the point {} is not in the meshed water; give it in metres, with y up from still water",
            place(point.x, point.y)
        );
        return Err(Error::new("probe-misplaced", message));
    };
    let mut samples = Vec::new();
    sampler.sample(cell, &[at], azimuth.to_radians(), &mut samples);
    let is_on_surface = sampler.space().grid().geometry(cell).position(at).y.abs() < ON_SURFACE;
    let mut probes = Vec::new();
    for (flow, sample) in sampler.flows.list.iter().zip(samples) {
        let wave = sampler.wave(flow);
        let pressure = -settings.density * wave.time_derivative() * sample.potential;
        let elevation = pressure / (settings.density * settings.gravity);
        probes.push(Probe {
            pressure,
            velocity: sample.velocity,
            transverse_velocity: (sampler.equation() != Equation::Plane)
                .then_some(sample.transverse_velocity),
            elevation: (is_on_surface && wave.is_finite()).then_some(elevation),
        });
    }
    Ok(probes)
}

/// The flow at the problem's probes.
pub(super) fn add(
    problem: &Problem,
    solutions: &[Solution],
    flows: &Flows,
    entries: &mut [Frequency],
) -> Result<()> {
    if problem.probes.is_empty() {
        return Ok(());
    }
    let mut sampler = Sampler::new(solutions, flows.clone(), problem.waves, problem.depth());
    let locator = CellLocator::new(sampler.space().grid());
    for entry in entries.iter_mut() {
        entry.probes.resize(problem.probes.len(), BTreeMap::new());
    }
    for (index, &point) in problem.probes.iter().enumerate() {
        let azimuth = problem.settings.probe_azimuth(index);
        let probes = flow_at(&mut sampler, &locator, problem.settings, point, azimuth)?;
        for (flow, probe) in flows.list.iter().zip(probes) {
            entries[flow.entry].probes[index]
                .insert(flow.case.name(&problem.bodies.modes).into(), probe);
        }
    }
    Ok(())
}
