//! The water's answer as a function of the frequency, interpolated between those solved.

use nalgebra::{DMatrix, DVector};

use crate::hydrodynamics::{AtWave, Coefficients, Hydrodynamics};
use crate::model::Water;
use crate::modes::Modes;

/// The interpolant is the polynomial through this many samples. One through two fewer tells its
/// error.
const STENCIL: usize = 6;

/// A sample nearer to the last one of a stencil than this share of the interval is skipped, as the
/// polynomial would magnify their round-off.
const LEAST_SPACING: f64 = 0.3;

/// An error below this leaves the shape of the curves as it is.
const RESOLVED: f64 = 1e-2;

/// An error of the levels below this leaves the shape of their peaks as it is.
const LEVELS_RESOLVED: f64 = 0.1;

/// Frequencies that differ by less than this share are one.
const SAME: f64 = 1e-9;

/// The coefficients at one heading.
#[derive(Clone)]
pub(crate) struct Curves {
    /// The product of the arms of each pair of modes. Dividing by it brings all entries to one unit.
    pub(super) arms: DMatrix<f64>,
    /// In rising order of frequency.
    pub(super) samples: Vec<Coefficients>,
    /// At each sample, the squared amplitudes of the held bodies' results over their natural sizes. They
    /// show the resonances of a gap also where there is no body. Empty if they are not followed.
    pub(super) levels: Vec<DVector<f64>>,
}

impl Curves {
    /// The curves through these samples, which must be of finite frequency.
    pub fn new(modes: &Modes, samples: impl IntoIterator<Item = Coefficients>) -> Self {
        let arms = DMatrix::from_fn(modes.len(), modes.len(), |i, j| modes[i].arm * modes[j].arm);
        let mut curves = Self { arms, samples: Vec::new(), levels: Vec::new() };
        curves.add_samples(samples);
        curves
    }

    /// The curves through the waves of some hydrodynamics at one heading.
    pub fn at_heading(modes: &Modes, water: &Hydrodynamics, heading: f64) -> Self {
        let mut curves = Self::new(modes, []);
        curves.add(water, heading, None);
        curves
    }

    /// Takes in the waves of more hydrodynamics. With `levels_in`, the levels are followed too.
    pub fn add(&mut self, water: &Hydrodynamics, heading: f64, levels_in: Option<&Water>) {
        let waves: Vec<&AtWave> =
            water.at_heading(heading).into_iter().map(|it| &water.waves[it]).collect();
        if let Some(levels_in) = levels_in {
            self.levels.extend(waves.iter().map(|at| levels(levels_in, at)));
        }
        self.add_samples(waves.iter().map(|at| at.coefficients.clone()));
    }

    fn add_samples(&mut self, samples: impl IntoIterator<Item = Coefficients>) {
        self.samples.extend(samples);
        let omegas = self.omegas();
        let mut order: Vec<usize> = (0..omegas.len()).collect();
        order.sort_by(|&a, &b| omegas[a].total_cmp(&omegas[b]));
        order.dedup_by(|next, kept| omegas[*next] - omegas[*kept] < SAME * omegas[*kept]);
        self.keep(&order);
    }

    /// Keeps the samples with these indices, in that order.
    fn keep(&mut self, indices: &[usize]) {
        self.samples = indices.iter().map(|&index| self.samples[index].clone()).collect();
        self.levels = indices.iter().filter_map(|&index| self.levels.get(index).cloned()).collect();
    }

    /// A matrix over the modes, with all its entries in one unit.
    pub(super) fn scaled(&self, matrix: &DMatrix<f64>) -> DMatrix<f64> {
        matrix.component_div(&self.arms)
    }

    /// The frequencies of the samples, rising.
    pub fn omegas(&self) -> Vec<f64> {
        self.samples.iter().map(|sample| sample.omega).collect()
    }

    /// Beyond the samples, the values are those of the nearest.
    pub fn at(&self, omega: f64) -> Coefficients {
        let above = self.samples.partition_point(|sample| sample.omega <= omega);
        if above == 0 || above == self.samples.len() || self.samples[above - 1].omega == omega {
            return Coefficients { omega, ..self.samples[above.max(1) - 1].clone() };
        }
        self.polynomial_through(&self.stencil(above - 1), omega)
    }

