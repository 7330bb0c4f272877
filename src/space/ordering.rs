//! The order in which blocks of unknowns are eliminated, so that a Cholesky factor stays sparse.
//!
//! An edge couples with no more than either of its ends does. So it goes just before the earlier
//! one, and the order is found without the edges, on a graph of a third the size. A large mesh is
//! cut into parts. Each is ordered by minimum degree, and each cut comes after its two sides.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;
use rayon::prelude::*;

use super::lists::Lists;
use crate::mesh::{Edge, Grid, dissect};

/// On fewer cells, minimum degree alone does as well.
const LARGE: usize = 12_000;

/// The parts have about this many cells or more.
const PART: usize = 200;

/// Of `count` blocks: the vertices, the edges and any others. Those of each clique couple, and
/// the first cliques are the cells.
pub(super) fn elimination_order(grid: &Grid, count: usize, cliques: &Lists) -> Vec<u32> {
    let edges = grid.vertices.len()..grid.vertices.len() + grid.edges.len();
    let node = |&block: &u32| match block as usize {
        block if block < edges.start => Some(block),
        block => (block >= edges.end).then(|| block - edges.len()),
    };
    let of_nodes: Lists = cliques.iter().map(|clique| clique.iter().filter_map(node)).collect();
    let order = node_order(grid, count - edges.len(), &of_nodes);

    let places = inverse(&order);
    let earlier_end =
        |edge: &Edge| grid.ends(edge.first).map(|vertex| places[vertex]).into_iter().min();
    let led = grid.edges.iter().map(earlier_end).collect::<Lists>().inverted(order.len());
    let mut blocks = Vec::with_capacity(count);
    for (&node, led) in order.iter().zip(led.iter()) {
        blocks.extend(led.iter().map(|edge| edges.start as u32 + edge));
        blocks.push(if node < edges.start as u32 { node } else { node + edges.len() as u32 });
    }
    blocks
}

fn node_order(grid: &Grid, count: usize, cliques: &Lists) -> Vec<u32> {
    let cells = grid.cells.len();
    let parts = dissect(grid, if cells < LARGE { 0 } else { (cells / PART).ilog2() });
    // The first and the last part that each node belongs to.
    let mut spans = vec![[u32::MAX, 0]; count];
    let joined = |a: [u32; 2], b: [u32; 2]| [a[0].min(b[0]), a[1].max(b[1])];
    for (index, clique) in cliques.iter().enumerate() {
        let of_members = || clique.iter().map(|&node| spans[node as usize]).reduce(joined);
        let Some(span) = parts.get(index).map(|&part| [part; 2]).or_else(of_members) else {
            continue;
        };
        clique.iter().for_each(|&node| spans[node as usize] = joined(spans[node as usize], span));
    }
    let key = |&node: &u32| {
        let [first, last] = spans[node as usize];
        let height = u32::BITS - (first ^ last).leading_zeros();
        (u64::from(first) | ((1 << height) - 1), height, first, last)
    };
    let mut by_parts = Vec::from_iter(0..count as u32);
    by_parts.sort_by_cached_key(key);

    let places = inverse(&by_parts);
    let placed = cliques.iter().map(|clique| clique.iter().map(|&node| places[node as usize]));
    let graph = placed.collect::<Lists>().neighbours(count);
    let reorder = |nodes: &mut [u32]| {
        let first = places[nodes[0] as usize];
        if key(&nodes[0]).1 == 0 {
            let order = minimum_degree(&graph, first..first + nodes.len());
            nodes.copy_from_slice(&Vec::from_iter(order.iter().map(|&own| nodes[own as usize])));
        }
    };
    by_parts.par_chunk_by_mut(|a, b| spans[*a as usize] == spans[*b as usize]).for_each(reorder);
    by_parts
}

fn inverse(order: &[u32]) -> Vec<usize> {
    let mut places = vec![0; order.len()];
    order.iter().enumerate().for_each(|(place, &node)| places[node as usize] = place);
    places
}

/// An order of some of a graph's nodes, counted from the first of them.
fn minimum_degree(graph: &Lists, nodes: Range<usize>) -> Vec<u32> {
    let inside =
        |&node: &u32| nodes.contains(&(node as usize)).then(|| node as usize - nodes.start);
    let graph: Lists =
        nodes.clone().map(|node| graph.get(node).iter().filter_map(inside)).collect();
    let (count, (starts, items)) = (graph.len(), graph.parts());
    let pattern = SymbolicSparseColMatRef::new_unsorted_checked(count, count, starts, None, items);
    let (mut order, mut places) = (vec![0; count], vec![0; count]);
    let mut memory = MemBuffer::new(amd::order_maybe_unsorted_scratch::<u32>(count, items.len()));
    amd::order_maybe_unsorted(
        &mut order,
        &mut places,
        pattern,
        amd::Control::default(),
        MemStack::new(&mut memory),
    )
    .expect("the limit on unknowns keeps the graph within 32-bit indices");
    order
}
