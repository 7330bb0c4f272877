//! What can be told of a problem without solving it.

use super::adapt::Discretisation;
use super::prepared::Analysis;
use super::resolution::Resolution;
use crate::equation::Equation;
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
        let Self { model, cells, plan, .. } = self;
        let has_waves = plan.omegas().is_empty() || plan.highest().is_some();
        let waves = model.waves_at(&model.waves.directions(), &plan.finite());
        let equation = Equation::first(model.water.coordinates, &waves);
        let discretisation =
            Discretisation::first(model, cells, plan.highest(), plan.strictest_aim(model));
        let options = discretisation.space(&model.method, equation, has_waves);
        let (corners, enriched) = survey_corners(&cells.domain, &options);
        let design = self.variants[0].design.as_ref().expect("a single run's design was checked");
        Survey {
            bodies: design.summaries.clone(),
            corners: corners.iter().map(summarise_corner).collect(),
            enriched,
            highest_omega: Resolution::new(model, &cells.domain).highest_resolved(),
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
