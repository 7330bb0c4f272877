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

    /// For each column.
    pub fn at(&self, vectors: MatRef<f64>) -> Vec<[f64; FORMS]> {
        pulp::Arch::new().dispatch(Evaluation { entries: &self.0, vectors })
    }
}

struct Evaluation<'a, const FORMS: usize> {
    entries: &'a [[f64; FORMS]],
    vectors: MatRef<'a, f64>,
}

impl<const FORMS: usize> WithSimd for Evaluation<'_, FORMS> {
    type Output = Vec<[f64; FORMS]>;

    /// Each lane of two registers has a vector of its own.
    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Self::Output {
        let (zeros, width) = ([simd.splat_f64s(0.0); 2], 2 * S::F64_LANES);
        let mut arguments = vec![zeros; self.vectors.nrows()];
        let mut values = Vec::with_capacity(self.vectors.ncols());
        for first in (0..self.vectors.ncols()).step_by(width) {
            let count = width.min(self.vectors.ncols() - first);
            let lanes: &mut [f64] = pulp::bytemuck::cast_slice_mut(&mut arguments);
            for (lane, vector) in self.vectors.subcols(first, count).col_iter().enumerate() {
                lanes.chunks_exact_mut(width).zip(vector.iter()).for_each(|(out, own)| out[lane] = *own);
            }
            let (mut sums, mut entries) = ([zeros; FORMS], self.entries);
            for (index, own) in arguments.iter().enumerate() {
                let (row, rest) = entries.split_at(index + 1);
                let mut images = [zeros; FORMS];
                for (entries, other) in row.iter().zip(&arguments) {
                    for form in 0..FORMS {
                        add(simd, &mut images[form], [simd.splat_f64s(entries[form]); 2], *other);
                    }
                }
                for form in 0..FORMS {
                    add(simd, &mut sums[form], images[form], *own);
                }
                entries = rest;
            }
            let sums: &[f64] = pulp::bytemuck::cast_slice(&sums);
            values.extend((0..count).map(|lane| std::array::from_fn(|form| sums[form * width + lane])));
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
    for (size, count) in [(0, 3), (1, 1), (13, 37)] {
        let mut matrix = |columns| faer::Mat::from_fn(size, columns, |_, _| random.f64() - 0.5);
        let (forms, vectors) = ([matrix(size), matrix(size)], matrix(count));
        let values = Quadratics::new(forms.each_ref().map(|form| form.as_ref())).at(vectors.as_ref());
        assert_eq!(values.len(), count);
        for (vector, values) in vectors.col_iter().zip(values) {
            for (form, value) in forms.iter().zip(values) {
                assert!((vector.transpose() * form * vector - value).abs() < 1e-14);
            }
        }
    }
}
