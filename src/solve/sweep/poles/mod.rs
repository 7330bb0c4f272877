//! The reduced model of a system that changes only on its boundary: by the free surface's poles.
//!
//! Let RᵀR be the free surface's mass matrix and τ = K + σ. All else that changes is of low rank,
//! W C(ω) Wᵀ ([`ports`]). So A = P − τRᵀR + W C Wᵀ. With U = [body loads, W], every solution is
//!
//! ```text
//! φ = P⁻¹(U·u + τRᵀy),   y = Rφ,   (I − τH) y = Z·u,   H = R P⁻¹Rᵀ,   Z = R P⁻¹U
//! ```
//!
//! H does not depend on ω. Its eigenvalues λ are the poles τ = 1/λ: the sloshing modes of the water
//! with its ends closed. Block Lanczos finds those that Z excites ([`lanczos`]). On them I − τH is
//! diagonal, and one small dense system is left for u ([`reduced`]).

mod lanczos;
mod ports;
mod reduced;

use faer::Mat;
use rayon::prelude::*;

use self::lanczos::{BlockLanczos, RitzPairs};
use self::ports::Ports;
use self::reduced::{ReducedModel, Responses};
use super::factor::ReferenceFactor;
use super::sampling::{Compressed, Sample, Samples};
use crate::assembly::System;
use crate::boundary::Exterior;
use crate::diagnostics::Result;
use crate::linalg::sparse::multiply;
use crate::linalg::{Buffer, ComplexColumns, Singular, product};

/// Each dof of another mass term is an unknown of the dense system. Beyond this many, projection is
/// cheaper.
const MOST_PORT_DOFS: usize = 400;

/// A residual of a field of unit energy may be this many times the tolerance: the results err far
/// less than it does. Fitted against the direct solver on the reference sections.
const RESIDUAL_BOUND: f64 = 30.0;

/// A space that must grow aims this far below the tolerance, so that it seldom grows again.
const GROWTH_MARGIN: f64 = 10.0;

/// If the space cannot grow, a residual below this is round-off. A larger one is a failure.
const ROUND_OFF: f64 = 1e-9;

/// At most this many residuals are formed at a time, and used to grow the space.
const MOST_RESIDUALS: usize = 1024;

/// The space is first fitted to this many of the waves, which is cheaper than to all.
const TRIAL_WAVES: usize = 6;

/// On a surface of no more quadrature points than this, a generous start costs less than trials.
const SHORT_SURFACE: usize = 128;

/// The first space follows each load until it has faded to this many times the tolerance, on a
/// short surface and on a long one. Both are fitted for speed, and neither decides the accuracy.
const FIRST_FADE: [f64; 2] = [0.05, 3e4];

/// The index of the free surface's term, if this model suits the system.
pub(super) fn surface_term(system: &System) -> Option<usize> {
    let is_undamped_surface =
        |&index: &usize| system.terms[index].coefficients.iter().all(|c| c.re < 0.0 && c.im == 0.0);
    let surface = (0..system.terms.len()).find(is_undamped_surface)?;
    let all_dofs: usize = system.terms.iter().map(|term| term.dofs.len()).sum();
    let suits = system.terms.iter().all(|term| term.root.is_some())
        && all_dofs - system.terms[surface].dofs.len() <= MOST_PORT_DOFS
        && system.exteriors.iter().all(|exterior| matches!(exterior, Exterior::Line(_)));
    suits.then_some(surface)
}

