//! The second-order loads on one section, in square-on waves over a bed.
//!
//! The second-order potential is never solved for. Green's theorem with the radiation potential ψ at
//! the combined frequency turns its load into integrals of first-order quantities, and integration by
//! parts removes their second derivatives. What is left is finite at corners and tips.
//!
//! [`tables`] holds all that is integrated once on the solution's fields, with the bilinear form of
//! [`ring`]. [`traces`] reads one potential from them, and [`pair`] combines three. [`tail`] continues
//! the integral along the free surface beyond the open ends.

mod pair;
mod ring;
mod set_down;
mod tables;
mod tail;
mod traces;

use std::collections::BTreeMap;
use std::sync::Arc;

use rayon::prelude::*;

use self::tables::Tables;
use self::traces::{FlowTraces, RadiationTraces};
use super::solved_water::SolvedWater;
use crate::hydrodynamics::Flow;
use crate::pair_loads::{FlowPair, PairLoadSource, PairLoads};

pub(crate) struct SecondOrderWater {
    solved: Arc<SolvedWater>,
    tables: Tables,
}

impl SecondOrderWater {
    /// The water must be readable everywhere, and have one body, no losses and modal open ends. The
    /// evanescent modes beyond those are summed to so many `digits`.
    pub fn new(solved: Arc<SolvedWater>, digits: f64) -> Self {
        Self { tables: Tables::new(&solved, digits), solved }
    }
}

impl PairLoadSource for SecondOrderWater {
    fn pair_loads(&self, flows: &[Flow], pairs: &[FlowPair]) -> PairLoads {
        let Self { solved, tables } = self;
        let forwards = FlowTraces::of(solved, tables, flows);
        let backwards: Vec<FlowTraces> = forwards.iter().map(FlowTraces::conjugate).collect();

        // The radiation potentials at a wave are read once, for all of its pairs.
        let mut by_wave: BTreeMap<Option<usize>, Vec<usize>> = BTreeMap::new();
        for (index, pair) in pairs.iter().enumerate() {
            by_wave.entry(pair.wave).or_default().push(index);
        }
        let at_wave = |(wave, indices): (Option<usize>, Vec<usize>)| {
            crate::stop::checkpoint();
            let radiation = wave.map(|wave| RadiationTraces::new(solved, tables, wave));
            let load = |index: usize| {
                let FlowPair { flows: [first, second], is_sum, .. } = pairs[index];
                let second = if is_sum { &forwards[second] } else { &backwards[second] };
                (index, pair::load(solved, tables, [&forwards[first], second], radiation.as_ref()))
            };
            indices.into_iter().map(load).collect::<Vec<_>>()
        };
        let mut loads = vec![Default::default(); pairs.len()];
        for (index, load) in by_wave.into_par_iter().flat_map(at_wave).collect::<Vec<_>>() {
            loads[index] = load;
        }
        let set_downs = forwards.iter().map(|flow| tables.set_down.load(solved, flow)).collect();
        PairLoads { loads, set_downs }
    }
}
