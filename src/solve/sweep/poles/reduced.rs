//! The dense system that is left at one wave.
//!
//! On the Ritz vectors, y_k = (Zu)_k / (1 − τλ_k). Near a pole that division would lose digits, so
//! those few y stay unknowns. With the others eliminated, the traces w = Wᵀφ are
//!
//! ```text
//! w = T·u + τ Y_nearᵀ y,   T = WᵀP⁻¹U + Σ_far τ/(1 − τλ_k) · Y_kᵀ Z_k
//! ```
//!
//! Z_k is row k of Z, and Y = R P⁻¹W is the columns of Z that belong to W.
//!
//! The strengths of the loads are u = u₀ − C·w, where u₀ is the case's own load. That gives
//!
//! ```text
//! ┌ I − τΛ_near    Y_near·C ┐ ┌ y ┐   ┌ Z_near·u₀ ┐
//! └ −τ Y_nearᵀ     I + T·C  ┘ └ w ┘ = └ T·u₀      ┘
//! ```
//!
//! C acts only on W's part of u, so T·C takes only W's columns of T. This is the Woodbury identity.

use faer::linalg::solvers::Solve;
use faer::{Mat, MatRef, concat};

use super::ports::{PortBlock, Ports};
use crate::linalg::{Buffer, Complex, ComplexColumns, add_product, add_scaled};
use crate::solve::compression::LEAST_SIZE;
use crate::solve::sweep::sampling::ReducedSolution;

/// A pole is near if |1 − τλ| is below this. Eliminating the others loses at most three digits.
const NEAR: f64 = 1e-3;

/// What the loads U do in the factorised problem.
pub(super) struct Responses {
    /// UᵀP⁻¹U.
    pub gram: Mat<f64>,
    /// Zᵀ: a row for each load, and a column for each point of the surface.
    pub on_surface: Buffer,
}

impl Responses {
    /// The energy norm of each load's field.
    fn norms(&self) -> impl Iterator<Item = f64> {
        self.gram.diagonal().column_vector().iter().map(|energy| energy.sqrt().max(LEAST_SIZE))
    }

    /// Z, for loads whose fields have unit energy.
    pub fn of_unit_fields(&self) -> Mat<f64> {
        let mut scaled = self.on_surface.transpose().to_owned();
        for (mut column, norm) in scaled.col_iter_mut().zip(self.norms()) {
            column /= norm;
        }
        scaled
    }
}

/// Its coordinates are u and then τy, each times the energy norm of its field.
pub(super) struct ReducedModel<'a> {
    ports: &'a Ports<'a>,
    /// τ at each wave.
    taus: &'a [f64],
    responses: &'a Responses,
    /// λ.
    poles: Vec<f64>,
    /// Zᵀ on the Ritz vectors: a row for each load, and a column for each pole.
    couplings: Buffer,
    /// The energy norm of the field of each load, and then of each pole.
    norms: Vec<f64>,
}

impl<'a> ReducedModel<'a> {
    pub fn new(
        ports: &'a Ports,
        taus: &'a [f64],
        responses: &'a Responses,
        poles: Vec<f64>,
        ritz_vectors: MatRef<f64>,
    ) -> Self {
        let of_poles = poles.iter().map(|pole| pole.sqrt().max(LEAST_SIZE));
        let norms = responses.norms().chain(of_poles).collect();
        let couplings = Buffer::product(responses.on_surface.view(), ritz_vectors);
        Self { ports, taus, responses, poles, couplings, norms }
    }

    /// Takes coordinates to the residual of (I − τH)y = Z·u: what lies outside the Krylov space.
    pub fn residual_map(&self, ritz_vectors: MatRef<f64>, ritz_residuals: MatRef<f64>) -> Mat<f64> {
        let mut of_loads = self.responses.on_surface.transpose().to_owned();
        add_product(of_loads.as_mut(), -1.0, ritz_vectors, self.couplings.transpose());
        let mut map = concat![[of_loads, ritz_residuals]];
        for (mut column, &norm) in map.col_iter_mut().zip(&self.norms) {
            column /= norm;
        }
        map
    }

    /// u and τy, from some sets of coordinates (rows).
    pub fn unscaled(&self, coordinates: &Buffer) -> (Mat<f64>, Mat<f64>) {
        let mut all = coordinates.view().to_owned();
        for (mut column, &norm) in all.col_iter_mut().zip(&self.norms) {
            column /= norm;
        }
        let (u, tau_y) = all.split_at_col(self.couplings.rows());
        (u.to_owned(), tau_y.to_owned())
    }

