//! Sum factorisation (Orszag, 1980): sums of a cell's polynomials at many points, and the transpose
//! of that, for many sums at once.
//!
//! On a quadrilateral the points of a rule lie on lines of constant u or v. The sum across such a
//! line is done once for all of its points, so no table of the polynomials is needed.

use std::array::from_fn;
use std::ops::Range;

use faer::MatRef;

use super::basis::{HIGHEST_ORDER, Line, fill_line};
use super::{Basis, Local, Shape, ShapeTable, line};
use crate::linalg::{Buffer, add_product, add_scaled, set_product, vectorised};

/// Sums are taken this many at a time, so their number is rounded up to a multiple of it.
pub(crate) const LANES: usize = 8;

#[derive(Clone, Copy)]
#[repr(align(64))]
struct Lanes([f64; LANES]);

const ZEROS: Lanes = Lanes([0.0; LANES]);

const COUNT: usize = HIGHEST_ORDER + 1;

/// Coefficients by the function of u and the function of v.
type Tensor = [[Lanes; COUNT]; COUNT];

/// Neighbouring points that differ in one coordinate only.
#[derive(Clone)]
struct PointLine {
    points: Range<usize>,
    along_u: bool,
    /// The functions of the other coordinate.
    across: Line,
}

/// A cell's polynomials at some points.
#[derive(Clone, Default)]
pub(crate) struct PolynomialValues {
    /// As [`Basis::factors`]; empty if the polynomials are in `table` instead.
    factors: &'static [(f64, usize, usize)],
    lines: Vec<PointLine>,
    /// For each point, the functions of the coordinate along its line.
    along: Vec<Line>,
    pub table: ShapeTable,
}

impl PolynomialValues {
    pub fn fill(&mut self, basis: Basis, count: usize, point: impl Fn(usize) -> Local) {
        if basis.shape == Shape::Triangle {
            self.factors = &[];
            return basis.tabulate((0..count).map(point), &mut self.table);
        }
        self.factors = basis.factors();
        self.lines.clear();
        self.along.resize(count, Line::default());
        let mut start = 0;
        while start < count {
            let first = point(start);
            let along_u = start + 1 == count || point(start + 1)[1] == first[1];
            let (moving, fixed) = if along_u { (0, 1) } else { (1, 0) };
            let end =
                (start..count).find(|&index| point(index)[fixed] != first[fixed]).unwrap_or(count);
            for index in start..end {
                fill_line(basis.order, point(index)[moving], &mut self.along[index]);
            }
            self.lines.push(PointLine {
                points: start..end,
                along_u,
                across: line(basis.order, first[fixed]),
            });
            start = end;
        }
    }

    /// Only the polynomials of [`Basis::on_side`], with u as the fraction of the way along it.
    pub fn fill_side(&mut self, basis: Basis, fractions: impl ExactSizeIterator<Item = f64>) {
        self.factors = &[];
        self.table.reshape(basis.order + 1, fractions.len());
        self.table.dv.as_mut_slice().fill(0.0);
        for (point, t) in fractions.enumerate() {
            let pairs =
                self.table.value.column_mut(point).iter_mut().zip(self.table.du.column_mut(point));
            pairs.zip(line(basis.order, t)).for_each(|((value, du), found)| [*value, *du] = found);
        }
    }

    /// Makes `out` the sums (rows) with these coefficients of the first polynomials (columns).
    /// Without `VALUES`, only their slopes.
    pub fn evaluate<const VALUES: bool>(&self, coefficients: MatRef<f64>, out: &mut ShapeTable) {
        let (sums, used) = coefficients.shape();
        if self.factors.is_empty() {
            out.reshape(sums.next_multiple_of(LANES), self.table.value.columns());
            for (out, table) in
                out.parts_mut().into_iter().zip(self.table.parts()).skip(usize::from(!VALUES))
            {
                let (used_rows, mut spare) = out.view_mut().split_at_row_mut(sums);
                set_product(used_rows, coefficients, table.view().subrows(0, used));
                spare.fill(0.0);
            }
            return;
        }
        out.reshape(sums.next_multiple_of(LANES), self.along.len());
        let factors = &self.factors[..used];
        let count = factors.iter().map(|&(_, i, j)| i.max(j) + 1).max().unwrap_or(0).min(COUNT);
        vectorised(
            #[inline(always)]
            || {
                let mut tensor: Tensor = [[ZEROS; COUNT]; COUNT];
                let mut partial = [[ZEROS; 2]; COUNT];
                for first in (0..sums).step_by(LANES) {
                    for (column, &(sign, i, j)) in coefficients.col_iter().zip(factors) {
                        let values =
                            &column.try_as_col_major().expect("a column is contiguous").as_slice()
                                [first..];
                        tensor[i][j].0 = match values.first_chunk::<LANES>() {
                            Some(values) => from_fn(|lane| sign * values[lane]),
                            None => {
                                from_fn(|lane| values.get(lane).map_or(0.0, |value| sign * value))
                            }
                        };
                    }
                    for line in &self.lines {
                        for (i, partial) in partial[..count].iter_mut().enumerate() {
                            let (mut level, mut slope) = (ZEROS, ZEROS);
                            for (j, across) in line.across[..count].iter().enumerate() {
                                let term = if line.along_u { tensor[i][j] } else { tensor[j][i] };
                                (level, slope) =
                                    (plus(level, across[0], term), plus(slope, across[1], term));
                            }
                            *partial = [level, slope];
                        }
                        let [value, du, dv] = out.parts_mut();
                        let (tangential, normal) = if line.along_u { (du, dv) } else { (dv, du) };
                        for point in line.points.clone() {
                            let (mut sum, mut along, mut across) = (ZEROS, ZEROS, ZEROS);
                            for (&[level, slope], function) in
                                partial[..count].iter().zip(&self.along[point])
                            {
                                sum = plus(sum, function[0], level);
                                along = plus(along, function[1], level);
                                across = plus(across, function[0], slope);
                            }
                            if VALUES {
                                value.column_mut(point)[first..][..LANES].copy_from_slice(&sum.0);
                            }
                            tangential.column_mut(point)[first..][..LANES]
                                .copy_from_slice(&along.0);
                            normal.column_mut(point)[first..][..LANES].copy_from_slice(&across.0);
                        }
                    }
                }
            },
        );
    }

