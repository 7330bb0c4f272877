//! The potentials of the water at some waves, with all that is needed to read them.

use std::sync::{Arc, OnceLock};

use super::damped_tanks::DampedTank;
use super::junctions::Junctions;
use super::mean_force::KeptLoads;
use crate::boundary::{Boundaries, OpenEnd};
use crate::domain::Role;
use crate::element::Point;
use crate::equation::{Coordinates, Equation, WaveCondition};
use crate::linalg::Complex;
use crate::model::Water;
use crate::modes::Modes;
use crate::solve::Solution;
use crate::space::{FacetValues, Space};

pub(crate) struct SolvedWater {
    pub water: Arc<Water>,
    /// All of finite frequency, or the one of infinite frequency.
    pub waves: Vec<WaveCondition>,
    /// One for a section, and one for each Fourier mode of a body of revolution, from n = 0 on. They
    /// share a space.
    pub solutions: Vec<Solution>,
    /// For each solution, the flows of the edges' loads with φ = 0 on the surface. Empty without those loads.
    pub edges_without_waves: Vec<Solution>,
    /// Whether the incident wave's flow is whole. Round a body of revolution it is not if only the
    /// Fourier modes that give a force were solved.
    pub has_whole_incident_flow: bool,
    pub(super) boundaries: Boundaries,
    pub(super) damped_tanks: Vec<DampedTank>,
    pub(super) junctions: Arc<Junctions>,
    /// The basis functions on each body.
    pub(super) hulls: Vec<FacetValues>,
    /// Present once [`Self::keep_mean_loads`] has been called.
    pub(super) kept_loads: OnceLock<KeptLoads>,
}

impl SolvedWater {
    pub fn new(
        water: Arc<Water>,
        junctions: Arc<Junctions>,
        boundaries: Boundaries,
        waves: Vec<WaveCondition>,
        solutions: Vec<Solution>,
        has_whole_incident_flow: bool,
    ) -> Self {
        let space = &solutions[0].fields.space;
        let hull = |body| FacetValues::new(space, space.domain.faces_of(Role::Body(body)));
        let hulls = (0..water.bodies.list.len()).map(hull).collect();
        let damped_tanks = DampedTank::all(&water, &space.domain, &boundaries);
        Self {
            water,
            waves,
            solutions,
            edges_without_waves: Vec::new(),
            has_whole_incident_flow,
            boundaries,
            damped_tanks,
            junctions,
            hulls,
            kept_loads: OnceLock::new(),
        }
    }

    /// From now on, keeps the work on mean loads that further designs could share.
    pub fn keep_mean_loads(&self) {
        self.kept_loads.get_or_init(KeptLoads::default);
    }

    pub fn space(&self) -> &Arc<Space> {
        &self.solutions[0].fields.space
    }

    /// Whether the frequencies are finite.
    pub fn has_waves(&self) -> bool {
        self.waves[0].is_finite()
    }

    pub fn has_incident_waves(&self) -> bool {
        self.incoming_end().is_some()
    }

    /// The number of solutions that hold the incident wave with this index. They are the first ones.
    pub(super) fn harmonics_at(&self, wave: usize) -> usize {
        self.solutions.iter().filter(|solution| solution.diffraction(wave).is_some()).count()
    }

    /// The positions of the corners at which the velocity is unbounded.
    pub fn singular_corners(&self) -> Vec<Point> {
        let singular = self.space().corners().iter().filter(|corner| corner.is_singular());
        singular.map(|corner| corner.joint.position).collect()
    }

    pub(super) fn modes(&self) -> &Modes {
        &self.water.bodies.modes
    }

    pub(super) fn coordinates(&self) -> Coordinates {
        self.water.coordinates
    }

    /// The end at which waves come in, with its index among the ends.
    pub(super) fn incoming_end(&self) -> Option<(usize, &OpenEnd)> {
        let side = self.water.incoming.filter(|_| self.has_waves())?;
        self.boundaries.ends.iter().enumerate().find(|(_, end)| end.side == side)
    }

    pub(super) fn incident_load(
        &self,
        equation: Equation,
        wave: &WaveCondition,
    ) -> Option<Complex> {
        Some(equation.incident_load(wave, self.incoming_end()?.1.distance()))
    }
}
