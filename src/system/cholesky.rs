//! The Cholesky factor, by faer's dense factorisation of each front of the elimination tree.
//!
//! faer's own sparse driver takes the fronts in turn and keeps them all. Here the branches of the
//! tree go to different threads, and only the part that the solves will visit is kept.

use std::ops::Range;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, OnceLock, PoisonError};

use faer::MatMut;
use rayon::prelude::*;

use super::front::{Front, Rest};
use super::matrix::Matrix;
use super::panel::Panel;
use super::tree::{Reach, Tree};
use crate::diagnostics::{Error, Result};
use crate::numerics::{Buffer, add_scaled, vectorised};

/// Solves on more unknowns than this share their fields among threads.
const LARGE: usize = 15_000;

pub(super) struct Cholesky {
    pub tree: Tree,
    /// For each supernode that is kept.
    panels: Vec<OnceLock<Panel>>,
}

impl Cholesky {
    /// A factor for solves within `kept`.
    pub fn new(tree: Tree, matrix: Matrix, kept: &Reach) -> Result<Self> {
        check_memory(&tree, kept)?;
        let supernodes = 0..tree.len();
        let panels: Vec<OnceLock<Panel>> = supernodes.clone().map(|_| OnceLock::new()).collect();
        let rests: Vec<Mutex<Rest>> = supernodes.clone().map(|_| Mutex::default()).collect();
        let rest_of =
            |supernode: usize| rests[supernode].lock().unwrap_or_else(PoisonError::into_inner);
        let waiting: Vec<AtomicUsize> =
            supernodes.clone().map(|own| tree.children(own).len().into()).collect();
        // Whoever finishes a supernode's last child goes on with it.
        let climb = |front: &mut Front, leaf: usize| {
            let mut next = Some(leaf);
            while let Some(supernode) = next {
                let left_by = |child| std::mem::take(&mut *rest_of(child));
                let rest =
                    front.eliminate(&tree, &matrix, supernode, left_by).ok_or_else(singular)?;
                *rest_of(supernode) = rest;
                if kept.supernodes.binary_search(&supernode).is_ok() {
                    panels[supernode].get_or_init(|| Panel::new(&front.panel));
                }
                next = tree
                    .parent(supernode)
                    .filter(|&parent| waiting[parent].fetch_sub(1, Ordering::AcqRel) == 1);
            }
            Ok(())
        };
        let leaves = supernodes
            .into_par_iter()
            .with_min_len(64)
            .filter(|&own| tree.children(own).is_empty());
        leaves.try_for_each_init(Front::default, climb)?;
        Ok(Self { tree, panels })
    }

    /// Turns loads into fields: a row for each, and a column for each place of `reach`.
    pub fn solve(&self, reach: &Reach, fields: &mut Buffer) {
        self.forward(reach, reach, fields);
        self.backward(reach, reach, fields);
    }

    /// Applies L⁻¹ to loads that vanish outside `loaded`. The columns are the places of `layout`.
    pub fn forward(&self, loaded: &Reach, layout: &Reach, fields: &mut Buffer) {
        in_halves(fields, |mut fields| {
            let mut images = Buffer::default();
            for &supernode in &loaded.supernodes {
                let (panel, own) = self.panel(supernode, layout);
                panel.forward(fields.as_mut().get_mut(.., own.clone()), &mut images);
                vectorised(
                    #[inline(always)]
                    || {
                        for (column, &unknown) in (own.len()..).zip(self.tree.pattern(supernode)) {
                            let later = slice(&mut fields, layout.place(unknown as usize));
                            add_scaled(later, 1.0, images.column(column));
                        }
                    },
                );
            }
        });
    }

    /// Applies L⁻ᵀ, but only within `wanted`.
    pub fn backward(&self, wanted: &Reach, layout: &Reach, fields: &mut Buffer) {
        in_halves(fields, |mut fields| {
            let mut known = Buffer::default();
            for &supernode in wanted.supernodes.iter().rev() {
                let ((panel, own), pattern) =
                    (self.panel(supernode, layout), self.tree.pattern(supernode));
                known.reshape(fields.nrows(), own.len() + pattern.len());
                let later = pattern.iter().map(|&unknown| layout.place(unknown as usize));
                for (column, place) in own.clone().chain(later).enumerate() {
                    known.column_mut(column).copy_from_slice(slice(&mut fields, place));
                }
                panel.backward(fields.as_mut().get_mut(.., own), &mut known);
            }
        });
    }

    /// With the places of its own unknowns.
    fn panel(&self, supernode: usize, layout: &Reach) -> (&Panel, Range<usize>) {
        let panel = self.panels[supernode].get().expect("solves stay within what was kept");
        let own = self.tree.unknowns(supernode);
        (panel, layout.place(own.start)..layout.place(own.start) + own.len())
    }
}

/// The panels are asked for one by one, when a refusal could only abort.
fn check_memory(tree: &Tree, kept: &Reach) -> Result<()> {
    let width = |supernode: usize| tree.unknowns(supernode).len();
    let entries = kept
        .supernodes
        .iter()
        .map(|&own| Panel::entries(width(own) + tree.pattern(own).len(), width(own)));
    let mut trial = Vec::<f64>::new();
    let outcome = trial.try_reserve_exact(entries.sum());
    std::hint::black_box(trial);
    outcome.map_err(|_| {
        let message =
            "the factorisation does not fit in memory; use a lower order or a coarser mesh";
        Error::new("too-many-unknowns", message)
    })
}

fn in_halves(fields: &mut Buffer, job: impl Fn(MatMut<f64>) + Sync) {
    let half = (fields.rows() / 2).next_multiple_of(8);
    if fields.columns() > LARGE && fields.rows() >= 32 {
        let (upper, lower) = fields.view_mut().split_at_row_mut(half);
        rayon::join(|| job(upper), || job(lower));
    } else if fields.rows() > 0 {
        job(fields.view_mut());
    }
}

#[inline(always)]
fn slice<'a>(matrix: &'a mut MatMut<f64>, column: usize) -> &'a mut [f64] {
    matrix
        .as_mut()
        .col_mut(column)
        .try_as_col_major_mut()
        .expect("buffers are column-major")
        .as_slice_mut()
}

pub(super) fn singular() -> Error {
    Error::new(
        "singular-system",
        "the equations are singular to working precision; look for very thin cells with `xfem check`, for a frequency that is far too low, or for fewer terms or a smaller radius",
    )
}
