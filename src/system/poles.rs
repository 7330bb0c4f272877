//! The free surface's response, H = RᵀA⁻¹R with M = RRᵀ, on a block Krylov space.

use faer::{Mat, MatRef, Side};

use super::cholesky::{Cholesky, singular};
use super::tree::Reach;
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Span, add_product, product};
use crate::space::Trace;

/// R samples the surface at its quadrature points, each scaled by the root of its weight.
pub(super) struct Surface<'a> {
    trace: &'a Trace,
    factor: &'a Cholesky,
    pub reach: Reach,
    /// V.
    span: Span,
    /// H·V.
    images: Buffer,
    /// The largest τ.
    highest: f64,
    tolerance: f64,
}

/// The sloshing modes of the closed box, as far as the Krylov space knows them.
pub(super) struct Poles {
    /// λ = 1 / (K + σ) at each resonance.
    pub values: Vec<f64>,
    pub shapes: Mat<f64>,
    /// H·shape − λ·shape.
    pub residuals: Mat<f64>,
}

impl<'a> Surface<'a> {
    pub fn new(trace: &'a Trace, factor: &'a Cholesky, highest: f64, tolerance: f64) -> Self {
        let size = trace.points.len();
        Self {
            trace,
            factor,
            reach: factor.tree.reach(trace.unknowns()),
            span: Span::new(size),
            images: Buffer::zeros(size, 0),
            highest,
            tolerance,
        }
    }

    fn weighted(&self, values: MatRef<f64>) -> Mat<f64> {
        let roots: Vec<f64> = self.trace.points.iter().map(|point| point.weight.sqrt()).collect();
        Mat::from_fn(values.nrows(), values.ncols(), |row, column| {
            roots[row] * values[(row, column)]
        })
    }

    /// Rᵀφ for each field.
    pub fn sample(&self, fields: &Buffer, reach: &Reach) -> Mat<f64> {
        self.weighted(self.trace.values(fields, |unknown| reach.place(unknown)).as_ref())
    }

    /// Adds R·v for each column v.
    pub fn add_loads(&self, vectors: MatRef<f64>, loads: &mut Buffer, reach: &Reach) {
        self.trace
            .add_loads(self.weighted(vectors).as_ref(), loads, |unknown| reach.place(unknown));
    }

    /// Grows the space if a residual of a field of unit energy is too large, and says whether it did.
    pub fn mend(&mut self, residuals: Mat<f64>) -> bool {
        let largest =
            residuals.col_iter().map(|column| column.squared_norm_l2()).fold(0.0, f64::max);

        // Growth aims well below the bound, so that one more round is seldom needed.
        (self.highest * largest).sqrt() > 30.0 * self.tolerance && self.grow(residuals * 10.0)
    }

    /// Takes in the columns, then what τH makes of them, for as long as that is above the
    /// tolerance. Each direction keeps its weight, so the blocks shrink quickly.
    pub fn grow(&mut self, mut pending: Mat<f64>) -> bool {
        let (start, unit) = (self.span.len(), self.highest.sqrt().recip());
        loop {
            let (before, added) =
                (self.span.len(), self.span.include(pending.as_ref(), self.tolerance * unit));
            if added == 0 {
                return before > start;
            }
            let new = self.span.vectors().subcols(before, added);
            let mut fields = Buffer::zeros(added, self.reach.len());
            self.add_loads(new, &mut fields, &self.reach);
            self.factor.solve(&self.reach, &self.reach, &mut fields);
            let images = self.sample(&fields, &self.reach);

            let weights = product(pending.transpose(), new).qr();
            // Poles near the band magnify each step, about threefold.
            pending = product(images.as_ref(), weights.thin_R().transpose()) * (3.0 * self.highest);
            // Long surfaces would let the weights grow without bound.
            pending /= (pending.norm_max() / unit).max(1.0);
            self.images.reshape(images.nrows(), before + added);
            self.images.view_mut().subcols_mut(before, added).copy_from(&images);
        }
    }

    pub fn poles(&self) -> Result<Poles> {
        let basis = self.span.vectors();
        if basis.ncols() == 0 {
            return Ok(Poles {
                values: Vec::new(),
                shapes: basis.to_owned(),
                residuals: basis.to_owned(),
            });
        }
        let projected = product(basis.transpose(), self.images.view());
        let eigen = projected.self_adjoint_eigen(Side::Lower).map_err(|_| singular())?;
        let mut outside = self.images.view().to_owned();
        add_product(outside.as_mut(), -1.0, basis, projected.as_ref());
        let values = eigen.S().column_vector().iter().copied().collect();
        Ok(Poles {
            values,
            shapes: product(basis, eigen.U()),
            residuals: product(outside.as_ref(), eigen.U()),
        })
    }
}
