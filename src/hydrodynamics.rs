//! The water's answer: what it does to bodies that move, and what a wave does to bodies held.
//!
//! It knows no mass and no sea. At each wave the water has a few *basic flows*: a unit displacement
//! in each mode, a unit incident wave on the held bodies, a unit pressure head in each chamber, and a unit vortex at each edge that sheds. Any other flow is a sum of those, and
//! so is each of its linear outputs. Mean loads are quadratic, and are computed on request: their
//! matrices over the basic flows of many bodies would not fit in memory.

use std::ops::Range;
use std::sync::Arc;

use nalgebra::DMatrix;

use crate::equation::WaveCondition;
use crate::linalg::Complex;
use crate::modes::LoadCase;
use crate::results::Probe;

/// The most flows whose mean loads are computed together, which bounds the memory that they take.
pub(crate) const FLOWS_IN_A_BATCH: usize = 10_000;

#[derive(Clone, Default)]
pub(crate) struct Hydrodynamics {
    /// In no particular order, and each wave once.
    pub waves: Vec<AtWave>,
    /// The names of the parts, in the order of [`Outputs::parts`].
    pub parts: Vec<String>,
    /// The frequency from which waves are short for the bodies, if that is known.
    pub short_waves_from: Option<f64>,
    /// For each of the corners of [`Outputs::strengths`], the index of its edge if it sheds vortices.
    pub edge_at_corners: Vec<Option<usize>>,
    /// The headings that are solved only for the sums of a spread sea. The results list no wave at them.
    pub unlisted_headings: Vec<f64>,
    /// For each range of the waves, what gives their mean loads. Other waves have none.
    pub mean_load_sources: Vec<(Range<usize>, Arc<dyn MeanLoadSource>)>,
}

/// The water's answer at one frequency and heading.
#[derive(Clone)]
pub(crate) struct AtWave {
    pub wave: WaveCondition,
    pub coefficients: Coefficients,
    /// The outputs of a unit displacement in each mode; at ω = ∞, of a unit velocity.
    pub radiation: Vec<Outputs>,
    /// `None` if no wave comes in.
    pub incident: Option<Incident>,
    /// The outputs of a unit ξ_c = −P/ρg in each chamber, for the pressure P of its air.
    pub chambers: Vec<Outputs>,
    /// For each Fourier mode, the flows of the edges' vortices. Empty if no edge sheds any.
    pub edges: Vec<EdgeFlows>,
    /// If the water has losses, for each Fourier mode the matrix L over the basic flows: the modes, the
    /// incident wave, the chambers and the edges. A flow with the weights w loses the mean power Σ w_a L_ab conj(w_b).
    pub losses: Vec<DMatrix<Complex>>,
    /// The name and the relative residual of each identity that needs no design.
    pub checks: Vec<(&'static str, f64)>,
}

/// The vortices of the edges, in one Fourier mode. Each matrix has a row for each edge.
#[derive(Clone)]
pub(crate) struct EdgeFlows {
    /// The strength c of each edge in the other basic flows (columns): the modes, the incident wave and the chambers.
    pub strengths: DMatrix<Complex>,
    /// g: the strength of each edge in the flow of a unit vortex at each edge (column).
    pub reaction: DMatrix<Complex>,
    /// πρ times the length of each edge, with the square of the Fourier mode along it. By Green's identity,
    /// a vortex d loads a mode with −d times this and the edge's strength in that mode.
    pub inertias: Vec<f64>,
    /// The outputs of a unit vortex at each edge.
    pub outputs: Vec<Outputs>,
}

/// The added mass A and the damping B at one frequency. At ω = ∞, B is zero.
#[derive(Clone)]
pub(crate) struct Coefficients {
    pub omega: f64,
    pub added_mass: DMatrix<f64>,
    pub damping: DMatrix<f64>,
}

/// A wave of unit amplitude on the held bodies.
#[derive(Clone)]
pub(crate) struct Incident {
    /// X, in each mode.
    pub excitation: Vec<Complex>,
    /// The part of X from the undisturbed wave. Empty if it was not computed.
    pub froude_krylov: Vec<Complex>,
    pub outputs: Outputs,
    /// The mean power that the wave brings: to each metre of a section, or across the width that
    /// [`FarField::Revolution`] gives.
    pub power: f64,
    pub far_field: FarField,
    /// What turns the far waves into the drift force. `None` if a wall, an uneven bed or a damped
    /// surface takes some of their momentum.
    pub drift_factor: Option<f64>,
}

/// How the waves that leave carry power.
#[derive(Clone, Copy)]
pub(crate) enum FarField {
    Section {
        /// The power of a transmitted wave over that of an incident one of the same height.
        transmitted_power: f64,
    },
    Revolution {
        /// The width of crest, in m, whose power counts as the incident power.
        width: f64,
    },
}

/// What is read from a flow, and is linear in it.
#[derive(Clone, Default)]
pub(crate) struct Outputs {
    /// The wave that leaves a section on the incoming side, with its phase at x = 0.
    pub reflection: Option<Complex>,
    /// The wave that leaves a section on the other side, with its phase at x = 0.
    pub transmission: Option<Complex>,
    /// Round a body of revolution, S_n for each Fourier mode: far away that mode is
    /// J_n + ½(S_n − 1)H_n times the incident wave's coefficient.
    pub scattering: Vec<Complex>,
    /// Fx, Fy and Mz on each part.
    pub parts: Vec<[Complex; 3]>,
    pub probes: Vec<Probe>,
    /// The strength of each singular corner.
    pub strengths: Vec<Complex>,
    /// ∫η dS over the surface of each chamber.
    pub volumes: Vec<Complex>,
}

/// One load case at one wave, of unit amplitude. At ω = ∞ it is per unit velocity.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    /// An index into the waves.
    pub wave: usize,
    pub case: LoadCase,
    /// The displacement in each mode.
    pub motion: Vec<Complex>,
    pub sources: Sources,
}

