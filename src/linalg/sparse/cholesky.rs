//! The multifrontal Cholesky factorisation A = LLᵀ, its signed form LΣLᵀ, and solves with them.
//!
//! See Liu, *The multifrontal method for sparse matrix solution*, SIAM Review 34 (1992). faer does
//! the dense work. Its own sparse driver takes the fronts in turn and keeps them all; here the
//! branches of the tree go to different threads, only the columns that solves will visit are kept,
//! and a solve visits only the reach of its rows.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock};

use faer::{MatMut, MatRef};
use rayon::prelude::*;

use super::front::{Front, UpdateMatrix};
use super::matrix::SymmetricMatrix;
use super::panel::Panel;
use super::tree::{EliminationTree, Reach};
use crate::diagnostics::{Error, Result};
use crate::linalg::{Buffer, Singular, add_scaled, can_allocate, vectorised};

/// A task starts from at least this many supernodes, as those at the leaves are tiny.
const SUPERNODES_IN_A_TASK: usize = 64;

/// A solve is shared between two threads if it has at least so many vectors, of so many entries.
const SHARED_SOLVE: (usize, usize) = (32, 15_000);

pub(crate) struct Cholesky {
    tree: EliminationTree,
    /// For each supernode that is kept.
    panels: Vec<OnceLock<Panel>>,
}

impl Cholesky {
    /// A factor for solves within `kept`.
    pub fn new(tree: EliminationTree, matrix: &SymmetricMatrix, kept: &Reach) -> Result<Self> {
        Self::factorise(tree, matrix, kept, false)
    }

    /// A = LΣLᵀ of an indefinite matrix, where Σ is diagonal and ±1. There is no pivoting, so a
    /// solution may lose digits.
    pub fn signed(tree: EliminationTree, matrix: &SymmetricMatrix, kept: &Reach) -> Result<Self> {
        Self::factorise(tree, matrix, kept, true)
    }

    fn factorise(
        tree: EliminationTree,
        matrix: &SymmetricMatrix,
        kept: &Reach,
        is_signed: bool,
    ) -> Result<Self> {
        check_memory(&tree, kept)?;
        let supernodes = 0..tree.len();
        let panels: Vec<OnceLock<Panel>> = supernodes.clone().map(|_| OnceLock::new()).collect();
        let updates: Vec<Mutex<UpdateMatrix>> =
            supernodes.clone().map(|_| Mutex::default()).collect();
        let update_of = |supernode: usize| updates[supernode].lock().expect("no holder panics");
        let unfinished_children: Vec<AtomicUsize> =
            supernodes.clone().map(|supernode| tree.children(supernode).len().into()).collect();

        // Each task climbs from a leaf. Whichever finishes a supernode's last child goes on.
        let climb = |front: &mut Front, leaf: usize| -> std::result::Result<(), Singular> {
            let mut supernode = leaf;
            loop {
                crate::stop::checkpoint();
                let take_update = |child| std::mem::take(&mut *update_of(child));
                *update_of(supernode) = front.eliminate(&tree, matrix, supernode, take_update)?;
                if kept.supernodes.binary_search(&supernode).is_ok() {
                    panels[supernode].get_or_init(|| Panel::new(&front.columns, &front.negative));
                }
                let Some(parent) = tree.parent(supernode) else { return Ok(()) };
                if unfinished_children[parent].fetch_sub(1, Ordering::AcqRel) > 1 {
                    return Ok(());
                }
                supernode = parent;
            }
        };
        supernodes
            .into_par_iter()
            .with_min_len(SUPERNODES_IN_A_TASK)
            .filter(|&supernode| tree.children(supernode).is_empty())
            .try_for_each_init(|| Front::new(is_signed), climb)?;
        Ok(Self { tree, panels })
    }

    pub fn tree(&self) -> &EliminationTree {
        &self.tree
    }

