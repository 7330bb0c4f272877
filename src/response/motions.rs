//! The equation of motion in one regular wave. Its coordinates are the free motions, and then ξ_c of each
//! chamber. The edges' vortices are eliminated from it.

use nalgebra::{DMatrix, DVector};

use super::chambers::{self, Supply};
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
    /// The damping that was chosen for each take-off, which is zero if it has a given one. It may be empty.
    pub best_damping: Vec<f64>,
    /// In a regular wave, what each chamber's turbine sees.
    pub(super) supplies: Vec<Supply>,
}

/// The linear losses that stand for the quadratic ones, in one wave or in all waves of a sea.
#[derive(Clone, Default)]
pub(super) struct Linearised {
    /// The damping in each mode. Empty for none.
    pub drag: Vec<f64>,
    /// `None` for no vortices.
    pub edges: Option<Resistances>,
    /// See [`Motions::best_damping`].
    pub best_damping: Vec<f64>,
}

/// The equation of motion in one wave, ready to be solved for any linearised losses.
pub(super) struct ForcedEquation<'a> {
    pub equation: &'a EquationOfMotion<'a>,
    pub at: &'a AtWave,
    pub omega: f64,
    impedance: DMatrix<Complex>,
    /// TᵀX, and the excitation of each chamber.
    force: DVector<Complex>,
    /// The strength of each edge in each Fourier mode (rows), in each coordinate and last in the incident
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
        let (modes, free) = basis.shape();
        let reduced = |of_mode: &dyn Fn(usize) -> Complex, coordinate: usize| -> Complex {
            (0..modes).map(|mode| of_mode(mode) * basis[(mode, coordinate)]).sum()
        };
        let excitation = &at.incident().excitation;
        let mut force = DVector::from_fn(free, |it, _| reduced(&|mode| excitation[mode], it));
        let mut impedance = equation.impedance(&at.coefficients);
        if !equation.is_held {
            chambers::append(equation, at, &mut impedance, &mut force);
        }
        let edges = at.edges.first().map_or(0, |flows| flows.inertias.len());
        let driven = DMatrix::from_fn(at.edges.len() * edges, force.len() + 1, |row, column| {
            let strength = |flow: usize| at.edges[row / edges].strengths[(row % edges, flow)];
            match column {
                _ if column < free => reduced(&strength, column),
                _ if column < force.len() => strength(modes + 1 + column - free),
                _ => strength(modes),
            }
        });
        Self { equation, at, omega: at.wave.omega, impedance, force, driven }
    }

    /// The motions with these losses. They lack the sizes and the powers of the vortices, and the supplies.
    pub fn solve(&self, losses: &Linearised) -> Result<Motions> {
        let basis = &self.equation.free.basis;
        let vortices = losses.edges.as_ref().map(|edges| self.vortices(edges));
        let (impedance, force) = self.with_losses(losses, vortices.as_ref());
        let coordinates = self.solved(impedance, &force)?;

        let mut motions = Motions {
            drag_damping: losses.drag.clone(),
            best_damping: losses.best_damping.clone(),
            ..Motions::default()
        };
        for shares in basis.row_iter() {
            motions.rao.push(coordinates.iter().zip(&shares).map(|(q, share)| q * share).sum());
        }
        motions.sources.chambers = coordinates.as_slice()[basis.ncols()..].to_vec();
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

    /// What each chamber's turbine sees, with these losses.
    pub fn supplies(&self, losses: &Linearised) -> Result<Vec<Supply>> {
        let vortices = losses.edges.as_ref().map(|edges| self.vortices(edges));
        let (impedance, force) = self.with_losses(losses, vortices.as_ref());
        let free = self.equation.free.modes.len();
        let mut supplies = Vec::new();
        for (chamber, coordinate) in (free..force.len()).enumerate() {
            let unit =
                DVector::from_fn(force.len(), |other, _| f64::from(other == coordinate).into());
            let compliances = self.solved(impedance.clone(), &unit)?;
            let head = self.solved(impedance.clone(), &force)?[coordinate];
            supplies.push(Supply::new(
                self.equation.design,
                chamber,
                self.omega,
                compliances[coordinate],
                head,
            ));
        }
        Ok(supplies)
    }

    /// The impedance and the force, with these losses and the vortices that they shed.
    fn with_losses(
        &self,
        losses: &Linearised,
        vortices: Option<&DMatrix<Complex>>,
    ) -> (DMatrix<Complex>, DVector<Complex>) {
        let mut impedance = self.impedance.clone();
        let mut force = self.force.clone();
        let basis = &self.equation.free.basis;
        let mut add_damper = |shares: &[f64], damping: f64| {
            for (i, first) in shares.iter().enumerate().filter(|(_, share)| **share != 0.0) {
                for (j, second) in shares.iter().enumerate() {
                    impedance[(i, j)].im += self.omega * damping * first * second;
                }
            }
        };
        for (shares, &damping) in basis.row_iter().zip(&losses.drag).filter(|it| *it.1 > 0.0) {
            add_damper(shares.transpose().as_slice(), damping);
        }
        for (take_off, &damping) in self.equation.design.take_offs.iter().zip(&losses.best_damping)
        {
            add_damper(basis.tr_mul(&take_off.stroke).as_slice(), damping);
        }
        if let Some(vortices) = vortices {
            let loads = self.loads_of(vortices);
            impedance -= loads.columns(0, force.len());
            force += loads.column(force.len());
        }
        (impedance, force)
    }

    /// The damping that vortices add to the free motions.
    pub fn vortex_damping(&self, edges: &Resistances) -> DMatrix<f64> {
        let loads = self.loads_of(&self.vortices(edges));
        let free = self.equation.free.modes.len();
        loads.view((0, 0), (free, free)).map(|load| -load.im / self.omega)
    }

    /// The vortices that each column of `driven` sheds.
    fn vortices(&self, edges: &Resistances) -> DMatrix<Complex> {
        edges.vortices(&self.at.edges, self.omega, &self.driven)
    }

    /// The load in each coordinate (row) of some sets of vortices (columns).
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
            let Some(mode) =
                free.modes.get(coordinate).map(|&mode| &design.bodies.modes[mode].name)
            else {
                let message = format!(
                    "nothing resists the air of a chamber at {} rad/s; give it a turbine",
                    short(self.omega)
                );
                return Err(Error::new("singular-motion", message));
            };
            let message = format!(
                "nothing resists {mode} at {} rad/s: it has no inertia, stiffness or damping; give it some, or `--lock {mode}`",
                short(self.omega)
            );
            return Err(Error::new("singular-motion", message));
        }
        Ok(factors.solve(force).expect("no pivot is zero"))
    }
}
