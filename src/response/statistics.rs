//! Statistics in one irregular sea, as sums over regular waves.

use std::collections::BTreeMap;
use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::transfer::Transfer;
use crate::hydrodynamics::Hydrodynamics;
use crate::linalg::Complex;
use crate::model::{Design, SeaHeading};
use crate::modes::LoadCase;
use crate::results::{
    ChamberAmplitudes, ChamberInSea, JointAmplitudes, Probe, ProbeAmplitudes, SeaResponse,
    TakeOffAmplitudes, TakeOffInSea,
};
use crate::waves::SeaState;

/// A sea as a sum of regular waves.
pub(super) struct Components<'a> {
    /// What each wave does, with the variance of the elevation that it stands for.
    pub waves: Vec<(&'a Transfer<'a>, f64)>,
    /// If the highest frequency's waves are short for the bodies: those waves again, with the variance of
    /// all shorter ones. Mean forces and far waves have levelled off there, so they stand for the rest.
    pub tail: Vec<(&'a Transfer<'a>, f64)>,
    /// The duration of the sea, in hours.
    pub duration: f64,
}

/// What one regular wave of a sea does to floating bodies, per unit amplitude.
pub(super) struct SeaWave {
    pub omega: f64,
    /// The variance of the elevation that it stands for.
    pub variance: f64,
    pub motion: Vec<Complex>,
    /// Empty if it is withheld.
    pub mean_force: Vec<f64>,
    pub drift: Option<f64>,
}

impl SeaWave {
    /// They are kept only for a design that stands for one sea alone.
    pub fn all(design: &Design, components: &Components) -> Vec<Self> {
        let kept = components.waves.iter().filter(|_| design.slow_speed_variances.is_some());
        let of_wave = |&(wave, variance): &(&Transfer, f64)| Self {
            omega: wave.at.wave.omega,
            variance,
            motion: wave.motion.clone(),
            mean_force: wave.mean_force.clone(),
            drift: wave.drift,
        };
        kept.map(of_wave).collect()
    }
}

/// The two amplitudes of a quantity, or of a list of them.
#[derive(Clone, Copy, Default)]
struct Amplitudes<T> {
    significant: T,
    /// The most probable largest.
    maximum: T,
}

/// The most probable largest amplitude in so many hours, of a quantity with these spectral moments. Its
/// peaks follow Rayleigh's distribution, with one for each mean zero-crossing period.
pub(crate) fn most_probable_largest(m0: f64, m2: f64, hours: f64) -> f64 {
    let cycles = 3600.0 * hours * (m2 / m0).sqrt() / TAU;
    // A single peak is most probably σ.
    (m0 * (2.0 * cycles.ln()).max(1.0)).sqrt()
}

/// The largest value of two bands together, each given by its significant and its largest amplitude.
/// It is the rule of API RP 2SK and DNV-OS-E301.
pub(crate) fn codes_rule([first, second]: [[f64; 2]; 2]) -> f64 {
    (first[1] + second[0]).max(first[0] + second[1])
}

/// The significant and the largest amplitude of two bands together, from those of each.
pub(super) fn of_both_bands(bands: [[f64; 2]; 2]) -> (f64, f64) {
    (bands[0][0].hypot(bands[1][0]), codes_rule(bands))
}

