//! A boundary condition: its operator, its normal velocity and the power that it takes.

use super::deep_water::{self, Obstacles};
use super::dirichlet_to_neumann::DirichletToNeumann;
use super::exterior::Exterior;
use super::far_field;
use super::open_end::OpenEnd;
use super::porous;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::Complex;
use crate::linalg::sparse::SparseMatrix;
use crate::mesh::CellSide;
use crate::space::{FacetValues, Space};
use crate::waves::PropagatingMode;

#[derive(Clone, Debug)]
pub(crate) enum Condition {
    /// ∂φ/∂n = V·n.
    Impermeable,
    /// ∂φ/∂y = K(1 − iε)φ.
    FreeSurface { damping: f64 },
    /// φ = 0: the free surface at infinite frequency.
    ZeroPotential,
    /// ∂φ/∂n = −ikαφ, with the k of this depth.
    Absorbing { alpha: f64, depth: f64 },
    /// ∂φ/∂n = V·n − ikG[φ], where [φ] is the potential on this face less that on the other. The
    /// second half of the faces lie behind the first.
    Porous { parameter: Complex },
    /// Each depth mode leaves in its own way.
    Radiation(OpenEnd),
    /// ∂φ/∂n = −Λφ, with the propagating mode's Λ for all modes.
    Sommerfeld(OpenEnd),
    /// Beyond it lies a fluid at rest, without bounds.
    FarField,
    /// Beyond it the water is deep, and has a free surface.
    DeepWater(Obstacles),
    /// The axis of a body of revolution: φ = 0 in every Fourier mode but the first.
    Axis,
}

/// Some faces with one condition.
#[derive(Clone, Debug)]
pub(crate) struct Boundary {
    pub condition: Condition,
    pub faces: Vec<CellSide>,
    /// The body that the faces move with.
    pub body: Option<usize>,
}

/// The mass matrix of a Robin condition is RᵀR.
pub(crate) struct MassRoot {
    pub dofs: Vec<usize>,
    /// R, with a row for each quadrature point and a column for each of the dofs.
    pub matrix: SparseMatrix,
}

impl Boundary {
    /// Whether φ = 0 on it.
    pub fn is_dirichlet(&self, equation: Equation) -> bool {
        use Condition::*;
        match self.condition {
            ZeroPotential => true,
            Axis => equation.harmonic() > 0,
            Impermeable | FreeSurface { .. } | Absorbing { .. } | Porous { .. } => false,
            Radiation(_) | Sommerfeld(_) | FarField | DeepWater(_) => false,
        }
    }

    /// c in ∂φ/∂n = V·n − c·φ, if it is a Robin condition and c is not zero.
    ///
    /// The mean power that it takes is ½ρω Im c ∫ |φ|² dS.
    pub fn robin_coefficient(&self, equation: Equation, wave: &WaveCondition) -> Option<Complex> {
        use Condition::*;
        match self.condition {
            FreeSurface { damping } => Some(-wave.nu * Complex::new(1.0, -damping)),
            Absorbing { alpha, depth } => {
                Some(Complex::I * PropagatingMode::new(wave.nu, depth).wavenumber * alpha)
            }
            Porous { parameter } => Some(Complex::I * wave.wavenumber * parameter),
            Sommerfeld(ref end) => Some(end.symbol(equation, wave)),
            Impermeable | ZeroPotential | Radiation(_) | FarField | DeepWater(_) | Axis => None,
        }
    }

    /// Whether it takes power that does not leave as a wave.
    pub fn dissipates(&self) -> bool {
        use Condition::*;
        match self.condition {
            FreeSurface { damping } => damping > 0.0,
            Absorbing { .. } | Porous { .. } => true,
            Impermeable | ZeroPotential | Radiation(_) | Sommerfeld(_) | FarField
            | DeepWater(_) | Axis => false,
        }
    }

    /// Whether its Robin term is on the jump [φ] across a plate, and not on φ.
    pub fn is_porous(&self) -> bool {
        matches!(self.condition, Condition::Porous { .. })
    }

    pub fn mass_root(&self, space: &Space) -> MassRoot {
        let (dofs, matrix) = if self.is_porous() {
            let values = porous::both_faces(space, &self.faces);
            let matrix = porous::jump_root(&values);
            (values.dofs, matrix)
        } else {
            let values = FacetValues::new(space, self.faces.iter().copied());
            let matrix = values.mass_root();
            (values.dofs, matrix)
        };
        MassRoot { dofs, matrix }
    }

    /// The water beyond it, if it is open.
    pub fn exterior(
        &self,
        space: &Space,
        equation: Equation,
        waves: &[WaveCondition],
    ) -> Option<Exterior> {
        use Condition::*;
        match &self.condition {
            Radiation(end) => Some(Exterior::Line(Box::new(DirichletToNeumann::modal(
                space, end, equation, waves,
            )))),
            Sommerfeld(end) => Some(Exterior::Line(Box::new(DirichletToNeumann::sommerfeld(
                space, end, equation, waves,
            )))),
            FarField => {
                Some(Exterior::Unbounded(far_field::Unbounded::new(space, &self.faces, equation)))
            }
            DeepWater(obstacles) => Some(Exterior::Deep(deep_water::DeepWater::new(
                space,
                &self.faces,
                obstacles,
                waves,
            ))),
            Impermeable | FreeSurface { .. } | ZeroPotential | Axis => None,
            Absorbing { .. } | Porous { .. } => None,
        }
    }
}
