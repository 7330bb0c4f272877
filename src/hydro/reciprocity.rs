//! Identities among the coefficients. They hold on any mesh, so they catch faults only.

use nalgebra::DMatrix;

use super::far_waves::{conductance, mode_norm};
use super::solved_water::SolvedWater;
use crate::hydrodynamics::{AtWave, Coefficients, rows};
use crate::linalg::Complex;

/// At the wave with this index: A and B are symmetric, B is the power that leaves or is lost, and X
/// follows from the radiated waves (Haskind).
pub(super) fn residuals(
    solved: &SolvedWater,
    index: usize,
    at: &AtWave,
) -> Vec<(&'static str, f64)> {
    let norm = &solved.water.bodies.norm;
    let Coefficients { omega, added_mass, damping } = &at.coefficients;
    let gap = |found: &DMatrix<f64>, wanted: &DMatrix<f64>, factor: f64| {
        norm.masses(&rows(found), &rows(wanted), factor)
    };
    let mut residuals =
        vec![("added_mass_symmetry", gap(&added_mass.transpose(), added_mass, 1.0))];
    if let Some(incident) = &at.incident {
        residuals.extend([
            ("damping_symmetry", gap(&damping.transpose(), damping, *omega)),
            ("damping_energy", gap(&damping_from_energy(solved, index, at), damping, *omega)),
            ("haskind", norm.forces(&haskind(solved, index), &incident.excitation)),
        ]);
    }
    residuals
}

/// B_ij = ρω Re Σ_ends conductance·a_i conj(a_j) + 2 Re L_ij / ω², with L the matrix of the losses.
fn damping_from_energy(solved: &SolvedWater, index: usize, at: &AtWave) -> DMatrix<f64> {
    let wave = &at.wave;
    let modes = solved.modes().len();
    let mut damping = DMatrix::zeros(modes, modes);
    for losses in &at.losses {
        damping += DMatrix::from_fn(modes, modes, |i, j| losses[(i, j)].re);
    }
    damping *= 2.0 / wave.omega.powi(2);
    for solution in solved.solutions.iter().filter(|it| it.radiation(index).next().is_some()) {
        for (end, amplitudes) in solved.boundaries.ends.iter().zip(solution.amplitudes.row_iter()) {
            let factor = solved.water.density * wave.omega * conductance(solution, end, wave);
            for (i, a) in solution.radiation(index) {
                for (j, b) in solution.radiation(index) {
                    damping[(i, j)] += factor * (amplitudes[a] * amplitudes[b].conj()).re;
                }
            }
        }
    }
    damping
}

/// X_j = −iωρ ∫ load·Z₀ ψ_j dS over the end at which the wave comes in.
fn haskind(solved: &SolvedWater, index: usize) -> Vec<Complex> {
    let wave = &solved.waves[index];
    let (row, end) = solved.incoming_end().expect("waves come in");
    let pressure = -solved.water.density * wave.time_derivative();
    let mut forces = vec![Complex::ZERO; solved.modes().len()];
    for solution in &solved.solutions {
        for (mode, column) in solution.radiation(index) {
            let load = solution.equation.incident_load(wave, end.distance());
            let integral = mode_norm(solution, end, wave) * solution.amplitudes[(row, column)];
            forces[mode] = pressure * load * integral;
        }
    }
    forces
}
