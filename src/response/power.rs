//! The mean power that dampers, take-offs and turbines take from a wave of unit amplitude.

use nalgebra::{DMatrix, DVector};

use super::motions::Motions;
use crate::linalg::Complex;
use crate::model::Design;

/// The power of all of them together.
pub(super) fn absorbed(design: &Design, omega: f64, motions: &Motions) -> f64 {
    let mut power = of_dampers(&design.restraints.damping, omega, &motions.rao);
    for (take_off, &damping) in design.take_offs.iter().zip(&motions.best_damping) {
        power += of_damper(damping, omega, along(&take_off.stroke, &motions.rao));
    }
    for (air, head) in design.turbines.iter().zip(&motions.sources.chambers) {
        power += 0.5 * air.turbine * (design.specific_weight * head).norm_sqr();
    }
    power
}

/// The power of a damping matrix: ½ω² Re ξᴴBξ.
pub(super) fn of_dampers(damping: &DMatrix<f64>, omega: f64, rao: &[Complex]) -> f64 {
    let mut sum = 0.0;
    for (i, first) in rao.iter().enumerate() {
        for (j, second) in rao.iter().enumerate() {
            sum += damping[(i, j)] * (first.conj() * second).re;
        }
    }
    0.5 * omega * omega * sum
}

pub(super) fn of_damper(damping: f64, omega: f64, stroke: Complex) -> f64 {
    0.5 * damping * (omega * stroke).norm_sqr()
}

/// d·ξ.
pub(super) fn along(row: &DVector<f64>, rao: &[Complex]) -> Complex {
    rao.iter().zip(row).map(|(motion, share)| motion * share).sum()
}
