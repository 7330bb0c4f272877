//! A real factorisation at each wave. It beats the sweep where the surface is many wavelengths long.
//!
//! A = B + WᵀCW. B is real, symmetric and indefinite, and has the stiffness's pattern. The few rows
//! of W hold the rest: the waves that leave, and the losses. By the Woodbury identity,
//!
//! ```text
//! A⁻¹b = B⁻¹b − F·C (I + W F C)⁻¹ W B⁻¹b,   F = B⁻¹Wᵀ
//! ```
//!
//! B is factorised without pivoting, and is singular where the water would slosh with its ends
//! closed. Iterative refinement makes good what either costs, or else that wave goes to
//! [`direct`].

use faer::linalg::solvers::{PartialPivLu, Solve};
use faer::{Mat, concat};
use rayon::prelude::*;

use super::compression::LEAST_SIZE;
use super::direct;
use super::solution::Potentials;
use crate::assembly::{System, Term};
use crate::boundary::ExteriorOperator;
use crate::diagnostics::{Error, Result};
use crate::linalg::sparse::{Cholesky, EliminationTree, Reach, SymmetricMatrix};
use crate::linalg::{
    Buffer, Complex, ComplexColumns, Singular, add_product, add_scaled, can_allocate, product,
};

/// Refinement that has not ended after so many steps does not converge.
const MOST_STEPS: usize = 6;

/// A relative change below this is round-off.
const ROUND_OFF: f64 = 1e-11;

/// The real and the imaginary part of each potential are fields of their own.
pub(super) fn solve(
    system: &System,
    stiffness: &SymmetricMatrix,
    tree: &EliminationTree,
) -> Result<Potentials> {
    let (cases, count) = (system.cases(), system.cases() * system.waves.len());
    if !can_allocate(4 * count * (stiffness.size() + count) * size_of::<f64>()) {
        let message = "the solutions at all frequencies do not fit in memory; solve fewer in each run, or end the water nearer to the body";
        return Err(Error::new("too-many-unknowns", message));
    }
    let with_pivoting = |wave| -> Result<_> {
        let (potentials, amplitudes) = direct::solve_at(system, &stiffness.to_full(), wave)?;
        Ok((as_rows(&potentials), amplitudes))
    };
    let at_wave = |wave| solve_at(system, stiffness, tree, wave).or_else(|_| with_pivoting(wave));
    let solved: Vec<_> =
        (0..system.waves.len()).into_par_iter().map(at_wave).collect::<Result<_>>()?;

    let mut fields = Buffer::zeros(2 * count, stiffness.size());
    let mut amplitudes = Mat::zeros(system.ends(), count);
    for (wave, (potentials, at_ends)) in solved.into_iter().enumerate() {
        fields.view_mut().subrows_mut(2 * cases * wave, 2 * cases).copy_from(potentials.view());
        amplitudes.subcols_mut(cases * wave, cases).copy_from(at_ends);
    }
    let mut coefficients = ComplexColumns::zeros(2 * count, count);
    for column in 0..count {
        let [re, im] = ComplexColumns::parts_of(column);
        coefficients.set(re, column, Complex::ONE);
        coefficients.set(im, column, Complex::I);
    }
    Ok(Potentials { fields, stored: None, coefficients, amplitudes })
}

/// How many rows W has.
pub(super) fn rank(system: &System) -> usize {
    let lossy = system.terms.iter().filter(|term| !is_in_real_part(term));
    let mut rank = lossy.filter_map(|term| term.root.as_ref()).map(|root| root.rows()).sum();
    for (exterior, operator) in system.exteriors.iter().zip(system.operators(0)) {
        rank += operator.radiating.rows();
        if !exterior.is_factorised() {
            rank += operator.decaying.rows();
        }
    }
    rank
}

/// Whether a term goes into B. Any other is rows of W, real part and all.
fn is_in_real_part(term: &Term) -> bool {
    term.is_in_pattern && term.coefficients.iter().all(|coefficient| coefficient.im == 0.0)
}

