//! All frequencies of the sweep: solved one by one, or if they are many, from a few of them.

use faer::Mat;
use rayon::prelude::*;

use super::reduced::{Reduced, Scratch};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Complex, rational};
use crate::system::cholesky::singular;

/// With fewer frequencies than this, interpolation saves too little.
const MANY: usize = 40;

/// Beyond this many samples the interpolant costs more than the solves that it may save.
const MOST_SAMPLES: usize = 80;

/// [u; τy], with a real and an imaginary column for each problem of each frequency, and the
/// propagating mode's potential at each end for each of those problems.
pub(super) fn solve(
    reduced: &Reduced,
    frequencies: &[usize],
    scales: &[f64],
    tolerance: f64,
) -> Result<(Buffer, Vec<Complex>)> {
    let (rows, ends) = (scales.len(), reduced.ports.len());
    let mut known: Vec<Option<Mat<Complex>>> = vec![None; frequencies.len()];
    if frequencies.len() >= MANY {
        interpolate(reduced, frequencies, scales, tolerance, &mut known);
    }
    let missing =
        known.par_iter_mut().zip(frequencies).with_min_len(8).filter(|(known, _)| known.is_none());
    missing.for_each_init(Scratch::default, |scratch, (known, &index)| {
        *known = Some(reduced.solve(index, scratch))
    });

    let cases = known
        .iter()
        .flatten()
        .flat_map(|solution| (0..solution.ncols()).map(|case| solution.col_as_slice(case)));
    let mut strengths = Buffer::zeros(rows, 2 * reduced.problem.cases() * frequencies.len());
    let mut far = Vec::with_capacity(ends * strengths.columns() / 2);
    for (case, values) in cases.enumerate() {
        strengths
            .column_mut(2 * case)
            .iter_mut()
            .zip(values)
            .for_each(|(out, value)| *out = value.re);
        strengths
            .column_mut(2 * case + 1)
            .iter_mut()
            .zip(values)
            .for_each(|(out, value)| *out = value.im);
        far.extend(&values[rows..]);
    }
    if strengths.view().is_all_finite() { Ok((strengths, far)) } else { Err(singular()) }
}

/// Fills in all of `known`, or if the response is too rich for that, the samples that were taken.
fn interpolate(
    reduced: &Reduced,
    frequencies: &[usize],
    scales: &[f64],
    tolerance: f64,
    known: &mut [Option<Mat<Complex>>],
) {
    let omegas: Vec<f64> =
        frequencies.iter().map(|&index| reduced.problem.deep[index].sqrt()).collect();
    let (mut scratch, mut sizes) = (Scratch::default(), Vec::new());
    // Each problem counts by its energy, relative to that at the first sample.
    let sample = |index: usize| {
        let solution = known[index].insert(reduced.solve(frequencies[index], &mut scratch));
        let scaled = |case: usize| {
            solution.col_as_slice(case).iter().zip(scales).map(|(value, scale)| value * scale)
        };
        if sizes.is_empty() {
            sizes.extend((0..solution.ncols()).map(|case| {
                scaled(case).map(|value| value.norm_sqr()).sum::<f64>().sqrt().max(1e-150)
            }));
        }
        sizes
            .iter()
            .enumerate()
            .flat_map(|(case, size)| scaled(case).map(move |value| value / size))
            .collect()
    };
    let is_near = |foreseen: &[Complex], found: &[Complex]| {
        foreseen.chunks(scales.len()).zip(found.chunks(scales.len())).all(|(foreseen, found)| {
            let gap: f64 = foreseen.iter().zip(found).map(|(a, b)| (a - b).norm_sqr()).sum();
            gap <= tolerance * tolerance * found.iter().map(Complex::norm_sqr).sum::<f64>()
        })
    };
    let interpolant =
        rational::interpolate(&omegas, MOST_SAMPLES.min(omegas.len() / 2), sample, is_near);
    let Some(weights) = interpolant.weights else { return };
    let samples: Vec<&Mat<Complex>> =
        interpolant.samples.iter().filter_map(|&index| known[index].as_ref()).collect();
    let (rows, cases) = samples[0].shape();
    let all = Mat::from_fn(rows * cases, samples.len(), |entry, sample| {
        samples[sample][(entry % rows, entry / rows)]
    }) * weights;
    for (index, known) in known.iter_mut().enumerate() {
        *known = Some(
            faer::MatRef::from_column_major_slice(all.col_as_slice(index), rows, cases).to_owned(),
        );
    }
}