    fn polynomial_through(&self, stencil: &[usize], omega: f64) -> Coefficients {
        polynomial(&stencil.iter().map(|&index| &self.samples[index]).collect::<Vec<_>>(), omega)
    }

    /// The levels at a frequency. Beyond the samples, they are those of the nearest.
    fn levels_at(&self, omega: f64) -> DVector<f64> {
        let above = self.samples.partition_point(|sample| sample.omega <= omega);
        if above == 0 || above == self.samples.len() {
            return self.levels[above.max(1) - 1].clone();
        }
        self.levels_through(&self.stencil(above - 1), omega)
    }

    /// How far the levels between two frequencies lie from a straight line, each over its greater end or
    /// over 1. It is 0 where they are not followed, or not resolved.
    pub fn bend_of_levels(&self, [from, to]: [f64; 2]) -> f64 {
        let first = self.samples.partition_point(|sample| sample.omega <= from);
        let end = self.samples.partition_point(|sample| sample.omega < to);
        let interval = first.clamp(1, self.samples.len() - 1) - 1;
        if self.levels.is_empty()
            || (first >= end && self.error_of_levels_after(interval) > LEVELS_RESOLVED)
        {
            return 0.0;
        }
        let ends = [from, to].map(|omega| self.levels_at(omega));
        let sizes = ends[0].zip_map(&ends[1], |a, b| a.max(b).max(1.0));
        let mut bend = 0.0f64;
        for omega in (first..end).map(|index| self.samples[index].omega).chain([0.5 * (from + to)])
        {
            let chord = ends[0].lerp(&ends[1], (omega - from) / (to - from));
            bend = bend.max((self.levels_at(omega) - chord).component_div(&sizes).amax());
        }
        bend
    }

    /// For each level that peaks above `least` between the ends of the samples, the frequency of its peak.
    pub fn peaks_of_levels(&self, least: f64) -> Vec<f64> {
        let mut peaks = Vec::new();
        for level in 0..self.levels.first().map_or(0, DVector::len) {
            let values: Vec<f64> = self.levels.iter().map(|levels| levels[level]).collect();
            let is_peak = |&it: &usize| values[it] > least.max(values[it - 1]).max(values[it + 1]);
            let highest = (1..values.len() - 1)
                .filter(is_peak)
                .max_by(|&a, &b| values[a].total_cmp(&values[b]));
            peaks.extend(highest.map(|index| self.samples[index].omega));
        }
        peaks
    }

    fn levels_through(&self, stencil: &[usize], omega: f64) -> DVector<f64> {
        let nodes: Vec<f64> = stencil.iter().map(|&index| self.samples[index].omega).collect();
        let mut sum = DVector::zeros(self.levels[0].len());
        for (&index, weight) in stencil.iter().zip(lagrange_weights(&nodes, omega)) {
            sum.axpy(weight, &self.levels[index], 1.0);
        }
        sum
    }

    /// The likely error of the levels between this sample and the next, each over itself or over 1.
    /// It is 0 if they are not followed.
    pub fn error_of_levels_after(&self, sample: usize) -> f64 {
        let stencil = self.stencil(sample);
        if self.levels.is_empty() || stencil.len() < STENCIL {
            return 0.0;
        }
        let omega = 0.5 * (self.samples[sample].omega + self.samples[sample + 1].omega);
        let [fine, rough] =
            [STENCIL, STENCIL - 2].map(|it| self.levels_through(&stencil[..it], omega));
        fine.zip_map(&rough, |fine, rough| (fine - rough) / fine.abs().max(1.0)).amax()
    }

    /// Whether the samples round a frequency are close enough together to show the curves' shape.
    pub fn are_resolved_at(&self, omega: f64) -> bool {
        let above = self.samples.partition_point(|sample| sample.omega <= omega);
        self.error_after(above.clamp(1, self.samples.len() - 1) - 1) < RESOLVED
    }