    /// The transpose of [`Self::evaluate`]. For each row of `weights` and each polynomial N
    /// (column of `out`), adds Σ (value·N + du·∂N/∂u + dv·∂N/∂v) over the points. Without `VALUES`,
    /// the first term is left out.
    pub fn integrate<const VALUES: bool>(&self, weights: &ShapeTable, out: &mut Buffer) {
        if self.factors.is_empty() {
            let parts = weights.parts().into_iter().zip(self.table.parts());
            for (weights, table) in parts.skip(usize::from(!VALUES)) {
                let out = out.view_mut().subcols_mut(0, table.rows());
                add_product(out, 1.0, weights.view(), table.transpose());
            }
            return;
        }
        let ShapeTable { value, du: in_u, dv: in_v } = weights;
        let count = self.factors.iter().map(|&(_, i, _)| i + 1).max().unwrap_or(0).min(COUNT);
        vectorised(
            #[inline(always)]
            || {
                for first in (0..in_u.rows()).step_by(LANES) {
                    let mut tensor: Tensor = [[ZEROS; COUNT]; COUNT];
                    let lanes = |flux: &Buffer, point: usize| -> Lanes {
                        Lanes(from_fn(|lane| flux.column(point)[first..][..LANES][lane]))
                    };
                    for line in &self.lines {
                        let (tangential, normal) =
                            if line.along_u { (in_u, in_v) } else { (in_v, in_u) };
                        let mut partial = [[ZEROS; 2]; COUNT];
                        for point in line.points.clone() {
                            let (along, across) = (lanes(tangential, point), lanes(normal, point));
                            for ([level, slope], function) in
                                partial[..count].iter_mut().zip(&self.along[point])
                            {
                                (*level, *slope) = (
                                    plus(*level, function[1], along),
                                    plus(*slope, function[0], across),
                                );
                                if VALUES {
                                    *level = plus(*level, function[0], lanes(value, point));
                                }
                            }
                        }
                        for (i, &[level, slope]) in partial[..count].iter().enumerate() {
                            for (j, across) in line.across[..count].iter().enumerate() {
                                let sum = if line.along_u {
                                    &mut tensor[i][j]
                                } else {
                                    &mut tensor[j][i]
                                };
                                *sum = plus(plus(*sum, across[0], level), across[1], slope);
                            }
                        }
                    }
                    for (function, &(sign, i, j)) in self.factors.iter().enumerate() {
                        add_scaled(
                            &mut out.column_mut(function)[first..][..LANES],
                            sign,
                            &tensor[i][j].0,
                        );
                    }
                }
            },
        );
    }
}

#[inline(always)]
fn plus(sum: Lanes, factor: f64, terms: Lanes) -> Lanes {
    Lanes(from_fn(|lane| sum.0[lane] + factor * terms.0[lane]))
}

#[cfg(test)]
mod tests {
    use faer::Mat;

    use super::*;

    #[test]
    fn agree_with_a_table_on_lines_and_on_stray_points() {
        let mut random = fastrand::Rng::with_seed(5);
        let points =
            [[0.1, 0.2], [0.3, 0.2], [0.5, 0.2], [0.4, 0.1], [0.4, 0.5], [0.2, 0.7], [0.3, 0.3]];
        for (shape, order, complete) in [
            (Shape::Quad, HIGHEST_ORDER, true),
            (Shape::Quad, 2, false),
            (Shape::Quad, 1, true),
            (Shape::Triangle, 4, true),
        ] {
            let (basis, mut sums, mut found) = (
                Basis { shape, order, complete },
                PolynomialValues::default(),
                ShapeTable::default(),
            );
            let table = basis.table(&points);
            sums.fill(basis, points.len(), |index| points[index]);
            for used in [shape.sides(), basis.len()] {
                let coefficients = Mat::from_fn(11, used, |_, _| random.f64());
                sums.evaluate::<true>(coefficients.as_ref(), &mut found);
                for (found, table) in found.parts().into_iter().zip(table.parts()) {
                    let gap =
                        found.view().subrows(0, 11) - &coefficients * table.view().subrows(0, used);
                    assert!(gap.norm_max() < 1e-13, "{basis:?}");
                }
            }
            let mut work = Buffer::zeros(16, basis.len());
            sums.integrate::<true>(&found, &mut work);
            let wanted = found.value.view() * table.value.transpose()
                + found.du.view() * table.du.transpose()
                + found.dv.view() * table.dv.transpose();
            assert!((work.view() - wanted).norm_max() < 1e-12, "{basis:?}");
        }
    }
}
