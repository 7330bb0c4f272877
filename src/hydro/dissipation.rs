//! The power that porous plates, absorbing walls and damped pieces of surface take.
//!
//! A Robin condition ∂φ/∂n = V·n − cφ takes ½ρω Im c ∫ |φ|² dS.

use nalgebra::DMatrix;

use super::edge_flows::unit_vortex;
use super::flows::Flows;
use super::solved_water::SolvedWater;
use crate::linalg::sparse::multiply;
use crate::linalg::{Complex, ComplexColumns};

/// For each wave, the matrices of [`AtWave::losses`](crate::hydrodynamics::AtWave::losses). `others` has
/// the basic flows but those of the edges. Empty if the settings name no loss.
pub(super) fn loss_matrices(solved: &SolvedWater, others: &Flows) -> Vec<Vec<DMatrix<Complex>>> {
    if solved.water.losses.is_empty() || !solved.has_incident_waves() {
        return Vec::new();
    }
    let harmonics = solved.solutions.len();
    let mut list = Vec::new();
    for (wave, of_wave) in others.list.chunk_by(|a, b| a.wave == b.wave).enumerate() {
        list.extend_from_slice(of_wave);
        let edges = solved.solutions[0].edges(wave).len();
        list.extend((0..edges).map(|edge| unit_vortex(solved, wave, edge, 0..harmonics)));
    }
    let basic = Flows::new(solved, list);
    let size = basic.list.len() / solved.waves.len();
    let mut matrices = vec![vec![DMatrix::zeros(size, size); harmonics]; solved.waves.len()];
    for boundary in solved.boundaries.list.iter().filter(|boundary| boundary.dissipates()) {
        let root = boundary.mass_root(solved.space());
        for (solution, coefficients) in solved.solutions.iter().zip(&basic.coefficients) {
            // √weight times φ, or its jump, at each point (row) in each flow (column).
            let of_fields = multiply(root.matrix.view(), &solution.fields.at(&root.dofs));
            let traces = ComplexColumns::product(of_fields.transpose(), coefficients);
            for (index, (matrix, wave)) in matrices.iter_mut().zip(&solved.waves).enumerate() {
                let robin = boundary.robin_coefficient(solution.equation, wave).unwrap_or_default();
                let rate = robin.im * solution.equation.azimuthal_norm();
                let factor = 0.5 * solved.water.density * wave.omega * rate;
                let at_wave = DMatrix::from_fn(size, traces.rows(), |flow, point| {
                    traces.get(point, index * size + flow)
                });
                matrix[solution.equation.harmonic()] +=
                    &at_wave * at_wave.adjoint() * Complex::from(factor);
            }
        }
    }
    for tank in &solved.damped_tanks {
        // The loss is that of φ − p. The mean level rises in the first Fourier mode alone.
        let solution = &solved.solutions[0];
        let (area, integrals) =
            tank.integrals(&solved.boundaries, solution, &basic.coefficients[0]);
        for (index, (matrix, wave)) in matrices.iter_mut().zip(&solved.waves).enumerate() {
            let rate = tank.friction(wave).im * solution.equation.azimuthal_norm();
            let factor = 0.5 * solved.water.density * wave.omega * rate;
            let rise = |flow: usize| tank.potential_of_rise(wave, &basic.list[index * size + flow]);
            let integral = |flow: usize| integrals[index * size + flow];
            matrix[0] += DMatrix::from_fn(size, size, |a, b| {
                let mixed = rise(a) * integral(b).conj() + integral(a) * rise(b).conj();
                factor * (area * rise(a) * rise(b).conj() - mixed)
            });
        }
    }
    matrices
}
