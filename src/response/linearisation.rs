//! Drag and vortices as the linear losses that take the same mean power, in a regular wave or in a sea.
//!
//! ```text
//! drag −c·u·|u|:  b = (8/3π) c U                 for a sinusoid of amplitude U
//!                 b = √(8/π) c σ_u               for a Gaussian velocity of standard deviation σ_u
//! an edge:        b = ω σ(ℓ)                     in a regular wave
//!                 b = Γ(2 + m/(2−m)) (c̄/q) σ(ℓ)  in a sea
//! ```
//!
//! Here c̄ and q are the root mean square amplitudes of the edge's strength c and of c/ω, and ℓ follows from
//! q. The motions depend on each b in turn, so all are found together by iteration.

use std::f64::consts::{PI, SQRT_2};

use nalgebra::DMatrix;
use rayon::prelude::*;

use super::motions::{ForcedEquation, Linearised, Motions};
use super::vortices::{Azimuths, Shedding};
use super::{best_damping, power};
use crate::diagnostics::{Error, Result, short};
use crate::model::Design;
use crate::waves::SeaState;

const MOST_ITERATIONS: usize = 2000;

/// The iteration ends when each b changes by less than this share of itself, or of the largest edge's.
const TOLERANCE: f64 = 1e-11;

/// A change of a drag's b below this share of its first guess counts as none. That ends the iteration in
/// a mode that moves by round-off alone.
const ROUND_OFF: f64 = 1e-14;

/// In so many iterations the tolerance is eased tenfold, up to the loosest. The iteration gains a digit in
/// about two, so only round-off keeps it going for so long.
const ITERATIONS_TO_EASE: usize = 50;
const LOOSEST_TOLERANCE: f64 = 1e-7;

/// The climb to the best damping ends with a step below this in ln b. Newton's method then leaves about its
/// square.
const LAST_STEP_TO_BEST: f64 = 1e-4;

/// The tolerance during that climb, which needs only the slope of the power.
const TOLERANCE_IN_CLIMB: f64 = 1e-9;

/// Threads take at least this many of a sea's waves at a time.
const WAVES_FOR_A_THREAD: usize = 64;

/// The waves over which one set of linear losses holds.
pub(super) struct WaveTrain<'a> {
    /// Each wave's equation, with the variance of the elevation that it stands for.
    pub waves: Vec<(ForcedEquation<'a>, f64)>,
    /// `None` for one regular wave.
    sea: Option<SeaState<'a>>,
    /// The share of itself by which each b may still change when the iteration ends.
    pub tolerance: f64,
    design: &'a Design,
    azimuths: Azimuths,
}

impl<'a> WaveTrain<'a> {
    /// One wave of the design's amplitude.
    pub fn regular(wave: ForcedEquation<'a>) -> Self {
        let variance = 0.5 * wave.equation.design.amplitude.powi(2);
        Self::new(vec![(wave, variance)], None)
    }

