//! Assembles the stiffness, condensing each cell's interior.

use faer::dyn_stack::{MemBuffer, MemStack};
use faer::linalg::cholesky::llt::factor::{cholesky_in_place, cholesky_in_place_scratch};
use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{MatMut, MatRef, Par};
use rayon::prelude::*;

use super::matrix::Matrix;
use super::stiffness::Stiffness;
use crate::diagnostics::{Error, Result, place};
use crate::element::HIGHEST_ORDER;
use crate::numerics::{Buffer, add_symmetric_product};
use crate::space::{Link, Space};

/// Cells are condensed this many at a time, and then added in order whatever the threads.
const CHUNK: usize = 256;

/// For each cell, minus the interior coefficients that go with each link, in rising order of
/// the links' unknowns: a row for each link and a column for each interior function.
pub(crate) struct Interiors(Vec<Buffer>);

impl Interiors {
    pub(super) fn of(&self, cell: usize) -> MatRef<'_, f64> {
        self.0[cell].view()
    }
}

pub(crate) fn assemble(space: &Space, progress: impl Fn(f64)) -> Result<(Matrix, Interiors)> {
    let cells = space.grid().cells.len();
    let mut matrix = Matrix::zeros(&space.numbering);
    let mut interiors = Vec::with_capacity(cells);
    for start in (0..cells).step_by(CHUNK) {
        progress(start as f64 / cells as f64);
        let chunk = (start..cells.min(start + CHUNK)).into_par_iter().with_min_len(4);
        let condensed: Result<Vec<Condensed>> = chunk
            .map_init(Condenser::new, |condenser, cell| condenser.condense(space, cell))
            .collect();
        for cell in condensed? {
            matrix.add_sorted(&cell.unknowns, 1.0, cell.stiffness.view());
            interiors.push(cell.interior);
        }
    }
    Ok((matrix, Interiors(interiors)))
}

struct Condensed {
    unknowns: Vec<usize>,
    stiffness: Buffer,
    interior: Buffer,
}

struct Condenser {
    stiffness: Stiffness,
    links: Vec<Link>,
    memory: MemBuffer,
}

impl Condenser {
    fn new() -> Self {
        let memory = MemBuffer::new(cholesky_in_place_scratch::<f64>(
            HIGHEST_ORDER.pow(2),
            Par::Seq,
            Default::default(),
        ));
        Self { stiffness: Stiffness::default(), links: Vec::new(), memory }
    }

    fn condense(&mut self, space: &Space, cell: usize) -> Result<Condensed> {
        self.stiffness.fill(space, cell);
        space.links(cell, None, &mut self.links);
        self.links.sort_unstable_by_key(|link| link.unknown);
        let (links, full, inner) =
            (&self.links, &mut self.stiffness.matrix, space.basis(cell).interior());
        let mut stiffness = Buffer::zeros(links.len(), links.len());
        let mut interior = Buffer::zeros(links.len(), inner.len());
        let gather = |out: &mut [f64], sign: f64, column: &[f64]| {
            out.iter_mut()
                .zip(links)
                .for_each(|(out, link)| *out = sign * link.sign * column[link.function]);
        };
        for (j, link) in links.iter().enumerate() {
            gather(stiffness.column_mut(j), link.sign, full.column(link.function));
        }
        for (j, function) in inner.clone().enumerate() {
            gather(interior.column_mut(j), 1.0, full.column(function));
        }
        if !inner.is_empty() {
            let block =
                full.view_mut().submatrix_mut(inner.start, inner.start, inner.len(), inner.len());
            eliminate(block, interior.view_mut(), stiffness.view_mut(), &mut self.memory)
                .ok_or_else(|| {
                    let at = space.grid().geometry(cell).position(space.basis(cell).shape.centre());
                    let message = format!(
                        "the cell at {} is too distorted to solve on; mesh that place again",
                        place(at.x, at.y)
                    );
                    Error::new("singular-system", message)
                })?;
        }
        Ok(Condensed {
            unknowns: links.iter().map(|link| link.unknown).collect(),
            stiffness,
            interior,
        })
    }
}

/// Turns the lower triangle of `outer` into its Schur complement, and `coupling` into coupling · inner⁻¹.
fn eliminate(
    mut inner: MatMut<f64>,
    mut coupling: MatMut<f64>,
    outer: MatMut<f64>,
    memory: &mut MemBuffer,
) -> Option<()> {
    cholesky_in_place(
        inner.as_mut(),
        Default::default(),
        Par::Seq,
        MemStack::new(memory),
        Default::default(),
    )
    .ok()?;
    solve_lower_triangular_in_place(inner.as_ref(), coupling.as_mut().transpose_mut(), Par::Seq);
    add_symmetric_product(outer, -1.0, coupling.as_ref(), coupling.as_ref().transpose());
    solve_upper_triangular_in_place(inner.as_ref().transpose(), coupling.transpose_mut(), Par::Seq);
    Some(())
}
