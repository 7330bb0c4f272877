//! Hierarchical shape functions: hats, then each side's, then the interior's.
//!
//! The function of degree k on a side is the integrated Legendre polynomial along that side, so
//! it changes sign with the side's direction if k is odd.

use std::ops::{Mul, Range, Sub};

use super::{Local, Shape};
use crate::linalg::{Buffer, Cache};

/// Two more than users may ask for, as the error estimate goes up to two orders higher.
pub(super) const HIGHEST_ORDER: usize = 10;

/// The polynomials of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Basis {
    pub shape: Shape,
    pub order: usize,
    /// False for Q8, which has no function inside.
    pub complete: bool,
}

/// Functions (rows) at points (columns), with their derivatives along the local coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct ShapeTable {
    pub value: Buffer,
    pub du: Buffer,
    pub dv: Buffer,
}

impl ShapeTable {
    pub fn reshape(&mut self, functions: usize, points: usize) {
        self.parts_mut().into_iter().for_each(|part| part.reshape(functions, points));
    }

    pub fn parts(&self) -> [&Buffer; 3] {
        [&self.value, &self.du, &self.dv]
    }

    pub fn parts_mut(&mut self) -> [&mut Buffer; 3] {
        [&mut self.value, &mut self.du, &mut self.dv]
    }
}

impl Basis {
    pub fn len(self) -> usize {
        self.interior().end
    }

    /// The functions of degree 2, 3, … on a side.
    pub fn side(self, side: usize) -> Range<usize> {
        let start = self.shape.sides() + side * (self.order - 1);
        start..start + self.order - 1
    }

    pub fn interior(self) -> Range<usize> {
        let (start, inner) = (self.shape.sides() * self.order, self.order - 1);
        let count = match self.shape {
            _ if !self.complete => 0,
            Shape::Quad => inner * inner,
            Shape::Triangle => inner * inner.saturating_sub(1) / 2,
        };
        start..start + count
    }

    pub fn table(self, points: &[Local]) -> ShapeTable {
        let mut table = ShapeTable::default();
        self.tabulate(points.iter().copied(), &mut table);
        table
    }

    pub(super) fn tabulate(
        self,
        points: impl ExactSizeIterator<Item = Local>,
        table: &mut ShapeTable,
    ) {
        table.reshape(self.len(), points.len());
        for (point, at) in points.enumerate() {
            let (mut function, [values, du, dv]) =
                (0, table.parts_mut().map(|part| part.column_mut(point)));
            let push = |Dual(parts)| {
                [values[function], du[function], dv[function]] = parts;
                function += 1;
            };
            match self.shape {
                Shape::Quad => self.on_quad(at, push),
                Shape::Triangle => self.on_triangle(at, push),
            }
        }
    }

    /// Each function of a quadrilateral as (s, i, j): it is s·f_i(u)·f_j(v), with the f of [`line`].
    pub fn factors(self) -> &'static [(f64, usize, usize)] {
        static FACTORS: Cache<Basis, Vec<(f64, usize, usize)>> = Cache::new();
        let degrees = move || 2..=self.order;
        let reversed = |k: usize| if k.is_multiple_of(2) { 1.0 } else { -1.0 };
        let interior = degrees().flat_map(move |j| degrees().map(move |i| (1.0, i, j)));
        let all = [(1.0, 0, 0), (1.0, 1, 0), (1.0, 1, 1), (1.0, 0, 1)]
            .into_iter()
            .chain(degrees().map(|k| (1.0, k, 0)))
            .chain(degrees().map(|k| (1.0, 1, k)))
            .chain(degrees().map(move |k| (reversed(k), k, 1)))
            .chain(degrees().map(move |k| (reversed(k), 0, k)))
            .chain(interior.take(self.interior().len()));
        FACTORS.get(self, || all.collect())
    }

    /// The functions that are not zero on a side, in the order of [`line`].
    pub fn on_side(self, side: usize) -> impl Iterator<Item = usize> + Clone {
        [side, (side + 1) % self.shape.sides()].into_iter().chain(self.side(side))
    }

    fn on_quad(self, at: Local, mut push: impl FnMut(Dual)) {
        let [of_u, of_v] = at.map(|t| line(self.order, t));
        for &(sign, i, j) in self.factors() {
            let ([u, du], [v, dv]) = (of_u[i], of_v[j]);
            push(Dual([u * v, du * v, u * dv]) * sign);
        }
    }

    fn on_triangle(self, [u, v]: Local, mut push: impl FnMut(Dual)) {
        let hats = [Dual([1.0 - u - v, -1.0, -1.0]), Dual([u, 1.0, 0.0]), Dual([v, 0.0, 1.0])];
        hats.into_iter().for_each(&mut push);
        let sides =
            [0, 1, 2].map(|side| side_functions(self.order, hats[side], hats[(side + 1) % 3]));
        for functions in &sides {
            functions[2..=self.order].iter().copied().for_each(&mut push);
        }
        // Jacobi polynomials towards the third vertex keep the interior block well conditioned.
        let x = hats[2] * 2.0 - ONE;
        for (i, &along) in sides[0].iter().enumerate().take(self.order).skip(2) {
            let a = (2 * i - 1) as f64;
            let (mut previous, mut jacobi) = (Dual([0.0; 3]), ONE);
            for j in 1..=self.order - i {
                push(along * hats[2] * jacobi);
                let (n, c) = (j as f64, 2.0 * j as f64 + a);
                let next = (x * (c * (c - 2.0)) - ONE * -(a * a)) * jacobi * (c - 1.0)
                    - previous * (2.0 * (n + a - 1.0) * (n - 1.0) * c);
                (previous, jacobi) = (jacobi, next * (2.0 * n * (n + a) * (c - 2.0)).recip());
            }
        }
    }
}

