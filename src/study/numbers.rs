//! All the numbers of one run of a study: its results, and their errors and rates.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::quantities::table::{CELLS, HEADING, OMEGA, TIME, UNKNOWNS};
use crate::quantities::{Aspect, Catalogue, Column, Entry, ErrorKind, Reading, Record};
use crate::results::Results;

/// The kinds of quantity whose errors are also measured as a whole.
pub(super) const KINDS: [ErrorKind; 2] = [ErrorKind::Linear, ErrorKind::MeanForce];

/// What an error or a rate is of.
#[derive(Clone)]
pub(super) enum Subject {
    /// The worst among all quantities of a kind.
    Kind(ErrorKind),
    Result(Arc<Column>),
}

#[derive(Clone)]
pub(super) enum Content {
    Value(Arc<Column>),
    Error(Subject),
    Rate(Subject),
}

/// A column of numbers in `study.csv` or `seas.csv`. Runs share a column if its title is the same.
#[derive(Clone)]
pub(super) struct StudyColumn {
    pub content: Content,
    pub record: Record,
    pub key: String,
    /// The key with the unit.
    pub title: String,
}

impl PartialEq for StudyColumn {
    fn eq(&self, other: &Self) -> bool {
        self.record == other.record && self.title == other.title
    }
}

impl Eq for StudyColumn {}

impl Hash for StudyColumn {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.title.hash(state);
    }
}

impl Subject {
    pub fn error(&self) -> StudyColumn {
        self.column("error", Content::Error(self.clone()))
    }

    pub fn rate(&self) -> StudyColumn {
        self.column("rate", Content::Rate(self.clone()))
    }

    fn column(&self, prefix: &str, content: Content) -> StudyColumn {
        let (record, key) = match self {
            Self::Kind(kind) => (Record::Wave, format!("{prefix}.{}", kind.key())),
            Self::Result(column) => {
                (column.quantity.record(), format!("{prefix}.{}", column.key()))
            }
        };
        StudyColumn { content, record, title: key.clone(), key }
    }

    /// The kind of estimate that tells how well a solution knows this.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Kind(kind) => *kind,
            Self::Result(column) => column.quantity.error_kind(),
        }
    }

    /// The title of its error, such as `Scaled error of mean forces`.
    pub fn error_words(&self) -> String {
        match self {
            Self::Kind(kind) => format!("Scaled error of {}", kind.words()),
            Self::Result(column) => format!("{}: error", column.words()),
        }
    }
}

impl StudyColumn {
    pub fn of(column: Arc<Column>) -> Self {
        let record = column.quantity.record();
        Self { record, key: column.key(), title: column.title(), content: Content::Value(column) }
    }

    /// The column of the table of quantities, unless this is an error or a rate.
    pub fn value(&self) -> Option<&Column> {
        match &self.content {
            Content::Value(column) => Some(column),
            Content::Error(_) | Content::Rate(_) => None,
        }
    }

    /// This column as the subject of an error, if it tells of the flow and not of the work.
    pub fn subject(&self) -> Option<Subject> {
        match &self.content {
            Content::Value(column) if column.quantity.aspect == Aspect::Result => {
                Some(Subject::Result(column.clone()))
            }
            _ => None,
        }
    }

    pub fn is_phase(&self) -> bool {
        self.value().is_some_and(|column| column.reading == Reading::Phase)
    }

    /// Whether it is an error, measured or estimated.
    pub fn is_error(&self) -> bool {
        match &self.content {
            Content::Value(column) => column.quantity.aspect == Aspect::Accuracy,
            Content::Error(_) => true,
            Content::Rate(_) => false,
        }
    }

    pub fn words(&self) -> String {
        match &self.content {
            Content::Value(column) => column.words(),
            Content::Error(subject) => subject.error_words(),
            Content::Rate(subject) => format!("{}: rate", subject.error_words()),
        }
    }

    /// Its words and unit, for the head of a table.
    pub fn heading(&self) -> String {
        self.value().map_or_else(|| self.words(), Column::heading)
    }

    /// The label of its axis in a plot.
    pub fn label(&self) -> String {
        match &self.content {
            Content::Value(column) => column.label(),
            Content::Error(Subject::Kind(_)) => "Scaled error".into(),
            Content::Error(Subject::Result(_)) => "Relative error".into(),
            Content::Rate(_) => "Rate".into(),
        }
    }
}

/// A run's value in each column, for each of its waves or seas.
#[derive(Default)]
pub(super) struct RunNumbers {
    /// The columns in the order of the files.
    pub columns: Vec<StudyColumn>,
    values: FxHashMap<StudyColumn, Vec<Option<f64>>>,
}

impl RunNumbers {
    /// The errors and rates have their places, and no values yet.
    pub fn of(results: &Results) -> Self {
        let catalogue = Catalogue::of(results);
        let mut numbers = Self::default();
        for quantity in [&OMEGA, &HEADING, &CELLS, &UNKNOWNS, &TIME] {
            numbers.add(catalogue.entries(quantity));
        }
        let kinds = KINDS.map(Subject::Kind);
        for column in kinds.iter().map(Subject::error).chain(kinds.iter().map(Subject::rate)) {
            numbers.set(column, Vec::new());
        }
        numbers.add(catalogue.entries_where(|it| {
            it.record() == Record::Wave && it.aspect != Aspect::Condition && !it.is_local()
        }));
        numbers.add(catalogue.entries_where(|it| {
            it.record() == Record::Wave && (it.aspect == Aspect::Condition || it.is_local())
        }));
        numbers.add(catalogue.entries_where(|it| it.record() != Record::Wave));
        numbers
    }

    /// A column's values. The list is empty if the run lacks the column.
    pub fn values(&self, column: &StudyColumn) -> &[Option<f64>] {
        self.values.get(column).map_or(&[], Vec::as_slice)
    }

    pub fn value(&self, column: &StudyColumn, row: usize) -> Option<f64> {
        self.values(column).get(row).copied().flatten()
    }

    /// A column's value in one row, or its largest in all.
    pub fn largest(&self, column: &StudyColumn, row: Option<usize>) -> Option<f64> {
        match row {
            Some(row) => self.value(column, row),
            None => self.values(column).iter().flatten().copied().reduce(f64::max),
        }
    }

    /// The largest size among a column's finite values.
    pub fn size(&self, column: &StudyColumn) -> f64 {
        let sizes = self.values(column).iter().flatten().map(|value| value.abs());
        sizes.filter(|size| size.is_finite()).fold(0.0, f64::max)
    }

    pub fn set(&mut self, column: StudyColumn, values: Vec<Option<f64>>) {
        if self.values.insert(column.clone(), values).is_none() {
            self.columns.push(column);
        }
    }

    fn add(&mut self, entries: Vec<Entry>) {
        for (column, values) in entries.iter().flat_map(Entry::columns) {
            self.set(StudyColumn::of(Arc::new(column)), values);
        }
    }
}

/// The columns that any of the runs has, in the order of the files.
pub(super) fn all_columns(runs: &[RunNumbers]) -> Vec<&StudyColumn> {
    let mut seen = FxHashSet::default();
    runs.iter().flat_map(|run| &run.columns).filter(|&column| seen.insert(column)).collect()
}
