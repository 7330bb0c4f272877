//! Numbers the unknowns so that a Cholesky factor stays sparse, and says which ones couple.
//!
//! The unknowns of a vertex, an edge or an enriched group couple alike, so the ordering is found
//! on the much smaller graph of these blocks.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::amd;

/// Lists of indices, stored end to end.
#[derive(Default)]
pub(crate) struct Lists {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    pub fn push(&mut self, list: impl IntoIterator<Item = usize>) {
        self.items.extend(list.into_iter().map(|item| item as u32));
        self.ends.push(self.items.len() as u32);
    }

    pub fn get(&self, index: usize) -> &[u32] {
        let start = if index == 0 { 0 } else { self.ends[index - 1] };
        &self.items[start as usize..self.ends[index] as usize]
    }

    /// For each item below `count`, the lists that hold it.
    pub fn inverted(&self, count: usize) -> Self {
        let mut ends = vec![0u32; count];
        self.items.iter().for_each(|&item| ends[item as usize] += 1);
        ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
        let mut items = vec![0; self.items.len()];
        for list in 0..self.ends.len() {
            for &item in self.get(list) {
                items[ends[item as usize] as usize] = list as u32;
                ends[item as usize] += 1;
            }
        }
        Self { ends, items }
    }
}

pub(crate) struct Numbering {
    /// The place of each block in the order of elimination.
    places: Vec<u32>,
    /// By place: the first unknown of each block, and last the number of unknowns.
    starts: Vec<u32>,
    /// By place: the places of a block's neighbours and its own, sorted.
    neighbours: Lists,
}

impl Numbering {
    /// `sizes` counts each block's unknowns; the blocks of each clique couple with each other.
    pub(super) fn new(sizes: &[usize], cliques: &Lists) -> Self {
        let count = sizes.len();
        let cliques_of = cliques.inverted(count);
        let (mut graph, mut last_seen_by) = (Lists::default(), vec![usize::MAX; count]);
        for block in 0..count {
            let members =
                cliques_of.get(block).iter().flat_map(|&clique| cliques.get(clique as usize));
            let members = members.map(|&other| other as usize);
            graph.push(
                members
                    .filter(|&other| std::mem::replace(&mut last_seen_by[other], block) != block),
            );
        }
        let (order, places) = minimum_degree(&graph);
        let mut renumbered = Lists::default();
        let mut starts = vec![0];
        for &block in &order {
            renumbered.push(
                graph.get(block as usize).iter().map(|&other| places[other as usize] as usize),
            );
            starts.push(starts[starts.len() - 1] + sizes[block as usize] as u32);
        }
        // The graph is symmetric, so inverting it only sorts it.
        Self { places, starts, neighbours: renumbered.inverted(count) }
    }

    pub fn len(&self) -> usize {
        self.starts[self.starts.len() - 1] as usize
    }

    pub(super) fn unknowns(&self, block: usize) -> Range<usize> {
        self.at(self.places[block])
    }

    /// The number of blocks, some of which may be empty.
    pub fn blocks(&self) -> usize {
        self.places.len()
    }

    /// The unknowns of the block at a place.
    pub fn at(&self, place: u32) -> Range<usize> {
        self.starts[place as usize] as usize..self.starts[place as usize + 1] as usize
    }

    /// The places of the blocks that couple with the one at a place, its own included, sorted.
    pub fn neighbours(&self, place: usize) -> &[u32] {
        self.neighbours.get(place)
    }
}

/// The blocks in the order of elimination, and the inverse of that.
fn minimum_degree(graph: &Lists) -> (Vec<u32>, Vec<u32>) {
    let count = graph.ends.len();
    let starts: Vec<u32> = std::iter::once(0).chain(graph.ends.iter().copied()).collect();
    let pattern =
        SymbolicSparseColMatRef::new_unsorted_checked(count, count, &starts, None, &graph.items);
    let (mut order, mut places) = (vec![0; count], vec![0; count]);
    let mut memory =
        MemBuffer::new(amd::order_maybe_unsorted_scratch::<u32>(count, graph.items.len()));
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
