//! The pattern of a symmetric matrix, by blocks of rows that couple alike.

use std::ops::Range;

use super::adjacency::Adjacency;

/// Blocks are numbered in the order of elimination, and so are their rows. A block may be empty.
pub(crate) struct BlockGraph {
    /// The first row of each block, and last the number of rows.
    starts: Vec<u32>,
    /// For each block: itself and its earlier neighbours, in any order.
    pub(super) earlier: Adjacency,
}

impl BlockGraph {
    /// `sizes` counts each block's rows. All blocks of a clique couple with each other.
    pub fn new(sizes: impl IntoIterator<Item = usize>, cliques: &Adjacency) -> Self {
        let mut starts = vec![0];
        for size in sizes {
            starts.push(starts[starts.len() - 1] + size as u32);
        }
        let earlier = cliques.neighbours(starts.len() - 1, |block, other| other <= block);
        Self { starts, earlier }
    }

    /// The number of rows of the matrix.
    pub fn size(&self) -> usize {
        self.starts[self.blocks()] as usize
    }

    pub fn blocks(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn rows(&self, block: u32) -> Range<usize> {
        self.starts[block as usize] as usize..self.starts[block as usize + 1] as usize
    }
}
