//! The measure of error: how far two sets of results lie apart.
//!
//! Moments and angles are first brought to the unit of the other entries by the body's length.

use super::bodies::Bodies;
use crate::linalg::Complex;
use crate::results::{ErrorEstimate, Frequency, LoadCase};
use crate::settings::Settings;

/// A quantity's size counts as at least this share of its natural unit, so that one which vanishes
/// has an error too.
const LEAST_SIZE: f64 = 0.01;

/// A floating body's drift is a small difference of large terms, so its unit is this much larger.
const FLOATING_DRIFT: f64 = 10.0;

/// The largest difference over the largest wanted entry, from pairs of (found, wanted).
pub(super) fn relative_difference<T: Into<Complex>>(
    pairs: impl IntoIterator<Item = (T, T)>,
    unit: f64,
) -> f64 {
    let mut difference = 0.0f64;
    let mut size = (LEAST_SIZE * unit).powi(2);
    for (found, wanted) in pairs {
        let (found, wanted): (Complex, Complex) = (found.into(), wanted.into());
        if !found.is_finite() || !wanted.is_finite() {
            return f64::INFINITY;
        }
        difference = difference.max((found - wanted).norm_sqr());
        size = size.max(wanted.norm_sqr());
    }
    (difference / size).sqrt()
}

/// Gives each kind of quantity its relative difference.
#[derive(Clone, Copy)]
pub(crate) struct ErrorNorm<'a> {
    pub settings: &'a Settings,
    pub bodies: &'a Bodies,
}

