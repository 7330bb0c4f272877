//! Assembles the stiffness, condensing each cell's interior.

use faer::MatRef;
use rayon::prelude::*;

use super::front::{divide, eliminate};
use super::matrix::Matrix;
use super::stiffness::Stiffness;
use crate::diagnostics::{Error, Result, place};
use crate::numerics::Buffer;
use crate::space::{Link, Space};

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
    let (mut interiors, order) =
        (vec![Buffer::default(); cells], Vec::from_iter(space.cells_in_order()));
    let [mut fresh, mut ready] = <[Vec<Condensed>; 2]>::default();
    let add = |matrix: &mut Matrix, cells: &[Condensed]| {
        cells.iter().for_each(|cell| matrix.add_sorted(&cell.unknowns, 1.0, cell.stiffness.view()));
    };
    for (start, own) in (0..).step_by(CHUNK).zip(order.chunks(CHUNK)) {
        progress(start as f64 / cells as f64);
        fresh.resize_with(own.len(), Condensed::default);
        let chunk = fresh.par_iter_mut().zip(own).with_min_len(16);
        let condense = |condenser: &mut Condenser, (out, &cell)| {
            let is_wanted = wanted.is_none_or(|wanted| wanted.binary_search(&cell).is_ok());
            condenser.condense(space, cell, out, is_wanted).is_none().then_some(cell)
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
        for (&cell, found) in own.iter().zip(&mut fresh) {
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

/// Scratch space.
#[derive(Default)]
struct Condenser {
    stiffness: Stiffness,
    links: Vec<Link>,
    panel: Buffer,
}

impl Condenser {
    /// `None` if the cell's matrix is singular.
    fn condense(
        &mut self,
        space: &Space,
        cell: usize,
        out: &mut Condensed,
        is_wanted: bool,
    ) -> Option<()> {
        let Self { stiffness, links, panel } = self;
        stiffness.fill(space, cell);
        space.links(cell, None, links);
        links.sort_unstable_by_key(|link| link.unknown);
        out.unknowns.clear();
        out.unknowns.extend(links.iter().map(|link| link.unknown));

        let inner = space.basis(cell).interior();
        let own = inner.clone().map(|function| (function, 1.0));
        stiffness.arrange(own.chain(links.iter().map(|link| (link.function, link.sign))));
        panel.reshape(inner.len() + links.len(), inner.len());
        out.stiffness.reshape(links.len(), links.len());
        for column in 0..inner.len() {
            stiffness.lower_column(column, &mut panel.column_mut(column)[column..]);
        }
        for column in 0..links.len() {
            stiffness.lower_column(
                inner.len() + column,
                &mut out.stiffness.column_mut(column)[column..],
            );
        }
        eliminate(panel.view_mut(), out.stiffness.view_mut())?;
        if is_wanted {
            let (lower, coupling) = panel.view().split_at_row(inner.len());
            out.interior = Buffer::zeros(links.len(), inner.len());
            out.interior.view_mut().copy_from(coupling);
            divide(out.interior.view_mut(), lower);
        }
        Some(())
    }
}
