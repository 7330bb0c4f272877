//! The evenly spaced frequencies over which a sea's slow loads are summed. Their differences are
//! multiples of the same step.

use std::f64::consts::TAU;

use crate::hydrodynamics::Hydrodynamics;
use crate::modes::LoadCase;
use crate::response::regular::WaveResponse;
use crate::response::transfer::drift;
use crate::waves::SeaState;

/// The longest step, as a share of the peak frequency. It resolves the peak of a JONSWAP sea.
const LONGEST_STEP: f64 = 1.0 / 28.0;

/// For a narrow resonance in the drift, the step is divided by up to this.
const FINEST: usize = 8;

/// The step is halved until the level of the slowest loads, ∫ S²F² dω, is right to this share.
const TOLERANCE: f64 = 0.02;

/// The share of that level that may lie above the last frequency.
const LEFT_OUT: f64 = 2e-3;

/// The spectrum of the loads is smooth, so each difference is this many times the one before.
const GROWTH: f64 = 1.15;

/// The frequencies `step` times each number from `first` to `last`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Lattice {
    pub step: f64,
    pub first: usize,
    pub last: usize,
}

impl Lattice {
    /// The lattice that suits a sea, within the frequencies that were solved at a heading.
    pub fn new(
        water: &Hydrodynamics,
        response: &[WaveResponse],
        heading: f64,
        sea: SeaState,
    ) -> Self {
        let waves = water.at_heading(heading);
        let omegas: Vec<f64> = waves.iter().map(|&wave| water.waves[wave].wave.omega).collect();
        let drift_at =
            |wave: usize| response[wave].mean_load(LoadCase::Floating).map(|it| drift(&it.force));
        let drifts: Vec<f64> = waves.iter().map(|&wave| drift_at(wave).unwrap_or(0.0)).collect();
        let levels = |lattice: Self| -> Vec<f64> {
            let frequencies = lattice.omegas();
            let level = |(&omega, variance): (&f64, f64)| {
                let (below, share) = bracket(&omegas, omega);
                let drift = drifts[below] + share * (drifts[below + 1] - drifts[below]);
                (variance * drift).powi(2) / lattice.step
            };
            frequencies.iter().zip(sea.variances(&frequencies)).map(level).collect()
        };

        let band = sea.band();
        let lowest = band.lowest.max(omegas[0]);
        let highest = band.end.min(omegas[omegas.len() - 1]);
        let longest = LONGEST_STEP * TAU / sea.parameters().tp;
        let finest = Self::between(longest / FINEST as f64, lowest, highest);
        let finest_levels = levels(finest);
        let total: f64 = finest_levels.iter().sum();
        let mut above = 0.0;
        let negligible = finest_levels.iter().rev().take_while(|&level| {
            above += level;
            above <= LEFT_OUT * total
        });
        let needed = (finest.last - negligible.count().min(finest.last)) as f64 * finest.step;
        let highest = needed.max(band.needed).min(highest);

        let mut lattice = Self::between(longest, lowest, highest);
        while lattice.step > 1.5 * finest.step
            && (levels(lattice).iter().sum::<f64>() - total).abs() > TOLERANCE * total
        {
            lattice = Self::between(0.5 * lattice.step, lowest, highest);
        }
        lattice
    }

    /// It has at least two frequencies.
    fn between(step: f64, lowest: f64, highest: f64) -> Self {
        let first = ((lowest / step).ceil() as usize).max(1);
        Self { step, first, last: ((highest / step) as usize).max(first + 1) }
    }

    pub fn highest(&self) -> f64 {
        self.last as f64 * self.step
    }

    /// The nearest lattice whose step is a multiple of another, and that multiple. It ends no later
    /// than `most` times that other step.
    pub(super) fn on_multiples_of(&self, step: f64, most: usize) -> (Self, usize) {
        let stride = ((self.step / step * (1.0 + 1e-9)) as usize).clamp(1, most / 2);
        let lowest = self.first as f64 * self.step * (1.0 - 1e-9);
        let lattice = Self::between(stride as f64 * step, lowest, self.highest() * (1.0 + 1e-9));
        let last = lattice.last.min(most / stride);
        (Self { first: lattice.first.min(last - 1), last, ..lattice }, stride)
    }

    pub(super) fn omegas(&self) -> Vec<f64> {
        (self.first..=self.last).map(|multiple| multiple as f64 * self.step).collect()
    }

    /// The differences at which the loads are summed, in steps. They rise from 0 to the greatest.
    pub(super) fn differences(&self) -> Vec<usize> {
        let greatest = self.last - self.first;
        let mut differences = Vec::new();
        let mut next = 0;
        while next < greatest {
            differences.push(next);
            next = (next + 1).max((GROWTH * next as f64).round() as usize);
        }
        differences.push(greatest);
        differences
    }
}

/// The interval of two or more rising nodes that holds a value, and how far along it that lies. Beyond
/// the nodes it is at the nearest one.
pub(super) fn bracket(nodes: &[f64], value: f64) -> (usize, f64) {
    let below = nodes.partition_point(|&node| node <= value).clamp(1, nodes.len() - 1) - 1;
    (below, ((value - nodes[below]) / (nodes[below + 1] - nodes[below])).clamp(0.0, 1.0))
}
