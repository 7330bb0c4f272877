//! One supernode's columns of the factor, in the form in which solves are fastest.

use faer::{MatMut, MatRef};

use super::elimination::divide;
use crate::numerics::{Buffer, add_product, add_scaled, set_product};

/// Narrow strips waste little on zeros, and the processor can fetch all their columns ahead.
const STRIP: usize = 32;

/// For each strip [L₁₁; L₂₁] of columns, from its diagonal down, [I; −L₂₁]·L₁₁⁻¹. A step of a solve
/// is then one product.
pub(super) struct Panel {
    values: Vec<f64>,
    rows: usize,
    columns: usize,
}

impl Panel {
    pub fn new(factor: &Buffer) -> Self {
        let (rows, columns) = (factor.rows(), factor.columns());
        let mut values = vec![0.0; Self::entries(rows, columns)];
        let mut rest = &mut values[..];
        for first in (0..columns).step_by(STRIP) {
            let (height, width) = (rows - first, STRIP.min(columns - first));
            let strip = rest.split_off_mut(..height * width).expect("the strips were counted");
            for (column, out) in strip.chunks_exact_mut(height).enumerate() {
                out[column] = 1.0;
                add_scaled(
                    &mut out[width..],
                    -1.0,
                    &factor.column(first + column)[first + width..],
                );
            }
            let diagonal = factor.view().submatrix(first, first, width, width);
            divide(MatMut::from_column_major_slice_mut(strip, height, width), diagonal);
        }
        Self { values, rows, columns }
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

    /// Applies L⁻¹ to the loads (rows) on the supernode's own unknowns. Leaves what the later
    /// unknowns gain in the last columns of `images`.
    pub fn forward(&self, mut own: MatMut<f64>, images: &mut Buffer) {
        for first in (0..self.columns).step_by(STRIP) {
            let strip = self.strip(first);
            let mut own = own.as_mut().subcols_mut(first, strip.ncols());
            if first == 0 {
                images.set_product(own.as_ref(), strip.transpose());
            } else {
                let mut gained = images.view_mut().subcols_mut(first, strip.ncols());
                own += &gained;
                gained.fill(0.0);
                add_product(
                    images.view_mut().subcols_mut(first, strip.nrows()),
                    1.0,
                    own.as_ref(),
                    strip.transpose(),
                );
            }
            own.copy_from(images.view().subcols(first, strip.ncols()));
        }
    }

    /// Applies L⁻ᵀ. `known` has the columns of `own`, and then the fields at the later unknowns.
    pub fn backward(&self, mut own: MatMut<f64>, known: &mut Buffer) {
        for first in (0..self.columns).step_by(STRIP).rev() {
            let strip = self.strip(first);
            let mut own = own.as_mut().subcols_mut(first, strip.ncols());
            set_product(own.as_mut(), known.view().subcols(first, strip.nrows()), strip);
            if first > 0 {
                known.view_mut().subcols_mut(first, strip.ncols()).copy_from(own);
            }
        }
    }
}
