//! Hierarchical shape functions: hats, then each side's, then the interior's.
//!
//! The function of degree k on a side is the integrated Legendre polynomial along that side, so
//! it changes sign with the side's direction if k is odd.

use std::ops::{Mul, Range, Sub};

use super::{Local, Shape};
use crate::numerics::{Buffer, Cache, vectorised};

/// One more than users may ask for, as the error estimate goes an order higher.
const HIGHEST_ORDER: usize = 9;

/// The polynomials of one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Basis {
    pub shape: Shape,
    pub order: usize,
    /// False for Q8, which has no function inside.
    pub complete: bool,
}

/// Functions (columns) at points (rows), with their derivatives along the local coordinates.
#[derive(Clone, Debug, Default)]
pub(crate) struct Table {
    pub value: Buffer,
    pub du: Buffer,
    pub dv: Buffer,
}

impl Table {
    pub fn reshape(&mut self, points: usize, functions: usize) {
        for buffer in [&mut self.value, &mut self.du, &mut self.dv] {
            buffer.reshape(points, functions);
        }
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

    pub fn table(self, points: &[Local]) -> Table {
        let mut table = Table::default();
        self.tabulate(points.iter().copied(), &mut table, &mut Buffer::default());
        table
    }

    pub fn tabulate(
        self,
        points: impl ExactSizeIterator<Item = Local>,
        table: &mut Table,
        scratch: &mut Buffer,
    ) {
        table.reshape(points.len(), self.len());
        match self.shape {
            Shape::Quad => self.tabulate_quad(points, table, scratch),
            Shape::Triangle => {
                points.enumerate().for_each(|(row, at)| self.tabulate_triangle(row, at, table))
            }
        }
    }

    /// Each quadrilateral function as a sign and two indices into the functions of [`line`].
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

    fn tabulate_quad(
        self,
        points: impl ExactSizeIterator<Item = Local>,
        table: &mut Table,
        lines: &mut Buffer,
    ) {
        let count = self.order + 1;
        lines.reshape(points.len(), 4 * count);
        for (row, [u, v]) in points.enumerate() {
            (lines[(row, 2)], lines[(row, 2 * count + 2)]) = (u, v);
        }
        vectorised(
            #[inline(always)]
            || {
                fill_lines(self.order, lines, 0);
                fill_lines(self.order, lines, 2 * count);
                for (function, &(sign, i, j)) in self.factors().iter().enumerate() {
                    let columns = [2 * i, 2 * i + 1, 2 * (count + j), 2 * (count + j) + 1];
                    let [u, du, v, dv] = columns.map(|column| lines.column(column));
                    multiply(table.value.column_mut(function), sign, u, v);
                    multiply(table.du.column_mut(function), sign, du, v);
                    multiply(table.dv.column_mut(function), sign, u, dv);
                }
            },
        );
    }

    /// The functions that are not zero on a side, in the order of [`line`].
    pub fn on_side(self, side: usize) -> impl Iterator<Item = usize> + Clone {
        [side, (side + 1) % self.shape.sides()].into_iter().chain(self.side(side))
    }

    /// Those functions at fractions of the way along a side, with u as that fraction.
    pub fn tabulate_side(
        self,
        fractions: impl ExactSizeIterator<Item = f64>,
        table: &mut Table,
        lines: &mut Buffer,
    ) {
        table.reshape(fractions.len(), self.order + 1);
        lines.reshape(fractions.len(), 2 * (self.order + 1));
        lines.column_mut(2).iter_mut().zip(fractions).for_each(|(out, t)| *out = t);
        fill_lines(self.order, lines, 0);
        for k in 0..=self.order {
            table.value.column_mut(k).copy_from_slice(lines.column(2 * k));
            table.du.column_mut(k).copy_from_slice(lines.column(2 * k + 1));
        }
        table.dv.as_mut_slice().fill(0.0);
    }

    fn tabulate_triangle(self, row: usize, [u, v]: Local, table: &mut Table) {
        let hats = [Dual([1.0 - u - v, -1.0, -1.0]), Dual([u, 1.0, 0.0]), Dual([v, 0.0, 1.0])];
        let mut function = 0;
        let mut push = |Dual([value, du, dv])| {
            table.value[(row, function)] = value;
            table.du[(row, function)] = du;
            table.dv[(row, function)] = dv;
            function += 1;
        };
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
#[inline(always)]
pub(crate) fn line(order: usize, t: f64) -> [[f64; 2]; HIGHEST_ORDER + 1] {
    let mut functions = [[0.0; 2]; HIGHEST_ORDER + 1];
    (functions[0], functions[1]) = ([1.0 - t, -1.0], [t, 1.0]);
    let x = 2.0 * t - 1.0;
    let (mut older, mut old) = (1.0, x);
    for k in 2..=order {
        let legendre = x * old + (1.0 - RECIPROCAL[k]) * (x * old - older);
        functions[k] = [(legendre - older) * RECIPROCAL[2 * k - 1], 2.0 * old];
        (older, old) = (old, legendre);
    }
    functions
}

/// [`line`] at many points: a column of values and one of slopes for each function, from the
/// column `first` on. The points are in the column of the values of t.
#[inline(always)]
fn fill_lines(order: usize, lines: &mut Buffer, first: usize) {
    let [falling, down, t, up] = lines.columns_mut(first);
    falling.iter_mut().zip(&*t).for_each(|(out, t)| *out = 1.0 - t);
    down.fill(-1.0);
    up.fill(1.0);
    let rows = lines.rows();
    for k in 2..=order {
        let (lower, own) = lines.as_mut_slice()[first * rows..].split_at_mut(2 * k * rows);
        let (value, slope) = own[..2 * rows].split_at_mut(rows);
        let [t, old, old_slope] = [2, 2 * k - 2, 2 * k - 1].map(|at| &lower[at * rows..][..rows]);
        // With L_k = ∫P_{k−1} dx: P_k = x·P_{k−1} + (k − 1)·L_k and k·L_k = x·P_{k−1} − P_{k−2}.
        let (degree, unit) = (k as f64 - 2.0, if k == 2 { 1.0 } else { 0.5 });
        for row in 0..rows {
            let (x, older) = (2.0 * t[row] - 1.0, unit * old_slope[row]);
            let legendre = x * older + degree * old[row];
            (value[row], slope[row]) = ((x * legendre - older) * RECIPROCAL[k], 2.0 * legendre);
        }
    }
}

#[inline(always)]
fn multiply(out: &mut [f64], sign: f64, left: &[f64], right: &[f64]) {
    for (out, (left, right)) in out.iter_mut().zip(left.iter().zip(right)) {
        *out = sign * left * right;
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
                        (table.value[(0, function)] - expected).abs() < 1e-14,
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
                let values = table.value.column(function);
                assert!(
                    ((values[2] - values[1]) / (2.0 * step) - table.du[(0, function)]).abs() < 1e-8
                );
                assert!(
                    ((values[4] - values[3]) / (2.0 * step) - table.dv[(0, function)]).abs() < 1e-8
                );
            }
        }
    }
}
