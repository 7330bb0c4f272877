//! The waves far from the bodies, and the power and momentum that they carry.

use super::flows::{Flows, potentials};
use super::solved_water::SolvedWater;
use crate::boundary::{Condition, OpenEnd};
use crate::domain::Role;
use crate::equation::{Coordinates, WaveCondition, fourier_coefficient};
use crate::hydrodynamics::{FarField, Flow, Outputs};
use crate::linalg::Complex;
use crate::solve::Solution;
use crate::waves::bessel::Hankel;

/// A bed whose height varies by less than this share of the depth is level.
const LEVEL: f64 = 1e-7;

/// Gives the outputs of each flow the waves that leave, if a wave comes in.
pub(super) fn read(solved: &SolvedWater, flows: &Flows, outputs: &mut [Outputs]) {
    let Some((incoming, _)) = solved.incoming_end() else { return };
    let beyond = (0..solved.boundaries.ends.len()).find(|&end| end != incoming);
    for (flow, outputs) in flows.list.iter().zip(outputs) {
        match solved.coordinates() {
            Coordinates::Cartesian => {
                outputs.reflection = Some(outgoing_elevation(solved, flow, incoming));
                outputs.transmission = beyond.map(|end| outgoing_elevation(solved, flow, end));
            }
            Coordinates::Cylindrical => {
                let of_mode = |solution| scattering(solved, solution, flow, incoming);
                outputs.scattering = solved.solutions.iter().map(of_mode).collect();
            }
        }
    }
}

/// The multiple of Z₀(y) in the potential that leaves at the open end with this index.
fn outgoing_potential(
    solved: &SolvedWater,
    solution: &Solution,
    flow: &Flow,
    end: usize,
) -> Complex {
    let mut potential = Complex::ZERO;
    for (column, weight) in potentials(solved, solution, flow) {
        potential += weight * solution.amplitudes[(end, column)];
    }
    let end = &solved.boundaries.ends[end];
    let holds_incident = flow.case.has_incident_wave() && solution.diffraction(flow.wave).is_some();
    if holds_incident && solved.water.incoming == Some(end.side) {
        potential -= solution.equation.incident_potential(&solved.waves[flow.wave], end.distance());
    }
    potential
}

/// The wave that leaves a section at the end with this index, with its phase at x = 0. It is zero at
/// an end that reflects totally, as no wave travels there.
fn outgoing_elevation(solved: &SolvedWater, flow: &Flow, index: usize) -> Complex {
    let solution = &solved.solutions[0];
    let wave = &solved.waves[flow.wave];
    let end = &solved.boundaries.ends[index];
    let symbol = end.symbol(solution.equation, wave);
    if symbol.im == 0.0 {
        return Complex::ZERO;
    }
    let potential = outgoing_potential(solved, solution, flow, index);
    potential * (symbol * end.distance()).exp() / wave.potential_of_unit_elevation()
}

/// A flow's share of S_n, in the Fourier mode of one solution.
fn scattering(solved: &SolvedWater, solution: &Solution, flow: &Flow, end: usize) -> Complex {
    let undisturbed = Complex::from(f64::from(flow.case.has_incident_wave()));
    let scattered = outgoing_potential(solved, solution, flow, end);
    if scattered == Complex::ZERO {
        return undisturbed;
    }
    let n = solution.equation.harmonic();
    let wave = &solved.waves[flow.wave];
    let incident = wave.potential_of_unit_elevation() * fourier_coefficient(n);
    let hankel = Hankel::new(n, wave.wavenumber * solved.boundaries.ends[end].x);
    undisturbed + 2.0 * scattered * hankel.reciprocal / incident
}

/// ∫ Z₀² dS over an end, in space.
pub(super) fn mode_norm(solution: &Solution, end: &OpenEnd, wave: &WaveCondition) -> f64 {
    let measure = solution.equation.coordinates().measure([end.x, 0.0].into());
    end.mode(wave).norm() * measure * solution.equation.azimuthal_norm()
}

