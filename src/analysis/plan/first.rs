//! The frequencies that can be chosen without solving anything.

use super::wave_plan::{Reason, WavePlan, round_steps};
use super::{retardation, seas};
use crate::analysis::cells::Cells;
use crate::analysis::resolution::{Resolution, highest_finite};
use crate::domain::Role;
use crate::model::Model;
use crate::settings::Export;
use crate::waves::SeaBand;

/// The default frequencies reach this ω²/g times the body's size.
pub(crate) const HIGHEST_DEFAULT: f64 = 5.0;

/// Resonances of a floating body are sought up to this ω²/g times its size.
const HIGHEST_RESONANCE: f64 = 12.0;

/// The default range starts at this share of its highest frequency.
const LOWEST_DEFAULT: f64 = 0.1;

/// About how many even steps the default range has without a sea.
const STEPS_FOR_A_BODY: f64 = 40.0;

/// The frequencies that suit the bodies, as far as the cells allow.
pub(super) struct BodyRange {
    /// The highest default frequency without a sea.
    pub highest_default: f64,
    /// The highest frequency at which a resonance is sought.
    pub highest_resonance: f64,
}

impl BodyRange {
    pub fn new(model: &Model, cells: &Cells) -> Self {
        let resolution = Resolution::new(model, &cells.domain);
        let size = cells.domain.feature_size();
        let at = |multiple: f64| (multiple * model.water.gravity / size).sqrt();
        let highest_default = at(HIGHEST_DEFAULT).min(resolution.well_resolved());
        let highest_resonance = at(HIGHEST_RESONANCE).min(resolution.highest_in_reach());
        let of_gaps =
            model.water.gaps_resonate_below.unwrap_or(0.0).min(resolution.highest_in_reach());
        Self {
            highest_default,
            highest_resonance: highest_resonance.max(highest_default).max(of_gaps),
        }
    }
}

/// The highest frequency that the user, a sea or an export needs, to which the cells are fitted.
pub(crate) fn highest_foreseen(model: &Model, seas: Option<SeaBand>) -> Option<f64> {
    let asked = &model.waves.omega;
    let of_seas = seas.filter(|_| asked.is_empty()).map(|band| seas::highest_foreseen(model, band));
    let of_export = (model.waves.exports.contains(&Export::Retardation))
        .then(|| retardation::first_highest(model));
    let affordable = Resolution::new(model, &model.water.drawn).affordable();
    let unasked = of_seas.into_iter().chain(of_export).map(|omega| omega.min(affordable));
    highest_finite(asked.iter().copied().chain(unasked))
}

/// The frequencies of the waves, with those that the exports are known to need.
pub(crate) fn first(model: &Model, cells: &Cells, seas: Option<SeaBand>) -> WavePlan {
    let exports = &model.waves.exports;
    let mut plan = of_waves(model, cells, seas);
    if exports.contains(&Export::Retardation) {
        plan = retardation::with_even_steps(model, &plan, retardation::first_highest(model));
    }
    if exports.contains(&Export::Retardation) || exports.contains(&Export::Wamit) {
        plan = plan.with(&[f64::INFINITY], Reason::Export);
    }
    plan
}

/// The frequencies that were asked for, or else an even range over the seas or over the body's own
/// waves. A closed tank without a body has none.
fn of_waves(model: &Model, cells: &Cells, seas: Option<SeaBand>) -> WavePlan {
    let domain = &cells.domain;
    let asked = &model.waves.omega;
    if !domain.has(Role::FreeSurface) {
        return WavePlan::new(&[f64::INFINITY], Reason::Body);
    }
    if model.water.is_still() {
        return WavePlan::new(&[], Reason::Body);
    }
    if !asked.is_empty() {
        return WavePlan::new(asked, Reason::Asked);
    }
    if let Some(band) = seas {
        return seas::first(model, &Resolution::new(model, domain), band);
    }
    let last = BodyRange::new(model, cells).highest_default;
    let first = LOWEST_DEFAULT * last;
    WavePlan::new(&round_steps(first, last, (last - first) / STEPS_FOR_A_BODY), Reason::Body)
}
