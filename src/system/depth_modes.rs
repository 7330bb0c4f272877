//! The integrals b_m of an end's evanescent modes against the basis, at any frequency.

use std::f64::consts::{FRAC_PI_4, PI};

use faer::{Mat, MatRef};

use super::open_end::{End, place};
use crate::numerics::{Buffer, add_scaled, product, vector, vectorised};
use crate::settings::Radiation;
use crate::space::{Space, Trace};
use crate::waves::evanescent_shifts;

/// The integrals as Taylor series in the shift δ_m about π/4.
pub(super) struct DepthModes {
    pub depth: f64,
    count: usize,
    /// A column for each basis function; for each power of δ − π/4, a row for each mode.
    series: Buffer,
}

impl DepthModes {
    pub fn new(space: &Space, end: &End, unknowns: &[usize], count: usize) -> Self {
        let sizes = (1..).scan(1.0, |size, power| {
            Some(std::mem::replace(size, *size * FRAC_PI_4 / f64::from(power)))
        });
        let powers = sizes.take_while(|&size: &f64| size > 0.1f64.powf(space.digits)).count();
        let trace = Trace::new(space, end.faces.iter().copied(), |_| count as f64 * PI / end.depth);
        let mut series = Buffer::zeros(powers * count, unknowns.len());
        let (mut waves, mut weighted, mut own) = <([Buffer; 2], Buffer, Buffer)>::default();
        for face in &trace.faces {
            let points = &trace.points[face.points.clone()];
            let heights: Vec<f64> =
                points.iter().map(|point| 1.0 + point.position.y / end.depth).collect();
            fill_waves(&heights, count, &mut waves);
            let mut factors: Vec<f64> = points.iter().map(|point| point.weight).collect();
            weighted.reshape(points.len(), face.unknowns.len());
            for power in 0..powers {
                for link in 0..face.unknowns.len() {
                    let terms = face.values.column(link).iter().zip(&factors);
                    weighted
                        .column_mut(link)
                        .iter_mut()
                        .zip(terms)
                        .for_each(|(out, (value, factor))| *out = value * factor);
                }
                own.set_product(waves[power % 2].view(), weighted.view());
                for (link, &unknown) in face.unknowns.iter().enumerate() {
                    add_scaled(
                        &mut series.column_mut(place(unknowns, unknown))[power * count..],
                        1.0,
                        own.column(link),
                    );
                }
                let step = if power % 2 == 1 { -1.0 } else { 1.0 } / (power + 1) as f64;
                factors
                    .iter_mut()
                    .zip(&heights)
                    .for_each(|(factor, height)| *factor *= step * height);
            }
        }
        Self { depth: end.depth, count, series }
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
        root.clear(count, self.series.columns());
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
                for first in (0..self.series.rows()).step_by(count) {
                    for column in 0..root.columns() {
                        let terms = self.series.column(column)[first..].iter().zip(&*factors);
                        for (out, (term, factor)) in root.column_mut(column).iter_mut().zip(terms) {
                            *out += term * factor;
                        }
                    }
                    factors
                        .iter_mut()
                        .zip(&*shifts)
                        .for_each(|(factor, shift)| *factor *= shift - FRAC_PI_4);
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

/// The cosine and the sine of (mπ − π/4)·height, with a row for each mode.
fn fill_waves(heights: &[f64], count: usize, [cosines, sines]: &mut [Buffer; 2]) {
    cosines.reshape(count, heights.len());
    sines.reshape(count, heights.len());
    vectorised(
        #[inline(always)]
        || {
            for (point, &height) in heights.iter().enumerate() {
                let pairs = cosines.column_mut(point).iter_mut().zip(sines.column_mut(point));
                for ((cosine, sine), mode) in pairs.zip(1..count as i32 + 1) {
                    let wave = vector::cis((f64::from(mode) - 0.25) * PI * height);
                    (*cosine, *sine) = (wave.re, wave.im);
                }
            }
        },
    );
}
