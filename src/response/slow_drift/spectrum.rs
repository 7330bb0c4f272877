//! The cross-spectrum of the slow loads z in a sea, at the difference μ of two frequencies:
//!
//! ```text
//! 8 ∫ S(ω) S(ω + μ) z(ω + μ, ω) z(ω + μ, ω)ᴴ dω
//! ```
//!
//! Where the full loads are not known, Newman's approximation takes z as the mean of its values in the
//! two regular waves. Over a bed Pinkster's adds the load of the bound wave, as that of the free wave
//! with the same length and pressure.

use std::f64::consts::TAU;

use nalgebra::{DMatrix, DVector};

use super::bound_wave::BoundWave;
use super::lattice::{Lattice, bracket};
use super::loads::{Layout, MotionProducts};
use super::{FullLoads, SlowWater};
use crate::diagnostics::Result;
use crate::equation::Coordinates;
use crate::hydrodynamics::{AtWave, Hydrodynamics};
use crate::linalg::Complex;
use crate::model::{Design, SeaHeading};
use crate::modes::LoadCase;
use crate::pair_loads::FlowPair;
use crate::response::curves::{Curves, lagrange_weights};
use crate::response::equation::EquationOfMotion;
use crate::response::motions::{ForcedEquation, Linearised};
use crate::response::statistics::SeaWave;
use crate::results::SlowDriftMethod;
use crate::waves::SeaState;

/// The slow water's waves serve below this share of the lowest frequency of the seas.
const OVERLAP: f64 = 0.9;

/// The water is deep for a sea if its depth is this many times 1/k at the peak. The bed that stands for
/// deep water round a body of revolution is.
const DEEP: f64 = 40.0;

/// The spectrum is interpolated through this many differences.
const STENCIL: usize = 4;

/// The water's answer at one heading, from the slowest motions up to the waves of the seas.
pub(super) struct LongWaves<'a> {
    pub slow: &'a SlowWater,
    pub heading: &'a SeaHeading,
    pub curves: Curves,
    /// Rising frequencies.
    omegas: Vec<f64>,
    /// At each of them the excitation, with the wave's phase at each mode's own body.
    excitations: Vec<DVector<Complex>>,
    /// For each body, how far along their way the waves meet it.
    distances: Vec<f64>,
}

impl<'a> LongWaves<'a> {
    pub fn new(
        design: &Design,
        water: &Hydrodynamics,
        slow: &'a SlowWater,
        heading: &'a SeaHeading,
    ) -> Self {
        let of_seas = water.at_heading(heading.angle).into_iter().map(|it| &water.waves[it]);
        let of_seas: Vec<&AtWave> = of_seas.collect();
        let own = slow.hydrodynamics.at_heading(heading.angle).into_iter();
        let mut waves: Vec<&AtWave> = own.map(|it| &slow.hydrodynamics.waves[it]).collect();
        waves.retain(|at| at.wave.omega < OVERLAP * of_seas[0].wave.omega);
        waves.extend(of_seas);
        waves.dedup_by_key(|at| at.wave.omega);

        let bodies = &design.bodies;
        let along = slow.direction * heading.angle.to_radians().cos();
        let middle = |body: usize| match bodies.coordinates {
            Coordinates::Cartesian => bodies.extents[body].middle().x,
            Coordinates::Cylindrical => 0.0,
        };
        let distances: Vec<f64> = (0..bodies.list.len()).map(|body| along * middle(body)).collect();
        let excitation = |at: &&AtWave| {
            DVector::from_fn(bodies.modes.len(), |mode, _| {
                let distance = distances.get(bodies.modes[mode].body).unwrap_or(&0.0);
                at.incident().excitation[mode] * Complex::cis(at.wave.wavenumber * distance)
            })
        };
        Self {
            slow,
            heading,
            curves: Curves::new(&bodies.modes, waves.iter().map(|at| at.coefficients.clone())),
            omegas: waves.iter().map(|at| at.wave.omega).collect(),
            excitations: waves.iter().map(excitation).collect(),
            distances,
        }
    }
}

pub(super) struct LoadSpectrum {
    pub method: SlowDriftMethod,
    /// The differences μ, rising from zero.
    pub differences: Vec<f64>,
    values: Vec<DMatrix<Complex>>,
}

impl LoadSpectrum {
    /// `waves` are the design's in the sea, in which `drag_damping` stood for drag.
    pub fn new(
        design: &Design,
        long_waves: &LongWaves,
        sea: SeaState,
        lattice: Lattice,
        waves: &[SeaWave],
        drag_damping: &[f64],
    ) -> Result<Self> {
        let slow = long_waves.slow;
        match &slow.full {
            Some(full) if long_waves.heading.is_square_on() => {
                Self::full(design, &slow.hydrodynamics, full, sea, lattice, drag_damping)
            }
            _ => Ok(Self::approximate(design, long_waves, sea, lattice, waves)),
        }
    }

