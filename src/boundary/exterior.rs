//! The water beyond an open boundary, of whatever kind.

use super::dirichlet_to_neumann::DirichletToNeumann;
use super::far_field::Unbounded;
use super::operator::ExteriorOperator;
use crate::equation::WaveCondition;
use crate::settings::Side;

pub(crate) enum Exterior {
    /// Water of constant depth, beyond a vertical line.
    Line(DirichletToNeumann),
    /// A fluid without bounds or surface.
    Unbounded(Unbounded),
}

impl Exterior {
    /// The dofs of the boundary, sorted.
    pub fn dofs(&self) -> &[usize] {
        match self {
            Self::Line(line) => &line.dofs,
            Self::Unbounded(fluid) => &fluid.dofs,
        }
    }

    /// The ends of the water at which waves pass through it.
    pub fn ends(&self) -> &[Side] {
        match self {
            Self::Line(line) => std::slice::from_ref(&line.end.side),
            Self::Unbounded(_) => &[],
        }
    }

    /// Whether the space has room for its dense block in the factorised matrix.
    pub fn is_factorised(&self) -> bool {
        match self {
            Self::Line(line) => line.is_factorised,
            Self::Unbounded(_) => true,
        }
    }

    pub fn operator(&self, wave: &WaveCondition) -> ExteriorOperator {
        match self {
            Self::Line(line) => line.operator(wave),
            Self::Unbounded(fluid) => ExteriorOperator::without_waves(fluid.root.clone()),
        }
    }
}
