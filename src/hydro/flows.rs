//! Flows as combinations of the potentials that were solved for.

use super::solved_water::SolvedWater;
use crate::hydrodynamics::Flow;
use crate::linalg::{Buffer, Complex, ComplexColumns};
use crate::modes::LoadCase;
use crate::solve::Solution;

#[derive(Clone)]
pub(crate) struct Flows {
    pub list: Vec<Flow>,
    /// For each solution, the coefficient of each of its fields (row) in each flow (column).
    pub coefficients: Vec<ComplexColumns>,
}

impl Flows {
    pub fn new(solved: &SolvedWater, list: Vec<Flow>) -> Self {
        Self::in_solutions(solved, list, solved.solutions.len())
    }

    /// Flows that have no share in the solutions after the first `count`.
    fn in_solutions(solved: &SolvedWater, list: Vec<Flow>, count: usize) -> Self {
        let combine = |solution: &Solution| {
            let mut coefficients = ComplexColumns::zeros(solution.fields.count(), list.len());
            for (index, flow) in list.iter().enumerate() {
                for (column, weight) in potentials(solved, solution, flow) {
                    coefficients.add_column(index, weight, &solution.coefficients, column);
                }
            }
            coefficients
        };
        Self { coefficients: solved.solutions[..count].iter().map(combine).collect(), list }
    }

    /// What `read` gives for each of some flows. Forced motions have only the first Fourier modes, so
    /// if there are more, those flows are read apart.
    pub(crate) fn read_in_groups<T: Send>(
        solved: &SolvedWater,
        list: Vec<Flow>,
        read: impl Fn(&Self) -> Vec<T> + Sync,
    ) -> Vec<T> {
        let all = solved.solutions.len();
        let is_radiating = |solution: &Solution| solution.radiation(0).next().is_some();
        let radiating = solved.solutions.iter().rposition(is_radiating).map_or(all, |it| it + 1);
        let is_apart = |flow: &Flow| radiating < all && matches!(flow.case, LoadCase::Radiation(_));
        let are_apart: Vec<bool> = list.iter().map(is_apart).collect();
        let (forced, others): (Vec<_>, Vec<_>) = list.into_iter().partition(is_apart);
        let of_group = |group: Vec<Flow>, count: usize| match group.is_empty() {
            true => Vec::new().into_iter(),
            false => read(&Self::in_solutions(solved, group, count)).into_iter(),
        };
        let (mut others, mut forced) =
            rayon::join(|| of_group(others, all), || of_group(forced, radiating));
        let next = |is_apart| if is_apart { forced.next() } else { others.next() };
        are_apart.into_iter().filter_map(next).collect()
    }

    /// A quantity at one point, for each solution and each flow. `of_fields` gives it in each of a
    /// solution's fields (rows).
    pub(super) fn at_point(
        &self,
        solutions: &[Solution],
        of_fields: impl Fn(&Solution) -> Buffer,
    ) -> Vec<Vec<Complex>> {
        let mut values = Vec::new();
        for (solution, coefficients) in solutions.iter().zip(&self.coefficients) {
            let in_flows = ComplexColumns::product(of_fields(solution).transpose(), coefficients);
            values.push((0..self.list.len()).map(|flow| in_flows.get(0, flow)).collect());
        }
        values
    }
}

/// A flow's share of a solution's potentials: each one's column, with its weight in
/// φ = φ_diffraction + Σ iωξ_j ψ_j + Σ d_e G_e, where j runs over the modes and the chambers.
pub(super) fn potentials(
    solved: &SolvedWater,
    solution: &Solution,
    flow: &Flow,
) -> Vec<(usize, Complex)> {
    let wave = &solved.waves[flow.wave];
    let mut potentials = Vec::new();
    for (mode, column) in solution.radiation(flow.wave) {
        if flow.motion[mode] != Complex::ZERO {
            potentials.push((column, wave.time_derivative() * flow.motion[mode]));
        }
    }
    for (column, head) in solution.chambers(flow.wave).zip(&flow.sources.chambers) {
        potentials.push((column, wave.time_derivative() * head));
    }
    if let Some(vortices) = flow.sources.vortices.get(solution.equation.harmonic()) {
        let of_edges = solution.edges(flow.wave).zip(vortices.iter().copied());
        potentials.extend(of_edges.filter(|&(_, vortex)| vortex != Complex::ZERO));
    }
    if let Some(column) = solution.diffraction(flow.wave).filter(|_| flow.case.has_incident_wave())
    {
        potentials.extend(solved.incident_load(solution.equation, wave).map(|load| (column, load)));
    }
    potentials
}
