//! The sparse symmetric matrix of the condensed unknowns.

use std::ops::Range;

use faer::MatRef;
use faer::sparse::{SparseColMatRef, SymbolicSparseColMatRef};
use sprs::CsMatI;

use crate::space::Numbering;

/// The lower triangle, by columns.
pub(crate) struct Matrix(CsMatI<f64, u32>);

impl Matrix {
    pub fn zeros(numbering: &Numbering) -> Self {
        let (mut starts, mut rows) = (vec![0], Vec::<u32>::new());
        for (own, coupled) in numbering.couplings() {
            if own.is_empty() {
                continue;
            }
            let first = rows.len();
            coupled
                .filter(|other| other.start >= own.start)
                .for_each(|other| rows.extend(narrow(other)));
            let end = rows.len();
            starts.push(end as u32);
            for skipped in 1..own.len() {
                rows.extend_from_within(first + skipped..end);
                starts.push(rows.len() as u32);
            }
        }
        let values = vec![0.0; rows.len()];
        Self(CsMatI::new_csc((numbering.len(), numbering.len()), starts, rows, values))
    }

    /// Adds a multiple of the lower triangle of `block`, whose unknowns are in rising order.
    pub fn add_sorted(&mut self, unknowns: &[usize], factor: f64, block: MatRef<f64>) {
        for (j, &column) in unknowns.iter().enumerate() {
            let range = self.0.indptr().outer_inds_sz(column);
            let mut entry = range.start;
            for (i, &row) in unknowns.iter().enumerate().skip(j) {
                while self.0.indices()[entry] as usize != row {
                    entry += 1;
                }
                debug_assert!(entry < range.end, "the numbering couples these unknowns");
                self.0.data_mut()[entry] += factor * block[(i, j)];
                entry += 1;
            }
        }
    }

    /// Adds a multiple of a symmetric block.
    pub fn add(&mut self, unknowns: &[usize], factor: f64, block: MatRef<f64>) {
        let mut order: Vec<usize> = (0..unknowns.len()).collect();
        order.sort_unstable_by_key(|&i| unknowns[i]);
        let sorted =
            faer::Mat::from_fn(order.len(), order.len(), |i, j| block[(order[i], order[j])]);
        self.add_sorted(
            &order.iter().map(|&i| unknowns[i]).collect::<Vec<_>>(),
            factor,
            sorted.as_ref(),
        );
    }

    /// Makes an unknown equal to its load over [`Self::PIN`], by a diagonal that swamps its row.
    pub fn pin(&mut self, unknown: usize) {
        let diagonal = self.0.indptr().outer_inds_sz(unknown).start;
        self.0.data_mut()[diagonal] = Self::PIN;
    }

    pub const PIN: f64 = 1e40;

    /// Row, column and value of each entry of the lower triangle.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.0.iter().map(|(&value, (row, column))| (row as usize, column as usize, value))
    }

    pub(super) fn lower(&self) -> SparseColMatRef<'_, u32, f64> {
        let (size, starts) = (self.0.rows(), self.0.indptr().into_raw_storage());
        SparseColMatRef::new(
            SymbolicSparseColMatRef::new_checked(size, size, starts, None, self.0.indices()),
            self.0.data(),
        )
    }
}

fn narrow(range: Range<usize>) -> Range<u32> {
    range.start as u32..range.end as u32
}