impl Components<'_> {
    /// m₀ and m₂ of the motions, for each pair of modes.
    pub fn motion_moments(&self) -> [DMatrix<f64>; 2] {
        let modes = self.waves[0].0.motion.len();
        let mut m0 = DMatrix::zeros(modes, modes);
        let mut m2 = m0.clone();
        for &(wave, variance) in &self.waves {
            for (i, first) in wave.motion.iter().enumerate() {
                for (j, second) in wave.motion.iter().enumerate() {
                    let share = variance * (first * second.conj()).re;
                    m0[(i, j)] += share;
                    m2[(i, j)] += share * wave.at.wave.omega.powi(2);
                }
            }
        }
        [m0, m2]
    }

    /// As [`Self::integral`], and on along the tail.
    fn integral_with_tail(&self, value: impl Fn(&Transfer) -> Option<f64>) -> Option<f64> {
        let waves = self.waves.iter().chain(&self.tail);
        waves.map(|&(wave, variance)| Some(variance * value(wave)?)).sum()
    }

    /// ∫ value·S dω, if every wave has a value.
    fn integral(&self, value: impl Fn(&Transfer) -> Option<f64>) -> Option<f64> {
        self.waves.iter().map(|&(wave, variance)| Some(variance * value(wave)?)).sum()
    }

    /// The mean of a quantity that is per amplitude squared, which is twice a wave's variance.
    fn mean(&self, value: impl Fn(&Transfer) -> Option<f64>) -> Option<f64> {
        Some(2.0 * self.integral(value)?)
    }

    fn amplitudes(&self, value: impl Fn(&Transfer) -> Option<Complex>) -> Option<Amplitudes<f64>> {
        let mut m0 = 0.0;
        let mut m2 = 0.0;
        for &(wave, variance) in &self.waves {
            let share = variance * value(wave)?.norm_sqr();
            m0 += share;
            m2 += share * wave.at.wave.omega.powi(2);
        }
        let maximum = most_probable_largest(m0, m2, self.duration);
        Some(Amplitudes { significant: 2.0 * m0.sqrt(), maximum })
    }

    fn amplitudes_of_each(
        &self,
        list: impl for<'t> Fn(&'t Transfer) -> &'t [Complex],
    ) -> Amplitudes<Vec<f64>> {
        let mut all = Amplitudes::<Vec<f64>>::default();
        for item in 0..list(self.waves[0].0).len() {
            let amplitudes = self.amplitudes(|wave| Some(list(wave)[item])).unwrap_or_default();
            all.significant.push(amplitudes.significant);
            all.maximum.push(amplitudes.maximum);
        }
        all
    }

    fn at_probe(&self, probe: usize) -> Amplitudes<ProbeAmplitudes> {
        let of = |value: fn(&Probe) -> Option<Complex>| {
            self.amplitudes(|wave| value(&wave.outputs.probes[probe]))
        };
        let pressure = of(|flow| Some(flow.pressure)).unwrap_or_default();
        let along_x = of(|flow| Some(flow.velocity[0])).unwrap_or_default();
        let along_y = of(|flow| Some(flow.velocity[1])).unwrap_or_default();
        let transverse = of(|flow| flow.transverse_velocity);
        let elevation = of(|flow| flow.elevation);
        let pick = |kind: fn(Amplitudes<f64>) -> f64| ProbeAmplitudes {
            pressure: kind(pressure),
            velocity: [kind(along_x), kind(along_y)],
            transverse_velocity: transverse.map(kind),
            elevation: elevation.map(kind),
        };
        Amplitudes { significant: pick(|it| it.significant), maximum: pick(|it| it.maximum) }
    }

    /// Adds the statistics of the excitation. With vortices, these must be the waves on the held bodies.
    pub fn add_excitation(&self, statistics: &mut SeaResponse) {
        let excitation = self.amplitudes_of_each(|wave| &wave.wave_load);
        statistics.significant_excitation = excitation.significant;
        statistics.maximum_excitation = excitation.maximum;
    }

    /// Adds the amplitudes and the power of each joint, take-off and chamber.
    pub fn add_devices(&self, design: &Design, statistics: &mut SeaResponse) {
        let first = &self.waves[0].0.devices;
        for (index, name) in design.joints.list.iter().map(|joint| &joint.name).enumerate() {
            let load = self.amplitudes_of_each(|wave| &wave.devices.joints[index].load);
            let motion = self.amplitudes(|wave| wave.devices.joints[index].motion);
            let of = |load: &[f64], motion| JointAmplitudes {
                load: [load[0], load[1], load[2]],
                motion,
            };
            statistics
                .significant_joints
                .insert(name.clone(), of(&load.significant, motion.map(|it| it.significant)));
            statistics
                .maximum_joints
                .insert(name.clone(), of(&load.maximum, motion.map(|it| it.maximum)));
        }
        for (index, name) in design.take_offs.iter().map(|take_off| &take_off.name).enumerate() {
            let force = self
                .amplitudes(|wave| Some(wave.devices.take_offs[index].force))
                .unwrap_or_default();
            let stroke = self
                .amplitudes(|wave| Some(wave.devices.take_offs[index].stroke))
                .unwrap_or_default();
            let power =
                self.mean(|wave| Some(wave.devices.take_offs[index].power)).unwrap_or_default();
            statistics.ptos.insert(
                name.clone(),
                TakeOffInSea { power, damping: first.take_offs[index].damping },
            );
            statistics.significant_ptos.insert(
                name.clone(),
                TakeOffAmplitudes { force: force.significant, stroke: stroke.significant },
            );
            statistics.maximum_ptos.insert(
                name.clone(),
                TakeOffAmplitudes { force: force.maximum, stroke: stroke.maximum },
            );
        }
        for (index, name) in design.bodies.chambers.iter().map(|chamber| &chamber.name).enumerate()
        {
            let pressure = self
                .amplitudes(|wave| Some(wave.devices.chambers[index].pressure))
                .unwrap_or_default();
            let power =
                self.mean(|wave| Some(wave.devices.chambers[index].power)).unwrap_or_default();
            let of = |pressure: f64| ChamberAmplitudes {
                pressure,
                flow: design.turbines[index].turbine * pressure,
            };
            statistics.chambers.insert(name.clone(), ChamberInSea { power });
            statistics.significant_chambers.insert(name.clone(), of(pressure.significant));
            statistics.maximum_chambers.insert(name.clone(), of(pressure.maximum));
        }
    }

    /// Adds the size and the power of each edge's vortices, in the load case of these waves.
    pub fn add_vortices(
        &self,
        water: &Hydrodynamics,
        case: LoadCase,
        statistics: &mut SeaResponse,
    ) {
        let edges = &self.waves[0].0.shedding;
        let sizes: Vec<f64> = edges.iter().map(|edge| edge.size).collect();
        let power = |edge: usize| self.mean(|wave| Some(wave.shedding[edge].power));
        let powers: Vec<f64> = (0..edges.len()).filter_map(power).collect();
        statistics.vortex_size.insert(case.name(&[]).into(), water.at_corners(&sizes));
        statistics.vortex_power.insert(case.name(&[]).into(), water.at_corners(&powers));
    }

    /// The statistics of the sea, without the excitation, the devices and the vortices. `parts` has the names of the parts.
    pub fn statistics(
        &self,
        sea: SeaState,
        heading: &SeaHeading,
        parts: &[String],
        drag_damping: Vec<f64>,
    ) -> SeaResponse {
        let first = self.waves[0].0;
        let motion = self.amplitudes_of_each(|wave| &wave.motion);
        let restraint = self.amplitudes_of_each(|wave| &wave.restraint);
        let tension = self.amplitudes_of_each(|wave| &wave.tension);
        let on_parts = self.amplitudes_of_each(|wave| wave.outputs.parts.as_flattened());
        let by_part = |loads: &[f64]| {
            parts.iter().cloned().zip(loads.as_chunks::<3>().0.iter().copied()).collect()
        };
        let probes = (0..first.outputs.probes.len()).map(|probe| self.at_probe(probe));
        let (significant_probes, maximum_probes) =
            probes.map(|probe| (probe.significant, probe.maximum)).unzip();

        let mean_force = |entry: usize| {
            Some(2.0 * self.integral_with_tail(|it| it.mean_force.get(entry).copied())?)
        };
        let variance = self.integral(|_| Some(1.0)).unwrap_or_default();
        let height_ratio = |outgoing: fn(&Transfer) -> Option<Complex>| {
            let part = self.integral_with_tail(|wave| Some(outgoing(wave)?.norm_sqr()))?;
            Some((part / self.integral_with_tail(|_| Some(1.0))?.max(f64::MIN_POSITIVE)).sqrt())
        };
        let absorbed_power = self.mean(|wave| wave.absorbed_power);
        let incident_power = self.mean(|wave| Some(wave.at.incident().power)).unwrap_or_default();
        let share = |power: f64| power / incident_power.max(f64::MIN_POSITIVE);
        let efficiency = absorbed_power.map(share);
        let arriving: f64 = heading.directions.iter().map(|(_, share)| share).sum();
        let parameters = sea.parameters();
        SeaResponse {
            sea: parameters,
            spectrum: sea.name().map(Into::into),
            heading: heading.stated(),
            left_out: heading.left_out,
            coverage: 16.0 * variance / (arriving * parameters.hs.powi(2)),
            significant_motion: motion.significant,
            maximum_motion: motion.maximum,
            significant_excitation: Vec::new(),
            maximum_excitation: Vec::new(),
            significant_restraint: restraint.significant,
            maximum_restraint: restraint.maximum,
            significant_tension: tension.significant,
            maximum_tension: tension.maximum,
            significant_parts: by_part(&on_parts.significant),
            maximum_parts: by_part(&on_parts.maximum),
            significant_probes,
            maximum_probes,
            mean_force: (0..first.mean_force.len()).filter_map(mean_force).collect(),
            reflection: height_ratio(|wave| wave.outputs.reflection),
            transmission: height_ratio(|wave| wave.outputs.transmission),
            absorbed_power,
            efficiency,
            capture_width: efficiency.zip(first.width()).map(|(share, width)| share * width),
            dissipation: self.mean(|wave| wave.dissipated_power).map(share),
            drift: self.integral_with_tail(|wave| wave.drift).map(|half| 2.0 * half),
            ptos: BTreeMap::new(),
            chambers: BTreeMap::new(),
            significant_joints: BTreeMap::new(),
            maximum_joints: BTreeMap::new(),
            significant_ptos: BTreeMap::new(),
            maximum_ptos: BTreeMap::new(),
            significant_chambers: BTreeMap::new(),
            maximum_chambers: BTreeMap::new(),
            vortex_size: BTreeMap::new(),
            vortex_power: BTreeMap::new(),
            wave_frequency: None,
            slow_drift: None,
            mean_motion: Vec::new(),
            mean_tension: Vec::new(),
            design_tension: Vec::new(),
            error_estimate: None,
            drag_damping,
        }
    }
}