pub(super) fn solve(
    system: &System,
    factor: &ReferenceFactor,
    surface: usize,
) -> Result<Compressed> {
    let tolerance = 0.1f64.powf(system.digits);
    let term = &system.terms[surface];
    let root = term.root.as_ref().expect("the surface is a boundary");
    let on_surface = factor.support.positions(&term.dofs);
    let taus: Vec<f64> = term.coefficients.iter().map(|c| factor.shifts[surface] - c.re).collect();
    let highest_tau = taus.iter().copied().fold(0.0, f64::max);

    let ports = Ports::new(system, factor, surface)?;
    let loads = ports.loads(factor);
    let fields = factor.respond(&factor.support, &loads);
    let work = product(loads.view(), fields.transpose());
    let responses = Responses {
        gram: 0.5 * (&work + work.transpose()),
        on_surface: multiply(root.view(), &fields.select(&on_surface)),
    };

    let mut lanczos = BlockLanczos::new(factor, &term.dofs, root, highest_tau, tolerance);
    let is_short = root.rows() <= SHORT_SURFACE;
    let first_fade = FIRST_FADE[usize::from(!is_short)];
    let start = responses.of_unit_fields() * first_fade.recip().max(1.0);
    lanczos.extend(start, first_fade.max(1.0))?;
    let mut trials = if is_short { Vec::new() } else { trial_waves(&taus) };
    loop {
        let RitzPairs { values, vectors, residuals } = lanczos.ritz_pairs()?;
        let model = ReducedModel::new(&ports, &taus, &responses, values, vectors.as_ref());
        let residual_map = model.residual_map(vectors.as_ref(), residuals.as_ref());
        let trial = |wave| Sample::new(wave, model.solve(wave));
        let tried: Vec<Sample> = std::mem::take(&mut trials).into_par_iter().map(trial).collect();
        if grows(&mut lanczos, &residual_map, &tried.iter().collect::<Vec<_>>())? {
            continue;
        }
        let samples = Samples::new(system, tolerance, |wave| model.solve(wave));
        if grows(&mut lanczos, &residual_map, &samples.all())? {
            continue;
        }

        // The load of each field is U·u + Rᵀ·τy.
        let mut compressed = samples.compress(tolerance)?;
        let (u, tau_y) = model.unscaled(&compressed.loads);
        compressed.loads = Buffer::product(u.as_ref(), loads.view());
        let forces = Buffer::product(tau_y.as_ref(), vectors.transpose());
        compressed.loads.scatter_add(&on_surface, &multiply(root.transpose_view(), &forces));
        return Ok(compressed);
    }
}

/// Some waves spread over the band, from the highest down. None if that would be all of them.
fn trial_waves(taus: &[f64]) -> Vec<usize> {
    if taus.len() <= TRIAL_WAVES {
        return Vec::new();
    }
    let mut waves: Vec<usize> = (0..taus.len()).collect();
    waves.sort_by(|&a, &b| taus[b].total_cmp(&taus[a]));
    waves.into_iter().step_by(taus.len().div_ceil(TRIAL_WAVES)).collect()
}

/// Extends the Krylov space by the residuals of some samples, if any of them is too large. Returns
/// whether it did.
fn grows(
    lanczos: &mut BlockLanczos,
    residual_map: &Mat<f64>,
    samples: &[&Sample],
) -> std::result::Result<bool, Singular> {
    let unit = lanczos.residual_of_unit_error();
    let bound = RESIDUAL_BOUND * lanczos.tolerance * unit;
    let cases = samples.first().map_or(1, |sample| sample.scales.len());
    let mut largest = 0.0f64;
    let mut wanted = Buffer::zeros(residual_map.nrows(), 0);
    let chunks = samples.chunks((MOST_RESIDUALS / (2 * cases)).max(1));
    let stride = chunks.len();
    for chunk in chunks {
        let relative: Vec<_> = chunk.iter().map(|sample| sample.relative_coordinates()).collect();
        let relative =
            ComplexColumns::joined(residual_map.ncols(), relative.iter().map(Mat::as_ref));
        let residuals = product(residual_map.as_ref(), relative.parts());
        let sizes: Vec<f64> = residuals.col_iter().map(|it| it.squared_norm_l2().sqrt()).collect();
        if !sizes.iter().all(|size| size.is_finite()) {
            return Err(Singular);
        }
        // Of very many residuals, the largest among each few neighbours stands for them.
        for first in (0..sizes.len()).step_by(stride) {
            let neighbours = first..sizes.len().min(first + stride);
            let worst = neighbours.max_by(|&a, &b| sizes[a].total_cmp(&sizes[b])).unwrap_or(first);
            largest = largest.max(sizes[worst]);
            wanted.append(residuals.subcols(worst, 1));
        }
    }
    if largest <= bound {
        return Ok(false);
    }
    let has_grown = lanczos.extend(GROWTH_MARGIN * wanted.view(), 1.0)?;
    if has_grown || largest <= ROUND_OFF * unit { Ok(has_grown) } else { Err(Singular) }
}
