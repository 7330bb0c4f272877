//! Sparse matrices. sprs holds them, adds them and multiplies them together.

use faer::MatRef;
use sprs::{CsMatI, CsMatViewI};

use super::graph::BlockGraph;
use crate::linalg::memory::written_zeros;
use crate::linalg::{Buffer, add_scaled, vectorised};

pub(crate) type SparseMatrix = CsMatI<f64, u32>;

/// A sparse matrix times some vectors. The vectors and their images are rows, as they are in
/// every solve: the inner loops then run across the vectors. sprs's own loop for this cannot use
/// vector instructions, and was a fifth of a run at a heading.
pub(crate) fn multiply(matrix: CsMatViewI<f64, u32>, vectors: &Buffer) -> Buffer {
    assert_eq!(vectors.columns(), matrix.cols());
    let mut images = Buffer::zeros(vectors.rows(), matrix.rows());
    vectorised(
        #[inline(always)]
        || {
            for (outer, line) in matrix.outer_iterator().enumerate() {
                for (inner, &value) in line.iter() {
                    let (row, column) =
                        if matrix.is_csr() { (outer, inner) } else { (inner, outer) };
                    add_scaled(images.column_mut(row), value, vectors.column(column));
                }
            }
        },
    );
    images
}

/// A symmetric matrix with the pattern of a [`BlockGraph`], to which dense blocks are added.
#[derive(Clone)]
pub(crate) struct SymmetricMatrix {
    /// The lower triangle, by columns.
    lower: SparseMatrix,
    /// For each column, whether it has the rows of the one before, less that one's diagonal. That
    /// holds for all but the first column of a block.
    repeats_rows: Vec<bool>,
}

impl SymmetricMatrix {
    /// The diagonal of a constrained row. It swamps every other entry in that row.
    pub const PENALTY: f64 = 1e40;

    pub fn zeros(graph: &BlockGraph) -> Self {
        let later = graph.earlier.transposed(graph.blocks());
        let mut starts = vec![0];
        let entries_of = |block: usize| {
            let width = graph.rows(block as u32).len();
            let height: usize = later.get(block).iter().map(|&it| graph.rows(it).len()).sum();
            width * height - width * width.saturating_sub(1) / 2
        };
        let mut rows: Vec<u32> = Vec::with_capacity((0..graph.blocks()).map(entries_of).sum());
        let mut repeats_rows = Vec::with_capacity(graph.size());
        for block in 0..graph.blocks() {
            let first = rows.len();
            let mut first_column = first..first;
            for column in 0..graph.rows(block as u32).len() {
                if column == 0 {
                    for &neighbour in later.get(block) {
                        rows.extend(graph.rows(neighbour).map(|row| row as u32));
                    }
                    first_column.end = rows.len();
                } else {
                    rows.extend_from_within(first + column..first_column.end);
                }
                starts.push(rows.len() as u32);
                repeats_rows.push(column > 0);
            }
        }
        let values = written_zeros(rows.len());
        let lower = CsMatI::new_csc((graph.size(), graph.size()), starts, rows, values);
        Self { lower, repeats_rows }
    }

    pub fn size(&self) -> usize {
        self.lower.cols()
    }

    /// Adds a symmetric block, of which the lower triangle is read. Its rows and columns are at
    /// `indices`, which must rise and be a clique of the graph.
    pub fn add_block(&mut self, indices: &[usize], block: MatRef<f64>) {
        debug_assert!(indices.is_sorted_by(|a, b| a < b));
        assert_eq!(block.shape(), (indices.len(), indices.len()));
        // Where each of the block's rows lies among the entries of the column `located`.
        let mut offsets = vec![0; indices.len()];
        let mut located = 0;
        for (j, &column) in indices.iter().enumerate() {
            let entries = self.lower.indptr().outer_inds_sz(column);
            let follows_on = j > 0 && indices[j - 1] + 1 == column && self.repeats_rows[column];
            if !follows_on {
                locate(&indices[j..], &self.lower.indices()[entries.clone()], &mut offsets[j..]);
                located = column;
            }
            let values = &mut self.lower.data_mut()[entries];
            for (offset, value) in offsets[j..].iter().zip(block.col(j).get(j..).iter()) {
                values[offset - (column - located)] += value;
            }
        }
    }

    /// Adds a multiple of a symmetric matrix whose rows and columns are at the rising `indices`.
    /// Its entries must lie within the pattern.
    pub fn add_sparse(&mut self, indices: &[usize], factor: f64, other: &SparseMatrix) {
        assert_eq!(other.shape(), (indices.len(), indices.len()));
        for (j, line) in other.outer_iterator().enumerate() {
            let mut entry = self.lower.indptr().outer_inds_sz(indices[j]).start;
            for (i, value) in line.iter().filter(|&(i, _)| i >= j) {
                while (self.lower.indices()[entry] as usize) < indices[i] {
                    entry += 1;
                }
                debug_assert_eq!(self.lower.indices()[entry] as usize, indices[i]);
                self.lower.data_mut()[entry] += factor * value;
            }
        }
    }

    /// Imposes a Dirichlet condition: the unknown becomes its load over [`Self::PENALTY`].
    pub fn constrain(&mut self, index: usize) {
        let diagonal = self.lower.indptr().outer_inds_sz(index).start;
        self.lower.data_mut()[diagonal] = Self::PENALTY;
    }

    /// out −= this matrix times each vector (row).
    pub fn subtract_product(&self, vectors: &Buffer, out: &mut Buffer) {
        let mut sum = vec![0.0; vectors.rows()];
        vectorised(
            #[inline(always)]
            || {
                for column in 0..self.size() {
                    let (rows, values) = self.column(column);
                    add_scaled(out.column_mut(column), -values[0], vectors.column(column));
                    sum.fill(0.0);
                    for (&row, &value) in rows.iter().zip(values).skip(1) {
                        add_scaled(out.column_mut(row as usize), -value, vectors.column(column));
                        add_scaled(&mut sum, value, vectors.column(row as usize));
                    }
                    add_scaled(out.column_mut(column), -1.0, &sum);
                }
            },
        );
    }

    /// Both triangles.
    pub fn to_full(&self) -> SparseMatrix {
        let mut half = self.lower.clone();
        for diagonal in half.diag_iter_mut().flatten() {
            *diagonal *= 0.5;
        }
        &half.to_csr() + &half.transpose_view()
    }

    /// The rows and the values of a column of the lower triangle.
    pub(super) fn column(&self, index: usize) -> (&[u32], &[f64]) {
        let entries = self.lower.indptr().outer_inds_sz(index);
        (&self.lower.indices()[entries.clone()], &self.lower.data()[entries])
    }

    pub(super) fn repeats_rows(&self, column: usize) -> bool {
        self.repeats_rows[column]
    }
}

/// Finds where each of the `wanted` rows is among `rows`. Both rise, so one pass serves.
fn locate(wanted: &[usize], rows: &[u32], offsets: &mut [usize]) {
    let mut next = 0;
    for (offset, &row) in offsets.iter_mut().zip(wanted) {
        while rows[next] as usize != row {
            next += 1;
        }
        *offset = next;
    }
}
