//! The elimination tree: groups of unknowns that are eliminated together, and what each couples with.
//!
//! A load on the boundary, and the answer there, touch only the groups between the boundary and
//! the root: a small part of a large tree.

use std::ops::Range;

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SymbolicSupernodalParams;
use faer::sparse::linalg::cholesky::{simplicial, supernodal};

use crate::space::{Lists, Numbering};

const NOWHERE: u32 = u32::MAX;

/// Each supernode comes after its children.
pub(super) struct Tree {
    /// The first unknown of each supernode, and last the number of unknowns.
    starts: Vec<u32>,
    /// The later unknowns that each supernode couples with, sorted.
    patterns: Lists,
    parents: Lists,
    children: Lists,
}

/// Some unknowns with all that lie between them and the root, numbered without gaps.
pub(crate) struct Reach {
    pub(super) supernodes: Vec<usize>,
    places: Vec<u32>,
    len: usize,
}

impl Reach {
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline(always)]
    pub fn place(&self, unknown: usize) -> usize {
        self.places[unknown] as usize
    }

    /// The same places, but none for the unknowns outside `part`.
    pub fn only(mut self, part: &Self) -> Self {
        let places = self.places.iter_mut().zip(&part.places);
        places.filter(|&(_, &place)| place == NOWHERE).for_each(|(own, _)| *own = NOWHERE);
        Self { supernodes: part.supernodes.clone(), ..self }
    }
}

impl Tree {
    /// faer finds the supernodes of the graph of blocks, which is far smaller than the matrix's.
    pub fn new(numbering: &Numbering) -> Self {
        let (size, (starts, rows)) = (numbering.blocks(), numbering.earlier.parts());
        let upper = SymbolicSparseColMatRef::new_unsorted_checked(size, size, starts, None, rows);
        let scratch = simplicial::prefactorize_symbolic_cholesky_scratch::<u32>(size, rows.len())
            .or(supernodal::factorize_supernodal_symbolic_cholesky_scratch::<u32>(size));
        let mut memory = MemBuffer::new(scratch);
        let (mut parents, mut counts) = (vec![0; size], vec![0; size]);
        let tree = simplicial::prefactorize_symbolic_cholesky(
            &mut parents,
            &mut counts,
            upper,
            MemStack::new(&mut memory),
        );
        let relax = [(3, 1.0), (6, 0.5), (12, 0.2), (usize::MAX, 0.04)];
        let params = SymbolicSupernodalParams { relax: Some(&relax) };
        let symbolic = supernodal::factorize_supernodal_symbolic_cholesky(
            upper,
            tree,
            &counts,
            MemStack::new(&mut memory),
            params,
        )
        .expect("the limit on unknowns keeps the graph within 32-bit indices");

        let (mut starts, mut patterns) = (vec![0], Lists::default());
        for (index, &end) in symbolic.supernode_end().iter().enumerate() {
            let end = numbering.at(end - 1).end as u32;
            if end > starts[starts.len() - 1] {
                starts.push(end);
                patterns.push(
                    symbolic
                        .supernode(index)
                        .pattern()
                        .iter()
                        .flat_map(|&block| numbering.at(block)),
                );
            }
        }
        let (count, mut parents) = (starts.len() - 1, Lists::default());
        for index in 0..count {
            parents.push(
                patterns.get(index).first().map(|&unknown| holder(&starts, unknown as usize)),
            );
        }
        Self { starts, patterns, children: parents.inverted(count), parents }
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn unknowns(&self, supernode: usize) -> Range<usize> {
        self.starts[supernode] as usize..self.starts[supernode + 1] as usize
    }

    pub fn pattern(&self, supernode: usize) -> &[u32] {
        self.patterns.get(supernode)
    }

    pub fn parent(&self, supernode: usize) -> Option<usize> {
        self.parents.get(supernode).first().map(|&parent| parent as usize)
    }

    pub fn children(&self, supernode: usize) -> &[u32] {
        self.children.get(supernode)
    }

    pub fn reach(&self, unknowns: impl IntoIterator<Item = usize>) -> Reach {
        let mut reached = vec![false; self.len()];
        for unknown in unknowns {
            let mut next = Some(holder(&self.starts, unknown));
            while let Some(supernode) = next.filter(|&supernode| !reached[supernode]) {
                reached[supernode] = true;
                next = self.parent(supernode);
            }
        }
        self.numbered((0..self.len()).filter(|&supernode| reached[supernode]).collect())
    }

    /// Every unknown, in its own place.
    pub fn everything(&self) -> Reach {
        self.numbered((0..self.len()).collect())
    }

    fn numbered(&self, supernodes: Vec<usize>) -> Reach {
        let (mut places, mut len) = (vec![NOWHERE; self.starts[self.len()] as usize], 0);
        for unknown in supernodes.iter().flat_map(|&supernode| self.unknowns(supernode)) {
            places[unknown] = len as u32;
            len += 1;
        }
        Reach { supernodes, places, len }
    }
}

fn holder(starts: &[u32], unknown: usize) -> usize {
    starts.partition_point(|&start| start as usize <= unknown) - 1
}
