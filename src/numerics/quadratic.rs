//! The values of a few quadratic forms at many vectors.
//!
//! As matrix products this takes twice the work, and a pass over their results.

use faer::MatRef;
use pulp::{Simd, WithSimd};

/// The lower triangles row by row, with the forms' entries side by side.
pub(crate) struct Quadratics<const FORMS: usize>(Vec<[f64; FORMS]>);

impl<const FORMS: usize> Quadratics<FORMS> {
    /// The square matrices need not be symmetric.
    pub fn new(matrices: [MatRef<f64>; FORMS]) -> Self {
        let size = matrices[0].nrows();
        let mut entries = Vec::with_capacity(size * (size + 1) / 2);
        for i in 0..size {
            entries.extend((0..i).map(|j| matrices.map(|form| form[(i, j)] + form[(j, i)])));
            entries.push(matrices.map(|form| form[(i, i)]));
        }
        Self(entries)
    }

    /// For each column. Zeros at either end cost nothing if the columns `period` apart share them.
    pub fn at(&self, vectors: MatRef<f64>, period: usize) -> Vec<[f64; FORMS]> {
        pulp::Arch::new().dispatch(Evaluation { entries: &self.0, vectors, period })
    }
}

struct Evaluation<'a, const FORMS: usize> {
    entries: &'a [[f64; FORMS]],
    vectors: MatRef<'a, f64>,
    period: usize,
}

impl<const FORMS: usize> WithSimd for Evaluation<'_, FORMS> {
    type Output = Vec<[f64; FORMS]>;

    /// Each lane of two registers has a vector of its own.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (zeros, width) = ([simd.splat_f64s(0.0); 2], 2 * S::F64_LANES);
        let mut arguments = vec![zeros; self.vectors.nrows()];
        let mut values = vec![[0.0; FORMS]; self.vectors.ncols()];
        let alike = |first| (first..values.len()).step_by(self.period);
        for columns in Vec::from_iter((0..self.period).flat_map(alike)).chunks(width) {
            let lanes: &mut [f64] = pulp::bytemuck::cast_slice_mut(&mut arguments);
            for (lane, &column) in columns.iter().enumerate() {
                let pairs = lanes.chunks_exact_mut(width).zip(self.vectors.col(column).iter());
                pairs.for_each(|(out, own)| out[lane] = *own);
            }
            let is_used = |lanes: &[f64]| lanes.iter().any(|&value| value != 0.0);
            let first = lanes.chunks_exact(width).position(is_used).unwrap_or(0);
            let last = lanes.chunks_exact(width).rposition(is_used).map_or(0, |last| last + 1);
            let mut sums = [zeros; FORMS];
            for index in first..last {
                let row = &self.entries[index * (index + 1) / 2..][first..index + 1];
                let mut images = [zeros; FORMS];
                for (entries, other) in row.iter().zip(&arguments[first..]) {
                    for form in 0..FORMS {
                        add(simd, &mut images[form], [simd.splat_f64s(entries[form]); 2], *other);
                    }
                }
                for form in 0..FORMS {
                    add(simd, &mut sums[form], images[form], arguments[index]);
                }
            }
            let sums: &[f64] = pulp::bytemuck::cast_slice(&sums);
            for (lane, &column) in columns.iter().enumerate() {
                values[column] = std::array::from_fn(|form| sums[form * width + lane]);
            }
        }
        values
    }
}

#[inline(always)]
fn add<S: Simd>(simd: S, sum: &mut [S::f64s; 2], left: [S::f64s; 2], right: [S::f64s; 2]) {
    sum[0] = simd.mul_add_e_f64s(left[0], right[0], sum[0]);
    sum[1] = simd.mul_add_e_f64s(left[1], right[1], sum[1]);
}

#[test]
fn agree_with_matrix_products() {
    let mut random = fastrand::Rng::with_seed(6);
    for (size, count) in [(0, 3), (1, 1), (13, 137)] {
        let mut matrix = |columns| faer::Mat::from_fn(size, columns, |_, _| random.f64() - 0.5);
        let (forms, mut vectors) = ([matrix(size), matrix(size)], matrix(count));
        for (column, vector) in vectors.col_iter_mut().enumerate() {
            vector.get_mut([0..0, 0..size / 2, size / 3..size][column % 3].clone()).fill(0.0);
        }
        let values =
            Quadratics::new(forms.each_ref().map(|form| form.as_ref())).at(vectors.as_ref(), 3);
        assert_eq!(values.len(), count);
        for (vector, values) in vectors.col_iter().zip(values) {
            for (form, value) in forms.iter().zip(values) {
                assert!((vector.transpose() * form * vector - value).abs() < 1e-14);
            }
        }
    }
}
