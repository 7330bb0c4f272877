//! Complex matrices that real matrices can multiply.

use faer::{ColRef, Mat, MatRef};

use super::Complex;
use super::buffer::Buffer;
use super::dense::{add_scaled, dot};

/// A complex matrix, each column of which is stored as two real ones: the real part, then the
/// imaginary part. A real matrix times it is then one real product.
#[derive(Clone, Debug, Default)]
pub(crate) struct ComplexColumns(Buffer);

impl ComplexColumns {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self(Buffer::zeros(rows, 2 * columns))
    }

    /// The given matrices side by side. Each must have this many rows.
    pub fn joined<'a>(
        rows: usize,
        matrices: impl IntoIterator<Item = MatRef<'a, Complex>>,
    ) -> Self {
        let columns: Vec<_> = matrices.into_iter().flat_map(|matrix| matrix.col_iter()).collect();
        let mut joined = Self::zeros(rows, columns.len());
        for (index, &column) in columns.iter().enumerate() {
            joined.set_column(index, column);
        }
        joined
    }

    pub fn copy_of(matrix: MatRef<Complex>) -> Self {
        Self::joined(matrix.nrows(), [matrix])
    }

    /// From the real and the imaginary part of each column in turn.
    pub fn from_parts(parts: MatRef<f64>) -> Self {
        assert!(parts.ncols().is_multiple_of(2));
        Self(Buffer::copy_of(parts))
    }

    /// A real matrix times a complex one.
    pub fn product(real: MatRef<f64>, complex: &Self) -> Self {
        Self(Buffer::product(real, complex.parts()))
    }

    pub fn to_mat(&self) -> Mat<Complex> {
        Mat::from_fn(self.rows(), self.columns(), |row, column| self.get(row, column))
    }

    pub fn rows(&self) -> usize {
        self.0.rows()
    }

    pub fn columns(&self) -> usize {
        self.0.columns() / 2
    }

    /// The real and the imaginary part of each column in turn.
    pub fn parts(&self) -> MatRef<'_, f64> {
        self.0.view()
    }

    /// One column of [`Self::parts`].
    #[inline(always)]
    pub fn part(&self, index: usize) -> &[f64] {
        self.0.column(index)
    }

    /// Where a complex column's real and imaginary parts are among [`Self::parts`].
    #[inline(always)]
    pub fn parts_of(column: usize) -> [usize; 2] {
        [2 * column, 2 * column + 1]
    }

    #[inline(always)]
    pub fn get(&self, row: usize, column: usize) -> Complex {
        let [re, im] = Self::parts_of(column);
        Complex::new(self.0[(row, re)], self.0[(row, im)])
    }

    #[inline(always)]
    pub fn set(&mut self, row: usize, column: usize, value: Complex) {
        let [re, im] = Self::parts_of(column);
        self.0[(row, re)] = value.re;
        self.0[(row, im)] = value.im;
    }

    pub fn set_column(&mut self, column: usize, values: ColRef<Complex>) {
        assert_eq!(values.nrows(), self.rows());
        for (row, &value) in values.iter().enumerate() {
            self.set(row, column, value);
        }
    }

    /// The Euclidean norm of a column.
    pub fn norm(&self, column: usize) -> f64 {
        let [re, im] = Self::parts_of(column).map(|part| self.0.column(part));
        (dot(re, re) + dot(im, im)).sqrt()
    }

    pub fn scale_column(&mut self, column: usize, factor: f64) {
        for part in Self::parts_of(column) {
            for value in self.0.column_mut(part) {
                *value *= factor;
            }
        }
    }

    /// Adds `factor` times the column `source` of another matrix to the column `target`.
    pub fn add_column(&mut self, target: usize, factor: Complex, other: &Self, source: usize) {
        let [source_re, source_im] = Self::parts_of(source).map(|part| other.0.column(part));
        let [re, im] = Self::parts_of(target);
        add_scaled(self.0.column_mut(re), factor.re, source_re);
        add_scaled(self.0.column_mut(re), -factor.im, source_im);
        add_scaled(self.0.column_mut(im), factor.im, source_re);
        add_scaled(self.0.column_mut(im), factor.re, source_im);
    }
}

#[test]
fn agree_with_complex_arithmetic() {
    let mut random = fastrand::Rng::with_seed(4);
    let real = super::random_matrix(3, 5, &mut random);
    let complex = Mat::from_fn(5, 2, |_, _| Complex::new(random.f64(), random.f64()));
    let mut columns = ComplexColumns::copy_of(complex.as_ref());
    let found = ComplexColumns::product(real.as_ref(), &columns).to_mat();
    let wanted = Mat::from_fn(3, 5, |i, j| Complex::from(real[(i, j)])) * &complex;
    assert!((found - wanted).norm_max() < 1e-15);

    let factor = Complex::new(0.3, -2.0);
    columns.add_column(0, factor, &columns.clone(), 1);
    assert!((columns.get(4, 0) - complex[(4, 0)] - factor * complex[(4, 1)]).norm() < 1e-15);
}
