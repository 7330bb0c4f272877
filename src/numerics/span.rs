//! An orthonormal basis that grows until it holds given vectors to a tolerance.

use faer::{Mat, MatRef};

use super::{add_product, product};

/// Candidates are taken this many at a time, so that most of the work is in matrix products.
const BATCH: usize = 32;

pub(crate) struct Span {
    vectors: Mat<f64>,
}

impl Span {
    pub fn new(dimension: usize) -> Self {
        Self { vectors: Mat::zeros(dimension, 0) }
    }

    pub fn len(&self) -> usize {
        self.vectors.ncols()
    }

    pub fn vectors(&self) -> MatRef<'_, f64> {
        self.vectors.as_ref()
    }

    /// Grows until no column is further than `tolerance` from the span. Returns the growth.
    pub fn include(&mut self, columns: MatRef<f64>, tolerance: f64) -> usize {
        let before = self.len();
        // Neighbouring columns tend to be alike, so each batch is spread over all of them.
        let batches = columns.ncols().div_ceil(BATCH);
        for batch in 0..batches {
            let mut residuals =
                Mat::zeros(columns.nrows(), (columns.ncols() - batch).div_ceil(batches));
            for (index, mut residual) in residuals.col_iter_mut().enumerate() {
                residual.copy_from(columns.col(batch + index * batches));
            }
            self.remove_from(&mut residuals);
            self.add_largest_first(residuals, tolerance);
        }
        self.len() - before
    }

    fn remove_from(&self, columns: &mut Mat<f64>) {
        let shares = product(self.vectors.transpose(), columns.as_ref());
        add_product(columns.as_mut(), -1.0, self.vectors.as_ref(), shares.as_ref());
    }

    /// Gram–Schmidt with pivoting, stopped at the tolerance.
    fn add_largest_first(&mut self, mut residuals: Mat<f64>, tolerance: f64) {
        let dimension = self.vectors.nrows();
        for _ in 0..residuals.ncols().min(dimension - self.len()) {
            let sizes = residuals.col_iter().map(|column| column.squared_norm_l2()).enumerate();
            let largest = sizes.max_by(|a, b| a.1.total_cmp(&b.1));
            let Some((index, size)) = largest.filter(|&(_, size)| size > tolerance * tolerance)
            else {
                return;
            };
            let mut vector = residuals.subcols(index, 1) * size.sqrt().recip();
            // A small residual is partly round-off along the span, which a second pass removes.
            self.remove_from(&mut vector);
            let left = vector.norm_l2();
            residuals.col_mut(index).fill(0.0);
            if left < 0.1 {
                continue;
            }
            vector /= left;
            let shares = product(vector.transpose(), residuals.as_ref());
            add_product(residuals.as_mut(), -1.0, vector.as_ref(), shares.as_ref());
            if self.len().is_multiple_of(BATCH) {
                self.vectors.reserve(dimension, self.len() + BATCH);
            }
            self.vectors.resize_with(dimension, self.len() + 1, |row, _| vector[(row, 0)]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_rank_of_a_graded_matrix() {
        let mut random = fastrand::Rng::with_seed(1);
        let left = Mat::from_fn(60, 12, |_, k| (random.f64() - 0.5) * 0.1f64.powi(k as i32));
        let columns = &left * Mat::from_fn(12, 150, |_, _| random.f64() - 0.5);
        let mut span = Span::new(60);
        span.include(columns.as_ref(), 1e-13);
        assert_eq!(span.len(), 12);
        let basis = span.vectors();
        assert!((basis.transpose() * basis - Mat::<f64>::identity(12, 12)).norm_max() < 1e-14);
        assert!((basis * (basis.transpose() * &columns) - &columns).norm_max() < 1e-13);
    }
}
