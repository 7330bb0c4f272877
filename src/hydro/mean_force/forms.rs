//! Loads that are quadratic in the potential: gathered on the fields once, then read in each flow.

use faer::MatRef;

use super::{Load, OneBody};
use crate::numerics::{Buffer, add_product, dot, vectorised};

/// Flows are read this many at a time, to keep their images in the cache.
const FLOWS: usize = 16;

/// What one form stands for: this load, times K to this power.
pub(super) type Meaning = (Load, i32);

pub(super) const COMPONENTS: [Meaning; 3] =
    [(Load::new(1.0, 0.0, 0.0), 0), (Load::new(0.0, 1.0, 0.0), 0), (Load::new(0.0, 0.0, 1.0), 0)];

/// Real bilinear forms of the fields, one below the other.
pub(super) struct Forms {
    matrix: Buffer,
    weighted: Buffer,
}

impl Forms {
    pub fn zeros(fields: usize, count: usize) -> Self {
        Self { matrix: Buffer::zeros(count * fields, fields), weighted: Buffer::default() }
    }

    /// Adds Σ left·right over some points (columns) to a form. Rows are fields.
    pub fn add_products(&mut self, form: usize, left: MatRef<f64>, right: MatRef<f64>) {
        let fields = self.matrix.columns();
        add_product(
            self.matrix.view_mut().subrows_mut(form * fields, fields),
            1.0,
            left,
            right.transpose(),
        );
    }

    /// Adds Σ weight·left·right over some points (rows) to a form. Columns are fields.
    pub fn add_weighted(
        &mut self,
        form: usize,
        weights: impl Iterator<Item = f64>,
        [left, right]: [MatRef<f64>; 2],
    ) {
        let mut weighted = std::mem::take(&mut self.weighted);
        weighted.reshape(left.ncols(), left.nrows());
        for (point, weight) in weights.enumerate() {
            weighted
                .column_mut(point)
                .iter_mut()
                .zip(left.row(point).iter())
                .for_each(|(out, value)| *out = weight * value);
        }
        self.add_products(form, weighted.view(), right.transpose());
        self.weighted = weighted;
    }

    /// Adds other forms to the first of these.
    pub fn add(&mut self, other: &Self) {
        let mut own = self.matrix.view_mut().subrows_mut(0, other.matrix.rows());
        own += other.matrix.view();
    }

    /// The time mean of the loads in each flow.
    pub fn read(&self, body: &OneBody, meanings: &[Meaning]) -> Vec<Load> {
        let (fields, mut images) = (self.matrix.columns(), Buffer::default());
        let (flows, coefficients) = (&body.flows.list, &body.flows.coefficients);
        let mut loads = Vec::with_capacity(flows.len());
        for flows in flows.chunks(FLOWS) {
            let first = 2 * loads.len();
            images.set_product(self.matrix.view(), coefficients.subcols(first, 2 * flows.len()));
            vectorised(
                #[inline(always)]
                || {
                    for (index, flow) in flows.iter().enumerate() {
                        let (deep, mut load) = (body.scene.deep(body.omega(flow)), Load::zeros());
                        for (form, &(unit, power)) in meanings.iter().enumerate() {
                            let mut sum = 0.0;
                            for part in [2 * index, 2 * index + 1] {
                                sum += dot(
                                    &images.column(part)[form * fields..][..fields],
                                    coefficients.col_as_slice(first + part),
                                );
                            }
                            load += unit * (0..power).fold(0.5 * sum, |value, _| value * deep);
                        }
                        loads.push(load);
                    }
                },
            );
        }
        loads
    }
}