/// What drives a flow besides the motions and the incident wave.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sources {
    /// ξ_c, for each chamber. Empty if all are open.
    pub chambers: Vec<Complex>,
    /// d, for each Fourier mode and each edge. Fourier modes that are left out have none.
    pub vortices: Vec<Vec<Complex>>,
}

/// The mean second-order load in one flow.
#[derive(Clone, Default)]
pub(crate) struct MeanLoad {
    /// The entry of each [`BodyComponent`](crate::modes::BodyComponent).
    pub force: Vec<f64>,
    /// The share of the sloping waterlines in that force, with the elevation taken at each of some
    /// points beside them. Only the error estimate reads it.
    pub beside_waterlines: Vec<Vec<f64>>,
}

/// Whatever can give the mean loads of any flows at some waves.
pub(crate) trait MeanLoadSource: Send + Sync {
    /// The flows count their waves from the first of this source.
    fn mean_loads(&self, flows: Vec<Flow>) -> Vec<MeanLoad>;
}

/// Some of another source's waves.
struct SomeWaves {
    source: Arc<dyn MeanLoadSource>,
    /// The index of each in that source.
    waves: Vec<usize>,
}

impl MeanLoadSource for SomeWaves {
    fn mean_loads(&self, mut flows: Vec<Flow>) -> Vec<MeanLoad> {
        for flow in &mut flows {
            flow.wave = self.waves[flow.wave];
        }
        self.source.mean_loads(flows)
    }
}

/// Keeps the items with these indices, which rise.
pub(crate) fn keep<T>(items: &mut Vec<T>, indices: &[usize]) {
    let mut all = 0..;
    items.retain(|_| all.next().is_some_and(|index| indices.binary_search(&index).is_ok()));
}

impl Hydrodynamics {
    /// Keeps the waves with these indices, which rise.
    pub fn keep(&mut self, indices: &[usize]) {
        keep(&mut self.waves, indices);
        for (range, source) in &mut self.mean_load_sources {
            let [start, end] =
                [range.start, range.end].map(|wave| indices.partition_point(|&kept| kept < wave));
            let waves = indices[start..end].iter().map(|kept| kept - range.start).collect();
            *source = Arc::new(SomeWaves { source: Arc::clone(source), waves });
            *range = start..end;
        }
    }

