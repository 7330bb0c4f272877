//! The fluid beyond a closed outer boundary, as a sum of decaying multipoles.
//!
//! Powers of 1/z about one centre are ill conditioned on a long boundary, and slow for a long
//! body. So the poles are spread over the solid boundary, and each new function is made
//! orthogonal to the earlier ones in the energy of the outer fluid (rational Arnoldi).

use std::f64::consts::TAU;

use faer::Mat;

use super::open_end::place;
use crate::domain::Role;
use crate::element::Point;
use crate::mesh::Cloud;
use crate::numerics::{Buffer, Complex, product};
use crate::space::{Space, Trace, TracePoint};

/// An analytic function and its normal derivative at each point of the boundary.
struct Multipole {
    values: Vec<Complex>,
    fluxes: Vec<Complex>,
}

/// The boundary's sorted unknowns, and on them the energy of the outer fluid.
pub(super) fn operator(space: &Space) -> (Vec<usize>, Mat<f64>) {
    let domain = &space.domain;
    let faces = domain.faces_of(Role::FarField);
    let solid: Vec<Point> = domain.outline(domain.solid_faces()).collect();
    let to_solid = Cloud::of(solid.iter().copied());
    let gap = |face| {
        domain
            .outline([face].into_iter())
            .map(|point| to_solid.distance(point))
            .fold(f64::INFINITY, f64::min)
            .max(0.2 * domain.grid.chord(face))
    };
    // The boundary's length in units of its distance from the body says how many poles it takes.
    let turns = faces.clone().map(|face| domain.grid.chord(face) / gap(face)).sum::<f64>() / TAU;
    let count = (space.digits * (1.0 + turns)).min(20.0 * space.digits) as usize;
    let trace = Trace::new(space, faces, |face| (count as f64 / turns + space.digits) / gap(face));
    let (points, unknowns) = (&trace.points, trace.unknowns());

    // A multipole's strength is −∮ φ ∂g/∂n, and the energy is the sum of the strengths squared.
    // The last column is φ at infinity, the mean of what they leave; its square holds it at zero.
    let multipoles = multipoles(points, &leja(&solid, count));
    let length: f64 = points.iter().map(|point| point.weight).sum();
    let mut forces =
        Mat::from_fn(points.len(), 2 * count + 1, |row, _| points[row].weight / length);
    for (index, multipole) in multipoles.iter().enumerate() {
        let mean = points
            .iter()
            .zip(&multipole.values)
            .map(|(point, value)| point.weight * value)
            .sum::<Complex>()
            / length;
        for (row, (point, flux)) in points.iter().zip(&multipole.fluxes).enumerate() {
            let force = -point.weight * flux;
            (forces[(row, 2 * index)], forces[(row, 2 * index + 1)]) = (force.re, force.im);
            forces[(row, 2 * count)] -= force.re * mean.re + force.im * mean.im;
        }
    }
    let mut strengths = Buffer::zeros(forces.ncols(), unknowns.len());
    trace.add_loads(forces.as_ref(), &mut strengths, |unknown| place(&unknowns, unknown));
    let energy = product(strengths.view().transpose(), strengths.view());
    (unknowns, energy)
}

/// Each point in turn as far as can be from the earlier ones. Points repeat if there are few.
fn leja(candidates: &[Point], count: usize) -> Vec<Point> {
    let centre = candidates.iter().sum::<Point>() / candidates.len() as f64;
    let softening =
        1e-3 * candidates.iter().map(|point| (point - centre).norm()).fold(0.0, f64::max);
    let mut scores: Vec<f64> =
        candidates.iter().map(|point| -1e-6 * ((point - centre).norm() + softening).ln()).collect();
    let mut next = || {
        let best = (0..scores.len())
            .max_by(|&a, &b| scores[a].total_cmp(&scores[b]))
            .map_or(centre, |best| candidates[best]);
        scores
            .iter_mut()
            .zip(candidates)
            .for_each(|(score, point)| *score += ((point - best).norm() + softening).ln());
        best
    };
    (0..count).map(|_| next()).collect()
}

/// Functions whose real and imaginary parts are all orthonormal in energy.
fn multipoles(points: &[TracePoint], poles: &[Point]) -> Vec<Multipole> {
    let complex = |vector: Point| Complex::new(vector.x, vector.y);
    let energy = |f: &Multipole, g: &Multipole| {
        -0.5 * points
            .iter()
            .zip(f.fluxes.iter().zip(&g.values))
            .map(|(point, (flux, value))| point.weight * flux * value.conj())
            .sum::<Complex>()
    };
    let constant = Multipole {
        values: vec![Complex::ONE; points.len()],
        fluxes: vec![Complex::ZERO; points.len()],
    };
    let mut found: Vec<Multipole> = Vec::new();
    for &pole in poles {
        let last = found.last().unwrap_or(&constant);
        let divide = |(point, (value, flux)): (&TracePoint, (&Complex, &Complex))| {
            let inverse = complex(point.position - pole).inv();
            (value * inverse, (flux - value * inverse * complex(point.normal())) * inverse)
        };
        let (values, fluxes) =
            points.iter().zip(last.values.iter().zip(&last.fluxes)).map(divide).unzip();
        let mut next = Multipole { values, fluxes };
        for earlier in found.iter().chain(&found) {
            let share = energy(&next, earlier);
            next.values
                .iter_mut()
                .zip(&earlier.values)
                .for_each(|(own, other)| *own -= share * other);
            next.fluxes
                .iter_mut()
                .zip(&earlier.fluxes)
                .for_each(|(own, other)| *own -= share * other);
        }
        let size = energy(&next, &next).norm().sqrt();
        next.values.iter_mut().chain(&mut next.fluxes).for_each(|value| *value /= size);
        found.push(next);
    }
    found
}
