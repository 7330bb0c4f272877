//! A study's numbers, and the few of them that stand for each run in a table or a plot.

use rayon::prelude::*;

use super::conditions::{frequency_words, heading_words, joined, sea_words};
use super::convergence::Convergence;
use super::families::Trial;
use super::numbers::{KINDS, RunNumbers, StudyColumn, Subject};
use super::shown::shown;
use super::trials::Study;
use crate::case::are_periods;
use crate::diagnostics::Error;
use crate::quantities::{Record, State};
use crate::results::Results;

/// More frequencies than this make a curve.
const FEW_FREQUENCIES: usize = 2;

pub(super) struct Findings<'a> {
    pub study: &'a Study,
    /// The numbers of each run. A run that failed has none.
    pub numbers: Vec<RunNumbers>,
    pub shown: Vec<StudyColumn>,
    /// An error for each name to show that no run has.
    pub unknown: Vec<Error>,
    pub convergence: Convergence<'a>,
    /// Whether the user gave periods, and so is shown periods.
    pub is_by_period: bool,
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
        study.add_errors(&mut numbers, &shown);
        let mut subjects = Vec::from(KINDS.map(Subject::Kind));
        subjects.extend(shown.iter().filter_map(StudyColumn::subject));
        convergence.add_rates(&mut numbers, &subjects);
        let is_by_period = study.solved().all(|(_, results)| are_periods(&results.settings.omega));
        Self { study, numbers, shown, unknown, convergence, is_by_period }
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
        let is_asked = !study.show.is_empty();
        let resonates = column.value().is_some_and(|it| it.state == State::Floating);
        let plain = study.has_errors() || (are_shared && (is_asked || !resonates));
        let peak = is_asked || resonates || !are_shared;
        plain.then_some(View::Plain).into_iter().chain(peak.then_some(View::Peak)).collect()
    }

    /// The rows that stand for a run. It has as many for all columns of a table.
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
                    picks.extend(self.picks_at_heading(run, column, view, &rows));
                }
            }
        }
        picks
    }

    /// The picks among a run's rows at one heading.
    fn picks_at_heading(
        &self,
        run: usize,
        column: &StudyColumn,
        view: View,
        rows: &[usize],
    ) -> Vec<Pick> {
        let waves = &self.study.run(run).results.frequencies;
        let heading = heading_words(waves[rows[0]].heading);
        if view == View::Peak {
            let size = |row: usize| self.numbers[run].value(column, row).map_or(-1.0, f64::abs);
            let peak = rows.iter().copied().max_by(|&a, &b| size(a).total_cmp(&size(b)));
            return vec![Pick { row: peak.unwrap_or_default(), condition: heading }];
        }
        let middle = (rows.len() - 1) / 2;
        let picked = if rows.len() <= FEW_FREQUENCIES { rows } else { &rows[middle..=middle] };
        let mut picks = Vec::new();
        for &row in picked {
            let frequency = frequency_words(waves[row].omega, self.is_by_period);
            picks.push(Pick { row, condition: joined([frequency, heading.clone()]) });
        }
        picks
    }

    pub fn has_error_of(&self, subject: &Subject) -> bool {
        let error = subject.error();
        self.numbers.iter().any(|run| run.largest(&error, None).is_some())
    }

    /// The kinds of error that some run has.
    pub fn kinds_with_errors(&self) -> Vec<Subject> {
        let mut kinds = Vec::from(KINDS.map(Subject::Kind));
        kinds.retain(|kind| self.has_error_of(kind));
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
