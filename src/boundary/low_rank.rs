//! The few directions W in which an open end changes with frequency: D(K) − D₀ = W C(K) Wᵀ.
//!
//! W is found by a randomised range finder (Halko, Martinsson and Tropp, 2011), in coordinates that
//! are orthonormal in L² along the end. There a mode's trace and its load are the same vector, so
//! what W misses enters the results squared.

use std::f64::consts::PI;

use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Mat, MatRef, Par, Side};

use super::dirichlet_to_neumann::DirichletToNeumann;
use crate::equation::WaveCondition;
use crate::linalg::{Buffer, OrthonormalBasis, Singular, add_product, product, random_matrix};

/// W is found to this share of the digits. A half would do if the error were exactly squared; this
/// is fitted so that the sweep meets the direct solver on the reference sections.
const SHARE_OF_DIGITS: f64 = 0.66;

/// Each round at a frequency applies D(K) − D₀ to this many random traces. Its range is known once
/// this many of a round's images bring nothing new.
const PROBES: usize = 8;
const SPARE_PROBES: usize = 4;

/// The band of log K is sampled at the Chebyshev points of so many intervals. That is doubled until
/// the new points bring nothing, up to the second number.
const INTERVALS: [usize; 2] = [4, 64];

/// Enriched functions are tiny and nearly dependent along an end. This share of the largest mass
/// nearby is added to each one's own, so that they claim no directions.
const MASS_FLOOR: f64 = 1e-8;

pub(crate) struct LowRank {
    /// W, with a row for each dof of the end.
    pub directions: Mat<f64>,
    /// The end's operator on the traces Wᵀφ.
    pub line: DirichletToNeumann,
    /// D₀ on those traces.
    pub reference: Mat<f64>,
}

impl LowRank {
    /// `reference` is R, with D₀ = RᵀR. The waves must be square on.
    pub fn new(
        line: &DirichletToNeumann,
        reference: &Buffer,
        waves: &[WaveCondition],
        digits: f64,
    ) -> Result<Self, Singular> {
        let mut finder = RangeFinder {
            line,
            reference,
            mass_factor: mass_factor(line)?,
            basis: OrthonormalBasis::new(line.dofs.len()),
            random: fastrand::Rng::with_seed(0),
        };
        let tolerance = 0.1f64.powf(SHARE_OF_DIGITS * digits);
        finder.include_propagating(waves, tolerance)?;
        // D is of the size of a wavenumber.
        let scale = waves.iter().map(|wave| line.end.mode(wave).wavenumber).fold(0.0, f64::max);
        finder.include_evanescent(waves, tolerance * scale)?;

        // With the mass matrix LLᵀ and the basis V, W = LV. Its dual L⁻ᵀV makes traces of Wᵀφ.
        let RangeFinder { mass_factor, basis, .. } = finder;
        let mut duals = basis.vectors().to_owned();
        solve_upper_triangular_in_place(mass_factor.transpose(), duals.as_mut(), Par::Seq);
        let reference = product(reference.view(), duals.as_ref());
        Ok(Self {
            directions: product(mass_factor.as_ref(), basis.vectors()),
            line: line.in_basis(duals.as_ref()),
            reference: product(reference.transpose(), reference.as_ref()),
        })
    }
}

struct RangeFinder<'a> {
    line: &'a DirichletToNeumann,
    reference: &'a Buffer,
    /// L.
    mass_factor: Mat<f64>,
    /// V.
    basis: OrthonormalBasis,
    random: fastrand::Rng,
}

impl RangeFinder<'_> {
    /// L⁻¹ times some loads.
    fn to_orthonormal(&self, loads: MatRef<f64>) -> Mat<f64> {
        let mut coordinates = loads.to_owned();
        solve_lower_triangular_in_place(self.mass_factor.as_ref(), coordinates.as_mut(), Par::Seq);
        coordinates
    }

    fn include_propagating(
        &mut self,
        waves: &[WaveCondition],
        tolerance: f64,
    ) -> Result<(), Singular> {
        let mut profiles = self.to_orthonormal(self.line.propagating(waves).transpose());
        for mut profile in profiles.col_iter_mut() {
            profile /= profile.squared_norm_l2().sqrt();
        }
        self.basis.extend(profiles.as_ref(), tolerance).map(drop)
    }

    /// The evanescent modes are analytic in log K, so a few frequencies show all their directions.
    fn include_evanescent(
        &mut self,
        waves: &[WaveCondition],
        tolerance: f64,
    ) -> Result<(), Singular> {
        if waves.len() <= 2 * INTERVALS[0] {
            return waves.iter().try_for_each(|wave| self.include_change(wave, tolerance));
        }
        let low = waves.iter().map(|wave| wave.nu.ln()).fold(f64::INFINITY, f64::min);
        let high = waves.iter().map(|wave| wave.nu.ln()).fold(f64::NEG_INFINITY, f64::max);
        let mut intervals = INTERVALS[0];
        let mut new_points: Vec<usize> = (0..=intervals).collect();
        while intervals <= INTERVALS[1] {
            let before = self.basis.len();
            for point in new_points {
                let position = 0.5 - 0.5 * (PI * point as f64 / intervals as f64).cos();
                // Square on, the evanescent modes depend on K alone.
                let wave = WaveCondition { nu: (low + (high - low) * position).exp(), ..waves[0] };
                self.include_change(&wave, tolerance)?;
            }
            if self.basis.len() == before {
                break;
            }
            intervals *= 2;
            new_points = (1..intervals).step_by(2).collect();
        }
        Ok(())
    }

    /// Includes the range of the evanescent part of D(K) − D₀ at one frequency.
    fn include_change(&mut self, wave: &WaveCondition, tolerance: f64) -> Result<(), Singular> {
        let decaying = self.line.decaying(wave);
        loop {
            let mut traces = random_matrix(self.line.dofs.len(), PROBES, &mut self.random);
            solve_upper_triangular_in_place(
                self.mass_factor.transpose(),
                traces.as_mut(),
                Par::Seq,
            );
            let mut changes = Mat::zeros(traces.nrows(), PROBES);
            for (root, sign) in [(&decaying, 1.0), (self.reference, -1.0)] {
                let strengths = product(root.view(), traces.as_ref());
                add_product(changes.as_mut(), sign, root.transpose(), strengths.as_ref());
            }
            let changes = self.to_orthonormal(changes.as_ref());
            if self.basis.extend(changes.as_ref(), tolerance)? <= PROBES - SPARE_PROBES {
                return Ok(());
            }
        }
    }
}

/// The Cholesky factor of the end's mass matrix.
fn mass_factor(line: &DirichletToNeumann) -> Result<Mat<f64>, Singular> {
    let mut mass = Mat::<f64>::zeros(line.dofs.len(), line.dofs.len());
    for point in line.mass_root.outer_iterator() {
        let largest = point.data().iter().map(|value| value * value).fold(0.0, f64::max);
        for (j, right) in point.iter() {
            for (i, left) in point.iter() {
                mass[(i, j)] += left * right;
            }
            mass[(j, j)] += MASS_FLOOR * largest;
        }
    }
    Ok(mass.llt(Side::Lower).map_err(|_| Singular)?.L().to_owned())
}
