//! The slow band of the joints and the take-offs.

use nalgebra::{DMatrix, DVector};

use crate::linalg::Complex;
use crate::model::Design;
use crate::response::devices::DevicesInWave;
use crate::response::motions::Motions;
use crate::response::statistics::of_both_bands;
use crate::results::SeaResponse;

/// Each joint has its three loads and its motion, and then each take-off its force and its stroke.
pub(super) fn count(design: &Design) -> usize {
    4 * design.joints.list.len() + 2 * design.take_offs.len()
}

/// The matrix that takes z to those, from the ones that take it to the motions and to the load of the
/// constraints. Each take-off must have a given damping.
pub(super) fn outputs(
    design: &Design,
    omega: f64,
    motions: &DMatrix<Complex>,
    of_constraints: &DMatrix<Complex>,
) -> DMatrix<Complex> {
    let mut matrix = DMatrix::zeros(count(design), motions.ncols());
    for (entry, mut column) in matrix.column_iter_mut().enumerate() {
        let rao = motions.column(entry).iter().copied().collect();
        let moved = Motions { rao, ..Motions::default() };
        let devices =
            DevicesInWave::new(design, omega, &moved, &of_constraints.column(entry).into_owned());
        let mut values = Vec::new();
        for joint in &devices.joints {
            values.extend(joint.load);
            values.push(joint.motion.unwrap_or_default());
        }
        values.extend(devices.take_offs.iter().flat_map(|it| [it.force, it.stroke]));
        column.copy_from(&DVector::from_vec(values));
    }
    matrix
}

/// Adds the slow band's significant and largest amplitudes, which are in the order of [`outputs`], to
/// those of the waves' band.
pub(super) fn add(statistics: &mut SeaResponse, slow: &[[f64; 2]]) {
    let mut slow = slow.iter();
    let mut combine = |significant: &mut f64, maximum: &mut f64| {
        let slow = *slow.next().expect("there is an amplitude for each output");
        (*significant, *maximum) = of_both_bands([[*significant, *maximum], slow]);
    };
    let joints = statistics.significant_joints.values_mut();
    for (significant, maximum) in joints.zip(statistics.maximum_joints.values_mut()) {
        for (significant, maximum) in significant.load.iter_mut().zip(&mut maximum.load) {
            combine(significant, maximum);
        }
        // A rigid link has no motion.
        combine(
            significant.motion.as_mut().unwrap_or(&mut 0.0),
            maximum.motion.as_mut().unwrap_or(&mut 0.0),
        );
    }
    let take_offs = statistics.significant_ptos.values_mut();
    for (significant, maximum) in take_offs.zip(statistics.maximum_ptos.values_mut()) {
        combine(&mut significant.force, &mut maximum.force);
        combine(&mut significant.stroke, &mut maximum.stroke);
    }
}
