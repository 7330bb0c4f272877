//! The water beyond an open boundary, of whatever kind.

use super::deep_water::DeepWater;
use super::dirichlet_to_neumann::DirichletToNeumann;
use super::far_field::Unbounded;
use super::operator::ExteriorOperator;
use crate::equation::WaveCondition;
use crate::settings::Side;

pub(crate) enum Exterior {
    /// Water of constant depth, beyond a vertical line.
    Line(Box<DirichletToNeumann>),
    /// Deep water, beyond a boundary of any shape.
    Deep(DeepWater),
    /// A fluid without bounds or surface.
    Unbounded(Unbounded),
}

impl Exterior {
    /// The dofs of the boundary, sorted.
    pub fn dofs(&self) -> &[usize] {
        match self {
            Self::Line(line) => &line.dofs,
            Self::Deep(water) => water.dofs(),
            Self::Unbounded(fluid) => &fluid.dofs,
        }
    }

    /// The ends of the water at which waves pass through it.
    pub fn ends(&self) -> &[Side] {
        match self {
            Self::Line(line) => std::slice::from_ref(&line.end.side),
            Self::Deep(_) => &[Side::Left, Side::Right],
            Self::Unbounded(_) => &[],
        }
    }

    /// Whether a sweep factorises its decaying part with the matrix, which then has room for that.
    pub fn is_factorised(&self) -> bool {
        match self {
            Self::Line(line) => line.is_factorised,
            Self::Deep(_) => false,
            Self::Unbounded(_) => true,
        }
    }

    pub fn operator(&self, wave: &WaveCondition) -> ExteriorOperator {
        match self {
            Self::Line(line) => line.operator(wave),
            Self::Deep(water) => water.operator(wave),
            Self::Unbounded(fluid) => ExteriorOperator::without_waves(fluid.root.clone()),
        }
    }
}