    /// Takes in the waves of another, after its own.
    pub fn append(&mut self, other: Self) {
        let offset = self.waves.len();
        for (waves, source) in other.mean_load_sources {
            self.mean_load_sources.push((offset + waves.start..offset + waves.end, source));
        }
        self.waves.extend(other.waves);
        self.parts = other.parts;
        if !other.edge_at_corners.is_empty() {
            self.edge_at_corners = other.edge_at_corners;
        }
        self.short_waves_from = other.short_waves_from;
        self.unlisted_headings = other.unlisted_headings;
    }

    /// The indices of the waves of finite frequency at a heading, in rising order of frequency.
    pub fn at_heading(&self, heading: f64) -> Vec<usize> {
        let wave = |index: usize| &self.waves[index].wave;
        let mut indices: Vec<usize> = (0..self.waves.len()).collect();
        indices.retain(|&index| wave(index).is_finite() && wave(index).heading == heading);
        indices.sort_by(|&a, &b| wave(a).omega.total_cmp(&wave(b).omega));
        indices
    }

    /// A value for each singular corner, from one for each edge. It is zero where nothing is shed.
    pub fn at_corners(&self, of_edges: &[f64]) -> Vec<f64> {
        self.edge_at_corners.iter().map(|edge| edge.map_or(0.0, |edge| of_edges[edge])).collect()
    }

    /// The mean load of each flow, if its wave has mean loads. Most of the work is shared by all
    /// flows, so ask for many at once.
    pub fn mean_loads(&self, flows: &[Flow]) -> Vec<Option<MeanLoad>> {
        let mut loads = vec![None; flows.len()];
        for (waves, source) in &self.mean_load_sources {
            let indices: Vec<usize> =
                (0..flows.len()).filter(|&index| waves.contains(&flows[index].wave)).collect();
            for batch in indices.chunks(FLOWS_IN_A_BATCH) {
                crate::stop::checkpoint();
                let local = |&index: &usize| Flow {
                    wave: flows[index].wave - waves.start,
                    ..flows[index].clone()
                };
                let found = source.mean_loads(batch.iter().map(local).collect());
                for (&index, load) in batch.iter().zip(found) {
                    loads[index] = Some(load);
                }
            }
        }
        loads
    }
}

impl Flow {
    /// A flow without sources.
    pub fn new(wave: usize, case: LoadCase, motion: Vec<Complex>) -> Self {
        Self { wave, case, motion, sources: Sources::default() }
    }

    /// The basic flows that the results report at a wave: that of each mode, and then the incident wave's if one comes in.
    pub fn basic(wave: usize, modes: usize, has_incident_wave: bool) -> Vec<Self> {
        let mut flows = Vec::new();
        for mode in 0..modes {
            let motion = (0..modes).map(|other| f64::from(other == mode).into()).collect();
            flows.push(Self::new(wave, LoadCase::Radiation(mode), motion));
        }
        if has_incident_wave {
            flows.push(Self::new(wave, LoadCase::Fixed, vec![Complex::ZERO; modes]));
        }
        flows
    }
}

impl Sources {
    /// ξ_c in the chamber with this index, or zero outside any.
    pub fn head_in(&self, chamber: Option<usize>) -> Complex {
        chamber.and_then(|chamber| self.chambers.get(chamber)).copied().unwrap_or_default()
    }
}

impl AtWave {
    /// The incident wave, which must come in.
    pub fn incident(&self) -> &Incident {
        self.incident.as_ref().expect("a wave comes in")
    }

    /// The outputs of the incident wave, with the bodies moving so in each mode, and with these sources.
    pub fn outputs(&self, motion: &[Complex], sources: &Sources) -> Outputs {
        let mut outputs = self.incident().outputs.clone();
        let of_edges = self.edges.iter().flat_map(|edges| &edges.outputs);
        let vortices = sources.vortices.iter().flatten().zip(of_edges);
        let chambers = sources.chambers.iter().zip(&self.chambers);
        for (&weight, basic) in motion.iter().zip(&self.radiation).chain(chambers).chain(vortices) {
            if weight != Complex::ZERO {
                outputs.add_scaled(weight, basic);
            }
        }
        outputs
    }

