//! One supernode's columns of the factor, stored so that a step of a solve is one product.
//!
//! The columns are cut into narrow strips [L₁₁; L₂₁], each from its diagonal down, and each is
//! stored as [I; −L₂₁]·L₁₁⁻¹. So the small diagonal blocks are inverted explicitly, which is as
//! accurate as substitution unless such a block is ill conditioned.

use faer::{MatMut, MatRef};

use crate::linalg::elimination::multiply_by_inverse;
use crate::linalg::memory::written_zeros;
use crate::linalg::{Buffer, add_product, add_scaled, set_product};

/// Narrow strips waste little on zeros, and the processor can fetch all their columns ahead.
const STRIP: usize = 32;

pub(super) struct Panel {
    /// The strips, one after the other.
    values: Vec<f64>,
    rows: usize,
    columns: usize,
    /// The columns at which Σ is −1.
    negative: Vec<usize>,
}

impl Panel {
    pub fn new(factor: &Buffer, negative: &[usize]) -> Self {
        let (rows, columns) = (factor.rows(), factor.columns());
        let mut values = written_zeros(Self::entries(rows, columns));
        for first in (0..columns).step_by(STRIP) {
            let (height, width) = (rows - first, STRIP.min(columns - first));
            let strip = &mut values[Self::entries(rows, first)..][..height * width];
            for (column, out) in strip.chunks_exact_mut(height).enumerate() {
                out[column] = 1.0;
                let below = &factor.column(first + column)[first + width..];
                add_scaled(&mut out[width..], -1.0, below);
            }
            let diagonal = factor.view().submatrix(first, first, width, width);
            let strip = MatMut::from_column_major_slice_mut(strip, height, width);
            multiply_by_inverse(strip, diagonal);
        }
        Self { values, rows, columns, negative: negative.to_vec() }
    }

    /// How many numbers the first columns of a panel take.
    pub fn entries(rows: usize, columns: usize) -> usize {
        (0..columns).step_by(STRIP).map(|first| (rows - first) * STRIP.min(columns - first)).sum()
    }

    fn strip(&self, first: usize) -> MatRef<'_, f64> {
        let (height, width) = (self.rows - first, STRIP.min(self.columns - first));
        let values = &self.values[Self::entries(self.rows, first)..][..height * width];
        MatRef::from_column_major_slice(values, height, width)
    }

    /// Forward substitution on the vectors' entries at the pivots. `front` gets a column for each
    /// row of the panel; those beyond the pivots hold what the pattern's entries gain.
    pub fn forward(&self, mut pivots: MatMut<f64>, front: &mut Buffer) {
        for first in (0..self.columns).step_by(STRIP) {
            let strip = self.strip(first);
            let mut entries = pivots.as_mut().subcols_mut(first, strip.ncols());
            if first == 0 {
                front.set_product(entries.as_ref(), strip.transpose());
            } else {
                let mut gained = front.view_mut().subcols_mut(first, strip.ncols());
                entries += &gained;
                gained.fill(0.0);
                let onwards = front.view_mut().subcols_mut(first, strip.nrows());
                add_product(onwards, 1.0, entries.as_ref(), strip.transpose());
            }
            entries.copy_from(front.view().subcols(first, strip.ncols()));
        }
    }

    /// Applies Σ, and then substitutes backwards. `front` holds the entries at the pivots, and then
    /// the solution at the pattern.
    pub fn backward(&self, mut pivots: MatMut<f64>, front: &mut Buffer) {
        for &column in &self.negative {
            front.column_mut(column).iter_mut().for_each(|entry| *entry = -*entry);
        }
        for first in (0..self.columns).step_by(STRIP).rev() {
            let strip = self.strip(first);
            let mut entries = pivots.as_mut().subcols_mut(first, strip.ncols());
            set_product(entries.as_mut(), front.view().subcols(first, strip.nrows()), strip);
            if first > 0 {
                front.view_mut().subcols_mut(first, strip.ncols()).copy_from(entries);
            }
        }
    }
}
