//! Loads that are quadratic in the potential: gathered on the fields once, then read in each flow.

use faer::MatRef;

use super::{Load, OneBody};
use crate::numerics::{Buffer, add_product, vectorised};

/// Flows are read this many at a time, to keep their images in the cache.
const FLOWS: usize = 16;

/// The forms are read this many rows at a time.
const STRIP: usize = 16;

/// What one form stands for: this load, times K to this power.
pub(super) type Meaning = (Load, usize);

pub(super) const COMPONENTS: [Meaning; 3] =
    [(Load::new(1.0, 0.0, 0.0), 0), (Load::new(0.0, 1.0, 0.0), 0), (Load::new(0.0, 0.0, 1.0), 0)];

/// Real bilinear forms of the fields, one below the other.
pub(super) struct Forms {
    matrix: Buffer,
}

impl Forms {
    pub fn zeros(fields: usize, count: usize) -> Self {
        Self { matrix: Buffer::zeros(count * fields, fields) }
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

    /// The forms made triangular, which leaves their values on equal arguments as they are. Each
    /// strip has the same rows of all forms, without the zeros to their right.
    fn strips(&self) -> Vec<Buffer> {
        let fields = self.matrix.columns();
        let forms = self.matrix.rows() / fields.max(1);
        let strip = |first: usize| {
            let last = fields.min(first + STRIP);
            let mut strip = Buffer::zeros(forms * STRIP, last);
            for (column, form) in
                (0..last).flat_map(|column| (0..forms).map(move |form| (column, form)))
            {
                let out = &mut strip.column_mut(column)[form * STRIP..][..last - first];
                out.copy_from_slice(&self.matrix.column(column)[form * fields..][first..last]);
                if column < first {
                    out.iter_mut()
                        .zip(first..)
                        .for_each(|(out, row)| *out += self.matrix[(form * fields + column, row)]);
                }
            }
            strip
        };
        (0..fields).step_by(STRIP).map(strip).collect()
    }

    /// The time mean of the loads in each flow.
    pub fn read<const FORMS: usize>(
        &self,
        body: &OneBody,
        meanings: [Meaning; FORMS],
    ) -> Vec<Load> {
        let (strips, mut images, coefficients) =
            (self.strips(), Buffer::default(), &body.flows.coefficients);
        let mut loads = Vec::with_capacity(body.flows.list.len());
        for flows in body.flows.list.chunks(FLOWS) {
            let (first, mut sums) = (2 * loads.len(), [[[0.0; 4]; FORMS]; FLOWS]);
            for (index, strip) in strips.iter().enumerate() {
                images.set_product(
                    strip.view(),
                    coefficients.submatrix(0, first, strip.columns(), 2 * flows.len()),
                );
                vectorised(
                    #[inline(always)]
                    || {
                        for part in 0..images.columns() {
                            let (mut own, known) = (
                                [0.0; STRIP],
                                &coefficients.col_as_slice(first + part)
                                    [index * STRIP..strip.columns()],
                            );
                            match known.try_into() {
                                Ok(whole) => own = whole,
                                Err(_) => own[..known.len()].copy_from_slice(known),
                            }
                            for (sum, image) in sums[part / 2]
                                .iter_mut()
                                .zip(images.column(part).as_chunks::<STRIP>().0)
                            {
                                for (image, own) in
                                    image.as_chunks::<4>().0.iter().zip(own.as_chunks::<4>().0)
                                {
                                    *sum = std::array::from_fn(|lane| {
                                        sum[lane] + image[lane] * own[lane]
                                    });
                                }
                            }
                        }
                    },
                );
            }
            loads.extend(flows.iter().zip(sums).map(|(flow, sums)| {
                let deep = body.scene.deep(body.omega(flow));
                let factors = [0.5, 0.5 * deep, 0.5 * deep * deep];
                let terms = meanings.iter().zip(sums);
                terms
                    .map(|(&(unit, power), sum)| unit * factors[power] * sum.iter().sum::<f64>())
                    .sum::<Load>()
            }));
        }
        loads
    }
}
