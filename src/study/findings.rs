//! A study's numbers, and the few of them that stand for each run in a table or a plot.

use rayon::prelude::*;

use super::columns::{Columns, Each, KINDS, Quantity};
use super::convergence::{Convergence, largest};
use super::labels::{joined, of_frequency, of_heading, of_sea};
use super::problems::Trial;
use super::shown::shown;
use super::trials::Study;
use crate::diagnostics::Error;
use crate::results::Results;

/// More frequencies than this make a curve.
const FEW_FREQUENCIES: usize = 2;

pub(super) struct Findings<'a> {
    pub study: &'a Study,
    /// Of each run. Those of a failed run are empty.
    pub columns: Vec<Columns>,
    pub shown: Vec<Quantity>,
    /// Of the names to show that no run has.
    pub unknown: Vec<Error>,
    pub convergence: Convergence<'a>,
}

/// How a quantity's values over a run's rows come down to a few.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum View {
    /// Each row; but of many frequencies, the middle one at each heading.
    Plain,
    /// At each heading, the frequency at which it is largest in size.
    Peak,
}

/// A row of a run, with the wave or the sea that it is for.
pub(super) struct Pick {
    pub row: usize,
    pub condition: String,
}

/// An error by which whole runs are plotted and ranked.
pub(super) struct Measure {
    pub error: Quantity,
    /// The result that it is of. `None` for the worst of a kind.
    pub of: Option<Quantity>,
    pub words: String,
}

impl<'a> Findings<'a> {
    pub fn of(study: &'a Study) -> Self {
        let of_run = |trial: &Trial| trial.results().map(Columns::of);
        let mut columns: Vec<_> =
            study.trials.par_iter().map(|it| of_run(it).unwrap_or_default()).collect();
        let (shown, unknown) = shown(study, &columns);
        let convergence = Convergence::of(study);
        convergence.measure(&mut columns, &shown);
        Self { study, columns, shown, unknown, convergence }
    }

    pub fn has_sweeps(&self) -> bool {
        self.study.solved().any(|(_, _, results)| results.settings.omega.len() > FEW_FREQUENCIES)
    }

    /// The middle frequency compares designs only if they share it, and says little of a resonance.
    pub fn views(&self, quantity: &Quantity) -> Vec<View> {
        let study = self.study;
        let is_curve = quantity.each == Each::Wave && self.has_sweeps();
        if !is_curve || !study.varies_design() || quantity.is_phase() {
            return vec![View::Plain];
        }
        let omegas: Vec<_> = study.solved().map(|(_, _, it)| &it.settings.omega).collect();
        let are_shared = omegas.iter().all(|own| *own == omegas[0]);
        let (is_asked, resonates) =
            (!study.show.is_empty(), quantity.name.starts_with("floating."));
        let plain = study.has_errors() || (are_shared && (is_asked || !resonates));
        let peak = is_asked || resonates || !are_shared;
        plain.then_some(View::Plain).into_iter().chain(peak.then_some(View::Peak)).collect()
    }

    /// A run has the same number of these for all quantities of a table.
    pub fn picks(&self, run: usize, quantity: &Quantity, view: View) -> Vec<Pick> {
        let Some(results) = self.study.trials[run].results() else { return Vec::new() };
        let mut picks = Vec::new();
        match quantity.each {
            Each::Run => picks.push(Pick { row: 0, condition: String::new() }),
            Each::Sea => {
                let seas = results.seas.iter().enumerate();
                picks.extend(seas.map(|(row, sea)| Pick { row, condition: of_sea(sea) }));
            }
            Each::Wave => {
                for rows in rows_by_heading(results) {
                    let heading = of_heading(results.frequencies[rows[0]].heading);
                    let plain = |&row: &usize| {
                        let frequency = of_frequency(results.frequencies[row].omega);
                        Pick { row, condition: joined([frequency, heading.clone()]) }
                    };
                    match view {
                        View::Plain if rows.len() <= FEW_FREQUENCIES => {
                            picks.extend(rows.iter().map(plain))
                        }
                        View::Plain => picks.push(plain(&rows[(rows.len() - 1) / 2])),
                        View::Peak => {
                            let size = |&row: &usize| {
                                self.columns[run].value(quantity, row).map_or(-1.0, f64::abs)
                            };
                            let peak =
                                rows.iter().copied().max_by(|a, b| size(a).total_cmp(&size(b)));
                            picks.push(Pick { row: peak.unwrap_or_default(), condition: heading });
                        }
                    }
                }
            }
        }
        picks
    }

    /// Of those of [`KINDS`] that some run has.
    pub fn measures_of_kinds(&self) -> Vec<Measure> {
        let mut measures = Vec::new();
        for (kind, words) in KINDS.into_iter().zip(["linear quantities", "mean forces"]) {
            let error = Quantity::error_of_kind(kind);
            if self.columns.iter().any(|run| largest(run, &error, None).is_some()) {
                measures.push(Measure { error, of: None, words: format!("Error of {words}") });
            }
        }
        measures
    }

    /// Of the results that were given to `--show`.
    pub fn measures_asked_for(&self) -> Vec<Measure> {
        let asked = self.shown.iter().filter(|it| it.is_result() && !self.study.show.is_empty());
        let measure = |quantity: &Quantity| Measure {
            error: quantity.error(),
            of: Some(quantity.clone()),
            words: format!("{}: error", quantity.words()),
        };
        asked.map(measure).collect()
    }

    /// The largest: of a kind at any wave, and of a result in the rows that its table has.
    pub fn error_of_run(&self, run: usize, Measure { error, of, .. }: &Measure) -> Option<f64> {
        let Some(quantity) = of else { return largest(&self.columns[run], error, None) };
        let picks = self.picks(run, quantity, View::Plain);
        picks.iter().filter_map(|pick| self.columns[run].value(error, pick.row)).reduce(f64::max)
    }

    /// The wave or sea that all picks of all runs are for, if there is just one.
    pub fn common_condition(&self, quantity: &Quantity, view: View) -> Option<String> {
        let mut picks = self.study.solved().flat_map(|(run, ..)| self.picks(run, quantity, view));
        let first = picks.next()?.condition;
        picks.all(|pick| pick.condition == first).then_some(first)
    }
}

/// The indices of a run's waves, for each heading in turn.
pub(super) fn rows_by_heading(results: &Results) -> Vec<Vec<usize>> {
    let rows: Vec<usize> = (0..results.frequencies.len()).collect();
    rows.chunks(results.settings.omega.len().max(1)).map(<[usize]>::to_vec).collect()
}
