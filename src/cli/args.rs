//! INPUT and the options of a run, as the commands that take a case share them.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::outcome::{Failure, Outcome};
use crate::case::{Case, OPTIONS, Occurrence, Opt, Syntax};
use crate::diagnostics::located;

pub(super) struct CaseArgs {
    input: PathBuf,
    flags: Vec<(&'static Opt, Vec<String>)>,
}

impl CaseArgs {
    /// The case that INPUT names, with the flags laid over it.
    pub fn case(&self) -> Outcome<Case> {
        let case = self.laid_over(&self.input)?;
        case.settings.validate().map_err(|error| {
            // Options that clash are bad usage, unless the case file alone has the clash.
            match Case::open(&self.input).and_then(|file| file.settings.validate()) {
                Ok(()) => Failure::Usage(error),
                Err(_) => Failure::Job(located(self.input.display())(error)),
            }
        })?;
        Ok(case)
    }

    /// INPUT, which a study may leave out.
    pub fn input(&self) -> Option<&Path> {
        Some(self.input.as_path()).filter(|input| !input.as_os_str().is_empty())
    }

    /// The flags laid over any input. The options need not yet fit together.
    pub fn laid_over(&self, input: &Path) -> Outcome<Case> {
        let mut case = Case::open(input)?;
        for (option, values) in &self.flags {
            let values: Vec<&str> = values.iter().map(String::as_str).collect();
            let blame = located(format!("--{}", option.name));
            let failure = if option.grammar.is_file() { Failure::Job } else { Failure::Usage };
            case.replace(option, &values).map_err(blame).map_err(failure)?;
        }
        Ok(case)
    }
}

/// The arguments, with `--centre -1,-0.5` joined into one so that clap takes the list for a value.
/// To allow any value a leading hyphen would let a flag without its value swallow the next flag.
pub(super) fn with_negatives_joined(arguments: &[OsString]) -> Vec<OsString> {
    let mut words: Vec<OsString> = Vec::new();
    for word in arguments.iter().cloned() {
        let is_negative = matches!(word.as_encoded_bytes(), [b'-', b'0'..=b'9' | b'.', ..]);
        let is_flag = |last: &OsString| match last.as_encoded_bytes() {
            [b'-', b'-', name @ ..] => !name.is_empty() && !name.contains(&b'='),
            _ => false,
        };
        match words.last_mut() {
            Some(last) if is_negative && is_flag(last) => last.extend(["=".into(), word]),
            _ => words.push(word),
        }
    }
    words
}

fn flag(option: &'static Opt) -> Arg {
    let arg = Arg::new(option.name).long(option.name).aliases(option.aliases).short(option.short);
    let arg = arg.help(option.help).help_heading(option.heading);
    if option.is_switch() {
        return arg.action(ArgAction::SetTrue).overrides_with(option.name);
    }
    let arg = arg.value_name(option.grammar.placeholder()).conflicts_with_all(option.in_place_of);
    let arg = match option.occurrence() {
        Occurrence::Single => arg.overrides_with(option.name),
        Occurrence::Repeated | Occurrence::Named => arg.action(ArgAction::Append),
    };
    match option.grammar.syntax {
        Syntax::File => arg.value_hint(ValueHint::FilePath),
        Syntax::Directory => arg.value_hint(ValueHint::DirPath),
        _ => arg,
    }
}

impl clap::Args for CaseArgs {
    fn augment_args(command: Command) -> Command {
        let input = Arg::new("INPUT").required(true).value_parser(value_parser!(PathBuf)).help(
            "A Gmsh mesh (.msh) or geometry (.geo), a case file (.toml), offsets (.csv, .txt), or stock:SHAPE",
        );
        command.arg(input).args(OPTIONS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for CaseArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |option: &Opt| match option.grammar.syntax {
            Syntax::Switch => matches.get_flag(option.name).then(|| vec!["true".to_owned()]),
            _ => Some(matches.get_many::<String>(option.name)?.cloned().collect()),
        };
        Ok(Self {
            input: matches.get_one::<PathBuf>("INPUT").cloned().unwrap_or_default(),
            flags: OPTIONS.iter().filter_map(|option| Some((option, values(option)?))).collect(),
        })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|args| *self = args)
    }
}
