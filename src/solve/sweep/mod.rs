//! The sweep: one real factorisation serves all waves.
//!
//! 1. A real, positive definite P near all the A(ω) is factorised ([`factor`]).
//! 2. A(ω) − P acts only on the system's support, and there only along few directions. So every
//!    solution is P⁻¹ of a combination of a few loads, whose coefficients follow from a small dense
//!    system. [`poles`] builds that reduced model if only the boundary changes with ω, and
//!    [`projection`] builds it for any system.
//! 3. The reduced model is solved at a few waves, and interpolated to the rest ([`sampling`]).
//! 4. The solutions span fewer dimensions still. Only a basis of them is carried into the water.

mod factor;
mod poles;
mod projection;
mod sampling;

use self::factor::ReferenceFactor;
use self::projection::Snapshots;
use super::cost;
use super::solution::Potentials;
use crate::assembly::System;
use crate::diagnostics::{Reporter, Result};
use crate::linalg::sparse::{EliminationTree, SymmetricMatrix};

/// `wanted` lists the dofs at which the solution will be read, besides those of the support.
pub(super) fn solve(
    system: &System,
    stiffness: SymmetricMatrix,
    tree: EliminationTree,
    wanted: Option<Vec<usize>>,
    progress: Reporter,
) -> Result<Potentials> {
    let snapshots =
        cost::favours_snapshots(system, &tree).then(|| Snapshots::new(&stiffness, &tree));
    let factor = ReferenceFactor::new(system, stiffness, tree, wanted)?;
    progress("sweep", 0.65);
    let reduced = match poles::surface_term(system) {
        Some(surface) => poles::solve(system, &factor, surface)?,
        None => projection::solve(system, &factor, snapshots)?,
    };
    progress("fields", 0.85);
    let (fields, stored) = factor.into_fields(&reduced.loads);
    Ok(Potentials {
        fields,
        stored: Some(stored),
        coefficients: reduced.coefficients,
        amplitudes: reduced.amplitudes,
    })
}
