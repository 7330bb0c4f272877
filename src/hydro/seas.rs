//! Statistics in irregular seas, as sums over the waves that were solved.

use std::f64::consts::TAU;

use super::error_norm::relative_difference;
use super::problem::Problem;
use super::{drag, motions};
use crate::diagnostics::{Log, Result};
use crate::linalg::Complex;
use crate::results::{Floating, Frequency, LoadCase, Probe, ProbeAmplitudes, SeaResponse};
use crate::waves::SeaState;

/// A sea gets a warning if the frequencies hold less than this share of its energy.
const LEAST_COVERAGE: f64 = 0.97;
/// And if leaving out every other one changes a result by more than this share.
const MOST_CHANGE: f64 = 0.02;

/// The waves of a sea that travel one way.
pub(crate) struct Direction {
    /// Of the sea's energy.
    pub share: f64,
    /// Indices into the problem's waves, in rising order of frequency. There are two or more.
    pub waves: Vec<usize>,
}

impl Direction {
    fn every_other_frequency(&self) -> Self {
        let last = self.waves.len() - 1;
        let kept = (0..=last).filter(|&i| i % 2 == 0 || i == last);
        Self { share: self.share, waves: kept.map(|i| self.waves[i]).collect() }
    }
}

/// A sea as a sum of regular waves.
struct Components<'a> {
    problem: &'a Problem<'a>,
    /// One for each of the problem's waves.
    entries: &'a [Frequency],
    /// The index of each wave, with the variance of the elevation that it stands for.
    variances: Vec<(usize, f64)>,
}

/// The significant amplitude of a quantity, and the most probable largest.
type Amplitudes = [f64; 2];

impl<'a> Components<'a> {
    fn new(
        problem: &'a Problem,
        entries: &'a [Frequency],
        sea: SeaState,
        directions: &[Direction],
    ) -> Self {
        let omegas: Vec<f64> = directions[0].waves.iter().map(|&it| entries[it].omega).collect();
        let of_frequencies = sea.variances(&omegas);
        let mut variances = Vec::new();
        for Direction { share, waves } in directions {
            variances.extend(waves.iter().zip(&of_frequencies).map(|(&it, v)| (it, share * v)));
        }
        Self { problem, entries, variances }
    }

    /// ∫ value·S dω, if every wave has a value.
    fn integral(&self, value: impl Fn(&Frequency) -> Option<f64>) -> Option<f64> {
        let term = |&(wave, variance): &(usize, f64)| Some(variance * value(&self.entries[wave])?);
        self.variances.iter().map(term).sum()
    }

    /// Of a quantity that is per amplitude squared, which is twice a wave's variance.
    fn mean(&self, value: impl Fn(&Frequency) -> Option<f64>) -> Option<f64> {
        Some(2.0 * self.integral(value)?)
    }

    /// The peaks follow Rayleigh's distribution, with one for each mean zero-crossing period.
    fn amplitudes(&self, transfer: impl Fn(&Frequency) -> Option<Complex>) -> Option<Amplitudes> {
        let m0 = self.integral(|entry| Some(transfer(entry)?.norm_sqr()))?;
        let m2 = self.integral(|entry| Some((entry.omega * transfer(entry)?).norm_sqr()))?;
        let cycles = 3600.0 * self.problem.settings.sea_duration() * (m2 / m0).sqrt() / TAU;
        // A single peak is most probably σ.
        Some([2.0 * m0.sqrt(), (m0 * (2.0 * cycles.ln()).max(1.0)).sqrt()])
    }

    /// Of each item of a list: all the significant amplitudes, and all the largest.
    fn amplitudes_of_each(&self, list: impl Fn(&Frequency) -> Option<&[Complex]>) -> [Vec<f64>; 2] {
        let count = list(&self.entries[self.variances[0].0]).map_or(0, <[_]>::len);
        let of_item = |item: usize| self.amplitudes(|entry| Some(list(entry)?[item]));
        let pairs: Vec<Amplitudes> = (0..count).filter_map(of_item).collect();
        [0, 1].map(|which| pairs.iter().map(|pair| pair[which]).collect())
    }

    fn at_probe(&self, probe: usize, case: &str) -> [ProbeAmplitudes; 2] {
        let of = |value: fn(&Probe) -> Option<Complex>| {
            self.amplitudes(|entry| value(entry.probes[probe].get(case)?))
        };
        let [pressure, u, v] = [
            of(|it| Some(it.pressure)),
            of(|it| Some(it.velocity[0])),
            of(|it| Some(it.velocity[1])),
        ]
        .map(Option::unwrap_or_default);
        let (transverse, elevation) = (of(|it| it.transverse_velocity), of(|it| it.elevation));
        [0, 1].map(|which| ProbeAmplitudes {
            pressure: pressure[which],
            velocity: [u[which], v[which]],
            transverse_velocity: transverse.map(|pair| pair[which]),
            elevation: elevation.map(|pair| pair[which]),
        })
    }

    fn incident_power(&self) -> f64 {
        let power = |wave: usize| self.problem.incident_power(&self.problem.waves[wave]);
        self.variances
            .iter()
            .filter_map(|&(wave, variance)| Some(2.0 * variance * power(wave)?))
            .sum()
    }
}

