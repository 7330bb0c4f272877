//! The motions of floating bodies: [−ω²(M + A) + iω(B + B_extra) + C + C_extra] ξ = X.

use faer::Mat;
use faer::linalg::solvers::Solve;

use super::drag;
use super::problem::Problem;
use crate::diagnostics::{Error, Result, short};
use crate::equation::WaveCondition;
use crate::linalg::Complex;
use crate::results::{Floating, Frequency};

/// A pivot below this share of the natural inertia force means that nothing resists the motion.
const LEAST_PIVOT: f64 = 1e-11;

/// Gives the entry of each wave the motions in that regular wave, if any body floats.
pub(crate) fn float(problem: &Problem, entries: &mut [Frequency]) -> Result<()> {
    if problem.bodies.any_floats() && problem.incoming.is_some() {
        for (entry, wave) in entries.iter_mut().zip(problem.waves) {
            let drag_damping = drag::in_regular_wave(problem, entry.omega, |damping| {
                motion(problem, entry, damping)
            })?;
            entry.floating = Some(float_with(problem, wave, entry, drag_damping)?);
        }
    }
    Ok(())
}

/// The motions at one wave with this linear damping for drag, and the forces and powers that follow.
pub(crate) fn float_with(
    problem: &Problem,
    wave: &WaveCondition,
    entry: &Frequency,
    drag_damping: Vec<f64>,
) -> Result<Floating> {
    let (bodies, omega) = (problem.bodies, wave.omega);
    let rao = motion(problem, entry, &drag_damping)?;
    let mut absorbed_power = 0.0;
    for &i in &bodies.free {
        for &j in &bodies.free {
            let damping = bodies.restraints.damping[(i, j)];
            absorbed_power += 0.5 * omega * omega * damping * (rao[i].conj() * rao[j]).re;
        }
    }
    let of_drag = drag_damping.iter().zip(&rao).map(|(b, motion)| b * motion.norm_sqr());
    let drag_power = 0.5 * omega * omega * of_drag.sum::<f64>();
    let incident_power = problem.incident_power(wave).expect("waves come in");
    Ok(Floating {
        absorbed_power,
        efficiency: absorbed_power / incident_power,
        dissipation: (!drag_damping.is_empty()).then_some(drag_power / incident_power),
        tension: bodies.restraints.tensions(&rao),
        restraint: (0..rao.len()).map(|mode| restraint(problem, entry, &rao, mode)).collect(),
        rao,
        drag_damping,
        ..Floating::default()
    })
}

/// ξ, with this much more damping in each mode. It may be empty.
pub(super) fn motion(
    problem: &Problem,
    entry: &Frequency,
    drag_damping: &[f64],
) -> Result<Vec<Complex>> {
    let (bodies, omega) = (problem.bodies, entry.omega);
    let free = &bodies.free;
    // The arms bring moments and angles to the unit of the other entries.
    let impedance = Mat::from_fn(free.len(), free.len(), |row, column| {
        let (i, j) = (free[row], free[column]);
        let drag = drag_damping.get(i).filter(|_| i == j).map_or(0.0, |b| omega * b);
        (own_impedance(problem, entry, i, j)
            + extra_impedance(problem, omega, i, j)
            + Complex::new(0.0, drag))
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
    Ok(rao)
}

/// An entry of −ω²(M + A) + iωB + C.
fn own_impedance(problem: &Problem, entry: &Frequency, i: usize, j: usize) -> Complex {
    let (bodies, omega) = (problem.bodies, entry.omega);
    let inertia = bodies.mass[(i, j)] + entry.added_mass[i][j];
    let stiffness = bodies.hydrostatic_stiffness[(i, j)];
    Complex::new(stiffness - omega * omega * inertia, omega * entry.damping[i][j])
}

/// An entry of iωB_extra + C_extra.
fn extra_impedance(problem: &Problem, omega: f64, i: usize, j: usize) -> Complex {
    let restraints = &problem.bodies.restraints;
    Complex::new(restraints.stiffness[(i, j)], omega * restraints.damping[(i, j)])
}

/// In a free mode, the force of the springs, dampers and lines. In one that is locked or held, all
/// that the equation of motion lacks.
fn restraint(problem: &Problem, entry: &Frequency, rao: &[Complex], i: usize) -> Complex {
    let free = &problem.bodies.free;
    if free.contains(&i) {
        free.iter().map(|&j| -extra_impedance(problem, entry.omega, i, j) * rao[j]).sum()
    } else {
        let needed: Complex =
            free.iter().map(|&j| own_impedance(problem, entry, i, j) * rao[j]).sum();
        needed - entry.excitation[i]
    }
}
