//! Solves a subproblem's [`System`] at all of its waves.
//!
//! | Solver | For | Method |
//! |---|---|---|
//! | [`stationary`] | infinite frequency, and a fluid without a surface | one real Cholesky factor |
//! | [`sweep`] | finite frequencies | one real Cholesky factor, and a reduced model |
//! | [`wave_by_wave`] | few frequencies on a long surface | a real indefinite factor at each wave |
//! | [`direct`] | a check on the sweep | a complex LU at each wave |
//!
//! [`eigenvalues`] finds the frequencies at which a closed tank's system is singular.

mod compression;
mod cost;
mod direct;
mod eigenvalues;
mod solution;
mod stationary;
mod sweep;
mod wave_by_wave;

use std::sync::Arc;

pub(crate) use eigenvalues::sloshing_eigenmodes;
pub(crate) use solution::{Fields, Solution};
pub(crate) use stationary::solve_dirichlet;

use crate::assembly::{Form, Subproblem, System, assemble_sharing};
use crate::diagnostics::{Reporter, Result};
use crate::linalg::sparse::EliminationTree;
use crate::settings::Solver;
use crate::space::Space;

/// `wanted` lists the cells in which the solution will be read, sorted; `None` stands for all. It
/// can always be read on the bodies and wherever there is a Robin or an open boundary.
pub(crate) fn solve(
    space: &Arc<Space>,
    subproblem: &Subproblem,
    solver: Solver,
    wanted: Option<&[usize]>,
    progress: Reporter,
) -> Result<Solution> {
    let is_wanted = |cell| wanted.is_none_or(|cells| cells.binary_search(&cell).is_ok());
    let assembling = |done: f64| progress("assembly", 0.05 + 0.3 * done);
    let form = Form::stiffness(subproblem.equation);
    let (mut stiffness, recovery) =
        assemble_sharing(space, form, subproblem.shared, &is_wanted, &assembling)?;
    progress("open boundaries", 0.35);
    let system = System::new(space, subproblem, &mut stiffness)?;

    progress("factorisation", 0.4);
    let tree = EliminationTree::new(&space.dofs.graph);
    let potentials = match solver {
        _ if !subproblem.waves[0].is_finite() => stationary::solve(&system, stiffness, tree)?,
        Solver::Direct => direct::solve(&system, &stiffness)?,
        Solver::Sweep if cost::favours_wave_by_wave(space, &system, &tree) => {
            wave_by_wave::solve(&system, &stiffness, &tree)?
        }
        Solver::Sweep => {
            let dofs_of =
                |cells: &[usize]| cells.iter().flat_map(|&it| space.dofs_in(it)).collect();
            sweep::solve(&system, stiffness, tree, wanted.map(dofs_of), progress)?
        }
    };
    progress("forces", 0.95);
    Ok(Solution::new(space, subproblem, recovery, potentials))
}
