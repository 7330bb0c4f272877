//! The dense matrix on a supernode's unknowns and its pattern, gathered and eliminated.

use std::ops::Range;

use rayon::prelude::*;

use super::elimination::factorise;
use super::matrix::Matrix;
use super::tree::Tree;
use crate::numerics::{Buffer, add_product, add_scaled, add_symmetric_product, vectorised};

/// A strip of a rest has this many columns, so that it is made within the cache.
const STRIP: usize = 192;

/// Stretches of this many neighbours are added as vectors.
const LONG_RUN: usize = 8;

/// The lower triangle that an elimination leaves on the pattern, as strips from the diagonal down.
#[derive(Default)]
pub(super) struct Rest(Vec<Buffer>);

/// Scratch space.
#[derive(Default)]
pub(super) struct Front {
    /// The supernode's columns of the factor.
    pub panel: Buffer,
    places: Vec<usize>,
    children: Vec<Child>,
}

#[derive(Default)]
struct Child {
    rest: Rest,
    /// Where its rows lie in the front.
    places: Vec<usize>,
    /// Where each stretch of neighbouring places ends; empty if they are short.
    runs: Vec<usize>,
}

impl Front {
    /// Sums the matrix's own entries and what each child left, in an order that does not depend
    /// on threads. `None` if the front is singular.
    pub fn eliminate(
        &mut self,
        tree: &Tree,
        matrix: &Matrix,
        supernode: usize,
        rest_of: impl Fn(usize) -> Rest,
    ) -> Option<Rest> {
        let (own, pattern) = (tree.unknowns(supernode), tree.pattern(supernode));
        let (width, height, children) =
            (own.len(), own.len() + pattern.len(), tree.children(supernode));
        self.panel.clear(height, width);
        for (column, unknown) in own.clone().enumerate() {
            let (rows, values) = matrix.column(unknown);
            if column == 0 || !matrix.continues(unknown) {
                locate(rows, own.clone(), pattern, &mut self.places);
            }
            let places = &self.places[self.places.len() - rows.len()..];
            scatter(self.panel.column_mut(column), places, 0, values);
        }
        self.children.resize_with(children.len().max(self.children.len()), Child::default);
        for (child, &index) in self.children.iter_mut().zip(children) {
            child.rest = rest_of(index as usize);
            locate(tree.pattern(index as usize), own.clone(), pattern, &mut child.places);
            child.find_runs();
            child.add_to(&mut self.panel, 0);
        }
        factorise(self.panel.view_mut())?;

        let (panel, children) = (self.panel.view(), &mut self.children[..children.len()]);
        let strip = |first: usize| {
            let mut strip = Buffer::zeros(height - first, STRIP.min(height - first));
            children.iter().for_each(|child| child.add_to(&mut strip, first));
            let (beside, below) = panel.get(first.., ..).split_at_row(strip.columns());
            let (square, rest) = strip.view_mut().split_at_row_mut(beside.nrows());
            add_symmetric_product(square, -1.0, beside, beside.transpose());
            add_product(rest, -1.0, below, beside.transpose());
            strip
        };
        let firsts = width..height;
        let strips = match pattern.len() {
            ..=STRIP => firsts.step_by(STRIP).map(strip).collect(),
            _ => firsts.into_par_iter().step_by(STRIP).map(strip).collect(),
        };
        children.iter_mut().for_each(|child| child.rest = Rest::default());
        Some(Rest(strips))
    }
}

impl Child {
    fn find_runs(&mut self) {
        self.runs.clear();
        self.runs.extend(self.places.chunk_by(|a, b| a + 1 == *b).scan(0, |end, run| {
            *end += run.len();
            Some(*end)
        }));
        if self.places.len() <= LONG_RUN * self.runs.len() {
            self.runs.clear();
        }
    }

    /// Adds its share of the block of the front whose rows and columns start at `first`.
    fn add_to(&self, block: &mut Buffer, first: usize) {
        let [start, end] = [first, first + block.columns()]
            .map(|bound| self.places.partition_point(|&place| place < bound));
        vectorised(
            #[inline(always)]
            || {
                for column in start..end {
                    let out = block.column_mut(self.places[column] - first);
                    let mut values =
                        &self.rest.0[column / STRIP].column(column % STRIP)[column % STRIP..];
                    if self.runs.is_empty() {
                        scatter(out, &self.places[column..], first, values);
                    }
                    let mut row = column;
                    for &end in self.runs.iter().filter(|&&end| end > column) {
                        let (run, rest) = values.split_at(end - row);
                        add_scaled(&mut out[self.places[row] - first..], 1.0, run);
                        (row, values) = (end, rest);
                    }
                }
            },
        );
    }
}

/// Replaces `places` with those of some sorted unknowns among a supernode's own and its pattern.
fn locate(unknowns: &[u32], own: Range<usize>, pattern: &[u32], places: &mut Vec<usize>) {
    let (inner, outer) =
        unknowns.split_at(unknowns.partition_point(|&unknown| (unknown as usize) < own.end));
    let mut next = 0;
    places.clear();
    places.extend(inner.iter().map(|&unknown| unknown as usize - own.start));
    places.extend(outer.iter().map(|&unknown| {
        while pattern[next] != unknown {
            next += 1;
        }
        own.len() + next
    }));
}

#[inline(always)]
fn scatter(out: &mut [f64], places: &[usize], first: usize, values: &[f64]) {
    places.iter().zip(values).for_each(|(place, value)| out[place - first] += value);
}
