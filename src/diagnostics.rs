//! Coded errors, warnings and notes, the wording that they share, and progress.

use std::fmt::{self, Display};

use serde::{Deserialize, Serialize};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a job could not be done: the cause, the place and the cure.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Error {
    /// A stable name, under which `docs/troubleshooting.md` explains the error.
    pub code: &'static str,
    /// What is wrong, where, and what to do about it.
    pub message: String,
}

impl Error {
    pub(crate) fn new(code: &'static str, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

impl Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// A warning (the result may be wrong) or a note (something was inferred or repaired).
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Message {
    /// A stable name, under which `docs/troubleshooting.md` explains the message.
    pub code: String,
    /// What was found, where, and what to do about it.
    pub message: String,
}

/// The warnings and notes gathered so far.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Log {
    /// Why a result may be wrong.
    pub warnings: Vec<Message>,
    /// What was inferred or repaired.
    pub notes: Vec<Message>,
}

impl Log {
    pub(crate) fn append(&mut self, other: &Self) {
        self.warnings.extend_from_slice(&other.warnings);
        self.notes.extend_from_slice(&other.notes);
    }

    /// Appends the messages whose codes the log does not have yet.
    pub(crate) fn append_new_codes(&mut self, other: &Self) {
        for (known, more) in
            [(&mut self.warnings, &other.warnings), (&mut self.notes, &other.notes)]
        {
            for message in more {
                if known.iter().all(|earlier| earlier.code != message.code) {
                    known.push(message.clone());
                }
            }
        }
    }

    pub(crate) fn warn(&mut self, code: &'static str, message: impl Into<String>) {
        self.warnings.push(Message { code: code.into(), message: message.into() });
    }

    pub(crate) fn note(&mut self, code: &'static str, message: impl Into<String>) {
        self.notes.push(Message { code: code.into(), message: message.into() });
    }
}

/// Is told of each stage of a solution, and of the share of its work that is done.
pub(crate) type Reporter<'a> = &'a (dyn Fn(&'static str, f64) + Sync);

/// The reporter of a part of some work, which takes that work from one share done to another.
pub(crate) fn within(whole: Reporter, from: f64, to: f64) -> impl Fn(&'static str, f64) + Sync {
    move |stage, fraction| whole(stage, from + (to - from) * fraction)
}

/// How far a run has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// What is being done, in a word or two.
    pub stage: &'static str,
    /// The share of the run's expected work that is done, from 0 to 1. It never falls.
    pub fraction: f64,
}

/// A number as messages show it: six significant digits at most, and no trailing zeros.
pub(crate) fn short(value: f64) -> String {
    let rounded: f64 = format!("{value:.5e}").parse().unwrap_or(value);
    if rounded != 0.0 && !(1e-4..1e9).contains(&rounded.abs()) {
        format!("{rounded:e}")
    } else {
        format!("{}", rounded + 0.0)
    }
}

/// A number to four significant digits.
pub(crate) fn figures(value: f64) -> String {
    short(format!("{value:.3e}").parse().unwrap_or(value))
}

/// A place as messages show it. Round-off in one coordinate shows as zero.
pub(crate) fn place(x: f64, y: f64) -> String {
    let noise = 1e-7 * x.abs().max(y.abs()).max(1e-3);
    let clean = |value: f64| short(if value.abs() < noise { 0.0 } else { value });
    format!("({}, {})", clean(x), clean(y))
}

/// What to say of a value that is out of its range, or is not a number.
pub(crate) fn out_of_range(name: &str, value: f64, least: f64, most: f64) -> Option<String> {
    (!(least..=most).contains(&value)).then(|| {
        let (value, least, most) = (short(value), short(least), short(most));
        format!("{name} is {value}; give a value from {least} to {most}")
    })
}

/// Says where an error arose, such as in a file, in a flag or on a line.
pub(crate) fn located(place: impl Display) -> impl FnOnce(Error) -> Error {
    move |error| Error { message: format!("{place}: {}", error.message), ..error }
}

/// `1 cell`, `2 cells`.
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Items with commas between them. A list too long for a message ends in an ellipsis.
pub(crate) fn listed(items: impl IntoIterator<Item = impl Display>) -> String {
    const MOST_ITEMS: usize = 12;
    let mut items = items.into_iter();
    let mut shown: Vec<String> = items.by_ref().take(MOST_ITEMS).map(|it| it.to_string()).collect();
    if items.next().is_some() {
        shown.push("…".into());
    }
    shown.join(", ")
}

/// The end of a message about a word that is none of `known`: the likely one, or else all of them.
pub(crate) fn suggestion<'a>(word: &str, known: impl IntoIterator<Item = &'a str>) -> String {
    /// The Jaro–Winkler similarity above which a word is taken for a slip in typing.
    const LIKELY: f64 = 0.75;
    let known: Vec<&str> = known.into_iter().collect();
    let likeness = |other: &str| strsim::jaro_winkler(&word.to_lowercase(), &other.to_lowercase());
    match known.iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))) {
        Some(nearest) if likeness(nearest) > LIKELY => format!("did you mean '{nearest}'?"),
        Some(_) => format!("choose from {}", known.join(", ")),
        None => "there is none to choose from".to_owned(),
    }
}
