//! Shorthands for faer's products, and a matrix that keeps its memory when it changes shape.

use faer::linalg::matmul::matmul;
use faer::linalg::matmul::triangular::{self, BlockStructure};
use faer::{Accum, Mat, MatMut, MatRef, Par};

pub(crate) fn set_product(out: MatMut<f64>, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(out, Accum::Replace, left, right, 1.0, Par::Seq);
}

pub(crate) fn add_product(out: MatMut<f64>, factor: f64, left: MatRef<f64>, right: MatRef<f64>) {
    matmul(out, Accum::Add, left, right, factor, Par::Seq);
}

/// For a product that is known to be symmetric: adds to the lower triangle only.
pub(crate) fn add_symmetric_product(
    out: MatMut<f64>,
    factor: f64,
    left: MatRef<f64>,
    right: MatRef<f64>,
) {
    let (lower, whole) = (BlockStructure::TriangularLower, BlockStructure::Rectangular);
    triangular::matmul(out, lower, Accum::Add, left, whole, right, whole, factor, Par::Seq);
}

/// Several running sums, so that the compiler may use vector instructions.
#[inline(always)]
pub(crate) fn dot(left: &[f64], right: &[f64]) -> f64 {
    let ((left, left_rest), (right, right_rest)) = (left.as_chunks::<8>(), right.as_chunks::<8>());
    let sums = left
        .iter()
        .zip(right)
        .fold([0.0; 8], |sums, (a, b)| std::array::from_fn(|i| sums[i] + a[i] * b[i]));
    sums.iter().sum::<f64>() + left_rest.iter().zip(right_rest).map(|(a, b)| a * b).sum::<f64>()
}

pub(crate) fn product(left: MatRef<f64>, right: MatRef<f64>) -> Mat<f64> {
    let mut out = Mat::zeros(left.nrows(), right.ncols());
    set_product(out.as_mut(), left, right);
    out
}

#[inline(always)]
pub(crate) fn add_scaled(out: &mut [f64], factor: f64, values: &[f64]) {
    for (out, value) in out.iter_mut().zip(values) {
        *out += factor * value;
    }
}

/// out = a·left + b·right, for short columns: a plain loop would spend its time getting started.
#[inline(always)]
pub(crate) fn combine(out: &mut [f64], [a, b]: [f64; 2], [left, right]: [&[f64]; 2]) {
    let (out, rest) = out.as_chunks_mut::<8>();
    for (out, (&left, &right)) in
        out.iter_mut().zip(left.as_chunks::<8>().0.iter().zip(right.as_chunks::<8>().0))
    {
        *out = std::array::from_fn(|i| a * left[i] + b * right[i]);
    }
    for (out, (left, right)) in rest.iter_mut().rev().zip(left.iter().rev().zip(right.iter().rev()))
    {
        *out = a * left + b * right;
    }
}

/// A column-major matrix for hot loops.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buffer {
    data: Vec<f64>,
    rows: usize,
    columns: usize,
}

impl Buffer {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { data: vec![0.0; rows * columns], rows, columns }
    }

    /// Keeps the entries in their order in memory. Any new ones are unspecified.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        if self.data.len() < rows * columns {
            self.data.resize(rows * columns, 0.0);
        }
        (self.rows, self.columns) = (rows, columns);
    }

    pub fn clear(&mut self, rows: usize, columns: usize) {
        self.reshape(rows, columns);
        self.data[..rows * columns].fill(0.0);
    }

    /// Removes a column, and puts the last one in its place.
    pub fn swap_remove(&mut self, column: usize) {
        self.columns -= 1;
        self.data.copy_within(
            self.columns * self.rows..(self.columns + 1) * self.rows,
            column * self.rows,
        );
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn column(&self, index: usize) -> &[f64] {
        &self.data[index * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub fn column_mut(&mut self, index: usize) -> &mut [f64] {
        &mut self.data[index * self.rows..][..self.rows]
    }

    /// Some neighbouring columns, all at once.
    #[inline(always)]
    pub fn columns_mut<const N: usize>(&mut self, first: usize) -> [&mut [f64]; N] {
        let (rows, mut rest) = (self.rows, &mut self.data[first * self.rows..]);
        std::array::from_fn(|_| rest.split_off_mut(..rows).expect("the columns exist"))
    }

    pub fn as_slice(&self) -> &[f64] {
        &self.data[..self.rows * self.columns]
    }

    pub fn as_mut_slice(&mut self) -> &mut [f64] {
        &mut self.data[..self.rows * self.columns]
    }

    pub fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(
            &self.data[..self.rows * self.columns],
            self.rows,
            self.columns,
        )
    }

    pub fn view_mut(&mut self) -> MatMut<'_, f64> {
        let data = &mut self.data[..self.rows * self.columns];
        MatMut::from_column_major_slice_mut(data, self.rows, self.columns)
    }

    /// Becomes some columns of another matrix.
    pub fn gather(&mut self, from: &Self, columns: impl ExactSizeIterator<Item = usize>) {
        self.reshape(from.rows, columns.len());
        for (own, other) in columns.enumerate() {
            self.column_mut(own).copy_from_slice(from.column(other));
        }
    }

    /// Becomes the product of two matrices.
    pub fn set_product(&mut self, left: MatRef<f64>, right: MatRef<f64>) {
        self.reshape(left.nrows(), right.ncols());
        set_product(self.view_mut(), left, right);
    }
}

impl std::ops::Index<(usize, usize)> for Buffer {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        &self.data[column * self.rows + row]
    }
}

impl std::ops::IndexMut<(usize, usize)> for Buffer {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        &mut self.data[column * self.rows + row]
    }
}
