//! Which frequencies a short table shows.

use std::ops::Range;

use crate::results::Results;

/// A table with no more rows than this is shown whole.
const MOST_ROWS_WHOLE: usize = 16;
/// A longer one is cut to about this many, which the bodies and headings share.
const ROWS_WHEN_CUT: usize = 10;
const FEWEST_AT_A_HEADING: usize = 3;
const MOST_HEADINGS: usize = 3;

/// The peak of a resonance is sought within this share of its natural frequency.
const NEAR: f64 = 0.1;

/// The indices of some waves across the range, of the peak of each resonance, and of the infinite
/// frequency.
pub(super) fn few(results: &Results) -> Vec<usize> {
    let waves = &results.frequencies;
    if waves.len() <= MOST_ROWS_WHOLE {
        return (0..waves.len()).collect();
    }
    let frequencies = results.settings.omega.len();
    let headings = waves.len() / frequencies;
    let kept = headings.min(MOST_HEADINGS.max(MOST_ROWS_WHOLE / frequencies));
    let count = (ROWS_WHEN_CUT / (kept * results.bodies.len().max(1))).max(FEWEST_AT_A_HEADING);
    let mut rows = Vec::new();
    for index in 0..kept {
        let heading = index * (headings - 1) / (kept - 1).max(1);
        let at_heading = heading * frequencies..(heading + 1) * frequencies;
        let mut chosen = across_the_range(results, at_heading.clone(), count);
        chosen.extend(peaks(results, at_heading.clone()).into_iter().take(count));
        chosen.extend(at_heading.clone().find(|&wave| waves[wave].omega.is_infinite()));
        chosen.sort_by(|&a, &b| waves[a].omega.total_cmp(&waves[b].omega));
        chosen.dedup_by_key(|wave| waves[*wave].omega);
        rows.extend(chosen);
    }
    rows
}

/// The waves nearest to even steps in √ω, which favours the longer ones a little.
fn across_the_range(results: &Results, waves: Range<usize>, count: usize) -> Vec<usize> {
    let root = |wave: usize| results.frequencies[wave].omega.sqrt();
    let finite = waves.filter(|&wave| root(wave).is_finite());
    let first = finite.clone().map(root).fold(f64::INFINITY, f64::min);
    let last = finite.clone().map(root).fold(0.0, f64::max);
    let mut chosen = Vec::new();
    for step in 0..count {
        let wanted = first + (last - first) * step as f64 / (count - 1) as f64;
        let gap = |wave: usize| (root(wave) - wanted).abs();
        chosen.extend(finite.clone().min_by(|&a, &b| gap(a).total_cmp(&gap(b))));
    }
    chosen
}

/// For each natural frequency at this heading, the wave beside it in which its mode moves most.
fn peaks(results: &Results, waves: Range<usize>) -> Vec<usize> {
    let all = &results.frequencies;
    let mut chosen = Vec::new();
    for natural in
        results.natural_frequencies.iter().filter(|it| it.heading == all[waves.start].heading)
    {
        let Some(mode) = results.modes.iter().position(|mode| *mode == natural.mode) else {
            continue;
        };
        let motion =
            |wave: usize| all[wave].floating.as_ref().map_or(0.0, |it| it.rao[mode].norm());
        let near =
            waves.clone().filter(|&wave| (all[wave].omega / natural.omega - 1.0).abs() < NEAR);
        chosen.extend(near.max_by(|&a, &b| motion(a).total_cmp(&motion(b))));
    }
    chosen
}
