//! The command line: options in, library calls, printing.

mod args;
mod check;
mod mesh;
mod outcome;
mod paper;
mod print;
mod progress;
mod setup;
mod solve;
mod study;
pub(crate) mod summary;
mod usage;

use std::ffi::OsString;

use clap::{CommandFactory, Parser, Subcommand};

use outcome::{Failure, Outcome};

const EXAMPLES: &str = "\
Examples:
  xfem solve section.msh                     Loads over a range of frequencies that suits the body
  xfem solve stock:box --set beam=4          The same for a stock section
  xfem check section.msh                     What was understood, without solving
  xfem mesh keels --beam 10 --draft 3        A .geo to edit, and its mesh
  xfem study section.msh --vary order=2:6:5  A convergence study

Exit status: 0 done, 1 bad input or failure, 2 bad usage.";

/// Wave loads on 2D sections with sharp edges, by extended finite elements.
#[derive(Parser)]
#[command(name = "xfem", version, after_help = EXAMPLES, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
#[command(defer = true)]
enum Command {
    /// Compute added mass, damping, wave forces, motions and mean forces
    #[command(after_help = solve::EXAMPLES)]
    Solve(args::CaseArgs),
    /// Show what was understood of a mesh and what is wrong with it, without solving
    #[command(after_help = check::EXAMPLES)]
    Check(args::CaseArgs),
    /// Write the mesh of a stock section, and a .geo file to edit
    #[command(after_help = mesh::EXAMPLES)]
    Mesh(mesh::MeshArgs),
    /// Repeat a run over some values, with errors, rates and plots
    #[command(after_help = study::EXAMPLES)]
    Study(study::StudyArgs),
    /// Reproduce the tables and figures of the paper that the method comes from
    #[command(after_help = paper::EXAMPLES)]
    Paper(paper::PaperArgs),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(xfem completions bash)")]
    Completions { shell: clap_complete::Shell },
}

/// Runs the `xfem` command, and returns its exit status.
pub fn main() -> u8 {
    main_with(&std::env::args_os().collect::<Vec<_>>())
}

/// The same for these arguments, of which the first is the program's name.
pub fn main_with(arguments: &[OsString]) -> u8 {
    let (error, status) = match run(arguments) {
        Ok(()) => return 0,
        Err(Failure::Job(error)) => (error, 1),
        Err(Failure::Usage(error)) => (error, 2),
    };
    print::error(&error);
    status
}

fn run(arguments: &[OsString]) -> Outcome {
    let cli = Cli::try_parse_from(args::with_negatives_joined(arguments));
    match cli.map_err(usage::error).map_err(Failure::Usage)?.command {
        Command::Solve(args) => solve::run(&args),
        Command::Check(args) => check::run(&args),
        Command::Mesh(args) => mesh::run(&args),
        Command::Study(args) => study::run(&args, arguments),
        Command::Paper(args) => paper::run(&args),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "xfem", &mut script);
            Ok(print::out(&String::from_utf8_lossy(&script))?)
        }
    }
}
