//! The system of a subproblem, in the one form that every solver sees:
//!
//! ```text
//! A(ω)φ = b,   A(ω) = S + Σᵢ cᵢ(ω) Vᵢ + Σⱼ Dⱼ(ω)
//! ```
//!
//! S is the stiffness, with any Dirichlet conditions. Each Vᵢ is a real sparse mass matrix, of a
//! Robin boundary or of the water. Each Dⱼ is the operator of an open boundary. A is complex
//! symmetric, and not Hermitian.

use faer::{Mat, concat};
use rayon::prelude::*;

use super::form::Form;
use super::global::assemble;
use super::subproblem::Subproblem;
use crate::boundary::{Boundary, Exterior, ExteriorOperator, ModeLoads};
use crate::diagnostics::Result;
use crate::domain::Role;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::sparse::{SparseMatrix, SymmetricMatrix, sorted_set};
use crate::linalg::{Complex, ComplexColumns};
use crate::space::{FacetValues, Space};

/// Round an axis, the far waves are wanted to this many digits of the power that meets the body.
const DIGITS_OF_FAR_WAVES: f64 = 6.0;
const MOST_DIGITS_FOR_LONG_WAVES: f64 = 9.5;

/// The fewest digits to which a system with edges is solved.
const DIGITS_WITH_EDGES: f64 = 10.0;

/// All but S, which each solver takes over and makes its own.
pub(crate) struct System<'a> {
    pub waves: &'a [WaveCondition],
    pub terms: Vec<Term>,
    /// In the order of their ends, from the left.
    pub exteriors: Vec<Exterior>,
    /// b of the radiation problems.
    pub body_loads: ModeLoads,
    /// The exterior through which waves come in, and which of its ends that is.
    pub incoming: Option<(usize, usize)>,
    /// Sets of waves along which the solution is analytic in ω.
    pub series: Vec<Vec<usize>>,
    /// Decimal digits wanted of the solution.
    pub digits: f64,
}

/// c(ω)·V.
pub(crate) struct Term {
    /// The dofs on which V is not zero, sorted.
    pub dofs: Vec<usize>,
    /// V on them, with both triangles.
    pub matrix: SparseMatrix,
    /// R, with V = RᵀR, if the term lies on the boundary.
    pub root: Option<SparseMatrix>,
    /// c for each wave.
    pub coefficients: Vec<Complex>,
    /// Whether S has room for V. It has not if V joins the two faces of a plate.
    pub is_in_pattern: bool,
}

impl<'a> System<'a> {
    /// Also imposes the Dirichlet conditions on the stiffness.
    pub fn new(
        space: &Space,
        subproblem: &Subproblem<'a>,
        stiffness: &mut SymmetricMatrix,
    ) -> Result<Self> {
        let Subproblem { equation, waves, boundaries, .. } = *subproblem;
        for boundary in boundaries.list.iter().filter(|it| it.is_dirichlet(equation)) {
            for dof in boundary.faces.iter().flat_map(|&face| space.polynomial_dofs_on(face)) {
                stiffness.constrain(dof);
            }
        }
        let robin = |boundary| Term::of_boundary(space, subproblem, boundary);
        let mut terms: Vec<Term> = boundaries.list.iter().filter_map(robin).collect();
        if equation.has_varying_reaction() {
            terms.push(Term::of_reaction(space, waves)?);
        }
        let exterior = |boundary: &Boundary| boundary.exterior(space, equation, waves);
        let exteriors: Vec<Exterior> = boundaries.list.par_iter().filter_map(exterior).collect();
        let incoming = subproblem.incoming.and_then(|side| {
            let end_of = |exterior: &Exterior| exterior.ends().iter().position(|&end| end == side);
            exteriors.iter().enumerate().find_map(|(index, it)| Some((index, end_of(it)?)))
        });
        assert_eq!(incoming.is_some(), subproblem.incoming.is_some());
        Ok(Self {
            waves,
            terms,
            exteriors,
            body_loads: body_loads(space, subproblem),
            incoming,
            series: subproblem.analytic_series(),
            digits: digits(space, subproblem),
        })
    }

    /// The number of radiation problems.
    pub fn modes(&self) -> usize {
        self.body_loads.values.rows()
    }

    /// The number of loads at each wave. The diffraction problem's is the last.
    pub fn cases(&self) -> usize {
        self.modes() + usize::from(self.incoming.is_some())
    }

    /// The number of open ends.
    pub fn ends(&self) -> usize {
        self.exteriors.iter().map(|exterior| exterior.ends().len()).sum()
    }

    /// Which of an exterior's own ends the waves come in at, if any.
    pub fn incoming_at(&self, exterior: usize) -> Option<usize> {
        self.incoming.filter(|&(index, _)| index == exterior).map(|(_, end)| end)
    }

    /// Each exterior's D at the wave with this index.
    pub fn operators(&self, wave: usize) -> Vec<ExteriorOperator> {
        self.exteriors.iter().map(|exterior| exterior.operator(&self.waves[wave])).collect()
    }

