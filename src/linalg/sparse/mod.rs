//! Sparse symmetric matrices: their graphs, an order of elimination, and a Cholesky factor.
//!
//! The steps are those of any sparse direct solver. [`ordering`] and [`dissection`] choose the
//! order, a [`BlockGraph`] holds the pattern in that order, an [`EliminationTree`] is the symbolic
//! factorisation, and [`Cholesky`] the numerical one.

mod adjacency;
mod cholesky;
pub(crate) mod dissection;
mod front;
mod graph;
mod matrix;
pub(crate) mod ordering;
mod panel;
#[cfg(test)]
mod tests;
mod tree;

pub(crate) use adjacency::Adjacency;
pub(crate) use cholesky::Cholesky;
pub(crate) use graph::BlockGraph;
pub(crate) use matrix::{SparseMatrix, SymmetricMatrix, multiply};
pub(crate) use tree::{EliminationTree, Reach};

/// The items in rising order, each once.
pub(crate) fn sorted_set(items: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut set: Vec<usize> = items.into_iter().collect();
    set.sort_unstable();
    set.dedup();
    set
}

/// Where each item is in a sorted set, which must hold it.
pub(crate) fn positions_in(set: &[usize], items: &[usize]) -> Vec<usize> {
    items.iter().map(|item| set.binary_search(item).expect("the set holds the item")).collect()
}
