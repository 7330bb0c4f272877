//! The lowest eigenvalues K = ω²/g of sloshing: Sφ = K·Mφ, with the free surface's mass M = RᵀR.
//!
//! With P = S + σM, each is K = 1/λ − σ for an eigenvalue λ of H = R P⁻¹Rᵀ. The largest λ are found
//! by subspace iteration, which also finds those that repeat, as in two like compartments.

use std::sync::Arc;

use faer::{Mat, MatRef, Side};

use super::solution::Fields;
use crate::assembly::{Form, assemble};
use crate::diagnostics::Result;
use crate::domain::Role;
use crate::equation::Equation;
use crate::linalg::sparse::{Cholesky, EliminationTree, multiply};
use crate::linalg::{Buffer, OrthonormalBasis, Singular, product};
use crate::mesh::CellSide;
use crate::space::{FacetValues, Space};

/// The subspace has this many vectors for each eigenvalue. K grows at least like its number, so
/// each iteration divides an eigenvalue's error by about the square of this.
const VECTORS_FOR_A_VALUE: usize = 4;

/// The iteration ends when no eigenvalue changes by more than this share, or at round-off.
const SETTLED: f64 = 1e-13;
const MOST_ITERATIONS: usize = 50;

/// A direction that H shrinks to this share of the largest λ is not in its range.
const NEGLIGIBLE: f64 = 1e-12;

/// Some eigenvalues K, ascending.
pub(crate) struct Eigenmodes {
    pub values: Vec<f64>,
    /// The potential of each, at any scale, if they were asked for.
    pub shapes: Option<Fields>,
}

/// The `count` lowest modes, or as many as the space has. Only the water under `surface`
/// takes part. `shift` is σ, which is best near the lowest K that is not zero.
pub(crate) fn sloshing_eigenmodes(
    space: &Arc<Space>,
    equation: Equation,
    surface: &[CellSide],
    shift: f64,
    count: usize,
    with_shapes: bool,
) -> Result<Eigenmodes> {
    let (mut matrix, recovery) =
        assemble(space, Form::stiffness(equation), &|_| with_shapes, &|_| {})?;
    if equation.harmonic() > 0 {
        for face in space.domain.faces_of(Role::Axis) {
            space.polynomial_dofs_on(face).for_each(|dof| matrix.constrain(dof));
        }
    }
    // All of the free surface, so that P is positive definite in any other water too.
    let everywhere = FacetValues::new(space, space.domain.faces_of(Role::FreeSurface));
    let root = everywhere.mass_root();
    matrix.add_sparse(&everywhere.dofs, shift, &(&root.transpose_view().to_csr() * &root));

    let surface = FacetValues::new(space, surface.iter().copied());
    let root = surface.mass_root();
    let tree = EliminationTree::new(&space.dofs.graph);
    let reach = tree.reach(surface.dofs.iter().copied());
    let slots = reach.slots(&surface.dofs);
    let everything = with_shapes.then(|| tree.everything());
    let cholesky = Cholesky::new(tree, &matrix, everything.as_ref().unwrap_or(&reach))?;
    let apply = |vectors: MatRef<f64>| {
        let loads = multiply(root.transpose_view(), &Buffer::copy_of(vectors.transpose()));
        let mut responses = Buffer::zeros(loads.rows(), reach.len());
        responses.scatter_add(&slots, &loads);
        cholesky.solve(&reach, &reach, &mut responses);
        multiply(root.view(), &responses.select(&slots)).transpose().to_owned()
    };
    let (largest, vectors) = largest_eigenpairs(apply, root.rows(), count)?;
    // The potential of H's eigenvector y is P⁻¹Rᵀy.
    let shapes = everything.map(|everything| {
        let loads = multiply(root.transpose_view(), &Buffer::copy_of(vectors.transpose()));
        let mut values = Buffer::zeros(loads.rows(), everything.len());
        values.scatter_add(&everything.slots(&surface.dofs), &loads);
        cholesky.solve(&reach, &everything, &mut values);
        Fields { space: Arc::clone(space), recovery, values, stored: None }
    });
    Ok(Eigenmodes { values: largest.iter().map(|value| value.recip() - shift).collect(), shapes })
}

/// The largest eigenvalues, descending, and their vectors as columns. The matrix is symmetric and
/// positive semidefinite, and `apply` multiplies columns by it.
fn largest_eigenpairs(
    apply: impl Fn(MatRef<f64>) -> Mat<f64>,
    size: usize,
    count: usize,
) -> Result<(Vec<f64>, Mat<f64>)> {
    let mut random = fastrand::Rng::with_seed(0);
    let start = Mat::from_fn(size, VECTORS_FOR_A_VALUE * count, |_, _| random.f64() - 0.5);
    let mut images = apply(start.as_ref());
    let mut values: Vec<f64> = Vec::new();
    let mut vectors = Mat::new();
    for _ in 0..MOST_ITERATIONS {
        let basis = OrthonormalBasis::of(images.as_ref(), NEGLIGIBLE * images.norm_max())?;
        images = apply(basis.vectors());
        let projected = product(basis.vectors().transpose(), images.as_ref());
        let eigen = projected.self_adjoint_eigen(Side::Lower).map_err(|_| Singular)?;
        let ritz: Vec<f64> = eigen.S().column_vector().iter().copied().rev().take(count).collect();
        vectors = product(basis.vectors(), eigen.U().reverse_cols().subcols(0, ritz.len()));
        let is_settled = ritz.len() == values.len()
            && ritz.iter().zip(&values).all(|(new, old)| (new - old).abs() < SETTLED * new);
        values = ritz;
        if is_settled {
            break;
        }
    }
    Ok((values, vectors))
}

#[test]
fn subspace_iteration_finds_values_that_repeat() {
    let diagonal = |i: usize| 1.0 / (1 + i / 3) as f64;
    let apply = |x: MatRef<f64>| Mat::from_fn(x.nrows(), x.ncols(), |i, j| diagonal(i) * x[(i, j)]);
    let (found, _) = largest_eigenpairs(apply, 300, 7).unwrap();
    assert_eq!(found.len(), 7);
    for (i, value) in found.iter().enumerate() {
        assert!((value - diagonal(i)).abs() < 1e-12, "{found:?}");
    }
}
