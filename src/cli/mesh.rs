//! `xfem mesh`.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, value_parser};

use super::outcome::{Failure, Outcome};
use super::print;
use super::setup::open_directory;
use crate::case::Source;
use crate::case::list::constant;
use crate::diagnostics::{Error, Log, located};
use crate::input::constants::Constants;
use crate::settings::Settings;
use crate::stock::{self, Parameter, SHAPES, Shape};

pub(super) const EXAMPLES: &str = "\
All but the paper's shapes need Gmsh. `xfem mesh SHAPE --help` lists a shape's parameters.

Examples:
  xfem mesh box --beam 10 --draft 3 --depth 30
  xfem mesh offsets hull.csv --draft 4.5 --out hull
  xfem mesh paper-rectangle --nrx 105 --nox 300 --noy 60";

const OFFSETS: &str = "offsets";
const PARAMETERS: &str = "Parameters";

/// The shapes' flags are known only at run time, so they are kept as clap found them.
pub(super) struct MeshArgs(ArgMatches);

pub(super) fn run(MeshArgs(matches): &MeshArgs) -> Outcome {
    let (name, matches) = matches.subcommand().expect("clap requires a shape");
    let mut log = Log::default();
    let (stem, files) = if name == OFFSETS {
        let path = matches.get_one::<PathBuf>("FILE").expect("clap requires a file");
        let values = values(matches, &stock::offset_parameters())?;
        (
            Source::of(path).name(),
            stock::from_offsets(path, &values, &Settings::default(), &mut log),
        )
    } else {
        let shape = Shape::named(name)?;
        (
            name.to_owned(),
            shape.files(&values(matches, &shape.parameters())?, &Settings::default(), &mut log),
        )
    };
    print::messages(&log.warnings, &log.notes, false);
    let files = files.map_err(|error| match error.code {
        "bad-shape" => Failure::Usage(error),
        _ => Failure::Job(error),
    })?;

    let out = matches.get_one::<PathBuf>("out").cloned().unwrap_or(format!("{stem}-mesh").into());
    let directory = open_directory(&out, &format!("mesh {stem}"), &[])?;
    let mut written = String::new();
    for (ending, contents) in [("geo", files.geo.map(Vec::from)), ("msh", Some(files.msh))] {
        if let Some(contents) = contents {
            let name = format!("{stem}.{ending}");
            directory.write(&name, contents)?;
            written += &format!("{}\n", out.join(name).display());
        }
    }
    directory.commit()?;
    Ok(print::out(&written)?)
}

fn values(matches: &ArgMatches, parameters: &[Parameter]) -> Outcome<Constants> {
    let value = |Parameter { name, .. }: &Parameter| {
        let blame = located(format!("--{}", name.replace('_', "-")));
        let value = constant(name, matches.get_one::<String>(name)?).map_err(blame);
        Some(value.map(|value| ((*name).to_owned(), value)))
    };
    parameters.iter().filter_map(value).collect::<Result<_, Error>>().map_err(Failure::Usage)
}

fn with_flags(command: Command, parameters: Vec<Parameter>) -> Command {
    let flag = |Parameter { name, default, help }| {
        let flag = Arg::new(name).long(name.replace('_', "-")).value_name("VALUE");
        let flag = if name.contains('_') { flag.alias(name) } else { flag };
        let help = format!("{help} [default: {default}]");
        flag.help(help).help_heading(PARAMETERS)
    };
    let out = Arg::new("out").long("out").value_name("DIR").value_parser(value_parser!(PathBuf));
    command
        .arg(out.help("The output directory [default: SHAPE-mesh]"))
        .args(parameters.into_iter().map(flag))
}

impl clap::Args for MeshArgs {
    fn augment_args(command: Command) -> Command {
        // Deferred, so that the other commands do not pay for reading the templates.
        let shapes = SHAPES.iter().map(|shape| {
            Command::new(shape.name).about(shape.about).defer(|command| {
                let parameters = Shape::named(command.get_name()).map(Shape::parameters);
                with_flags(command, parameters.unwrap_or_default())
            })
        });
        let offsets =
            Command::new(OFFSETS).about("A section from a table of offsets").defer(|command| {
                let file = Arg::new("FILE").required(true).value_parser(value_parser!(PathBuf));
                let help = "Points along a section or half of it, or the offsets of a whole hull";
                with_flags(command.arg(file.help(help)), stock::offset_parameters())
            });
        let command = command.subcommands(shapes).subcommand(offsets).subcommand_required(true);
        command
            .subcommand_value_name("SHAPE")
            .subcommand_help_heading("Shapes")
            .disable_help_subcommand(true)
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl clap::FromArgMatches for MeshArgs {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        Ok(Self(matches.clone()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        self.0 = matches.clone();
        Ok(())
    }
}
