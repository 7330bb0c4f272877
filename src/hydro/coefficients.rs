//! Added mass, damping and excitation:
//!
//! ```text
//! A_ij − iB_ij/ω = ρ ∫ ψ_j n_i dS,   X_i = −iωρ ∫ φ n_i dS
//! ```

use nalgebra::DMatrix;

use super::damped_tanks::DampedTank;
use super::solved_water::SolvedWater;
use crate::boundary::ModeLoads;
use crate::domain::Role;
use crate::hydrodynamics::Coefficients;
use crate::linalg::{Complex, ComplexColumns, product};
use crate::model::outline_points;
use crate::modes::Mode;
use rustc_hash::FxHashSet;

/// For each wave, the coefficients and the excitation in each mode. It is zero if no wave comes in.
pub(super) fn read(solved: &SolvedWater) -> Vec<(Coefficients, Vec<Complex>)> {
    let modes = solved.modes();
    let density = solved.water.density;
    let mut all = Vec::new();
    for wave in &solved.waves {
        let zeros = DMatrix::zeros(modes.len(), modes.len());
        let coefficients =
            Coefficients { omega: wave.omega, added_mass: zeros.clone(), damping: zeros };
        all.push((coefficients, vec![Complex::ZERO; modes.len()]));
    }
    // A potential loads only the modes of its own harmonic, which are those that it radiates.
    for solution in &solved.solutions {
        let loaded: Vec<usize> = solution.radiation(0).map(|(mode, _)| mode).collect();
        if loaded.is_empty() {
            continue;
        }
        let shapes: Vec<&Mode> = loaded.iter().map(|&mode| &modes[mode]).collect();
        let loads = ModeLoads::new(solved.coordinates(), &solved.hulls, &shapes);
        let of_fields = product(loads.values.view(), solution.fields.at(&loads.dofs).transpose());
        let integrals = ComplexColumns::product(of_fields.as_ref(), &solution.coefficients);
        let factor = density * solution.equation.azimuthal_norm();
        for (index, (coefficients, excitation)) in all.iter_mut().enumerate() {
            let wave = &solved.waves[index];
            let load = solved.incident_load(solution.equation, wave);
            for (row, &i) in loaded.iter().enumerate() {
                for (j, column) in solution.radiation(index) {
                    let integral = factor * integrals.get(row, column);
                    coefficients.added_mass[(i, j)] += integral.re;
                    if wave.is_finite() {
                        coefficients.damping[(i, j)] -= wave.omega * integral.im;
                    }
                }
                if let Some((column, load)) = solution.diffraction(index).zip(load) {
                    let pressure = -factor * wave.time_derivative() * load;
                    excitation[i] += pressure * integrals.get(row, column);
                }
            }
        }
    }
    for tank in &solved.damped_tanks {
        add_reaction(solved, tank, &mut all);
    }
    all
}

/// The reaction to the friction on a tank's damped surface adds ρ·iεK·p_i ∫ (ψ_j − p_j) dS to A − iB/ω.
fn add_reaction(solved: &SolvedWater, tank: &DampedTank, all: &mut [(Coefficients, Vec<Complex>)]) {
    let solution = &solved.solutions[0];
    let (area, integrals) = tank.integrals(&solved.boundaries, solution, &solution.coefficients);
    for (index, ((coefficients, _), wave)) in all.iter_mut().zip(&solved.waves).enumerate() {
        let factor =
            solved.water.density * solution.equation.azimuthal_norm() * tank.friction(wave);
        let potentials = &tank.rise / wave.nu;
        for (i, _) in solution.radiation(index) {
            for (j, column) in solution.radiation(index) {
                let reaction = factor * potentials[i] * (integrals[column] - area * potentials[j]);
                coefficients.added_mass[(i, j)] += reaction.re;
                coefficients.damping[(i, j)] -= wave.omega * reaction.im;
            }
        }
    }
}

/// For each wave, the Froude–Krylov force in each mode: that of the incident wave as it would be in
/// its own depth, on the faces that the sea wets. Empty if there is no such wave round the bodies.
pub(super) fn froude_krylov(solved: &SolvedWater) -> Vec<Vec<Complex>> {
    let Some((_, end)) = solved.incoming_end() else { return Vec::new() };
    if !solved.water.has_undisturbed_wave() {
        return Vec::new();
    }
    let domain = &solved.space().domain;
    let basins = domain.closed_basins(&solved.boundaries.passages());
    let closed_in: FxHashSet<_> = basins.iter().flatten().map(|face| face.at).collect();
    let modes = solved.modes();
    let coordinates = solved.coordinates();
    let highest = solved.waves.iter().map(|wave| wave.wavenumber).fold(0.0, f64::max);
    let mut all = vec![vec![Complex::ZERO; modes.len()]; solved.waves.len()];
    for body in 0..solved.hulls.len() {
        let faces = domain.faces_of(Role::Body(body)).filter(|face| !closed_in.contains(face));
        let points = outline_points(domain, coordinates, faces, highest);
        for solution in &solved.solutions {
            let mut loaded: Vec<usize> = solution.radiation(0).map(|(mode, _)| mode).collect();
            loaded.retain(|&mode| modes[mode].body == body);
            if loaded.is_empty() {
                continue;
            }
            let equation = solution.equation;
            for (forces, wave) in all.iter_mut().zip(&solved.waves) {
                let profile = end.mode(wave);
                let factor =
                    -solved.water.density * equation.azimuthal_norm() * wave.time_derivative();
                for point in &points {
                    let potential =
                        equation.incident_potential(wave, end.outwards(point.position.x));
                    let pressure = factor * potential * profile.profile(point.position.y);
                    for &mode in &loaded {
                        let motion = coordinates.displacement(&modes[mode], point.position);
                        forces[mode] += pressure * motion.xy().dot(&point.area);
                    }
                }
            }
        }
    }
    all
}
