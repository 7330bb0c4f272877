//! faer's supernodal Cholesky factor, with solves that visit only the supernodes they need.
//!
//! A load on the boundary, and the answer there, touch only the supernodes between the boundary
//! and the root of the elimination tree: a small part of a large factor.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::sparse::SymbolicSparseColMatRef;
use faer::sparse::linalg::SymbolicSupernodalParams;
use faer::sparse::linalg::cholesky::simplicial;
use faer::sparse::linalg::cholesky::supernodal::{
    self, SupernodalLltRef, SymbolicSupernodalCholesky,
};
use faer::{MatMut, Par};

use super::matrix::Matrix;
use crate::diagnostics::{Error, Result};
use crate::numerics::{Buffer, add_product, add_scaled};
use crate::space::Numbering;

/// Solves on more unknowns than this share their fields among threads.
const LARGE: usize = 15_000;

pub(crate) struct Cholesky {
    symbolic: SymbolicSupernodalCholesky<u32>,
    values: Vec<f64>,
}

/// Some unknowns with all that lie between them and the root, numbered without gaps.
pub(crate) struct Reach {
    supernodes: Vec<usize>,
    places: Vec<u32>,
    len: usize,
}

impl Reach {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn place(&self, unknown: usize) -> usize {
        self.places[unknown] as usize
    }
}

impl Cholesky {
    pub fn new(numbering: &Numbering, matrix: Matrix) -> Result<Self> {
        let symbolic = analyse(numbering)?;
        let mut values = Vec::new();
        values.try_reserve_exact(symbolic.len_val()).map_err(|_| too_large())?;
        values.resize(symbolic.len_val(), 0.0);
        let scratch = supernodal::factorize_supernodal_numeric_llt_scratch::<u32, f64>(
            &symbolic,
            Par::Seq,
            Default::default(),
        );
        let mut memory = MemBuffer::new(scratch);
        let stack = MemStack::new(&mut memory);
        supernodal::factorize_supernodal_numeric_llt(
            &mut values,
            matrix.lower(),
            Default::default(),
            &symbolic,
            Par::Seq,
            stack,
            Default::default(),
        )
        .map_err(|_| singular())?;
        Ok(Self { symbolic, values })
    }

    pub fn reach(&self, unknowns: impl IntoIterator<Item = usize>) -> Reach {
        let ends = self.symbolic.supernode_end();
        let mut reached = vec![false; ends.len()];
        for unknown in unknowns {
            let mut next = Some(unknown as u32);
            while let Some(unknown) = next {
                let supernode = ends.partition_point(|&end| end <= unknown);
                let fresh = !std::mem::replace(&mut reached[supernode], true);
                next =
                    self.symbolic.supernode(supernode).pattern().first().copied().filter(|_| fresh);
            }
        }
        self.numbered((0..ends.len()).filter(|&supernode| reached[supernode]).collect())
    }

    /// Every unknown, in its own place.
    pub fn everything(&self) -> Reach {
        self.numbered((0..self.symbolic.n_supernodes()).collect())
    }

    fn numbered(&self, supernodes: Vec<usize>) -> Reach {
        let (mut places, mut len) = (vec![u32::MAX; self.symbolic.nrows()], 0);
        for &supernode in &supernodes {
            for unknown in
                self.symbolic.supernode_begin()[supernode]..self.symbolic.supernode_end()[supernode]
            {
                places[unknown as usize] = len as u32;
                len += 1;
            }
        }
        Reach { supernodes, places, len }
    }

    /// Turns loads into fields: a row for each, and a column for each place of `wanted`.
    ///
    /// The loads must vanish outside `loaded`, which must lie within `wanted`.
    pub fn solve(&self, loaded: &Reach, wanted: &Reach, fields: &mut Buffer) {
        self.forward(loaded, wanted, fields);
        self.backward(wanted, wanted, fields);
    }

    /// Applies L⁻¹ to loads that vanish outside `loaded`. The columns are the places of `layout`.
    pub fn forward(&self, loaded: &Reach, layout: &Reach, fields: &mut Buffer) {
        in_halves(fields, |half| self.forward_rows(loaded, layout, half));
    }

    /// Applies L⁻ᵀ, but only within `wanted`.
    pub fn backward(&self, wanted: &Reach, layout: &Reach, fields: &mut Buffer) {
        in_halves(fields, |half| self.backward_rows(wanted, layout, half));
    }

