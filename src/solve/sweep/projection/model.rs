//! The system projected on a basis Q, and the residuals from which that basis grows.

use std::sync::OnceLock;

use faer::{Mat, MatRef, Side, concat};
use rayon::prelude::*;

use super::dense::DenseMatrix;
use super::snapshots::Snapshots;
use crate::assembly::System;
use crate::boundary::ExteriorOperator;
use crate::linalg::sparse::multiply;
use crate::linalg::{
    Buffer, Complex, ComplexColumns, Singular, add_product, product, random_matrix,
};
use crate::solve::sweep::factor::ReferenceFactor;
use crate::solve::sweep::sampling::{ReducedSolution, Sample};

/// A step seeks this many more directions than the last one found, within these limits.
const SPARE_DIRECTIONS: usize = 4;
const FEWEST_DIRECTIONS: usize = 8;
const MOST_DIRECTIONS: usize = 32;

/// In a block, directions with less than this share of the largest one's energy wait for a later
/// step: round-off would swamp them.
const LEAST_SHARE_OF_ENERGY: f64 = 1e-10;

/// A step takes the whole solutions of no more than this many waves, and holds them to this share of
/// the bound on the residuals.
const SNAPSHOTS_IN_A_STEP: usize = 4;
const SHARE_OF_BOUND: f64 = 0.3;

/// The load of a whole solution holds round-off, which P⁻¹ magnifies where enriched functions are nearly
/// dependent. More solutions cannot remove that. So if the residuals stop falling below this level, the
/// basis grows by the residuals themselves.
const NOISE_OF_SNAPSHOTS: f64 = 1e-7;

/// A basis that must grow beyond this has stalled on a singular system.
const MOST_VECTORS: usize = 6000;

/// The exteriors' operators are kept if those of all waves would have no more entries than this.
const MOST_KEPT_ENTRIES: usize = 30_000_000;

pub(super) struct Projection<'a> {
    system: &'a System<'a>,
    factor: &'a ReferenceFactor,
    /// Q on the support. Its columns have unit energy, and are nearly orthogonal in it.
    basis: Buffer,
    /// P first, then each term's V.
    matrices: Vec<ProjectedMatrix>,
    /// Qᵀ(P − Σ D₀ⱼ)Q: all that is the same at every wave.
    constant: Mat<f64>,
    /// For each exterior.
    exteriors: Vec<ProjectedExterior>,
    /// Where the body loads' dofs are in the support.
    on_bodies: Vec<usize>,
    /// Qᵀ times each body load (column).
    body_loads: Mat<f64>,
    /// The exteriors' operators at each wave, once they were needed and if they are small.
    operators: Vec<OnceLock<Vec<ExteriorOperator>>>,
    /// The number of directions that the next step seeks.
    block: usize,
    /// The least that the worst residual of a step by whole solutions has been.
    least_residual: f64,
    random: fastrand::Rng,
}

/// A constant matrix M on some dofs.
struct ProjectedMatrix {
    /// The positions of its dofs in the support.
    positions: Vec<usize>,
    /// MQ on those.
    images: Buffer,
    /// QᵀMQ.
    projected: Mat<f64>,
}

struct ProjectedExterior {
    /// The positions of its dofs in the support.
    positions: Vec<usize>,
    /// Q on those.
    basis: Buffer,
}

/// The work of each load (row) on its own response.
pub(super) fn energies(loads: &Buffer, responses: &Buffer) -> Vec<f64> {
    let mut energies = vec![0.0; loads.rows()];
    for dof in 0..loads.columns() {
        let pairs = loads.column(dof).iter().zip(responses.column(dof));
        for (energy, (load, response)) in energies.iter_mut().zip(pairs) {
            *energy += load * response;
        }
    }
    energies
}

