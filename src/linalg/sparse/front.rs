//! A frontal matrix: the dense matrix on a supernode's columns and its pattern.
//!
//! It is the sum of the sparse matrix's own entries and the children's update matrices. Its first
//! columns are eliminated, and the Schur complement is the update matrix for its parent.

use std::ops::Range;

use rayon::prelude::*;

use super::matrix::SymmetricMatrix;
use super::tree::EliminationTree;
use crate::linalg::elimination::{factorise_columns, factorise_signed_columns};
use crate::linalg::{Buffer, Singular, add_product, add_scaled, add_symmetric_product, vectorised};

/// An update matrix is made and stored in strips of this many columns, which fit in the cache.
const STRIP: usize = 192;

/// A child's rows are added run by run, and not one by one, if runs are this long on average.
const LONG_RUN: usize = 8;

/// The lower triangle of a Schur complement, as strips of columns from the diagonal down.
#[derive(Default)]
pub(super) struct UpdateMatrix(Vec<Buffer>);

impl UpdateMatrix {
    /// A column, from the diagonal down.
    #[inline(always)]
    fn column(&self, index: usize) -> &[f64] {
        &self.0[index / STRIP].column(index % STRIP)[index % STRIP..]
    }
}

/// Scratch space, refilled for each supernode.
#[derive(Default)]
pub(super) struct Front {
    /// The supernode's columns: first of the frontal matrix, then of the factor.
    pub columns: Buffer,
    /// The columns whose pivot is negative.
    pub negative: Vec<usize>,
    /// Whether a negative pivot is allowed.
    is_signed: bool,
    positions: Vec<usize>,
    children: Vec<Child>,
}

/// A child's update matrix, and where it goes in the front.
#[derive(Default)]
struct Child {
    update: UpdateMatrix,
    /// The position of each of its rows in the front.
    positions: Vec<usize>,
    /// The row at which each run of consecutive positions ends; empty if the runs are short.
    run_ends: Vec<usize>,
}

impl Front {
    pub fn new(is_signed: bool) -> Self {
        Self { is_signed, ..Self::default() }
    }

    /// Assembles and eliminates a supernode. `take_update` hands over a child's update matrix.
    /// The children are added in a fixed order, so the result does not depend on threads.
    pub fn eliminate(
        &mut self,
        tree: &EliminationTree,
        matrix: &SymmetricMatrix,
        supernode: usize,
        take_update: impl Fn(usize) -> UpdateMatrix,
    ) -> Result<UpdateMatrix, Singular> {
        let pivots = tree.columns(supernode);
        let pattern = tree.pattern(supernode);
        self.columns.clear(pivots.len() + pattern.len(), pivots.len());
        for (index, column) in pivots.clone().enumerate() {
            let (rows, values) = matrix.column(column);
            if index == 0 || !matrix.repeats_rows(column) {
                locate(rows, pivots.clone(), pattern, &mut self.positions);
            }
            let positions = &self.positions[self.positions.len() - rows.len()..];
            scatter(self.columns.column_mut(index), positions, 0, values);
        }

        let count = tree.children(supernode).len();
        self.children.resize_with(count.max(self.children.len()), Child::default);
        let children = &mut self.children[..count];
        for (child, &index) in children.iter_mut().zip(tree.children(supernode)) {
            child.update = take_update(index as usize);
            locate(tree.pattern(index as usize), pivots.clone(), pattern, &mut child.positions);
            child.find_runs();
            child.extend_add(&mut self.columns, 0);
        }
        if self.is_signed {
            self.negative = factorise_signed_columns(self.columns.view_mut())?;
        } else {
            factorise_columns(self.columns.view_mut())?;
        }

        // Below the pivots the columns now hold L₂₁Σ.
        let with_signs = (!self.negative.is_empty()).then(|| self.columns.clone());
        for &column in &self.negative {
            self.columns.column_mut(column)[pivots.len()..].iter_mut().for_each(|it| *it = -*it);
        }
        let update =
            schur_complement(&self.columns, with_signs.as_ref().unwrap_or(&self.columns), children);
        for child in children {
            child.update = UpdateMatrix::default();
        }
        Ok(update)
    }
}

/// What the children add beyond the pivots, less L₂₁ΣL₂₁ᵀ. `factor` is [L₁₁; L₂₁], and `with_signs`
/// is [L₁₁; L₂₁Σ].
fn schur_complement(factor: &Buffer, with_signs: &Buffer, children: &[Child]) -> UpdateMatrix {
    let height = factor.rows();
    let strip_from = |first: usize| {
        let width = STRIP.min(height - first);
        let mut strip = Buffer::zeros(height - first, width);
        for child in children {
            child.extend_add(&mut strip, first);
        }
        let (beside, below) = factor.view().get(first.., ..).split_at_row(width);
        let (square, rest) = strip.view_mut().split_at_row_mut(width);
        let right = with_signs.view().subrows(first, width).transpose();
        add_symmetric_product(square, -1.0, beside, right);
        add_product(rest, -1.0, below, right);
        strip
    };
    let rows = factor.columns()..height;
    UpdateMatrix(if rows.len() <= STRIP {
        rows.step_by(STRIP).map(strip_from).collect()
    } else {
        rows.into_par_iter().step_by(STRIP).map(strip_from).collect()
    })
}

impl Child {
    fn find_runs(&mut self) {
        self.run_ends.clear();
        let mut end = 0;
        for run in self.positions.chunk_by(|a, b| a + 1 == *b) {
            end += run.len();
            self.run_ends.push(end);
        }
        if self.positions.len() <= LONG_RUN * self.run_ends.len() {
            self.run_ends.clear();
        }
    }

    /// Adds its share of the block of the front whose rows and columns start at `first`.
    fn extend_add(&self, block: &mut Buffer, first: usize) {
        let start = self.positions.partition_point(|&position| position < first);
        let end = self.positions.partition_point(|&position| position < first + block.columns());
        vectorised(
            #[inline(always)]
            || {
                for column in start..end {
                    let out = block.column_mut(self.positions[column] - first);
                    let values = self.update.column(column);
                    if self.run_ends.is_empty() {
                        scatter(out, &self.positions[column..], first, values);
                        continue;
                    }
                    let mut row = column;
                    for &run_end in self.run_ends.iter().filter(|&&run_end| run_end > column) {
                        let run = &values[row - column..run_end - column];
                        add_scaled(&mut out[self.positions[row] - first..][..run.len()], 1.0, run);
                        row = run_end;
                    }
                }
            },
        );
    }
}

/// Finds where some sorted rows of the matrix lie in a front with these pivots and this pattern.
fn locate(rows: &[u32], pivots: Range<usize>, pattern: &[u32], positions: &mut Vec<usize>) {
    positions.clear();
    let mut next = 0;
    for &row in rows {
        if (row as usize) < pivots.end {
            positions.push(row as usize - pivots.start);
        } else {
            while pattern[next] != row {
                next += 1;
            }
            positions.push(pivots.len() + next);
        }
    }
}

/// Adds values to a column of the front, whose first stored row is `first`.
#[inline(always)]
fn scatter(out: &mut [f64], positions: &[usize], first: usize, values: &[f64]) {
    debug_assert_eq!(positions.len(), values.len());
    for (position, value) in positions.iter().zip(values) {
        out[position - first] += value;
    }
}
