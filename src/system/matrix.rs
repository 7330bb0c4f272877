//! The sparse symmetric matrix of the condensed unknowns.

use std::ops::Range;

use faer::MatRef;
use sprs::CsMatI;

use crate::space::Numbering;

pub(crate) struct Matrix {
    /// The lower triangle, by columns.
    lower: CsMatI<f64, u32>,
    /// For each unknown, whether it is a later one of its block.
    continues: Vec<bool>,
    /// Scratch space: where a block's rows lie in a column.
    entries: Vec<usize>,
}

impl Matrix {
    pub fn zeros(numbering: &Numbering) -> Self {
        let later = numbering.earlier.inverted(numbering.blocks());
        let later = |block: usize| later.get(block).iter().map(|&other| numbering.at(other));
        let blocks =
            (0..numbering.blocks()).map(|block| (numbering.at(block as u32).len(), later(block)));
        let entries = |(own, later): (usize, _)| {
            own * Iterator::map(later, |other: Range<usize>| other.len()).sum::<usize>()
                - own * own.saturating_sub(1) / 2
        };
        let (mut starts, mut rows) =
            (vec![0], Vec::<u32>::with_capacity(blocks.clone().map(entries).sum()));
        let mut continues = vec![true; numbering.len()];
        for (own, later) in blocks.filter(|&(own, _)| own > 0) {
            continues[starts.len() - 1] = false;
            let first = rows.len();
            later.for_each(|other| rows.extend(other.start as u32..other.end as u32));
            let end = rows.len();
            starts.push(end as u32);
            for skipped in 1..own {
                rows.extend_from_within(first + skipped..end);
                starts.push(rows.len() as u32);
            }
        }
        let values = vec![0.0; rows.len()];
        Self {
            lower: CsMatI::new_csc((numbering.len(), numbering.len()), starts, rows, values),
            continues,
            entries: Vec::new(),
        }
    }

    /// Adds a multiple of the lower triangle of `block`, whose unknowns are in rising order.
    pub fn add_sorted(&mut self, unknowns: &[usize], factor: f64, block: MatRef<f64>) {
        let mut skipped = 0;
        for (j, &column) in unknowns.iter().enumerate() {
            let range = self.lower.indptr().outer_inds_sz(column);
            if j > 0 && unknowns[j - 1] + 1 == column && self.continues(column) {
                skipped += 1;
            } else {
                skipped = 0;
                let (rows, mut entry) = (&self.lower.indices()[range.clone()], 0);
                self.entries.truncate(j);
                self.entries.extend(unknowns[j..].iter().map(|&row| {
                    while rows[entry] as usize != row {
                        entry += 1;
                    }
                    entry
                }));
            }
            let values = &mut self.lower.data_mut()[range];
            for (&entry, value) in
                self.entries[j..].iter().zip(block.col(j).subrows(j, unknowns.len() - j).iter())
            {
                values[entry - skipped] += factor * value;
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
        let diagonal = self.lower.indptr().outer_inds_sz(unknown).start;
        self.lower.data_mut()[diagonal] = Self::PIN;
    }

    pub const PIN: f64 = 1e40;

    /// Row, column and value of each entry of the lower triangle.
    pub fn entries(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        self.lower.iter().map(|(&value, (row, column))| (row as usize, column as usize, value))
    }

    /// Whether a column has the same rows as the one before, but for that one's diagonal.
    pub(super) fn continues(&self, unknown: usize) -> bool {
        self.continues[unknown]
    }

    /// The rows and values of a column of the lower triangle.
    pub(super) fn column(&self, unknown: usize) -> (&[u32], &[f64]) {
        let range = self.lower.indptr().outer_inds_sz(unknown);
        (&self.lower.indices()[range.clone()], &self.lower.data()[range])
    }
}
