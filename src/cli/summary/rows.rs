//! Which frequencies a short table shows.

use crate::results::{Frequency, Results};

/// A table that is no longer than the first is shown whole. A longer one is cut to about the second,
/// shared among the bodies and headings.
const ROWS: [usize; 2] = [16, 10];
const FEWEST_AT_A_HEADING: usize = 3;
const MOST_HEADINGS: usize = 3;

/// The peak of a resonance is sought within this share of its natural frequency.
const NEAR: f64 = 0.1;

/// Some across the range, the peak of each resonance, and the infinite one.
pub(super) fn few(results: &Results) -> Vec<&Frequency> {
    if results.frequencies.len() <= ROWS[0] {
        return results.frequencies.iter().collect();
    }
    let headings: Vec<_> = results.frequencies.chunks(results.settings.omega.len()).collect();
    let most_headings = MOST_HEADINGS.max(ROWS[0] / results.settings.omega.len());
    let kept = headings.len().min(most_headings);
    let count = (ROWS[1] / (kept * results.bodies.len().max(1))).max(FEWEST_AT_A_HEADING);
    let mut rows = Vec::new();
    for index in 0..kept {
        let entries = headings[index * (headings.len() - 1) / (kept - 1).max(1)];
        let mut chosen = across_the_range(entries, count);
        chosen.extend(peaks(results, entries).take(count));
        chosen.extend(entries.iter().find(|entry| entry.omega.is_infinite()));
        chosen.sort_by(|a, b| a.omega.total_cmp(&b.omega));
        chosen.dedup_by_key(|entry| entry.omega);
        rows.extend(chosen);
    }
    rows
}

/// The nearest to even steps in √ω, which favours the longer waves a little.
fn across_the_range(entries: &[Frequency], count: usize) -> Vec<&Frequency> {
    let finite = entries.iter().filter(|entry| entry.omega.is_finite());
    let roots = finite.clone().map(|entry| entry.omega.sqrt());
    let (first, last) = (roots.clone().fold(f64::INFINITY, f64::min), roots.fold(0.0, f64::max));
    let nearest = |step: usize| {
        let wanted = first + (last - first) * step as f64 / (count - 1) as f64;
        let gap = |entry: &Frequency| (entry.omega.sqrt() - wanted).abs();
        finite.clone().min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    (0..count).filter_map(nearest).collect()
}

fn peaks<'a>(results: &Results, entries: &'a [Frequency]) -> impl Iterator<Item = &'a Frequency> {
    let own = results.natural_frequencies.iter().filter(|it| it.heading == entries[0].heading);
    own.filter_map(|natural| {
        let mode = results.modes.iter().position(|mode| *mode == natural.mode)?;
        let motion =
            |entry: &Frequency| entry.floating.as_ref().map_or(0.0, |it| it.rao[mode].norm());
        let near = entries.iter().filter(|entry| (entry.omega / natural.omega - 1.0).abs() < NEAR);
        near.max_by(|a, b| motion(a).total_cmp(&motion(b)))
    })
}