    fn full(
        design: &Design,
        water: &Hydrodynamics,
        full: &FullLoads,
        sea: SeaState,
        lattice: Lattice,
        drag_damping: &[f64],
    ) -> Result<Self> {
        let (lattice, stride) = lattice.on_multiples_of(full.step, full.count);
        let wave_at = |multiple: usize| (multiple * stride).checked_sub(1);
        let equation = EquationOfMotion::new(design);
        let losses = Linearised { drag: drag_damping.to_vec(), ..Linearised::default() };
        let mut flows = Vec::new();
        for wave in (lattice.first..=lattice.last).filter_map(wave_at) {
            let motions = ForcedEquation::new(&equation, &water.waves[wave]).solve(&losses)?;
            flows.push(motions.flow(wave, LoadCase::Floating));
        }
        let mut pairs = Vec::new();
        for difference in lattice.differences() {
            for lower in 0..flows.len() - difference {
                let flows = [lower + difference, lower];
                pairs.push(FlowPair { flows, is_sum: false, wave: wave_at(difference) });
            }
        }
        let found = full.source.pair_loads(&flows, &pairs);

        let products = MotionProducts::new(design);
        let omegas = lattice.omegas();
        let mut loads = found.loads.iter();
        Ok(Self::summed(design, SlowDriftMethod::Full, sea, lattice, |[higher, lower], z| {
            let load = loads.next().expect("the pairs are listed in this order");
            // A spectrum takes the limit beside the diagonal, which has the set-down.
            let set_down = if higher == lower { found.set_downs[lower] } else { [0.0; 3] };
            for (axis, mode) in design.bodies.modes.of_body(0).into_iter().enumerate() {
                z[mode] = load.total[axis] + set_down[axis];
            }
            products.add([higher, lower].map(|it| (omegas[it], &flows[it].motion[..])), z);
        }))
    }

    fn approximate(
        design: &Design,
        long_waves: &LongWaves,
        sea: SeaState,
        lattice: Lattice,
        waves: &[SeaWave],
    ) -> Self {
        let layout = Layout::of(design);
        let directions = &long_waves.heading.directions;
        let count = waves.len() / directions.len();
        let products = MotionProducts::new(design);
        let mut means = vec![DVector::zeros(layout.len()); count];
        for (waves, (_, share)) in waves.chunks(count).zip(directions) {
            for (mean, wave) in means.iter_mut().zip(waves) {
                *mean += *share * products.mean_in(wave);
            }
        }
        let solved: Vec<f64> = waves[..count].iter().map(|wave| wave.omega).collect();
        let omegas = lattice.omegas();
        let interpolated = |&omega: &f64| {
            let (below, share) = bracket(&solved, omega);
            means[below].lerp(&means[below + 1], share)
        };
        let means: Vec<DVector<f64>> = omegas.iter().map(interpolated).collect();

        let depth = long_waves.slow.depth;
        let gravity = design.gravity;
        let has_bed = (TAU / sea.parameters().tp).powi(2) / gravity * depth < DEEP;
        let method = if has_bed { SlowDriftMethod::Pinkster } else { SlowDriftMethod::Newman };
        let arriving: f64 = directions.iter().map(|(_, share)| share).sum();
        let owners = layout.owners(design);
        Self::summed(design, method, sea, lattice, |[higher, lower], z| {
            for (entry, value) in z.iter_mut().enumerate() {
                *value = (0.5 * (means[higher][entry] + means[lower][entry])).into();
            }
            // The bound wave has a limit as the two frequencies meet.
            let beside = if higher == lower { 1e-3 * lattice.step } else { 0.0 };
            let bound = BoundWave::new([omegas[higher] + beside, omegas[lower]], depth, gravity);
            if has_bed {
                let (below, share) = bracket(&long_waves.omegas, bound.free_omega);
                let [low, high] = [below, below + 1].map(|it| &long_waves.excitations[it]);
                for (value, (low, high)) in z.iter_mut().zip(low.iter().zip(high)) {
                    *value += arriving * bound.amplitude * (low + share * (high - low));
                }
            }
            for (value, &body) in z.iter_mut().zip(&owners) {
                let distance = long_waves.distances.get(body).unwrap_or(&0.0);
                *value *= Complex::cis(-bound.wavenumber * distance);
            }
        })
    }

    /// `load` is given the indices of two of the lattice's frequencies, the higher first, and fills a z
    /// of zeros. It gets the pairs by rising difference, and then by rising frequency.
    fn summed(
        design: &Design,
        method: SlowDriftMethod,
        sea: SeaState,
        lattice: Lattice,
        mut load: impl FnMut([usize; 2], &mut DVector<Complex>),
    ) -> Self {
        let variances = sea.variances(&lattice.omegas());
        let mut z = DVector::zeros(Layout::of(design).len());
        let mut differences = Vec::new();
        let mut values = Vec::new();
        for difference in lattice.differences() {
            let mut sum = DMatrix::zeros(z.len(), z.len());
            for lower in 0..variances.len() - difference {
                z.fill(Complex::ZERO);
                load([lower + difference, lower], &mut z);
                let weight = 8.0 * variances[lower] * variances[lower + difference] / lattice.step;
                sum.gerc(weight.into(), &z, &z, Complex::ONE);
            }
            differences.push(difference as f64 * lattice.step);
            values.push(sum);
        }
        Self { method, differences, values }
    }

    /// The cross-spectrum at a difference within the range.
    pub fn at(&self, difference: f64) -> DMatrix<Complex> {
        let count = STENCIL.min(self.values.len());
        let (below, _) = bracket(&self.differences, difference);
        let first = below.saturating_sub(1).min(self.values.len() - count);
        let weights = lagrange_weights(&self.differences[first..first + count], difference);
        let mut sum = DMatrix::zeros(self.values[0].nrows(), self.values[0].ncols());
        for (value, weight) in self.values[first..].iter().zip(weights) {
            sum.zip_apply(value, |sum: &mut Complex, value| *sum += weight * value);
        }
        sum
    }
}
