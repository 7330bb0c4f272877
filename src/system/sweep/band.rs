//! All frequencies of the sweep: solved one by one, or if they are many, from a few of them.

use faer::{Mat, MatRef};
use rayon::prelude::*;

use super::reduced::{Reduced, Scratch};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Complex, add_scaled, rational};
use crate::system::cholesky::singular;
use crate::system::solution::{Compressed, compress, pair_sizes};

/// With fewer frequencies than this, interpolation saves too little.
const MANY: usize = 40;

/// Beyond this many samples the interpolant costs more than the solves that it may save.
const MOST_SAMPLES: usize = 80;

/// A bound on the memory that the residuals of a long sweep take.
const MOST_IMAGES: usize = 1024;

pub(super) struct Band {
    /// [u; τy], each row times its scale, with a real and an imaginary column for each problem of
    /// each sample.
    strengths: Buffer,
    /// The propagating mode's potential at each end, in the same columns.
    far: Buffer,
    /// A row for each sample and a column for each frequency; `None` if they are the same.
    weights: Option<Mat<Complex>>,
    /// As [`units`] gives them.
    units: Vec<f64>,
}

impl Band {
    pub fn solve(
        reduced: &Reduced,
        frequencies: &[usize],
        scales: &[f64],
        tolerance: f64,
    ) -> Result<Self> {
        let (rows, width) = (reduced.rows(), 2 * reduced.sector.cases());
        let solve = |index: usize, scratch: &mut Scratch| {
            let mut solution = vec![0.0; rows * width];
            reduced.solve(frequencies[index], &mut solution, scratch);
            for column in solution.chunks_mut(rows) {
                column.iter_mut().zip(scales).for_each(|(entry, scale)| *entry *= scale);
            }
            solution
        };
        let mut known: Vec<Option<Vec<f64>>> = vec![None; frequencies.len()];
        let interpolant = (frequencies.len() >= MANY).then(|| {
            let (mut scratch, deep) = (Scratch::default(), reduced.problem.deep);
            let omegas: Vec<f64> = frequencies.iter().map(|&index| deep[index].sqrt()).collect();
            let mut sizes = Vec::new();
            let sample = |index: usize| {
                let solution = known[index].insert(solve(index, &mut scratch));
                let parts =
                    MatRef::from_column_major_slice(solution, rows, width).subrows(0, scales.len());
                // Each problem counts by its energy, relative to that at the first sample.
                if sizes.is_empty() {
                    sizes.extend(pair_sizes(parts).map(f64::recip));
                }
                Mat::from_fn(scales.len(), width / 2, |row, case| {
                    Complex::new(parts[(row, 2 * case)], parts[(row, 2 * case + 1)]) * sizes[case]
                })
            };
            rational::interpolate(&omegas, MOST_SAMPLES.min(omegas.len() / 2), tolerance, sample)
        });
        let (samples, weights) = match interpolant.flatten() {
            Some(interpolant) => (interpolant.samples, Some(interpolant.weights)),
            None => {
                let missing = known
                    .par_iter_mut()
                    .enumerate()
                    .with_min_len(8)
                    .filter(|(_, known)| known.is_none());
                missing.for_each_init(Scratch::default, |scratch, (index, known)| {
                    *known = Some(solve(index, scratch))
                });
                (Vec::from_iter(0..frequencies.len()), None)
            }
        };
        let [mut strengths, mut far] = [scales.len(), rows - scales.len()]
            .map(|rows| Buffer::zeros(rows, width * samples.len()));
        let solutions = samples.iter().filter_map(|&index| known[index].as_ref());
        for (column, values) in solutions.flat_map(|solution| solution.chunks(rows)).enumerate() {
            strengths.column_mut(column).copy_from_slice(&values[..scales.len()]);
            far.column_mut(column).copy_from_slice(&values[scales.len()..]);
        }
        if strengths.view().is_all_finite() {
            Ok(Self { units: units(&strengths, weights.as_ref()), strengths, far, weights })
        } else {
            Err(singular())
        }
    }

    /// A map's images of the strengths, each over its unit. Of very many, the largest among each
    /// few neighbours stands for them.
    pub fn worst_images(&self, map: MatRef<f64>) -> Mat<f64> {
        let (units, count) = (&self.units, self.strengths.columns());
        let group = count.div_ceil(MOST_IMAGES);
        let (mut worst, mut images) =
            (Mat::zeros(map.nrows(), count.div_ceil(group)), Buffer::default());
        for first in (0..count).step_by(64 * group) {
            images.set_product(
                map,
                self.strengths.view().get(.., first..count.min(first + 64 * group)),
            );
            for (column, image) in (first..).zip(images.view().col_iter()) {
                let (mut kept, scale) = (worst.col_mut(column / group), units[column / 2].recip());
                if column % group == 0
                    || image.squared_norm_l2() * scale * scale > kept.as_ref().squared_norm_l2()
                {
                    kept.copy_from(image);
                    kept *= scale;
                }
            }
        }
        worst
    }

    /// The strengths at every frequency, each to a relative tolerance, and the far potentials.
    pub fn compressed(self, tolerance: f64) -> (Compressed, Buffer) {
        let allowed: Vec<f64> = self.units.iter().map(|unit| tolerance * unit).collect();
        let mut compressed = compress(self.strengths.view(), &allowed);
        let Some(weights) = &self.weights else { return (compressed, self.far) };
        let mut parts = Buffer::zeros(2 * weights.nrows(), weights.ncols());
        for column in 0..weights.ncols() {
            let pairs = parts.column_mut(column).as_chunks_mut().0.iter_mut();
            pairs.zip(weights.col_as_slice(column)).for_each(|(out, own)| *out = [own.re, own.im]);
        }
        compressed.coefficients = spread(&compressed.coefficients, &parts);
        (compressed, spread(&self.far, &parts))
    }
}

/// For each complex column, the error that leaves a relative error of one at any frequency.
fn units(strengths: &Buffer, weights: Option<&Mat<Complex>>) -> Vec<f64> {
    let mut units: Vec<f64> = pair_sizes(strengths.view()).collect();
    let Some(weights) = weights else { return units };
    // A sample's error reaches other frequencies, magnified near a resonance.
    let gains =
        weights.row_iter().map(|row| row.iter().map(Complex::norm_sqr).fold(1.0, f64::max).sqrt());
    let (cases, gains) = (units.len() / weights.nrows(), Vec::from_iter(gains));
    for case in 0..cases {
        let least = units[case..].iter().step_by(cases).copied().fold(f64::INFINITY, f64::min);
        units[case..]
            .iter_mut()
            .step_by(cases)
            .zip(&gains)
            .for_each(|(unit, gain)| *unit = least / gain);
    }
    units
}

/// From the samples to every frequency, for complex columns given as pairs of real ones. The
/// weights have a real and an imaginary row for each sample.
fn spread(samples: &Buffer, weights: &Buffer) -> Buffer {
    let (rows, width) = (samples.rows(), 2 * samples.columns() / weights.rows());
    // Each sample, and then i times it.
    let mut both = Buffer::zeros(rows, 2 * samples.columns());
    for column in 0..samples.columns() {
        let (own, values) = (column + column / width * width, samples.column(column));
        both.column_mut(own).copy_from_slice(values);
        add_scaled(both.column_mut(width + (own ^ 1)), [1.0, -1.0][column % 2], values);
    }
    both.reshape(rows * width, weights.rows());
    let mut all = Buffer::default();
    all.set_product(both.view(), weights.view());
    all.reshape(rows, width * weights.columns());
    all
}
