//! The problems without waves, whose matrix is real and positive definite.

use std::sync::Arc;

use faer::Mat;

use super::solution::{Fields, Potentials};
use crate::assembly::{Form, System, assemble};
use crate::diagnostics::Result;
use crate::equation::Equation;
use crate::linalg::sparse::{Cholesky, EliminationTree, SymmetricMatrix};
use crate::linalg::{Buffer, ComplexColumns};
use crate::space::Space;

/// Each mode's potential is a field of its own.
pub(super) fn solve(
    system: &System,
    mut matrix: SymmetricMatrix,
    tree: EliminationTree,
) -> Result<Potentials> {
    assert!(system.terms.is_empty() && system.waves.len() == 1 && system.incoming.is_none());
    for exterior in &system.exteriors {
        let operator = exterior.operator(&system.waves[0]);
        matrix.add_block(exterior.dofs(), operator.decaying_matrix().as_ref());
    }
    let modes = system.modes();
    let mut fields = Buffer::zeros(modes, matrix.size());
    fields.scatter_add(&system.body_loads.dofs, &system.body_loads.values);
    solve_in_place(&matrix, tree, &mut fields)?;
    let coefficients = ComplexColumns::copy_of(Mat::identity(modes, modes).as_ref());
    Ok(Potentials { fields, stored: None, coefficients, amplitudes: Mat::zeros(0, modes) })
}

/// Laplace's equation in the plane, with these values of some dofs and no flow through the rest of
/// the boundary.
pub(crate) fn solve_dirichlet(space: Space, prescribed: &[(usize, f64)]) -> Result<Fields> {
    let form = Form::stiffness(Equation::Plane);
    let (mut matrix, recovery) = assemble(&space, form, &|_| true, &|_| {})?;
    let mut values = Buffer::zeros(1, matrix.size());
    for &(dof, value) in prescribed {
        matrix.constrain(dof);
        values[(0, dof)] = SymmetricMatrix::PENALTY * value;
    }
    solve_in_place(&matrix, EliminationTree::new(&space.dofs.graph), &mut values)?;
    Ok(Fields { space: Arc::new(space), recovery, values, stored: None })
}

fn solve_in_place(
    matrix: &SymmetricMatrix,
    tree: EliminationTree,
    loads: &mut Buffer,
) -> Result<()> {
    let all = tree.everything();
    Cholesky::new(tree, matrix, &all)?.solve(&all, &all, loads);
    Ok(())
}
