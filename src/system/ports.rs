//! The few directions in which an open end changes with frequency: D(K) − D₀ = W C(K) Wᵀ.
//!
//! W is found in coordinates that are orthonormal in L² along the boundary. There the trace of a
//! mode and its load are the same vector, so what W misses enters the results squared.

use std::f64::consts::LN_10;
use std::sync::Arc;

use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{ColRef, Mat, MatMut, MatRef, Par, Side};
use rayon::prelude::*;

use super::cholesky::singular;
use super::depth_modes::DepthModes;
use super::open_end::{OpenEnd, place};
use super::twins::{self, Twins};
use super::{Parts, Problem};
use crate::diagnostics::Result;
use crate::numerics::{Buffer, Span, add_product, chebyshev, product, set_product};
use crate::settings::Radiation;
use crate::waves::{Wave, branch_points};

pub(super) struct Port {
    pub unknowns: Vec<usize>,
    /// W.
    pub directions: Mat<f64>,
    /// D₀, which goes into the factorised matrix.
    pub base: Option<Mat<f64>>,
    pub waves: Vec<Wave>,
    /// b₀/√N₀ along W, with a column for each frequency.
    pub profiles: Mat<f64>,
    /// The evanescent part of C, flattened, with a column for each sample frequency.
    samples: Arc<Mat<f64>>,
    /// The weights of the samples, with a column for each frequency.
    weights: Mat<f64>,
}

impl Port {
    /// One for each end.
    pub fn all(parts: &Parts) -> Result<Vec<Self>> {
        let (problem, space) = (parts.problem, parts.space);
        let port = |index: usize| {
            Self::new(
                OpenEnd::new(space, &problem.ends[index], problem.deep),
                problem,
                parts.dense[index],
                space.digits,
            )
        };
        if let ([left, right], true) =
            (problem.ends, parts.dense.iter().all(|&dense| dense == parts.dense[0]))
        {
            // The end nearer to an obstacle has the more modes.
            let first = usize::from(right.clearance < left.clearance);
            if let Some(twins) =
                twins::find(space, [first, 1 - first].map(|end| &problem.ends[end]))
            {
                let port = port(first)?;
                let mut ports = vec![port.twin(&twins)];
                ports.insert(first, port);
                return Ok(ports);
            }
        }
        (0..problem.ends.len()).into_par_iter().map(port).collect()
    }

    fn twin(&self, twins: &Twins) -> Self {
        let (unknowns, signs): (Vec<usize>, Vec<f64>) =
            self.unknowns.iter().map(|unknown| twins[unknown]).unzip();
        let signs = ColRef::from_slice(&signs).as_diagonal();
        Self {
            unknowns,
            directions: signs * &self.directions,
            base: self.base.as_ref().map(|base| signs * base * signs),
            waves: self.waves.clone(),
            profiles: self.profiles.clone(),
            samples: Arc::clone(&self.samples),
            weights: self.weights.clone(),
        }
    }

    fn new(end: OpenEnd, problem: &Problem, with_base: bool, digits: f64) -> Result<Self> {
        let radiation = problem.radiation;
        let (samples, weights) = sample_frequencies(problem.deep, end.modes.depth, digits);
        let mut base_root = Buffer::zeros(0, end.unknowns.len());
        if with_base {
            end.modes.root(samples[samples.len() / 2], radiation, &mut base_root);
        }
        let mass_root = mass_root(&end)?;
        let orthonormal = |loads: MatRef<f64>| {
            let mut coordinates = loads.to_owned();
            solve_lower_triangular_in_place(mass_root.as_ref(), coordinates.as_mut(), Par::Seq);
            coordinates
        };

        let (tolerance, mut span) =
            (0.1f64.powf(0.65 * digits + 0.1), Span::new(end.unknowns.len()));
        let mut profiles = orthonormal(end.profiles.as_ref());
        profiles.col_iter_mut().for_each(|mut profile| profile /= profile.squared_norm_l2().sqrt());
        span.include(profiles.as_ref(), tolerance);
        // The range of D(K) − D₀, from its action on random traces until it shows little new.
        let mut random = fastrand::Rng::with_seed(0);
        let scale = end.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
        loop {
            let mut traces = Mat::from_fn(end.unknowns.len(), 24, |_, _| random.f64() - 0.5);
            solve_upper_triangular_in_place(mass_root.transpose(), traces.as_mut(), Par::Seq);
            let changes =
                changes(&end.modes, &samples, base_root.view(), radiation, traces.as_ref());
            if span.include(orthonormal(changes.as_ref()).as_ref(), tolerance * scale) <= 12 {
                break;
            }
        }

        let mut duals = span.vectors().to_owned();
        solve_upper_triangular_in_place(mass_root.transpose(), duals.as_mut(), Par::Seq);
        let projected_base = product(base_root.view(), duals.as_ref());
        let mut profiles = product(duals.transpose(), end.profiles.as_ref());
        profiles
            .col_iter_mut()
            .zip(&end.waves)
            .for_each(|(mut profile, wave)| profile /= wave.norm().sqrt());
        Ok(Self {
            profiles,
            base: with_base.then(|| product(base_root.view().transpose(), base_root.view())),
            samples: sampled(
                &end.modes.projected(duals.as_ref()),
                &samples,
                projected_base.as_ref(),
                radiation,
            )
            .into(),
            directions: product(mass_root.as_ref(), span.vectors()),
            unknowns: end.unknowns,
            waves: end.waves,
            weights,
        })
    }

