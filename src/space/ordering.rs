//! The order in which blocks of unknowns are eliminated, so that a Cholesky factor stays sparse.
//!
//! An edge couples with no more than either of its ends does. So it goes just before the earlier
//! one, and the order is found without the edges, on a graph of a third the size.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

use super::lists::Lists;
use crate::mesh::{Edge, Grid};

/// Of `count` blocks: the vertices, the edges and any others. Those of each clique couple.
pub(super) fn elimination_order(grid: &Grid, count: usize, cliques: &Lists) -> Vec<u32> {
    let edges = grid.vertices.len()..grid.vertices.len() + grid.edges.len();
    let node = |&block: &u32| match block as usize {
        block if block < edges.start => Some(block),
        block => (block >= edges.end).then(|| block - edges.len()),
    };
    let of_nodes: Lists = cliques.iter().map(|clique| clique.iter().filter_map(node)).collect();
    let (order, places) = minimum_degree(&of_nodes.neighbours(count - edges.len()));

    let earlier_end = |edge: &Edge| {
        grid.ends(edge.first).map(|vertex| places[vertex] as usize).into_iter().min()
    };
    let led = grid.edges.iter().map(earlier_end).collect::<Lists>().inverted(order.len());
    let mut blocks = Vec::with_capacity(count);
    for (&node, led) in order.iter().zip(led.iter()) {
        blocks.extend(led.iter().map(|edge| edges.start as u32 + edge));
        blocks.push(if node < edges.start as u32 { node } else { node + edges.len() as u32 });
    }
    blocks
}

/// The nodes in the order of elimination, and the inverse of that.
fn minimum_degree(graph: &Lists) -> (Vec<u32>, Vec<u32>) {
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
    (order, places)
}
