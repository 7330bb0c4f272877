//! The errors of a study's runs against each family's reference.

use super::families::Family;
use super::numbers::{KINDS, RunNumbers, StudyColumn, Subject};
use super::trials::Study;
use crate::diagnostics::Log;
use crate::quantities::{Column, Dimension, ErrorNorm, LEAST_SIZE, Reading, Record};
use crate::results::{ErrorEstimate, Results};

/// A reference whose own estimate is above this share of an error spoils that error.
const SPOILS: f64 = 0.5;

/// A reference cannot tell a value from zero within this many times its estimated error, nor within
/// `LEAST_NOISE`. Both are shares of the largest value of the same quantity.
const NOISE_IN_ESTIMATES: f64 = 3.0;
const LEAST_NOISE: f64 = 1e-6;
/// However poor the reference, a value above this share is taken for a true one.
const MOST_NOISE: f64 = 1e-2;

impl Study {
    /// What the runs of a family are measured against, if anything.
    pub(super) fn reference_of<'a>(&'a self, family: &'a Family) -> Option<&'a Results> {
        match &family.converged {
            Some(outcome) => outcome.as_ref().ok().map(|converged| &converged.results),
            None => (family.runs.len() > 1).then(|| &self.run(family.finest).results),
        }
    }

    /// Adds each run's errors of the two kinds, and of each result that is shown.
    pub(super) fn add_errors(&self, runs: &mut [RunNumbers], shown: &[StudyColumn]) {
        for family in &self.families {
            let Some(reference) = self.reference_of(family) else { continue };
            let numbers = RunNumbers::of(reference);
            let mut targets = Vec::new();
            for column in shown {
                if let Some(Subject::Result(result)) = column.subject() {
                    targets.push((column, nonzero_values(&numbers, &result, reference), result));
                }
            }
            for &run in &family.runs {
                let own = &self.run(run).results;
                if std::ptr::eq(own, reference) || !have_same_waves(own, reference) {
                    continue;
                }
                let differences = differences(own, reference);
                for kind in KINDS {
                    let errors = differences.iter().map(|difference| kind.of(difference));
                    runs[run].set(Subject::Kind(kind).error(), errors.collect());
                }
                for (column, wanted, result) in &targets {
                    let pairs = runs[run].values(column).iter().zip(wanted);
                    let errors =
                        pairs.map(|(&found, &wanted)| Some(error(result, found?, wanted?)));
                    let errors = errors.collect();
                    runs[run].set(Subject::Result(result.clone()).error(), errors);
                }
            }
        }
    }

    /// Warns, once each, of a reference that failed and of one that is no better than its runs.
    pub(super) fn check_references(&self, runs: &[RunNumbers], log: &mut Log) {
        for family in &self.families {
            if let Some(Err(error)) = &family.converged {
                let name = self.name(family.finest);
                let cause = "there are no errors, as the converged solution failed";
                log.warn("reference-failed", format!("{name}: {cause}: {error}"));
                break;
            }
        }
        if let Some(doubt) = self.families.iter().find_map(|family| self.doubt(family, runs)) {
            log.warn("reference-inexact", doubt);
        }
    }

    /// Why the least error of a family cannot be trusted, if it cannot.
    fn doubt(&self, family: &Family, runs: &[RunNumbers]) -> Option<String> {
        let reference = self.reference_of(family)?;
        let (which, cure) = match family.converged {
            Some(_) => ("its converged solution", "read smaller errors as below that"),
            None => ("this finest run", "give --reference converged"),
        };
        KINDS.into_iter().find_map(|kind| {
            let error = Subject::Kind(kind).error();
            let errors = family.runs.iter().filter_map(|&run| runs[run].largest(&error, None));
            let least = errors.reduce(f64::min)?;
            let estimate = kind.worst(reference).filter(|&estimate| estimate > SPOILS * least)?;
            Some(format!(
                "{}: {which} has an estimated error of {estimate:.1e} in its {}, so a difference of {least:.1e} from it is no true error; {cure}",
                self.name(family.finest),
                kind.words()
            ))
        })
    }
}

fn have_same_waves(one: &Results, other: &Results) -> bool {
    let [one, other] =
        [one, other].map(|it| it.frequencies.iter().map(|it| (it.omega, it.heading)));
    one.eq(other)
}

/// The largest error of each kind at each wave.
fn differences(results: &Results, reference: &Results) -> Vec<ErrorEstimate> {
    let Results { bodies, settings, .. } = reference;
    let norm = ErrorNorm::new(bodies, settings.axisymmetric, settings.density, settings.gravity);
    let waves = results.frequencies.iter().zip(&reference.frequencies);
    waves.map(|(found, wanted)| norm.difference(found, wanted)).collect()
}

/// The relative error, or that of a phase in radians.
fn error(column: &Column, found: f64, wanted: f64) -> f64 {
    match column.reading {
        Reading::Phase => ((found - wanted + 180.0).rem_euclid(360.0) - 180.0).to_radians().abs(),
        Reading::Real | Reading::Modulus => ((found - wanted) / wanted).abs(),
    }
}

/// A column's values in a run, without those that the run cannot tell from zero. What symmetry makes
/// zero is such a value: a relative error or a phase of it would be noise.
pub(super) fn nonzero_values(
    numbers: &RunNumbers,
    column: &Column,
    results: &Results,
) -> Vec<Option<f64>> {
    let mut values: &[Option<f64>] = &[];
    let mut own_sizes: &[Option<f64>] = &[];
    // The values or moduli of the same quantity in the same load case, with their natural sizes.
    let mut alike = Vec::new();
    for candidate in &numbers.columns {
        let Some(other) = candidate.value() else { continue };
        if other.quantity != column.quantity || other.load_case != column.load_case {
            continue;
        }
        let is_same_entry = other.entry_key == column.entry_key;
        if is_same_entry && other.reading == column.reading {
            values = numbers.values(candidate);
        }
        if other.reading != Reading::Phase {
            alike.push((numbers.values(candidate), other.natural_size));
            own_sizes = if is_same_entry { numbers.values(candidate) } else { own_sizes };
        }
    }
    let mut nonzero = Vec::new();
    for (row, (&value, &size)) in values.iter().zip(own_sizes).enumerate() {
        let shares =
            alike.iter().filter_map(|(values, natural)| Some(values[row]?.abs() / natural));
        let largest = shares.filter(|share| share.is_finite()).fold(LEAST_SIZE, f64::max);
        let zero = noise(column, results, row) * largest * column.natural_size;
        nonzero.push(value.filter(|_| size.is_some_and(|size| size.abs() > zero)));
    }
    nonzero
}

/// The share of its largest value within which a run cannot tell a quantity from zero.
fn noise(column: &Column, results: &Results, row: usize) -> f64 {
    let kind = column.quantity.error_kind();
    let estimate = match column.quantity.record() {
        Record::Wave => results.frequencies[row].error_estimate.and_then(|it| kind.of(&it)),
        Record::Sea => kind.worst(results),
        Record::Run => None,
    };
    let estimate = estimate.unwrap_or(0.0);
    // A velocity at a point has about half the digits of an integral.
    let error =
        if column.quantity.dimension == Dimension::Velocity { estimate.sqrt() } else { estimate };
    (NOISE_IN_ESTIMATES * error).clamp(LEAST_NOISE, MOST_NOISE)
}
