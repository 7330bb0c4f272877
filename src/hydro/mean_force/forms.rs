//! Loads that are quadratic in the potential: gathered on the fields once, then read in each flow.

use std::array::from_fn;

use faer::MatRef;

use super::{Flow, Load, OneBody};
use crate::numerics::{Buffer, Quadratics, add_product};
use crate::system::Fields;

/// What one form stands for: this load, times K to this power.
pub(super) type Meaning = (Load, usize);

pub(super) const COMPONENTS: [Meaning; 3] =
    [(Load::new(1.0, 0.0, 0.0), 0), (Load::new(0.0, 1.0, 0.0), 0), (Load::new(0.0, 0.0, 1.0), 0)];

/// Real bilinear forms of the fields, one below the other. They go with Fx, Fy and Mz in turn.
pub(super) struct Forms {
    matrix: Buffer,
    /// The number of even fields, if the others are odd.
    even: Option<usize>,
}

impl Forms {
    pub fn zeros(fields: &Fields, count: usize) -> Self {
        let even = fields.parity.as_ref().map(|parity| parity.even);
        Self { matrix: Buffer::zeros(count * fields.count(), fields.count()), even }
    }

    /// Adds Σ left·right over some points (columns) to a form. Rows are fields.
    pub fn add_products(&mut self, form: usize, left: MatRef<f64>, right: MatRef<f64>) {
        let fields = self.matrix.columns();
        let mut out = self.matrix.view_mut().subrows_mut(form * fields, fields);
        let Some(even) = self.even else { return add_product(out, 1.0, left, right.transpose()) };
        // Only fields of one kind give a vertical force, and only those of two kinds the others.
        let kinds = [0..even, even..fields];
        for (kind, rows) in kinds.iter().enumerate() {
            let columns = &kinds[kind ^ usize::from(form % 3 != 1)];
            let [left, right] = [left.get(rows.clone(), ..), right.get(columns.clone(), ..)];
            add_product(
                out.as_mut().get_mut(rows.clone(), columns.clone()),
                1.0,
                left,
                right.transpose(),
            );
        }
    }

    /// Adds Σ weight·left·right over some points (rows) to a form. Columns are fields.
    pub fn add_weighted(
        &mut self,
        form: usize,
        weights: impl Iterator<Item = f64>,
        [left, right]: [MatRef<f64>; 2],
    ) {
        let weights: Vec<f64> = weights.collect();
        let mut weighted = Buffer::zeros(left.nrows(), left.ncols());
        weighted.view_mut().copy_from(left);
        for column in weighted.as_mut_slice().chunks_exact_mut(weights.len().max(1)) {
            column.iter_mut().zip(&weights).for_each(|(value, weight)| *value *= weight);
        }
        self.add_products(form, weighted.view().transpose(), right.transpose());
    }

    /// Adds other forms to the first of these.
    pub fn add(&mut self, other: &Self) {
        let mut own = self.matrix.view_mut().subrows_mut(0, other.matrix.rows());
        own += other.matrix.view();
    }

    /// The time mean of the loads in each flow.
    pub fn read<const FORMS: usize>(
        &self,
        body: &OneBody,
        meanings: [Meaning; FORMS],
    ) -> Vec<Load> {
        let fields = self.matrix.columns();
        let forms: [_; FORMS] = from_fn(|form| self.matrix.view().subrows(form * fields, fields));
        let parts =
            Quadratics::new(forms).at(body.flows.coefficients.as_ref(), 2 * body.flows.each());
        let load = |(flow, [real, imaginary]): (&Flow, &[[f64; FORMS]; 2])| {
            let deep = body.scene.deep(body.omega(flow));
            let factors = [0.5, 0.5 * deep, 0.5 * deep * deep];
            let terms = meanings.iter().zip(real.iter().zip(imaginary));
            terms.map(|(&(unit, power), (re, im))| unit * (factors[power] * (re + im))).sum()
        };
        body.flows.list.iter().zip(parts.as_chunks().0).map(load).collect()
    }
}
