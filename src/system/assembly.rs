//! Assembles the stiffness, condensing each cell's interior.

use faer::MatRef;
use rayon::prelude::*;

use super::elimination::{divide, factorise};
use super::matrix::Matrix;
use super::stiffness::{Stiffness, outer_index};
use crate::diagnostics::{Error, Result, place};
use crate::numerics::{Buffer, add_symmetric_product};
use crate::space::{Likeness, Link, Space};

/// Cells are condensed this many at a time, while those before are added in order.
const CHUNK: usize = 256;

/// For each cell, minus the interior coefficients that go with each link, in rising order of
/// the links' unknowns: a row for each link and a column for each interior function.
pub(crate) struct Interiors(Vec<Buffer>);

impl Interiors {
    pub(super) fn of(&self, cell: usize) -> MatRef<'_, f64> {
        self.0[cell].view()
    }
}

/// The interiors are those of the `wanted` cells, which are sorted, or else of all.
pub(crate) fn assemble(
    space: &Space,
    wanted: Option<&[usize]>,
    progress: impl Fn(f64),
) -> Result<(Matrix, Interiors)> {
    let cells = space.grid().cells.len();
    let mut matrix = Matrix::zeros(&space.numbering);
    let (mut interiors, order) = (vec![Buffer::default(); cells], space.families());
    let [mut fresh, mut ready] = <[Vec<Condensed>; 2]>::default();
    let add = |matrix: &mut Matrix, cells: &[Condensed]| {
        cells.iter().for_each(|cell| matrix.add_sorted(&cell.unknowns, 1.0, cell.stiffness.view()));
    };
    for (start, own) in (0..).step_by(CHUNK).zip(order.chunks(CHUNK)) {
        progress(start as f64 / cells as f64);
        fresh.resize_with(own.len(), Condensed::default);
        let chunk = fresh.par_iter_mut().zip(own).with_min_len(16);
        let condense = |condenser: &mut Condenser, (out, (cell, likeness)): (_, &(_, _))| {
            let is_wanted = wanted.is_none_or(|wanted| wanted.binary_search(cell).is_ok());
            condenser.condense(space, (*cell, likeness), out, is_wanted).is_none().then_some(*cell)
        };
        let ((), distorted) = rayon::join(
            || add(&mut matrix, &ready),
            || chunk.map_init(Condenser::default, condense).flatten().min(),
        );
        if let Some(cell) = distorted {
            let at = space.grid().geometry(cell).position(space.basis(cell).shape.centre());
            let message = format!(
                "the cell at {} is too distorted to solve on; mesh that place again",
                place(at.x, at.y)
            );
            return Err(Error::new("singular-system", message));
        }
        for (&(cell, _), found) in own.iter().zip(&mut fresh) {
            interiors[cell] = std::mem::take(&mut found.interior);
        }
        std::mem::swap(&mut fresh, &mut ready);
    }
    add(&mut matrix, &ready);
    Ok((matrix, Interiors(interiors)))
}

#[derive(Default)]
struct Condensed {
    unknowns: Vec<usize>,
    /// The lower triangle.
    stiffness: Buffer,
    /// Empty unless it is wanted.
    interior: Buffer,
}

/// Scratch space, which holds the last original.
#[derive(Default)]
struct Condenser {
    stiffness: Stiffness,
    original: Option<usize>,
    /// The original's matrix, with its interior eliminated.
    matrix: Buffer,
    /// Whether the block below the interior's has become that of [`Interiors`].
    is_divided: bool,
    links: Vec<Link>,
    /// Each link's row in that matrix, and its sign.
    rows: Vec<(usize, f64)>,
}

impl Condenser {
    /// `None` if the cell's matrix is singular.
    fn condense(
        &mut self,
        space: &Space,
        (cell, likeness): (usize, &Likeness),
        out: &mut Condensed,
        is_wanted: bool,
    ) -> Option<()> {
        let Self { stiffness, original, matrix, is_divided, links, rows } = self;
        let (basis, inner) = (space.basis(cell), space.basis(cell).interior());
        if original.take() != Some(likeness.original) {
            stiffness.find(space, likeness.original, matrix);
            factorise(matrix.view_mut().subcols_mut(0, inner.len()))?;
            let (.., coupling, rest) = matrix.view_mut().split_at_mut(inner.len(), inner.len());
            add_symmetric_product(rest, -1.0, coupling.as_ref(), coupling.as_ref().transpose());
            *is_divided = false;
        }
        *original = Some(likeness.original);

        space.links(cell, None, links);
        links.sort_unstable_by_key(|link| link.unknown);
        out.unknowns.clear();
        out.unknowns.extend(links.iter().map(|link| link.unknown));
        rows.clear();
        rows.extend(links.iter().map(|link| {
            let (function, sign) = likeness.image(link.function);
            (inner.len() + outer_index(basis, function), sign * link.sign)
        }));
        out.stiffness.reshape(rows.len(), rows.len());
        for (column, &(own, own_sign)) in rows.iter().enumerate() {
            let entries = out.stiffness.column_mut(column).iter_mut().zip(&*rows).skip(column);
            for (out, &(other, sign)) in entries {
                *out = own_sign * sign * matrix[(own.max(other), own.min(other))];
            }
        }
        if is_wanted {
            if !std::mem::replace(is_divided, true) {
                let (lower, _, coupling, _) =
                    matrix.view_mut().split_at_mut(inner.len(), inner.len());
                divide(coupling, lower.as_ref());
            }
            out.interior = Buffer::zeros(rows.len(), inner.len());
            for (column, (function, own_sign)) in
                inner.clone().map(|own| likeness.image(own)).enumerate()
            {
                let known = matrix.column(function - inner.start);
                for (out, &(row, sign)) in out.interior.column_mut(column).iter_mut().zip(&*rows) {
                    *out = own_sign * sign * known[row];
                }
            }
        }
        Some(())
    }
}