    /// b on all `size` dofs, with a column for each case.
    pub fn loads(&self, operators: &[ExteriorOperator], size: usize) -> Mat<Complex> {
        let mut loads = Mat::zeros(size, self.cases());
        for (index, &dof) in self.body_loads.dofs.iter().enumerate() {
            for mode in 0..self.modes() {
                loads[(dof, mode)] = self.body_loads.values[(mode, index)].into();
            }
        }
        if let Some((exterior, end)) = self.incoming {
            let load = operators[exterior].incident_load(end);
            for (index, &dof) in self.exteriors[exterior].dofs().iter().enumerate() {
                loads[(dof, self.modes())] = load[(index, 0)];
            }
        }
        loads
    }

    /// The amplitude of each case (column) at each open end (row). `potentials` gives the cases on some dofs.
    pub fn amplitudes(
        &self,
        operators: &[ExteriorOperator],
        potentials: impl Fn(&[usize]) -> ComplexColumns,
    ) -> Mat<Complex> {
        let mut amplitudes = Mat::zeros(0, self.cases());
        for (index, (exterior, operator)) in self.exteriors.iter().zip(operators).enumerate() {
            let own = operator.amplitudes_of(&potentials(exterior.dofs()), self.incoming_at(index));
            amplitudes = concat![[amplitudes], [own]];
        }
        amplitudes
    }

    /// The dofs on which there is a load, or anything that changes from wave to wave. Sorted.
    pub fn support(&self) -> Vec<usize> {
        let of_terms = self.terms.iter().flat_map(|term| &term.dofs);
        let of_exteriors = self.exteriors.iter().flat_map(Exterior::dofs);
        sorted_set(of_terms.chain(of_exteriors).chain(&self.body_loads.dofs).copied())
    }
}

impl Term {
    /// R of a term on the boundary.
    pub fn dense_root(&self) -> Mat<f64> {
        let sparse = self.root.as_ref().expect("the term lies on the boundary");
        let mut root = Mat::zeros(sparse.rows(), sparse.cols());
        for (&value, (point, dof)) in sparse {
            root[(point as usize, dof as usize)] = value;
        }
        root
    }

    /// `None` if the boundary has no Robin term.
    fn of_boundary(space: &Space, subproblem: &Subproblem, boundary: &Boundary) -> Option<Self> {
        let coefficient = |wave| boundary.robin_coefficient(subproblem.equation, wave);
        let coefficients = subproblem.waves.iter().map(coefficient).collect::<Option<_>>()?;
        let root = boundary.mass_root(space);
        let matrix = &root.matrix.transpose_view().to_csr() * &root.matrix;
        let is_in_pattern = !boundary.is_porous();
        Some(Self { dofs: root.dofs, matrix, root: Some(root.matrix), coefficients, is_in_pattern })
    }

    /// κ² ∫ φv dA.
    fn of_reaction(space: &Space, waves: &[WaveCondition]) -> Result<Self> {
        let (mass, _) = assemble(space, Form::mass(space.coordinates), &|_| false, &|_| {})?;
        Ok(Self {
            dofs: (0..space.dofs.len()).collect(),
            matrix: mass.to_full(),
            root: None,
            coefficients: waves.iter().map(|wave| wave.kappa.powi(2).into()).collect(),
            is_in_pattern: true,
        })
    }
}

/// The flow of an edge's vortex holds a constant strength of up to some 10⁴ that is later taken off, so
/// it needs more digits.
fn digits(space: &Space, subproblem: &Subproblem) -> f64 {
    match subproblem.edges {
        [] => space.digits.max(digits_in_long_waves(subproblem)),
        _ => space.digits.max(DIGITS_WITH_EDGES),
    }
}

fn body_loads(space: &Space, subproblem: &Subproblem) -> ModeLoads {
    let hull = |body| FacetValues::new(space, space.domain.faces_of(Role::Body(body)));
    let hulls: Vec<FacetValues> = (0..space.domain.bodies.len()).map(hull).collect();
    let radiating = subproblem.radiating();
    let modes: Vec<_> = radiating.iter().map(|&mode| &subproblem.modes[mode]).collect();
    let mut loads = ModeLoads::new(space.coordinates, &hulls, &modes);
    for surface in subproblem.surface_loads {
        loads = loads.with_uniform(&FacetValues::new(space, surface.faces.iter().copied()));
    }
    for faces in subproblem.chambers {
        loads = loads.with_uniform(&FacetValues::new(space, faces.iter().copied()));
    }
    for edge in subproblem.edges {
        loads = loads.with_row(&[edge.dof], &[edge.size]);
    }
    loads
}

/// A round body of the size L meets only the share kL of a long wave's power, so the balances of energy
/// and momentum magnify the error of its far waves by 1/kL. Only the first two Fourier modes matter there.
fn digits_in_long_waves(subproblem: &Subproblem) -> f64 {
    if !matches!(subproblem.equation, Equation::Revolution(0 | 1)) {
        return 0.0;
    }
    let size = subproblem.modes.iter().map(|mode| mode.arm).fold(0.0, f64::max);
    let wavenumber = subproblem.waves.iter().map(|it| it.wavenumber).fold(f64::INFINITY, f64::min);
    let lost = -(wavenumber * size).log10();
    if lost > 0.0 { MOST_DIGITS_FOR_LONG_WAVES.min(DIGITS_OF_FAR_WAVES + lost + 1.0) } else { 0.0 }
}
