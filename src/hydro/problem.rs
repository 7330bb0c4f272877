//! The physical problem at some waves, apart from how it is discretised.

use super::bodies::Bodies;
use crate::boundary::{Boundaries, OpenEnd};
use crate::element::Point;
use crate::equation::{Coordinates, Equation, WaveCondition};
use crate::linalg::Complex;
use crate::settings::{Settings, Side};

#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    pub settings: &'a Settings,
    pub bodies: &'a Bodies,
    pub boundaries: &'a Boundaries,
    /// The end at which waves come in.
    pub incoming: Option<Side>,
    /// All of finite frequency, or the one of infinite frequency.
    pub waves: &'a [WaveCondition],
    /// The points at which the flow is wanted, each in the water.
    pub probes: &'a [Point],
}

impl Problem<'_> {
    pub(super) fn has_waves(&self) -> bool {
        self.waves[0].is_finite()
    }

    pub(super) fn coordinates(&self) -> Coordinates {
        Coordinates::of(self.settings)
    }

    /// ρg.
    pub(super) fn specific_weight(&self) -> f64 {
        self.settings.density * self.settings.gravity
    }

    /// The end at which waves come in, with its index among the ends.
    pub(super) fn incoming_end(&self) -> Option<(usize, &OpenEnd)> {
        self.boundaries.ends.iter().enumerate().find(|(_, end)| Some(end.side) == self.incoming)
    }

    /// On the side that the waves come from.
    pub fn depth(&self) -> f64 {
        self.incoming_end().map_or(f64::INFINITY, |(_, end)| end.depth)
    }

    pub(super) fn incident_load(
        &self,
        equation: Equation,
        wave: &WaveCondition,
    ) -> Option<Complex> {
        Some(equation.incident_load(wave, self.incoming_end()?.1.distance()))
    }

    /// The mean power that a wave of unit amplitude brings: ½ρg c_g cos θ for each metre of a
    /// section, and across the widest body's diameter for a body of revolution.
    pub(super) fn incident_power(&self, wave: &WaveCondition) -> Option<f64> {
        let (_, end) = self.incoming_end()?;
        let group_velocity = 0.5 * end.mode(wave).group_factor() * wave.omega / wave.wavenumber;
        let width = match self.coordinates() {
            Coordinates::Cartesian => wave.heading.to_radians().cos(),
            Coordinates::Cylindrical => {
                let beams = self.bodies.list.iter().map(|body| body.beam);
                // Without a body it is that of the walls and losses, or else of the meshed water.
                let radius = Some(end.x - end.clearance).filter(|&radius| radius > 0.0);
                beams.reduce(f64::max).unwrap_or(2.0 * radius.unwrap_or(end.x))
            }
        };
        Some(0.5 * self.specific_weight() * group_velocity * width)
    }
}
