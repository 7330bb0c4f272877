//! The seas as the results give them: with an error estimate, and with each warning once.

use super::plan::{WavePlan, seas::SEA_GOAL};
use crate::diagnostics::{Log, short};
use crate::model::{Design, Model};
use crate::response::{AtSite, InSea};
use crate::results::{ScatterPower, SeaResponse};
use crate::waves::SeaState;

/// A sea gets a warning if the frequencies hold less than this share of its energy.
const LEAST_COVERAGE: f64 = 0.97;

/// With frequencies that the user chose, an error from their range or their spacing gets a warning above
/// this. The estimate of each is a bound, and the error itself is often several times smaller.
const LARGE_ERROR: f64 = 0.05;

/// Default settings give no statistic that the waves beyond their reach may change by more than this.
const WITHHELD_ABOVE: f64 = 0.05;

/// A spread sea gets a warning if more than this share of its energy never meets the section.
const MUCH_LEFT_OUT: f64 = 0.03;

/// `answers` are for each of the design's seas at each heading, with the headings slowest.
pub(super) fn reported(
    model: &Model,
    plan: &WavePlan,
    design: &Design,
    answers: &[InSea],
    log: &mut Log,
) -> Vec<SeaResponse> {
    warn_of_energy_left_out(model, log);
    let seas: Vec<(&InSea, SeaState)> = answers.iter().zip(design.seas().cycle()).collect();
    let is_default = plan.is_chosen() && model.method.order.is_none();
    let mut reported = Vec::new();
    for (answer, _) in &seas {
        let mut statistics = answer.statistics.clone();
        let mut error = answer.error;
        if is_default && error.above_in_short_wave_statistics > WITHHELD_ABOVE {
            statistics.mean_force.clear();
            statistics.drift = None;
            statistics.withhold_slow_drift();
            statistics.reflection = None;
            statistics.transmission = None;
            error.above_in_short_wave_statistics = 0.0;
        }
        statistics.error_estimate = model.method.estimate.then(|| error.total());
        reported.push(statistics);
    }
    warn_of_range(model, plan, is_default, &seas, log);
    warn_of_spacing(plan, &seas, log);
    reported
}

/// The power at a site, with its error estimate.
pub(super) fn at_site(
    model: &Model,
    plan: &WavePlan,
    site: &AtSite,
    log: &mut Log,
) -> ScatterPower {
    let errors = site.errors.iter().map(|(error, _)| error);
    let worst = errors.max_by(|a, b| a.total().total_cmp(&b.total())).expect("some sea occurs");
    let cure = match plan.is_chosen() {
        true => {
            "damp any sharp resonance, mesh less of the free surface, or leave the table's shortest periods out"
        }
        false => "let xfem choose them",
    };
    if worst.total() > if plan.is_chosen() { SEA_GOAL } else { LARGE_ERROR } {
        log.warn("scatter-not-covered", format!(
            "the frequencies are too few or too far apart for the scatter table, which may change the power at one of its periods by {:.0}%; {cure}",
            100.0 * worst.total()
        ));
    }
    ScatterPower {
        error_estimate: model.method.estimate.then(|| worst.total()),
        ..site.power.clone()
    }
}

fn warn_of_energy_left_out(model: &Model, log: &mut Log) {
    for heading in &model.waves.headings {
        if let Some(share) = heading.left_out.filter(|&share| share > MUCH_LEFT_OUT) {
            log.warn("sea-left-out", format!(
                "at a heading of {}°, {:.0}% of a sea's energy travels at 90° or more from square on, and is left out; if it can reach the other side, solve that with --waves-from",
                short(heading.angle), 100.0 * share
            ));
        }
    }
}

/// The sea with the greatest error among those that `is_flawed`, and words for how many they are.
fn worst<'a>(
    seas: &[(&'a InSea, SeaState<'a>)],
    error: impl Fn(&InSea) -> f64,
    is_flawed: impl Fn(&InSea) -> bool,
) -> Option<(&'a InSea, SeaState<'a>, String)> {
    let flawed: Vec<_> = seas.iter().filter(|(answer, _)| is_flawed(answer)).collect();
    let &&(answer, sea) = flawed.iter().max_by(|a, b| error(a.0).total_cmp(&error(b.0)))?;
    let which = match flawed.len() {
        1 => sea.describe(),
        count => {
            format!("{} (the worst of {count} such seas among {})", sea.describe(), seas.len())
        }
    };
    Some((answer, sea, which))
}

/// The least error from one cause that gets a warning.
fn least_warned(plan: &WavePlan, answer: &InSea) -> f64 {
    match plan.is_chosen() {
        true if answer.error.total() >= SEA_GOAL => 0.4 * SEA_GOAL,
        true => f64::INFINITY,
        false => LARGE_ERROR,
    }
}

fn warn_of_range(
    model: &Model,
    plan: &WavePlan,
    is_default: bool,
    seas: &[(&InSea, SeaState)],
    log: &mut Log,
) {
    let error = |answer: &InSea| answer.error.below + answer.error.tail();
    let is_flawed =
        |it: &InSea| it.statistics.coverage < LEAST_COVERAGE || error(it) > least_warned(plan, it);
    let Some((answer, sea, which)) = worst(seas, error, is_flawed) else { return };
    let found = format!(
        "the frequencies hold {:.1}% of the energy of {which}, and the rest may change its statistics by up to {:.0}%, most of all the drift",
        100.0 * answer.statistics.coverage,
        100.0 * error(answer).max(0.01)
    );
    let highest = short(plan.highest().unwrap_or_default());
    let cure = if is_default && answer.error.above_in_short_wave_statistics > WITHHELD_ABOVE {
        format!(
            "so its mean forces, slow drift, reflection and transmission are withheld. The free surface is too long for waves above {highest} rad/s; mesh less of it"
        )
    } else if is_default {
        format!("the free surface is too long for waves above {highest} rad/s; mesh less of it")
    } else if plan.is_chosen() {
        format!(
            "the cells are too long for waves above {highest} rad/s at this order; make those of the free surface smaller, or let xfem choose the order"
        )
    } else {
        let band = sea.band();
        // A range that holds the sea's energy may still end before the drift has levelled off.
        let is_cut_short = plan.highest().is_some_and(|highest| highest >= band.needed);
        let needed = match is_cut_short {
            true => model.water.short_waves_from.max(band.end),
            false => band.needed,
        };
        format!(
            "solve from {:.2} to beyond {:.2} rad/s, or let xfem choose the frequencies",
            band.lowest, needed
        )
    };
    log.warn("sea-not-covered", format!("{found}; {cure}"));
}

fn warn_of_spacing(plan: &WavePlan, seas: &[(&InSea, SeaState)], log: &mut Log) {
    let error = |answer: &InSea| answer.error.spacing;
    let Some((answer, _, which)) = worst(seas, error, |it| error(it) > least_warned(plan, it))
    else {
        return;
    };
    let cure = match answer.too_long.first() {
        Some(&[omega, _]) if plan.is_chosen() => format!(
            "a resonance near {omega:.3} rad/s has next to no damping, so give it the damping of real water, with --damping-ratio, --drag or --surface-damping"
        ),
        _ if plan.is_chosen() => "give fewer headings or seas in each run".into(),
        _ => "solve more of them, or let xfem choose them".into(),
    };
    log.warn("sea-undersampled", format!(
        "the frequencies are too far apart for {which}, or for a resonance in it, which may change its statistics by {:.0}%; {cure}",
        100.0 * error(answer).max(0.01)
    ));
}
