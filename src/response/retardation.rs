//! Retardation functions, and Ogilvie's relation, which gives the added mass back from them:
//!
//! ```text
//! K(t) = (2/π) ∫ B(ω) cos ωt dω,   A(ω) = A(∞) − (1/ω) ∫ K(t) sin ωt dt
//! ```
//!
//! B is continued to zero frequency and along its tail, and is taken as linear between close points.
//! The first integral is then exact at any t.

use std::f64::consts::{FRAC_2_PI, TAU};

use faer::Mat;
use nalgebra::DMatrix;

use super::curves::{Curves, polynomial};
use super::ringing::{self, Ringing};
use crate::hydrodynamics::Coefficients;
use crate::linalg::{add_product, product};
use crate::modes::Modes;
use crate::results::Results;

/// The straight pieces of B between two frequencies that were solved.
const PIECES: usize = 4;

/// The straight pieces of the tail of B.
const TAIL_PIECES: i32 = 200;

/// Each piece of the tail ends at this multiple of its start.
const TAIL_GROWTH: f64 = 1.02;

/// The highest frequency turns by no more than this in a time step, in radians.
const MOST_TURN: f64 = 0.3;

/// The time steps come in blocks of this many.
const BLOCK: usize = 250;

/// The duration is doubled until that changes the added mass by less than this share.
const SETTLED: f64 = 1e-3;

/// The duration is not doubled beyond this many steps.
const MOST_STEPS: usize = 32_000;

/// Nor is it doubled beyond this many values in all.
const MOST_VALUES: usize = 5_000_000;

/// Water that rings for ever is faded out over this many steps.
const RINGING_STEPS: usize = 16_000;

/// A mode's added mass counts as at least this share of the largest, so that one which vanishes has
/// an error too.
const LEAST_SIZE: f64 = 1e-3;

pub(crate) struct Retardation {
    /// In s, evenly spaced from zero.
    pub times: Vec<f64>,
    /// K at each time, scaled as the curves are.
    functions: Vec<DMatrix<f64>>,
    /// The frequencies at which water rings for longer than that, and is faded out.
    pub ringing: Vec<f64>,
    /// The coefficients, with all entries in one unit.
    curves: Curves,
    /// A(ω) less what Ogilvie's relation gives, at each sample of the curves.
    lacking: Vec<DMatrix<f64>>,
}

impl Retardation {
    /// The results must have the infinite frequency, and finite ones that cover the damping.
    pub fn of(results: &Results) -> Self {
        let modes = Modes::of(results);
        let matrix =
            |rows: &[Vec<f64>]| DMatrix::from_fn(rows.len(), rows.len(), |i, j| rows[i][j]);
        let finite = results.frequencies.iter().filter(|entry| entry.omega.is_finite());
        let samples = finite.map(|entry| Coefficients {
            omega: entry.omega,
            added_mass: matrix(&entry.added_mass),
            damping: matrix(&entry.damping),
        });
        let infinite = results.frequencies.iter().find(|entry| entry.omega.is_infinite());
        let limit = matrix(&infinite.expect("the export adds it").added_mass);
        Self::new(Curves::new(&modes, samples), &limit)
    }

    /// `limit` is A(∞).
    pub fn new(mut curves: Curves, limit: &DMatrix<f64>) -> Self {
        for sample in &mut curves.samples {
            sample.added_mass.component_div_assign(&curves.arms);
            sample.damping.component_div_assign(&curves.arms);
        }
        let omegas = curves.omegas();
        let modes = curves.arms.nrows();
        let (nodes, damping) = broken_line(&curves);
        let sizes = sizes(&curves);
        let rate = steps_per_second(omegas[omegas.len() - 1]);
        let most_steps = MOST_STEPS.min(MOST_VALUES / (modes * modes));
        let limit = curves.scaled(limit);
        let lacking = curves.samples.iter().map(|sample| &sample.added_mass - &limit).collect();
        let mut this =
            Self { times: Vec::new(), functions: Vec::new(), ringing: Vec::new(), curves, lacking };

        let double = |this: &mut Self| {
            let (first, end) = (this.times.len(), BLOCK.max(2 * this.times.len()));
            this.times.extend((first..end).map(|step| step as f64 / rate));
            this.functions.resize(end, DMatrix::zeros(modes, modes));
            this.add(first, |times| {
                FRAC_2_PI * product(damping.as_ref(), cosine_weights(&nodes, times).as_ref())
            });
        };
        loop {
            let before = this.lacking.clone();
            double(&mut this);
            let mut changes = before.iter().zip(&this.lacking).zip(&sizes);
            let is_settled =
                changes.all(|((a, b), size)| (a - b).component_div(size).amax() < SETTLED);
            if is_settled || 2 * this.times.len() > most_steps {
                break;
            }
        }

        let poles = ringing::poles(&omegas, this.lacking.clone(), &sizes);
        if !poles.is_empty() {
            while 2 * this.times.len() <= most_steps.min(RINGING_STEPS) {
                double(&mut this);
            }
            this.add_ringing(&poles);
        }
        this
    }

