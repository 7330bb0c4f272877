//! Added mass and damping as functions of the frequency, interpolated between those solved.

use nalgebra::DMatrix;

use crate::results::{BodySummary, Frequency, Mode, Motion};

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

/// A and B at one frequency, with moments and angles brought to the unit of the other entries.
#[derive(Clone)]
pub(crate) struct Coefficients {
    pub omega: f64,
    pub(super) added_mass: DMatrix<f64>,
    pub(super) damping: DMatrix<f64>,
}

/// At one heading.
#[derive(Clone)]
pub(crate) struct Curves {
    /// What the row and the column of each mode are divided by.
    pub(super) arms: Vec<f64>,
    /// In rising order of frequency.
    pub(super) samples: Vec<Coefficients>,
}

impl Curves {
    pub fn new(bodies: &[BodySummary], entries: &[Frequency]) -> Self {
        let arm = |mode: Mode| match mode.motion {
            Motion::Rotation => bodies[mode.body].length,
            Motion::Horizontal | Motion::Heave => 1.0,
        };
        let mut curves =
            Self { arms: Mode::all(bodies.len()).map(arm).collect(), samples: Vec::new() };
        curves.add(entries);
        curves
    }

    /// Takes in those of finite frequency.
    pub fn add(&mut self, entries: &[Frequency]) {
        for entry in entries.iter().filter(|entry| entry.omega.is_finite()) {
            let (added_mass, damping) =
                (self.scaled(&entry.added_mass), self.scaled(&entry.damping));
            self.samples.push(Coefficients { omega: entry.omega, added_mass, damping });
        }
        self.samples.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        self.samples.dedup_by(|next, kept| next.omega - kept.omega < SAME * kept.omega);
    }

    pub(super) fn scaled(&self, rows: &[Vec<f64>]) -> DMatrix<f64> {
        let arms = &self.arms;
        DMatrix::from_fn(arms.len(), arms.len(), |i, j| rows[i][j] / (arms[i] * arms[j]))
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
        let [before, after] = [above - 1, above].map(|it| self.samples[it].added_mass.trace());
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
        let size = fine.added_mass.amax().max(fine.damping.amax() / omega);
        let of_damping = (fine.damping - rough.damping).amax() / omega;
        (fine.added_mass - rough.added_mass).amax().max(of_damping) / size.max(f64::MIN_POSITIVE)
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
