//! Which columns a study prints and plots.

use super::errors::nonzero_values;
use super::names::named;
use super::numbers::{RunNumbers, StudyColumn, all_columns};
use super::trials::Study;
use crate::diagnostics::Error;
use crate::modes::{Component, Modes, Motion};
use crate::quantities::table::{
    ABSORBED_POWER, ADDED_MASS, DESIGN_TENSION, DISSIPATION, EQUILIBRIUM, MEAN_FORCE, MEAN_POWER,
    NATURAL_PERIOD, RAO, REFLECTION, SEA_POWER, SEA_REFLECTION, SEA_TRANSMISSION,
    SIGNIFICANT_EXCITATION, SIGNIFICANT_MOTION, SLOSHING_FREQUENCY, TRANSMISSION,
};
use crate::quantities::{Column, Over, Quantity, Reading};

/// The most columns of one table that are chosen for the user: in a study of designs, and in one
/// of meshes, where each has an error and a rate beside it.
const MOST_FOR_DESIGNS: usize = 4;
const MOST_FOR_MESHES: usize = 2;

/// The number of sloshing frequencies that are chosen.
const SLOSHING_MODES: usize = 2;

/// Runs differ in a column if it changes by more than this share, which their errors seldom reach.
const CHANGE: f64 = 1e-4;

/// What was asked for, with an error for each name that no run has; or else what suits the study.
pub(super) fn shown(study: &Study, runs: &[RunNumbers]) -> (Vec<StudyColumn>, Vec<Error>) {
    let mut shown: Vec<StudyColumn> = Vec::new();
    let mut errors = Vec::new();
    for name in &study.show {
        match named(name, runs) {
            Ok(found) => {
                for column in found {
                    shown.extend((!shown.contains(column)).then(|| column.clone()));
                }
            }
            Err(error) => errors.push(error),
        }
    }
    if shown.is_empty() {
        shown = Chooser::new(study, runs).suitable();
    }
    let shown = shown.into_iter().map(|column| with_state_of_all(column, runs)).collect();
    (shown, errors)
}

/// A column takes its words from one run. In a sea, another run's bodies may be in another state.
fn with_state_of_all(column: StudyColumn, runs: &[RunNumbers]) -> StudyColumn {
    let Some(first) = column.value() else { return column };
    let mut alike =
        runs.iter().filter_map(|run| run.columns.iter().find(|it| **it == column)?.value());
    if alike.all(|other| other.state_words == first.state_words) {
        return column;
    }
    let mut mixed = first.clone();
    mixed.state_words = "floating where a body has a mass".into();
    StudyColumn::of(mixed.into())
}

/// The columns that stand for a mesh: the first body's added mass and mean force in heave, or else
/// the reflection.
pub(super) fn headlines(study: &Study, runs: &[RunNumbers]) -> Vec<StudyColumn> {
    Chooser::new(study, runs).headlines()
}

/// Chooses columns for a user who has named none.
struct Chooser<'a> {
    study: &'a Study,
    runs: &'a [RunNumbers],
    known: Vec<&'a StudyColumn>,
    /// The names of the modes: the heave of each body, then the rotations, then the rest.
    modes: Vec<String>,
}

impl<'a> Chooser<'a> {
    fn new(study: &'a Study, runs: &'a [RunNumbers]) -> Self {
        let mut all = study.solved().map(|(_, results)| Modes::of(results));
        let mut modes = all.find(|modes| !modes.is_empty()).unwrap_or_default().to_vec();
        modes.sort_by_key(|mode| (mode.motion != Motion::Heave, !mode.is_rotation()));
        let modes = modes.into_iter().map(|mode| mode.name).collect();
        Self { study, runs, known: all_columns(runs), modes }
    }

    /// The real values and moduli of a quantity that pass a test.
    fn columns(&self, quantity: &Quantity, passes: impl Fn(&Column) -> bool) -> Vec<StudyColumn> {
        let is_wanted = |column: &Column| {
            column.quantity == quantity && column.reading != Reading::Phase && passes(column)
        };
        let wanted = self.known.iter().filter(|column| column.value().is_some_and(is_wanted));
        wanted.map(|&column| column.clone()).collect()
    }

