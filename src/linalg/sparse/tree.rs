//! The symbolic factorisation: a supernodal elimination tree, and the reach of some rows in it.
//!
//! A supernode is a run of columns that are eliminated together. A load on a few rows, and the
//! solution at a few, involve only the supernodes between those rows and the root: their reach
//! (Gilbert, *Predicting structure in sparse matrix computations*, 1994). For the boundary of a
//! large mesh that is a small part of the tree.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::linalg::SymbolicSupernodalParams;
use faer::sparse::linalg::cholesky::{simplicial, supernodal};

use super::adjacency::Adjacency;
use super::graph::BlockGraph;

/// Supernodes are merged up to so many blocks if no more than this share of them is then zeros.
/// These are faer's default shares, with sizes cut down as each block is several columns.
const AMALGAMATION: [(usize, f64); 4] = [(3, 1.0), (6, 0.5), (12, 0.2), (usize::MAX, 0.04)];

/// Each supernode comes after its children.
#[derive(Clone)]
pub(crate) struct EliminationTree {
    /// The first column of each supernode, and last the number of columns.
    starts: Vec<u32>,
    /// For each supernode, the later rows in which its columns of the factor are not zero, sorted.
    patterns: Adjacency,
    /// One for each supernode but a root.
    parents: Adjacency,
    children: Adjacency,
}

/// Some supernodes with all their ancestors. A solve within it stores only their rows.
#[derive(Clone)]
pub(crate) struct Reach {
    /// In rising order.
    pub(super) supernodes: Vec<usize>,
    /// For each row of the matrix, where it is stored.
    slots: Vec<u32>,
    len: usize,
}

impl Reach {
    const OUTSIDE: u32 = u32::MAX;

    /// The number of rows that are stored.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Where a row is stored. It must be within the reach.
    #[inline(always)]
    pub fn slot(&self, row: usize) -> usize {
        let slot = self.slots[row];
        assert_ne!(slot, Self::OUTSIDE, "the row lies outside the reach");
        slot as usize
    }

    pub fn slots(&self, rows: &[usize]) -> Vec<usize> {
        rows.iter().map(|&row| self.slot(row)).collect()
    }
}

impl EliminationTree {
    /// faer finds the supernodes of the graph of blocks, which is far smaller than the matrix's.
    pub fn new(graph: &BlockGraph) -> Self {
        let symbolic = symbolic_factor(graph);
        let mut starts = vec![0];
        let mut patterns = Adjacency::default();
        for (index, &end_block) in symbolic.supernode_end().iter().enumerate() {
            let end = graph.rows(end_block - 1).end as u32;
            // A supernode of empty blocks has no columns.
            if end > starts[starts.len() - 1] {
                starts.push(end);
                let later_blocks = symbolic.supernode(index).pattern();
                patterns.push(later_blocks.iter().flat_map(|&block| graph.rows(block)));
            }
        }
        let parent = |pattern: &[u32]| Some(supernode_of(&starts, *pattern.first()? as usize));
        let parents: Adjacency = patterns.iter().map(parent).collect();
        Self { children: parents.transposed(patterns.len()), starts, patterns, parents }
    }

    /// The number of supernodes.
    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn columns(&self, supernode: usize) -> Range<usize> {
        self.starts[supernode] as usize..self.starts[supernode + 1] as usize
    }

    pub(super) fn pattern(&self, supernode: usize) -> &[u32] {
        self.patterns.get(supernode)
    }

    pub(super) fn parent(&self, supernode: usize) -> Option<usize> {
        self.parents.get(supernode).first().map(|&parent| parent as usize)
    }

    pub(super) fn children(&self, supernode: usize) -> &[u32] {
        self.children.get(supernode)
    }

    /// The supernodes of these rows, and all their ancestors.
    pub fn reach(&self, rows: impl IntoIterator<Item = usize>) -> Reach {
        let mut is_reached = vec![false; self.len()];
        for row in rows {
            let mut next = Some(supernode_of(&self.starts, row));
            while let Some(supernode) = next.filter(|&supernode| !is_reached[supernode]) {
                is_reached[supernode] = true;
                next = self.parent(supernode);
            }
        }
        self.reach_of((0..self.len()).filter(|&supernode| is_reached[supernode]).collect())
    }

    /// The whole tree, in which each row is its own slot.
    pub fn everything(&self) -> Reach {
        self.reach_of((0..self.len()).collect())
    }

    /// The factor's entries, and the multiplications that it takes.
    pub fn work(&self) -> [f64; 2] {
        let (mut entries, mut multiplications) = (0.0, 0.0);
        for supernode in 0..self.len() {
            let below = self.pattern(supernode).len();
            for height in (1..=self.columns(supernode).len()).map(|row| (below + row) as f64) {
                entries += height;
                multiplications += 0.5 * height * height;
            }
        }
        [entries, multiplications]
    }

    fn reach_of(&self, supernodes: Vec<usize>) -> Reach {
        let mut slots = vec![Reach::OUTSIDE; self.starts[self.len()] as usize];
        let mut len = 0;
        for row in supernodes.iter().flat_map(|&supernode| self.columns(supernode)) {
            slots[row] = len as u32;
            len += 1;
        }
        Reach { supernodes, slots, len }
    }
}

fn symbolic_factor(graph: &BlockGraph) -> supernodal::SymbolicSupernodalCholesky<u32> {
    let (size, upper) = (graph.blocks(), graph.earlier.as_pattern());
    let scratch =
        simplicial::prefactorize_symbolic_cholesky_scratch::<u32>(size, upper.compute_nnz())
            .or(supernodal::factorize_supernodal_symbolic_cholesky_scratch::<u32>(size));
    let mut memory = MemBuffer::new(scratch);
    let stack = MemStack::new(&mut memory);
    let mut parents = vec![0; size];
    let mut counts = vec![0; size];
    let tree = simplicial::prefactorize_symbolic_cholesky(&mut parents, &mut counts, upper, stack);
    let params = SymbolicSupernodalParams { relax: Some(&AMALGAMATION) };
    supernodal::factorize_supernodal_symbolic_cholesky(upper, tree, &counts, stack, params)
        .expect("the limit on unknowns keeps the graph within 32-bit indices")
}

fn supernode_of(starts: &[u32], column: usize) -> usize {
    starts.partition_point(|&start| start as usize <= column) - 1
}