impl<'a> Projection<'a> {
    /// The first basis holds the responses to the body loads, and to one incident wave.
    pub fn new(
        system: &'a System,
        factor: &'a ReferenceFactor,
        first_wave: usize,
    ) -> Result<Self, Singular> {
        let support = &factor.support;
        let on = |positions: Vec<usize>| ProjectedMatrix {
            images: Buffer::zeros(positions.len(), 0),
            projected: Mat::new(),
            positions,
        };
        let of_terms = system.terms.iter().map(|term| support.positions(&term.dofs));
        let exteriors = system.exteriors.iter().map(|exterior| ProjectedExterior {
            positions: support.positions(exterior.dofs()),
            basis: Buffer::zeros(exterior.dofs().len(), 0),
        });
        let mut model = Self {
            system,
            factor,
            basis: Buffer::zeros(support.len(), 0),
            matrices: [(0..support.len()).collect()].into_iter().chain(of_terms).map(on).collect(),
            constant: Mat::new(),
            exteriors: exteriors.collect(),
            on_bodies: support.positions(&system.body_loads.dofs),
            body_loads: Mat::zeros(0, system.modes()),
            operators: system.waves.iter().map(|_| OnceLock::new()).collect(),
            block: FEWEST_DIRECTIONS,
            least_residual: f64::INFINITY,
            random: fastrand::Rng::with_seed(0),
        };

        let mut loads = Buffer::zeros(system.modes(), support.len());
        loads.scatter_add(&model.on_bodies, &system.body_loads.values);
        model.extend_by_loads(loads)?;
        if let Some((exterior, end)) = system.incoming {
            let load = model.with_operators(first_wave, |all| all[exterior].incident_load(end));
            let parts = Buffer::copy_of(ComplexColumns::copy_of(load.as_ref()).parts().transpose());
            let mut loads = Buffer::zeros(parts.rows(), support.len());
            loads.scatter_add(&model.exteriors[exterior].positions, &parts);
            model.extend_by_loads(loads)?;
        }
        Ok(model)
    }

