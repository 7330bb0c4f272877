//! Assembly, the open boundaries, and the solution at every frequency.
//!
//! The system is (S − K·M + D(K))φ = b with K = ω²/g. S is the stiffness, M lives on the free
//! surface, and D on the open boundaries.

mod assembly;
mod cholesky;
mod depth_modes;
mod direct;
mod elimination;
mod far_field;
mod front;
mod limit;
mod matrix;
mod open_end;
mod panel;
mod poles;
mod ports;
mod sampling;
mod solution;
mod stiffness;
mod sweep;
mod tree;
mod twins;

use std::sync::Arc;

use assembly::assemble;
pub(crate) use limit::solve_prescribed;
pub(crate) use open_end::End;
pub(crate) use solution::{Fields, Parity, Solution};

use faer::Mat;

use crate::diagnostics::Result;
use crate::domain::{Domain, Role};
use crate::element::{Point, turned};
use crate::mesh::CellSide;
use crate::numerics::Buffer;
use crate::settings::{Radiation, Solver};
use crate::space::{Recipe, Space, Trace};

/// The radiation problems, three for each body, and the diffraction problem if waves come in.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub domain: &'a Arc<Domain>,
    /// Of each body.
    pub centres: &'a [Point],
    /// K = ω²/g for each frequency. If empty, φ = 0 on the free surface, or there is none.
    pub deep: &'a [f64],
    pub ends: &'a [End],
    /// The end at which waves come in.
    pub incoming: Option<usize>,
    pub radiation: Radiation,
    pub solver: Solver,
    /// If the fields are wanted only on the surface, on the bodies and in some cells: those, sorted.
    pub only_in: Option<fn(&Space) -> Vec<usize>>,
    /// Told of each stage, and of the share of the work that is done.
    pub progress: &'a (dyn Fn(&'static str, f64) + Sync),
}

impl Problem<'_> {
    pub fn solve(&self, recipe: &Recipe) -> Result<Solution> {
        (self.progress)("enrichment", 0.0);
        let far: Vec<CellSide> = self.domain.faces_of(Role::FarField).collect();
        let is_dense = |end: &End| {
            self.deep.is_empty()
                || (self.radiation == Radiation::Modal
                    && end.is_worth_a_base(&self.domain.grid, recipe))
        };
        let dense: Vec<bool> = self.ends.iter().map(is_dense).collect();
        let dense_ends = self.ends.iter().zip(&dense).filter(|&(_, &dense)| dense);
        let coupled: Vec<&[CellSide]> =
            dense_ends.map(|(end, _)| &end.faces[..]).chain([&far[..]]).collect();
        let space = Space::new(Arc::clone(self.domain), recipe, &coupled);
        let hull = |body| Trace::new(&space, self.domain.faces_of(Role::Body(body)), |_| 0.0);
        let hulls: Vec<Trace> = (0..self.centres.len()).map(hull).collect();
        (self.progress)("assembly", 0.05);
        let wanted = self.only_in.map(|cells| cells(&space));
        let (matrix, interiors) = assemble(&space, wanted.as_deref(), |done| {
            (self.progress)("assembly", 0.05 + 0.3 * done)
        })?;
        let parts = Parts { problem: self, space: &space, hulls: &hulls, dense: &dense, wanted };
        let found = match self.solver {
            _ if self.deep.is_empty() => limit::solve(&parts, matrix)?,
            Solver::Sweep => sweep::solve(&parts, matrix)?,
            Solver::Direct => direct::solve(&parts, &matrix)?,
        };
        (self.progress)("forces", 0.95);
        Ok(Solution::new(space, interiors, hulls, found, self.cases()))
    }

    pub fn modes(&self) -> usize {
        3 * self.centres.len()
    }

    /// The number of problems at each frequency.
    fn cases(&self) -> usize {
        self.modes() + usize::from(self.incoming.is_some())
    }
}

/// What each way of solving starts from.
struct Parts<'a> {
    problem: &'a Problem<'a>,
    space: &'a Space,
    hulls: &'a [Trace],
    /// For each end, whether the matrix has room for a dense block on it.
    dense: &'a [bool],
    /// The cells in which the fields are wanted, sorted; `None` for all.
    wanted: Option<Vec<usize>>,
}

impl Parts<'_> {
    /// Adds ∫ n_j v dS to the first rows of `loads`, one for each mode.
    fn add_body_loads(&self, loads: &mut Buffer, place: impl Fn(usize) -> usize + Copy) {
        for (body, (hull, &centre)) in self.hulls.iter().zip(self.problem.centres).enumerate() {
            let mut forces = Mat::zeros(hull.points.len(), 3 * body + 3);
            for (row, point) in hull.points.iter().enumerate() {
                for (mode, motion) in rigid_motions(point.position - centre).iter().enumerate() {
                    forces[(row, 3 * body + mode)] = point.weight * motion.dot(&point.normal());
                }
            }
            hull.add_loads(forces.as_ref(), loads, place);
        }
    }

    fn surface(&self) -> Trace {
        Trace::new(self.space, self.space.domain.faces_of(Role::FreeSurface), |_| 0.0)
    }
}

/// The displacement in unit sway, heave and roll, at this arm from the centre.
pub(crate) fn rigid_motions(arm: Point) -> [Point; 3] {
    [Point::x(), Point::y(), turned(arm)]
}