impl ErrorNorm<'_> {
    /// The largest among all that is reported at one frequency.
    pub fn difference(&self, found: &Frequency, wanted: &Frequency) -> ErrorEstimate {
        let mut linear = vec![
            self.of_masses(&found.added_mass, &wanted.added_mass, 1.0),
            self.of_masses(&found.damping, &wanted.damping, found.omega),
            self.of_forces(&found.excitation, &wanted.excitation),
            of_waves(
                [found.reflection, found.transmission],
                [wanted.reflection, wanted.transmission],
            ),
            self.of_probes(found, wanted),
        ];
        linear.extend(self.of_parts(found, wanted));
        let forces = found.mean_force.values().zip(wanted.mean_force.values());
        let mut mean: Vec<f64> = forces.map(|(a, b)| self.of_mean_forces(a, b, false)).collect();
        if let (Some(found), Some(wanted)) = (&found.floating, &wanted.floating) {
            linear.push(self.of_motions(&found.rao, &wanted.rao));
            linear.push(self.of_forces(&found.restraint, &wanted.restraint));
            linear.push(of_waves(
                [found.reflection, found.transmission],
                [wanted.reflection, wanted.transmission],
            ));
            mean.push(self.of_mean_forces(&found.mean_force, &wanted.mean_force, true));
        }
        ErrorEstimate {
            linear: linear.into_iter().fold(0.0, f64::max),
            mean_force: mean.into_iter().reduce(f64::max),
            corner_strength: self.of_corner_strengths(found, wanted),
        }
    }

    /// The largest change in a mean force if it took the elevation beside a sloping waterline.
    /// Both must come from the same cells, so that the points are the same.
    pub fn beside_waterlines(&self, found: &Frequency, wanted: &Frequency) -> f64 {
        let mut largest = 0.0f64;
        for (case, samples) in &found.beside_waterlines {
            let floating =
                wanted.floating.as_ref().filter(|_| case == LoadCase::Floating.name(&[]));
            let force = floating.map_or_else(|| &wanted.mean_force[case], |it| &it.mean_force);
            for (a, b) in samples.iter().zip(&wanted.beside_waterlines[case]) {
                let changed: Vec<f64> =
                    (0..force.len()).map(|i| force[i] + (a[i] - b[i])).collect();
                largest = largest.max(self.of_mean_forces(&changed, force, floating.is_some()));
            }
        }
        largest
    }

    /// Of all corners together, in each load case. The unit is the strength of a plate as large as
    /// the body, which moves with unit amplitude.
    fn of_corner_strengths(&self, found: &Frequency, wanted: &Frequency) -> Option<f64> {
        let speed = if found.omega.is_finite() { found.omega } else { 1.0 };
        let of_case = |(case, found): (&String, &Vec<Complex>)| {
            // The paper's spaces may enrich fewer corners than their reference.
            let wanted = wanted.corner_strength.get(case).filter(|it| it.len() == found.len())?;
            let mode = self.bodies.modes.iter().position(|mode| mode == case);
            let arm = mode.map_or(1.0, |mode| self.bodies.arm(mode));
            let pairs = found.iter().copied().zip(wanted.iter().copied());
            Some(relative_difference(pairs, speed * arm * self.bodies.length().sqrt()))
        };
        found.corner_strength.iter().filter_map(of_case).reduce(f64::max)
    }

    /// Of added masses, or of dampings with ω as `factor`.
    pub(super) fn of_masses(&self, found: &[Vec<f64>], wanted: &[Vec<f64>], factor: f64) -> f64 {
        let mut pairs = Vec::new();
        for (i, (found, wanted)) in found.iter().zip(wanted).enumerate() {
            for (j, (found, wanted)) in found.iter().zip(wanted).enumerate() {
                let arms = self.bodies.arm(i) * self.bodies.arm(j);
                pairs.push((found / arms, wanted / arms));
            }
        }
        relative_difference(pairs, factor * self.settings.density * self.bodies.unit_volume())
    }

    /// Of first-order forces, per unit wave amplitude.
    pub(super) fn of_forces(&self, found: &[Complex], wanted: &[Complex]) -> f64 {
        let pairs = found.iter().zip(wanted).enumerate();
        let arm = |mode| self.bodies.arm(mode);
        relative_difference(
            pairs.map(|(mode, (a, b))| (a / arm(mode), b / arm(mode))),
            self.unit_force(),
        )
    }

    fn of_motions(&self, found: &[Complex], wanted: &[Complex]) -> f64 {
        let pairs = found.iter().zip(wanted).enumerate();
        let arm = |mode| self.bodies.arm(mode);
        relative_difference(pairs.map(|(mode, (a, b))| (a * arm(mode), b * arm(mode))), 1.0)
    }

    pub(super) fn of_mean_forces(&self, found: &[f64], wanted: &[f64], floating: bool) -> f64 {
        let unit =
            self.unit_force() / self.bodies.length() * if floating { FLOATING_DRIFT } else { 1.0 };
        let pairs = found.iter().zip(wanted).enumerate();
        let arm = |mode| self.bodies.arm(mode);
        relative_difference(pairs.map(|(mode, (a, b))| (a / arm(mode), b / arm(mode))), unit)
    }

    /// Of the load on each part in each load case.
    fn of_parts(&self, found: &Frequency, wanted: &Frequency) -> Vec<f64> {
        let length = self.bodies.length();
        let unit = self.unit_pressure(found) * self.bodies.unit_volume() / length;
        let loads = |entry: &Frequency| -> Vec<[Complex; 3]> {
            let loads = entry.parts.values().flat_map(|part| part.values());
            loads.map(|&[x, y, moment]| [x, y, moment / length]).collect()
        };
        let pairs = loads(found).into_iter().zip(loads(wanted));
        pairs
            .map(|(found, wanted)| relative_difference(found.into_iter().zip(wanted), unit))
            .collect()
    }

    /// Of the pressures at all probes together.
    fn of_probes(&self, found: &Frequency, wanted: &Frequency) -> f64 {
        let pressures = |entry: &Frequency| -> Vec<Complex> {
            entry
                .probes
                .iter()
                .flat_map(|probe| probe.values())
                .map(|probe| probe.pressure)
                .collect()
        };
        relative_difference(
            pressures(found).into_iter().zip(pressures(wanted)),
            self.unit_pressure(found),
        )
    }

    fn unit_force(&self) -> f64 {
        self.settings.density * self.settings.gravity * self.bodies.unit_volume()
            / self.bodies.length()
    }

    /// Of a unit amplitude, or at infinite frequency of a unit acceleration.
    fn unit_pressure(&self, entry: &Frequency) -> f64 {
        let head =
            if entry.omega.is_finite() { self.settings.gravity } else { self.bodies.length() };
        self.settings.density * head
    }
}

/// Of the reflected and the transmitted wave.
fn of_waves(found: [Option<Complex>; 2], wanted: [Option<Complex>; 2]) -> f64 {
    relative_difference(found.into_iter().flatten().zip(wanted.into_iter().flatten()), 1.0)
}