    /// A quantity's chief columns: one for each mode in the order of `modes`, if it has such.
    fn chief(&self, quantity: &Quantity) -> Vec<StudyColumn> {
        match quantity.over {
            Over::Nothing | Over::Lines => self.columns(quantity, |_| true),
            Over::SloshingModes => self.columns(quantity, |it| it.item.index < SLOSHING_MODES),
            _ => self.modes.iter().flat_map(|mode| self.in_mode(quantity, mode)).collect(),
        }
    }

    /// A quantity's first column in a mode, with no coupling to another.
    fn in_mode(&self, quantity: &Quantity, mode: &str) -> Option<StudyColumn> {
        self.columns(quantity, |column| column.item.name == mode).into_iter().next()
    }

    fn headlines(&self) -> Vec<StudyColumn> {
        let Some(heave) = self.modes.first() else { return self.chief(&REFLECTION) };
        let mean_force = self.columns(&MEAN_FORCE, |column| {
            column.load_case == *heave && column.item.component == Some(Component::Fy)
        });
        self.in_mode(&ADDED_MASS, heave).into_iter().chain(mean_force.into_iter().take(1)).collect()
    }

    /// The first few chief columns of these quantities. Designs must differ in them.
    fn few(&self, quantities: &[&Quantity]) -> Vec<StudyColumn> {
        let mut found: Vec<_> = quantities.iter().flat_map(|it| self.chief(it)).collect();
        if self.study.varies_design() {
            found.retain(|column| self.changes(column));
            found.truncate(MOST_FOR_DESIGNS);
        } else {
            found.truncate(MOST_FOR_MESHES);
        }
        found
    }

    /// The few columns of the first list of quantities that has any.
    fn first_of(&self, choices: &[&[&Quantity]]) -> Vec<StudyColumn> {
        choices.iter().map(|it| self.few(it)).find(|found| !found.is_empty()).unwrap_or_default()
    }

    fn suitable(&self) -> Vec<StudyColumn> {
        let varies_design = self.study.varies_design();
        let mut chosen = self.first_of(&[
            &[&MEAN_POWER],
            &[&SEA_TRANSMISSION, &SEA_POWER, &DESIGN_TENSION, &SIGNIFICANT_MOTION],
            &[&SIGNIFICANT_EXCITATION, &SEA_REFLECTION],
        ]);
        if varies_design && chosen.is_empty() {
            chosen = self.first_of(&[
                &[&ABSORBED_POWER, &RAO],
                &[&TRANSMISSION, &DISSIPATION, &ADDED_MASS],
                &[&REFLECTION],
            ]);
        }
        if varies_design {
            chosen.extend(self.few(&[&EQUILIBRIUM, &NATURAL_PERIOD]));
        }
        chosen.extend(self.few(&[&SLOSHING_FREQUENCY]));
        if !varies_design || chosen.is_empty() {
            chosen.extend(self.headlines().into_iter().filter(|it| self.is_nonzero(it)));
        }
        chosen
    }

    fn is_nonzero(&self, column: &StudyColumn) -> bool {
        let Some(column) = column.value() else { return true };
        self.study.solved().any(|(run, results)| {
            nonzero_values(&self.runs[run], column, results).iter().any(Option::is_some)
        })
    }

    /// Whether a column differs between the runs by more than their errors commonly do.
    fn changes(&self, column: &StudyColumn) -> bool {
        let largest = self.runs.iter().map(|run| run.size(column)).fold(0.0, f64::max);
        let mut solved = self.study.solved().map(|(run, _)| self.runs[run].values(column));
        let Some(first) = solved.next() else { return false };
        let are_apart = |(a, b): (&Option<f64>, &Option<f64>)| {
            a.zip(*b).is_some_and(|(a, b)| (a - b).abs() > CHANGE * largest)
        };
        let differs =
            solved.any(|own| own.len() != first.len() || own.iter().zip(first).any(are_apart));
        differs && self.is_nonzero(column)
    }
}
