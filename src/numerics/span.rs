//! An orthonormal basis that grows until it holds given vectors to a tolerance.

use faer::MatRef;

use super::{Buffer, add_product, add_scaled, dot, vectorised};

/// Candidates are taken this many at a time, so that most of the work is in matrix products.
const BATCH: usize = 24;

pub(crate) struct Span {
    vectors: Buffer,
    shares: Buffer,
}

impl Span {
    pub fn new(dimension: usize) -> Self {
        Self { vectors: Buffer::zeros(dimension, 0), shares: Buffer::default() }
    }

    pub fn len(&self) -> usize {
        self.vectors.columns()
    }

    pub fn vectors(&self) -> MatRef<'_, f64> {
        self.vectors.view()
    }

    /// Grows until no column is further than `tolerance` from the span. Returns the growth.
    pub fn include(&mut self, columns: MatRef<f64>, tolerance: f64) -> usize {
        let (before, mut residuals) = (self.len(), Buffer::default());
        // Neighbouring columns tend to be alike, so each batch is drawn from all of them.
        let mut order = Vec::from_iter(0..columns.ncols());
        fastrand::Rng::with_seed(0).shuffle(&mut order);
        for batch in order.chunks(BATCH) {
            residuals.reshape(columns.nrows(), batch.len());
            for (index, &column) in batch.iter().enumerate() {
                residuals.view_mut().col_mut(index).copy_from(columns.col(column));
            }
            self.remove_from(&mut residuals);
            let mut new = orthonormal_largest_first(&mut residuals, tolerance);
            if new.columns() == 0 {
                continue;
            }
            // A small residual is partly round-off along the span, which a second pass removes.
            self.remove_from(&mut new);
            let new = orthonormal_largest_first(&mut new, 0.1);
            let (dimension, len) = (self.vectors.rows(), self.len());
            self.vectors.reshape(dimension, len + new.columns());
            self.vectors.view_mut().subcols_mut(len, new.columns()).copy_from(new.view());
        }
        self.len() - before
    }

    fn remove_from(&mut self, columns: &mut Buffer) {
        self.shares.set_product(self.vectors.view().transpose(), columns.view());
        add_product(columns.view_mut(), -1.0, self.vectors.view(), self.shares.view());
    }
}

/// Gram–Schmidt with pivoting, stopped at the tolerance. It uses the columns up.
fn orthonormal_largest_first(columns: &mut Buffer, tolerance: f64) -> Buffer {
    let mut found = Buffer::zeros(columns.rows(), columns.columns());
    found.reshape(columns.rows(), 0);
    vectorised(
        #[inline(always)]
        || {
            while let Some((largest, size)) = drop_small(columns, tolerance) {
                found.reshape(found.rows(), found.columns() + 1);
                let (new, scale) = (found.column_mut(found.columns() - 1), size.sqrt().recip());
                new.iter_mut()
                    .zip(columns.column(largest))
                    .for_each(|(out, value)| *out = value * scale);
                columns.swap_remove(largest);
                for index in 0..columns.columns() {
                    let share = dot(new, columns.column(index));
                    add_scaled(columns.column_mut(index), -share, new);
                }
            }
        },
    );
    found
}

/// Removes the columns within the tolerance. Gives the largest one left, with its size squared.
#[inline(always)]
fn drop_small(columns: &mut Buffer, tolerance: f64) -> Option<(usize, f64)> {
    let (mut index, mut largest) = (0, None);
    while index < columns.columns() {
        let own = dot(columns.column(index), columns.column(index));
        if own.is_nan() || own <= tolerance * tolerance {
            columns.swap_remove(index);
            continue;
        }
        if largest.is_none_or(|(_, size)| own > size) {
            largest = Some((index, own));
        }
        index += 1;
    }
    largest
}

#[cfg(test)]
mod tests {
    use faer::Mat;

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
