//! Minimal rational interpolation: a vector function at many points from its values at a few.
//!
//! With values v_j at x_j, the interpolant is Σ q_j v_j/(x − x_j) over Σ q_j/(x − x_j), where the
//! unit vector q makes ‖Σ q_j v_j‖ least. Its error goes with one over the denominator, which
//! says where to sample next. A resonance between the samples shows at all of them as the tail
//! of its pole, so none is missed unless that tail is below the tolerance.

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatRef, Par};

use super::{Complex, add_scaled, vectorised};

/// This many new samples in a row must be foreseen to the tolerance.
const CONFIRMATIONS: usize = 2;

/// The samples taken, and how the other points follow from them.
pub(crate) struct Interpolant {
    /// Indices into the points.
    pub samples: Vec<usize>,
    /// A row for each sample and a column for each point.
    pub weights: Mat<Complex>,
}

/// Calls `value` at no more than `most` of the points; `None` if those do not suffice. The columns
/// of a value must be of a size, and each is wanted to the relative tolerance.
pub(crate) fn interpolate(
    points: &[f64],
    most: usize,
    tolerance: f64,
    mut value: impl FnMut(usize) -> Mat<Complex>,
) -> Option<Interpolant> {
    let mut fit = Fit::new(points);
    let (mut index, mut confirmed) = (0, 0);
    while fit.samples.len() < most {
        let found = value(index);
        let foreseen = fit.add(index, found.as_ref(), tolerance);
        confirmed = if foreseen { confirmed + 1 } else { 0 };
        if confirmed == CONFIRMATIONS {
            let mut weights = Mat::zeros(fit.samples.len(), points.len());
            for (point, &at) in points.iter().enumerate() {
                fit.weights(at, weights.col_as_slice_mut(point));
            }
            return Some(Interpolant { samples: fit.samples, weights });
        }
        index = fit.least_known()?;
    }
    None
}

struct Fit<'a> {
    points: &'a [f64],
    samples: Vec<usize>,
    /// For each sample x_j, 1/(x − x_j) at each point.
    reciprocals: Vec<Vec<f64>>,
    /// The values as Q·R: the columns of Q end to end, and those of R.
    orthonormal: Vec<Complex>,
    triangle: Vec<Vec<Complex>>,
    /// q.
    numerators: Vec<Complex>,
}

impl<'a> Fit<'a> {
    fn new(points: &'a [f64]) -> Self {
        let (samples, reciprocals, orthonormal, triangle, numerators) = Default::default();
        Self { points, samples, reciprocals, orthonormal, triangle, numerators }
    }

    /// The point, not yet sampled, at which the denominator is least.
    fn least_known(&self) -> Option<usize> {
        let (mut re, mut im) = (vec![0.0; self.points.len()], vec![0.0; self.points.len()]);
        vectorised(
            #[inline(always)]
            || {
                for (q, reciprocals) in self.numerators.iter().zip(&self.reciprocals) {
                    add_scaled(&mut re, q.re, reciprocals);
                    add_scaled(&mut im, q.im, reciprocals);
                }
            },
        );
        let sizes = re.iter().zip(&im).map(|(re, im)| re * re + im * im).enumerate();
        sizes
            .filter(|(_, size)| size.is_finite())
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(index, _)| index)
    }

    fn weights(&self, at: f64, weights: &mut [Complex]) {
        if let Some(own) = self.samples.iter().position(|&sample| self.points[sample] == at) {
            return weights
                .iter_mut()
                .enumerate()
                .for_each(|(sample, weight)| *weight = f64::from(sample == own).into());
        }
        for (weight, (&sample, q)) in
            weights.iter_mut().zip(self.samples.iter().zip(&self.numerators))
        {
            *weight = q * (at - self.points[sample]).recip();
        }
        let scale = weights.iter().sum::<Complex>().inv();
        weights.iter_mut().for_each(|weight| *weight *= scale);
    }

    /// Takes in a sample, and says whether it was foreseen.
    fn add(&mut self, index: usize, value: MatRef<Complex>, tolerance: f64) -> bool {
        let (count, len) = (self.samples.len(), value.nrows() * value.ncols());
        value.col_iter().for_each(|column| self.orthonormal.extend(column.iter()));
        let all = faer::MatMut::from_column_major_slice_mut(&mut self.orthonormal, len, count + 1);
        let (earlier, mut rest) = all.split_at_col_mut(count);
        let (whole, mut column) =
            (rest.as_ref().squared_norm_l2().sqrt(), vec![Complex::ZERO; count]);
        let mut shares = Mat::zeros(count, 1);
        // The second pass removes what round-off left of the first.
        for _ in 0..2 {
            matmul(
                &mut shares,
                Accum::Replace,
                earlier.as_ref().adjoint(),
                &rest,
                Complex::ONE,
                Par::Seq,
            );
            matmul(&mut rest, Accum::Add, &earlier, &shares, -Complex::ONE, Par::Seq);
            column.iter_mut().zip(shares.col_as_slice(0)).for_each(|(sum, share)| *sum += share);
        }
        let size = rest.as_ref().squared_norm_l2().sqrt().max(1e-17 * whole).max(1e-100);
        self.orthonormal[count * len..].iter_mut().for_each(|entry| *entry *= size.recip());
        column.push(size.into());

        let at = self.points[index];
        let foreseen =
            count > 2 && size <= tolerance * whole && self.foresees(at, value, tolerance);
        self.samples.push(index);
        self.reciprocals.push(self.points.iter().map(|point| (point - at).recip()).collect());
        self.triangle.push(column);
        self.numerators = self.least_singular_vector();
        foreseen
    }

    fn foresees(&self, at: f64, value: MatRef<Complex>, tolerance: f64) -> bool {
        let (count, rows) = (self.samples.len(), value.nrows());
        let (mut weights, mut shares) =
            (vec![Complex::ZERO; count], Mat::<Complex>::zeros(count, 1));
        self.weights(at, &mut weights);
        for (weight, column) in weights.iter().zip(&self.triangle) {
            shares
                .col_as_slice_mut(0)
                .iter_mut()
                .zip(column)
                .for_each(|(share, r)| *share += weight * r);
        }
        let len = rows * value.ncols();
        let foreseen =
            MatRef::from_column_major_slice(&self.orthonormal[..count * len], len, count) * shares;
        value.col_iter().enumerate().all(|(case, found)| {
            let gap = foreseen.col(0).subrows(case * rows, rows) - found;
            gap.squared_norm_l2() <= tolerance * tolerance * found.squared_norm_l2()
        })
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
