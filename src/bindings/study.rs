//! A study, from keywords to its tables.

use std::path::{Path, PathBuf};

use super::job::Task;
use crate::case::list::malformed;
use crate::case::{Case, Keyword, OPTIONS, Source, flag_texts, in_snake_case};
use crate::diagnostics::{Error, Log, Message, Result, located, suggestion};
use crate::output::directory::Directory;
use crate::study::{GridAxis, Reference, StudyPlan, StudyRequest, Target};

/// The values along one axis of a study's grid.
pub enum VariedValues {
    /// As they would be typed after `--vary NAME=`.
    Typed(String),
    /// For each step, the value of each name in TOML.
    Listed(Vec<Vec<String>>),
}

/// A study that is ready to run.
pub struct StudyJob {
    case: Case,
    /// Whether the case came from an input of its own, and not from the first of those that are varied.
    has_input: bool,
    keywords: Vec<Keyword>,
    request: StudyRequest,
}

/// What a study found.
pub struct StudyTables {
    /// The contents of `study.csv`.
    pub waves: Vec<u8>,
    /// The contents of `seas.csv`, if there are seas.
    pub seas: Option<Vec<u8>>,
    /// The warnings and notes. The warnings start with the error of each run that failed.
    pub log: Log,
}

fn axis(names: &[String], values: &VariedValues) -> Result<GridAxis> {
    let steps = match values {
        VariedValues::Typed(list) => {
            return GridAxis::parse(&format!("{}={list}", names.join("+")));
        }
        VariedValues::Listed(steps) => steps,
    };
    // A value with several items, such as two mooring lines, repeats its name as a flag would.
    let mut first_names = None;
    let mut all_texts = Vec::new();
    for step in steps {
        let mut own_names = Vec::new();
        let mut texts = Vec::new();
        for (name, value) in names.iter().zip(step) {
            texts.extend(flag_texts(name, value)?);
            own_names.resize(texts.len(), name.clone());
        }
        if own_names.is_empty()
            || *first_names.get_or_insert_with(|| own_names.clone()) != own_names
        {
            let names = names.join(" and ");
            return Err(malformed(format!(
                "each value of {names} needs the same number of items, and at least one; give the other values a study of their own"
            )));
        }
        all_texts.push(texts);
    }
    let empty = || malformed(format!("{} has no values; give a list of them", names.join("+")));
    GridAxis::of_values(&first_names.ok_or_else(empty)?, all_texts)
}

fn reference(word: &str) -> Result<Reference> {
    Reference::ALL.into_iter().find(|it| it.name() == word).ok_or_else(|| {
        let cure = suggestion(word, Reference::ALL.map(Reference::name));
        malformed(format!("reference: '{word}' is not a choice; {cure}"))
    })
}

impl StudyJob {
    /// Each axis has the names that change together along it. The input may be left out if it is varied.
    pub fn new(
        input: Option<PathBuf>,
        keywords: Vec<Keyword>,
        axes: &[(Vec<String>, VariedValues)],
        show: Vec<String>,
        reference: Option<&str>,
    ) -> Result<Self> {
        let axes = axes.iter().map(|(names, values)| axis(names, values).map_err(located("vary")));
        let reference = reference.map(self::reference).transpose()?;
        let request = StudyRequest { axes: axes.collect::<Result<_>>()?, show, reference };
        let Some(first) = input.as_deref().or(request.first_input().map(Path::new)) else {
            return Err(malformed(
                "the input is missing; give it as the first argument, or vary it",
            ));
        };
        let case = Case::open(first)?.with_keywords(&keywords)?;
        let is_mesh = matches!(Source::of(&case.input), Source::Msh(_));
        for variable in request.variables().filter(|_| is_mesh && request.first_input().is_none()) {
            if let Target::Constant(name) = &variable.target {
                let names: Vec<String> = OPTIONS.iter().map(|it| in_snake_case(it.name)).collect();
                let cure = suggestion(name, names.iter().map(String::as_str).chain(["input"]));
                return Err(malformed(format!(
                    "vary: '{name}' is no option, and a mesh has no constants; {cure}"
                )));
            }
        }
        Ok(Self { case, has_input: input.is_some(), keywords, request })
    }

    /// The number of threads that was asked for.
    pub fn threads(&self) -> Option<usize> {
        self.case.threads
    }

    /// Whether progress and notes are to be left out.
    pub fn is_quiet(&self) -> bool {
        self.case.quiet
    }

    /// Solves every run, and writes the study's files if a directory was named. It fails if all runs do.
    pub fn run(self, task: Task) -> Result<StudyTables> {
        let Self { case, has_input, keywords, request } = self;
        // A case file brings its own settings. Any other input takes the place of the case's mesh.
        let with_input = |input: &Path| match Case::is_file(input) || !has_input {
            true => Case::open(input)?.with_keywords(&keywords),
            false => Ok(Case { input: input.into(), ..case.clone() }),
        };
        let plan = StudyPlan::new(&case, &with_input, request)?;
        let open =
            |out: &Path| Directory::open(out, "study", &["study.csv", "report.html"], &|| {});
        let directory = case.out.as_deref().map(open).transpose()?;
        let study = plan.run(task.progress)?;
        let failures = study.failures();
        if let [first, ..] = &failures[..]
            && failures.len() == study.runs()
        {
            return Err(first.clone());
        }
        let mut summary = match directory {
            Some(directory) => study.write(directory, &case.name, "")?,
            None => study.summary(),
        };
        let as_warning = |it: Error| Message { code: it.code.into(), message: it.message };
        summary
            .log
            .warnings
            .splice(0..0, failures.into_iter().chain(summary.unknown).map(as_warning));
        let seas = (!summary.seas.rows.is_empty()).then(|| summary.seas.to_csv());
        Ok(StudyTables { waves: summary.waves.to_csv(), seas, log: summary.log })
    }
}
