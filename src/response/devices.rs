//! What the joints, the take-offs and the chambers do in a wave of unit amplitude.

use nalgebra::DVector;

use super::motions::Motions;
use super::power::{along, of_damper};
use crate::linalg::Complex;
use crate::model::Design;
use crate::results::{ChamberInWave, JointInWave, TakeOffInWave};

/// Each list is in the order of the names.
#[derive(Default)]
pub(super) struct DevicesInWave {
    pub joints: Vec<JointInWave>,
    pub take_offs: Vec<TakeOffInWave>,
    pub chambers: Vec<ChamberInWave>,
}

impl DevicesInWave {
    /// `of_constraints` is the load Jᵀλ of the locks and the joints in each mode.
    pub fn new(
        design: &Design,
        omega: f64,
        motions: &Motions,
        of_constraints: &DVector<Complex>,
    ) -> Self {
        let take_offs = take_offs(design, omega, motions);
        let joints = joints(design, motions, &take_offs, of_constraints);
        Self { joints, take_offs, chambers: chambers(design, motions) }
    }
}

fn take_offs(design: &Design, omega: f64, motions: &Motions) -> Vec<TakeOffInWave> {
    let mut all = Vec::new();
    for (index, take_off) in design.take_offs.iter().enumerate() {
        let damping = take_off.damping.unwrap_or_else(|| motions.best_damping[index]);
        let stroke = along(&take_off.stroke, &motions.rao);
        let force = -Complex::new(take_off.stiffness, omega * damping) * stroke;
        all.push(TakeOffInWave {
            force,
            stroke,
            power: of_damper(damping, omega, stroke),
            damping,
        });
    }
    all
}

fn joints(
    design: &Design,
    motions: &Motions,
    take_offs: &[TakeOffInWave],
    of_constraints: &DVector<Complex>,
) -> Vec<JointInWave> {
    let real = design.joints.loads(&of_constraints.map(|load| load.re));
    let imaginary = design.joints.loads(&of_constraints.map(|load| load.im));
    let mut all = Vec::new();
    for (index, joint) in design.joints.list.iter().enumerate() {
        let mut load = real[index].zip_map(&imaginary[index], Complex::new);
        load += joint.turning_load().map(Complex::from) * DVector::from_row_slice(&motions.rao);
        for (take_off, in_wave) in design.take_offs.iter().zip(take_offs) {
            if let Some(direction) = joint.free.filter(|_| take_off.joint == Some(index)) {
                load += direction.map(|share| share * in_wave.force);
            }
        }
        all.push(JointInWave {
            load: load.into(),
            motion: joint.motion().map(|row| along(&row, &motions.rao)),
        });
    }
    all
}

fn chambers(design: &Design, motions: &Motions) -> Vec<ChamberInWave> {
    let mut all = Vec::new();
    for (index, (air, head)) in design.turbines.iter().zip(&motions.sources.chambers).enumerate() {
        let pressure = -design.specific_weight * head;
        let supply = motions.supplies.get(index);
        all.push(ChamberInWave {
            pressure,
            flow: air.turbine * pressure,
            power: 0.5 * air.turbine * pressure.norm_sqr(),
            open_flow: supply.map(|supply| supply.open_flow).unwrap_or_default(),
            admittance: supply.map(|supply| supply.admittance).unwrap_or_default(),
            optimal_turbine: supply.map_or(0.0, |supply| supply.admittance.norm()),
            optimal_power: supply.map_or(0.0, |supply| supply.optimal_power()),
        });
    }
    all
}
