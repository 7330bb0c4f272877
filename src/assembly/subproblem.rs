//! The waves and loads that share one factorisation.

use crate::boundary::Boundaries;
use crate::element::Point;
use crate::equation::{Equation, WaveCondition};
use crate::results::Mode;
use crate::settings::Side;

/// All finite frequencies, or the infinite one; for a body of revolution, one Fourier mode of those.
///
/// At each wave it has a radiation problem for each of [`Self::modes`], and last the diffraction
/// problem if waves come in. Those are its cases.
#[derive(Clone, Copy)]
pub(crate) struct Subproblem<'a> {
    pub equation: Equation,
    pub waves: &'a [WaveCondition],
    pub boundaries: &'a Boundaries,
    /// Of each body.
    pub centres: &'a [Point],
    /// The end at which waves come in.
    pub incoming: Option<Side>,
}

impl Subproblem<'_> {
    /// The modes whose motion has this equation's harmonic.
    pub fn modes(&self) -> Vec<Mode> {
        let harmonics = self.equation.coordinates().harmonics_of_motions();
        let all = Mode::all(self.centres.len());
        all.filter(|mode| harmonics[mode.motion as usize] == self.equation.harmonic()).collect()
    }

    /// The waves in sets, along each of which the solution is an analytic function of ω. A new
    /// heading starts a new set, and so does an end that begins to reflect totally.
    pub fn analytic_series(&self) -> Vec<Vec<usize>> {
        let key = |&index: &usize| {
            let wave = &self.waves[index];
            let ends = self.boundaries.ends.iter();
            let closed = ends.filter(|end| end.mode(wave).wavenumber < wave.kappa).count();
            (wave.heading.to_bits(), closed)
        };
        let mut keyed: Vec<_> = (0..self.waves.len()).map(|index| (key(&index), index)).collect();
        keyed.sort_unstable();
        let series = keyed.chunk_by(|a, b| a.0 == b.0);
        series.map(|series| series.iter().map(|&(_, index)| index).collect()).collect()
    }
}