    pub fn solve(&self, wave: usize) -> ReducedSolution {
        let (system, tau) = (self.ports.system, self.taus[wave]);
        let (modes, cases) = (system.modes(), system.cases());
        let blocks = self.ports.blocks(wave);
        let is_near = |&pole: &usize| (1.0 - tau * self.poles[pole]).abs() < NEAR;
        let near: Vec<usize> = (0..self.poles.len()).filter(is_near).collect();
        let gain = |pole| if is_near(&pole) { 0.0 } else { tau / (1.0 - tau * self.poles[pole]) };
        let gains: Vec<f64> = (0..self.poles.len()).map(gain).collect();

        let transfer = self.transfer(&near, &gains);
        let mut u = self.own_loads(&blocks);
        let right =
            ComplexColumns::product(transfer.as_ref(), &ComplexColumns::copy_of(u.as_ref()));
        let matrix = self.matrix(tau, &near, transfer.as_ref(), &blocks);
        let unknowns = matrix.partial_piv_lu().solve(right.to_mat());
        let (near_y, traces) = unknowns.split_at_row(near.len());

        let mut amplitudes = Mat::zeros(0, cases);
        for (index, block) in blocks.iter().enumerate() {
            let traces = traces.get(block.columns.clone(), ..);
            let mut strengths = u.subrows_mut(modes + block.columns.start, block.columns.len());
            strengths -= &block.coupling * traces;
            if let Some(operator) = &block.operator {
                let traces = ComplexColumns::copy_of(traces);
                amplitudes = concat![
                    [amplitudes],
                    [operator.amplitudes_of(&traces, system.incoming_at(index))]
                ];
            }
        }

        let z_u = ComplexColumns::product(
            self.couplings.transpose(),
            &ComplexColumns::copy_of(u.as_ref()),
        );
        let mut tau_y =
            Mat::from_fn(gains.len(), cases, |pole, case| gains[pole] * z_u.get(pole, case));
        for (y, &pole) in near_y.row_iter().zip(&near) {
            tau_y.row_mut(pole).copy_from(tau * y);
        }
        let mut coordinates = concat![[u], [tau_y]];
        for column in coordinates.col_iter_mut() {
            for (entry, norm) in column.iter_mut().zip(&self.norms) {
                *entry *= norm;
            }
        }
        ReducedSolution { coordinates, amplitudes }
    }

    /// [Z_near; T]. `gains` are τ/(1 − τλ), and zero for the near poles.
    fn transfer(&self, near: &[usize], gains: &[f64]) -> Mat<f64> {
        let modes = self.ports.system.modes();
        let mut weighted = Buffer::zeros(self.ports.rank(), gains.len());
        for (pole, &gain) in gains.iter().enumerate() {
            add_scaled(weighted.column_mut(pole), gain, &self.couplings.column(pole)[modes..]);
        }
        let of_near = self.couplings.select(near);
        let mut transfer = concat![[of_near.transpose()], [self.responses.gram.get(modes.., ..)]];
        let of_traces = transfer.get_mut(near.len().., ..);
        add_product(of_traces, 1.0, weighted.view(), self.couplings.transpose());
        transfer
    }

    /// u₀, with a column for each case.
    fn own_loads(&self, blocks: &[PortBlock]) -> Mat<Complex> {
        let (system, modes) = (self.ports.system, self.ports.system.modes());
        let mut loads = Mat::zeros(self.couplings.rows(), system.cases());
        for mode in 0..modes {
            loads[(mode, mode)] = Complex::ONE;
        }
        if let Some((exterior, end)) = system.incoming {
            let PortBlock { columns, operator, .. } = &blocks[exterior];
            let load = operator.as_ref().expect("the exteriors come first").incident_load(end);
            loads.submatrix_mut(modes + columns.start, modes, columns.len(), 1).copy_from(load);
        }
        loads
    }

    /// The matrix in the module's description.
    fn matrix(
        &self,
        tau: f64,
        near: &[usize],
        transfer: MatRef<f64>,
        blocks: &[PortBlock],
    ) -> Mat<Complex> {
        let (modes, size) = (self.ports.system.modes(), transfer.nrows());
        let mut matrix = Mat::<Complex>::identity(size, size);
        for (column, &pole) in near.iter().enumerate() {
            matrix[(column, column)] -= tau * self.poles[pole];
            for (trace, coupling) in self.couplings.column(pole)[modes..].iter().enumerate() {
                matrix[(near.len() + trace, column)] = (-tau * coupling).into();
            }
        }
        for PortBlock { columns, coupling, .. } in blocks {
            let transfer = transfer.subcols(modes + columns.start, columns.len());
            let product =
                ComplexColumns::product(transfer, &ComplexColumns::copy_of(coupling.as_ref()));
            let mut out = matrix.subcols_mut(near.len() + columns.start, columns.len());
            out += product.to_mat();
        }
        matrix
    }
}
