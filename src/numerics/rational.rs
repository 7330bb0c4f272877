//! Minimal rational interpolation: a vector function at many points from its values at a few.
//!
//! With values v_j at x_j, the interpolant is Σ q_j v_j/(x − x_j) over Σ q_j/(x − x_j), where the
//! unit vector q makes ‖Σ q_j v_j‖ least. Its error goes with one over the denominator, which
//! says where to sample next. A resonance between the samples shows at all of them as the tail
//! of its pole, so none is missed unless that tail is below the tolerance.

use faer::Mat;

use super::Complex;

/// This many new samples in a row must be foreseen to the tolerance.
const CONFIRMATIONS: usize = 2;

/// The samples taken, and how the other points follow from them.
pub(crate) struct Interpolant {
    /// Indices into the points.
    pub samples: Vec<usize>,
    /// A row for each sample and a column for each point; `None` if the samples did not suffice.
    pub weights: Option<Mat<Complex>>,
}

/// Calls `value` at no more than `most` of the points. Entries of its vectors must be of a size,
/// and `is_near` says whether a foreseen vector is near enough to the true one.
pub(crate) fn interpolate(
    points: &[f64],
    most: usize,
    mut value: impl FnMut(usize) -> Vec<Complex>,
    is_near: impl Fn(&[Complex], &[Complex]) -> bool,
) -> Interpolant {
    let mut fit = Fit::default();
    let (mut next, mut confirmed) = (Some(0), 0);
    while let Some(index) = next.filter(|_| confirmed < CONFIRMATIONS && fit.samples.len() < most) {
        let found = value(index);
        let foreseen =
            fit.samples.len() > 2 && is_near(&fit.value_at(points, points[index]), &found);
        confirmed = if foreseen { confirmed + 1 } else { 0 };
        fit.add(index, found);
        let fresh = (0..points.len())
            .filter(|&index| fit.samples.iter().all(|&sample| points[sample] != points[index]));
        let denominators = fresh
            .map(|index| (index, fit.terms(points, points[index]).sum::<Complex>().norm_sqr()));
        next = denominators.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index);
    }
    let weights = (confirmed == CONFIRMATIONS).then(|| {
        let columns: Vec<Vec<Complex>> =
            points.iter().map(|&point| fit.weights(points, point)).collect();
        Mat::from_fn(fit.samples.len(), points.len(), |sample, point| columns[point][sample])
    });
    Interpolant { samples: fit.samples, weights }
}

#[derive(Default)]
struct Fit {
    samples: Vec<usize>,
    values: Vec<Vec<Complex>>,
    /// The values as Q·R: the columns of each.
    orthonormal: Vec<Vec<Complex>>,
    triangle: Vec<Vec<Complex>>,
    /// q.
    numerators: Vec<Complex>,
}

fn norm(vector: &[Complex]) -> f64 {
    vector.iter().map(Complex::norm_sqr).sum::<f64>().sqrt()
}

impl Fit {
    fn terms(&self, points: &[f64], at: f64) -> impl Iterator<Item = Complex> {
        self.samples
            .iter()
            .zip(&self.numerators)
            .map(move |(&sample, q)| q * (at - points[sample]).recip())
    }

    fn weights(&self, points: &[f64], at: f64) -> Vec<Complex> {
        if self.samples.iter().any(|&sample| points[sample] == at) {
            return self
                .samples
                .iter()
                .map(|&sample| f64::from(points[sample] == at).into())
                .collect();
        }
        let scale = self.terms(points, at).sum::<Complex>().inv();
        self.terms(points, at).map(|term| term * scale).collect()
    }

    fn value_at(&self, points: &[f64], at: f64) -> Vec<Complex> {
        let mut sum = vec![Complex::ZERO; self.values[0].len()];
        for (weight, value) in self.weights(points, at).into_iter().zip(&self.values) {
            sum.iter_mut().zip(value).for_each(|(sum, value)| *sum += weight * value);
        }
        sum
    }

    fn add(&mut self, index: usize, value: Vec<Complex>) {
        let (mut rest, mut column) = (value.clone(), vec![Complex::ZERO; self.samples.len()]);
        // Modified Gram–Schmidt gives a sound R, even where Q is not quite orthogonal.
        for (share, earlier) in column.iter_mut().zip(&self.orthonormal) {
            *share = earlier.iter().zip(&rest).map(|(a, b)| a.conj() * b).sum();
            rest.iter_mut().zip(earlier).for_each(|(rest, earlier)| *rest -= *share * earlier);
        }
        let size = norm(&rest).max(1e-17 * norm(&value)).max(1e-100);
        rest.iter_mut().for_each(|entry| *entry *= size.recip());
        column.push(size.into());
        self.samples.push(index);
        self.values.push(value);
        self.orthonormal.push(rest);
        self.triangle.push(column);
        self.numerators = self.least_singular_vector();
    }

    /// Of R, by inverse iteration.
    fn least_singular_vector(&self) -> Vec<Complex> {
        let mut q = vec![Complex::ONE; self.triangle.len()];
        for _ in 0..3 {
            for (j, column) in self.triangle.iter().enumerate() {
                q[j] = (q[j]
                    - column[..j].iter().zip(&q).map(|(r, q)| r.conj() * q).sum::<Complex>())
                    / column[j].re;
            }
            for (j, column) in self.triangle.iter().enumerate().rev() {
                let own = q[j] / column[j].re;
                q[j] = own;
                q.iter_mut().zip(&column[..j]).for_each(|(q, r)| *q -= r * own);
            }
            let largest = q.iter().map(Complex::l1_norm).fold(0.0, f64::max);
            q.iter_mut().for_each(|entry| *entry /= largest);
        }
        q
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_narrow_resonance_between_the_samples_is_found() {
        let points: Vec<f64> = (0..1000).map(|i| 1.0 + f64::from(i) * 0.003).collect();
        let function = |x: f64| -> Vec<Complex> {
            let resonance = 1e-5 / Complex::new(x - 2.50001, 1e-5);
            (0..40)
                .map(f64::from)
                .map(|k| Complex::cis(0.1 * k * x) / (k + x).sqrt() + resonance * k.sin())
                .collect()
        };
        let is_near =
            |a: &[Complex], b: &[Complex]| a.iter().zip(b).all(|(a, b)| (a - b).norm() < 1e-9);
        let found = interpolate(&points, 40, |index| function(points[index]), is_near);
        let weights = found.weights.unwrap();
        for (column, &x) in points.iter().enumerate() {
            let terms = found.samples.iter().zip(weights.col_as_slice(column));
            let value: Complex =
                terms.map(|(&sample, weight)| weight * function(points[sample])[11]).sum();
            assert!((value - function(x)[11]).norm() < 1e-8, "{x}");
        }
    }

    #[test]
    fn noise_is_not_interpolated() {
        let (points, mut random) =
            (Vec::from_iter((0..50).map(f64::from)), fastrand::Rng::with_seed(2));
        let is_near = |a: &[Complex], b: &[Complex]| (a[0] - b[0]).norm() < 1e-6;
        let found =
            interpolate(&points, 20, |_| (0..30).map(|_| random.f64().into()).collect(), is_near);
        assert!(found.weights.is_none() && found.samples.len() == 20);
    }
}
