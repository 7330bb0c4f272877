//! The measure of error: how far two sets of results lie apart.
//!
//! Moments and angles are first brought to the unit of the other entries by the body's length.

use super::Scene;
use super::flows::FLOATING;
use crate::numerics::Complex;
use crate::results::{ErrorEstimate, Frequency};

/// The largest difference over the largest entry, which counts as at least a hundredth of `unit`.
pub(super) fn relative_gap<T: Into<Complex>>(
    pairs: impl IntoIterator<Item = (T, T)>,
    unit: f64,
) -> f64 {
    let (mut gap, mut size) = (0.0f64, (0.01 * unit).powi(2));
    for (value, wanted) in pairs {
        let (value, wanted): (Complex, Complex) = (value.into(), wanted.into());
        gap = if value.is_finite() && wanted.is_finite() {
            gap.max((value - wanted).norm_sqr())
        } else {
            f64::INFINITY
        };
        size = size.max(wanted.norm_sqr());
    }
    if gap.is_finite() { (gap / size).sqrt() } else { gap }
}

impl Scene<'_> {
    /// The largest relative differences among all that is reported at one frequency.
    pub fn gap(&self, entry: &Frequency, better: &Frequency) -> ErrorEstimate {
        let fixed = entry.mean_force.iter().zip(better.mean_force.values());
        let floating = entry.floating.iter().zip(&better.floating);
        let forces = (fixed
            .map(|((name, force), better)| self.mean_force_gap(name, force, better)))
        .chain(floating.map(|(own, better)| {
            self.mean_force_gap(FLOATING, &own.mean_force, &better.mean_force)
        }));
        let linear =
            self.coefficient_gaps(entry, better).into_iter().chain(self.local_gaps(entry, better));
        ErrorEstimate { linear: linear.fold(0.0, f64::max), mean_force: forces.reduce(f64::max) }
    }

    pub(super) fn mean_force_gap(&self, flow: &str, force: &[f64], better: &[f64]) -> f64 {
        // A floating body's drift is a small difference of large terms, so its least size is larger.
        let unit = self.weight() * if flow == FLOATING { 10.0 } else { 1.0 };
        let pairs = force.iter().zip(better).enumerate();
        relative_gap(
            pairs.map(|(mode, (own, better))| {
                (own / self.bodies.arm(mode), better / self.bodies.arm(mode))
            }),
            unit,
        )
    }

    fn weight(&self) -> f64 {
        self.settings.density * self.settings.gravity
    }

    fn coefficient_gaps(&self, entry: &Frequency, better: &Frequency) -> [f64; 6] {
        let (bodies, length) = (self.bodies, self.bodies.length());
        let matrices = |own: &[Vec<f64>], better: &[Vec<f64>], unit: f64| {
            let entries = (0..own.len())
                .flat_map(|i| (0..own.len()).map(move |j| (i, j, bodies.arm(i) * bodies.arm(j))));
            relative_gap(entries.map(|(i, j, arms)| (own[i][j] / arms, better[i][j] / arms)), unit)
        };
        let vectors = |own: &[Complex], better: &[Complex], power: i32, unit: f64| {
            let arms = (0..).map(|mode| bodies.arm(mode).powi(power));
            relative_gap(
                own.iter()
                    .zip(better)
                    .zip(arms)
                    .map(|((own, better), arm)| (own * arm, better * arm)),
                unit,
            )
        };
        let waves = |own: [Option<Complex>; 2], better: [Option<Complex>; 2]| {
            relative_gap(own.into_iter().flatten().zip(better.into_iter().flatten()), 1.0)
        };
        let (mass, floating) = (
            self.settings.density * length * length,
            entry.floating.as_ref().zip(better.floating.as_ref()),
        );
        [
            matrices(&entry.added_mass, &better.added_mass, mass),
            matrices(&entry.damping, &better.damping, entry.omega * mass),
            vectors(&entry.excitation, &better.excitation, -1, self.weight() * length),
            waves([entry.reflection, entry.transmission], [better.reflection, better.transmission]),
            floating.map_or(0.0, |(own, better)| vectors(&own.rao, &better.rao, 1, 1.0)),
            floating.map_or(0.0, |(own, better)| {
                waves([own.reflection, own.transmission], [better.reflection, better.transmission])
            }),
        ]
    }

    /// Of the loads on parts, and of the pressure at probes.
    fn local_gaps<'e>(
        &self,
        entry: &'e Frequency,
        better: &'e Frequency,
    ) -> impl Iterator<Item = f64> + 'e {
        let length = self.bodies.length();
        let pressure =
            if self.has_waves() { self.weight() } else { self.settings.density * length };
        let loads = |entry: &'e Frequency| {
            entry
                .parts
                .values()
                .flat_map(|part| part.values())
                .map(move |&[x, y, moment]| [x, y, moment / length])
        };
        let pressures = |entry: &'e Frequency| {
            entry.probes.iter().flat_map(|probe| probe.values()).map(|probe| probe.pressure)
        };
        let parts = loads(entry)
            .zip(loads(better))
            .map(move |(own, better)| relative_gap(own.into_iter().zip(better), pressure * length));
        parts.chain(
            (!entry.probes.is_empty())
                .then(|| relative_gap(pressures(entry).zip(pressures(better)), pressure)),
        )
    }
}
