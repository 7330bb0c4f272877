//! The waves at which a growing basis is tried.
//!
//! Each set is new, so that the basis is not fitted to a few waves. The sets follow an additive
//! recurrence over frequency and heading, and crowd towards the edges as Chebyshev points do.

use std::f64::consts::PI;

use crate::assembly::System;
use crate::linalg::sparse::sorted_set;

const WAVES_IN_A_SET: usize = 16;

/// 1/ρ and 1/ρ², for the plastic number ρ. Their multiples fill a square evenly.
const STEPS: [f64; 2] = [0.754_877_666_246_693, 0.569_840_290_998_053];

pub(super) struct Trials {
    /// In rising order of the heading's size, and each of frequency.
    series: Vec<Vec<usize>>,
    drawn: usize,
}

impl Trials {
    pub fn new(system: &System) -> Self {
        let mut series = system.series.clone();
        for waves in &mut series {
            waves.sort_by(|&a, &b| system.waves[a].omega.total_cmp(&system.waves[b].omega));
        }
        let heading = |waves: &[usize]| system.waves[waves[0]].heading.abs();
        series.sort_by(|a, b| heading(a).total_cmp(&heading(b)));
        Self { series, drawn: 0 }
    }

    /// The shortest wave of the last series.
    pub fn highest(&self) -> usize {
        *self.series.iter().flatten().last().expect("there are waves")
    }

    pub fn next_set(&mut self) -> Vec<usize> {
        if self.series.iter().map(Vec::len).sum::<usize>() <= WAVES_IN_A_SET {
            return self.series.concat();
        }
        let chosen = |draw: usize, step: f64, count: usize| {
            let position = 0.5 + 0.5 * (PI * (draw as f64 * step).fract()).cos();
            (position * (count - 1) as f64).round() as usize
        };
        let wave = |draw: usize| {
            let waves = &self.series[chosen(draw, STEPS[1], self.series.len())];
            waves[chosen(draw, STEPS[0], waves.len())]
        };
        let set = sorted_set((self.drawn..self.drawn + WAVES_IN_A_SET).map(wave));
        self.drawn += WAVES_IN_A_SET;
        set
    }
}
