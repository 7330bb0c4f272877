//! Minimal rational interpolation: a vector function at many points from its values at a few.
//!
//! With values v_j at x_j, the interpolant is Σ q_j v_j/(x − x_j) over Σ q_j/(x − x_j), where the
//! unit vector q minimises ‖Σ q_j v_j‖. Its error goes with one over the denominator, which says
//! where to sample next. A resonance between the samples shows at all of them as the tail of its
//! pole, so none is missed unless that tail is below the tolerance.
//!
//! The method is Pradovera's: *Interpolatory rational model order reduction of parametric problems
//! lacking uniform inf-sup stability*, SIAM J. Numer. Anal. 58 (2020).

use faer::linalg::triangular_solve::{
    solve_lower_triangular_in_place, solve_upper_triangular_in_place,
};
use faer::{Col, Mat, MatRef, Par, Scale};

use super::Complex;

/// This many new samples in a row must be predicted to the tolerance.
const CONFIRMATIONS: usize = 2;

/// Steps of inverse iteration for q. Its singular value lies far below the others.
const INVERSE_ITERATIONS: usize = 3;

/// The samples taken, and how the other points follow from them.
pub(crate) struct Interpolant {
    /// Indices into the points, in the order in which they were sampled.
    pub samples: Vec<usize>,
    /// The weight of each sample (row) in the value at each point (column).
    pub weights: Mat<Complex>,
}

/// Calls `value` at no more than `most` of the points; `None` if those do not suffice. The columns
/// of a value should be of like size, and each is wanted to the relative tolerance.
pub(crate) fn interpolate(
    points: &[f64],
    most: usize,
    tolerance: f64,
    mut value: impl FnMut(usize) -> Mat<Complex>,
) -> Option<Interpolant> {
    let mut fit = Fit::new(points);
    let mut next = 0;
    let mut confirmed = 0;
    while fit.samples.len() < most {
        let sample = value(next);
        let was_predicted = fit.predicts(points[next], sample.as_ref(), tolerance);
        confirmed = if was_predicted { confirmed + 1 } else { 0 };
        fit.add(next, sample.as_ref());
        if confirmed == CONFIRMATIONS {
            let mut weights = Mat::zeros(fit.samples.len(), points.len());
            for (point, &x) in points.iter().enumerate() {
                weights.col_mut(point).copy_from(fit.weights(x));
            }
            return Some(Interpolant { samples: fit.samples, weights });
        }
        next = fit.least_certain_point()?;
    }
    None
}

/// The interpolant of the samples so far.
struct Fit<'a> {
    points: &'a [f64],
    samples: Vec<usize>,
    /// The values, each flattened to a column, are Q·R. These are Q's columns, end to end.
    orthonormal: Vec<Complex>,
    /// R.
    triangle: Mat<Complex>,
    /// q.
    numerators: Col<Complex>,
}

impl<'a> Fit<'a> {
    fn new(points: &'a [f64]) -> Self {
        Self {
            points,
            samples: Vec::new(),
            orthonormal: Vec::new(),
            triangle: Mat::new(),
            numerators: Col::zeros(0),
        }
    }