    fn forward_rows(&self, loaded: &Reach, layout: &Reach, mut fields: MatMut<f64>) {
        let factor = SupernodalLltRef::new(&self.symbolic, &self.values);
        let mut below = Buffer::default();
        for &index in &loaded.supernodes {
            let supernode = factor.supernode(index);
            let (diagonal, rest) = supernode.val().split_at_row(supernode.val().ncols());
            let mut own =
                fields.as_mut().subcols_mut(layout.place(supernode.start()), diagonal.ncols());
            solve_lower_triangular_in_place(diagonal, own.as_mut().transpose_mut(), Par::Seq);
            below.set_product(own.as_ref(), rest.transpose());
            for (column, &unknown) in supernode.pattern().iter().enumerate() {
                add_scaled(
                    slice(&mut fields, layout.place(unknown as usize)),
                    -1.0,
                    below.column(column),
                );
            }
        }
    }

    fn backward_rows(&self, wanted: &Reach, layout: &Reach, mut fields: MatMut<f64>) {
        let factor = SupernodalLltRef::new(&self.symbolic, &self.values);
        let mut below = Buffer::default();
        for &index in wanted.supernodes.iter().rev() {
            let supernode = factor.supernode(index);
            let (diagonal, rest) = supernode.val().split_at_row(supernode.val().ncols());
            below.reshape(fields.nrows(), rest.nrows());
            for (column, &unknown) in supernode.pattern().iter().enumerate() {
                below
                    .column_mut(column)
                    .copy_from_slice(slice(&mut fields, layout.place(unknown as usize)));
            }
            let mut own =
                fields.as_mut().subcols_mut(layout.place(supernode.start()), diagonal.ncols());
            add_product(own.as_mut(), -1.0, below.view(), rest);
            solve_upper_triangular_in_place(diagonal.transpose(), own.transpose_mut(), Par::Seq);
        }
    }
}

fn in_halves(fields: &mut Buffer, job: impl Fn(MatMut<f64>) + Sync) {
    let half = (fields.rows() / 2).next_multiple_of(4);
    if fields.columns() > LARGE && fields.rows() >= 16 {
        let (upper, lower) = fields.view_mut().split_at_row_mut(half);
        rayon::join(|| job(upper), || job(lower));
    } else if fields.rows() > 0 {
        job(fields.view_mut());
    }
}

#[inline]
fn slice<'a>(matrix: &'a mut MatMut<f64>, column: usize) -> &'a mut [f64] {
    matrix
        .as_mut()
        .col_mut(column)
        .try_as_col_major_mut()
        .expect("buffers are column-major")
        .as_slice_mut()
}

/// The structure of the factor, from a thinner upper triangle with the same fill: each unknown
/// is tied only to the first unknown of each block that it couples with.
fn analyse(numbering: &Numbering) -> Result<SymbolicSupernodalCholesky<u32>> {
    let (mut starts, mut rows) = (vec![0], Vec::<u32>::new());
    for (own, coupled) in numbering.couplings() {
        for unknown in own.clone() {
            let earlier = coupled.clone().take_while(|other| other.start < unknown);
            rows.extend(earlier.map(|other| other.start as u32).chain([unknown as u32]));
            starts.push(rows.len() as u32);
        }
    }
    let size = numbering.len();
    let upper = SymbolicSparseColMatRef::new_checked(size, size, &starts, None, &rows);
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
    let relax = [(4, 1.0), (16, 0.5), (48, 0.1), (usize::MAX, 0.05)];
    let params = SymbolicSupernodalParams { relax: Some(&relax) };
    supernodal::factorize_supernodal_symbolic_cholesky(
        upper,
        tree,
        &counts,
        MemStack::new(&mut memory),
        params,
    )
    .map_err(|_| too_large())
}

fn too_large() -> Error {
    Error::new(
        "too-many-unknowns",
        "the factorisation does not fit in memory; use a lower order or a coarser mesh",
    )
}

pub(super) fn singular() -> Error {
    Error::new(
        "singular-system",
        "the equations are singular to working precision; look for very thin cells with `xfem check`, for a frequency that is far too low, or for fewer terms or a smaller radius",
    )
}