    /// PQ: the load that gives each vector of the basis.
    pub fn loads(&self) -> MatRef<'_, f64> {
        self.matrices[0].images.view()
    }

    /// The factor of each constant matrix in A: 1 for P, and cᵢ − σᵢ for each term.
    fn coefficients(&self, wave: usize) -> impl Iterator<Item = Complex> {
        let terms = self.system.terms.iter().zip(&self.factor.shifts);
        [Complex::ONE]
            .into_iter()
            .chain(terms.map(move |(term, shift)| term.coefficients[wave] - shift))
    }

    fn with_operators<T>(&self, wave: usize, job: impl FnOnce(&[ExteriorOperator]) -> T) -> T {
        if let Some(operators) = self.operators[wave].get() {
            return job(operators);
        }
        let operators = self.system.operators(wave);
        let entries =
            operators.iter().map(|it| it.decaying.as_slice().len() + it.radiating.as_slice().len());
        if entries.sum::<usize>() * self.operators.len() > MOST_KEPT_ENTRIES {
            return job(&operators);
        }
        job(self.operators[wave].get_or_init(|| operators))
    }

    /// Solves QᵀAQ·y = Qᵀb.
    pub fn solve(&self, wave: usize) -> ReducedSolution {
        let (size, modes, cases) = (self.basis.columns(), self.system.modes(), self.system.cases());
        let operators: Vec<ExteriorOperator> = self.with_operators(wave, |operators| {
            let pairs = operators.iter().zip(&self.exteriors);
            pairs.map(|(operator, exterior)| operator.in_basis(exterior.basis.view())).collect()
        });
        let mut matrix = DenseMatrix::new(self.constant.clone());
        for (term, coefficient) in self.matrices.iter().zip(self.coefficients(wave)).skip(1) {
            matrix.add(coefficient, &term.projected);
        }
        for operator in &operators {
            matrix.add_exterior(operator);
        }
        let load = |row, case| if case < modes { self.body_loads[(row, case)] } else { 0.0 };
        let mut loads = Mat::from_fn(size, cases, |row, case| Complex::from(load(row, case)));
        if let Some((exterior, end)) = self.system.incoming {
            loads.subcols_mut(modes, 1).copy_from(operators[exterior].incident_load(end));
        }

        let coordinates = matrix.solve(loads);
        let columns = ComplexColumns::copy_of(coordinates.as_ref());
        let amplitudes = self.system.amplitudes(&operators, |_| columns.clone());
        ReducedSolution { coordinates, amplitudes }
    }

    /// Extends the basis by the residuals of some samples, if their root mean square exceeds the
    /// bound in the norm of P⁻¹. Returns whether it did.
    pub fn grows(&mut self, samples: &[&Sample], bound: f64) -> Result<bool, Singular> {
        // Entries of this size have a variance of 1/block, so the combinations keep the norm.
        let (block, parts) = (self.block, 2 * self.system.cases());
        let scale = (12.0 / block as f64).sqrt();
        let mut mix = |_| scale * random_matrix(parts, block, &mut self.random);
        let weights: Vec<Mat<f64>> = samples.iter().map(&mut mix).collect();
        let residuals = self.combined_residuals(samples, &weights);
        let responses = self.factor.respond(&self.factor.support, &residuals);
        // The energies of the combinations add up to about the sum of the residuals' squares.
        let added = self.extend(&residuals, &responses, samples.len() as f64 * bound * bound)?;
        self.block = (added + SPARE_DIRECTIONS)
            .next_multiple_of(4)
            .clamp(FEWEST_DIRECTIONS, MOST_DIRECTIONS);
        if self.basis.columns() > MOST_VECTORS { Err(Singular) } else { Ok(added > 0) }
    }

    /// As [`Self::grows`], by the whole solutions at the samples whose residuals are largest.
    pub fn grows_by_snapshots(
        &mut self,
        snapshots: &Snapshots,
        samples: &[&Sample],
        bound: f64,
    ) -> Result<bool, Singular> {
        let (system, factor) = (self.system, self.factor);
        // One sum of each sample's parts, with random signs, tells the size of its residuals.
        let mut weights = vec![Mat::zeros(2 * system.cases(), samples.len()); samples.len()];
        for (sample, weights) in weights.iter_mut().enumerate() {
            for weight in weights.col_as_slice_mut(sample) {
                *weight = if self.random.bool() { 1.0 } else { -1.0 };
            }
        }
        let residuals = self.combined_residuals(samples, &weights);
        let energies = energies(&residuals, &factor.respond(&factor.support, &residuals));
        let mut worst: Vec<usize> = (0..samples.len()).collect();
        let allowed = samples.len() as f64 * bound * bound;
        worst.retain(|&sample| energies[sample] > allowed || energies[sample].is_nan());
        if worst.is_empty() {
            return Ok(false);
        }
        worst.sort_by(|&a, &b| energies[b].total_cmp(&energies[a]));
        worst.truncate(SNAPSHOTS_IN_A_STEP);
        let residual = energies[worst[0]].sqrt();
        let has_stalled = residual < NOISE_OF_SNAPSHOTS && residual > 0.5 * self.least_residual;
        self.least_residual = self.least_residual.min(residual);
        if has_stalled {
            return self.grows(samples, bound);
        }

        let loads_at = |&sample: &usize| snapshots.loads(system, factor, samples[sample].wave);
        let mut columns = Buffer::zeros(self.basis.rows(), 0);
        for loads in worst.par_iter().filter_map(loads_at).collect::<Vec<_>>() {
            columns.append(loads.transpose());
        }
        let mut loads = Buffer::copy_of(columns.transpose());
        // The second pass removes what round-off left of the first.
        for _ in 0..2 {
            let known = product(loads.view(), self.basis.view());
            add_product(loads.view_mut(), -1.0, known.as_ref(), self.loads().transpose());
        }
        let least = (SHARE_OF_BOUND * bound).powi(2);
        let can_grow = loads.rows() > 0 && self.basis.columns() < MOST_VECTORS;
        if can_grow && self.extend(&loads, &factor.respond(&factor.support, &loads), least)? > 0 {
            return Ok(true);
        }
        self.grows(samples, bound)
    }

    /// Combinations (rows) of the real and imaginary parts of the samples' residuals, each relative to
    /// its scale. For each sample, `weights` has the weight of each part (row) in each combination.
    fn combined_residuals(&self, samples: &[&Sample], weights: &[Mat<f64>]) -> Buffer {
        let (system, size, block) = (self.system, self.basis.columns(), weights[0].ncols());
        let mut of_images = vec![Mat::zeros(size, block); self.matrices.len()];
        let mut of_modes = Mat::<f64>::zeros(system.modes(), block);
        let mut residuals = Buffer::zeros(block, self.basis.rows());
        for (sample, weights) in samples.iter().zip(weights) {
            let combine = |columns: &ComplexColumns| product(columns.parts(), weights.as_ref());
            let y = sample.relative_coordinates();
            for (sums, coefficient) in of_images.iter_mut().zip(self.coefficients(sample.wave)) {
                *sums +=
                    combine(&ComplexColumns::copy_of((faer::Scale(coefficient) * &y).as_ref()));
            }
            for mode in 0..system.modes() {
                let [real, _] = ComplexColumns::parts_of(mode);
                let mut sums = of_modes.row_mut(mode);
                sums += weights.row(real) / sample.scales[mode];
            }
            for (exterior, loads) in self.exteriors.iter().zip(self.exterior_residuals(sample)) {
                let loads = Buffer::copy_of(combine(&loads).transpose());
                residuals.scatter_add(&exterior.positions, &loads);
            }
        }
        let body_loads = Buffer::product(of_modes.transpose(), system.body_loads.values.view());
        residuals.scatter_add(&self.on_bodies, &body_loads);
        for (constant, sums) in self.matrices.iter().zip(of_images) {
            let images = Buffer::product((-sums).transpose(), constant.images.transpose());
            residuals.scatter_add(&constant.positions, &images);
        }
        residuals
    }

    /// For each exterior, the incident load less (D − D₀)φ, relative to the sample's scales.
    fn exterior_residuals(&self, sample: &Sample) -> Vec<ComplexColumns> {
        let y = ComplexColumns::copy_of(sample.relative_coordinates().as_ref());
        let residual = |index: usize, operator: &ExteriorOperator| {
            let traces = ComplexColumns::product(self.exteriors[index].basis.view(), &y);
            let reference = &self.factor.references[index];
            let strengths = ComplexColumns::product(reference.view(), &traces);
            let mut loads = ComplexColumns::product(reference.transpose(), &strengths).to_mat();
            loads -= operator.apply(&traces);
            if let Some(end) = self.system.incoming_at(index) {
                let case = self.system.modes();
                let mut column = loads.subcols_mut(case, 1);
                column += operator.incident_load(end) / sample.scales[case];
            }
            ComplexColumns::copy_of(loads.as_ref())
        };
        self.with_operators(sample.wave, |operators| {
            operators
                .iter()
                .enumerate()
                .map(|(index, operator)| residual(index, operator))
                .collect()
        })
    }

    /// Adds the responses to some loads (rows), however small, less what the basis has of them.
    fn extend_by_loads(&mut self, mut loads: Buffer) -> Result<(), Singular> {
        let mut responses = self.factor.respond(&self.factor.support, &loads);
        for row in 0..loads.rows() {
            let energy = loads.view().row(row) * responses.view().row(row).transpose();
            for vectors in [&mut loads, &mut responses] {
                let mut vector = vectors.view_mut().row_mut(row);
                vector *= if energy > 0.0 { energy.sqrt().recip() } else { 0.0 };
            }
        }
        let known = product(loads.view(), self.basis.view());
        add_product(loads.view_mut(), -1.0, known.as_ref(), self.loads().transpose());
        add_product(responses.view_mut(), -1.0, known.as_ref(), self.basis.transpose());
        self.extend(&loads, &responses, LEAST_SHARE_OF_ENERGY).map(drop)
    }

    /// Adds the principal directions of some responses (rows) whose energy is above `least`, and
    /// counts them. A Galerkin residual's response is orthogonal to the basis already.
    fn extend(
        &mut self,
        loads: &Buffer,
        responses: &Buffer,
        least: f64,
    ) -> Result<usize, Singular> {
        if loads.rows() == 0 {
            return Ok(0);
        }
        let gram = product(loads.view(), responses.transpose());
        if !gram.is_all_finite() {
            return Err(Singular);
        }
        let eigen = gram.self_adjoint_eigen(Side::Lower).map_err(|_| Singular)?;
        let energies: Vec<f64> = eigen.S().column_vector().iter().copied().collect();
        let least = least.max(LEAST_SHARE_OF_ENERGY * energies[energies.len() - 1]);
        let first = energies.partition_point(|&energy| energy <= least);
        let count = energies.len() - first;
        if count > 0 {
            let weights = Mat::from_fn(count, energies.len(), |direction, row| {
                eigen.U()[(row, first + direction)] / energies[first + direction].sqrt()
            });
            let [loads, vectors] =
                [loads, responses].map(|it| Buffer::product(weights.as_ref(), it.view()));
            self.append(&loads, &vectors);
        }
        Ok(count)
    }

    /// Appends vectors (rows) to Q, given P times them.
    fn append(&mut self, loads: &Buffer, vectors: &Buffer) {
        self.basis.append(vectors.transpose());
        let terms = [None].into_iter().chain(self.system.terms.iter().map(Some));
        for (constant, term) in self.matrices.iter_mut().zip(terms) {
            let on_dofs = vectors.select(&constant.positions);
            let images =
                term.map_or_else(|| loads.clone(), |term| multiply(term.matrix.view(), &on_dofs));
            constant.images.append(images.transpose());
            let new_rows = product(on_dofs.view(), constant.images.view());
            let (known, size) = (constant.projected.nrows(), new_rows.ncols());
            constant
                .projected
                .resize_with(size, size, |i, j| new_rows[(i.max(j) - known, i.min(j))]);
        }
        self.constant.clone_from(&self.matrices[0].projected);
        for (exterior, reference) in self.exteriors.iter_mut().zip(&self.factor.references) {
            exterior.basis.append(vectors.select(&exterior.positions).transpose());
            let root = product(reference.view(), exterior.basis.view());
            add_product(self.constant.as_mut(), -1.0, root.transpose(), root.as_ref());
        }
        let on_bodies = vectors.select(&self.on_bodies);
        let new_rows = product(on_bodies.view(), self.system.body_loads.values.transpose());
        self.body_loads = concat![[&self.body_loads], [new_rows]];
    }
}
