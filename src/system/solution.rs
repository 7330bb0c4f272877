//! The potentials of all problems at all frequencies, as combinations of a few real fields.

use faer::{Mat, MatRef};

use super::assembly::Interiors;
use super::tree::Reach;
use crate::domain::Mirror;
use crate::numerics::{Buffer, Complex, Span, add_product};
use crate::space::{Link, Space, Trace};

/// What a way of solving gives.
pub(super) struct Found {
    pub fields: Buffer,
    pub reach: Option<Reach>,
    pub parity: Option<Parity>,
    pub coefficients: Buffer,
    pub far: Vec<Complex>,
}

/// The first fields are even in a mirror, and the others odd.
pub(crate) struct Parity {
    pub mirror: Mirror,
    pub even: usize,
}

/// Real functions of a space.
pub(crate) struct Fields {
    pub space: Space,
    pub parity: Option<Parity>,
    pub(super) interiors: Interiors,
    /// A row for each field, and a column for each unknown that is within reach.
    pub(super) values: Buffer,
    /// `None` for all unknowns.
    pub(super) reach: Option<Reach>,
}

impl Fields {
    pub fn count(&self) -> usize {
        self.values.rows()
    }

    fn place(&self, unknown: usize) -> usize {
        self.reach.as_ref().map_or(unknown, |reach| reach.place(unknown))
    }

    /// An unknown's value in each field.
    pub fn of(&self, unknown: usize) -> &[f64] {
        self.values.column(self.place(unknown))
    }

    /// Makes `out` the coefficients of a cell's functions (columns) in each field (rows).
    pub fn in_cell(&self, cell: usize, out: &mut Buffer) {
        let (basis, mut links) = (self.space.basis(cell), Vec::<Link>::new());
        self.space.links(cell, None, &mut links);
        links.sort_unstable_by_key(|link| link.unknown);
        out.clear(self.count(), basis.len() + self.space.enriched(cell));
        let mut shared = Buffer::zeros(self.count(), links.len());
        for (column, link) in links.iter().enumerate() {
            let values = self.of(link.unknown);
            shared.column_mut(column).copy_from_slice(values);
            out.column_mut(link.function)
                .iter_mut()
                .zip(values)
                .for_each(|(out, value)| *out = link.sign * value);
        }
        let inner = basis.interior();
        add_product(
            out.view_mut().subcols_mut(inner.start, inner.len()),
            -1.0,
            shared.view(),
            self.interiors.of(cell),
        );
    }

    /// Each field (column) at a trace's points (rows).
    pub fn on(&self, trace: &Trace) -> Mat<f64> {
        trace.values(&self.values, |unknown| self.place(unknown))
    }

    /// As [`Self::on`], for the derivative along the trace.
    pub fn slopes_on(&self, trace: &Trace) -> Mat<f64> {
        trace.slopes(&self.values, |unknown| self.place(unknown))
    }

    /// The weights times [`Self::on`], and far sooner.
    pub fn sums_on(&self, trace: &Trace, weights: MatRef<f64>) -> Mat<f64> {
        trace.sums(weights, &self.values, |unknown| self.place(unknown), |face| face.values.view())
    }

    /// The weights times [`Self::slopes_on`].
    pub fn sums_of_slopes_on(&self, trace: &Trace, weights: MatRef<f64>) -> Mat<f64> {
        trace.sums(weights, &self.values, |unknown| self.place(unknown), |face| face.slopes.view())
    }
}

/// Radiation potentials are per unit velocity. The incident wave has unit potential at its end.
pub(crate) struct Solution {
    pub fields: Fields,
    /// The trace on each body.
    pub hulls: Vec<Trace>,
    /// A row for each field; a real and an imaginary column for each problem of each frequency.
    pub coefficients: Buffer,
    /// The number of problems at each frequency.
    pub cases: usize,
    far: Vec<Complex>,
}

impl Solution {
    pub(super) fn new(
        space: Space,
        interiors: Interiors,
        hulls: Vec<Trace>,
        found: Found,
        cases: usize,
    ) -> Self {
        let fields = Fields {
            space,
            parity: found.parity,
            interiors,
            values: found.fields,
            reach: found.reach,
        };
        Self { fields, hulls, coefficients: found.coefficients, cases, far: found.far }
    }

    /// The propagating mode's potential at each end, with any incident wave.
    pub fn at_ends(&self, frequency: usize, case: usize) -> &[Complex] {
        let ends = self.far.len() / (self.coefficients.columns() / 2);
        &self.far[(frequency * self.cases + case) * ends..][..ends]
    }
}

/// Some columns as `basis` · `coefficients`.
pub(super) struct Compressed {
    /// Orthonormal.
    pub basis: Mat<f64>,
    pub coefficients: Buffer,
}

/// The size of each complex column, given as a pair of real ones.
pub(super) fn pair_sizes(columns: MatRef<f64>) -> impl Iterator<Item = f64> {
    let size = move |pair| columns.subcols(pair, 2).squared_norm_l2().sqrt().max(1e-150);
    (0..columns.ncols()).step_by(2).map(size)
}

/// A basis that holds complex columns, given as pairs of real ones, each to its allowed error or
/// to round-off.
pub(super) fn compress(columns: MatRef<f64>, allowed: &[f64]) -> Compressed {
    let mut scaled = Buffer::zeros(columns.nrows(), columns.ncols());
    scaled.view_mut().copy_from(columns);
    let pairs = scaled.as_mut_slice().chunks_mut(2 * columns.nrows());
    for (pair, (size, allowed)) in pairs.zip(pair_sizes(columns).zip(allowed)) {
        let scale = allowed.max(2e-15 * size).recip();
        pair.iter_mut().for_each(|entry| *entry *= scale);
    }
    let (mut span, mut coefficients) = (Span::new(columns.nrows()), Buffer::default());
    span.include(scaled.view(), 1.0);
    coefficients.set_product(span.vectors().transpose(), columns);
    Compressed { basis: span.vectors().to_owned(), coefficients }
}
