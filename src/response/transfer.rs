//! All that an incident wave of unit amplitude does to a design, be its bodies held or afloat.

use nalgebra::DVector;

use super::devices::DevicesInWave;
use super::motions::Motions;
use super::vortices::Shedding;
use super::{chambers, power};
use crate::hydrodynamics::{AtWave, FarField, MeanLoad, Outputs};
use crate::linalg::Complex;
use crate::model::Design;
use crate::modes::{BodyComponent, Component, LoadCase};

pub(super) struct Transfer<'a> {
    pub at: &'a AtWave,
    pub outputs: Outputs,
    /// The load in each mode of the incident wave and the vortices.
    pub wave_load: Vec<Complex>,
    /// For each edge that sheds vortices.
    pub shedding: Vec<Shedding>,
    /// The mean force on each body in turn. Empty if there is none, or it is withheld.
    pub mean_force: Vec<f64>,
    /// The mean Fx on all bodies together.
    pub drift: Option<f64>,
    /// The mean power that the water's losses, vortices, drag and damping ratios take, if there are any.
    pub dissipated_power: Option<f64>,
    /// The mean power that dampers, take-offs and turbines take. The load case `fixed` has none.
    pub absorbed_power: Option<f64>,
    /// The motion in each mode. This and the lists below are empty if no body floats.
    pub motion: Vec<Complex>,
    /// The change of tension in each mooring line.
    pub tension: Vec<Complex>,
    /// The force of the restraints and the constraints in each mode. Empty if no body floats.
    pub restraint: Vec<Complex>,
    pub devices: DevicesInWave,
}

impl<'a> Transfer<'a> {
    /// A wave must come in. If the mean load `is_withheld`, the drift comes from the far waves.
    pub fn new(
        design: &Design,
        at: &'a AtWave,
        case: LoadCase,
        motions: Option<&Motions>,
        mean_load: Option<&MeanLoad>,
        is_withheld: bool,
    ) -> Self {
        let at_rest =
            Motions { rao: vec![Complex::ZERO; at.radiation.len()], ..Motions::default() };
        let motions = motions.unwrap_or(&at_rest);
        let Motions { rao, sources, drag_damping, shedding, .. } = motions;
        let outputs = at.outputs(rao, sources);
        let mut dissipated_power = at.lost_power(rao, sources);
        for edge in shedding {
            *dissipated_power.get_or_insert(0.0) += edge.power;
        }
        let mean_load = mean_load.filter(|_| !is_withheld);
        let drift = match mean_load {
            Some(load) => Some(drift(&load.force)),
            None => at.far_field_drift(&outputs).filter(|_| is_withheld),
        };
        let held = Self {
            at,
            outputs,
            drift,
            mean_force: mean_load.map_or(Vec::new(), |load| load.force.clone()),
            wave_load: at.wave_load(sources),
            shedding: shedding.clone(),
            dissipated_power,
            absorbed_power: None,
            motion: Vec::new(),
            tension: Vec::new(),
            restraint: Vec::new(),
            devices: DevicesInWave::default(),
        };
        if case != LoadCase::Floating {
            return held;
        }

        let omega = at.wave.omega;
        for (damping, motion) in drag_damping.iter().zip(rao) {
            *dissipated_power.get_or_insert(0.0) +=
                0.5 * omega * omega * damping * motion.norm_sqr();
        }
        if !design.ratio_damping.is_empty() {
            *dissipated_power.get_or_insert(0.0) +=
                power::of_dampers(&design.viscous_damping, omega, rao);
        }
        let mut tension = Vec::new();
        for line in &design.restraints.lines {
            let stretch: Complex =
                rao.iter().zip(&line.stretch).map(|(it, share)| it * share).sum();
            tension.push(line.stiffness * stretch);
        }
        let of_restraints = of_restraints(design, omega, motions);
        let restraint = of_restraints.map_with_location(|mode, _, alone| {
            match design.constraints.acts_in(mode) {
                true => lacking(design, &held, motions, mode),
                false => alone,
            }
        });
        Self {
            dissipated_power,
            absorbed_power: Some(power::absorbed(design, omega, motions)),
            motion: rao.clone(),
            tension,
            restraint: restraint.iter().copied().collect(),
            devices: DevicesInWave::new(design, omega, motions, &(restraint - of_restraints)),
            ..held
        }
    }

    /// A power over the one that the wave brings.
    pub fn share(&self, power: f64) -> f64 {
        power / self.at.incident().power
    }

    /// The width of crest whose power the wave brings to a body of revolution.
    pub fn width(&self) -> Option<f64> {
        match self.at.incident().far_field {
            FarField::Section { .. } => None,
            FarField::Revolution { width } => Some(width),
        }
    }
}

/// The sum of the Fx in a mean force.
pub(super) fn drift(force: &[f64]) -> f64 {
    let entries = BodyComponent::all(force.len() / Component::ALL.len());
    entries.filter(|entry| entry.component == Component::Fx).map(|entry| force[entry.index()]).sum()
}

/// The load in each mode of the springs, the dampers, the lines and the take-offs.
fn of_restraints(design: &Design, omega: f64, motions: &Motions) -> DVector<Complex> {
    let mut load = -design.restraints.impedance(omega) * DVector::from_row_slice(&motions.rao);
    for (take_off, damping) in design.take_offs.iter().zip(&motions.best_damping) {
        let force =
            Complex::new(0.0, -omega * damping) * power::along(&take_off.stroke, &motions.rao);
        load += take_off.stroke.map(|share| share * force);
    }
    load
}

/// The load that the bodies' own equation of motion lacks in one mode, which restraints and constraints
/// together must give.
fn lacking(design: &Design, wave: &Transfer, motions: &Motions, mode: usize) -> Complex {
    let at = wave.at;
    let omega = at.wave.omega;
    let mut force = -wave.wave_load[mode];
    for (chamber, head) in motions.sources.chambers.iter().enumerate() {
        force -= chambers::load(design, at, chamber)[mode] * head;
    }
    for (other, motion) in motions.rao.iter().enumerate() {
        let entry = (mode, other);
        let inertia = design.mass[entry] + at.coefficients.added_mass[entry];
        let stiffness = design.hydrostatic_stiffness[entry] - omega * omega * inertia;
        let drag = motions.drag_damping.get(mode).filter(|_| other == mode).unwrap_or(&0.0);
        let damping = at.coefficients.damping[entry] + design.viscous_damping[entry] + drag;
        force += Complex::new(stiffness, omega * damping) * motion;
    }
    force
}
