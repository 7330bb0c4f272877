//! A reduced model at all waves: solved at each, or if they are many, interpolated from a few.

use faer::Mat;
use rayon::prelude::*;

use crate::assembly::System;
use crate::linalg::{Buffer, Complex, ComplexColumns, Singular, rational};
use crate::solve::compression::{LEAST_SIZE, spanning_vectors};

/// With fewer waves in a series than this, interpolation saves too little.
const FEWEST_TO_INTERPOLATE: usize = 40;

/// Beyond this many samples the interpolant costs more than the solves that it may save.
const MOST_SAMPLES: usize = 80;

/// Nor does it take more than this share of a series as samples.
const MOST_SAMPLED: f64 = 0.75;

/// A reduced model's solution at one wave, with a column for each case.
pub(super) struct ReducedSolution {
    /// The coefficients of the model's loads, each of which gives a field of unit energy.
    pub coordinates: Mat<Complex>,
    /// At each open end.
    pub amplitudes: Mat<Complex>,
}

/// The solutions at all waves, as combinations of a few fields.
pub(super) struct Compressed {
    /// What gives each field (row): its load on the support, or in the model's coordinates.
    pub loads: Buffer,
    pub coefficients: ComplexColumns,
    pub amplitudes: Mat<Complex>,
}

/// A reduced model's solutions at enough waves to give all.
pub(super) struct Samples<'a> {
    system: &'a System<'a>,
    series: Vec<SampledSeries>,
}

/// The samples of one of the system's series, or of a piece of one.
struct SampledSeries {
    waves: Vec<usize>,
    samples: Vec<Sample>,
    /// The weight of each sample (row) at each wave of the series (column); `None` if every wave is
    /// a sample, in order.
    weights: Option<Mat<Complex>>,
}

pub(super) struct Sample {
    pub wave: usize,
    pub solution: ReducedSolution,
    /// For each case, the norm of its coordinates.
    pub scales: Vec<f64>,
}

impl Sample {
    pub fn new(wave: usize, solution: ReducedSolution) -> Self {
        crate::stop::checkpoint();
        let columns = solution.coordinates.col_iter();
        let scales =
            columns.map(|column| column.squared_norm_l2().sqrt().max(LEAST_SIZE)).collect();
        Self { wave, solution, scales }
    }

    /// The coordinates of each case over its scale.
    pub fn relative_coordinates(&self) -> Mat<Complex> {
        let coordinates = &self.solution.coordinates;
        Mat::from_fn(coordinates.nrows(), coordinates.ncols(), |row, case| {
            coordinates[(row, case)] * self.scales[case].recip()
        })
    }
}

impl<'a> Samples<'a> {
    /// `solve` gives the model's solution at the wave with an index.
    pub fn new(
        system: &'a System,
        tolerance: f64,
        solve: impl Fn(usize) -> ReducedSolution + Sync,
    ) -> Self {
        let sample = |waves: &Vec<usize>| {
            let mut solved: Vec<Option<Sample>> = waves.iter().map(|_| None).collect();
            SampledSeries::in_pieces(system, waves, &mut solved, tolerance, &solve)
        };
        Self { system, series: system.series.par_iter().flat_map_iter(sample).collect() }
    }

    pub fn all(&self) -> Vec<&Sample> {
        self.series.iter().flat_map(|series| &series.samples).collect()
    }

    /// Holds the solution at every wave to a relative tolerance. The loads that it gives are in the
    /// model's coordinates.
    pub fn compress(&self, tolerance: f64) -> Result<Compressed, Singular> {
        let samples = self.all();
        let rows = samples[0].solution.coordinates.nrows();
        let coordinates =
            ComplexColumns::joined(rows, samples.iter().map(|it| it.solution.coordinates.as_ref()));
        let units: Vec<f64> = self.series.iter().flat_map(SampledSeries::unit_errors).collect();
        let allowed = |column: usize| tolerance * units[column];
        let fields = spanning_vectors(&coordinates, allowed)?;
        let in_fields = ComplexColumns::product(fields.transpose(), &coordinates);
        let amplitudes = samples.iter().map(|sample| sample.solution.amplitudes.as_ref());
        let amplitudes = ComplexColumns::joined(self.system.ends(), amplitudes);
        Ok(Compressed {
            loads: Buffer::copy_of(fields.transpose()),
            coefficients: self.at_all_waves(&in_fields),
            amplitudes: self.at_all_waves(&amplitudes).to_mat(),
        })
    }

