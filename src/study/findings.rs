//! A study's numbers, and the few of them that stand for each run in a table or a plot.

use rayon::prelude::*;

use super::conditions::{frequency_words, heading_words, joined, sea_words};
use super::convergence::Convergence;
use super::numbers::{KINDS, RunNumbers, StudyColumn, Subject};
use super::problems::Trial;
use super::shown::shown;
use super::trials::Study;
use crate::diagnostics::Error;
use crate::quantities::{Record, State};
use crate::results::Results;

/// More frequencies than this make a curve.
const FEW_FREQUENCIES: usize = 2;

pub(super) struct Findings<'a> {
    pub study: &'a Study,
    /// Of each run. Those of a failed run are empty.
    pub numbers: Vec<RunNumbers>,
    pub shown: Vec<StudyColumn>,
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

impl<'a> Findings<'a> {
    pub fn of(study: &'a Study) -> Self {
        let of_run = |trial: &Trial| trial.results().map(RunNumbers::of);
        let mut numbers: Vec<_> =
            study.trials.par_iter().map(|it| of_run(it).unwrap_or_default()).collect();
        let (shown, unknown) = shown(study, &numbers);
        let convergence = Convergence::of(study);
        convergence.measure(&mut numbers, &shown);
        Self { study, numbers, shown, unknown, convergence }
    }

    pub fn has_sweeps(&self) -> bool {
        self.study.solved().any(|(_, results)| results.settings.omega.len() > FEW_FREQUENCIES)
    }

    /// The middle frequency compares designs only if they share it, and says little of a resonance.
    pub fn views(&self, column: &StudyColumn) -> Vec<View> {
        let study = self.study;
        let is_curve = column.record == Record::Wave && self.has_sweeps();
        if !is_curve || !study.varies_design() || column.is_phase() {
            return vec![View::Plain];
        }
        let omegas: Vec<_> = study.solved().map(|(_, it)| &it.settings.omega).collect();
        let are_shared = omegas.iter().all(|own| *own == omegas[0]);
        let (is_asked, resonates) =
            (!study.show.is_empty(), column.value().is_some_and(|it| it.state == State::Floating));
        let plain = study.has_errors() || (are_shared && (is_asked || !resonates));
        let peak = is_asked || resonates || !are_shared;
        plain.then_some(View::Plain).into_iter().chain(peak.then_some(View::Peak)).collect()
    }

    /// A run has the same number of these for all columns of a table.
    pub fn picks(&self, run: usize, column: &StudyColumn, view: View) -> Vec<Pick> {
        let Some(results) = self.study.trials[run].results() else { return Vec::new() };
        let mut picks = Vec::new();
        match column.record {
            Record::Run => picks.push(Pick { row: 0, condition: String::new() }),
            Record::Sea => {
                let seas = results.seas.iter().enumerate();
                picks.extend(seas.map(|(row, sea)| Pick { row, condition: sea_words(sea) }));
            }
            Record::Wave => {
                for rows in rows_by_heading(results) {
                    let heading = heading_words(results.frequencies[rows[0]].heading);
                    let plain = |&row: &usize| {
                        let frequency = frequency_words(results.frequencies[row].omega);
                        Pick { row, condition: joined([frequency, heading.clone()]) }
                    };
                    match view {
                        View::Plain if rows.len() <= FEW_FREQUENCIES => {
                            picks.extend(rows.iter().map(plain))
                        }
                        View::Plain => picks.push(plain(&rows[(rows.len() - 1) / 2])),
                        View::Peak => {
                            let size = |&row: &usize| {
                                self.numbers[run].value(column, row).map_or(-1.0, f64::abs)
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

    /// The kinds of error that some run has.
    pub fn kinds_with_errors(&self) -> Vec<Subject> {
        let mut kinds = Vec::from(KINDS.map(Subject::Kind));
        kinds.retain(|kind| {
            self.numbers.iter().any(|run| run.largest(&kind.error(), None).is_some())
        });
        kinds
    }

    /// The results that were given to `--show`.
    pub fn subjects_asked_for(&self) -> Vec<Subject> {
        let asked = self.shown.iter().filter(|_| !self.study.show.is_empty());
        asked.filter_map(StudyColumn::subject).collect()
    }

    /// A run's largest error: of a kind at any wave, and of a result in the rows that its table has.
    pub fn error_of_run(&self, run: usize, subject: &Subject) -> Option<f64> {
        let error = subject.error();
        if let Subject::Kind(_) = subject {
            return self.numbers[run].largest(&error, None);
        }
        let picks = self.picks(run, &error, View::Plain);
        picks.iter().filter_map(|pick| self.numbers[run].value(&error, pick.row)).reduce(f64::max)
    }

    /// The wave or sea that all picks of all runs are for, if there is just one.
    pub fn common_condition(&self, column: &StudyColumn, view: View) -> Option<String> {
        let mut picks = self.study.solved().flat_map(|(run, _)| self.picks(run, column, view));
        let first = picks.next()?.condition;
        picks.all(|pick| pick.condition == first).then_some(first)
    }
}

/// The indices of a run's waves, for each heading in turn.
pub(super) fn rows_by_heading(results: &Results) -> Vec<Vec<usize>> {
    let rows: Vec<usize> = (0..results.frequencies.len()).collect();
    rows.chunks(results.settings.omega.len().max(1)).map(<[usize]>::to_vec).collect()
}
