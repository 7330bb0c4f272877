//! A dense matrix for inner loops.

use std::ops::{Index, IndexMut};

use faer::{MatMut, MatRef};

use super::dense::{add_scaled, set_product};
use super::memory::written_zeros;

/// A column-major matrix. Unlike faer's `Mat`, it keeps its memory when it changes shape, and its
/// columns lie end to end.
#[derive(Clone, Debug, Default)]
pub(crate) struct Buffer {
    data: Vec<f64>,
    rows: usize,
    columns: usize,
}

impl Buffer {
    pub fn zeros(rows: usize, columns: usize) -> Self {
        Self { data: written_zeros(rows * columns), rows, columns }
    }

    pub fn copy_of(matrix: MatRef<f64>) -> Self {
        let mut copy = Self::zeros(matrix.nrows(), matrix.ncols());
        copy.view_mut().copy_from(matrix);
        copy
    }

    /// left · right.
    pub fn product(left: MatRef<f64>, right: MatRef<f64>) -> Self {
        let mut out = Self::default();
        out.set_product(left, right);
        out
    }

    /// Becomes left · right.
    pub fn set_product(&mut self, left: MatRef<f64>, right: MatRef<f64>) {
        self.reshape(left.nrows(), right.ncols());
        set_product(self.view_mut(), left, right);
    }

    /// Keeps the entries in their order in memory. Any new ones are unspecified.
    pub fn reshape(&mut self, rows: usize, columns: usize) {
        if self.data.len() < rows * columns {
            self.data.resize(rows * columns, 0.0);
        }
        self.rows = rows;
        self.columns = columns;
    }

    /// Becomes a matrix of zeros.
    pub fn clear(&mut self, rows: usize, columns: usize) {
        self.reshape(rows, columns);
        self.as_mut_slice().fill(0.0);
    }

    /// Adds columns on the right.
    pub fn append(&mut self, columns: MatRef<f64>) {
        let first = self.columns;
        self.reshape(self.rows, first + columns.ncols());
        self.view_mut().get_mut(.., first..).copy_from(columns);
    }

    /// Adds a column of zeros on the right.
    pub fn append_zeros(&mut self) {
        self.reshape(self.rows, self.columns + 1);
        self.column_mut(self.columns - 1).fill(0.0);
    }

    /// Removes a column, and puts the last one in its place.
    pub fn swap_remove(&mut self, column: usize) {
        self.columns -= 1;
        let last = self.columns * self.rows;
        self.data.copy_within(last..last + self.rows, column * self.rows);
    }

    /// Becomes the given columns of another matrix.
    pub fn gather(&mut self, from: &Self, columns: impl ExactSizeIterator<Item = usize>) {
        self.reshape(from.rows, columns.len());
        for (target, source) in columns.enumerate() {
            self.column_mut(target).copy_from_slice(from.column(source));
        }
    }

    /// A copy of the given columns.
    pub fn select(&self, columns: &[usize]) -> Self {
        let mut selected = Self::default();
        selected.gather(self, columns.iter().copied());
        selected
    }

    /// The transpose of [`Self::select`]: adds the columns of `from` to the given ones.
    pub fn scatter_add(&mut self, columns: &[usize], from: &Self) {
        assert_eq!((self.rows, columns.len()), (from.rows, from.columns));
        for (source, &target) in columns.iter().enumerate() {
            add_scaled(self.column_mut(target), 1.0, from.column(source));
        }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    #[inline(always)]
    pub fn column(&self, index: usize) -> &[f64] {
        debug_assert!(index < self.columns);
        &self.data[index * self.rows..][..self.rows]
    }

    #[inline(always)]
    pub fn column_mut(&mut self, index: usize) -> &mut [f64] {
        debug_assert!(index < self.columns);
        &mut self.data[index * self.rows..][..self.rows]
    }

    pub fn as_slice(&self) -> &[f64] {
        &self.data[..self.rows * self.columns]
    }

    pub fn as_mut_slice(&mut self) -> &mut [f64] {
        &mut self.data[..self.rows * self.columns]
    }

    pub fn view(&self) -> MatRef<'_, f64> {
        MatRef::from_column_major_slice(self.as_slice(), self.rows, self.columns)
    }

    pub fn view_mut(&mut self) -> MatMut<'_, f64> {
        let (rows, columns) = (self.rows, self.columns);
        MatMut::from_column_major_slice_mut(self.as_mut_slice(), rows, columns)
    }

    pub fn transpose(&self) -> MatRef<'_, f64> {
        self.view().transpose()
    }
}

impl Index<(usize, usize)> for Buffer {
    type Output = f64;

    #[inline(always)]
    fn index(&self, (row, column): (usize, usize)) -> &f64 {
        debug_assert!(row < self.rows && column < self.columns);
        &self.data[column * self.rows + row]
    }
}

impl IndexMut<(usize, usize)> for Buffer {
    #[inline(always)]
    fn index_mut(&mut self, (row, column): (usize, usize)) -> &mut f64 {
        debug_assert!(row < self.rows && column < self.columns);
        &mut self.data[column * self.rows + row]
    }
}