    /// From a column for each case of each sample, to one for each case of each wave.
    fn at_all_waves(&self, sampled: &ComplexColumns) -> ComplexColumns {
        let (rows, cases) = (sampled.rows(), self.system.cases());
        let mut all = ComplexColumns::zeros(rows, self.system.waves.len() * cases);
        let mut first_sample = 0;
        for series in &self.series {
            for case in 0..cases {
                let mut values = Mat::from_fn(rows, series.samples.len(), |row, sample| {
                    sampled.get(row, (first_sample + sample) * cases + case)
                });
                if let Some(weights) = &series.weights {
                    values = &values * weights;
                }
                for (column, &wave) in values.col_iter().zip(&series.waves) {
                    all.set_column(wave * cases + case, column);
                }
            }
            first_sample += series.samples.len();
        }
        all
    }
}

impl SampledSeries {
    /// A series that one interpolant does not fit is halved. `solved` has the samples so far.
    fn in_pieces(
        system: &System,
        waves: &[usize],
        solved: &mut [Option<Sample>],
        tolerance: f64,
        solve: &(impl Fn(usize) -> ReducedSolution + Sync),
    ) -> Vec<Self> {
        if waves.len() < FEWEST_TO_INTERPOLATE {
            let sample = |(known, &wave): (&mut Option<Sample>, &usize)| {
                known.take().unwrap_or_else(|| Sample::new(wave, solve(wave)))
            };
            let samples = solved.par_iter_mut().zip(waves).map(sample).collect();
            return vec![Self { waves: waves.into(), samples, weights: None }];
        }
        let omegas: Vec<f64> = waves.iter().map(|&wave| system.waves[wave].omega).collect();
        let lowest = omegas.iter().copied().fold(f64::INFINITY, f64::min);
        let highest = omegas.iter().copied().fold(0.0, f64::max);
        let mut first_scales = None;
        let value = |index: usize| {
            let wave = waves[index];
            let sample = solved[index].get_or_insert_with(|| Sample::new(wave, solve(wave)));
            // The cases count alike at the first sample.
            let scales = first_scales.get_or_insert_with(|| sample.scales.clone());
            let ReducedSolution { coordinates, amplitudes } = &sample.solution;
            let mut value = faer::concat![[coordinates], [amplitudes]];
            for (mut column, scale) in value.col_iter_mut().zip(scales) {
                column *= scale.recip();
            }
            if value.ncols() > 1 {
                return value;
            }
            // The values of one case soon span all that they ever will, and then no longer tell the
            // interpolant's denominator. Their multiples by ω have the same one, and span twice as much.
            let across = (2.0 * omegas[index] - lowest - highest) / (highest - lowest);
            faer::concat![[&value], [across * &value]]
        };
        let most = MOST_SAMPLES.min((MOST_SAMPLED * waves.len() as f64) as usize);
        if let Some(found) = rational::interpolate(&omegas, most, tolerance, value) {
            let samples = found.samples.iter().filter_map(|&index| solved[index].take());
            let (samples, weights) = (samples.collect(), Some(found.weights));
            return vec![Self { waves: waves.into(), samples, weights }];
        }
        let half = waves.len() / 2;
        let (lower, upper) = solved.split_at_mut(half);
        let (mut pieces, more) = rayon::join(
            || Self::in_pieces(system, &waves[..half], lower, tolerance, solve),
            || Self::in_pieces(system, &waves[half..], upper, tolerance, solve),
        );
        pieces.extend(more);
        pieces
    }

    /// For each case of each sample, the error there that would cause a relative error of one at some
    /// wave. It reaches other waves times its weight, and may meet the smallest of its case's solutions.
    fn unit_errors(&self) -> Vec<f64> {
        let Some(weights) = &self.weights else {
            return self.samples.iter().flat_map(|sample| sample.scales.clone()).collect();
        };
        let smallest: Vec<f64> = (0..self.samples[0].scales.len())
            .map(|case| self.samples.iter().map(|it| it.scales[case]).fold(f64::INFINITY, f64::min))
            .collect();
        let mut errors = Vec::new();
        for weights in weights.row_iter() {
            let gain = weights.iter().map(Complex::norm_sqr).fold(1.0, f64::max).sqrt();
            errors.extend(smallest.iter().map(|size| size / gain));
        }
        errors
    }
}
