//! The response of designs to regular waves.

use std::sync::Arc;

use rayon::prelude::*;

use super::equation::EquationOfMotion;
use super::linearisation::WaveTrain;
use super::motions::{ForcedEquation, Linearised, Motions};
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
    /// `None` if no body floats and no turbine runs, or no wave comes in.
    pub motions: Option<Motions>,
    /// What the vortices do with the bodies held. `None` if none are shed.
    pub held: Option<Motions>,
    /// The motions without vortices, if those are shed and an export needs the mean load without them.
    linear_motions: Option<Motions>,
    /// The mean load in each load case that has one. Vortices have no part in it.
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
        let load = self.mean_load(case).filter(|_| self.gives_mean_force(case));
        Transfer::new(design, at, case, self.motions_in(case), load, !self.gives_mean_force(case))
    }

    /// What the bodies and the vortices do in a load case, if either has a part in it.
    pub fn motions_in(&self, case: LoadCase) -> Option<&Motions> {
        match case {
            LoadCase::Fixed => self.held.as_ref(),
            LoadCase::Floating => self.motions.as_ref(),
            LoadCase::Radiation(_) | LoadCase::Sources => None,
        }
    }

    /// Whether the mean load of a load case is reported. With vortices, only the far waves tell any of it.
    pub(super) fn gives_mean_force(&self, case: LoadCase) -> bool {
        !(self.withheld.contains(&case) || (self.held.is_some() && case.has_incident_wave()))
    }

    /// The flow of the floating bodies whose mean load is wanted, if this is the response to the wave
    /// with that index.
    pub fn floating_flow(&self, wave: usize) -> Option<Flow> {
        let motions = if self.held.is_some() { &self.linear_motions } else { &self.motions };
        Some(motions.as_ref()?.flow(wave, LoadCase::Floating))
    }
}

/// The response of each design. They come together because most of the work on mean loads is shared,
/// so that twenty designs cost little more than one.
pub(crate) fn respond(water: &Hydrodynamics, designs: &[Design]) -> Vec<Result<Response>> {
    let mut responses: Vec<Result<Response>> =
        designs.iter().map(|design| motions_alone(water, design)).collect();

    // The basic flows come first, and then each design's floating ones.
    let mut flows = Vec::new();
    let any_is_held = designs.iter().any(|design| !design.any_floats());
    for (wave, at) in water.waves.iter().enumerate() {
        // A direction that is not listed needs only the load case that its seas sum.
        let is_listed = !water.unlisted_headings.contains(&at.wave.heading);
        let is_needed = |flow: &Flow| is_listed || (any_is_held && flow.case == LoadCase::Fixed);
        let basic = Flow::basic(wave, at.radiation.len(), at.incident.is_some());
        flows.extend(basic.into_iter().filter(is_needed));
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
        for at in response.iter_mut().filter(|at| at.floating_flow(0).is_some()) {
            let load = floating_loads.next().expect("each floating flow was listed").clone();
            at.mean_loads.extend(load.map(|load| (LoadCase::Floating, load)));
        }
    }
    responses
}

fn motions_alone(water: &Hydrodynamics, design: &Design) -> Result<Response> {
    let equation = EquationOfMotion::new(design);
    let held = EquationOfMotion::held(design);
    let in_wave = |at: &AtWave| {
        let mut response = WaveResponse::default();
        let motions = |equation| WaveTrain::regular(ForcedEquation::new(equation, at)).motions();
        if at.incident.is_some() && design.responds() {
            response.motions = motions(&equation)?.pop();
        }
        if !at.edges.is_empty() {
            response.held = motions(&held)?.pop();
            if let Some(motions) = response.motions.as_ref().filter(|_| design.exports_mean_force) {
                let losses = Linearised {
                    drag: motions.drag_damping.clone(),
                    edges: None,
                    best_damping: motions.best_damping.clone(),
                };
                response.linear_motions = Some(ForcedEquation::new(&equation, at).solve(&losses)?);
            }
        }
        Ok(response)
    };
    // The error is that of the first wave that has one, whatever the threads.
    water.waves.par_iter().map(in_wave).collect::<Vec<_>>().into_iter().collect()
}
