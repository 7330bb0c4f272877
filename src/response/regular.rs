//! The response of designs to regular waves.

use std::sync::Arc;

use rayon::prelude::*;

use super::drag;
use super::equation::EquationOfMotion;
use super::motions::{ForcedEquation, Motions};
use super::transfer::Transfer;
use crate::diagnostics::Result;
use crate::hydrodynamics::{AtWave, Flow, Hydrodynamics, MeanLoad};
use crate::model::Design;
use crate::modes::LoadCase;

/// One design's response to each wave of the hydrodynamics.
pub(crate) type Response = Vec<WaveResponse>;

/// All of a design's results at one wave follow from this and the hydrodynamics.
#[derive(Clone, Default)]
pub(crate) struct WaveResponse {
    /// `None` if no body floats, or no wave comes in.
    pub motions: Option<Motions>,
    /// The mean load in each load case that has one.
    pub mean_loads: Vec<(LoadCase, Arc<MeanLoad>)>,
    /// The load cases whose mean load has failed a check, and is not reported.
    pub withheld: Vec<LoadCase>,
}

impl WaveResponse {
    pub fn mean_load(&self, case: LoadCase) -> Option<&MeanLoad> {
        self.mean_loads.iter().find(|(other, _)| *other == case).map(|(_, load)| &**load)
    }

    /// What the incident wave does in a load case that has one.
    pub(super) fn transfer<'a>(
        &self,
        design: &Design,
        at: &'a AtWave,
        case: LoadCase,
    ) -> Transfer<'a> {
        let motions = self.motions.as_ref().filter(|_| case == LoadCase::Floating);
        Transfer::new(design, at, motions, self.mean_load(case), self.withheld.contains(&case))
    }

    /// The flow of the floating bodies, if this is the response to the wave with that index.
    pub fn floating_flow(&self, wave: usize) -> Option<Flow> {
        Some(Flow { wave, case: LoadCase::Floating, motion: self.motions.as_ref()?.rao.clone() })
    }
}

/// The response of each design. They come together because most of the work on mean loads is shared,
/// so that twenty designs cost little more than one.
pub(crate) fn respond(water: &Hydrodynamics, designs: &[Design]) -> Vec<Result<Response>> {
    let mut responses: Vec<Result<Response>> =
        designs.iter().map(|design| motions_alone(water, design)).collect();

    // The basic flows come first, and then each design's floating ones.
    let mut flows = Vec::new();
    for (wave, at) in water.waves.iter().enumerate() {
        flows.extend(Flow::basic(wave, at.radiation.len(), at.incident.is_some()));
    }
    let basic_flows = flows.len();
    for response in responses.iter().flatten() {
        flows.extend(response.iter().enumerate().filter_map(|(wave, at)| at.floating_flow(wave)));
    }
    let loads: Vec<_> = water.mean_loads(&flows).into_iter().map(|it| it.map(Arc::new)).collect();

    let mut floating_loads = loads[basic_flows..].iter();
    for response in responses.iter_mut().flatten() {
        for (flow, load) in flows.iter().zip(&loads[..basic_flows]) {
            response[flow.wave].mean_loads.extend(load.clone().map(|load| (flow.case, load)));
        }
        for at in response.iter_mut().filter(|at| at.motions.is_some()) {
            let load = floating_loads.next().expect("each floating flow was listed").clone();
            at.mean_loads.extend(load.map(|load| (LoadCase::Floating, load)));
        }
    }
    responses
}

fn motions_alone(water: &Hydrodynamics, design: &Design) -> Result<Response> {
    let equation = EquationOfMotion::new(design);
    let in_wave = |at: &AtWave| {
        if at.incident.is_none() || !design.any_floats() {
            return Ok(WaveResponse::default());
        }
        let forced = ForcedEquation::new(&equation, at);
        let drag_damping = drag::in_regular_wave(design, &forced)?;
        let motions = Motions { rao: forced.solve(&drag_damping)?, drag_damping };
        Ok(WaveResponse { motions: Some(motions), ..WaveResponse::default() })
    };
    // The error is that of the first wave that has one, whatever the threads.
    water.waves.par_iter().map(in_wave).collect::<Vec<_>>().into_iter().collect()
}