    /// Whether the two have the same directions and the same C.
    pub fn is_twin_of(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.samples, &other.samples)
    }

    pub fn rank(&self) -> usize {
        self.directions.ncols()
    }

    /// Makes `out` the evanescent part of C(K) for the frequency with this index. Under
    /// Sommerfeld's condition it is over ik.
    pub fn evanescent(&self, index: usize, out: &mut Buffer) {
        out.set_product((*self.samples).as_ref(), self.weights.subcols(index, 1));
        out.reshape(self.rank(), self.rank());
    }
}

/// The evanescent modes are analytic in log K, so a few Chebyshev points serve any number of
/// frequencies. Gives those in rising order, and their weights.
fn sample_frequencies(deep: &[f64], depth: f64, digits: f64) -> (Vec<f64>, Mat<f64>) {
    let mut own = deep.to_vec();
    own.sort_by(f64::total_cmp);
    own.dedup();
    let band = [own[0].ln(), own[own.len() - 1].ln()];
    let rates = branch_points().map(|point| chebyshev::rate(band, (point / depth).ln()));
    let count = (0.85 * digits * LN_10 / rates.fold(f64::INFINITY, f64::min)) as usize + 2;
    if own.len() <= count {
        let weights = Mat::from_fn(own.len(), deep.len(), |sample, index| {
            f64::from(own[sample] == deep[index])
        });
        return (own, weights);
    }
    let points = chebyshev::points(band, count);
    let weights =
        chebyshev::weights(&points, &deep.iter().map(|deep| deep.ln()).collect::<Vec<_>>());
    (points.into_iter().map(f64::exp).collect(), weights)
}

/// The Cholesky factor of the boundary's mass matrix. Enriched functions are tiny and nearly
/// dependent there, and the floor keeps them from claiming directions of their own.
fn mass_root(end: &OpenEnd) -> Result<Mat<f64>> {
    let mut mass = Mat::<f64>::zeros(end.unknowns.len(), end.unknowns.len());
    for face in &end.trace.faces {
        let (own, rows) = (
            end.trace.mass(face),
            face.unknowns.iter().map(|&unknown| place(&end.unknowns, unknown)),
        );
        let rows: Vec<usize> = rows.collect();
        for (j, &column) in rows.iter().enumerate() {
            rows.iter().enumerate().for_each(|(i, &row)| mass[(row, column)] += own[(i, j)]);
            mass[(column, column)] += 1e-8 * own[(0, 0)];
        }
    }
    Ok(mass.llt(Side::Lower).map_err(|_| singular())?.L().to_owned())
}

/// (D(K) − D₀) times each trace, with K running over the samples.
fn changes(
    modes: &DepthModes,
    samples: &[f64],
    base_root: MatRef<f64>,
    radiation: Radiation,
    traces: MatRef<f64>,
) -> Mat<f64> {
    let mut out = product(base_root.transpose(), product(base_root, traces).as_ref()) * -1.0;
    let (groups, mut root) = (samples.len().min(6), Buffer::default());
    for group in 0..groups {
        let deep = samples[group * (samples.len() - 1) / (groups - 1).max(1)];
        let [first, end] = [group, group + 1].map(|group| group * traces.ncols() / groups);
        modes.root(deep, radiation, &mut root);
        let shares = product(root.view(), traces.subcols(first, end - first));
        let gain = if radiation == Radiation::Modal {
            1.0
        } else {
            Wave::new(deep, modes.depth).wavenumber
        };
        add_product(
            out.subcols_mut(first, end - first),
            gain,
            root.view().transpose(),
            shares.as_ref(),
        );
    }
    out
}

/// The evanescent part of C at each sample, as a column.
fn sampled(
    modes: &DepthModes,
    samples: &[f64],
    base_root: MatRef<f64>,
    radiation: Radiation,
) -> Mat<f64> {
    let (rank, base) = (base_root.ncols(), product(base_root.transpose(), base_root));
    let (mut out, mut root) = (Mat::zeros(rank * rank, samples.len()), Buffer::default());
    for (index, &deep) in samples.iter().enumerate() {
        let mut change =
            MatMut::from_column_major_slice_mut(out.col_as_slice_mut(index), rank, rank);
        modes.root(deep, radiation, &mut root);
        set_product(change.as_mut(), root.view().transpose(), root.view());
        change -= &base;
    }
    out
}
