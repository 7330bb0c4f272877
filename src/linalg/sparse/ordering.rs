//! An order of elimination that keeps a Cholesky factor sparse.
//!
//! Nested dissection (George, 1973) puts each separator after the two halves that it separates.
//! Within the smallest parts, faer's approximate minimum degree finds the order.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::amd;
use rayon::prelude::*;

use super::adjacency::Adjacency;

/// The first and the last of the parts that a node touches.
///
/// Parts are the leaves of a binary tree, numbered from left to right, so the bits of a part's
/// number say on which side of each cut it lies.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct PartRange {
    first: u32,
    last: u32,
}

impl PartRange {
    const EMPTY: Self = Self { first: u32::MAX, last: 0 };

    fn join(self, other: Self) -> Self {
        Self { first: self.first.min(other.first), last: self.last.max(other.last) }
    }

    /// The height of the least subtree that holds the range: the number of low bits in which its
    /// ends may differ. A node lies on the cut at that subtree's root, or within one part at 0.
    fn height(self) -> u32 {
        u32::BITS - (self.first ^ self.last).leading_zeros()
    }

    /// Sorts subtrees in post-order: by their last leaf, and among those by their height.
    fn post_order(self) -> (u64, u32, Self) {
        let last_leaf = u64::from(self.first) | ((1 << self.height()) - 1);
        (last_leaf, self.height(), self)
    }
}

/// The order of `count` nodes, of which those in a clique couple. `parts` gives the part of each
/// of the first cliques, as [`super::dissection::dissect`] numbers them.
pub(crate) fn elimination_order(count: usize, cliques: &Adjacency, parts: &[u32]) -> Vec<u32> {
    let ranges = part_ranges(count, cliques, parts);
    let mut order: Vec<u32> = (0..count as u32).collect();
    order.sort_by_cached_key(|&node| ranges[node as usize].post_order());

    // Renumbered in that order, the nodes within one part are consecutive.
    let positions = inverse(&order);
    let renumbered: Adjacency =
        cliques.iter().map(|clique| clique.iter().map(|&node| positions[node as usize])).collect();
    let graph = renumbered.neighbours(count, |_, _| true);
    let groups = order.par_chunk_by_mut(|&a, &b| ranges[a as usize] == ranges[b as usize]);
    groups.filter(|nodes| ranges[nodes[0] as usize].height() == 0).for_each(|nodes| {
        let first = positions[nodes[0] as usize];
        let within = minimum_degree(&graph, first..first + nodes.len());
        let reordered: Vec<u32> = within.iter().map(|&index| nodes[index as usize]).collect();
        nodes.copy_from_slice(&reordered);
    });
    order
}

/// For each node, its position in the order.
pub(crate) fn inverse(order: &[u32]) -> Vec<usize> {
    let mut positions = vec![0; order.len()];
    for (position, &node) in order.iter().enumerate() {
        positions[node as usize] = position;
    }
    positions
}

/// A clique that has no part of its own joins all the parts of its nodes.
fn part_ranges(count: usize, cliques: &Adjacency, parts: &[u32]) -> Vec<PartRange> {
    let mut ranges = vec![PartRange::EMPTY; count];
    for (index, clique) in cliques.iter().enumerate() {
        let range = match parts.get(index) {
            Some(&part) => PartRange { first: part, last: part },
            None => {
                let of_nodes = clique.iter().map(|&node| ranges[node as usize]);
                of_nodes.fold(PartRange::EMPTY, PartRange::join)
            }
        };
        for &node in clique {
            ranges[node as usize] = ranges[node as usize].join(range);
        }
    }
    ranges
}

/// An order of some consecutive nodes of a graph, counted from the first of them.
fn minimum_degree(graph: &Adjacency, nodes: Range<usize>) -> Vec<u32> {
    let mut subgraph = Adjacency::default();
    for node in nodes.clone() {
        let neighbours = graph.get(node).iter().map(|&other| other as usize);
        subgraph.push(neighbours.filter(|other| nodes.contains(other)).map(|it| it - nodes.start));
    }
    let pattern = subgraph.as_pattern();
    let mut order = vec![0; nodes.len()];
    let mut positions = vec![0; nodes.len()];
    let scratch = amd::order_maybe_unsorted_scratch::<u32>(nodes.len(), pattern.compute_nnz());
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    amd::order_maybe_unsorted(&mut order, &mut positions, pattern, amd::Control::default(), stack)
        .expect("the limit on unknowns keeps the graph within 32-bit indices");
    order
}
