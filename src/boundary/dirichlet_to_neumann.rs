//! The Dirichlet-to-Neumann operator of an open end (Keller and Givoli, 1989).
//!
//! Beyond the end the potential is a sum of depth modes Z_m, and each has ∂φ/∂n = −Λ_m φ there. So
//!
//! ```text
//! D = Σ_m Λ_m b_m b_mᵀ / N_m,   b_m = ∫ Z_m v w dS,   N_m = ∫ Z_m² w dS
//! ```
//!
//! Λ₀ is complex, as that mode carries the wave away. The others are real and positive.

use std::f64::consts::LN_10;

use faer::{Mat, MatRef};

use super::depth_modes::DepthModes;
use super::open_end::OpenEnd;
use super::operator::ExteriorOperator;
use crate::element::Point;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::sparse::SparseMatrix;
use crate::linalg::{Buffer, Complex};
use crate::mesh::CellSide;
use crate::space::{FacetValues, Space};

/// A face's rule follows no more of a wave's decay than this, in e-foldings.
const MOST_DECAY_ON_A_FACE: f64 = 1e3;

pub(crate) struct DirichletToNeumann {
    /// Sorted.
    pub dofs: Vec<usize>,
    pub(super) end: OpenEnd,
    /// Whether the space has room for a dense block on the dofs.
    pub(super) is_factorised: bool,
    /// R, where RᵀR is the mass matrix of the dofs.
    pub(super) mass_root: SparseMatrix,
    equation: Equation,
    /// y at each quadrature point.
    heights: Vec<f64>,
    /// v w dS for each point (row) and each function v (column).
    weighted_values: Buffer,
    /// `None` under Sommerfeld's condition.
    evanescent: Option<DepthModes>,
}

impl DirichletToNeumann {
    pub(super) fn modal(
        space: &Space,
        end: &OpenEnd,
        equation: Equation,
        waves: &[WaveCondition],
    ) -> Self {
        let line = Self::sommerfeld(space, end, equation, waves);
        let order = |cell: usize| space.basis(cell).order;
        let count = end.modes(&space.domain, order, space.digits);
        Self {
            is_factorised: !waves[0].is_finite()
                || end.has_many_modes(&space.domain, order, space.digits),
            evanescent: Some(DepthModes::new(space, end, &line.dofs, count)),
            ..line
        }
    }

    /// Sommerfeld's condition is a mass term. So here D = 0, and only the incident wave's load and
    /// the amplitude of what leaves are of use.
    pub(super) fn sommerfeld(
        space: &Space,
        end: &OpenEnd,
        equation: Equation,
        waves: &[WaveCondition],
    ) -> Self {
        let finite = waves.iter().filter(|wave| wave.is_finite());
        let highest = finite.map(|wave| end.mode(wave).wavenumber).fold(0.0, f64::max);
        let wavenumber = |face: CellSide| {
            let [from, to] = space.grid().end_points(face);
            // Shorter waves have died out above this face.
            let reaching = LN_10 * space.digits / from.y.max(to.y).abs();
            highest.min(reaching).min(MOST_DECAY_ON_A_FACE / space.grid().chord(face))
        };
        let values = FacetValues::with_rule(space, end.faces.iter().copied(), |face, rule| {
            space.face_rule(face, wavenumber(face), rule)
        });
        let mass_root = values.mass_root();
        let mut weighted_values = Buffer::zeros(values.points.len(), values.dofs.len());
        for (&entry, (point, function)) in &mass_root {
            let (point, function) = (point as usize, function as usize);
            weighted_values[(point, function)] = entry * values.points[point].weight.sqrt();
        }
        Self {
            heights: values.points.iter().map(|point| point.position.y).collect(),
            dofs: values.dofs,
            end: end.clone(),
            is_factorised: false,
            mass_root,
            equation,
            weighted_values,
            evanescent: None,
        }
    }

    /// The same operator on other functions, whose coefficients are the columns of `basis`. It
    /// keeps `dofs` and `mass_root` as they are.
    pub(super) fn in_basis(&self, basis: MatRef<f64>) -> Self {
        Self {
            dofs: self.dofs.clone(),
            end: self.end.clone(),
            mass_root: self.mass_root.clone(),
            heights: self.heights.clone(),
            weighted_values: Buffer::product(self.weighted_values.view(), basis),
            evanescent: self.evanescent.as_ref().map(|modes| modes.in_basis(basis)),
            ..*self
        }
    }

    fn measure(&self) -> f64 {
        self.equation.coordinates().measure(Point::new(self.end.x, 0.0))
    }

    /// b₀, with a row for each wave.
    pub(super) fn propagating(&self, waves: &[WaveCondition]) -> Buffer {
        let mut profiles = Buffer::zeros(self.heights.len(), waves.len());
        for (index, wave) in waves.iter().enumerate() {
            let mode = self.end.mode(wave);
            for (profile, &y) in profiles.column_mut(index).iter_mut().zip(&self.heights) {
                *profile = mode.profile(y);
            }
        }
        Buffer::product(profiles.transpose(), self.weighted_values.view())
    }

    /// The rows √(Λ_m/N_m) b_m of the evanescent modes.
    pub(super) fn decaying(&self, wave: &WaveCondition) -> Buffer {
        let Some(modes) = &self.evanescent else {
            return Buffer::zeros(0, self.weighted_values.columns());
        };
        modes.integrals(wave.nu, |mode| {
            let symbol =
                self.equation.evanescent_symbol(mode.wavenumber, wave, self.end.distance());
            (symbol / (mode.norm * self.measure())).sqrt()
        })
    }

    pub fn operator(&self, wave: &WaveCondition) -> ExteriorOperator {
        if !wave.is_finite() {
            return ExteriorOperator::without_waves(self.decaying(wave));
        }
        let norm = self.end.mode(wave).norm() * self.measure();
        let symbol = match self.evanescent {
            Some(_) => self.end.symbol(self.equation, wave),
            None => Complex::ZERO,
        };
        ExteriorOperator {
            decaying: self.decaying(wave),
            radiating: self.propagating(&[*wave]),
            symbol: Mat::full(1, 1, symbol / norm),
            incident: Mat::ones(1, 1),
            amplitudes: Mat::full(1, 1, norm.recip().into()),
            passing: Mat::zeros(1, 1),
        }
    }
}