    /// The waves must all have one equation of motion.
    pub fn new(waves: Vec<(ForcedEquation<'a>, f64)>, sea: Option<SeaState<'a>>) -> Self {
        let design = waves[0].0.equation.design;
        let harmonics = waves.iter().map(|(wave, _)| wave.at.edges.len()).max().unwrap_or(0);
        Self {
            waves,
            sea,
            tolerance: TOLERANCE,
            design,
            azimuths: Azimuths::new(design.bodies.coordinates, harmonics),
        }
    }

    /// The motions in each wave.
    pub fn motions(&self) -> Result<Vec<Motions>> {
        let (losses, mut motions) = self.tuned(self.first_guess())?;
        if let Some(edges) = &losses.edges {
            self.add_shedding(&edges.values, &mut motions);
        }
        if self.sea.is_none() && !motions[0].sources.chambers.is_empty() {
            motions[0].supplies = self.waves[0].0.supplies(&losses)?;
        }
        Ok(motions)
    }

    /// In a regular wave, the damping that vortices add to the free motions.
    pub fn vortex_damping(&self) -> Result<Option<DMatrix<f64>>> {
        let (losses, _) = self.tuned(self.first_guess())?;
        Ok(losses.edges.map(|edges| self.waves[0].0.vortex_damping(&edges)))
    }

    /// The mean power that is absorbed, with these motions in each wave.
    pub fn power(&self, motions: &[Motions]) -> f64 {
        let waves = self.waves.iter().zip(motions);
        waves
            .map(|((wave, variance), it)| {
                2.0 * variance * power::absorbed(self.design, wave.omega, it)
            })
            .sum()
    }

    /// As [`Self::settled`], with the best damping for each take-off that asks for it.
    pub fn tuned(&self, mut losses: Linearised) -> Result<(Linearised, Vec<Motions>)> {
        if self.design.has_best_damping() && !self.waves[0].0.equation.is_held {
            let design = self.design;
            let damping = (design.unit_mass * design.unit_stiffness).sqrt();
            let sizes = design
                .take_offs
                .iter()
                .map(|it| if it.damping.is_none() { damping * it.arm * it.arm } else { 0.0 });
            let sizes: Vec<f64> = sizes.collect();
            let mut dampings = losses.best_damping.clone();
            dampings.resize(sizes.len(), 0.0);
            best_damping::climb(&mut dampings, &sizes, LAST_STEP_TO_BEST, |trial| {
                let motions;
                (losses, motions) = self.settled(
                    Linearised { best_damping: trial.to_vec(), ..losses.clone() },
                    self.tolerance.max(TOLERANCE_IN_CLIMB),
                )?;
                Ok(self.power(&motions))
            })?;
            losses.best_damping = dampings;
        }
        self.settled(losses, self.tolerance)
    }

    /// The losses that the motions call for, found from a guess, and those motions.
    fn settled(
        &self,
        mut losses: Linearised,
        mut tolerance: f64,
    ) -> Result<(Linearised, Vec<Motions>)> {
        let first = self.first_guess();
        for iteration in 1..=MOST_ITERATIONS {
            if iteration % ITERATIONS_TO_EASE == 0 {
                tolerance = LOOSEST_TOLERANCE.min(10.0 * tolerance);
            }
            let motions = self.solved(&losses)?;
            let mut next = losses.clone();
            let drag_has_settled = self.improve_drag(&mut next, &first.drag, &motions, tolerance);
            if self.improve_edges(&mut next, &motions, tolerance) && drag_has_settled {
                return Ok((losses, motions));
            }
            losses = next;
        }
        let place = match self.sea {
            Some(sea) => format!("in {}", sea.describe()),
            None => format!("at {} rad/s", short(self.waves[0].0.omega)),
        };
        let message = format!(
            "the linear damping that stands for drag or vortices does not settle {place}; add a little --damping, and check that none is negative"
        );
        Err(Error::new("drag-not-converged", message))
    }

    fn solved(&self, losses: &Linearised) -> Result<Vec<Motions>> {
        let waves = self.waves.par_iter().with_min_len(WAVES_FOR_A_THREAD);
        // The error is that of the first wave that has one, whatever the threads.
        waves.map(|(wave, _)| wave.solve(losses)).collect::<Vec<_>>().into_iter().collect()
    }

    /// The drag of bodies that move with the surface, and no vortices.
    pub fn first_guess(&self) -> Linearised {
        let speeds = self.waves.iter().map(|(wave, variance)| variance * wave.omega.powi(2));
        let factor = self.drag_factor() * speeds.sum::<f64>().sqrt();
        let by_mode = self.design.drag.iter().zip(self.design.bodies.modes.iter());
        let sheds = self.waves.iter().any(|(wave, _)| !wave.at.edges.is_empty());
        let none = vec![vec![0.0; self.azimuths.len()]; self.design.edges.len()];
        let is_held = self.waves[0].0.equation.is_held;
        Linearised {
            drag: by_mode
                .map(|(c, mode)| if is_held { 0.0 } else { factor * c / mode.arm })
                .collect(),
            edges: sheds.then(|| self.azimuths.resistances(none)),
            best_damping: Vec::new(),
        }
    }

    /// b over cσ_u.
    fn drag_factor(&self) -> f64 {
        if self.sea.is_some() { drag_factor_in_a_sea() } else { 8.0 / (3.0 * PI) * SQRT_2 }
    }

    /// Moves the drag's b towards what these motions call for, and says whether it was there already.
    fn improve_drag(
        &self,
        losses: &mut Linearised,
        first: &[f64],
        motions: &[Motions],
        tolerance: f64,
    ) -> bool {
        let mut has_settled = true;
        for (mode, damping) in losses.drag.iter_mut().enumerate() {
            let slow = self.design.slow_speed_variances.as_ref();
            let mut variance = slow.map_or(0.0, |variances| variances[mode]);
            for ((wave, of_wave), motions) in self.waves.iter().zip(motions) {
                variance += of_wave * (wave.omega * motions.rao[mode]).norm_sqr();
            }
            let wanted = self.drag_factor() * self.design.drag[mode] * variance.sqrt();
            has_settled &=
                (wanted - *damping).abs() <= tolerance * wanted + ROUND_OFF * first[mode];
            *damping = next_guess(*damping, wanted);
        }
        has_settled
    }

    /// The same for the edges.
    fn improve_edges(&self, losses: &mut Linearised, motions: &[Motions], tolerance: f64) -> bool {
        let Some(resistances) = losses.edges.take() else { return true };
        let mut values = resistances.values;
        let mut largest = 0.0f64;
        let mut change = 0.0f64;
        for (index, (edge, along_edge)) in self.design.edges.iter().zip(&mut values).enumerate() {
            let factor = if self.sea.is_some() { edge.rayleigh_factor() } else { 1.0 };
            for (b, [strength, excursion]) in
                along_edge.iter_mut().zip(self.amplitudes(motions, index))
            {
                let resistance = edge.resistance(edge.vortex_size(excursion));
                let wanted =
                    if excursion > 0.0 { factor * strength / excursion * resistance } else { 0.0 };
                largest = largest.max(wanted);
                change = change.max((wanted - *b).abs());
                *b = next_guess(*b, wanted);
            }
        }
        losses.edges = Some(self.azimuths.resistances(values));
        change <= tolerance * largest
    }

    /// c̄ and q, at each azimuth of one edge.
    fn amplitudes(&self, motions: &[Motions], edge: usize) -> Vec<[f64; 2]> {
        let mut sums = vec![[0.0; 2]; self.azimuths.len()];
        for ((wave, variance), motions) in self.waves.iter().zip(motions) {
            for (sums, square) in
                sums.iter_mut().zip(self.azimuths.squares(&motions.strengths, edge))
            {
                sums[0] += 2.0 * variance * square;
                sums[1] += 2.0 * variance * square / wave.omega.powi(2);
            }
        }
        sums.into_iter().map(|sums| sums.map(f64::sqrt)).collect()
    }

    /// Gives each wave's motions the size of each edge's vortices, and their power ½πρ∫b|c|² along it.
    fn add_shedding(&self, resistances: &[Vec<f64>], motions: &mut [Motions]) {
        for (index, (edge, along_edge)) in self.design.edges.iter().zip(resistances).enumerate() {
            let excursions = self.amplitudes(motions, index).into_iter().map(|[_, q]| q);
            let size = edge.vortex_size(excursions.fold(0.0, f64::max));
            for ((wave, _), motions) in self.waves.iter().zip(motions.iter_mut()) {
                let squares = self.azimuths.squares(&motions.strengths, index);
                let sum: f64 = along_edge.iter().zip(squares).map(|(b, square)| b * square).sum();
                let power = 0.5 * wave.at.edges[0].inertias[index] * sum / along_edge.len() as f64;
                motions.shedding.push(Shedding { size, power });
            }
        }
    }
}

/// b over cσ_u, for a Gaussian velocity.
pub(super) fn drag_factor_in_a_sea() -> f64 {
    (8.0 / PI).sqrt()
}

/// A speed goes as b⁰ far from a resonance and as 1/b at one, where the plain iteration swings for ever.
/// This geometric mean divides the error by three in both.
pub(super) fn next_guess(last: f64, wanted: f64) -> f64 {
    if last == 0.0 { wanted } else { last.cbrt() * wanted.cbrt().powi(2) }
}