    /// Q, whose columns have this length.
    fn basis(&self, length: usize) -> MatRef<'_, Complex> {
        MatRef::from_column_major_slice(&self.orthonormal, length, self.samples.len())
    }

    /// The terms q_j/(x − x_j) of the denominator.
    fn terms(&self, x: f64) -> impl Iterator<Item = Complex> {
        let samples = self.samples.iter().zip(self.numerators.iter());
        samples.map(move |(&sample, q)| q * (x - self.points[sample]).recip())
    }

    /// The point at which the denominator is least. It is not finite at a sample.
    fn least_certain_point(&self) -> Option<usize> {
        let mut least = (None, f64::INFINITY);
        for (index, &x) in self.points.iter().enumerate() {
            let size = self.terms(x).sum::<Complex>().norm_sqr();
            if size < least.1 {
                least = (Some(index), size);
            }
        }
        least.0
    }

    /// The weight of each sample in the value at x.
    fn weights(&self, x: f64) -> Col<Complex> {
        if let Some(same) = self.samples.iter().position(|&sample| self.points[sample] == x) {
            return Col::from_fn(self.samples.len(), |sample| f64::from(sample == same).into());
        }
        let scale = self.terms(x).sum::<Complex>().inv();
        self.terms(x).map(|term| term * scale).collect()
    }

    /// Whether the interpolant gives each column of this value at x, to the relative tolerance.
    fn predicts(&self, x: f64, value: MatRef<Complex>, tolerance: f64) -> bool {
        if self.samples.len() <= 2 {
            return false;
        }
        let rows = value.nrows();
        let predicted = self.basis(rows * value.ncols()) * (&self.triangle * self.weights(x));
        value.col_iter().enumerate().all(|(index, column)| {
            let error = predicted.subrows(index * rows, rows) - column;
            error.squared_norm_l2() <= tolerance * tolerance * column.squared_norm_l2()
        })
    }

    /// Takes in a sample: extends Q and R by Gram–Schmidt, and finds q again.
    fn add(&mut self, point: usize, value: MatRef<Complex>) {
        let count = self.samples.len();
        let mut rest: Col<Complex> =
            value.col_iter().flat_map(|column| column.iter().copied()).collect();
        let size = rest.squared_norm_l2().sqrt();
        let basis = self.basis(rest.nrows());
        let mut coefficients = Col::<Complex>::zeros(count);
        // The second pass removes what round-off left of the first.
        for _ in 0..2 {
            let along_basis = basis.adjoint() * &rest;
            rest -= basis * &along_basis;
            coefficients += along_basis;
        }
        // The floor keeps R invertible.
        let length = rest.squared_norm_l2().sqrt().max(1e-17 * size).max(1e-100);
        self.orthonormal.extend(rest.iter().map(|entry| entry * length.recip()));
        self.triangle.resize_with(count + 1, count + 1, |_, _| Complex::ZERO);
        self.triangle.get_mut(..count, count).copy_from(coefficients);
        self.triangle[(count, count)] = length.into();
        self.samples.push(point);
        self.numerators = least_singular_vector(self.triangle.as_ref());
    }
}

/// The least right singular vector of an upper triangular R, by inverse iteration on RᴴR.
fn least_singular_vector(triangle: MatRef<Complex>) -> Col<Complex> {
    let mut vector = Col::full(triangle.ncols(), Complex::ONE);
    for _ in 0..INVERSE_ITERATIONS {
        solve_lower_triangular_in_place(triangle.adjoint(), vector.as_mat_mut(), Par::Seq);
        solve_upper_triangular_in_place(triangle, vector.as_mat_mut(), Par::Seq);
        vector *= Scale(Complex::from(vector.norm_max().recip()));
    }
    vector
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_resonance_between_the_samples_is_found() {
        let points: Vec<f64> = (0..1000).map(|i| 1.0 + f64::from(i) * 0.003).collect();
        let function = |x: f64| {
            let resonance = 1e-5 / Complex::new(x - 2.50001, 1e-5);
            Mat::from_fn(40, 1, |k, _| {
                let k = k as f64;
                Complex::cis(0.1 * k * x) / (k + x).sqrt() + resonance * k.sin()
            })
        };
        let found = interpolate(&points, 40, 1e-9, |index| function(points[index])).unwrap();
        for (column, &x) in points.iter().enumerate() {
            let terms = found.samples.iter().zip(found.weights.col_as_slice(column));
            let value: Complex =
                terms.map(|(&sample, weight)| weight * function(points[sample])[(11, 0)]).sum();
            assert!((value - function(x)[(11, 0)]).norm() < 1e-8, "{x}");
        }
    }

    #[test]
    fn noise_is_not_interpolated() {
        let (points, mut random) =
            (Vec::from_iter((0..50).map(f64::from)), fastrand::Rng::with_seed(2));
        let mut calls = 0;
        let found = interpolate(&points, 20, 1e-6, |_| {
            calls += 1;
            Mat::from_fn(30, 1, |_, _| random.f64().into())
        });
        assert!(found.is_none() && calls == 20);
    }
}
