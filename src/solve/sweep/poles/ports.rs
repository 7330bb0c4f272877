//! All that changes with frequency but the free surface, in the low-rank form W C(ω) Wᵀ.
//!
//! Each open end and each other mass term is a port: some columns of W, and one diagonal block of C.

use std::ops::Range;

use faer::Mat;
use rayon::prelude::*;

use crate::assembly::{System, Term};
use crate::boundary::{Exterior, ExteriorOperator, LowRank};
use crate::linalg::{Buffer, Complex, OrthonormalBasis, Singular, product};
use crate::solve::sweep::factor::ReferenceFactor;

pub(super) struct Ports<'a> {
    pub system: &'a System<'a>,
    /// One for each exterior, and then those of the mass terms.
    list: Vec<Port<'a>>,
}

enum Port<'a> {
    /// C = D(ω) − D₀.
    OpenEnd(Box<LowRank>),
    /// V = WWᵀ, and C = (c − σ)I.
    Mass { term: &'a Term, shift: f64, directions: Mat<f64> },
}

/// One port at one wave.
pub(super) struct PortBlock {
    /// Its columns of W.
    pub columns: Range<usize>,
    /// Its block of C.
    pub coupling: Mat<Complex>,
    /// The operator of an open end, on the traces Wᵀφ.
    pub operator: Option<ExteriorOperator>,
}

impl Port<'_> {
    fn directions(&self) -> &Mat<f64> {
        match self {
            Self::OpenEnd(end) => &end.directions,
            Self::Mass { directions, .. } => directions,
        }
    }

    fn dofs(&self) -> &[usize] {
        match self {
            Self::OpenEnd(end) => &end.line.dofs,
            Self::Mass { term, .. } => &term.dofs,
        }
    }
}

impl<'a> Ports<'a> {
    /// `surface` is the index of the one term that gets no port.
    pub fn new(
        system: &'a System,
        factor: &ReferenceFactor,
        surface: usize,
    ) -> Result<Self, Singular> {
        let open_end = |(exterior, reference): (&Exterior, &Buffer)| {
            let Exterior::Line(line) = exterior else { unreachable!("the model suits the system") };
            let low_rank = LowRank::new(line, reference, system.waves, system.digits)?;
            Ok(Port::OpenEnd(Box::new(low_rank)))
        };
        let exteriors = system.exteriors.par_iter().zip(&factor.references);
        let mut list: Vec<Port> = exteriors.map(open_end).collect::<Result<_, _>>()?;
        for (index, term) in system.terms.iter().enumerate().filter(|&(index, _)| index != surface)
        {
            let directions = mass_directions(term, system.digits)?;
            list.push(Port::Mass { term, shift: factor.shifts[index], directions });
        }
        Ok(Self { system, list })
    }

    /// The number of columns of W.
    pub fn rank(&self) -> usize {
        self.list.iter().map(|port| port.directions().ncols()).sum()
    }

    /// Uᵀ: the body loads and then W's columns, as rows on the support.
    pub fn loads(&self, factor: &ReferenceFactor) -> Buffer {
        let body_loads = &self.system.body_loads;
        let of_bodies = (&body_loads.dofs[..], body_loads.values.view());
        let of_ports = self.list.iter().map(|port| (port.dofs(), port.directions().transpose()));
        let mut loads = Buffer::zeros(self.system.modes() + self.rank(), factor.support.len());
        let mut first = 0;
        for (dofs, block) in [of_bodies].into_iter().chain(of_ports) {
            for (column, position) in block.col_iter().zip(factor.support.positions(dofs)) {
                loads.view_mut().get_mut(first..first + block.nrows(), position).copy_from(column);
            }
            first += block.nrows();
        }
        loads
    }

    /// The ports at the wave with this index.
    pub fn blocks(&self, wave: usize) -> Vec<PortBlock> {
        let mut blocks: Vec<PortBlock> = Vec::new();
        for port in &self.list {
            let first = blocks.last().map_or(0, |block| block.columns.end);
            let rank = port.directions().ncols();
            let (coupling, operator) = match port {
                Port::OpenEnd(end) => {
                    let operator = end.line.operator(&self.system.waves[wave]);
                    let whole = operator.matrix();
                    let change = |i, j| whole[(i, j)] - end.reference[(i, j)];
                    (Mat::from_fn(rank, rank, change), Some(operator))
                }
                Port::Mass { term, shift, .. } => {
                    let change = term.coefficients[wave] - shift;
                    (Mat::from_fn(rank, rank, |i, j| change * f64::from(i == j)), None)
                }
            };
            blocks.push(PortBlock { columns: first..first + rank, coupling, operator });
        }
        blocks
    }
}

/// W = RᵀV, for a basis V of the range of R. What that misses of R is squared in RᵀR.
fn mass_directions(term: &Term, digits: f64) -> Result<Mat<f64>, Singular> {
    let root = term.dense_root();
    let tolerance = 0.1f64.powf(0.5 * digits + 1.0) * root.norm_max();
    Ok(product(root.transpose(), OrthonormalBasis::of(root.as_ref(), tolerance)?.vectors()))
}
