//! The motions of floating bodies: [−ω²(M + A) + iω(B + B_extra) + C + C_extra] ξ = X.

use faer::Mat;
use faer::linalg::solvers::Solve;

use super::Scene;
use super::coefficients::FirstOrder;
use crate::diagnostics::{Error, Result, short};
use crate::numerics::Complex;
use crate::results::{Floating, Frequency};

/// All but the mean force.
pub(super) fn float(
    scene: &Scene,
    first_order: &FirstOrder,
    index: usize,
    entry: &Frequency,
) -> Result<Floating> {
    let (bodies, omega) = (scene.bodies, entry.omega);
    let free = &bodies.free;
    let impedance = Mat::from_fn(free.len(), free.len(), |row, column| {
        let (i, j) = (free[row], free[column]);
        let reactive = bodies.stiffness[(i, j)]
            - omega * omega * (bodies.mass[(i, j)] + entry.added_mass[i][j]);
        Complex::new(reactive, omega * (entry.damping[i][j] + bodies.damping[(i, j)]))
            / (bodies.arm(i) * bodies.arm(j))
    });
    let factors = impedance.partial_piv_lu();
    let least = 1e-11 * scene.settings.density * (omega * bodies.length()).powi(2);
    if let Some(row) = (0..free.len()).find(|&row| factors.U()[(row, row)].norm() < least) {
        let (mode, omega) = (&bodies.modes[free[row]], short(omega));
        let message = format!(
            "nothing resists {mode} at {omega} rad/s: it has no inertia, stiffness or damping; give it some, or `--lock {mode}`"
        );
        return Err(Error::new("singular-motion", message));
    }
    let scaled = factors.solve(Mat::from_fn(free.len(), 1, |row, _| {
        entry.excitation[free[row]] / bodies.arm(free[row])
    }));
    let mut rao = vec![Complex::ZERO; bodies.modes.len()];
    free.iter()
        .enumerate()
        .for_each(|(row, &mode)| rao[mode] = scaled[(row, 0)] / bodies.arm(mode));

    let pairs = free.iter().flat_map(|&i| free.iter().map(move |&j| (i, j)));
    let absorbed_power = 0.5
        * omega
        * omega
        * pairs.map(|(i, j)| bodies.damping[(i, j)] * (rao[i].conj() * rao[j]).re).sum::<f64>()
        + 0.0;
    let efficiency =
        scene.incoming.map_or(0.0, |end| absorbed_power / scene.wave_power(end, omega));
    let (reflection, transmission) = first_order.far_waves(index, &rao);
    Ok(Floating {
        rao,
        reflection,
        transmission,
        mean_force: Vec::new(),
        absorbed_power,
        efficiency,
    })
}
