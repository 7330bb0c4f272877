//! The equation of motion in one regular wave, with the edges' vortices eliminated from it.

use nalgebra::{DMatrix, DVector};

use super::equation::EquationOfMotion;
use super::vortices::{Resistances, Shedding};
use crate::diagnostics::{Error, Result, short};
use crate::hydrodynamics::{AtWave, Flow, Sources};
use crate::linalg::Complex;
use crate::modes::LoadCase;

/// A pivot below this share of the natural inertia force means that nothing resists the motion.
const LEAST_PIVOT: f64 = 1e-11;

/// What the bodies and the vortices do in a wave of unit amplitude.
#[derive(Clone, Debug, Default)]
pub(crate) struct Motions {
    /// ξ, in each mode.
    pub rao: Vec<Complex>,
    pub sources: Sources,
    /// The strength c of each edge that sheds, in each Fourier mode.
    pub(super) strengths: Vec<Vec<Complex>>,
    /// The linear damping that stood for drag in each mode. Empty without drag.
    pub drag_damping: Vec<f64>,
    /// For each edge that sheds vortices.
    pub shedding: Vec<Shedding>,
}

/// The linear losses that stand for the quadratic ones, in one wave or in all waves of a sea.
#[derive(Clone, Default)]
pub(super) struct Linearised {
    /// The damping in each mode. Empty for none.
    pub drag: Vec<f64>,
    /// `None` for no vortices.
    pub edges: Option<Resistances>,
}

/// The equation of motion in one wave, ready to be solved for any linearised losses.
pub(super) struct ForcedEquation<'a> {
    pub equation: &'a EquationOfMotion<'a>,
    pub at: &'a AtWave,
    pub omega: f64,
    impedance: DMatrix<Complex>,
    /// TᵀX.
    force: DVector<Complex>,
    /// The strength of each edge in each Fourier mode (rows), in each free motion and last in the incident
    /// wave.
    driven: DMatrix<Complex>,
}

impl Motions {
    /// The flow that these motions and sources make with the wave of this index.
    pub fn flow(&self, wave: usize, case: LoadCase) -> Flow {
        Flow { wave, case, motion: self.rao.clone(), sources: self.sources.clone() }
    }
}

impl<'a> ForcedEquation<'a> {
    /// A wave must come in.
    pub fn new(equation: &'a EquationOfMotion, at: &'a AtWave) -> Self {
        let basis = &equation.free.basis;
        let (modes, coordinates) = basis.shape();
        let reduced = |of_mode: &dyn Fn(usize) -> Complex, coordinate: usize| -> Complex {
            (0..modes).map(|mode| of_mode(mode) * basis[(mode, coordinate)]).sum()
        };
        let excitation = &at.incident().excitation;
        let force = DVector::from_fn(coordinates, |it, _| reduced(&|mode| excitation[mode], it));
        let edges = at.edges.first().map_or(0, |flows| flows.inertias.len());
        let driven = DMatrix::from_fn(at.edges.len() * edges, coordinates + 1, |row, column| {
            let strength = |flow: usize| at.edges[row / edges].strengths[(row % edges, flow)];
            if column == coordinates { strength(modes) } else { reduced(&strength, column) }
        });
        let impedance = equation.impedance(&at.coefficients);
        Self { equation, at, omega: at.wave.omega, impedance, force, driven }
    }

    /// The motions with these losses. They lack the sizes and the powers of the vortices.
    pub fn solve(&self, losses: &Linearised) -> Result<Motions> {
        let basis = &self.equation.free.basis;
        let count = basis.ncols();
        let mut impedance = self.impedance.clone();
        let mut force = self.force.clone();
        for (shares, damping) in basis.row_iter().zip(&losses.drag) {
            for (i, first) in shares.iter().enumerate().filter(|(_, share)| **share != 0.0) {
                for (j, second) in shares.iter().enumerate() {
                    impedance[(i, j)].im += self.omega * damping * first * second;
                }
            }
        }
        let vortices = losses.edges.as_ref().map(|edges| self.vortices(edges));
        if let Some(vortices) = &vortices {
            let loads = self.loads_of(vortices);
            impedance -= loads.columns(0, count);
            force += loads.column(count);
        }
        let coordinates = self.solved(impedance, &force)?;

        let mut motions = Motions { drag_damping: losses.drag.clone(), ..Motions::default() };
        for shares in basis.row_iter() {
            motions.rao.push(coordinates.iter().zip(&shares).map(|(q, share)| q * share).sum());
        }
        if let Some(vortices) = vortices {
            let weights = coordinates.push(Complex::ONE);
            let (vortices, driven) = (vortices * &weights, &self.driven * &weights);
            for (harmonic, flows) in self.at.edges.iter().enumerate() {
                let edges = flows.inertias.len();
                let own = vortices.rows(harmonic * edges, edges);
                let strengths = driven.rows(harmonic * edges, edges) + &flows.reaction * own;
                motions.sources.vortices.push(own.iter().copied().collect());
                motions.strengths.push(strengths.iter().copied().collect());
            }
        }
        Ok(motions)
    }

    /// The damping that vortices add to the free motions.
    pub fn vortex_damping(&self, edges: &Resistances) -> DMatrix<f64> {
        let loads = self.loads_of(&self.vortices(edges));
        loads.columns(0, self.force.len()).map(|load| -load.im / self.omega)
    }

    /// The vortices that each column of `driven` sheds.
    fn vortices(&self, edges: &Resistances) -> DMatrix<Complex> {
        edges.vortices(&self.at.edges, self.omega, &self.driven)
    }

    /// The load on each free motion (row) of some sets of vortices (columns).
    fn loads_of(&self, vortices: &DMatrix<Complex>) -> DMatrix<Complex> {
        let mut weighted = vortices.clone();
        let inertias = self.at.edges.iter().flat_map(|flows| &flows.inertias);
        for (mut row, &inertia) in weighted.row_iter_mut().zip(inertias) {
            row *= Complex::from(-inertia);
        }
        self.driven.columns(0, self.force.len()).tr_mul(&weighted)
    }

    fn solved(
        &self,
        impedance: DMatrix<Complex>,
        force: &DVector<Complex>,
    ) -> Result<DVector<Complex>> {
        let EquationOfMotion { design, free, .. } = self.equation;
        if force.is_empty() {
            return Ok(force.clone());
        }
        let factors = impedance.lu();
        let least = LEAST_PIVOT * self.omega.powi(2) * design.unit_mass;
        let pivots = factors.lu_internal().diagonal();
        if let Some(coordinate) = pivots.iter().position(|pivot| pivot.norm() < least) {
            let mode = &design.bodies.modes[free.modes[coordinate]].name;
            let message = format!(
                "nothing resists {mode} at {} rad/s: it has no inertia, stiffness or damping; give it some, or `--lock {mode}`",
                short(self.omega)
            );
            return Err(Error::new("singular-motion", message));
        }
        Ok(factors.solve(force).expect("no pivot is zero"))
    }
}