/// A wave of potential a·Z₀ that leaves at an end carries ½ρω|a|² times this power.
pub(super) fn conductance(solution: &Solution, end: &OpenEnd, wave: &WaveCondition) -> f64 {
    end.symbol(solution.equation, wave).im * mode_norm(solution, end, wave)
}

/// The far field of water into which waves come.
pub(super) struct FarWaves<'a> {
    solved: &'a SolvedWater,
    incoming: &'a OpenEnd,
    /// Whether no wall, uneven bed or damped surface takes any of the waves' momentum.
    only_bodies_take_momentum: bool,
}

impl<'a> FarWaves<'a> {
    /// `None` if no wave comes in.
    pub fn new(solved: &'a SolvedWater) -> Option<Self> {
        let (_, incoming) = solved.incoming_end()?;
        let boundaries = &solved.boundaries;
        let domain = &solved.space().domain;
        let open_ends = if solved.water.is_axisymmetric() { 1 } else { 2 };
        let fixed = domain.faces_of(Role::Bottom).chain(domain.faces_of(Role::Wall));
        let is_level = domain
            .extent(fixed)
            .is_none_or(|bed| incoming.depth.is_finite() && bed.sides().y < LEVEL * incoming.depth);
        let has_damped_surface = boundaries.list.iter().any(|boundary| {
            boundary.dissipates() && matches!(boundary.condition, Condition::FreeSurface { .. })
        });
        let only_bodies_take_momentum = !solved.hulls.is_empty()
            && boundaries.ends.len() == open_ends
            && is_level
            && !has_damped_surface;
        Some(Self { solved, incoming, only_bodies_take_momentum })
    }

    /// The mean power that a wave of unit amplitude brings: ½ρg c_g for each metre of its crest.
    pub fn incident_power(&self, wave: &WaveCondition) -> f64 {
        let group_factor = self.incoming.mode(wave).group_factor();
        let group_velocity = 0.5 * group_factor * wave.omega / wave.wavenumber;
        let width = match self.solved.coordinates() {
            Coordinates::Cartesian => wave.heading.to_radians().cos(),
            Coordinates::Cylindrical => self.diameter(),
        };
        0.5 * self.solved.water.specific_weight() * group_velocity * width
    }

    /// The diameter of the widest body of revolution. Without a body it is that of the walls and
    /// losses, or else of the meshed water.
    fn diameter(&self) -> f64 {
        let beams = self.solved.water.bodies.list.iter().map(|body| body.beam);
        let radius = Some(self.incoming.x - self.incoming.clearance).filter(|&it| it > 0.0);
        beams.reduce(f64::max).unwrap_or(2.0 * radius.unwrap_or(self.incoming.x))
    }

    pub fn far_field(&self, wave: &WaveCondition) -> FarField {
        if self.solved.water.is_axisymmetric() {
            return FarField::Revolution { width: self.diameter() };
        }
        let at = |end| conductance(&self.solved.solutions[0], end, wave);
        let beyond = self.solved.boundaries.ends.iter().find(|end| end.side != self.incoming.side);
        FarField::Section { transmitted_power: beyond.map_or(0.0, at) / at(self.incoming) }
    }

    /// See [`crate::hydrodynamics::Incident::drift_factor`].
    pub fn drift_factor(&self, wave: &WaveCondition) -> Option<f64> {
        let flux = self.solved.water.specific_weight() * self.incoming.mode(wave).group_factor();
        self.only_bodies_take_momentum.then(|| match self.solved.coordinates() {
            Coordinates::Cartesian => {
                -0.25 * flux * self.incoming.outwards(1.0) * wave.heading.to_radians().cos().powi(2)
            }
            Coordinates::Cylindrical => 0.5 * flux / wave.wavenumber,
        })
    }
}