    /// The load in each mode of the incident wave and of the vortices among these sources.
    pub fn wave_load(&self, sources: &Sources) -> Vec<Complex> {
        let mut loads = self.incident().excitation.clone();
        for (edges, vortices) in self.edges.iter().zip(&sources.vortices) {
            for (edge, (vortex, inertia)) in vortices.iter().zip(&edges.inertias).enumerate() {
                for (mode, load) in loads.iter_mut().enumerate() {
                    *load -= inertia * edges.strengths[(edge, mode)] * vortex;
                }
            }
        }
        loads
    }

    /// The mean power that the water's losses take from the flow that [`Self::outputs`] describes.
    pub fn lost_power(&self, motion: &[Complex], sources: &Sources) -> Option<f64> {
        let mut power = None;
        for (harmonic, losses) in self.losses.iter().enumerate() {
            let vortices = sources.vortices.get(harmonic).into_iter().flatten();
            let chambers = (0..self.chambers.len())
                .map(|it| sources.chambers.get(it).unwrap_or(&Complex::ZERO));
            let weights =
                motion.iter().chain([&Complex::ONE]).chain(chambers).chain(vortices).enumerate();
            for (a, weight_a) in weights.clone() {
                for (b, weight_b) in weights.clone() {
                    *power.get_or_insert(0.0) += (weight_a * losses[(a, b)] * weight_b.conj()).re;
                }
            }
        }
        power
    }

    /// The share of the incident power that does not leave again as the waves of these outputs.
    pub fn power_kept(&self, outputs: &Outputs) -> f64 {
        match self.incident().far_field {
            FarField::Section { transmitted_power } => {
                let [reflected, transmitted] = outputs.squared_waves();
                1.0 - reflected - transmitted * transmitted_power
            }
            FarField::Revolution { width } => {
                // A mode that is wholly absorbed gives a capture width of 1/k, or 2/k if n > 0.
                let mut capture = 0.0;
                for (n, scattering) in outputs.scattering.iter().enumerate() {
                    capture += if n == 0 { 1.0 } else { 2.0 } * (1.0 - scattering.norm_sqr());
                }
                capture / (self.wave.wavenumber * width)
            }
        }
    }

    /// The mean Fx on all bodies from the momentum of the far waves (Maruo), where those tell it.
    pub fn far_field_drift(&self, outputs: &Outputs) -> Option<f64> {
        let momentum = match self.incident().far_field {
            FarField::Section { .. } => {
                let [reflected, transmitted] = outputs.squared_waves();
                1.0 + reflected - transmitted
            }
            FarField::Revolution { .. } => {
                let pairs = outputs.scattering.array_windows();
                pairs.map(|[low, high]| 1.0 - (low * high.conj()).re).sum()
            }
        };
        Some(self.incident().drift_factor? * momentum)
    }
}

impl Outputs {
    /// |R|² and |T|², each zero where there is no such wave.
    fn squared_waves(&self) -> [f64; 2] {
        [self.reflection, self.transmission].map(|wave| wave.unwrap_or_default().norm_sqr())
    }

    fn add_scaled(&mut self, weight: Complex, other: &Self) {
        let add = |sums: &mut [Complex], values: &[Complex]| {
            for (sum, value) in sums.iter_mut().zip(values) {
                *sum += weight * value;
            }
        };
        add(self.reflection.as_mut_slice(), other.reflection.as_slice());
        add(self.transmission.as_mut_slice(), other.transmission.as_slice());
        add(&mut self.scattering, &other.scattering);
        add(self.parts.as_flattened_mut(), other.parts.as_flattened());
        add(&mut self.strengths, &other.strengths);
        add(&mut self.volumes, &other.volumes);
        for (sum, probe) in self.probes.iter_mut().zip(&other.probes) {
            sum.pressure += weight * probe.pressure;
            add(&mut sum.velocity, &probe.velocity);
            add(sum.transverse_velocity.as_mut_slice(), probe.transverse_velocity.as_slice());
            add(sum.elevation.as_mut_slice(), probe.elevation.as_slice());
        }
    }
}

/// A matrix as the list of its rows, which is how the results hold it.
pub(crate) fn rows(matrix: &DMatrix<f64>) -> Vec<Vec<f64>> {
    matrix.row_iter().map(|row| row.iter().copied().collect()).collect()
}
