//! `xfem solve`.

use std::time::Instant;

use super::args::CaseArgs;
use super::outcome::Outcome;
use super::progress::Bar;
use super::setup::{open_directory, use_threads};
use super::{print, summary};
use crate::analysis::Analysis;
use crate::case::is_a_range;
use crate::diagnostics::{Log, Progress};
use crate::output::report::ReportHeading;
use crate::output::run::{ALWAYS_WRITTEN, JOB};
use crate::output::selection::{self, FieldChoice};
use crate::settings::Settings;

pub(super) const EXAMPLES: &str = "\
Examples:
  xfem solve section.msh
  xfem solve section.msh --omega 0.5:3:26,inf --tolerance 1e-7
  xfem solve section.geo --set beam=12 --period 4:16:25
  xfem solve barge.msh --mass auto --cog 0,-0.5 --gyration 3 --sea 2,8
  xfem solve drawing.msh --unit mm --group Rumpf=body --centre -1,-0.5
  xfem solve case.toml --order 5";

pub(super) fn run(args: &CaseArgs) -> Outcome {
    let start = Instant::now();
    let mut case = args.case()?;
    use_threads(case.threads)?;
    let out = case.out_or("results");
    let directory = open_directory(&out, JOB, ALWAYS_WRITTEN)?;

    let bar = Bar::new(case.quiet);
    bar.show(Progress { stage: "reading", fraction: 0.0 });
    let mut log = Log::default();
    let mut reading = 0.0;
    let solved = case.mesh(&mut log).and_then(|mesh| {
        reading = start.elapsed().as_secs_f64();
        let mut analysis = Analysis::logged(&mesh, &case.settings, &mut log)?;
        if matches!(case.fields, FieldChoice::None) {
            analysis = analysis.without_fields();
        }
        drop(mesh);
        analysis.run_with_progress(|progress| bar.show(progress))
    });
    let mut run = match solved {
        Ok(run) => run,
        Err(error) => {
            drop(bar);
            print::messages(&log.warnings, &log.notes, case.quiet);
            return Err(error.into());
        }
    };

    bar.show(Progress { stage: "writing", fraction: 1.0 });
    let solved = Instant::now();
    let mut late = Log::default();
    let fields = selection::chosen(&run, &case.fields, &mut late);
    run.results.notes.extend(late.notes);
    // The frequencies that were chosen for the user are part of what repeats the run, unless they
    // are too uneven to write as a range.
    let asked = case.settings.omega;
    let solved_omega = &run.results.settings.omega;
    let omega = if is_a_range(solved_omega) { solved_omega.clone() } else { asked };
    case.settings = Settings { omega, ..run.results.settings.clone() };
    let heading =
        ReportHeading { title: case.name.clone(), command: Some(case.command("solve", &[])) };
    let report = run.write_details(&directory, heading, &fields)?;
    run.results.seconds.extend([
        ("read".to_owned(), reading),
        ("write".to_owned(), solved.elapsed().as_secs_f64()),
        ("total".to_owned(), start.elapsed().as_secs_f64()),
    ]);
    let json = run.write_summary(directory, &report)?;
    drop(bar);

    if case.json {
        print::out(&json)?;
    } else if !case.quiet {
        print::out(&summary::of(&run, &case.name, &out, case.all_tables))?;
    }
    print::messages(&run.results.warnings, &run.results.notes, case.quiet);
    Ok(())
}
