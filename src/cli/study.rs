//! `xfem study`.

use std::ffi::OsString;
use std::path::Path;

use super::args::CaseArgs;
use super::outcome::{Failure, Outcome};
use super::print;
use super::progress::Bar;
use super::setup::{open_directory, use_threads};
use crate::case::list::malformed;
use crate::case::{Case, OPTIONS, Source, quoted};
use crate::diagnostics::{Error, Progress, Result, located, suggestion};
use crate::output::json::to_json;
use crate::output::report::ReportSection;
use crate::output::table::{Table, Value};
use crate::study::{GridAxis, Reference, StudyPlan, StudyRequest, StudySummary, Target};

pub(super) const EXAMPLES: &str = "\
Examples:
  xfem study section.msh --vary order=2:6:5 --vary enrich=none,radius
  xfem study section.geo --omega 1:3:5 --order 2 --vary stretch=1.05,1.1,1.2 --vary refine=0,1,2
  xfem study stock:box --set depth=12 --sea 1,4 --vary beam=4,6,8 --vary draft=1,2 --show transmission
  xfem study buoy.toml --vary damping=0,1e3:2e4:20,0 --show absorbed_power
  xfem study hull.csv --set waterline=5 --set depth=inf --vary station=all";

/// Headings are wrapped to about this many characters.
const HEADING_WIDTH: usize = 14;

#[derive(clap::Args)]
#[command(mut_arg("INPUT", |input| input.required(false)))]
pub(super) struct StudyArgs {
    /// An option of solve, a constant of a .geo file or stock shape, or input, with its values.
    /// Repeat it for a grid; "A+B=1,2;3,4" changes two together
    #[arg(long, value_name = "NAME=LIST", required = true)]
    vary: Vec<String>,
    /// A column of study.csv or seas.csv, without its unit, to print and plot; repeatable
    #[arg(long, value_name = "NAME")]
    show: Vec<String>,
    /// What errors are against [default: converged]
    #[arg(long, value_name = "finest|converged", ignore_case = true, hide_possible_values = true)]
    reference: Option<Reference>,
    #[command(flatten)]
    case: CaseArgs,
}

impl clap::ValueEnum for Reference {
    fn value_variants<'a>() -> &'a [Self] {
        &Self::ALL
    }

    fn to_possible_value(&self) -> Option<clap::builder::PossibleValue> {
        Some(self.name().into())
    }
}

pub(super) fn run(args: &StudyArgs, arguments: &[OsString]) -> Outcome {
    let axes = args.vary.iter().map(|text| GridAxis::parse(text)).collect::<Result<_>>();
    let axes = axes.map_err(located("--vary")).map_err(Failure::Usage)?;
    let request = StudyRequest { axes, show: args.show.clone(), reference: args.reference };
    let case = base_case(args, &request)?;
    let command = command(args, arguments, &case, &request);
    // A case file brings its own settings. Any other input takes the place of INPUT's mesh.
    let with_input = |input: &Path| match Case::is_file(input) || args.case.input().is_none() {
        true => args.case.laid_over(input).map_err(Failure::into_error),
        false => Ok(Case { input: input.into(), ..case.clone() }),
    };
    let plan = StudyPlan::new(&case, &with_input, request).map_err(|error| match error.code {
        "bad-study" => Failure::Usage(error),
        _ => Failure::Job(error),
    })?;
    use_threads(case.threads)?;
    let out = case.out_or("study");
    let directory = open_directory(&out, "study", &["study.csv", "report.html"])?;

    let bar = Bar::new(case.quiet);
    bar.show(Progress { stage: "solving", fraction: 0.0 });
    let study = plan.run(|progress| bar.show(progress));
    drop(bar);
    let study = study.map_err(Failure::Usage)?;
    let failures = study.failures();
    let runs = study.runs();
    if let [first, ..] = &failures[..]
        && failures.len() == runs
    {
        // There is nothing to write, and an earlier study is worth more.
        return Err(first.clone().into());
    }

    let mut summary = study.write(directory, &case.name, &command)?;
    if case.json {
        print::out(&json(&summary))?;
    } else if !case.quiet {
        let text: String = summary.sections.iter().map(text).collect();
        print::out(&format!("{text}Open {}\n", out.join("report.html").display()))?;
    }
    print::messages(&summary.log.warnings, &summary.log.notes, case.quiet);
    failures.iter().for_each(print::error);
    if failures.is_empty() {
        let last = summary.unknown.pop();
        summary.unknown.iter().for_each(print::error);
        return last.map_or(Ok(()), |error| Err(error.into()));
    }
    summary.unknown.iter().for_each(print::error);
    let message = format!(
        "{} of {runs} runs failed, as said above; the others are in {}",
        failures.len(),
        out.display()
    );
    Err(Error::new("runs-failed", message).into())
}

