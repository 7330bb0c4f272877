//! The flow at given points.

use super::flows::Flows;
use super::sampler::Sampler;
use super::solved_water::SolvedWater;
use crate::diagnostics::{Error, Result, place};
use crate::element::Point;
use crate::equation::Equation;
use crate::hydrodynamics::Outputs;
use crate::mesh::CellLocator;
use crate::results::Probe;

/// A point this near to y = 0, in metres, is on the free surface.
const ON_SURFACE: f64 = 1e-9;

/// The flow at a point, in each of a sampler's flows. `azimuth` is in degrees.
pub(crate) fn flow_at(
    sampler: &mut Sampler,
    locator: &CellLocator,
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
    let water = &sampler.solved.water;
    let mut probes = Vec::new();
    for (flow, sample) in sampler.flows.list.iter().zip(samples) {
        let wave = sampler.wave(flow);
        let pressure = -water.density * wave.time_derivative() * sample.potential;
        let elevation = pressure / water.specific_weight() + sample.air_head;
        probes.push(Probe {
            pressure,
            velocity: sample.velocity,
            transverse_velocity: (sampler.solved.solutions[0].equation != Equation::Plane)
                .then_some(sample.transverse_velocity),
            elevation: (is_on_surface && wave.is_finite()).then_some(elevation),
        });
    }
    Ok(probes)
}

/// Gives the outputs of each flow the flow at the probes.
pub(super) fn read(solved: &SolvedWater, flows: &Flows, outputs: &mut [Outputs]) -> Result<()> {
    if solved.water.probes.is_empty() {
        return Ok(());
    }
    let mut sampler = Sampler::new(solved, flows.clone());
    let locator = CellLocator::new(solved.space().grid());
    for outputs in outputs.iter_mut() {
        outputs.probes.reserve_exact(solved.water.probes.len());
    }
    for point in &solved.water.probes {
        let in_flows = flow_at(&mut sampler, &locator, point.position, point.azimuth)?;
        for (outputs, probe) in outputs.iter_mut().zip(in_flows) {
            outputs.probes.push(probe);
        }
    }
    Ok(())
}
