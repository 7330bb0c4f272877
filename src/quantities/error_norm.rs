//! The measure of error: how far two sets of results lie apart.
//!
//! A quantity's error is the largest difference among its values, over the largest of those values.
//! Moments and angles are first brought to the unit of the other values by the body's length.

use super::dimension::Dimension;
use super::quantity::{ErrorKind, Over, Pool, Quantity, State};
use super::table::{
    ADDED_MASS, DRIFT, EXCITATION, FLOATING_DRIFT, FLOATING_MEAN_FORCE, MEAN_FORCE, QUANTITIES,
};
use crate::modes::{BodyComponent, Component, LoadCase, Modes};
use crate::results::{BodySummary, Complex64, ErrorEstimate, Frequency};

/// A quantity's size counts as at least this share of its natural size, so that one which vanishes
/// has an error too.
pub(crate) const LEAST_SIZE: f64 = 0.01;

/// A floating body's drift is a small difference of large terms, so its natural size counts this
/// many times.
const AFLOAT: f64 = 10.0;

/// The largest difference over the largest wanted value, from pairs of (found, wanted). `unit` is
/// the natural size of the values.
fn relative_difference<T: Into<Complex64>>(
    pairs: impl IntoIterator<Item = (T, T)>,
    unit: f64,
) -> f64 {
    let mut difference = 0.0f64;
    let mut size = (LEAST_SIZE * unit).powi(2);
    for (found, wanted) in pairs {
        let found: Complex64 = found.into();
        let wanted: Complex64 = wanted.into();
        if !found.is_finite() || !wanted.is_finite() {
            return f64::INFINITY;
        }
        difference = difference.max((found - wanted).norm_sqr());
        size = size.max(wanted.norm_sqr());
    }
    (difference / size).sqrt()
}

/// A value that was found, and the one that was wanted.
type FoundAndWanted = (Complex64, Complex64);

/// Measures the differences between two results for the same bodies.
#[derive(Clone, Debug)]
pub(crate) struct ErrorNorm {
    axisymmetric: bool,
    density: f64,
    gravity: f64,
    /// L, the largest distance from any body's centre to that body.
    length: f64,
    /// The key of each load case, with the arm of its forced motion.
    load_cases: Vec<(String, f64)>,
    /// The arm of each value of a set: a length for each of its rotations or moments, multiplied.
    mode_arms: Vec<f64>,
    pair_arms: Vec<f64>,
    component_arms: Vec<f64>,
    part_arms: [f64; 3],
}

impl ErrorNorm {
    pub fn new(bodies: &[BodySummary], axisymmetric: bool, density: f64, gravity: f64) -> Self {
        let length = bodies.iter().map(|body| body.length).reduce(f64::max).unwrap_or(1.0);
        let modes = Modes::new(bodies, axisymmetric);
        let mode_arms: Vec<f64> = modes.iter().map(|mode| mode.arm).collect();
        let mut pair_arms = Vec::new();
        for row in &mode_arms {
            pair_arms.extend(mode_arms.iter().map(|column| row * column));
        }
        let arm = |component: Component, length| if component.is_moment() { length } else { 1.0 };
        let component_arms = BodyComponent::all(bodies.len())
            .map(|load| arm(load.component, bodies[load.body].length))
            .collect();
        let part_arms = Component::ALL.map(|component| arm(component, length));
        let mut load_cases: Vec<_> = modes.iter().map(|it| (it.name.clone(), it.arm)).collect();
        for in_waves in [LoadCase::Fixed, LoadCase::Floating] {
            load_cases.push((in_waves.name(&[]).to_owned(), 1.0));
        }
        Self {
            axisymmetric,
            density,
            gravity,
            length,
            load_cases,
            mode_arms,
            pair_arms,
            component_arms,
            part_arms,
        }
    }

    /// The largest difference of each kind, among all that both have at one wave.
    pub fn difference(&self, found: &Frequency, wanted: &Frequency) -> ErrorEstimate {
        let mut worst = ErrorEstimate::default();
        for joined in QUANTITIES.chunk_by(|_, next| next.joins_previous) {
            let Some((kind, pool)) = joined[0].measured else { continue };
            let Some(error) = self.largest_difference(joined, pool, found, wanted) else {
                continue;
            };
            let raised = |so_far: Option<f64>| Some(error.max(so_far.unwrap_or(0.0)));
            match kind {
                ErrorKind::Linear => worst.linear = worst.linear.max(error),
                ErrorKind::MeanForce => worst.mean_force = raised(worst.mean_force),
                ErrorKind::CornerStrength => worst.corner_strength = raised(worst.corner_strength),
            }
        }
        // With vortices the drift comes from the far waves, and no mean force stands for it.
        if !found.vortex_size.is_empty() {
            for (drift, floating) in [(&DRIFT, false), (&FLOATING_DRIFT, true)] {
                let [found, wanted] = [found, wanted].map(|wave| {
                    drift
                        .at_wave(wave, "")
                        .list
                        .iter()
                        .flatten()
                        .map(|it| it.re)
                        .collect::<Vec<f64>>()
                });
                let error = self.mean_forces(&found, &wanted, floating);
                worst.mean_force = worst.mean_force.map(|so_far| so_far.max(error));
            }
        }
        worst
    }

    /// The difference of two added masses, or of two dampings with ω as `factor`.
    pub fn masses(&self, found: &[Vec<f64>], wanted: &[Vec<f64>], factor: f64) -> f64 {
        let pairs = found.iter().flatten().zip(wanted.iter().flatten());
        let unit = factor * self.natural_size(&ADDED_MASS, self.gravity);
        relative_difference(self.levelled(&ADDED_MASS, pairs), unit)
    }