    /// Whether the added mass jumps from +∞ to −∞ there, as it does where a closed tank sloshes.
    /// The samples must have been refined as far as they will be.
    pub fn has_pole_at(&self, omega: f64) -> bool {
        let above = self.samples.partition_point(|sample| sample.omega <= omega);
        let above = above.clamp(1, self.samples.len() - 1);
        let [before, after] =
            [above - 1, above].map(|it| self.scaled(&self.samples[it].added_mass).trace());
        before > 0.0 && after < 0.0 && !self.are_resolved_at(omega)
    }

    pub fn retain(&mut self, is_kept: impl Fn(f64) -> bool) {
        let kept: Vec<usize> =
            (0..self.samples.len()).filter(|&it| is_kept(self.samples[it].omega)).collect();
        self.keep(&kept);
    }

    /// The likely error of A − iB/ω between this sample and the next, over its largest entry.
    pub fn error_after(&self, sample: usize) -> f64 {
        let stencil = self.stencil(sample);
        if stencil.len() < STENCIL {
            return f64::INFINITY;
        }
        let omega = 0.5 * (self.samples[sample].omega + self.samples[sample + 1].omega);
        let [fine, rough] =
            [STENCIL, STENCIL - 2].map(|count| self.polynomial_through(&stencil[..count], omega));
        let largest = |added_mass: &DMatrix<f64>, damping: &DMatrix<f64>| {
            self.scaled(added_mass).amax().max(self.scaled(damping).amax() / omega)
        };
        let size = largest(&fine.added_mass, &fine.damping).max(f64::MIN_POSITIVE);
        largest(&(fine.added_mass - rough.added_mass), &(fine.damping - rough.damping)) / size
    }

    /// The indices of this sample and the next, and then of others from each side in turn.
    fn stencil(&self, sample: usize) -> Vec<usize> {
        let omega = |index: usize| self.samples[index].omega;
        let least = LEAST_SPACING * (omega(sample + 1) - omega(sample));
        let mut below = (0..sample).rev();
        let mut above = sample + 2..self.samples.len();
        let mut ends = [sample, sample + 1];
        let mut stencil = ends.to_vec();
        for _ in 0..STENCIL {
            let lower = below.find(|&index| omega(ends[0]) - omega(index) > least);
            let higher = above.find(|&index| omega(index) - omega(ends[1]) > least);
            ends = [lower.unwrap_or(ends[0]), higher.unwrap_or(ends[1])];
            stencil.extend(lower.into_iter().chain(higher));
        }
        stencil.truncate(STENCIL);
        stencil
    }
}

/// See [`Curves::levels`]. A wave must come in.
fn levels(water: &Water, at: &AtWave) -> DVector<f64> {
    let bodies = &water.bodies;
    let incident = at.incident();
    let outputs = &incident.outputs;
    let unit_force = water.specific_weight() * bodies.unit_volume() / bodies.length();
    let mut amplitudes: Vec<_> =
        outputs.reflection.into_iter().chain(outputs.transmission).collect();
    for (force, mode) in incident.excitation.iter().zip(bodies.modes.iter()) {
        amplitudes.push(force / (mode.arm * unit_force));
    }
    amplitudes.extend(outputs.probes.iter().map(|probe| probe.pressure / water.specific_weight()));
    DVector::from_iterator(amplitudes.len(), amplitudes.iter().map(|it| it.norm_sqr()))
}

/// The weight of each node in the polynomial through them all, by Lagrange's formula.
pub(super) fn lagrange_weights(nodes: &[f64], omega: f64) -> impl Iterator<Item = f64> {
    nodes.iter().map(move |&node| {
        let others = nodes.iter().filter(|&&other| other != node);
        others.map(|other| (omega - other) / (node - other)).product()
    })
}

/// The polynomial through some samples.
pub(super) fn polynomial(samples: &[&Coefficients], omega: f64) -> Coefficients {
    let zeros = DMatrix::zeros(samples[0].damping.nrows(), samples[0].damping.ncols());
    let mut sum = Coefficients { omega, added_mass: zeros.clone(), damping: zeros };
    let nodes: Vec<f64> = samples.iter().map(|sample| sample.omega).collect();
    for (sample, weight) in samples.iter().zip(lagrange_weights(&nodes, omega)) {
        sum.added_mass.zip_apply(&sample.added_mass, |sum, value| *sum += weight * value);
        sum.damping.zip_apply(&sample.damping, |sum, value| *sum += weight * value);
    }
    sum
}
