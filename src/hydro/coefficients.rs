//! Added mass, damping and excitation:
//!
//! ```text
//! A_ij − iB_ij/ω = ρ ∫ ψ_j n_i dS,   X_i = −iωρ ∫ φ n_i dS
//! ```

use super::hydrostatics::outline_points;
use super::pressure_loads::potential_integrals;
use super::problem::Problem;
use crate::equation::WaveCondition;
use crate::linalg::Complex;
use crate::results::{Frequency, Mode};
use crate::solve::Solution;
use crate::space::FacetValues;

/// An entry for each wave, with those three.
pub(super) fn first_order(
    problem: &Problem,
    solutions: &[Solution],
    hulls: &[FacetValues],
) -> Vec<Frequency> {
    let density = problem.settings.density;
    let mut entries: Vec<Frequency> = problem.waves.iter().map(|it| zeros(problem, it)).collect();
    for solution in solutions {
        for (body, (hull, centre)) in hulls.iter().zip(problem.bodies.centres()).enumerate() {
            let integrals = potential_integrals(solution, hull, centre, &solution.coefficients);
            for (index, (entry, wave)) in entries.iter_mut().zip(problem.waves).enumerate() {
                let load = problem.incident_load(solution.equation, wave);
                for (row, i) in Mode::of_body(body).map(Mode::index).into_iter().enumerate() {
                    for (mode, column) in solution.radiation(index) {
                        let integral = density * integrals.get(row, column);
                        entry.added_mass[i][mode.index()] += integral.re;
                        if wave.is_finite() {
                            entry.damping[i][mode.index()] -= wave.omega * integral.im;
                        }
                    }
                    if let Some((column, load)) = solution.diffraction(index).zip(load) {
                        let pressure = -density * wave.time_derivative() * load;
                        entry.excitation[i] += pressure * integrals.get(row, column);
                    }
                }
            }
        }
    }
    entries
}

fn zeros(problem: &Problem, wave: &WaveCondition) -> Frequency {
    let modes = problem.bodies.modes.len();
    let matrix = vec![vec![0.0; modes]; modes];
    let comes_in = problem.incoming.is_some();
    Frequency {
        omega: wave.omega,
        heading: (!problem.settings.headings.is_empty()).then_some(wave.heading),
        wavenumber: comes_in.then_some(wave.wavenumber),
        damping: if wave.is_finite() { matrix.clone() } else { Vec::new() },
        added_mass: matrix,
        excitation: vec![Complex::ZERO; if comes_in { modes } else { 0 }],
        ..Frequency::default()
    }
}

/// The Froude–Krylov force is that of the incident wave as it would be in its own depth, and the
/// diffraction force is the rest.
pub(super) fn split_excitation(
    problem: &Problem,
    solutions: &[Solution],
    entries: &mut [Frequency],
) {
    let Some((_, end)) = problem.incoming_end() else { return };
    let (coordinates, domain) = (problem.coordinates(), &solutions[0].fields.space.domain);
    let highest = problem.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
    for (body, centre) in problem.bodies.centres().into_iter().enumerate() {
        let points = outline_points(domain, coordinates, body, highest);
        for (entry, wave) in entries.iter_mut().zip(problem.waves) {
            let mode = end.mode(wave);
            let mut force = [Complex::ZERO; 3];
            // Only the first two Fourier modes give a force.
            for equation in solutions.iter().take(2).map(|solution| solution.equation) {
                let overlaps = coordinates
                    .harmonics_of_motions()
                    .map(|it| coordinates.overlap(it, equation.harmonic()));
                for point in &points {
                    let potential = equation
                        .incident_potential(wave, end.outwards(point.position.x))
                        * mode.profile(point.position.y);
                    let motions = coordinates.rigid_motions(point.position - centre);
                    for ((sum, motion), overlap) in force.iter_mut().zip(motions).zip(overlaps) {
                        *sum += potential * (overlap * motion.xy().dot(&point.area));
                    }
                }
            }
            let pressure = -problem.settings.density * wave.time_derivative();
            entry.froude_krylov.extend(force.map(|integral| pressure * integral));
        }
    }
    for entry in entries {
        let parts = entry.excitation.iter().zip(&entry.froude_krylov);
        entry.diffraction = parts.map(|(whole, undisturbed)| whole - undisturbed).collect();
    }
}
