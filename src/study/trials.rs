//! What came of a study's runs.

use super::batch::SolvedRun;
use super::families::{Family, Reference, Trial};
use super::grid::{GridAxis, Varied};
use super::values::rounded;
use crate::diagnostics::{Error, Log, located};
use crate::results::Results;

pub(crate) struct Study {
    pub(super) axes: Vec<GridAxis>,
    /// The names given to `--show`.
    pub(super) show: Vec<String>,
    pub(super) trials: Vec<Trial>,
    pub(super) families: Vec<Family>,
    pub(super) reference: Reference,
    /// The messages of the study itself, and of none of its runs.
    pub(super) log: Log,
}

impl Study {
    pub fn runs(&self) -> usize {
        self.trials.len()
    }

    pub(super) fn variables(&self) -> impl Iterator<Item = &Varied> {
        self.axes.iter().flat_map(|axis| &axis.variables)
    }

    /// Whether an axis is of frequencies, headings or seas.
    pub(super) fn varies_waves(&self, axis: usize) -> bool {
        self.axes[axis].variables.iter().filter_map(Varied::option).any(|it| it.is_condition)
    }

    /// A run that is known to have been solved.
    pub(super) fn run(&self, run: usize) -> &SolvedRun {
        self.trials[run].solved()
    }

    /// A run's name, as in `order=3, enrich=none`.
    pub(super) fn name(&self, run: usize) -> String {
        let trial = &self.trials[run];
        let values = self.axes.iter().zip(&trial.place).flat_map(|(axis, &step)| axis.at(step));
        let values =
            values.map(|(variable, value)| format!("{}={}", variable.name, rounded(value)));
        values.collect::<Vec<_>>().join(", ")
    }

    /// Each run that was solved, with its index.
    pub(super) fn solved(&self) -> impl Iterator<Item = (usize, &Results)> + Clone {
        let trials = self.trials.iter().enumerate();
        trials.filter_map(|(index, trial)| Some((index, trial.results()?)))
    }

    /// Whether some runs differ only in the mesh or the method.
    pub(super) fn varies_method(&self) -> bool {
        self.families.iter().any(|family| family.runs.len() > 1)
    }

    /// Whether some runs solve different families.
    pub(super) fn varies_design(&self) -> bool {
        self.families.len() > 1 || !self.varies_method()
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
        let failure = |run: usize| {
            let error = self.trials[run].outcome.as_ref().err()?.clone();
            Some(located(self.name(run))(error))
        };
        (0..self.trials.len()).filter_map(failure).collect()
    }
}
