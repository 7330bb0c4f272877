//! Identities that the results must satisfy. Most hold on any mesh, so they catch faults only.

use super::dissipation::Dissipation;
use super::error_norm::ErrorNorm;
use super::flows::{Flow, Flows};
use super::problem::Problem;
use crate::boundary::{Condition, OpenEnd};
use crate::domain::Role;
use crate::equation::{Coordinates, WaveCondition, fourier_coefficient};
use crate::linalg::Complex;
use crate::results::{Frequency, LoadCase, Mode, Motion};
use crate::solve::Solution;
use crate::waves::bessel::Hankel;

/// A bed whose height varies by less than this share of the depth is level.
const LEVEL: f64 = 1e-7;

pub(super) fn add_identities(
    problem: &Problem,
    solutions: &[Solution],
    dissipation: &[Dissipation],
    flows: &Flows,
    entries: &mut [Frequency],
) {
    let norm = ErrorNorm { settings: problem.settings, bodies: problem.bodies };
    let checker = Checker { problem, solutions, dissipation, norm };
    let first_mode = LoadCase::Radiation(Mode::from_index(0));
    for flow in flows.list.iter().filter(|flow| flow.case == first_mode) {
        checker.add_reciprocity(flow.wave, &mut entries[flow.entry]);
    }
    let has_drift = !problem.bodies.list.is_empty() && checker.only_bodies_take_momentum();
    for flow in flows.list.iter().filter(|flow| flow.case.has_incident_wave()) {
        let entry = &mut entries[flow.entry];
        let balance = Balance::of(problem, entry, flow.case);
        let prefix = if flow.case == LoadCase::Floating { "floating_" } else { "" };
        let energy = (checker.power_kept(flow, &balance) - balance.taken).abs();
        entry.checks.insert(format!("{prefix}energy"), energy);
        if has_drift {
            let far = checker.far_field_drift(flow, &balance);
            let drift =
                norm.of_mean_forces(&[balance.drift], &[far], flow.case == LoadCase::Floating);
            entry.checks.insert(format!("{prefix}drift"), drift);
        }
    }
}

/// How far the mean forces by the other route lie from those reported.
pub(super) fn add_other_route(
    problem: &Problem,
    flows: &Flows,
    others: &[Vec<f64>],
    entries: &mut [Frequency],
) {
    let norm = ErrorNorm { settings: problem.settings, bodies: problem.bodies };
    for (flow, other) in flows.list.iter().zip(others) {
        let entry = &mut entries[flow.entry];
        let reported = mean_force(problem, entry, flow.case);
        let difference = norm.of_mean_forces(other, reported, flow.case == LoadCase::Floating);
        let worst = entry.checks.entry("mean_force_routes".into()).or_default();
        *worst = worst.max(difference);
    }
}

fn mean_force<'a>(problem: &Problem, entry: &'a Frequency, case: LoadCase) -> &'a [f64] {
    match (case, &entry.floating) {
        (LoadCase::Floating, Some(floating)) => &floating.mean_force,
        _ => entry.mean_force.get(case.name(&problem.bodies.modes)).map_or(&[], Vec::as_slice),
    }
}

/// What the results say becomes of a wave, with the bodies fixed or floating.
struct Balance {
    /// |R|².
    reflected: f64,
    /// |T|².
    transmitted: f64,
    /// The share of its power that losses and dampers take.
    taken: f64,
    /// The mean horizontal force on all bodies.
    drift: f64,
}

impl Balance {
    fn of(problem: &Problem, entry: &Frequency, case: LoadCase) -> Self {
        let (reflection, transmission, taken) = match (case, &entry.floating) {
            (LoadCase::Floating, Some(it)) => {
                (it.reflection, it.transmission, it.efficiency + it.dissipation.unwrap_or(0.0))
            }
            _ => (entry.reflection, entry.transmission, entry.dissipation.unwrap_or(0.0)),
        };
        let forces = mean_force(problem, entry, case).iter().enumerate();
        let horizontal =
            forces.filter(|&(mode, _)| Mode::from_index(mode).motion == Motion::Horizontal);
        Self {
            reflected: reflection.unwrap_or_default().norm_sqr(),
            transmitted: transmission.unwrap_or_default().norm_sqr(),
            taken,
            drift: horizontal.map(|(_, force)| force).sum(),
        }
    }
}

