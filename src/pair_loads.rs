//! The water's answer at second order: the load of two regular waves together on one section.
//!
//! With the incident elevation Re Σ a_j e^{iω_j t} at x = 0, that load is
//!
//! ```text
//! F₂ = Re Σ_j Σ_k [a_j a_k* Q⁻_jk e^{i(ω_j − ω_k)t} + a_j a_k Q⁺_jk e^{i(ω_j + ω_k)t}]
//! ```
//!
//! Q⁻ is Hermitian and has the mean force on its diagonal, and Q⁺ is symmetric. Each is the water's
//! pressure alone, without second-order motion, and the moment is about the moving centre.

use crate::hydrodynamics::Flow;
use crate::linalg::Complex;

/// Two flows, at the sum or the difference of their frequencies.
#[derive(Clone, Copy)]
pub(crate) struct FlowPair {
    /// Indices into some flows. For a difference, the first has the higher frequency.
    pub flows: [usize; 2],
    pub is_sum: bool,
    /// The index of the wave that has their combined frequency. `None` if that is zero.
    pub wave: Option<usize>,
}

/// Q in sway, heave and roll.
#[derive(Clone, Copy, Default)]
pub(crate) struct PairLoad {
    /// The part from products of first-order quantities.
    pub quadratic: [Complex; 3],
    /// That part, and the load of the second-order potential.
    pub total: [Complex; 3],
}

pub(crate) struct PairLoads {
    /// One for each pair.
    pub loads: Vec<PairLoad>,
    /// For each flow, what the total of Q⁻ gains beside its diagonal: the load of the set-down under a
    /// very long group of waves.
    pub set_downs: Vec<[f64; 3]>,
}

/// Whatever can give the second-order loads of any flows at some waves.
pub(crate) trait PairLoadSource: Send + Sync {
    /// Each flow must have an incident wave.
    fn pair_loads(&self, flows: &[Flow], pairs: &[FlowPair]) -> PairLoads;
}
