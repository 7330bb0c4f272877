//! All that is read from a flow, and is linear in it.

use super::flows::Flows;
use super::solved_water::SolvedWater;
use super::{chamber_flows, corner_strength, far_waves, pressure_loads, probes};
use crate::diagnostics::Result;
use crate::element::Point;
use crate::hydrodynamics::Outputs;

/// The outputs of each flow, with the strengths of these corners. Without any list of corners, they have
/// only the far waves and the probes.
pub(super) fn outputs_of(
    solved: &SolvedWater,
    flows: &Flows,
    corners: Option<&[Point]>,
) -> Result<Vec<Outputs>> {
    let mut outputs = vec![Outputs::default(); flows.list.len()];
    far_waves::read(solved, flows, &mut outputs);
    probes::read(solved, flows, &mut outputs)?;
    if let Some(corners) = corners {
        pressure_loads::read_parts(solved, flows, &mut outputs);
        corner_strength::read(solved, flows, corners, &mut outputs);
        if solved.has_waves() {
            chamber_flows::read_volumes(solved, flows, &mut outputs);
        }
    }
    Ok(outputs)
}
