//! Which frequencies get fields and profiles. Each is an index into the results.

use crate::analysis::Run;
use crate::diagnostics::{Log, short};
use crate::results::Results;

/// The default fields hold at most about this many samples of a flow, which is some 200 MB.
const MOST_SAMPLES: usize = 4_000_000;

/// The frequencies at which fields are written.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) enum FieldChoice {
    /// A few across the range.
    #[default]
    Few,
    None,
    All,
    /// The frequencies nearest to these, in rad/s.
    Nearest(Vec<f64>),
}

pub(crate) fn chosen(run: &Run, fields: &FieldChoice, log: &mut Log) -> Vec<usize> {
    let results = &run.results;
    match fields {
        FieldChoice::None => Vec::new(),
        FieldChoice::All => (0..results.frequencies.len()).collect(),
        FieldChoice::Few => {
            let samples = run.view().domain().grid.vertices.len()
                * (results.modes.len() + 2)
                * headings(results);
            if samples > MOST_SAMPLES {
                let message = "no fields are written by default for a problem this large; name their frequencies with --fields";
                log.note("fields-skipped", message);
            }
            few(results, (MOST_SAMPLES / samples).min(3))
        }
        FieldChoice::Nearest(wanted) => {
            let found: Vec<_> =
                wanted.iter().filter_map(|&omega| nearest(results, omega, log)).collect();
            at_every_heading(results, &found)
        }
    }
}

fn headings(results: &Results) -> usize {
    results.settings.headings.len().max(1)
}

/// These entries of the first heading, and those of the same frequencies at the others.
fn at_every_heading(results: &Results, first: &[usize]) -> Vec<usize> {
    let starts = (0..results.frequencies.len()).step_by(results.settings.omega.len().max(1));
    starts.flat_map(|start| first.iter().map(move |index| start + index)).collect()
}

fn nearest(results: &Results, wanted: f64, log: &mut Log) -> Option<usize> {
    let gap = |omega: f64| (omega.min(1e9) / wanted.min(1e9)).ln().abs();
    let solved = results.frequencies.iter().map(|frequency| frequency.omega).enumerate();
    let (index, omega) = solved.min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))?;
    if gap(omega) > 1e-4 {
        let wanted = short(wanted);
        let omega = short(omega);
        let message = format!(
            "{wanted} rad/s was not solved, so the fields are those of {omega} rad/s; add it to --omega to get its own"
        );
        log.note("fields-nearest", message);
    }
    Some(index)
}

/// A few frequencies across the range, at every heading; finite ones, if there are any.
pub(super) fn few(results: &Results, count: usize) -> Vec<usize> {
    let mut all = rising(results, 0..results.settings.omega.len());
    if all.len() > 1 {
        all.retain(|&index| results.frequencies[index].omega.is_finite());
    }
    at_every_heading(results, &evenly(&all, count))
}

/// The indices in rising order of heading and then of frequency, with each wave once.
pub(super) fn rising(results: &Results, indices: impl Iterator<Item = usize>) -> Vec<usize> {
    let heading = |index: &usize| results.frequencies[*index].heading.unwrap_or(0.0) + 0.0;
    let omega = |index: &usize| results.frequencies[*index].omega;
    let mut indices: Vec<usize> = indices.collect();
    indices.sort_by(|a, b| heading(a).total_cmp(&heading(b)).then(omega(a).total_cmp(&omega(b))));
    indices.dedup_by_key(|index| (heading(index), omega(index)));
    indices
}

/// At most `count` of the indices at each heading. They must be in the order of [`rising`].
pub(super) fn thinned(results: &Results, indices: &[usize], count: usize) -> Vec<usize> {
    let heading = |index: &usize| results.frequencies[*index].heading;
    indices.chunk_by(|a, b| heading(a) == heading(b)).flat_map(|own| evenly(own, count)).collect()
}

/// At most `count` items, with the first and the last; a single one is from the middle.
fn evenly(items: &[usize], count: usize) -> Vec<usize> {
    match count {
        _ if items.len() <= count => items.to_vec(),
        1 => vec![items[items.len() / 2]],
        _ => (0..count).map(|i| items[i * (items.len() - 1) / (count - 1)]).collect(),
    }
}
