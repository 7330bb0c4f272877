//! The plain solver: A(ω) is built and factorised, by faer's sparse complex LU, at each wave. The
//! sweep is tested against it.

use faer::Mat;
use faer::linalg::solvers::Solve;
use faer::sparse::{SparseColMat, Triplet};
use rayon::prelude::*;

use super::compression::spanning_vectors;
use super::solution::Potentials;
use crate::assembly::System;
use crate::boundary::ExteriorOperator;
use crate::diagnostics::Result;
use crate::linalg::sparse::{SparseMatrix, SymmetricMatrix};
use crate::linalg::{Buffer, Complex, ComplexColumns, Singular};

/// faer's LU does not report a singular matrix. A relative residual above this shows one.
const LARGEST_RESIDUAL: f64 = 1e-6;

/// The fields hold each potential to this share of its size.
const COMPRESSION: f64 = 1e-14;

pub(super) fn solve(system: &System, stiffness: &SymmetricMatrix) -> Result<Potentials> {
    let stiffness = stiffness.to_full();
    let at_wave = |wave| solve_at(system, &stiffness, wave);
    let solved: Vec<_> =
        (0..system.waves.len()).into_par_iter().map(at_wave).collect::<Result<_>>()?;

    let potentials =
        ComplexColumns::joined(stiffness.rows(), solved.iter().map(|it| it.0.as_ref()));
    let amplitudes = ComplexColumns::joined(system.ends(), solved.iter().map(|it| it.1.as_ref()));
    let fields = spanning_vectors(&potentials, |column| COMPRESSION * potentials.norm(column))?;
    Ok(Potentials {
        coefficients: ComplexColumns::product(fields.transpose(), &potentials),
        fields: Buffer::copy_of(fields.transpose()),
        stored: None,
        amplitudes: amplitudes.to_mat(),
    })
}

/// Each case's potential (column) at the dofs, and its amplitudes at the ends.
pub(super) fn solve_at(
    system: &System,
    stiffness: &SparseMatrix,
    wave: usize,
) -> Result<(Mat<Complex>, Mat<Complex>)> {
    crate::stop::checkpoint();
    let operators = system.operators(wave);
    let matrix = matrix(system, stiffness, &operators, wave)?;
    let loads = system.loads(&operators, stiffness.rows());
    let potentials = matrix.sp_lu().map_err(|_| Singular)?.solve(&loads);
    let residual = (&matrix * &potentials - &loads).norm_l2();
    if !residual.is_finite() || residual > LARGEST_RESIDUAL * loads.norm_l2() {
        return Err(Singular.into());
    }

    let amplitudes = system.amplitudes(&operators, |dofs| {
        let traces =
            Mat::from_fn(dofs.len(), system.cases(), |i, case| potentials[(dofs[i], case)]);
        ComplexColumns::copy_of(traces.as_ref())
    });
    Ok((potentials, amplitudes))
}

/// A = S + Σ cᵢVᵢ + Σ Dⱼ.
fn matrix(
    system: &System,
    stiffness: &SparseMatrix,
    operators: &[ExteriorOperator],
    wave: usize,
) -> Result<SparseColMat<usize, Complex>> {
    let mut entries = Vec::new();
    for (&value, (row, column)) in stiffness {
        entries.push(Triplet::new(row as usize, column as usize, value.into()));
    }
    for term in &system.terms {
        for (&value, (i, j)) in &term.matrix {
            let (row, column) = (term.dofs[i as usize], term.dofs[j as usize]);
            entries.push(Triplet::new(row, column, term.coefficients[wave] * value));
        }
    }
    for (exterior, operator) in system.exteriors.iter().zip(operators) {
        let block = operator.matrix();
        for (j, &column) in exterior.dofs().iter().enumerate() {
            for (i, &row) in exterior.dofs().iter().enumerate() {
                entries.push(Triplet::new(row, column, block[(i, j)]));
            }
        }
    }
    let size = stiffness.rows();
    SparseColMat::try_new_from_triplets(size, size, &entries).map_err(|_| Singular.into())
}