    /// Turns loads into solutions, which are right wherever they are stored. Each vector is a row,
    /// with a column for each slot of `stored`. The loads must vanish outside `loaded`.
    pub fn solve(&self, loaded: &Reach, stored: &Reach, vectors: &mut Buffer) {
        assert_eq!(vectors.columns(), stored.len());
        let substitute = |mut vectors: MatMut<f64>| {
            self.forward(loaded, stored, vectors.as_mut());
            self.backward(stored, vectors);
        };
        if vectors.rows() >= SHARED_SOLVE.0 && vectors.columns() > SHARED_SOLVE.1 {
            let half = (vectors.rows() / 2).next_multiple_of(8);
            let (upper, lower) = vectors.view_mut().split_at_row_mut(half);
            rayon::join(|| substitute(upper), || substitute(lower));
        } else if vectors.rows() > 0 {
            substitute(vectors.view_mut());
        }
    }

    /// Applies L⁻¹.
    fn forward(&self, loaded: &Reach, stored: &Reach, mut vectors: MatMut<f64>) {
        let mut front = Buffer::default();
        for &supernode in &loaded.supernodes {
            let pivots = self.pivot_slots(supernode, stored);
            // Each load has a reach of its own, and those of two boundaries meet near the root.
            let Some(rows) = nonzero_rows(vectors.as_ref().get(.., pivots.clone())) else {
                continue;
            };
            let mut vectors = vectors.as_mut().get_mut(rows, ..);
            self.panel(supernode).forward(vectors.as_mut().get_mut(.., pivots.clone()), &mut front);
            vectorised(
                #[inline(always)]
                || {
                    for (index, &row) in (pivots.len()..).zip(self.tree.pattern(supernode)) {
                        let later = column_mut(&mut vectors, stored.slot(row as usize));
                        add_scaled(later, 1.0, front.column(index));
                    }
                },
            );
        }
    }

    /// Applies L⁻ᵀΣ.
    fn backward(&self, stored: &Reach, mut vectors: MatMut<f64>) {
        let mut front = Buffer::default();
        for &supernode in stored.supernodes.iter().rev() {
            let pivots = self.pivot_slots(supernode, stored);
            let pattern = self.tree.pattern(supernode);
            front.reshape(vectors.nrows(), pivots.len() + pattern.len());
            let later = pattern.iter().map(|&row| stored.slot(row as usize));
            for (index, slot) in pivots.clone().chain(later).enumerate() {
                front.column_mut(index).copy_from_slice(column_mut(&mut vectors, slot));
            }
            self.panel(supernode).backward(vectors.as_mut().get_mut(.., pivots), &mut front);
        }
    }

    fn panel(&self, supernode: usize) -> &Panel {
        self.panels[supernode].get().expect("solves stay within what was kept")
    }

    fn pivot_slots(&self, supernode: usize, stored: &Reach) -> Range<usize> {
        let columns = self.tree.columns(supernode);
        let first = stored.slot(columns.start);
        first..first + columns.len()
    }
}

/// From the first row that is not all zeros to the last.
fn nonzero_rows(matrix: MatRef<f64>) -> Option<Range<usize>> {
    let is_nonzero = |&row: &usize| matrix.row(row).iter().any(|&entry| entry != 0.0);
    let first = (0..matrix.nrows()).find(is_nonzero)?;
    let last = (first..matrix.nrows()).rfind(is_nonzero)?;
    Some(first..last + 1)
}

fn check_memory(tree: &EliminationTree, kept: &Reach) -> Result<()> {
    let mut entries = 0;
    for &supernode in &kept.supernodes {
        let width = tree.columns(supernode).len();
        entries += Panel::entries(width + tree.pattern(supernode).len(), width);
    }
    if can_allocate(entries * size_of::<f64>()) {
        return Ok(());
    }
    let message = "the factorisation does not fit in memory; use a lower order or a coarser mesh";
    Err(Error::new("too-many-unknowns", message))
}

#[inline(always)]
fn column_mut<'a>(matrix: &'a mut MatMut<f64>, index: usize) -> &'a mut [f64] {
    let column = matrix.as_mut().col_mut(index);
    column.try_as_col_major_mut().expect("buffers are column-major").as_slice_mut()
}