    /// Adds to the functions from a step on, and takes what that gives from the added mass that is
    /// lacking. `values` gives each entry of K (row) at each of some times (column).
    fn add(&mut self, first: usize, values: impl Fn(&[f64]) -> Mat<f64>) {
        let omegas = self.curves.omegas();
        let modes = self.curves.arms.nrows();
        let mut integrals = Mat::<f64>::zeros(modes * modes, omegas.len());
        let blocks =
            self.times[first..].chunks(BLOCK).zip(self.functions[first..].chunks_mut(BLOCK));
        for (times, functions) in blocks {
            let values = values(times);
            let sines = Mat::from_fn(times.len(), omegas.len(), |step, sample| {
                (omegas[sample] * times[step]).sin() / omegas[sample]
            });
            add_product(integrals.as_mut(), self.times[1], values.as_ref(), sines.as_ref());
            functions.iter_mut().zip(as_matrices(&values, modes)).for_each(|(sum, it)| *sum += it);
        }
        self.lacking
            .iter_mut()
            .zip(as_matrices(&integrals, modes))
            .for_each(|(sum, it)| *sum += it);
    }

    /// It fades out by the last time, so smoothly that only the nearest frequencies feel that.
    fn add_ringing(&mut self, poles: &[Ringing]) {
        let duration = self.times[self.times.len() - 1];
        let fade = |share: f64| 1.0 - share + (TAU * share).sin() / TAU;
        let amplitudes = Mat::from_fn(poles[0].amplitude.len(), poles.len(), |entry, pole| {
            poles[pole].amplitude[entry]
        });
        self.add(0, |times| {
            let waves = Mat::from_fn(poles.len(), times.len(), |pole, step| {
                fade(times[step] / duration) * (poles[pole].omega * times[step]).cos()
            });
            product(amplitudes.as_ref(), waves.as_ref())
        });
        self.ringing = poles.iter().map(|pole| pole.omega).collect();
    }

    /// K_ij at the time with this index.
    pub fn value(&self, step: usize, i: usize, j: usize) -> f64 {
        self.functions[step][(i, j)] * self.curves.arms[(i, j)]
    }

    /// Each frequency, with the error of Ogilvie's relation there.
    pub fn ogilvie_errors(&self) -> Vec<(f64, f64)> {
        let errors = self.lacking.iter().zip(sizes(&self.curves));
        let errors = errors.map(|(lacking, size)| lacking.component_div(&size).amax());
        self.curves.omegas().into_iter().zip(errors).collect()
    }
}

fn as_matrices(columns: &Mat<f64>, size: usize) -> Vec<DMatrix<f64>> {
    let matrix = |column| DMatrix::from_column_slice(size, size, columns.col_as_slice(column));
    (0..columns.ncols()).map(matrix).collect()
}

/// For each sample, what the error of an entry of A is relative to: √(a_i a_j), where a is a mode's
/// added mass there, or its median if that is more.
fn sizes(curves: &Curves) -> Vec<DMatrix<f64>> {
    let modes = curves.arms.nrows();
    let median = |mode: usize| {
        let mut values: Vec<f64> =
            curves.samples.iter().map(|it| it.added_mass[(mode, mode)].abs()).collect();
        values.sort_by(f64::total_cmp);
        values[values.len() / 2]
    };
    let medians: Vec<f64> = (0..modes).map(median).collect();
    let least = LEAST_SIZE * medians.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
    let of_sample = |sample: &Coefficients| {
        let root = |mode: usize| {
            sample.added_mass[(mode, mode)].abs().max(medians[mode]).max(least).sqrt()
        };
        DMatrix::from_fn(modes, modes, |i, j| root(i) * root(j))
    };
    curves.samples.iter().map(of_sample).collect()
}

