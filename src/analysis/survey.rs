//! What can be told of a problem without solving it.

use super::band::first_equation;
use super::frequencies;
use super::prepared::Analysis;
use crate::results::{BodySummary, Corner};
use crate::space::{EnrichedCorner, survey_corners};

/// What `xfem check` shows.
pub(crate) struct Survey {
    pub bodies: Vec<BodySummary>,
    pub corners: Vec<Corner>,
    /// For each cell, whether it carries corner functions.
    pub enriched: Vec<bool>,
    /// The highest frequency that the free surface's cells resolve, if there is a free surface.
    pub highest_omega: Option<f64>,
}

impl Analysis {
    pub(crate) fn survey(&self) -> Survey {
        let has_waves = self.waves.is_empty() || self.waves.iter().any(|wave| wave.is_finite());
        let equation = first_equation(self, &self.waves);
        let options = self.first_discretisation().space(&self.settings, equation, has_waves);
        let (corners, enriched) = survey_corners(&self.domain, &options);
        Survey {
            bodies: self.bodies.list.clone(),
            corners: corners.iter().map(summarise_corner).collect(),
            enriched,
            highest_omega: frequencies::highest_resolved(&self.domain, &self.settings),
        }
    }
}

pub(super) fn summarise_corner(corner: &EnrichedCorner) -> Corner {
    Corner {
        // Adding zero turns −0 into 0.
        x: corner.joint.position.x + 0.0,
        y: corner.joint.position.y + 0.0,
        angle_deg: corner.joint.angle.to_degrees(),
        exponent: Some(corner.functions.leading_exponent()),
        radius: corner.radius,
        terms: corner.functions.len(),
    }
}
