//! An open end's operator against its formula, and its low-rank form against the full one.

use std::f64::consts::PI;
use std::sync::Arc;

use faer::Mat;

use super::dirichlet_to_neumann::DirichletToNeumann;
use super::*;
use crate::equation::{Equation, WaveCondition};
use crate::linalg::{Complex, ComplexColumns};
use crate::space::tests::{domain, options};
use crate::space::{FacetValues, Space};
use crate::waves::evanescent_shifts;

fn right_end(name: &str) -> (Space, OpenEnd) {
    let domain = domain(name);
    let end = OpenEnd::all(&domain, &Default::default()).pop().unwrap();
    (Space::new(Arc::clone(&domain), &options(&domain), &[]), end)
}

/// Σ Λ_m b_m b_mᵀ / N_m, with each mode integrated as it is written.
fn plain_operator(
    space: &Space,
    end: &OpenEnd,
    equation: Equation,
    wave: &WaveCondition,
) -> Mat<Complex> {
    let count = end.modes(&space.domain, |cell| space.basis(cell).order, space.digits);
    let values = FacetValues::with_rule(space, end.faces.iter().copied(), |face, rule| {
        space.face_rule(face, 4.0 * count as f64 * PI / end.depth + 20.0, rule)
    });
    let mut matrix = Mat::<Complex>::zeros(values.dofs.len(), values.dofs.len());
    let mut add = |symbol: Complex, mode: &dyn Fn(f64) -> f64| {
        let norm: f64 =
            values.points.iter().map(|it| it.weight * mode(it.position.y).powi(2)).sum();
        let at_points =
            Mat::from_fn(1, values.points.len(), |_, q| mode(values.points[q].position.y));
        let b = values.integrate(at_points.as_ref());
        matrix +=
            Mat::from_fn(b.columns(), b.columns(), |i, j| symbol * b[(0, i)] * b[(0, j)] / norm);
    };
    add(end.symbol(equation, wave), &|y| end.mode(wave).profile(y));
    let mut shifts = vec![0.0; count];
    evanescent_shifts(wave.nu * end.depth, &mut shifts);
    for (m, shift) in (1..).zip(shifts) {
        let k = (f64::from(m) * PI - shift) / end.depth;
        add(equation.evanescent_symbol(k, wave, end.x).into(), &|y| (k * (y + end.depth)).cos());
    }
    matrix
}

#[test]
fn the_operator_is_the_sum_over_the_modes() {
    let (space, end) = right_end("rectangle");
    for (equation, omega, heading) in
        [(Equation::Plane, 0.2, 0.0), (Equation::Plane, 4.0, 0.0), (Equation::Oblique, 2.0, 50.0)]
    {
        let wave = WaveCondition::new(omega, heading, 9.81, end.depth);
        let operator = DirichletToNeumann::modal(&space, &end, equation, &[wave]).operator(&wave);
        let wanted = plain_operator(&space, &end, equation, &wave);
        assert!((operator.matrix() - &wanted).norm_max() < 1e-10 * wanted.norm_max(), "{omega}");
        let identity =
            ComplexColumns::copy_of(Mat::identity(wanted.nrows(), wanted.nrows()).as_ref());
        assert!((operator.apply(&identity) - &wanted).norm_max() < 1e-10 * wanted.norm_max());
    }
}

#[test]
fn the_low_rank_form_is_the_full_operator_at_every_frequency() {
    let (space, end) = right_end("rectangle");
    let many: Vec<f64> = (1..=60).map(|step| 0.07 * f64::from(step)).collect();
    for omegas in [&[1.0][..], &[1.0, 3.0], &[1.0, 3.0, 3.0000001], &many] {
        let waves: Vec<_> =
            omegas.iter().map(|&omega| WaveCondition::new(omega, 0.0, 9.81, end.depth)).collect();
        let line = DirichletToNeumann::modal(&space, &end, Equation::Plane, &waves);
        let reference = line.operator(&waves[waves.len() / 2]);
        let low_rank = LowRank::new(&line, &reference.decaying, &waves, space.digits).unwrap();
        assert!(low_rank.directions.ncols() < line.dofs.len());

        let complex = |real: &Mat<f64>| {
            Mat::from_fn(real.nrows(), real.ncols(), |i, j| Complex::from(real[(i, j)]))
        };
        let directions = complex(&low_rank.directions);
        for wave in &waves {
            let coupling = low_rank.line.operator(wave).matrix() - complex(&low_rank.reference);
            let found = &directions * coupling * directions.transpose()
                + complex(&reference.decaying_matrix());
            let wanted = line.operator(wave).matrix();
            let error = (found - &wanted).norm_max() / wanted.norm_max();
            assert!(error < 1e-6, "{} of {omegas:?}: {error:e}", wave.omega);
        }
    }
}