/// The potentials, with rows for the two parts of each, and their amplitudes at the ends.
pub(super) fn solve_at(
    system: &System,
    stiffness: &SymmetricMatrix,
    tree: &EliminationTree,
    wave: usize,
) -> Result<(Buffer, Mat<Complex>)> {
    let operators = system.operators(wave);
    let matrix = SplitMatrix::new(system, stiffness, &operators, wave);
    let inverse = Inverse::new(&matrix, tree)?;
    let loads = as_rows(&system.loads(&operators, stiffness.size()));

    let mut potentials = inverse.times(loads.clone());
    refine(&inverse, &loads, &mut potentials, 0.1f64.powf(system.digits))?;
    let amplitudes = system.amplitudes(&operators, |dofs| at(&potentials, dofs));
    Ok((potentials, amplitudes))
}

/// Iterative refinement: φ += A⁻¹(b − Aφ), until the residual or the correction is small.
fn refine(
    inverse: &Inverse,
    loads: &Buffer,
    potentials: &mut Buffer,
    tolerance: f64,
) -> Result<()> {
    let share = |part: &Buffer, whole: &Buffer| {
        let shares = sizes(part).into_iter().zip(sizes(whole));
        shares
            .map(|(part, whole)| part / whole.max(LEAST_SIZE))
            .max_by(f64::total_cmp)
            .unwrap_or(0.0)
    };
    let mut last_change = 1.0;
    for _ in 0..MOST_STEPS {
        let mut residuals = loads.clone();
        inverse.matrix.subtract_product(potentials, &mut residuals);
        if share(&residuals, loads) <= tolerance {
            return Ok(());
        }
        let corrections = inverse.times(residuals);
        add_scaled(potentials.as_mut_slice(), 1.0, corrections.as_slice());
        // Round-off may keep the residual up. The next change would shrink as this one has.
        let change = share(&corrections, potentials);
        if change * (change / last_change).min(1.0) <= tolerance.max(ROUND_OFF) {
            return Ok(());
        }
        last_change = change;
    }
    Err(Singular.into())
}

/// The norm of each complex vector, from their parts (rows).
fn sizes(vectors: &Buffer) -> Vec<f64> {
    let mut squares = vec![0.0; vectors.rows()];
    for dof in 0..vectors.columns() {
        for (square, value) in squares.iter_mut().zip(vectors.column(dof)) {
            *square += value * value;
        }
    }
    squares.chunks(2).map(|parts| (parts[0] + parts[1]).sqrt()).collect()
}

/// The parts of some complex columns.
fn as_rows(columns: &Mat<Complex>) -> Buffer {
    Buffer::copy_of(ComplexColumns::copy_of(columns.as_ref()).parts().transpose())
}

/// Some complex vectors at some dofs, from their parts (rows).
fn at(vectors: &Buffer, dofs: &[usize]) -> ComplexColumns {
    ComplexColumns::from_parts(vectors.select(dofs).transpose())
}

/// B + WᵀCW.
struct SplitMatrix<'a> {
    real: SymmetricMatrix,
    /// The rows of W, in blocks that each lie on some dofs.
    blocks: Vec<(&'a [usize], Buffer)>,
    /// C.
    coupling: Mat<Complex>,
}

impl<'a> SplitMatrix<'a> {
    fn new(
        system: &'a System,
        stiffness: &SymmetricMatrix,
        operators: &[ExteriorOperator],
        wave: usize,
    ) -> Self {
        let mut matrix = Self { real: stiffness.clone(), blocks: Vec::new(), coupling: Mat::new() };
        for term in &system.terms {
            let coefficient = term.coefficients[wave];
            if is_in_real_part(term) {
                matrix.real.add_sparse(&term.dofs, coefficient.re, &term.matrix);
            } else {
                let root = term.dense_root();
                let coupling =
                    faer::Scale(coefficient) * Mat::<Complex>::identity(root.nrows(), root.nrows());
                matrix.push(&term.dofs, Buffer::copy_of(root.as_ref()), &coupling);
            }
        }
        for (exterior, operator) in system.exteriors.iter().zip(operators) {
            let (dofs, modes) = (exterior.dofs(), operator.decaying.rows());
            if exterior.is_factorised() {
                matrix.real.add_block(dofs, operator.decaying_matrix().as_ref());
            } else {
                matrix.push(dofs, operator.decaying.clone(), &Mat::identity(modes, modes));
            }
            matrix.push(dofs, operator.radiating.clone(), &operator.symbol);
        }
        matrix
    }

