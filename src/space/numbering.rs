//! Numbers the unknowns in the order of elimination, and says which ones couple.
//!
//! The unknowns of a vertex, an edge or an enriched group couple alike, so they form one block.

use std::ops::Range;

use super::lists::Lists;

pub(crate) struct Numbering {
    /// The place of each block in the order of elimination.
    places: Vec<u32>,
    /// By place: the first unknown of each block, and last the number of unknowns.
    starts: Vec<u32>,
    /// By place: a block's own place and those of its earlier neighbours, in any order.
    pub earlier: Lists,
    /// The cliques by their first unknowns. Neighbours in this order are near in memory too.
    sequence: Vec<u32>,
}

impl Numbering {
    /// `sizes` counts each block's unknowns; the blocks of each clique couple with each other.
    pub(super) fn new(sizes: &[usize], order: &[u32], cliques: &Lists) -> Self {
        let (mut places, mut starts) = (vec![0; sizes.len()], vec![0]);
        for (place, &block) in order.iter().enumerate() {
            places[block as usize] = place as u32;
            starts.push(starts[place] + sizes[block as usize] as u32);
        }
        let placed =
            |index| cliques.get(index).iter().map(|&block| places[block as usize] as usize);
        let firsts: Lists = (0..cliques.len()).map(|index| placed(index).min()).collect();
        let sequence = firsts.inverted(sizes.len()).parts().1.to_vec();
        let cliques: Lists = sequence.iter().map(|&index| placed(index as usize)).collect();
        let earlier = cliques.neighbours_where(sizes.len(), |own, other| other <= own);
        Self { places, starts, earlier, sequence }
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

    pub(super) fn cliques_in_order(&self) -> impl Iterator<Item = usize> {
        self.sequence.iter().map(|&clique| clique as usize)
    }
}
