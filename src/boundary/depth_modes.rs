//! The integrals b_m = ∫ Z_m v w dS of an end's evanescent modes, at any frequency.
//!
//! With s = 1 + y/h, the mode is Z_m = cos (mπ − δ_m)s, and only δ_m in (0, π/2] depends on the
//! frequency. So with a_m = mπ − π/4 and ε = δ_m − π/4, which is at most π/4 in size,
//!
//! ```text
//! Z_m = Σ_j εʲ · sʲ/j! · cos(a_m s − jπ/2)
//! ```
//!
//! The integrals of the terms are found once. A frequency then costs one polynomial in ε.

use std::f64::consts::{FRAC_PI_4, PI};

use faer::MatRef;

use super::open_end::OpenEnd;
use crate::linalg::sparse::positions_in;
use crate::linalg::{Buffer, add_scaled, vectorised};
use crate::space::{FacetValues, Space};
use crate::waves::evanescent_shifts;

pub(crate) struct DepthModes {
    depth: f64,
    count: usize,
    /// A column for each basis function, in which row j·count + m is the integral of term j of
    /// mode m + 1.
    series: Buffer,
}

/// An evanescent mode at one frequency.
pub(crate) struct EvanescentMode {
    pub wavenumber: f64,
    /// ∫ Z_m² dy.
    pub norm: f64,
}

impl DepthModes {
    /// The first `count` modes, against the functions of the sorted `dofs`.
    pub fn new(space: &Space, end: &OpenEnd, dofs: &[usize], count: usize) -> Self {
        let terms = terms_needed(space.digits);
        let wavenumber = count as f64 * PI / end.depth;
        let values = FacetValues::with_rule(space, end.faces.iter().copied(), |face, rule| {
            space.face_rule(face, wavenumber, rule)
        });
        let columns = positions_in(dofs, &values.dofs);
        let mut series = Buffer::zeros(terms * count, dofs.len());
        let (mut moments, mut integrals) = (Buffer::default(), Buffer::default());
        for facet in &values.facets {
            let points = &values.points[facet.points.clone()];
            let heights: Vec<f64> =
                points.iter().map(|it| 1.0 + it.position.y / end.depth).collect();
            let [cosines, sines] = central_modes(&heights, count);
            // For term j: v · weight · sʲ/j! at each point.
            values.weigh(facet, &mut moments);
            for j in 0..terms {
                let (table, sign) =
                    [(&cosines, 1.0), (&sines, 1.0), (&cosines, -1.0), (&sines, -1.0)][j % 4];
                integrals.set_product(table.transpose(), moments.transpose());
                for (local, &function) in facet.functions.iter().enumerate() {
                    let sums = &mut series.column_mut(columns[function])[j * count..][..count];
                    add_scaled(sums, sign, integrals.column(local));
                }
                for (q, height) in heights.iter().enumerate() {
                    let factor = height / (j + 1) as f64;
                    for moment in moments.column_mut(q) {
                        *moment *= factor;
                    }
                }
            }
        }
        Self { depth: end.depth, count, series }
    }

    /// The same modes against other functions, whose coefficients are the columns of `basis`.
    pub fn in_basis(&self, basis: MatRef<f64>) -> Self {
        Self { series: Buffer::product(self.series.view(), basis), ..*self }
    }

    /// b_m times `scale` of that mode, with a row for each mode. `nu` is K, and may be infinite.
    pub fn integrals(&self, nu: f64, scale: impl Fn(EvanescentMode) -> f64) -> Buffer {
        let nu_h = nu * self.depth;
        let mut steps = vec![0.0; self.count];
        evanescent_shifts(nu_h, &mut steps);
        let mut scales = Vec::with_capacity(self.count);
        for (m, step) in (1..).zip(&mut steps) {
            let kh = f64::from(m) * PI - *step;
            // ½h(1 − sin 2δ / 2kh), with tan δ = Kh / kh.
            let norm = 0.5 * self.depth * (1.0 - 1.0 / (kh * kh / nu_h + nu_h));
            scales.push(scale(EvanescentMode { wavenumber: kh / self.depth, norm }));
            *step -= FRAC_PI_4;
        }

        let mut integrals = Buffer::zeros(self.count, self.series.columns());
        vectorised(
            #[inline(always)]
            || {
                for function in 0..integrals.columns() {
                    let sums = integrals.column_mut(function);
                    // Horner's rule, for all modes at once.
                    for term in self.series.column(function).rchunks_exact(self.count) {
                        for ((sum, step), term) in sums.iter_mut().zip(&steps).zip(term) {
                            *sum = *sum * step + term;
                        }
                    }
                    for (sum, scale) in sums.iter_mut().zip(&scales) {
                        *sum *= scale;
                    }
                }
            },
        );
        integrals
    }
}

/// Term j is at most (π/4)ʲ/j!.
fn terms_needed(digits: f64) -> usize {
    let (mut terms, mut size) = (0, 1.0);
    while size > 0.1f64.powf(digits) {
        terms += 1;
        size *= FRAC_PI_4 / terms as f64;
    }
    terms
}

/// cos a_m s and sin a_m s, with a row for each height s and a column for each mode. Each mode
/// follows from the one before by a turn through πs.
fn central_modes(heights: &[f64], count: usize) -> [Buffer; 2] {
    let (turn_sin, turn_cos): (Vec<f64>, Vec<f64>) =
        heights.iter().map(|s| (PI * s).sin_cos()).unzip();
    let (mut sin, mut cos): (Vec<f64>, Vec<f64>) =
        heights.iter().map(|s| (-FRAC_PI_4 * s).sin_cos()).unzip();
    let [mut cosines, mut sines] = [(); 2].map(|()| Buffer::zeros(heights.len(), count));
    vectorised(
        #[inline(always)]
        || {
            for mode in 0..count {
                let turns = turn_cos.iter().zip(&turn_sin);
                for ((cos, sin), (c, s)) in cos.iter_mut().zip(&mut sin).zip(turns) {
                    (*cos, *sin) = (*cos * c - *sin * s, *cos * s + *sin * c);
                }
                cosines.column_mut(mode).copy_from_slice(&cos);
                sines.column_mut(mode).copy_from_slice(&sin);
            }
        },
    );
    [cosines, sines]
}
