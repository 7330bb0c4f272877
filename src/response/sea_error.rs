//! The error of a sea's statistics: from the spacing of the frequencies, from the ends of their range,
//! and from the solution at each.
//!
//! Every statistic is an integral ∫ f S dω. A *gauge* holds the f of some statistics that are measured
//! together, as the error norm measures a quantity: the largest error over the largest of them.

use nalgebra::{DMatrix, DVector};

use super::transfer::Transfer;
use crate::linalg::Complex;
use crate::model::Design;
use crate::modes::BodyComponent;
use crate::results::ErrorEstimate;
use crate::waves::SeaState;

/// An amplitude counts as at least this share of its natural size, as in the error norm.
const LEAST_AMPLITUDE: f64 = 0.01;

/// A mean force or a power counts as at least this share of its natural size. It is far smaller, since
/// a body in a long swell has a small drift that still matters.
const LEAST_MEAN: f64 = 1e-4;

/// The error estimate of a mean force at one wave is relative to at least this share of its natural size.
const LEAST_MEAN_AT_A_WAVE: f64 = 0.1;

/// What a statistic does beyond the range is judged from the frequencies above this share of the highest.
const RECENT: f64 = 0.7;

/// A statistic that has levelled off may still move by this many times its recent change.
const FURTHER_CHANGE: f64 = 2.0;

/// Beyond the range, the square of an amplitude is taken to stay below this many times its greatest
/// within it. So a load that is zero, such as the restraint of a free body, has no error.
const MOST_GROWTH: f64 = 10.0;

/// An interval is too long if it holds this share of the error of the worst one.
const SHARE_OF_WORST: f64 = 0.1;

/// The worst relative error of a sea's statistics, by its cause.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SeaError {
    /// From the spacing of the frequencies.
    pub spacing: f64,
    /// From the waves below the lowest frequency.
    pub below: f64,
    /// From the waves above the highest frequency, in the amplitudes and the power.
    pub above: f64,
    /// From those waves, in the statistics that short waves dominate: mean forces and far waves.
    pub above_in_short_wave_statistics: f64,
    /// From the solution at each wave.
    pub solution: f64,
}

impl SeaError {
    /// The error from the waves above the highest frequency.
    pub fn tail(&self) -> f64 {
        self.above.max(self.above_in_short_wave_statistics)
    }

    pub fn total(&self) -> f64 {
        self.spacing + self.below + self.tail() + self.solution
    }
}

/// All gauges of one design, at the frequencies of a sea.
pub(super) struct Gauges<'a> {
    omegas: &'a [f64],
    /// Whether the highest frequency's waves are short for the bodies.
    reaches_short_waves: bool,
    list: Vec<Gauge>,
}

struct Gauge {
    /// f of each statistic (row) at each frequency (column), summed over the directions.
    values: DMatrix<f64>,
    /// The estimated error of those values, at each frequency.
    errors: DVector<f64>,
    kind: Kind,
}

#[derive(Clone, Copy)]
struct Kind {
    /// Whether the statistic is the root of its integral, which halves its relative error.
    is_amplitude: bool,
    /// Whether f levels off in short waves, so that the sum goes on beyond the range with its last value.
    levels_off: bool,
    /// The least f that the error is relative to.
    least: f64,
    /// What f may grow to beyond a range that ends before the waves are short.
    ceiling: f64,
}

/// What each wave of a sea does, and how well that is known.
pub(super) struct GaugedWaves<'a> {
    /// For each frequency in each direction, with the directions slowest.
    pub transfers: &'a [Transfer<'a>],
    /// With vortices, the same for the held bodies.
    pub held: Option<&'a [Transfer<'a>]>,
    /// The estimate at each of those. It is zero where there is none.
    pub estimates: &'a [ErrorEstimate],
    /// Each direction's share of the energy.
    pub shares: &'a [f64],
}

impl GaugedWaves<'_> {
    /// `at_wave` gives the values at one wave, and their error.
    fn gauge(
        &self,
        kind: Kind,
        at_wave: impl Fn(&Transfer, &ErrorEstimate) -> (Vec<f64>, f64),
    ) -> Option<Gauge> {
        let frequencies = self.transfers.len() / self.shares.len();
        let rows = at_wave(&self.transfers[0], &self.estimates[0]).0.len();
        let mut values = DMatrix::zeros(rows, frequencies);
        let mut errors = DVector::zeros(frequencies);
        for (index, (transfer, estimate)) in self.transfers.iter().zip(self.estimates).enumerate() {
            let (found, error) = at_wave(transfer, estimate);
            // A statistic is not given if any of its waves is withheld.
            if found.len() != rows || rows == 0 {
                return None;
            }
            let share = self.shares[index / frequencies];
            values.column_mut(index % frequencies).axpy(share, &DVector::from_vec(found), 1.0);
            errors[index % frequencies] += share * error;
        }
        Some(Gauge { values, errors, kind })
    }

    /// The gauge of some amplitudes, which `list` gives in units of their natural size.
    fn amplitudes(
        &self,
        levels_off: bool,
        list: impl Fn(&Transfer) -> Vec<Complex>,
    ) -> Option<Gauge> {
        let least = LEAST_AMPLITUDE.powi(2);
        self.gauge(
            Kind { is_amplitude: true, levels_off, least, ceiling: 1.0 },
            |transfer, estimate| {
                let squares: Vec<f64> = list(transfer).iter().map(Complex::norm_sqr).collect();
                let size = squares.iter().copied().fold(least, f64::max);
                (squares, 2.0 * estimate.linear * size)
            },
        )
    }
}

