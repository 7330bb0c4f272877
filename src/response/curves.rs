//! Added mass and damping as functions of the frequency, interpolated between those solved.

use nalgebra::DMatrix;

use crate::hydrodynamics::{Coefficients, Hydrodynamics};
use crate::modes::Modes;

/// The interpolant is the polynomial through this many samples. One through two fewer tells its
/// error.
const STENCIL: usize = 6;

/// A sample nearer to the last one of a stencil than this share of the interval is skipped, as the
/// polynomial would magnify their round-off.
const LEAST_SPACING: f64 = 0.3;

/// An error below this leaves the shape of the curves as it is.
const RESOLVED: f64 = 1e-2;

/// Frequencies that differ by less than this share are one.
const SAME: f64 = 1e-9;

/// The coefficients at one heading.
#[derive(Clone)]
pub(crate) struct Curves {
    /// The product of the arms of each pair of modes. Dividing by it brings all entries to one unit.
    pub(super) arms: DMatrix<f64>,
    /// In rising order of frequency.
    pub(super) samples: Vec<Coefficients>,
}

impl Curves {
    /// The curves through these samples, which must be of finite frequency.
    pub fn new(modes: &Modes, samples: impl IntoIterator<Item = Coefficients>) -> Self {
        let arms = DMatrix::from_fn(modes.len(), modes.len(), |i, j| modes[i].arm * modes[j].arm);
        let mut curves = Self { arms, samples: Vec::new() };
        curves.add_samples(samples);
        curves
    }

    /// The curves through the waves of some hydrodynamics at one heading.
    pub fn at_heading(modes: &Modes, water: &Hydrodynamics, heading: f64) -> Self {
        let mut curves = Self::new(modes, []);
        curves.add(water, heading);
        curves
    }

    pub fn add(&mut self, water: &Hydrodynamics, heading: f64) {
        let waves = water.at_heading(heading).into_iter();
        self.add_samples(waves.map(|wave| water.waves[wave].coefficients.clone()));
    }

    pub(super) fn add_samples(&mut self, samples: impl IntoIterator<Item = Coefficients>) {
        self.samples.extend(samples);
        self.samples.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        self.samples.dedup_by(|next, kept| next.omega - kept.omega < SAME * kept.omega);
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
        polynomial(&self.stencil(above - 1), omega)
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
        self.samples.retain(|sample| is_kept(sample.omega));
    }

    /// The likely error of A − iB/ω between this sample and the next, over its largest entry.
    pub fn error_after(&self, sample: usize) -> f64 {
        let stencil = self.stencil(sample);
        if stencil.len() < STENCIL {
            return f64::INFINITY;
        }
        let omega = 0.5 * (stencil[0].omega + stencil[1].omega);
        let [fine, rough] =
            [STENCIL, STENCIL - 2].map(|count| polynomial(&stencil[..count], omega));
        let largest = |added_mass: &DMatrix<f64>, damping: &DMatrix<f64>| {
            self.scaled(added_mass).amax().max(self.scaled(damping).amax() / omega)
        };
        let size = largest(&fine.added_mass, &fine.damping).max(f64::MIN_POSITIVE);
        largest(&(fine.added_mass - rough.added_mass), &(fine.damping - rough.damping)) / size
    }

    /// This sample and the next, and then others from each side in turn.
    fn stencil(&self, sample: usize) -> Vec<&Coefficients> {
        let (below, above) = self.samples.split_at(sample + 1);
        let mut ends = [&below[sample], &above[0]];
        let least = LEAST_SPACING * (ends[1].omega - ends[0].omega);
        let (mut below, mut above) = (below.iter().rev(), above.iter());
        let mut stencil = ends.to_vec();
        for _ in 0..STENCIL {
            let lower = below.find(|it| ends[0].omega - it.omega > least);
            let higher = above.find(|it| it.omega - ends[1].omega > least);
            ends = [lower.unwrap_or(ends[0]), higher.unwrap_or(ends[1])];
            stencil.extend(lower.into_iter().chain(higher));
        }
        stencil.truncate(STENCIL);
        stencil
    }
}

/// Lagrange's formula.
pub(super) fn polynomial(samples: &[&Coefficients], omega: f64) -> Coefficients {
    let zeros = DMatrix::zeros(samples[0].damping.nrows(), samples[0].damping.ncols());
    let mut sum = Coefficients { omega, added_mass: zeros.clone(), damping: zeros };
    for sample in samples {
        let others = samples.iter().map(|it| it.omega).filter(|&other| other != sample.omega);
        let weight: f64 = others.map(|other| (omega - other) / (sample.omega - other)).product();
        sum.added_mass.zip_apply(&sample.added_mass, |sum, value| *sum += weight * value);
        sum.damping.zip_apply(&sample.damping, |sum, value| *sum += weight * value);
    }
    sum
}
