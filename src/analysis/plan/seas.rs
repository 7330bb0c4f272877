//! The frequencies that irregular seas need.

use super::wave_plan::{Reason, WavePlan, round_steps, rounded};
use crate::analysis::resolution::Resolution;
use crate::model::Model;
use crate::response::SeaError;
use crate::waves::SeaBand;

/// About how many even steps cover the seas' energy.
const EVEN_STEPS: f64 = 400.0;

/// No step is longer than this share of its frequency, so that a spectrum's peak is resolved anywhere.
const LONGEST_STEP: f64 = 0.04;

/// The range goes this many times beyond the frequency at which waves become short for the bodies.
const INTO_SHORT_WAVES: f64 = 1.1;

/// The error of a sea's statistics that the frequencies are refined to get below.
pub(crate) const SEA_GOAL: f64 = 0.01;

/// Each cause of error is mended if it takes more than this share of that goal, in a sea that misses it.
const SHARE_OF_GOAL: f64 = 0.25;

/// An end of the range moves by this factor at a time.
const WIDENING: f64 = 1.4;

/// An interval that is too long is split into this many.
const PARTS: u32 = 4;

/// An interval shorter than this share of its frequency is not split. Such a peak has no damping.
const SHORTEST_STEP: f64 = 1e-6;

/// The highest frequency that seas are first given. Mean forces and reflection grow until the waves are
/// short for the bodies, so in a swell they come from far out in the spectrum's tail.
pub(super) fn highest_foreseen(model: &Model, band: SeaBand) -> f64 {
    band.needed.max((INTO_SHORT_WAVES * model.water.short_waves_from).min(band.end))
}

/// Even steps over the seas' energy, and growing ones along their tail.
pub(super) fn first(model: &Model, resolution: &Resolution, band: SeaBand) -> WavePlan {
    let reach = resolution.highest_in_reach();
    let last_even = band.highest.min(resolution.well_resolved()).max(band.needed.min(reach));
    let first = band.lowest.min(0.5 * last_even);
    let mut omegas = round_steps(first, last_even, (last_even - first) / EVEN_STEPS);
    let highest = highest_foreseen(model, band).min(reach);
    if highest > (1.0 + 0.5 * LONGEST_STEP) * last_even {
        omegas.push(rounded(highest, 3));
    }
    WavePlan::new(&with_short_steps(&omegas), Reason::Sea)
}

/// Rising frequencies, with more wherever a step is too long for its frequency.
fn with_short_steps(omegas: &[f64]) -> Vec<f64> {
    let mut all = vec![omegas[0]];
    for &[from, to] in omegas.array_windows() {
        let parts = (to / from).log(1.0 + LONGEST_STEP).ceil();
        let inner = (1..parts as usize).map(|part| from * (to / from).powf(part as f64 / parts));
        all.extend(inner.map(|omega| rounded(omega, 4)));
        all.push(to);
    }
    all
}

/// The plan with more frequencies for each sea whose statistics have not settled. Each sea comes as its
/// error, with the intervals that are too long for it. `reach` is the highest
/// frequency that the run can take on.
pub(in crate::analysis) fn settled<'a>(
    model: &Model,
    plan: &WavePlan,
    seas: impl Iterator<Item = (&'a SeaError, &'a Vec<[f64; 2]>)>,
    reach: f64,
) -> WavePlan {
    let omegas = plan.finite();
    let mut too_long = Vec::new();
    let mut needs_lower = false;
    let mut needs_higher = false;
    for (error, intervals) in
        seas.filter(|(error, _)| error.total() >= SEA_GOAL && plan.is_chosen())
    {
        let matters = |error: f64| error > SHARE_OF_GOAL * SEA_GOAL;
        needs_lower |= matters(error.below);
        needs_higher |= matters(error.tail());
        too_long.extend(intervals.iter().copied().filter(|_| matters(error.spacing)));
    }
    too_long.sort_by(|a, b| a[0].total_cmp(&b[0]));
    too_long.dedup();

    let mut added = Vec::new();
    if needs_lower {
        added.extend(with_short_steps(&[rounded(omegas[0] / WIDENING, 3), omegas[0]]));
    }
    if needs_higher {
        let last = omegas[omegas.len() - 1];
        let highest = (WIDENING * last).min(reach);
        if highest > (1.0 + LONGEST_STEP) * last {
            added.extend(with_short_steps(&[last, rounded(highest, 3)]));
        }
    }
    for [from, to] in too_long.into_iter().filter(|[from, to]| to - from > SHORTEST_STEP * to) {
        let at = |part: u32| rounded(from + (to - from) * f64::from(part) / f64::from(PARTS), 9);
        added.extend((1..PARTS).map(at));
    }
    added.truncate(model.waves.most_frequencies().saturating_sub(omegas.len()));
    plan.with(&added, Reason::Sea)
}