/// Values and slopes on [0, 1] of 1 − t, t, and the integrated Legendre polynomials.
pub(super) type Line = [[f64; 2]; HIGHEST_ORDER + 1];

#[inline(always)]
pub(crate) fn line(order: usize, t: f64) -> Line {
    let mut functions = Line::default();
    fill_line(order, t, &mut functions);
    functions
}

#[inline(always)]
pub(super) fn fill_line(order: usize, t: f64, functions: &mut Line) {
    (functions[0], functions[1]) = ([1.0 - t, -1.0], [t, 1.0]);
    let x = 2.0 * t - 1.0;
    let (mut older, mut old) = (1.0, x);
    for k in 2..order.min(HIGHEST_ORDER) + 1 {
        let integral = (x * old - older) * RECIPROCAL[k];
        functions[k] = [integral, 2.0 * old];
        (older, old) = (old, x * old * (2.0 - RECIPROCAL[k]) - older * (1.0 - RECIPROCAL[k]));
    }
}

const RECIPROCAL: [f64; 2 * HIGHEST_ORDER] = {
    let mut table = [0.0; 2 * HIGHEST_ORDER];
    let mut k = 1;
    while k < table.len() {
        table[k] = 1.0 / k as f64;
        k += 1;
    }
    table
};

/// The functions of [`line`] between two hats, scaled so as to vanish on the other two sides.
fn side_functions(order: usize, from: Dual, to: Dual) -> [Dual; HIGHEST_ORDER + 1] {
    let mut functions = [ONE; HIGHEST_ORDER + 1];
    let (x, sum) = (to - from, to - from * -1.0);
    let (mut older, mut old) = (ONE, x);
    for k in 2..=order {
        let scaled = sum * sum * older;
        let legendre = x * old * (2.0 - RECIPROCAL[k]) - scaled * (1.0 - RECIPROCAL[k]);
        functions[k] = (legendre - scaled) * RECIPROCAL[2 * k - 1];
        (older, old) = (old, legendre);
    }
    functions
}

/// A value with its two derivatives.
#[derive(Clone, Copy)]
struct Dual([f64; 3]);

const ONE: Dual = Dual([1.0, 0.0, 0.0]);

impl Sub for Dual {
    type Output = Self;

    fn sub(self, other: Self) -> Self {
        Self(std::array::from_fn(|i| self.0[i] - other.0[i]))
    }
}

impl Mul<f64> for Dual {
    type Output = Self;

    fn mul(self, factor: f64) -> Self {
        Self(self.0.map(|part| part * factor))
    }
}

impl Mul for Dual {
    type Output = Self;

    fn mul(self, other: Self) -> Self {
        let ([a, au, av], [b, bu, bv]) = (self.0, other.0);
        Self([a * b, au * b + a * bu, av * b + a * bv])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn bases() -> impl Iterator<Item = Basis> {
        let shapes = [Shape::Triangle, Shape::Quad].into_iter();
        shapes.flat_map(|shape| {
            (1..=HIGHEST_ORDER).map(move |order| Basis { shape, order, complete: true })
        })
    }

    #[test]
    fn a_side_carries_its_own_functions_only() {
        for basis in bases() {
            for side in 0..basis.shape.sides() {
                let table = basis.table(&[basis.shape.on_side(side, 0.3)]);
                let own = basis.on_side(side);
                let mut expected = vec![0.0; basis.len()];
                own.zip(line(basis.order, 0.3))
                    .for_each(|(function, [value, _])| expected[function] = value);
                for (function, expected) in expected.into_iter().enumerate() {
                    assert!(
                        (table.value[(function, 0)] - expected).abs() < 1e-14,
                        "{basis:?} {function}"
                    );
                }
            }
        }
    }

    #[test]
    fn derivatives_match_differences() {
        let step = 1e-6;
        let points = [
            [0.2, 0.35],
            [0.2 - step, 0.35],
            [0.2 + step, 0.35],
            [0.2, 0.35 - step],
            [0.2, 0.35 + step],
        ];
        for basis in bases() {
            let table = basis.table(&points);
            for function in 0..basis.len() {
                let values = table.value.view().row(function);
                assert!(
                    ((values[2] - values[1]) / (2.0 * step) - table.du[(function, 0)]).abs() < 1e-8
                );
                assert!(
                    ((values[4] - values[3]) / (2.0 * step) - table.dv[(function, 0)]).abs() < 1e-8
                );
            }
        }
    }
}
