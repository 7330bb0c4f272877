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
use crate::results::{Results, RetardationFunctions};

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

/// The functions are then cut short, for as long as that changes the added mass by less than this share.
const DIED_OUT: f64 = 0.5 * SETTLED;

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
        } else {
            this.cut(&sizes);
        }
        this
    }

    /// Drops the last blocks of time steps, in which the functions have died out.
    fn cut(&mut self, sizes: &[DMatrix<f64>]) {
        let omegas = self.curves.omegas();
        let modes = self.curves.arms.nrows();
        let mut dropped = Mat::<f64>::zeros(modes * modes, omegas.len());
        let whole = self.lacking.clone();
        while self.times.len() > BLOCK {
            let first = self.times.len() - BLOCK;
            let values = Mat::from_fn(modes * modes, BLOCK, |entry, step| {
                self.functions[first + step][entry]
            });
            add_sine_transform(&mut dropped, &values, &omegas, &self.times[first..]);
            let changes = as_matrices(&dropped, modes);
            if changes.iter().zip(sizes).any(|(it, size)| it.component_div(size).amax() > DIED_OUT)
            {
                return;
            }
            self.lacking =
                whole.iter().zip(changes).map(|(whole, change)| whole - change).collect();
            self.times.truncate(first);
            self.functions.truncate(first);
        }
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
            add_sine_transform(&mut integrals, &values, &omegas, times);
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

    /// The functions in their own units.
    pub fn into_functions(self) -> RetardationFunctions {
        let values = self.functions.iter().map(|it| it.component_mul(&self.curves.arms)).collect();
        RetardationFunctions { times: self.times, values }
    }

    /// Each frequency, with the error of Ogilvie's relation there.
    pub fn ogilvie_errors(&self) -> Vec<(f64, f64)> {
        let errors = self.lacking.iter().zip(sizes(&self.curves));
        let errors = errors.map(|(lacking, size)| lacking.component_div(&size).amax());
        self.curves.omegas().into_iter().zip(errors).collect()
    }
}

/// Adds (1/ω) Σ K sin ωt Δt at each frequency (column), for each entry of K (row). `values` has those
/// at a block of times (columns).
fn add_sine_transform(sums: &mut Mat<f64>, values: &Mat<f64>, omegas: &[f64], times: &[f64]) {
    let mut sines = Sines::new(omegas, times);
    let mut weights = Mat::zeros(omegas.len(), times.len());
    let widths: Vec<f64> = omegas.iter().map(|omega| (times[1] - times[0]) / omega).collect();
    for column in 0..times.len() {
        let factors = sines.values.iter().zip(&widths);
        for (weight, (sin, width)) in weights.col_as_slice_mut(column).iter_mut().zip(factors) {
            *weight = sin * width;
        }
        sines.step();
    }
    add_product(sums.as_mut(), 1.0, values.as_ref(), weights.transpose());
}

/// sin ωt of some frequencies, through a block of even times. Each time follows from the one before by
/// a rotation, whose round-off has no room to grow within a block.
struct Sines {
    values: Vec<f64>,
    cosines: Vec<f64>,
    /// The sine and the cosine of each frequency's turn in a step.
    turns: (Vec<f64>, Vec<f64>),
}

impl Sines {
    /// At the first of the times.
    fn new(omegas: &[f64], times: &[f64]) -> Self {
        let turned_by = |time: f64| omegas.iter().map(|omega| (omega * time).sin_cos()).unzip();
        let (values, cosines) = turned_by(times[0]);
        Self { values, cosines, turns: turned_by(times[1] - times[0]) }
    }

    fn step(&mut self) {
        let turns = self.turns.0.iter().zip(&self.turns.1);
        for ((sin, cos), (s, c)) in self.values.iter_mut().zip(&mut self.cosines).zip(turns) {
            (*sin, *cos) = (*cos * s + *sin * c, *cos * c - *sin * s);
        }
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

/// The weight of each node (row) in ∫ B cos ωt dω at a block of times (columns), for a B that is linear
/// between the nodes and falls to zero at the last. By parts, a piece gives −ΔB times its mean of
/// sin(ωt)/t. With its middle m and its half width h, that mean is sin mt · sin ht / ht².
fn cosine_weights(nodes: &[f64], times: &[f64]) -> Mat<f64> {
    let (middles, halves): (Vec<f64>, Vec<f64>) =
        nodes.array_windows().map(|[from, to]| (0.5 * (from + to), 0.5 * (to - from))).unzip();
    let [mut of_middles, mut of_halves] = [&middles, &halves].map(|it| Sines::new(it, times));
    let mut weights = Mat::zeros(nodes.len(), times.len());
    let mut means = middles.clone();
    for (column, &time) in times.iter().enumerate() {
        // At t = 0, which comes first, the mean is m.
        if time > 0.0 {
            let sines = of_middles.values.iter().zip(&of_halves.values);
            for ((mean, half), (a, b)) in means.iter_mut().zip(&halves).zip(sines) {
                *mean = a * b / (half * time * time);
            }
        }
        let weights = weights.col_as_slice_mut(column);
        weights[0] = means[0];
        for (weight, [before, mean]) in weights[1..].iter_mut().zip(means.array_windows()) {
            *weight = mean - before;
        }
        of_middles.step();
        of_halves.step();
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
    for (time, function) in found.times.iter().zip(&found.functions) {
        let exact = 0.5 * (1.0 + time) * (-time).exp();
        assert!((function[0] - exact).abs() < 2e-4, "{time}");
    }
    // It has died out after 10 s, which is within the first block.
    assert_eq!(found.times.len(), BLOCK);
    assert!(found.ogilvie_errors().iter().all(|&(_, error)| error < SETTLED));
}
