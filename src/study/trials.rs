//! What came of a study's runs.

use super::axis::{Axis, Variable};
use super::problems::{Problem, Reference, Trial};
use crate::diagnostics::{Error, Log, Message, located};
use crate::results::Results;

pub(crate) struct Study {
    pub(super) axes: Vec<Axis>,
    /// The names given to `--show`.
    pub(super) show: Vec<String>,
    pub(super) trials: Vec<Trial>,
    pub(super) problems: Vec<Problem>,
    pub(super) reference: Reference,
    /// Of the study itself, and of none of its runs.
    pub(super) log: Log,
}

impl Study {
    pub fn runs(&self) -> usize {
        self.trials.len()
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &Variable> {
        self.axes.iter().flat_map(|axis| &axis.variables)
    }

    /// Whether an axis is of frequencies, headings or seas.
    pub(super) fn varies_waves(&self, axis: usize) -> bool {
        self.axes[axis].variables.iter().filter_map(Variable::option).any(|it| it.is_condition)
    }

    /// As in `order=3, enrich=none`.
    pub(super) fn name(&self, trial: &Trial) -> String {
        let values = self.axes.iter().zip(&trial.place).flat_map(|(axis, &step)| axis.at(step));
        let values = values.map(|(variable, value)| format!("{}={value}", variable.name));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Each run that was solved, with its index.
    pub(super) fn solved(&self) -> impl Iterator<Item = (usize, &Results)> + Clone {
        let trials = self.trials.iter().enumerate();
        trials.filter_map(|(index, trial)| Some((index, trial.results()?)))
    }

    /// Whether some runs differ only in the mesh or the method.
    pub(super) fn varies_method(&self) -> bool {
        self.problems.iter().any(|problem| problem.runs.len() > 1)
    }

    /// Whether some runs solve different problems.
    pub(super) fn varies_design(&self) -> bool {
        self.problems.len() > 1 || !self.varies_method()
    }

    pub(super) fn has_errors(&self) -> bool {
        self.varies_method() || self.reference == Reference::Converged
    }

    /// Whether two runs are at the same step of every axis but `along`.
    fn are_in_line(&self, [one, other]: [usize; 2], along: Option<usize>) -> bool {
        let [one, other] = [one, other].map(|run| &self.trials[run].place);
        (0..self.axes.len()).all(|axis| Some(axis) == along || one[axis] == other[axis])
    }

    /// Sorts runs into the lines of the grid along an axis.
    pub(super) fn lines(&self, runs: &[usize], along: Option<usize>) -> Vec<Vec<usize>> {
        let mut lines: Vec<Vec<usize>> = Vec::new();
        for &run in runs {
            match lines.iter_mut().find(|line| self.are_in_line([line[0], run], along)) {
                Some(line) => line.push(run),
                None => lines.push(vec![run]),
            }
        }
        lines
    }

    /// The errors of the runs that failed, each with its run's name.
    pub fn failures(&self) -> Vec<Error> {
        let failure = |trial: &Trial| {
            let error = trial.outcome.as_ref().err()?.clone();
            Some(located(self.name(trial))(error))
        };
        self.trials.iter().filter_map(failure).collect()
    }

    /// The warnings and notes of all runs: each code once, as the last run that has it words it.
    pub(super) fn messages(&self) -> Log {
        let gather = |of: fn(&Results) -> &Vec<Message>| {
            let all = self.solved().flat_map(|(run, results)| {
                of(results).iter().map(move |it| (&self.trials[run], it))
            });
            let mut all: Vec<_> = all.collect();
            all.sort_by_key(|(_, message)| &message.code);
            let mut found = Vec::new();
            for alike in all.chunk_by(|a, b| a.1.code == b.1.code) {
                let runs: Vec<_> = alike.chunk_by(|a, b| a.0.place == b.0.place).collect();
                let last = runs[runs.len() - 1];
                let place = match runs.len() - 1 {
                    0 => self.name(last[0].0),
                    more => format!("{} (and {more} more)", self.name(last[0].0)),
                };
                found.extend(last.iter().map(|(_, Message { code, message })| Message {
                    code: code.clone(),
                    message: format!("{place}: {message}"),
                }));
            }
            found
        };
        let mut log = self.log.clone();
        log.warnings.extend(gather(|results| &results.warnings));
        log.notes.extend(gather(|results| &results.notes));
        log
    }
}
