//! The free surface's response, H = RᵀA⁻¹R with M = RRᵀ, on a block Krylov space for each sector.

use faer::{Mat, MatMut, MatRef, Side};

use super::cholesky::{Cholesky, singular};
use super::sampling::Sampling;
use super::tree::Reach;
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Span, add_product, product};
use crate::space::Trace;

pub(super) struct Surface<'a> {
    trace: &'a Trace,
    factor: &'a Cholesky,
    reach: Reach,
    pub sectors: Vec<Krylov>,
    /// The largest τ.
    highest: f64,
    tolerance: f64,
}

pub(super) struct Krylov {
    pub sampling: Sampling,
    /// V.
    span: Span,
    /// H·V.
    images: Buffer,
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
    pub fn new(
        trace: &'a Trace,
        samplings: Vec<Sampling>,
        factor: &'a Cholesky,
        highest: f64,
        tolerance: f64,
    ) -> Self {
        let empty = |sampling: Sampling| Krylov {
            span: Span::new(sampling.len()),
            images: Buffer::zeros(sampling.len(), 0),
            sampling,
        };
        let (reach, sectors) =
            (factor.tree.reach(trace.unknowns()), samplings.into_iter().map(empty).collect());
        Self { trace, factor, reach, sectors, highest, tolerance }
    }

    /// Each field (column) at the surface's points (rows).
    pub fn values(&self, fields: &Buffer, reach: &Reach) -> Mat<f64> {
        self.trace.values(fields, |unknown| reach.place(unknown))
    }

    /// Adds the loads of the forces that `fill` puts on the points (rows), one in each column.
    pub fn add_loads(&self, loads: &mut Buffer, reach: &Reach, fill: impl FnOnce(MatMut<f64>)) {
        let mut forces = Mat::zeros(self.trace.points.len(), loads.rows());
        fill(forces.as_mut());
        self.trace.add_loads(forces.as_ref(), loads, |unknown| reach.place(unknown));
    }

    /// Grows the spaces if a residual of a field of unit energy is too large, and says whether it did.
    pub fn mend(&mut self, mut residuals: Vec<Mat<f64>>) -> bool {
        let columns = residuals.iter().flat_map(|own| own.col_iter());
        let largest = columns.map(|column| column.squared_norm_l2()).fold(0.0, f64::max);
        (self.highest * largest).sqrt() > 30.0 * self.tolerance && {
            // Growth aims well below the bound, so that one more round is seldom needed.
            residuals.iter_mut().for_each(|own| *own *= 10.0);
            self.grow(residuals, 0.0)
        }
    }

    /// Takes in each sector's columns, then what τH makes of them, for as long as that is above
    /// the tolerance and has an entry above `slack` times it. Each direction keeps its weight, so
    /// the blocks shrink quickly.
    pub fn grow(&mut self, mut pending: Vec<Mat<f64>>, slack: f64) -> bool {
        let (mut has_grown, unit) = (false, self.highest.sqrt().recip());
        loop {
            let sectors = self.sectors.iter_mut().zip(&pending);
            let added =
                sectors.map(|(own, new)| own.span.include(new.as_ref(), self.tolerance * unit));
            let widest = added.max().unwrap_or(0);
            if widest == 0 {
                return has_grown;
            }
            has_grown = true;
            // An even load and an odd one share a solve, as each sampling sees only its own kind.
            let mut fields = Buffer::zeros(widest, self.reach.len());
            self.add_loads(&mut fields, &self.reach, |mut forces| {
                self.sectors
                    .iter()
                    .for_each(|own| own.sampling.spread(own.newest(), forces.as_mut()));
            });
            self.factor.solve(&self.reach, &mut fields);
            let values = self.values(&fields, &self.reach);

            for (sector, pending) in self.sectors.iter_mut().zip(&mut pending) {
                // Poles near the band magnify each step, about threefold.
                *pending = sector.advance(pending.as_ref(), values.as_ref()) * (3.0 * self.highest);
                // Long surfaces would let the weights grow without bound.
                *pending /= (pending.norm_max() / unit).max(1.0);
            }
            if pending.iter().all(|own| own.norm_max() <= slack * self.tolerance * unit) {
                return true;
            }
        }
    }
}

impl Krylov {
    /// The vectors that have no images yet.
    fn newest(&self) -> MatRef<'_, f64> {
        self.span.vectors().get(.., self.images.columns()..)
    }

    /// Takes in the fields of the newest vectors. Gives their images, with the weights that the
    /// vectors had among the `columns` that they came from.
    fn advance(&mut self, columns: MatRef<f64>, values: MatRef<f64>) -> Mat<f64> {
        let (before, added) = (self.images.columns(), self.newest().ncols());
        let images = self.sampling.sample(values.subcols(0, added));
        if added == 0 {
            return images;
        }
        let weights = product(columns.transpose(), self.newest()).qr();
        self.images.reshape(images.nrows(), before + added);
        self.images.view_mut().subcols_mut(before, added).copy_from(&images);
        product(images.as_ref(), weights.thin_R().transpose())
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
