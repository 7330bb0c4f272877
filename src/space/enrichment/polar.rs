//! The values of a corner's functions at many points, in loops that use vector instructions.

use nalgebra::Matrix2;

use super::functions::{CornerFunctions, CornerTerm, unwrap};
use crate::element::{Point, ShapeTable};
use crate::linalg::{Complex, simd, vectorised};

/// Points are taken this many at a time.
const ROWS: usize = 64;

/// A complex number for each point.
#[derive(Clone, Copy)]
struct PolarNumbers([[f64; ROWS]; 2]);

impl PolarNumbers {
    #[inline(always)]
    fn get(&self, row: usize) -> Complex {
        Complex::new(self.0[0][row], self.0[1][row])
    }

    #[inline(always)]
    fn set(&mut self, row: usize, value: Complex) {
        (self.0[0][row], self.0[1][row]) = (value.re, value.im);
    }
}

/// Scratch space: some points in a corner's own frame, w = r e^{iθ}.
#[derive(Clone)]
pub(in crate::space) struct PolarPoints {
    rows: usize,
    w: PolarNumbers,
    log: PolarNumbers,
    /// The derivatives of log w along the two local coordinates.
    slopes: [PolarNumbers; 2],
    /// w^m₁.
    first: PolarNumbers,
    /// w^m, for the term in hand.
    power: PolarNumbers,
    /// The current term's values, and its slopes along the two local coordinates.
    term: [[f64; ROWS]; 3],
}

impl Default for PolarPoints {
    fn default() -> Self {
        let zeros = PolarNumbers([[0.0; ROWS]; 2]);
        Self {
            rows: 0,
            w: zeros,
            log: zeros,
            slopes: [zeros; 2],
            first: zeros,
            power: zeros,
            term: [[0.0; ROWS]; 3],
        }
    }
}

impl PolarPoints {
    /// Adds the functions to a table's rows from `first` on. Each point is an offset from the
    /// corner, with its derivatives along the local coordinates. θ is within half a turn of `branch_angle`.
    pub fn tabulate(
        &mut self,
        functions: &CornerFunctions,
        branch_angle: f64,
        mut points: impl Iterator<Item = (Point, Matrix2<f64>)>,
        table: &mut ShapeTable,
        first: usize,
    ) {
        let stride = table.value.rows();
        let count = table.value.columns();
        for start in (0..count).step_by(ROWS) {
            self.rows = ROWS.min(count - start);
            for (row, (offset, map)) in (0..self.rows).zip(&mut points) {
                self.w.set(row, Complex::new(offset.x, offset.y));
                self.slopes[0].set(row, Complex::new(map.m11, map.m21));
                self.slopes[1].set(row, Complex::new(map.m12, map.m22));
            }
            vectorised(
                #[inline(always)]
                || {
                    self.take_logarithms(functions, branch_angle);
                    let mut reached = None;
                    for (function, term) in (first..).zip(&functions.terms) {
                        self.raise(reached.replace(term), term);
                        self.find_term(
                            term,
                            functions.plate_width.map(|width| width / functions.scale),
                        );
                        for (part, found) in table.parts_mut().into_iter().zip(&self.term) {
                            let out =
                                part.as_mut_slice()[start * stride..].chunks_exact_mut(stride);
                            out.zip(&found[..self.rows])
                                .for_each(|(out, found)| out[function] += found);
                        }
                    }
                },
            );
        }
    }

    /// Whole vectors are cheaper than a remainder, and the spare rows do no harm.
    #[inline(always)]
    fn padded(&self) -> std::ops::Range<usize> {
        0..self.rows.next_multiple_of(8).min(ROWS)
    }

    #[inline(always)]
    fn take_logarithms(&mut self, functions: &CornerFunctions, branch_angle: f64) {
        let local = functions.frame();
        let base = functions.base;
        for row in self.rows..self.padded().end {
            self.w.set(row, Complex::ONE);
            self.slopes.iter_mut().for_each(|slopes| slopes.set(row, Complex::ZERO));
        }
        for row in self.padded() {
            let w = local(self.w.get(row));
            // At the corner itself all values and slopes are taken as zero.
            let size = w.norm_sqr() + 1e-280;
            let angle = simd::atan2(w.im, w.re + 1e-280);
            let inverse = w.conj() * size.recip();
            self.log.set(row, Complex::new(0.5 * simd::ln(size), unwrap(angle, branch_angle)));
            self.slopes[0].set(row, local(self.slopes[0].get(row)) * inverse);
            self.slopes[1].set(row, local(self.slopes[1].get(row)) * inverse);
            self.w.set(row, w);
        }
        for row in self.padded() {
            let log = self.log.get(row) * base;
            let size = if self.w.get(row).norm_sqr() > 0.0 { simd::exp(log.re) } else { 0.0 };
            self.first.set(row, simd::cis(log.im) * size);
        }
    }

    /// Brings the power from one term to the next.
    #[inline(always)]
    fn raise(&mut self, from: Option<&CornerTerm>, to: &CornerTerm) {
        let from = from.filter(|from| from.multiple <= to.multiple && from.shift <= to.shift);
        if from.is_none() {
            self.power = self.first;
        }
        let (multiple, shift) = from.map_or((1, 0), |from| (from.multiple, from.shift));
        for _ in multiple..to.multiple {
            for row in self.padded() {
                self.power.set(row, self.power.get(row) * self.first.get(row));
            }
        }
        for _ in shift..to.shift {
            for row in self.padded() {
                self.power.set(row, self.power.get(row) * self.w.get(row));
            }
        }
    }

    #[inline(always)]
    fn find_term(&mut self, term: &CornerTerm, plate_width: Option<f64>) {
        let exponent = term.exponent;
        let part = if term.imaginary { -Complex::I } else { Complex::ONE };
        if let Some(width) = plate_width {
            for row in 0..self.rows {
                let to_other_tip = width - self.w.get(row);
                let value = self.power.get(row) * to_other_tip.sqrt();
                self.set_term(
                    row,
                    value,
                    value * (exponent - 0.5 * self.w.get(row) / to_other_tip),
                );
            }
            return;
        }
        let logarithm = f64::from(term.logarithmic);
        for row in self.padded() {
            let power = self.power.get(row) * part;
            let value = power * (self.log.get(row) * logarithm + (1.0 - logarithm));
            self.set_term(row, value, value * exponent + power * logarithm);
        }
    }

    /// The real part of an analytic function, given with its derivative by log w.
    #[inline(always)]
    fn set_term(&mut self, row: usize, value: Complex, slope: Complex) {
        self.term[0][row] = value.re;
        self.term[1][row] = (slope * self.slopes[0].get(row)).re;
        self.term[2][row] = (slope * self.slopes[1].get(row)).re;
    }
}