/// INPUT, or else the first of the inputs that are varied, with the options.
fn base_case(args: &StudyArgs, request: &StudyRequest) -> Outcome<Case> {
    let Some(input) = args.case.input().or(request.first_input().map(Path::new)) else {
        let message = "INPUT is missing; give a mesh, a case file or stock:SHAPE, or --vary input=a.msh,b.msh";
        return Err(Failure::Usage(Error::new("bad-usage", message)));
    };
    let case = args.case.laid_over(input)?;
    let is_mesh = matches!(Source::of(&case.input), Source::Msh(_));
    for variable in request.variables().filter(|_| is_mesh && request.first_input().is_none()) {
        if let Target::Constant(name) = &variable.target {
            let cure = suggestion(name, OPTIONS.iter().map(|option| option.name).chain(["input"]));
            let message =
                format!("--vary: '{name}' is no option, and a mesh has no constants; {cure}");
            return Err(Failure::Usage(malformed(message)));
        }
    }
    Ok(case)
}

/// The command that repeats the study. It needs no case file, unless the inputs are varied.
fn command(
    args: &StudyArgs,
    arguments: &[OsString],
    case: &Case,
    request: &StudyRequest,
) -> String {
    if request.first_input().is_some() {
        let words = arguments.iter().skip(1).map(|word| quoted(&word.to_string_lossy()));
        return format!("xfem {}", words.collect::<Vec<_>>().join(" "));
    }
    let reference = args.reference.map(|reference| reference.name().to_owned());
    let mut flags = Vec::new();
    for (flag, values) in
        [("--vary", &args.vary[..]), ("--show", &args.show), ("--reference", reference.as_slice())]
    {
        flags.extend(values.iter().flat_map(|value| [flag.to_owned(), value.clone()]));
    }
    case.command("study", &flags)
}

fn json(summary: &StudySummary) -> String {
    #[derive(serde::Serialize)]
    struct Tables<'a> {
        #[serde(flatten)]
        waves: &'a Table,
        #[serde(skip_serializing_if = "Option::is_none")]
        seas: Option<&'a Table>,
    }
    let seas = Some(&summary.seas).filter(|seas| !seas.rows.is_empty());
    to_json(&Tables { waves: &summary.waves, seas })
}

/// A section's tables and remarks. One that has only plots has no text.
fn text(section: &ReportSection) -> String {
    if section.tables.is_empty() {
        return String::new();
    }
    let tables: Vec<String> =
        section.tables.iter().map(|it| print::aligned(&narrowed(it))).collect();
    let remarks: String = section.remarks.iter().map(|remark| format!("{remark}\n")).collect();
    format!("{}\n{}{remarks}\n", print::harmless(&section.title), tables.join("\n"))
}

/// The table with its headings wrapped over several rows.
fn narrowed(table: &Table) -> Table {
    let wrapped = |heading: &String| {
        let (words, unit) = heading.split_at(heading.rfind(" [").unwrap_or(heading.len()));
        let mut lines: Vec<String> = Vec::new();
        for word in words.split(' ').chain([unit.trim()]).filter(|word| !word.is_empty()) {
            match lines.last_mut() {
                Some(line) if line.chars().count() + word.chars().count() < HEADING_WIDTH => {
                    *line += &format!(" {word}");
                }
                _ => lines.push(word.into()),
            }
        }
        lines
    };
    let headings: Vec<Vec<String>> = table.header.iter().map(wrapped).collect();
    let height = headings.iter().map(Vec::len).max().unwrap_or(1);
    // Short headings sit on the last row.
    let line = |row: usize| {
        let of = move |lines: &Vec<String>| {
            (row + lines.len()).checked_sub(height).map(|it| lines[it].clone())
        };
        headings.iter().map(of).map(Option::unwrap_or_default)
    };
    let mut narrow = Table::new(line(0));
    (1..height).for_each(|row| narrow.push(line(row).map(Value::Text)));
    narrow.rows.extend(table.rows.iter().cloned());
    narrow
}