/// The linear damping that stands for drag in each mode, at all the waves of a sea.
pub(crate) fn drag_in_sea(
    problem: &Problem,
    entries: &[Frequency],
    sea: SeaState,
    directions: &[Direction],
) -> Result<Vec<f64>> {
    let components = Components::new(problem, entries, sea, directions);
    let deviations = |damping: &[f64]| {
        let mut sums = vec![0.0; damping.len()];
        for &(wave, variance) in &components.variances {
            let entry = &entries[wave];
            for (sum, motion) in sums.iter_mut().zip(motions::motion(problem, entry, damping)?) {
                *sum += variance * (entry.omega * motion).norm_sqr();
            }
        }
        Ok(sums.into_iter().map(f64::sqrt).collect())
    };
    let surface = components.integral(|entry| Some(entry.omega.powi(2))).unwrap_or_default();
    drag::in_gaussian_sea(problem, surface.sqrt(), deviations, || sea.describe())
}

/// The directions must all have the same frequencies. With drag, the entries must be this sea's own.
pub(crate) fn sea_response(
    problem: &Problem,
    entries: &[Frequency],
    sea: SeaState,
    directions: &[Direction],
    log: &mut Log,
) -> SeaResponse {
    let response = integrate(problem, entries, sea, directions);
    let halved: Vec<_> = directions.iter().map(Direction::every_other_frequency).collect();
    let rough = integrate(problem, entries, sea, &halved);

    if response.coverage < LEAST_COVERAGE {
        let band = sea.band();
        log.warn("sea-not-covered", format!(
            "the frequencies hold {:.0}% of the energy of {}, and the rest is left out; solve from {:.2} to {:.2} rad/s",
            100.0 * response.coverage, sea.describe(), band.lowest, band.needed
        ));
    }
    let change = |fine: &[f64], rough: &[f64]| {
        relative_difference(rough.iter().copied().zip(fine.iter().copied()), 1e-100)
    };
    // An angle counts as the displacement that it causes.
    let displacements = |response: &SeaResponse| -> Vec<f64> {
        let motions = response.significant_motion.iter().enumerate();
        motions.map(|(mode, motion)| motion * problem.bodies.arm(mode)).collect()
    };
    let changes = [
        change(&[response.coverage], &[rough.coverage]),
        change(&displacements(&response), &displacements(&rough)),
        change(&response.significant_tension, &rough.significant_tension),
        change(&response.mean_force, &rough.mean_force),
    ];
    if directions[0].waves.len() < 5 || changes.iter().any(|&change| change > MOST_CHANGE) {
        log.warn("sea-undersampled", format!(
            "the frequencies are too far apart for {}, or for a resonance in it; solve more of them, or leave --omega and --period out",
            sea.describe()
        ));
    }
    response
}

fn integrate(
    problem: &Problem,
    entries: &[Frequency],
    sea: SeaState,
    directions: &[Direction],
) -> SeaResponse {
    fn floating(entry: &Frequency) -> Option<&Floating> {
        entry.floating.as_ref()
    }
    let components = Components::new(problem, entries, sea, directions);
    let first = &entries[directions[0].waves[0]];
    let case = if first.floating.is_some() { LoadCase::Floating } else { LoadCase::Fixed };
    let case = case.name(&[]);

    let [significant_motion, maximum_motion] =
        components.amplitudes_of_each(|entry| Some(&floating(entry)?.rao));
    let [significant_excitation, maximum_excitation] =
        components.amplitudes_of_each(|entry| Some(&entry.excitation));
    let [significant_restraint, maximum_restraint] =
        components.amplitudes_of_each(|entry| Some(&floating(entry)?.restraint));
    let [significant_tension, maximum_tension] =
        components.amplitudes_of_each(|entry| Some(&floating(entry)?.tension));
    let on_part = |name: &String| {
        let loads = components.amplitudes_of_each(|entry| Some(entry.parts[name].get(case)?));
        loads.map(|loads| (name.clone(), [loads[0], loads[1], loads[2]])).into()
    };
    let (significant_parts, maximum_parts) = first.parts.keys().map(on_part).unzip();
    let at_probe = |probe: usize| components.at_probe(probe, case).into();
    let (significant_probes, maximum_probes) = (0..first.probes.len()).map(at_probe).unzip();

    let mean_force = |mode: usize| {
        components.mean(|entry| match floating(entry) {
            Some(floating) => Some(floating.mean_force[mode]),
            None => Some(entry.mean_force.get(case)?[mode]),
        })
    };
    let variance = components.integral(|_| Some(1.0)).unwrap_or_default();
    let height_ratio = |which: usize| {
        let waves = |entry: &Frequency| match floating(entry) {
            Some(floating) => [floating.reflection, floating.transmission],
            None => [entry.reflection, entry.transmission],
        };
        let part = components.integral(|entry| Some(waves(entry)[which]?.norm_sqr()))?;
        Some((part / variance.max(1e-300)).sqrt())
    };
    let absorbed_power = components.mean(|entry| Some(floating(entry)?.absorbed_power));
    let arriving: f64 = directions.iter().map(|direction| direction.share).sum();
    let parameters = sea.parameters();
    SeaResponse {
        sea: parameters,
        spectrum: sea.name().map(Into::into),
        heading: None,
        left_out: None,
        coverage: 16.0 * variance / (arriving * parameters.hs.powi(2)),
        significant_motion,
        maximum_motion,
        significant_excitation,
        maximum_excitation,
        significant_restraint,
        maximum_restraint,
        significant_tension,
        maximum_tension,
        significant_parts,
        maximum_parts,
        significant_probes,
        maximum_probes,
        mean_force: (0..first.excitation.len()).filter_map(mean_force).collect(),
        reflection: height_ratio(0),
        transmission: height_ratio(1),
        absorbed_power,
        efficiency: absorbed_power.map(|power| power / components.incident_power().max(1e-300)),
        drag_damping: floating(first).map_or(Vec::new(), |it| it.drag_damping.clone()),
    }
}
