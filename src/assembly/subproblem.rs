//! The waves and loads that share one factorisation.

use super::cell_matrix::SharedRows;
use crate::boundary::Boundaries;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::Complex;
use crate::mesh::CellSide;
use crate::modes::Mode;
use crate::settings::Side;

/// A uniform ∂φ/∂n on some faces, which the radiation problems have besides the hulls' own motion.
/// Its size is complex and the solvers' loads are real, so it is solved for as a case of its own.
pub(crate) struct SurfaceLoad<'a> {
    pub faces: &'a [CellSide],
    /// Its size in each mode.
    pub in_modes: Vec<Complex>,
}

/// The load of a unit vortex at an edge, which acts on the dof of the edge's strength alone.
pub(crate) struct EdgeLoad {
    pub dof: usize,
    pub size: f64,
}

/// All finite frequencies, or the infinite one; for a body of revolution, one Fourier mode of those.
///
/// At each wave it has a radiation problem for each of [`Self::radiating`], then one for each surface
/// load, each chamber and each edge, and last the diffraction problem if waves come in. Those are its cases.
#[derive(Clone, Copy)]
pub(crate) struct Subproblem<'a> {
    pub equation: Equation,
    pub waves: &'a [WaveCondition],
    pub boundaries: &'a Boundaries,
    /// All modes of the run.
    pub modes: &'a [Mode],
    pub surface_loads: &'a [SurfaceLoad<'a>],
    /// The faces of each chamber's surface, on which ∂φ/∂y − Kφ is 1.
    pub chambers: &'a [Vec<CellSide>],
    pub edges: &'a [EdgeLoad],
    /// The end at which waves come in.
    pub incoming: Option<Side>,
    /// What it shares with the other Fourier modes, if there are any.
    pub shared: Option<&'a SharedRows>,
}

impl Subproblem<'_> {
    /// The indices of the modes whose motion has this equation's harmonic.
    pub fn radiating(&self) -> Vec<usize> {
        let coordinates = self.equation.coordinates();
        let harmonic = |mode: usize| coordinates.harmonic(&self.modes[mode]);
        (0..self.modes.len()).filter(|&mode| harmonic(mode) == self.equation.harmonic()).collect()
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
