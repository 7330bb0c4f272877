//! Polynomial interpolation at Chebyshev points, in barycentric form.

use faer::Mat;

use super::Complex;

/// `count` ≥ 2 points on an interval, with both ends.
pub(crate) fn points([low, high]: [f64; 2], count: usize) -> Vec<f64> {
    let angle = |index: usize| std::f64::consts::PI * index as f64 / (count - 1) as f64;
    (0..count).map(|index| 0.5 * (low + high) - 0.5 * (high - low) * angle(index).cos()).collect()
}

/// Each point divides the error by e to this power, for a function with this singularity.
pub(crate) fn rate([low, high]: [f64; 2], singularity: Complex) -> f64 {
    (((singularity - low).norm() + (singularity - high).norm()) / (high - low)).acosh()
}

/// The weight of each of those points (rows) in the value at each target (columns).
pub(crate) fn weights(points: &[f64], targets: &[f64]) -> Mat<f64> {
    let mut weights = Mat::from_fn(points.len(), targets.len(), |index, target| {
        let size = if index == 0 || index + 1 == points.len() { 0.5 } else { 1.0 };
        let distance = targets[target] - points[index];
        (if index % 2 == 0 { size } else { -size })
            / if distance == 0.0 { 1e-200 } else { distance }
    });
    weights.col_iter_mut().for_each(|mut column| column /= column.as_ref().sum());
    weights
}

#[cfg(test)]
mod tests {
    #[test]
    fn interpolates_a_smooth_function_at_and_between_the_points() {
        let points = super::points([1.0, 3.0], 18);
        let targets = [1.0, 1.234, points[5], 3.0];
        let weights = super::weights(&points, &targets);
        for (column, target) in targets.into_iter().enumerate() {
            let value: f64 = points
                .iter()
                .zip(weights.col_as_slice(column))
                .map(|(x, weight)| weight * x.exp())
                .sum();
            assert!((value - target.exp()).abs() < 1e-13);
        }
    }
}
