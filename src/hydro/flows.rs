//! The flows that are reported, as combinations of the potentials that were solved for.

use super::problem::Problem;
use crate::linalg::{Buffer, Complex, ComplexColumns};
use crate::results::{Frequency, LoadCase, Mode};
use crate::solve::Solution;

/// One load case at one wave, of unit amplitude. At ω = ∞ it is per unit velocity.
#[derive(Clone, Debug)]
pub(crate) struct Flow {
    /// An index into the waves.
    pub wave: usize,
    /// The index of the entry that reports it. It is the wave's, unless a wave has several entries.
    pub entry: usize,
    pub case: LoadCase,
    /// The displacement in each mode.
    pub motion: Vec<Complex>,
}

#[derive(Clone)]
pub(crate) struct Flows {
    /// Wave by wave, each with the same load cases.
    pub list: Vec<Flow>,
    /// For each solution: of each of its fields (row) in each flow (column).
    pub coefficients: Vec<ComplexColumns>,
}

impl Flow {
    /// Its share of a solution's potentials: each one's column, with its weight in
    /// φ = φ_diffraction + Σ iωξ_j ψ_j.
    pub(super) fn potentials(
        &self,
        problem: &Problem,
        solution: &Solution,
    ) -> Vec<(usize, Complex)> {
        let wave = &problem.waves[self.wave];
        let mut potentials = Vec::new();
        for (mode, column) in solution.radiation(self.wave) {
            let displacement = self.motion[mode.index()];
            if displacement != Complex::ZERO {
                potentials.push((column, wave.time_derivative() * displacement));
            }
        }
        if self.case.has_incident_wave() {
            let load = problem.incident_load(solution.equation, wave);
            potentials.extend(solution.diffraction(self.wave).zip(load));
        }
        potentials
    }

    /// The multiple of Z₀(y) in its share of a solution, at the open end with this index.
    pub(super) fn amplitude(&self, problem: &Problem, solution: &Solution, end: usize) -> Complex {
        let potentials = self.potentials(problem, solution).into_iter();
        potentials.map(|(column, weight)| weight * solution.amplitudes[(end, column)]).sum()
    }
}

impl Flows {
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

    pub(super) fn new(
        problem: &Problem,
        solutions: &[Solution],
        frequencies: &[Frequency],
    ) -> Self {
        let modes = Mode::all(problem.bodies.list.len());
        let mut list = Vec::new();
        for (wave, entry) in frequencies.iter().enumerate() {
            for mode in modes.clone() {
                let motion = modes.clone().map(|other| f64::from(other == mode).into()).collect();
                list.push(Flow { wave, entry: wave, case: LoadCase::Radiation(mode), motion });
            }
            if problem.incoming.is_some() {
                let motion = modes.clone().map(|_| Complex::ZERO).collect();
                list.push(Flow { wave, entry: wave, case: LoadCase::Fixed, motion });
            }
            if let Some(floating) = &entry.floating {
                let motion = floating.rao.clone();
                list.push(Flow { wave, entry: wave, case: LoadCase::Floating, motion });
            }
        }
        Self::of(problem, solutions, list)
    }

    /// Only those of the floating bodies. The entries run through the waves any number of times.
    pub(super) fn floating(
        problem: &Problem,
        solutions: &[Solution],
        entries: &[Frequency],
    ) -> Self {
        let mut list = Vec::new();
        for (entry, Frequency { floating, .. }) in entries.iter().enumerate() {
            if let Some(floating) = floating {
                let (wave, motion) = (entry % problem.waves.len(), floating.rao.clone());
                list.push(Flow { wave, entry, case: LoadCase::Floating, motion });
            }
        }
        Self::of(problem, solutions, list)
    }

    pub(super) fn of(problem: &Problem, solutions: &[Solution], list: Vec<Flow>) -> Self {
        let combine = |solution: &Solution| {
            let mut coefficients = ComplexColumns::zeros(solution.fields.count(), list.len());
            for (index, flow) in list.iter().enumerate() {
                for (column, weight) in flow.potentials(problem, solution) {
                    coefficients.add_column(index, weight, &solution.coefficients, column);
                }
            }
            coefficients
        };
        Self { coefficients: solutions.iter().map(combine).collect(), list }
    }

    /// The flows at some waves, in that order.
    pub fn at(&self, waves: &[usize]) -> Self {
        let at_wave = |&wave: &usize| {
            let first = self.list.partition_point(|flow| flow.wave < wave);
            first..self.list.partition_point(|flow| flow.wave <= wave)
        };
        let chosen: Vec<usize> = waves.iter().flat_map(at_wave).collect();
        Self {
            list: chosen.iter().map(|&index| self.list[index].clone()).collect(),
            coefficients: self.coefficients.iter().map(|all| all.select(&chosen)).collect(),
        }
    }
}
