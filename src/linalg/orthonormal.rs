//! An orthonormal basis that grows until it holds given vectors to a tolerance.
//!
//! This is block Gram–Schmidt with column pivoting, and a second pass against round-off.

use faer::MatRef;

use super::Singular;
use super::buffer::Buffer;
use super::dense::{add_product, add_scaled, dot};
use super::simd::vectorised;

/// Candidates are taken this many at a time, so that most of the work is in matrix products.
const BATCH: usize = 24;

/// A unit vector that the second pass leaves shorter than this was mostly round-off.
const LEAST_AFTER_SECOND_PASS: f64 = 0.1;

pub(crate) struct OrthonormalBasis {
    vectors: Buffer,
}

impl OrthonormalBasis {
    /// An empty basis.
    pub fn new(dimension: usize) -> Self {
        Self { vectors: Buffer::zeros(dimension, 0) }
    }

    /// A basis from which no column is further than `tolerance`.
    pub fn of(columns: MatRef<f64>, tolerance: f64) -> Result<Self, Singular> {
        let mut basis = Self::new(columns.nrows());
        basis.extend(columns, tolerance)?;
        Ok(basis)
    }

    pub fn len(&self) -> usize {
        self.vectors.columns()
    }

    /// As columns, in the order in which they were added.
    pub fn vectors(&self) -> MatRef<'_, f64> {
        self.vectors.view()
    }

    /// Grows until no column is further than `tolerance` from the span. Returns how many vectors
    /// that took.
    pub fn extend(&mut self, columns: MatRef<f64>, tolerance: f64) -> Result<usize, Singular> {
        assert_eq!(columns.nrows(), self.vectors.rows());
        let before = self.len();
        // Neighbouring columns tend to be alike, so each batch is drawn from all of them.
        let mut order: Vec<usize> = (0..columns.ncols()).collect();
        fastrand::Rng::with_seed(0).shuffle(&mut order);
        let mut candidates = Buffer::default();
        for batch in order.chunks(BATCH) {
            candidates.reshape(columns.nrows(), batch.len());
            for (index, &column) in batch.iter().enumerate() {
                candidates.view_mut().col_mut(index).copy_from(columns.col(column));
            }
            self.project_out(&mut candidates);
            let mut found = pivoted_gram_schmidt(&mut candidates, tolerance)?;
            if found.columns() > 0 {
                self.project_out(&mut found);
                let found = pivoted_gram_schmidt(&mut found, LEAST_AFTER_SECOND_PASS)?;
                self.vectors.append(found.view());
            }
        }
        Ok(self.len() - before)
    }

    /// columns −= V Vᵀ columns.
    fn project_out(&self, columns: &mut Buffer) {
        let coefficients = Buffer::product(self.vectors.transpose(), columns.view());
        add_product(columns.view_mut(), -1.0, self.vectors.view(), coefficients.view());
    }
}

/// Orthonormalises the columns, the longest first, until all that are left are within the
/// tolerance. It uses the columns up.
fn pivoted_gram_schmidt(columns: &mut Buffer, tolerance: f64) -> Result<Buffer, Singular> {
    let mut found = Buffer::zeros(columns.rows(), 0);
    vectorised(
        #[inline(always)]
        || {
            while let Some((longest, length)) = drop_short_columns(columns, tolerance)? {
                let index = found.columns();
                found.append_zeros();
                let vector = found.column_mut(index);
                add_scaled(vector, length.recip(), columns.column(longest));
                columns.swap_remove(longest);
                for other in 0..columns.columns() {
                    let coefficient = dot(vector, columns.column(other));
                    add_scaled(columns.column_mut(other), -coefficient, vector);
                }
            }
            Ok(())
        },
    )?;
    Ok(found)
}

/// Removes the columns within the tolerance. Returns the longest that is left, with its length.
#[inline(always)]
fn drop_short_columns(
    columns: &mut Buffer,
    tolerance: f64,
) -> Result<Option<(usize, f64)>, Singular> {
    let mut longest = None;
    let mut index = 0;
    while index < columns.columns() {
        let length = dot(columns.column(index), columns.column(index)).sqrt();
        if !length.is_finite() {
            return Err(Singular);
        }
        if length <= tolerance {
            columns.swap_remove(index);
            continue;
        }
        if longest.is_none_or(|(_, most)| length > most) {
            longest = Some((index, length));
        }
        index += 1;
    }
    Ok(longest)
}

#[cfg(test)]
mod tests {
    use faer::Mat;

    use super::*;
    use crate::linalg::random_matrix;

    #[test]
    fn finds_the_rank_of_a_graded_matrix() {
        let mut random = fastrand::Rng::with_seed(1);
        let left = Mat::from_fn(60, 12, |_, k| (random.f64() - 0.5) * 0.1f64.powi(k as i32));
        let columns = &left * random_matrix(12, 150, &mut random);
        let basis = OrthonormalBasis::of(columns.as_ref(), 1e-13).unwrap();
        assert_eq!(basis.len(), 12);
        let basis = basis.vectors();
        assert!((basis.transpose() * basis - Mat::<f64>::identity(12, 12)).norm_max() < 1e-14);
        assert!((basis * (basis.transpose() * &columns) - &columns).norm_max() < 1e-13);
    }

    #[test]
    fn a_column_that_is_not_a_number_is_an_error() {
        let columns = Mat::from_fn(3, 2, |_, column| [1.0, f64::NAN][column]);
        assert!(OrthonormalBasis::of(columns.as_ref(), 1e-9).is_err());
    }
}
