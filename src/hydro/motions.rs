//! The motions of floating bodies: [−ω²(M + A) + iω(B + B_extra) + C + C_extra] ξ = X.

use faer::Mat;
use faer::linalg::solvers::Solve;

use super::problem::Problem;
use crate::diagnostics::{Error, Result, short};
use crate::equation::WaveCondition;
use crate::linalg::Complex;
use crate::results::{Floating, Frequency};

/// A pivot below this share of the natural inertia force means that nothing resists the motion.
const LEAST_PIVOT: f64 = 1e-11;

/// The motions at one wave, and the power that the extra damping takes.
pub(super) fn float(
    problem: &Problem,
    wave: &WaveCondition,
    entry: &Frequency,
) -> Result<Floating> {
    let (bodies, omega) = (problem.bodies, wave.omega);
    let free = &bodies.free;
    // The arms bring moments and angles to the unit of the other entries.
    let impedance = Mat::from_fn(free.len(), free.len(), |row, column| {
        let (i, j) = (free[row], free[column]);
        let inertia = bodies.mass[(i, j)] + entry.added_mass[i][j];
        let damping = entry.damping[i][j] + bodies.damping[(i, j)];
        Complex::new(bodies.stiffness[(i, j)] - omega * omega * inertia, omega * damping)
            / (bodies.arm(i) * bodies.arm(j))
    });
    let forces =
        Mat::from_fn(free.len(), 1, |row, _| entry.excitation[free[row]] / bodies.arm(free[row]));
    let factors = impedance.partial_piv_lu();
    let least = LEAST_PIVOT * omega * omega * problem.settings.density * bodies.unit_volume();
    if let Some(row) = (0..free.len()).find(|&row| factors.U()[(row, row)].norm() < least) {
        let (mode, omega) = (&bodies.modes[free[row]], short(omega));
        let message = format!(
            "nothing resists {mode} at {omega} rad/s: it has no inertia, stiffness or damping; give it some, or `--lock {mode}`"
        );
        return Err(Error::new("singular-motion", message));
    }
    let scaled = factors.solve(forces);
    let mut rao = vec![Complex::ZERO; bodies.modes.len()];
    for (row, &mode) in free.iter().enumerate() {
        rao[mode] = scaled[(row, 0)] / bodies.arm(mode);
    }

    let mut absorbed_power = 0.0;
    for &i in free {
        for &j in free {
            absorbed_power +=
                0.5 * omega * omega * bodies.damping[(i, j)] * (rao[i].conj() * rao[j]).re;
        }
    }
    let efficiency = problem.incident_power(wave).map_or(0.0, |power| absorbed_power / power);
    Ok(Floating { rao, absorbed_power, efficiency, ..Floating::default() })
}
