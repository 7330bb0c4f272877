//! `xfem study`.

use super::args::CaseArgs;
use super::outcome::{Failure, Outcome};
use super::print;
use super::progress::Bar;
use super::setup::{open_directory, use_threads};
use crate::case::OPTIONS;
use crate::case::Source;
use crate::case::list::malformed;
use crate::diagnostics::{Error, Progress, Result, located, suggestion};
use crate::output::json::to_json;
use crate::study::{Axis, Plan};

pub(super) const EXAMPLES: &str = "\
Examples:
  xfem study section.msh --vary order=2:6:5 --vary enrich=none,radius
  xfem study section.msh --omega 2 --vary element=q4,q8 --vary refine=0,1,2
  xfem study section.geo --omega 1:3:5 --vary stretch=1.05,1.1,1.2
  xfem study stock:paper-rectangle --omega 3.13 --set truncation=10 --vary nrx=4,8,16";

#[derive(clap::Args)]
pub(super) struct StudyArgs {
    /// An option of solve, or a constant of a .geo file or stock shape, with its values. Repeat
    /// it for a grid
    #[arg(long, value_name = "NAME=LIST", required = true)]
    vary: Vec<String>,
    #[command(flatten)]
    case: CaseArgs,
}

pub(super) fn run(args: &StudyArgs) -> Outcome {
    let case = args.case.unchecked_case()?;
    let axis = |text: &String| {
        let axis = Axis::parse(text)?;
        match (axis.constant(), Source::of(&case.input)) {
            (Some(name), Source::Msh(_)) => {
                let cure = suggestion(name, OPTIONS.iter().map(|option| option.name));
                Err(malformed(format!(
                    "'{name}' is no option, and a mesh has no constants; {cure}"
                )))
            }
            _ => Ok(axis),
        }
    };
    let axes = args.vary.iter().map(axis).collect::<Result<_>>().map_err(located("--vary"));
    let plan = axes.and_then(|axes| Plan::new(case.clone(), axes)).map_err(Failure::Usage)?;
    use_threads(case.threads)?;
    let out = case.out_or("study");
    let directory = open_directory(&out, "study", &["study.csv", "report.html"])?;

    let bar = Bar::new(case.quiet);
    bar.show(Progress { stage: "solving", fraction: 0.0 });
    let study = plan.run(|progress| bar.show(progress));
    drop(bar);
    let (failures, runs) = (study.failures(), study.runs());
    if let [first, ..] = &failures[..]
        && failures.len() == runs
    {
        // There is nothing to write, and an earlier study is worth more.
        return Err(first.clone().into());
    }

    let flags: Vec<_> = args.vary.iter().flat_map(|axis| ["--vary".into(), axis.clone()]).collect();
    let summary = study.write(directory, &case.name, &case.command("study", &flags))?;
    if case.json {
        print::out(&to_json(&summary.details))?;
    } else if !case.quiet {
        let (table, report) = (print::aligned(&summary.runs), out.join("report.html"));
        print::out(&format!(
            "{table}\nErrors are against the finest run. Open {}\n",
            report.display()
        ))?;
    }
    let log = study.log();
    print::messages(&log.warnings, &log.notes, case.quiet);
    failures.iter().for_each(print::error);
    if failures.is_empty() {
        return Ok(());
    }
    let message = format!(
        "{} of {runs} runs failed, as said above; the others are in {}",
        failures.len(),
        out.display()
    );
    Err(Error::new("runs-failed", message).into())
}