/// A round number: 1, 2 or 5 times a power of ten.
fn steps_per_second(highest: f64) -> f64 {
    let least = highest / MOST_TURN;
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0]
        .map(|it| it * decade)
        .into_iter()
        .find(|&it| it >= least)
        .unwrap_or(10.0 * decade)
}

/// Frequencies from zero to the end of the tail, and the entries of B (rows) at each (columns).
fn broken_line(curves: &Curves) -> (Vec<f64>, Mat<f64>) {
    let omegas = curves.omegas();
    let (lowest, highest) = (omegas[0], omegas[omegas.len() - 1]);
    let at = |omega: f64| curves.at(omega).damping;

    // Below the lowest frequency, the polynomial through B at its first few multiples.
    let multiples = [1.0, 2.0, 3.0, 4.0, 5.0].map(|multiple| curves.at(multiple * lowest));
    let mut points = Vec::new();
    for piece in 0..PIECES {
        let omega = lowest * piece as f64 / PIECES as f64;
        points.push((omega, polynomial(&multiples.each_ref(), omega).damping));
    }
    for [from, to] in omegas.array_windows() {
        for piece in 0..PIECES {
            let omega = from + (to - from) * piece as f64 / PIECES as f64;
            points.push((omega, at(omega)));
        }
    }
    let last = at(highest);
    let before = at(highest / TAIL_GROWTH);
    for piece in 0..=TAIL_PIECES {
        let ratio = TAIL_GROWTH.powi(piece);
        let continued =
            |last: f64, before: f64| last * tail((before / last).log(TAIL_GROWTH), ratio);
        points.push((ratio * highest, last.zip_map(&before, continued)));
    }
    let values = Mat::from_fn(last.len(), points.len(), |entry, point| points[point].1[entry]);
    (points.iter().map(|point| point.0).collect(), values)
}

/// B over its value at the highest frequency, at `ratio` times that, if it falls there as ω^−power.
/// No damping ends up falling more slowly than that of a wavemaker at the surface, as ω⁻³.
fn tail(power: f64, ratio: f64) -> f64 {
    if power > 3.0 {
        return ratio.powf(-power);
    }
    // The next term keeps the slope. An entry that changes sign has no power, and is given 0.
    let share = 0.5 * (power.max(0.0) - 3.0);
    (1.0 - share) * ratio.powi(-3) + share * ratio.powi(-5)
}

/// The weight of each node (row) in ∫ B cos ωt dω at each time (column), for a B that is linear
/// between the nodes and falls to zero at the last. By parts, a piece gives −ΔB times its mean of
/// sin(ωt)/t.
fn cosine_weights(nodes: &[f64], times: &[f64]) -> Mat<f64> {
    let sinc = |x: f64| if x == 0.0 { 1.0 } else { x.sin() / x };
    let mut weights = Mat::zeros(nodes.len(), times.len());
    for (column, &time) in times.iter().enumerate() {
        let mut before = 0.0;
        for (node, [from, to]) in nodes.array_windows().enumerate() {
            let (middle, half) = (0.5 * (from + to), 0.5 * (to - from));
            let mean = middle * sinc(middle * time) * sinc(half * time);
            weights[(node, column)] = mean - before;
            before = mean;
        }
    }
    weights
}

#[test]
fn a_known_pair_is_transformed_with_its_tail() {
    // B = (1 + ω²)⁻² has K = ½(1 + t)e^−t, and A − A(∞) = −½(3 + ω²)/(1 + ω²)².
    let single = |value: f64| DMatrix::repeat(1, 1, value);
    let sample = |omega: f64| Coefficients {
        omega,
        added_mass: single(2.0 - 0.5 * (3.0 + omega * omega) / (1.0 + omega * omega).powi(2)),
        damping: single((1.0 + omega * omega).powi(-2)),
    };
    let samples = (1..=100).map(|step| sample(0.05 * f64::from(step))).collect();
    let found =
        Retardation::new(Curves { arms: single(1.0), samples, levels: Vec::new() }, &single(2.0));
    // The tail holds 1.6e-3 of K(0).
    for (step, time) in found.times.iter().enumerate() {
        let exact = 0.5 * (1.0 + time) * (-time).exp();
        assert!((found.value(step, 0, 0) - exact).abs() < 2e-4, "{time}");
    }
    assert!(found.ogilvie_errors().iter().all(|&(_, error)| error < SETTLED));
}