    /// Adds rows to W, and their diagonal block to C.
    fn push(&mut self, dofs: &'a [usize], rows: Buffer, coupling: &Mat<Complex>) {
        let (first, count) = (self.coupling.nrows(), rows.rows());
        self.coupling.resize_with(first + count, first + count, |_, _| Complex::ZERO);
        self.coupling.submatrix_mut(first, first, count, count).copy_from(coupling);
        self.blocks.push((dofs, rows));
    }

    /// W times each real vector (row), as columns.
    fn traces(&self, vectors: &Buffer) -> Mat<f64> {
        let mut traces = Mat::zeros(0, vectors.rows());
        for (dofs, rows) in &self.blocks {
            traces = concat![[traces], [product(rows.view(), vectors.select(dofs).transpose())]];
        }
        traces
    }

    /// Adds Wᵀ times each real column of `strengths` to a row of `loads`.
    fn add_loads(&self, strengths: &Mat<f64>, loads: &mut Buffer) {
        let mut first = 0;
        for (dofs, rows) in &self.blocks {
            let own = strengths.subrows(first, rows.rows());
            loads.scatter_add(dofs, &Buffer::product(own.transpose(), rows.view()));
            first += rows.rows();
        }
    }

    /// out −= Aφ, for complex vectors whose parts are rows.
    fn subtract_product(&self, potentials: &Buffer, out: &mut Buffer) {
        self.real.subtract_product(potentials, out);
        let traces = ComplexColumns::from_parts(self.traces(potentials).as_ref());
        let strengths = ComplexColumns::copy_of((&self.coupling * traces.to_mat()).as_ref());
        self.add_loads(&-strengths.parts(), out);
    }
}

/// A⁻¹, as far as round-off allows.
struct Inverse<'a> {
    matrix: &'a SplitMatrix<'a>,
    factor: Cholesky,
    all: Reach,
    /// Fᵀ.
    responses: Buffer,
    /// The factors of I + W F C.
    capacitance: PartialPivLu<Complex>,
}

impl<'a> Inverse<'a> {
    fn new(matrix: &'a SplitMatrix, tree: &EliminationTree) -> Result<Self> {
        let (rank, all) = (matrix.coupling.nrows(), tree.everything());
        let factor = Cholesky::signed(tree.clone(), &matrix.real, &all)?;
        let mut responses = Buffer::zeros(rank, all.len());
        matrix.add_loads(&Mat::identity(rank, rank), &mut responses);
        factor.solve(&all, &all, &mut responses);
        let coupling = ComplexColumns::copy_of(matrix.coupling.as_ref());
        let capacitance = Mat::<Complex>::identity(rank, rank)
            + ComplexColumns::product(matrix.traces(&responses).as_ref(), &coupling).to_mat();
        Ok(Self { matrix, factor, all, responses, capacitance: capacitance.partial_piv_lu() })
    }

    /// For complex vectors whose parts are rows.
    fn times(&self, mut vectors: Buffer) -> Buffer {
        self.factor.solve(&self.all, &self.all, &mut vectors);
        let traces = ComplexColumns::from_parts(self.matrix.traces(&vectors).as_ref());
        let strengths = &self.matrix.coupling * self.capacitance.solve(traces.to_mat());
        let strengths = ComplexColumns::copy_of(strengths.as_ref());
        add_product(vectors.view_mut(), -1.0, strengths.parts().transpose(), self.responses.view());
        vectors
    }
}
