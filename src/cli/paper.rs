//! `xfem paper`.

use std::path::PathBuf;

use super::outcome::Outcome;
use super::print;
use super::progress::Bar;
use super::setup::{open_directory, use_threads};
use crate::paper::Paper;

pub(super) const EXAMPLES: &str = "\
Example:
  xfem paper --out paper-results";

#[derive(clap::Args)]
pub(super) struct PaperArgs {
    /// Where the CSV and SVG files go
    #[arg(long, value_name = "DIR", default_value = "paper-results")]
    out: PathBuf,
    /// Threads to use [default: one for each core]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,
    /// Print nothing but errors
    #[arg(long, short)]
    quiet: bool,
}

pub(super) fn run(args: &PaperArgs) -> Outcome {
    use_threads(args.threads.map(Into::into))?;
    let directory = open_directory(&args.out, "paper", &["comparison.csv"])?;
    let bar = Bar::new(args.quiet);
    let paper = Paper::reproduce(&|progress| bar.show(progress))?;
    for (name, table) in &paper.tables {
        directory.write(&format!("{name}.csv"), table.to_csv())?;
    }
    for (name, chart) in &paper.figures {
        directory.write(&format!("{name}.svg"), chart.to_svg())?;
    }
    directory.write("comparison.csv", paper.comparison.to_csv())?;
    directory.commit()?;
    drop(bar);
    if !args.quiet {
        print::out(&format!(
            "Tables and figures are in {}\n\n{}",
            args.out.display(),
            print::aligned(&paper.comparison)
        ))?;
    }
    Ok(())
}
