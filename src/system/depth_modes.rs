//! The integrals b_m of an end's evanescent modes against the basis, at any frequency.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_4, PI};

use faer::{Mat, MatRef};

use super::open_end::{End, place};
use crate::numerics::{Buffer, Complex, add_scaled, product, vector, vectorised};
use crate::settings::Radiation;
use crate::space::{Space, Trace};
use crate::waves::evanescent_shifts;

/// Modes are summed this many at a time, in vector registers.
const GROUP: usize = 8;

/// The integrals as Taylor series in the shift δ_m about π/4.
pub(super) struct DepthModes {
    pub depth: f64,
    /// With the empty ones that fill the last group.
    count: usize,
    powers: usize,
    /// A column for each basis function. For each group of modes, and in that for each power of
    /// δ − π/4, there is a row for each mode.
    series: Buffer,
}

impl DepthModes {
    pub fn new(space: &Space, end: &End, unknowns: &[usize], count: usize) -> Self {
        let sizes = (1..).scan(1.0, |size, power| {
            Some(std::mem::replace(size, *size * FRAC_PI_4 / f64::from(power)))
        });
        let powers = sizes.take_while(|&size: &f64| size > 0.1f64.powf(space.digits)).count();
        let trace = Trace::new(space, end.faces.iter().copied(), |_| count as f64 * PI / end.depth);
        let mut series = Buffer::zeros(powers * count.next_multiple_of(GROUP), unknowns.len());
        let (mut waves, mut weighted, mut own) = <([Buffer; 2], [Buffer; 2], Buffer)>::default();
        for face in &trace.faces {
            let points = &trace.points[face.points.clone()];
            let heights: Vec<f64> =
                points.iter().map(|point| 1.0 + point.position.y / end.depth).collect();
            fill_waves(&heights, count, &mut waves);
            let mut factors: Vec<f64> = points.iter().map(|point| point.weight).collect();
            let links = face.unknowns.len();
            weighted
                .iter_mut()
                .for_each(|part| part.reshape(points.len(), links * powers.div_ceil(2)));
            for power in 0..powers {
                for link in 0..links {
                    let out = weighted[power % 2].column_mut(power / 2 * links + link);
                    let terms = face.values.column(link).iter().zip(&factors);
                    out.iter_mut()
                        .zip(terms)
                        .for_each(|(out, (value, factor))| *out = value * factor);
                }
                let step = if power % 2 == 1 { -1.0 } else { 1.0 } / (power + 1) as f64;
                factors
                    .iter_mut()
                    .zip(&heights)
                    .for_each(|(factor, height)| *factor *= step * height);
            }
            for parity in 0..2 {
                let columns = links * (powers + 1 - parity).div_euclid(2);
                own.set_product(waves[parity].view(), weighted[parity].view().subcols(0, columns));
                for (link, &unknown) in face.unknowns.iter().enumerate() {
                    let sums =
                        series.column_mut(place(unknowns, unknown)).as_chunks_mut::<GROUP>().0;
                    for power in (parity..powers).step_by(2) {
                        let groups = own.column(power / 2 * links + link).as_chunks::<GROUP>().0;
                        for (group, terms) in groups.iter().enumerate() {
                            add_scaled(&mut sums[group * powers + power], 1.0, terms);
                        }
                    }
                }
            }
        }
        Self { depth: end.depth, count: count.next_multiple_of(GROUP), powers, series }
    }

    /// The same modes in the coordinates of an orthonormal basis.
    pub fn projected(&self, basis: MatRef<f64>) -> Self {
        let mut series = Buffer::default();
        series.set_product(self.series.view(), basis);
        Self { series, ..*self }
    }

    /// Makes `root` such that rootᵀ · root is the evanescent part of D(K); for Sommerfeld, over ik.
    pub fn root(&self, deep: f64, radiation: Radiation, root: &mut Buffer) {
        let (count, depth, target) = (self.count, self.depth, deep * self.depth);
        let mut own = Buffer::zeros(count, 2);
        let [shifts, factors] = own.columns_mut(0);
        root.reshape(count, self.series.columns());
        vectorised(
            #[inline(always)]
            || {
                evanescent_shifts(target, shifts);
                for ((factor, shift), mode) in
                    factors.iter_mut().zip(&*shifts).zip(1..count as i32 + 1)
                {
                    let kh = f64::from(mode) * PI - shift;
                    // sin 2δ / 2kh, by tan δ = Kh / kh
                    let norm = 0.5 * depth * (1.0 - 1.0 / (kh * kh / target + target));
                    let gain = if radiation == Radiation::Modal { kh / depth } else { 1.0 };
                    *factor = (gain / norm).sqrt();
                }
                let groups =
                    shifts.as_chunks::<GROUP>().0.iter().zip(factors.as_chunks::<GROUP>().0);
                for (group, (shifts, factors)) in groups.enumerate() {
                    let steps = shifts.map(|shift| shift - FRAC_PI_4);
                    for column in 0..root.columns() {
                        let terms = &self.series.column(column).as_chunks::<GROUP>().0
                            [group * self.powers..][..self.powers];
                        let mut sum = [0.0; GROUP];
                        for term in terms.iter().rev() {
                            sum = from_fn(|mode| sum[mode] * steps[mode] + term[mode]);
                        }
                        root.column_mut(column).as_chunks_mut::<GROUP>().0[group] =
                            from_fn(|mode| sum[mode] * factors[mode]);
                    }
                }
            },
        );
    }

    /// The evanescent part of the modal D(K).
    pub fn operator(&self, deep: f64) -> Mat<f64> {
        let mut root = Buffer::default();
        self.root(deep, Radiation::Modal, &mut root);
        product(root.view().transpose(), root.view())
    }
}

/// The cosine and the sine of (mπ − π/4)·height, with a row for each mode and zeros for the rest
/// of the last group.
fn fill_waves(heights: &[f64], count: usize, [cosines, sines]: &mut [Buffer; 2]) {
    cosines.reshape(count.next_multiple_of(GROUP), heights.len());
    sines.reshape(count.next_multiple_of(GROUP), heights.len());
    vectorised(
        #[inline(always)]
        || {
            for (point, &height) in heights.iter().enumerate() {
                let (cosines, sines) = (cosines.column_mut(point), sines.column_mut(point));
                let (turn, mut wave) = (vector::cis(PI * height), vector::cis(-FRAC_PI_4 * height));
                let first: [Complex; GROUP] = from_fn(|_| {
                    wave *= turn;
                    wave
                });
                let (mut re, mut im, step) = (
                    first.map(|wave| wave.re),
                    first.map(|wave| wave.im),
                    vector::cis(GROUP as f64 * PI * height),
                );
                for (cosines, sines) in
                    cosines.as_chunks_mut().0.iter_mut().zip(sines.as_chunks_mut().0)
                {
                    (*cosines, *sines) = (re, im);
                    re = from_fn(|mode| cosines[mode] * step.re - sines[mode] * step.im);
                    im = from_fn(|mode| cosines[mode] * step.im + sines[mode] * step.re);
                }
                cosines[count..].fill(0.0);
                sines[count..].fill(0.0);
            }
        },
    );
}
