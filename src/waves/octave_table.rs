//! A pair of costly functions of x > 0 as Chebyshev series, on pieces that grow in proportion to x.
//!
//! That suits functions whose only singularity is at zero. It lies nine half widths or more from the
//! middle of a piece, so each term of a series is at least 18 times smaller than the one before.

use std::f64::consts::PI;
use std::sync::OnceLock;

/// The table runs from 2^−OCTAVES to 2^OCTAVES.
const OCTAVES: usize = 24;

/// So many leading bits of the mantissa tell the piece within an octave.
const PIECE_BITS: u32 = 2;
const PIECES: usize = (2 * OCTAVES) << PIECE_BITS;

const TERMS: usize = 13;

pub(super) struct OctaveTable {
    exact: fn(f64) -> [f64; 2],
    /// The coefficients on each piece, once it has been needed.
    series: [OnceLock<[[f64; 2]; TERMS]>; PIECES],
}

impl OctaveTable {
    pub const fn new(exact: fn(f64) -> [f64; 2]) -> Self {
        Self { exact, series: [const { OnceLock::new() }; PIECES] }
    }

    /// Beyond the table, these are the exact values.
    pub fn at(&self, x: f64) -> [f64; 2] {
        let shift = f64::MANTISSA_DIGITS - 1 - PIECE_BITS;
        let leading = x.to_bits() >> shift;
        let piece = leading.wrapping_sub((1f64.to_bits() >> shift) - PIECES as u64 / 2);
        let Some(series) = self.series.get(piece as usize) else { return (self.exact)(x) };
        let [from, to] = [leading, leading + 1].map(|bits| f64::from_bits(bits << shift));
        let series = series.get_or_init(|| self.series_between(from, to));

        // Clenshaw's recurrence.
        let t = (2.0 * x - from - to) / (to - from);
        let (mut last, mut before) = ([0.0; 2], [0.0; 2]);
        for term in series[1..].iter().rev() {
            let next = |it: usize| term[it] - before[it] + 2.0 * t * last[it];
            (last, before) = ([next(0), next(1)], last);
        }
        let value = |it: usize| 0.5 * series[0][it] - before[it] + t * last[it];
        [value(0), value(1)]
    }

    /// The series through the values at the Chebyshev points.
    fn series_between(&self, from: f64, to: f64) -> [[f64; 2]; TERMS] {
        let mut series = [[0.0; 2]; TERMS];
        for point in 0..TERMS {
            let angle = PI * (point as f64 + 0.5) / TERMS as f64;
            let values = (self.exact)(0.5 * (from + to + (to - from) * angle.cos()));
            for (degree, term) in series.iter_mut().enumerate() {
                let weight = 2.0 * (degree as f64 * angle).cos() / TERMS as f64;
                term[0] += weight * values[0];
                term[1] += weight * values[1];
            }
        }
        series
    }
}
