//! Block Lanczos for H = R P⁻¹Rᵀ, with full reorthogonalisation and deflation.
//!
//! Its vectors have an entry for each quadrature point of the free surface.

use faer::{Mat, MatRef, Side};

use crate::linalg::sparse::{SparseMatrix, multiply};
use crate::linalg::{Buffer, OrthonormalBasis, Singular, add_product, product};
use crate::solve::sweep::factor::{DofSet, ReferenceFactor};

/// A solution needs Σ (τH)ʲ of a direction, and poles near the band magnify each step of that by
/// about this much. Fitted for speed: the residuals decide the accuracy.
const RESONANT_GAIN: f64 = 3.0;

pub(super) struct BlockLanczos<'a> {
    factor: &'a ReferenceFactor,
    /// The dofs of the free surface.
    dofs: DofSet,
    /// R.
    root: &'a SparseMatrix,
    /// V.
    basis: OrthonormalBasis,
    /// H·V.
    images: Buffer,
    highest_tau: f64,
    /// Relative to the energy norm of a field.
    pub tolerance: f64,
}

/// The eigenpairs of H, as far as the Krylov space knows them.
pub(super) struct RitzPairs {
    /// λ.
    pub values: Vec<f64>,
    /// x, as columns.
    pub vectors: Mat<f64>,
    /// Hx − λx.
    pub residuals: Mat<f64>,
}

impl<'a> BlockLanczos<'a> {
    pub fn new(
        factor: &'a ReferenceFactor,
        dofs: &[usize],
        root: &'a SparseMatrix,
        highest_tau: f64,
        tolerance: f64,
    ) -> Self {
        Self {
            factor,
            dofs: factor.subset(dofs),
            root,
            basis: OrthonormalBasis::new(root.rows()),
            images: Buffer::zeros(root.rows(), 0),
            highest_tau,
            tolerance,
        }
    }

    /// A wave of unit energy has about this length on the surface, 1/√τ.
    pub fn residual_of_unit_error(&self) -> f64 {
        self.highest_tau.sqrt().recip()
    }

    /// Takes in some directions, then τH times them, and so on, until what is left has faded to
    /// `fade` times the tolerance. Returns whether the space grew.
    ///
    /// Each block keeps the lengths that its directions had. Short ones so fall below the tolerance
    /// and drop out, and the blocks narrow quickly.
    pub fn extend(&mut self, mut block: Mat<f64>, fade: f64) -> Result<bool, Singular> {
        let unit = self.residual_of_unit_error();
        let before = self.basis.len();
        loop {
            crate::stop::checkpoint();
            let first = self.basis.len();
            if self.basis.extend(block.as_ref(), self.tolerance * unit)? == 0 {
                break;
            }
            let new_vectors = self.basis.vectors().get(.., first..);
            let new_images = self.apply(new_vectors);
            self.images.append(new_images.transpose());

            // The block's new part is V·B. With Bᵀ = QR, V·Rᵀ has the same span and lengths.
            let lengths = product(block.transpose(), new_vectors).qr();
            block = product(new_images.transpose(), lengths.thin_R().transpose());
            block *= RESONANT_GAIN * self.highest_tau;
            // On a long surface the lengths would otherwise grow without bound.
            let largest = block.norm_max() / unit;
            block /= largest.max(1.0);
            if fade > 1.0 && largest <= fade * self.tolerance {
                break;
            }
        }
        Ok(self.basis.len() > before)
    }

    /// H times each vector (column), as rows.
    fn apply(&self, vectors: MatRef<f64>) -> Buffer {
        let loads = multiply(self.root.transpose_view(), &Buffer::copy_of(vectors.transpose()));
        multiply(self.root.view(), &self.factor.respond(&self.dofs, &loads))
    }

    pub fn ritz_pairs(&self) -> Result<RitzPairs, Singular> {
        let basis = self.basis.vectors();
        if basis.ncols() == 0 {
            let (vectors, residuals) = (basis.to_owned(), basis.to_owned());
            return Ok(RitzPairs { values: Vec::new(), vectors, residuals });
        }
        let projected = product(basis.transpose(), self.images.view());
        let eigen = projected.self_adjoint_eigen(Side::Lower).map_err(|_| Singular)?;
        let mut outside = self.images.view().to_owned();
        add_product(outside.as_mut(), -1.0, basis, projected.as_ref());
        Ok(RitzPairs {
            values: eigen.S().column_vector().iter().copied().collect(),
            vectors: product(basis, eigen.U()),
            residuals: product(outside.as_ref(), eigen.U()),
        })
    }
}
