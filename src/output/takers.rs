//! Words for what takes power from the waves.

use crate::diagnostics::listed;
use crate::quantities::State;
use crate::settings::Settings;

/// What takes the power that the results call `dissipation`, with the bodies in this state.
pub(crate) fn loss_takers(settings: &Settings, state: State) -> String {
    let mut takers = Vec::new();
    takers.extend(settings.porous.keys().map(|group| format!("porous plate '{group}'")));
    takers.extend(settings.reflection.keys().map(|group| format!("absorbing wall '{group}'")));
    takers.extend(settings.surface_damping.keys().map(|group| format!("damped surface '{group}'")));
    takers.extend(settings.vortices.then(|| "vortices".into()));
    if state == State::Floating && !settings.drag.is_empty() {
        takers.push("drag".into());
    }
    if state == State::Floating && !settings.damping_ratio.is_empty() {
        takers.push("the damping ratios".into());
    }
    listed(takers)
}
