//! INPUT and the options of a run, as the commands that take a case share them.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command, ValueHint, value_parser};

use super::{Failure, Outcome};
use crate::input::case::{Case, Form, OPTIONS, Opt, located};

pub(super) struct CaseArgs {
    input: PathBuf,
    flags: Vec<(&'static Opt, Vec<String>)>,
}

impl CaseArgs {
    /// The case that INPUT names, with the flags laid over it.
    pub fn case(&self) -> Outcome<Case> {
        let case = self.unchecked_case()?;
        case.settings.validate().map_err(|error| {
            // Options that clash are bad usage, unless the case file alone has the clash.
            match Case::open(&self.input).and_then(|file| file.settings.validate()) {
                Ok(()) => Failure::Usage(error),
                Err(_) => Failure::Job(located(self.input.display())(error)),
            }
        })?;
        Ok(case)
    }

    /// As [`Self::case`], but its options need not yet fit together.
    pub fn unchecked_case(&self) -> Outcome<Case> {
        let mut case = Case::open(&self.input)?;
        for (option, values) in &self.flags {
            let values: Vec<&str> = values.iter().map(String::as_str).collect();
            let blame = located(format!("--{}", option.name));
            case.replace(option, &values).map_err(blame).map_err(Failure::Usage)?;
        }
        Ok(case)
    }
}

fn flag(option: &'static Opt) -> Arg {
    let arg = Arg::new(option.name).long(option.name).aliases(option.aliases);
    let arg = arg.help(option.help).help_heading(option.heading);
    // A value may start with a minus sign, which a path is likelier to do by mistake.
    let with_value =
        |arg: Arg| arg.value_name(option.value).allow_hyphen_values(option.name != "out");
    let arg = match option.form {
        Form::Switch => arg.action(ArgAction::SetTrue).overrides_with(option.name),
        Form::Single => with_value(arg).overrides_with(option.name),
        Form::Repeated | Form::Named => with_value(arg).action(ArgAction::Append),
    };
    match option.name {
        "period" => arg.conflicts_with("omega"),
        "element" => arg.conflicts_with("order"),
        "out" => arg.value_hint(ValueHint::DirPath),
        "quiet" => arg.short('q'),
        _ => arg,
    }
}

impl clap::Args for CaseArgs {
    fn augment_args(command: Command) -> Command {
        let input = Arg::new("INPUT").required(true).value_parser(value_parser!(PathBuf)).help(
            "A Gmsh mesh (.msh) or geometry (.geo), a case file (.toml), offsets (.csv), or stock:SHAPE",
        );
        command.arg(input).args(OPTIONS.iter().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for CaseArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |option: &Opt| match option.form {
            Form::Switch => matches.get_flag(option.name).then(|| vec!["true".to_owned()]),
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