struct Checker<'a> {
    problem: &'a Problem<'a>,
    solutions: &'a [Solution],
    dissipation: &'a [Dissipation],
    norm: ErrorNorm<'a>,
}

/// ∫ Z₀² dS over an end, in space.
fn mode_norm(solution: &Solution, end: &OpenEnd, wave: &WaveCondition) -> f64 {
    let measure = solution.equation.coordinates().measure([end.x, 0.0].into());
    end.mode(wave).norm() * measure * solution.equation.azimuthal_norm()
}

/// A wave of potential a·Z₀ that leaves at an end carries ½ρω|a|² times this power.
fn conductance(solution: &Solution, end: &OpenEnd, wave: &WaveCondition) -> f64 {
    end.symbol(solution.equation, wave).im * mode_norm(solution, end, wave)
}

impl Checker<'_> {
    /// A and B are symmetric, B is the power that leaves or is lost, and X follows from the
    /// radiated waves (Haskind).
    fn add_reciprocity(&self, index: usize, entry: &mut Frequency) {
        let asymmetry = |matrix: &[Vec<f64>], factor: f64| {
            let column = |j: usize| matrix.iter().map(|row| row[j]).collect();
            let transposed: Vec<Vec<f64>> = (0..matrix.len()).map(column).collect();
            self.norm.of_masses(&transposed, matrix, factor)
        };
        let mut checks = vec![("added_mass_symmetry", asymmetry(&entry.added_mass, 1.0))];
        if self.problem.incoming.is_some() {
            let damping = self.damping_from_energy(index);
            checks.extend([
                ("damping_symmetry", asymmetry(&entry.damping, entry.omega)),
                ("damping_energy", self.norm.of_masses(&damping, &entry.damping, entry.omega)),
                ("haskind", self.norm.of_forces(&self.haskind(index), &entry.excitation)),
            ]);
        }
        entry.checks.extend(checks.into_iter().map(|(name, residual)| (name.into(), residual)));
    }

    /// B_ij = ρω Re (Σ_ends conductance·a_i conj(a_j) + Σ_losses Im c ∫ ψ_i conj(ψ_j) dS).
    fn damping_from_energy(&self, index: usize) -> Vec<Vec<f64>> {
        let (problem, wave) = (self.problem, &self.problem.waves[index]);
        let modes = problem.bodies.modes.len();
        let mut damping = vec![vec![0.0; modes]; modes];
        for (solution, losses) in self.solutions.iter().zip(self.dissipation) {
            let ends = problem.boundaries.ends.iter();
            let conductances: Vec<f64> = ends.map(|end| conductance(solution, end, wave)).collect();
            for (i, a) in solution.radiation(index) {
                for (j, b) in solution.radiation(index) {
                    let mut sum = losses.product(index, a, b);
                    for (amplitudes, conductance) in
                        solution.amplitudes.row_iter().zip(&conductances)
                    {
                        sum += conductance * amplitudes[a] * amplitudes[b].conj();
                    }
                    damping[i.index()][j.index()] = problem.settings.density * wave.omega * sum.re;
                }
            }
        }
        damping
    }

    /// X_j = −iωρ ∫ load·Z₀ ψ_j dS over the end at which the wave comes in.
    fn haskind(&self, index: usize) -> Vec<Complex> {
        let (problem, wave) = (self.problem, &self.problem.waves[index]);
        let (row, end) = problem.incoming_end().expect("waves come in");
        let pressure = -problem.settings.density * wave.time_derivative();
        let mut forces = vec![Complex::ZERO; problem.bodies.modes.len()];
        for solution in self.solutions {
            let load = solution.equation.incident_load(wave, end.distance());
            for (mode, column) in solution.radiation(index) {
                let integral = mode_norm(solution, end, wave) * solution.amplitudes[(row, column)];
                forces[mode.index()] = pressure * load * integral;
            }
        }
        forces
    }

    /// The share of the incident power that does not leave again as waves.
    fn power_kept(&self, flow: &Flow, balance: &Balance) -> f64 {
        let (problem, wave) = (self.problem, &self.problem.waves[flow.wave]);
        let (row, end) = problem.incoming_end().expect("waves come in");
        if problem.coordinates() == Coordinates::Cartesian {
            let at = |end| conductance(&self.solutions[0], end, wave);
            let beyond = problem.boundaries.ends.iter().find(|other| other.side != end.side);
            return 1.0
                - balance.reflected
                - balance.transmitted * beyond.map_or(0.0, at) / at(end);
        }
        // The flux of pressure times velocity, with φ = a·Z₀ and ∂φ/∂n = (load − Λa)·Z₀.
        let mut inflow = 0.0;
        for solution in self.solutions {
            let a = flow.amplitude(problem, solution, row);
            let load = solution.equation.incident_load(wave, end.distance());
            let slope = load - end.symbol(solution.equation, wave) * a;
            inflow += (slope * a.conj()).im * mode_norm(solution, end, wave);
        }
        let incident = problem.incident_power(wave).expect("waves come in");
        0.5 * problem.settings.density * wave.omega * inflow / incident
    }

    /// Whether no wall, uneven bed or damped surface takes any of the waves' momentum.
    fn only_bodies_take_momentum(&self) -> bool {
        let (boundaries, domain) =
            (self.problem.boundaries, &self.solutions[0].fields.space.domain);
        let open_ends = if self.problem.coordinates() == Coordinates::Cartesian { 2 } else { 1 };
        let fixed = domain.faces_of(Role::Bottom).chain(domain.faces_of(Role::Wall));
        let damps = |condition: &Condition| matches!(condition, Condition::FreeSurface { .. });
        boundaries.ends.len() == open_ends
            && domain.extent(fixed).is_none_or(|bed| {
                let depth = boundaries.ends[0].depth;
                depth.is_finite() && bed.sides().y < LEVEL * depth
            })
            && !boundaries.list.iter().any(|it| it.dissipates() && damps(&it.condition))
    }

    /// The mean horizontal force from the momentum of the far waves (Maruo).
    fn far_field_drift(&self, flow: &Flow, balance: &Balance) -> f64 {
        let (problem, wave) = (self.problem, &self.problem.waves[flow.wave]);
        let (row, end) = problem.incoming_end().expect("waves come in");
        let flux = problem.specific_weight() * end.mode(wave).group_factor();
        if problem.coordinates() == Coordinates::Cartesian {
            let onwards = -end.outwards(1.0) * wave.heading.to_radians().cos().powi(2);
            return 0.25 * flux * onwards * (1.0 + balance.reflected - balance.transmitted);
        }
        // Far away each mode is J_n + ½(S_n − 1)H_n times the incident wave's coefficient.
        let scattering = |solution: &Solution| {
            let n = solution.equation.harmonic();
            let scattered = flow.amplitude(problem, solution, row)
                - solution.equation.incident_potential(wave, end.x);
            let incident = wave.potential_of_unit_elevation() * fourier_coefficient(n);
            1.0 + 2.0 * scattered * Hankel::new(n, wave.wavenumber * end.x).reciprocal / incident
        };
        let all: Vec<Complex> = self.solutions.iter().map(scattering).collect();
        let terms = all.array_windows().map(|[low, high]| 1.0 - (low * high.conj()).re);
        0.5 * flux / wave.wavenumber * terms.sum::<f64>()
    }
}
