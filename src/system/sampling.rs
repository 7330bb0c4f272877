//! Rᵀ: a field on the free surface as a vector whose length is the field's norm there.

use faer::{Mat, MatMut, MatRef};

use crate::space::Trace;

/// Each entry of the vector is a weighted sum of the values at two quadrature points.
pub(super) struct Sampling(Vec<[(usize, f64); 2]>);

impl Sampling {
    pub fn whole(trace: &Trace) -> Self {
        let points = trace.points.iter().enumerate();
        Self(points.map(|(index, point)| [(index, point.weight.sqrt()), (index, 0.0)]).collect())
    }

    /// Of a field's even part and of its odd part, if the points are each other's mirror images.
    pub fn halves(trace: &Trace, tolerance: f64) -> Option<[Self; 2]> {
        let mut faces = Vec::from_iter(trace.faces.iter().map(|face| face.points.clone()));
        let x = |index: usize| trace.points[index].position.x;
        faces.sort_by(|a, b| x(b.start).total_cmp(&x(a.start)));
        // Near a singular end the fractions round alike, but the weights still fall towards it.
        let key = |&index: &usize| {
            let point = &trace.points[index];
            (point.fraction, point.weight.copysign(0.5 - point.fraction))
        };
        let mut order = Vec::with_capacity(trace.points.len());
        for points in faces {
            let first = order.len();
            order.extend(points);
            order[first..].sort_by(|a, b| key(a).partial_cmp(&key(b)).expect("they are numbers"));
        }
        let pairs = order.iter().zip(order.iter().rev()).take(order.len().div_ceil(2));
        let are_images = pairs.clone().all(|(&own, &image)| {
            let (own, image) = (&trace.points[own], &trace.points[image]);
            (own.fraction + image.fraction - 1.0).abs() <= tolerance
                && (own.weight / image.weight - 1.0).abs() <= 10.0 * tolerance
        });
        let half = |sign: f64| {
            let pairs = pairs.clone().filter(|(own, image)| own != image || sign > 0.0);
            let entry = |(&own, &image): (&usize, &usize)| {
                let root =
                    (trace.points[own].weight * if own == image { 0.25 } else { 0.5 }).sqrt();
                [(own, root), (image, sign * root)]
            };
            Self(pairs.map(entry).collect())
        };
        are_images.then(|| [1.0, -1.0].map(half))
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// From fields (columns) at the points (rows).
    pub fn sample(&self, values: MatRef<f64>) -> Mat<f64> {
        Mat::from_fn(self.len(), values.ncols(), |row, column| {
            self.0[row].iter().map(|&(point, weight)| weight * values[(point, column)]).sum()
        })
    }

    /// The transpose of that: adds to the first columns of the forces on the points.
    pub fn spread(&self, vectors: MatRef<f64>, forces: MatMut<f64>) {
        for (vector, mut forces) in vectors.col_iter().zip(forces.col_iter_mut()) {
            for (terms, value) in self.0.iter().zip(vector.iter()) {
                terms.iter().for_each(|&(point, weight)| forces[point] += weight * value);
            }
        }
    }
}
