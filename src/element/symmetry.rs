//! The eight symmetries of the square, and what they make of a quadrilateral's polynomials.

use super::{Basis, Point, Shape};
use crate::numerics::Cache;

/// Another function, and the sign that goes with it.
pub(crate) type Image = (usize, f64);

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Symmetry {
    /// Where each vertex goes.
    pub vertices: [usize; 4],
}

impl Symmetry {
    pub fn all() -> impl Iterator<Item = Self> {
        let with_step = |step: usize| {
            (0..4).map(move |first: usize| Self {
                vertices: [0, 1, 2, 3].map(|i: usize| (first + step * i) % 4),
            })
        };
        with_step(1).chain(with_step(3))
    }

    pub fn is_reflection(self) -> bool {
        self.vertices[1] != (self.vertices[0] + 1) % 4
    }

    /// Each polynomial at a point is its image at the point's image.
    pub fn images(self, basis: Basis) -> &'static [Image] {
        static IMAGES: Cache<(Symmetry, Basis), Vec<Image>> = Cache::new();
        IMAGES.get((self, basis), || {
            let [origin, u, _, v] = self.vertices.map(|to| Point::from(Shape::Quad.vertices()[to]));
            let (axes, count) = ([u - origin, v - origin], basis.order + 1);
            let mut by_factors = vec![(0, 0.0); count * count];
            for (function, &(sign, i, j)) in basis.factors().iter().enumerate() {
                by_factors[i + count * j] = (function, sign);
            }
            // Backwards the two hats change places, and the odd degrees change sign.
            let along = |axis: Point, k: usize| match k {
                _ if axis.sum() > 0.0 => (k, 1.0),
                0 | 1 => (1 - k, 1.0),
                _ => (k, [1.0, -1.0][k % 2]),
            };
            let image = |&(sign, i, j): &(f64, usize, usize)| {
                let [(i, of_u), (j, of_v)] = [along(axes[0], i), along(axes[1], j)];
                let (function, own) =
                    by_factors[if axes[0].y == 0.0 { i + count * j } else { j + count * i }];
                (function, sign * of_u * of_v * own)
            };
            basis.factors().iter().map(image).collect()
        })
    }
}

#[test]
fn images_take_the_same_values() {
    let at = [0.13, 0.38];
    for (symmetry, (order, complete)) in
        Symmetry::all().flat_map(|own| [(own, (1, true)), (own, (2, false)), (own, (5, true))])
    {
        let basis = Basis { shape: Shape::Quad, order, complete };
        let [origin, u, _, v] = symmetry.vertices.map(|to| Point::from(Shape::Quad.vertices()[to]));
        let image = origin + (u - origin) * at[0] + (v - origin) * at[1];
        assert_eq!(symmetry.is_reflection(), (u - origin).perp(&(v - origin)) < 0.0);
        let values = basis.table(&[at, image.into()]).value;
        for (function, &(other, sign)) in symmetry.images(basis).iter().enumerate() {
            assert!((values[(function, 0)] - sign * values[(other, 1)]).abs() < 1e-15);
        }
    }
}
