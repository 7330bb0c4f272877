//! Exact solutions of the outer water's equations, to which the potential is matched on a boundary.
//!
//! Outside, φ = Σ c_j u_j. Asking that to agree with the mesh's φ against each ∂u_k/∂n gives
//!
//! ```text
//! D = −Q H⁻¹ Qᵀ,   Q_ij = ∫ v_i ∂u_j/∂n dS,   H_jk = ∫ u_j ∂u_k/∂n dS
//! ```
//!
//! This is the hybrid element method of Chen and Mei (1974).

use faer::{Mat, MatRef, Side};

use crate::element::Point;
use crate::linalg::{Buffer, OrthonormalBasis, product};
use crate::space::FacetValues;

/// Functions that differ from a sum of the others by less than this share are left out, whatever
/// the digits: round-off would swamp what is new in them.
const LEAST_NEW: f64 = 1e-11;

/// The functions are kept to half the digits, as their error enters the results squared, and this
/// many more.
const SPARE_DIGITS: f64 = 3.0;

const FINITE: &str = "the poles lie off the boundary, so the functions are finite on it";

/// A function's value and gradient at a point.
#[derive(Clone, Copy, Default)]
pub(super) struct Jet {
    pub value: f64,
    pub gradient: Point,
}

/// Some real functions on a boundary.
pub(super) struct Traces<'a> {
    boundary: &'a FacetValues,
    /// A length that gives a derivative about the size of a value.
    length: f64,
    /// A column for each function: √weight·u at each point, and then √weight·length·∂u/∂n.
    columns: Buffer,
}

impl<'a> Traces<'a> {
    pub fn new(boundary: &'a FacetValues, length: f64) -> Self {
        Self { boundary, length, columns: Buffer::zeros(2 * boundary.points.len(), 0) }
    }

    pub fn len(&self) -> usize {
        self.columns.columns()
    }

    /// The number of the boundary's dofs.
    pub fn dofs(&self) -> usize {
        self.boundary.dofs.len()
    }

    /// Adds N functions, from their jets at the point with each index.
    pub fn push<const N: usize>(&mut self, jets: impl Fn(usize) -> [Jet; N]) {
        let (first, count) = (self.len(), self.boundary.points.len());
        self.columns.reshape(2 * count, first + N);
        for (q, point) in self.boundary.points.iter().enumerate() {
            let root = point.weight.sqrt();
            for (column, jet) in (first..).zip(jets(q)) {
                self.columns[(q, column)] = root * jet.value;
                self.columns[(count + q, column)] =
                    root * self.length * jet.gradient.dot(&point.normal());
            }
        }
    }

    /// Replaces the functions with orthonormal sums of them.
    pub fn orthonormalise(&mut self, digits: f64) {
        for mut column in self.columns.view_mut().col_iter_mut() {
            let size = column.as_ref().norm_l2();
            column *= if size > 1e-200 { size.recip() } else { 0.0 };
        }
        let tolerance = 0.1f64.powf(0.5 * digits + SPARE_DIGITS).max(LEAST_NEW);
        let basis = OrthonormalBasis::of(self.columns.view(), tolerance).expect(FINITE);
        self.columns = Buffer::copy_of(basis.vectors());
    }

    fn values_and_fluxes(&self) -> (MatRef<'_, f64>, MatRef<'_, f64>) {
        self.columns.view().split_at_row(self.boundary.points.len())
    }

    /// ∫ u_j ∂u_k/∂n dS, with j for the row.
    pub fn products(&self) -> Mat<f64> {
        let (values, fluxes) = self.values_and_fluxes();
        product(values.transpose(), fluxes) / self.length
    }

    /// Qᵀ.
    pub fn fluxes_against_basis(&self) -> Buffer {
        let (_, fluxes) = self.values_and_fluxes();
        let mut densities = fluxes.transpose().to_owned();
        for (mut column, point) in densities.col_iter_mut().zip(&self.boundary.points) {
            // A point on the axis has no weight.
            column /= (point.weight.sqrt() * self.length).max(f64::MIN_POSITIVE);
        }
        self.boundary.integrate(densities.as_ref())
    }

    /// R, with D = RᵀR, if no waves leave. −H is then the outer water's energy.
    pub fn root(&self) -> Buffer {
        let eigen = (-self.products()).self_adjoint_eigen(Side::Lower).expect(FINITE);
        let mut root = Buffer::product(eigen.U().transpose(), self.fluxes_against_basis().view());
        for (mut row, &energy) in
            root.view_mut().row_iter_mut().zip(eigen.S().column_vector().iter())
        {
            row *= if energy > 0.0 { energy.sqrt().recip() } else { 0.0 };
        }
        root
    }
}
