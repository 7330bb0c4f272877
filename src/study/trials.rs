//! What came of a study's runs.

use super::axis::Axis;
use crate::diagnostics::{Error, Log, Message, Result, located};
use crate::hydro::Bodies;
use crate::results::Results;

pub(crate) struct Study {
    pub(super) axes: Vec<Axis>,
    pub(super) trials: Vec<Trial>,
}

/// One run of a study.
pub(super) struct Trial {
    /// The index of its value on each axis.
    pub place: Vec<usize>,
    /// Of the analysis, without reading or meshing.
    pub seconds: f64,
    pub outcome: Result<Results>,
    /// Their sizes scale the errors. Present if the run was solved.
    pub bodies: Option<Bodies>,
}

impl Study {
    pub fn runs(&self) -> usize {
        self.trials.len()
    }

    /// As in `order=3, enrich=none`, without the axis `skipped`.
    pub(super) fn label(&self, trial: &Trial, skipped: Option<usize>) -> String {
        let axes = self.axes.iter().zip(&trial.place).enumerate();
        let shown = axes.filter(|(index, _)| Some(*index) != skipped);
        let values =
            shown.map(|(_, (axis, &index))| format!("{}={}", axis.name, axis.values[index]));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Each run that was solved, with its index.
    pub(super) fn solved(&self) -> impl Iterator<Item = (usize, &Trial, &Results)> + Clone {
        let trials = self.trials.iter().enumerate();
        trials.filter_map(|(index, trial)| Some((index, trial, trial.outcome.as_ref().ok()?)))
    }

    /// The errors of the runs that failed, each with its run's name.
    pub fn failures(&self) -> Vec<Error> {
        let failure = |trial: &Trial| {
            let error = trial.outcome.as_ref().err()?.clone();
            Some(located(self.label(trial, None))(error))
        };
        self.trials.iter().filter_map(failure).collect()
    }

    /// The warnings and notes of all runs: each code once, as the last run that has it words it.
    pub fn log(&self) -> Log {
        let gather = |of: fn(&Results) -> &Vec<Message>| {
            let all = self
                .solved()
                .flat_map(|(_, trial, results)| of(results).iter().map(move |it| (trial, it)));
            let mut all: Vec<_> = all.collect();
            all.sort_by_key(|(_, message)| &message.code);
            let mut found = Vec::new();
            for alike in all.chunk_by(|a, b| a.1.code == b.1.code) {
                let runs: Vec<_> = alike.chunk_by(|a, b| a.0.place == b.0.place).collect();
                let last = runs[runs.len() - 1];
                let place = match runs.len() - 1 {
                    0 => self.label(last[0].0, None),
                    more => format!("{} (and {more} more)", self.label(last[0].0, None)),
                };
                found.extend(last.iter().map(|(_, Message { code, message })| Message {
                    code: code.clone(),
                    message: format!("{place}: {message}"),
                }));
            }
            found
        };
        Log {
            warnings: gather(|results| &results.warnings),
            notes: gather(|results| &results.notes),
        }
    }
}