    /// The difference of two first-order loads in each mode, per unit wave amplitude.
    pub fn forces(&self, found: &[Complex64], wanted: &[Complex64]) -> f64 {
        let unit = self.natural_size(&EXCITATION, self.gravity);
        relative_difference(self.levelled(&EXCITATION, found.iter().zip(wanted)), unit)
    }

    /// The difference of two mean loads, each with Fx, Fy and Mz on each body in turn.
    pub fn mean_forces(&self, found: &[f64], wanted: &[f64], floating: bool) -> f64 {
        let quantity = if floating { &FLOATING_MEAN_FORCE } else { &MEAN_FORCE };
        let unit = self.natural_size(quantity, self.gravity);
        relative_difference(self.levelled(quantity, found.iter().zip(wanted)), unit)
    }

    /// The largest difference in any pool of some quantities that are measured together. It is
    /// `None` if they have no values to compare.
    fn largest_difference(
        &self,
        joined: &[&Quantity],
        pool: Pool,
        found: &Frequency,
        wanted: &Frequency,
    ) -> Option<f64> {
        let first = joined[0];
        let count = if first.state == State::ByLoadCase { self.load_cases.len() } else { 1 };
        let load_cases = &self.load_cases[..count];
        let mut pairs = Vec::new();
        if pool == Pool::AllLoadCases {
            for (load_case, _) in load_cases {
                self.gather(&mut pairs, joined, load_case, found, wanted);
            }
            let unit = self.unit(first, found.omega, 1.0);
            return (!pairs.is_empty()).then(|| relative_difference(pairs, unit));
        }
        let mut largest: Option<f64> = None;
        for (load_case, arm) in load_cases {
            pairs.clear();
            self.gather(&mut pairs, joined, load_case, found, wanted);
            let size = if pool == Pool::Part { self.part_arms.len() } else { usize::MAX };
            for pooled in pairs.chunks(size) {
                let unit = self.unit(first, found.omega, *arm);
                let error = relative_difference(pooled.iter().copied(), unit);
                largest = Some(error.max(largest.unwrap_or(0.0)));
            }
        }
        largest
    }

    /// Adds the values that both results have of these quantities in one load case.
    fn gather(
        &self,
        pairs: &mut Vec<FoundAndWanted>,
        quantities: &[&Quantity],
        load_case: &str,
        found: &Frequency,
        wanted: &Frequency,
    ) {
        for quantity in quantities {
            let found = quantity.at_wave(found, load_case).list;
            let wanted = quantity.at_wave(wanted, load_case).list;
            // The paper's spaces may enrich fewer corners than the solution that checks them.
            if found.len() != wanted.len() {
                continue;
            }
            for ((found, wanted), factor) in found.iter().zip(wanted).zip(self.factors(quantity)) {
                if let (Some(found), Some(wanted)) = (found, wanted) {
                    pairs.push((found * factor, wanted * factor));
                }
            }
        }
    }

    /// The pairs of a quantity's values, all in the unit of a force or a translation.
    fn levelled<'v, T: Into<Complex64> + Copy + 'v>(
        &self,
        quantity: &Quantity,
        pairs: impl Iterator<Item = (&'v T, &'v T)>,
    ) -> impl Iterator<Item = FoundAndWanted> {
        let scaled = pairs.zip(self.factors(quantity));
        scaled.map(|((&found, &wanted), factor)| (found.into() * factor, wanted.into() * factor))
    }

    /// What each of a quantity's values is multiplied by to get that unit.
    fn factors(&self, quantity: &Quantity) -> impl Iterator<Item = f64> {
        let arms: &[f64] = match quantity.over {
            Over::Modes => &self.mode_arms,
            Over::ModePairs => &self.pair_arms,
            Over::Components => &self.component_arms,
            Over::Parts | Over::JointLoads => &self.part_arms,
            _ => &[1.0],
        };
        let is_motion = quantity.dimension == Dimension::Motion;
        arms.iter().cycle().map(move |&arm| if is_motion { arm } else { arm.recip() })
    }

    /// The size against which a quantity is measured at a frequency. `arm` is the load case's.
    fn unit(&self, quantity: &Quantity, omega: f64, arm: f64) -> f64 {
        match quantity.dimension {
            Dimension::Damping => omega * self.natural_size(&ADDED_MASS, self.gravity),
            // The strength of a plate as large as the body, which moves with unit amplitude.
            Dimension::Strength if omega.is_finite() => omega * arm * self.length.sqrt(),
            Dimension::Strength => arm * self.length.sqrt(),
            // At infinite frequency a unit acceleration drives the flow, so the head is L and not g.
            _ if omega.is_infinite() && quantity.amplitudes == 1 => {
                self.natural_size(quantity, self.length)
            }
            _ => self.natural_size(quantity, self.gravity),
        }
    }

    /// The natural size of a quantity's forces or translations, for an amplitude of 1 m.
    fn natural_size(&self, quantity: &Quantity, gravity: f64) -> f64 {
        let size = quantity.dimension.natural_size(0, self.axisymmetric);
        let size = size.times_length(-f64::from(quantity.amplitudes));
        let factor = if *quantity == FLOATING_MEAN_FORCE { AFLOAT } else { 1.0 };
        factor * size.value(self.density, gravity, self.length)
    }
}
