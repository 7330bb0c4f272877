//! The problems without waves: infinite frequency, a fluid without bounds, and prescribed potentials.

use super::assembly::assemble;
use super::cholesky::Cholesky;
use super::matrix::Matrix;
use super::open_end::OpenEnd;
use super::solution::{Fields, Found};
use super::tree::Tree;
use super::{Parts, far_field};
use crate::diagnostics::Result;
use crate::domain::Role;
use crate::numerics::Buffer;
use crate::space::Space;

pub(super) fn solve(parts: &Parts, mut matrix: Matrix) -> Result<Found> {
    let (problem, space) = (parts.problem, parts.space);
    // No wave leaves, so the modal condition serves whichever was asked for.
    for end in problem.ends {
        let end = OpenEnd::new(space, end, &[]);
        matrix.add_sorted(&end.unknowns, 1.0, end.modes.operator(f64::INFINITY).as_ref());
    }
    if space.domain.has(Role::FarField) {
        let (unknowns, exterior) = far_field::operator(space);
        matrix.add_sorted(&unknowns, 1.0, exterior.as_ref());
    }
    space.unknowns_on(Role::FreeSurface).for_each(|unknown| matrix.pin(unknown));
    (problem.progress)("factorisation", 0.5);
    let modes = problem.modes();
    let mut fields = Buffer::zeros(modes, space.len());
    parts.add_body_loads(&mut fields, |unknown| unknown);
    solve_everywhere(space, matrix, &mut fields)?;
    let mut coefficients = Buffer::zeros(modes, 2 * modes);
    (0..modes).for_each(|mode| coefficients[(mode, 2 * mode)] = 1.0);
    Ok(Found { fields, reach: None, parity: None, coefficients, far: Vec::new() })
}

/// The potential with the given values of some unknowns, and no flow through the other boundaries.
pub(crate) fn solve_prescribed(space: Space, prescribed: &[(usize, f64)]) -> Result<Fields> {
    let (mut matrix, interiors) = assemble(&space, None, |_| {})?;
    let mut values = Buffer::zeros(1, space.len());
    for &(unknown, value) in prescribed {
        matrix.pin(unknown);
        values[(0, unknown)] = Matrix::PIN * value;
    }
    solve_everywhere(&space, matrix, &mut values)?;
    Ok(Fields { space, parity: None, interiors, values, reach: None })
}

fn solve_everywhere(space: &Space, matrix: Matrix, loads: &mut Buffer) -> Result<()> {
    let tree = Tree::new(&space.numbering);
    let everything = tree.everything();
    Cholesky::new(tree, matrix, &everything)?.solve(&everything, loads);
    Ok(())
}