impl<'a> Gauges<'a> {
    pub fn new(
        design: &Design,
        omegas: &'a [f64],
        reaches_short_waves: bool,
        waves: &GaugedWaves,
    ) -> Self {
        let mut list = power_gauges(waves);
        list.extend(amplitude_gauges(design, waves));
        list.extend(mean_gauges(design, waves));
        Self { omegas, reaches_short_waves, list: list.into_iter().flatten().collect() }
    }

    /// The first gauge alone, which is that of the absorbed power if anything absorbs.
    pub fn of_absorbed_power(mut self) -> Self {
        self.list.truncate(1);
        self
    }

    /// The errors in a sea, and the intervals between frequencies that hold most of the spacing's.
    pub fn errors(&self, sea: SeaState) -> (SeaError, Vec<[f64; 2]>) {
        let last = self.omegas.len() - 1;
        let [below, above] = sea.variances_outside([self.omegas[0], self.omegas[last]]);
        let weights = DVector::from_vec(sea.variances(self.omegas));
        let halved = [0, 1].map(|parity| self.with_every_other(sea, parity) - &weights);
        let variance = weights.sum() + below + above;

        let mut error = SeaError::default();
        let mut worst_spaced = None;
        for gauge in &self.list {
            let Gauge { values, errors, kind } = gauge;
            let size = (values * &weights).amax().max(kind.least * variance);
            let size = if kind.is_amplitude { 2.0 * size } else { size };
            let spacing = halved.iter().map(|it| (values * it).amax()).fold(0.0, f64::max) / size;
            if spacing > error.spacing {
                error.spacing = spacing;
                worst_spaced = Some(gauge);
            }
            error.below = error.below.max(below * values.column(0).amax() / size);
            let tail = above * self.doubt_above(gauge) / size;
            let worst = if kind.levels_off {
                &mut error.above_in_short_wave_statistics
            } else {
                &mut error.above
            };
            *worst = worst.max(tail);
            error.solution = error.solution.max(errors.dot(&weights) / size);
        }
        // Two frequencies show nothing of what lies between them.
        if last < 2 {
            error.spacing = 1.0;
        }
        (error, worst_spaced.map_or(Vec::new(), |gauge| self.too_long(gauge, &weights)))
    }

    /// The weights of the rule that keeps the two ends, and every other frequency between them.
    fn with_every_other(&self, sea: SeaState, parity: usize) -> DVector<f64> {
        let last = self.omegas.len() - 1;
        let kept: Vec<usize> =
            (0..=last).filter(|&it| it % 2 == parity || it == 0 || it == last).collect();
        let omegas: Vec<f64> = kept.iter().map(|&index| self.omegas[index]).collect();
        let mut weights = DVector::zeros(self.omegas.len());
        for (index, variance) in kept.into_iter().zip(sea.variances(&omegas)) {
            weights[index] = variance;
        }
        weights
    }

    /// How far a gauge's values above the range may lie from what the sum takes them to be: their last
    /// values if they have levelled off, and else zero.
    fn doubt_above(&self, Gauge { values, kind, .. }: &Gauge) -> f64 {
        let last = self.omegas.len() - 1;
        let first = self.omegas.partition_point(|&omega| omega < RECENT * self.omegas[last]);
        let recent = values.columns_range(first.min(last - 1)..);
        if !self.reaches_short_waves {
            let ceiling = match kind.levels_off {
                true => kind.ceiling,
                false => kind.ceiling.min(MOST_GROWTH * values.amax()),
            };
            recent.amax().max(ceiling)
        } else if kind.levels_off {
            let changes = recent.column_iter().map(|column| (column - values.column(last)).amax());
            FURTHER_CHANGE * changes.fold(0.0, f64::max)
        } else {
            recent.amax()
        }
    }

    /// The intervals beside the frequencies at which a gauge's integrand bends most.
    fn too_long(&self, gauge: &Gauge, weights: &DVector<f64>) -> Vec<[f64; 2]> {
        let omegas = self.omegas;
        let last = omegas.len() - 1;
        let width = |index: usize| 0.5 * (omegas[last.min(index + 1)] - omegas[index.max(1) - 1]);
        let integrand = |index: usize| gauge.values.column(index) * (weights[index] / width(index));
        let mut bends = vec![0.0; omegas.len()];
        for index in 1..last {
            let share = (omegas[index] - omegas[index - 1]) / (2.0 * width(index));
            let chord = integrand(index - 1).lerp(&integrand(index + 1), share);
            bends[index] = (integrand(index) - chord).amax() * width(index);
        }
        let least = SHARE_OF_WORST * bends.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let intervals = omegas.array_windows().zip(bends.array_windows());
        intervals.filter(|(_, [from, to])| from.max(*to) > least).map(|(ends, _)| *ends).collect()
    }
}

