//! The bilinear form that is integrated over each cell.

use nalgebra::Matrix2;

use crate::element::Point;
use crate::equation::{Coordinates, Equation};

/// ∫ (diffusion·∇u·∇v + (reaction + n²/r²)·uv) w dA.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Form {
    pub(super) coordinates: Coordinates,
    pub(super) diffusion: f64,
    pub(super) reaction: f64,
    /// n.
    pub(super) harmonic: usize,
}

/// The form at one quadrature point, in the reference coordinates u and v. For two functions a and
/// b it is uu·a_u b_u + uv·(a_u b_v + a_v b_u) + vv·a_v b_v + mass·ab.
#[derive(Clone, Copy, Default)]
pub(super) struct PointForm {
    pub uu: f64,
    pub uv: f64,
    pub vv: f64,
    pub mass: f64,
}

impl Form {
    /// All of an equation that is the same for every wave.
    pub fn stiffness(equation: Equation) -> Self {
        let coordinates = equation.coordinates();
        Self { coordinates, diffusion: 1.0, reaction: 0.0, harmonic: equation.harmonic() }
    }

    /// ∫ uv w dA.
    pub fn mass(coordinates: Coordinates) -> Self {
        Self { coordinates, diffusion: 0.0, reaction: 1.0, harmonic: 0 }
    }

    pub(super) fn has_mass(&self) -> bool {
        self.reaction != 0.0 || self.harmonic > 0
    }

    /// The factor of uv.
    #[inline]
    pub(super) fn reaction_at(&self, position: Point) -> f64 {
        match self.harmonic {
            0 => self.reaction,
            n => self.reaction + (n as f64 / position.x).powi(2),
        }
    }

    /// As ∇ = J⁻ᵀ(∂_u, ∂_v), the product ∇a·∇b has the matrix (JᵀJ)⁻¹ in u and v.
    #[inline]
    pub(super) fn at(&self, position: Point, jacobian: &Matrix2<f64>, weight: f64) -> PointForm {
        let (along_u, along_v) = (jacobian.column(0), jacobian.column(1));
        let determinant = jacobian.determinant();
        let weight = weight * self.coordinates.measure(position);
        let scale = self.diffusion * weight / determinant;
        PointForm {
            uu: scale * along_v.norm_squared(),
            uv: -scale * along_u.dot(&along_v),
            vv: scale * along_u.norm_squared(),
            mass: self.reaction_at(position) * weight * determinant,
        }
    }
}
