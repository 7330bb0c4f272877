//! The work on a solution's mean loads that no design changes. A solution that will answer for further
//! designs keeps it, so that each of those pays only for its own flows.

use std::sync::{Mutex, MutexGuard, PoisonError};

use rustc_hash::FxHashMap;

use super::mean_product::Sums;
use crate::hydrodynamics::{Flow, MeanLoad};
use crate::linalg::Complex;
use crate::modes::LoadCase;
use crate::settings::MeanForce;

/// A basic flow by one route: whether that is by momentum, the wave, and the mode if one is forced.
type BasicFlow = (bool, usize, Option<usize>);

#[derive(Default)]
pub(crate) struct KeptLoads {
    of_basic_flows: Mutex<FxHashMap<BasicFlow, MeanLoad>>,
    /// For a body and a number of the velocity's parts, each pair's form of the flux through the water.
    flux_forms: Mutex<FxHashMap<[usize; 2], Vec<Sums>>>,
}

/// No lock is held while anything is computed, since rayon may run other work on that thread meanwhile.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn as_basic(flow: &Flow, route: MeanForce) -> Option<BasicFlow> {
    let forced = match flow.case {
        LoadCase::Radiation(mode) => Some(mode),
        LoadCase::Fixed => None,
        LoadCase::Floating | LoadCase::Sources => return None,
    };
    let unit = |mode: usize| Complex::from(f64::from(Some(mode) == forced));
    let is_basic = flow.motion.iter().enumerate().all(|(mode, motion)| *motion == unit(mode))
        && flow.sources.chambers.is_empty()
        && flow.sources.vortices.is_empty();
    is_basic.then_some((route == MeanForce::Momentum, flow.wave, forced))
}

impl KeptLoads {
    /// The load of each flow. `compute` is given those that are not known yet.
    pub(super) fn loads(
        &self,
        flows: Vec<Flow>,
        route: MeanForce,
        compute: impl FnOnce(Vec<Flow>) -> Vec<MeanLoad>,
    ) -> Vec<MeanLoad> {
        let keys: Vec<_> = flows.iter().map(|flow| as_basic(flow, route)).collect();
        let known: Vec<Option<MeanLoad>> = {
            let kept = locked(&self.of_basic_flows);
            keys.iter().map(|key| kept.get(key.as_ref()?).cloned()).collect()
        };
        let unknown = flows.into_iter().zip(&known).filter(|(_, load)| load.is_none());
        let mut computed = compute(unknown.map(|(flow, _)| flow).collect()).into_iter();
        let mut kept = locked(&self.of_basic_flows);
        let load = |(key, known): (Option<BasicFlow>, Option<MeanLoad>)| {
            known.unwrap_or_else(|| {
                let load = computed.next().expect("each unknown flow was computed");
                kept.extend(key.map(|key| (key, load.clone())));
                load
            })
        };
        keys.into_iter().zip(known).map(load).collect()
    }

    /// The forms of a body's flux through the water, over the fields of the first so many parts.
    pub(super) fn flux_forms(
        &self,
        body: usize,
        parts: usize,
        compute: impl FnOnce() -> Vec<Sums>,
    ) -> Vec<Sums> {
        let known = locked(&self.flux_forms).get(&[body, parts]).cloned();
        known.unwrap_or_else(|| {
            let forms = compute();
            locked(&self.flux_forms).insert([body, parts], forms.clone());
            forms
        })
    }
}