/// The velocities at probes have no gauge: at the surface they grow with the frequency, so they depend
/// on how the spectrum is taken to end.
fn amplitude_gauges(design: &Design, waves: &GaugedWaves) -> Vec<Option<Gauge>> {
    let bodies = &design.bodies;
    let unit_force = design.unit_stiffness;
    let unit_pressure = unit_force * bodies.length() / bodies.unit_volume();
    let in_modes = |values: &[Complex], scale: &dyn Fn(f64) -> f64| -> Vec<Complex> {
        values
            .iter()
            .zip(bodies.modes.iter())
            .map(|(value, mode)| value * scale(mode.arm))
            .collect()
    };
    let as_force = |arm: f64| 1.0 / (arm * unit_force);
    let held = GaugedWaves { transfers: waves.held.unwrap_or(waves.transfers), ..*waves };
    let mut gauges = vec![
        waves.amplitudes(false, |wave| in_modes(&wave.motion, &|arm| arm)),
        held.amplitudes(false, |wave| in_modes(&wave.wave_load, &as_force)),
        waves.amplitudes(false, |wave| in_modes(&wave.restraint, &as_force)),
        waves.amplitudes(true, |wave| wave.outputs.reflection.into_iter().collect()),
        waves.amplitudes(true, |wave| wave.outputs.transmission.into_iter().collect()),
    ];
    let lines = design.restraints.lines.iter();
    let stiffest = lines.map(|line| line.stiffness).fold(f64::MIN_POSITIVE, f64::max);
    gauges.push(
        waves.amplitudes(false, |wave| wave.tension.iter().map(|it| it / stiffest).collect()),
    );
    for joint in 0..design.joints.list.len() {
        gauges.push(waves.amplitudes(false, |wave| {
            let [x, y, moment] = wave.devices.joints[joint].load.map(|load| load / unit_force);
            vec![x, y, moment / bodies.length()]
        }));
    }
    for (index, take_off) in design.take_offs.iter().enumerate() {
        gauges.push(
            waves.amplitudes(false, |it| vec![it.devices.take_offs[index].stroke * take_off.arm]),
        );
        gauges.push(waves.amplitudes(false, |it| {
            vec![it.devices.take_offs[index].force * as_force(take_off.arm)]
        }));
    }
    for chamber in 0..design.turbines.len() {
        gauges.push(
            waves.amplitudes(false, |it| {
                vec![it.devices.chambers[chamber].pressure / unit_pressure]
            }),
        );
    }
    let first = &waves.transfers[0].outputs;
    for part in 0..first.parts.len() {
        gauges.push(waves.amplitudes(false, |wave| {
            let [x, y, moment] = wave.outputs.parts[part].map(|load| load / unit_force);
            vec![x, y, moment / bodies.length()]
        }));
    }
    for probe in 0..first.probes.len() {
        gauges.push(
            waves.amplitudes(false, |it| vec![it.outputs.probes[probe].pressure / unit_pressure]),
        );
    }
    gauges
}

fn mean_gauges(design: &Design, waves: &GaugedWaves) -> Vec<Option<Gauge>> {
    let bodies = &design.bodies;
    let unit = design.unit_stiffness / bodies.length();
    let levelled = |wave: &Transfer| -> Vec<f64> {
        let mut force = wave.mean_force.clone();
        for (entry, value) in BodyComponent::all(bodies.list.len()).zip(&mut force) {
            let arm =
                if entry.component.is_moment() { bodies.list[entry.body].length } else { 1.0 };
            *value /= arm * unit;
        }
        force
    };
    let error_of_force = |wave: &Transfer, estimate: &ErrorEstimate| {
        let size = levelled(wave).into_iter().map(f64::abs).fold(LEAST_MEAN_AT_A_WAVE, f64::max);
        size * estimate.mean_force.unwrap_or(0.0)
    };
    let force = Kind { is_amplitude: false, levels_off: true, least: LEAST_MEAN, ceiling: 1.0 };
    vec![
        waves.gauge(force, |wave, estimate| (levelled(wave), error_of_force(wave, estimate))),
        waves.gauge(force, |wave, estimate| {
            (wave.drift.iter().map(|drift| drift / unit).collect(), error_of_force(wave, estimate))
        }),
    ]
}

fn power_gauges(waves: &GaugedWaves) -> Vec<Option<Gauge>> {
    let powers = waves.transfers.iter().map(|wave| wave.at.incident().power);
    let least_power = powers.fold(f64::INFINITY, f64::min);
    let power = Kind { is_amplitude: false, levels_off: false, least: LEAST_MEAN, ceiling: 0.0 };
    vec![
        waves.gauge(power, |wave, estimate| {
            let share = wave.absorbed_power.map(|power| power / least_power);
            (share.into_iter().collect(), 2.0 * estimate.linear * share.unwrap_or(0.0).abs())
        }),
        // The sea's own power is what an efficiency is over, and its energy what the coverage gives.
        waves.gauge(power, |wave, _| (vec![wave.at.incident().power / least_power], 0.0)),
    ]
}
