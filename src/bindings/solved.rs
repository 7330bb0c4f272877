//! One run, from its keywords to all that can be asked of it once it is solved.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::arrays::LabelledArrays;
use super::job::Task;
use super::results::RunResults;
use crate::analysis::{Analysis, KeptSolution, Run};
use crate::case::{Case, Keyword, Opt, OptionGroup, Source};
use crate::cli::summary;
use crate::diagnostics::{Log, Message, Progress, Result};
use crate::mesh::Mesh;
use crate::output::directory::Directory;
use crate::output::json::to_json;
use crate::output::report::ReportHeading;
use crate::output::run::{ALWAYS_WRITTEN, JOB};
use crate::output::selection;
use crate::quantities::{Aspect, Over, Record};
use crate::results::{Frequency, Results};
use crate::settings::Settings;
use crate::settings::validate::bad;

/// An input with its options, ready to solve.
#[derive(Clone)]
pub struct Problem {
    pub(super) case: Case,
}

impl Problem {
    /// Opens any input that the command takes, and lays keywords over it.
    pub fn new(input: &Path, keywords: &[Keyword]) -> Result<Self> {
        let case = Case::open(input)?.with_keywords(keywords)?;
        case.settings.validate()?;
        Ok(Self { case })
    }

    /// The same problem with another design. It refuses a keyword that is no part of a design.
    pub fn with_design(&self, keywords: &[Keyword]) -> Result<Self> {
        for (name, _) in keywords {
            if Opt::of_keyword(name)?.iter().all(|option| option.group != OptionGroup::Design) {
                return Err(bad(format!(
                    "{name} is no part of the design, and `respond` changes only masses, restraints, devices and seas; give it to `xfem.solve`"
                )));
            }
        }
        // The first run's files stay as they are.
        let case = Case { out: None, ..self.case.clone() }.with_keywords(keywords)?;
        case.settings.validate()?;
        Ok(Self { case })
    }

    /// The number of threads that was asked for.
    pub fn threads(&self) -> Option<usize> {
        self.case.threads
    }

    /// Whether progress and notes are to be left out.
    pub fn is_quiet(&self) -> bool {
        self.case.quiet
    }

    /// The directory for the results, if one was named.
    pub fn out(&self) -> Option<PathBuf> {
        self.case.out.clone()
    }

    /// Meshes and solves it.
    pub fn solve(&self, task: Task) -> Result<Solved> {
        self.solve_on(Meshed::of(&self.case, task.log)?, task)
    }

    fn solve_on(&self, meshed: Arc<Meshed>, task: Task) -> Result<Solved> {
        let analysis = Analysis::logged(&meshed.mesh, &self.case.settings, task.log)?;
        let (run, kept) = KeptSolution::solve(analysis, task.progress)?;
        Ok(Solved { problem: self.clone(), meshed, run: Arc::new(run), kept })
    }
}

/// A case's mesh, with what is needed to solve on it again.
struct Meshed {
    mesh: Mesh,
    /// What reading the case and meshing it had to say.
    log: Log,
    /// Those of the notes that are on the case's spectra.
    notes_on_spectra: Vec<Message>,
    /// The checksum of the file that it came from, if there is one.
    checksum: Option<u32>,
}

impl Meshed {
    fn of(case: &Case, log: &mut Log) -> Result<Arc<Self>> {
        let checksum = checksum(&case.input);
        Ok(Arc::new(Self {
            mesh: case.mesh(log)?,
            log: log.clone(),
            notes_on_spectra: notes_on_spectra(&case.settings),
            checksum,
        }))
    }
}

/// A pipe can be read only once, so it has no checksum.
fn checksum(path: &Path) -> Option<u32> {
    path.is_file().then(|| std::fs::read(path).ok()).flatten().map(|bytes| crc32fast::hash(&bytes))
}

/// A run with its solution.
pub struct Solved {
    problem: Problem,
    meshed: Arc<Meshed>,
    run: Arc<Run>,
    kept: KeptSolution,
}

impl Solved {
    /// What was solved.
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The results.
    pub fn results(&self) -> RunResults {
        RunResults::of(&self.run)
    }

    /// A number that changes with the input's file, its constants and the settings.
    pub fn fingerprint(&self) -> u32 {
        let Case { settings, constants, .. } = &self.problem.case;
        crc32fast::hash(format!("{:?} {constants:?} {settings:?}", self.meshed.checksum).as_bytes())
    }

    /// The run of another design: on the kept solution if that serves, and otherwise on a new one.
    pub fn respond(&self, problem: &Problem, task: Task) -> Result<Self> {
        let case = &problem.case;
        if let Some((mut run, kept)) =
            self.kept.respond(&self.meshed.mesh, &case.settings, task.progress, task.log)?
        {
            self.exchange_notes_on_spectra(&case.settings, &mut run.results.notes);
            return Ok(Self {
                problem: problem.clone(),
                meshed: Arc::clone(&self.meshed),
                run: Arc::new(run),
                kept,
            });
        }
        // The water that xfem draws depends on the design's seas and its equilibrium. Any other mesh stays as it was read.
        if let Source::Msh(_) | Source::Geo(_) = Source::of(&case.input) {
            *task.log = self.meshed.log.clone();
            self.exchange_notes_on_spectra(&case.settings, &mut task.log.notes);
            let meshed = Meshed {
                mesh: self.meshed.mesh.clone(),
                log: task.log.clone(),
                notes_on_spectra: notes_on_spectra(&case.settings),
                checksum: self.meshed.checksum,
            };
            return problem.solve_on(Arc::new(meshed), task);
        }
        if checksum(&case.input) != self.meshed.checksum {
            return Err(bad(format!(
                "this design needs a new mesh, and {} has changed since the run was solved; give it to `xfem.solve`",
                case.input.display()
            )));
        }
        problem.solve(task)
    }

    /// Puts the notes from reading other settings' spectra in the place of those that came with the mesh.
    fn exchange_notes_on_spectra(&self, settings: &Settings, notes: &mut Vec<Message>) {
        notes.retain(|note| !self.meshed.notes_on_spectra.contains(note));
        notes.splice(0..0, notes_on_spectra(settings));
    }

    /// The flow at some points (x, y, azimuth), as probes there would give it, at the entries of the
    /// results' frequencies with these indices. Each heading must have the same frequencies among them.
    /// A point outside the water is an error if `must_be_wet`, and otherwise has no values.
    pub fn sample(
        &self,
        waves: &[usize],
        points: &[[f64; 3]],
        must_be_wet: bool,
    ) -> Result<LabelledArrays> {
        let all = &self.run.results;
        if !all.settings.axisymmetric && points.iter().any(|point| point[2] != 0.0) {
            return Err(bad(
                "a point has an azimuth, which only a body of revolution has; give each point as (x, y)",
            ));
        }
        let mut frequencies = Vec::new();
        for &wave in waves {
            crate::stop::checkpoint();
            let flows =
                self.run.flows_at(wave, points.iter().map(|&[x, y, azimuth]| ([x, y], azimuth)));
            let or_dry =
                |flow: Result<_>| if must_be_wet { flow } else { flow.or(Ok(BTreeMap::new())) };
            let probes = flows.into_iter().map(or_dry).collect::<Result<_>>()?;
            frequencies.push(Frequency { probes, ..all.frequencies[wave].clone() });
        }
        let probes = points.iter().map(|&[x, y, _]| [x, y]).collect();
        let settings = Settings { probes, probe_azimuths: Vec::new(), ..all.settings.clone() };
        let results = Results { settings, frequencies, qtf: None, ..all.clone() };
        Ok(LabelledArrays::of(&results, |quantity| {
            quantity.record() == Record::Wave
                && (quantity.over == Over::Probes || quantity.aspect == Aspect::Condition)
        }))
    }

    fn heading(&self) -> ReportHeading {
        ReportHeading { title: self.problem.case.name.clone(), command: None }
    }

    /// The text of `report.html`.
    pub fn report(&self) -> String {
        self.run.report(self.heading(), &[]).to_html(&self.run)
    }

    /// What the command prints.
    pub fn summary(&self) -> String {
        let case = &self.problem.case;
        match case.json {
            true => to_json(&self.run.results),
            false => summary::answers(&self.run, &case.name, case.all_tables),
        }
    }

    /// Writes what the command writes, and returns the notes on the choice of the fields. The keywords
    /// may choose those anew.
    pub fn write(&self, path: &Path, keywords: &[Keyword], task: Task) -> Result<Vec<Message>> {
        let choice = self.problem.case.clone().with_keywords(keywords)?.fields;
        let waiting =
            || (task.progress)(Progress { stage: "waiting for another run", fraction: 0.0 });
        let directory = Directory::open(path, JOB, ALWAYS_WRITTEN, &waiting)?;
        (task.progress)(Progress { stage: "writing", fraction: 0.0 });
        let fields = selection::chosen(&self.run, &choice, task.log);
        let report = self.run.write_details(&directory, self.heading(), &fields)?;
        crate::stop::checkpoint();
        self.run.write_summary(directory, &report)?;
        Ok(task.log.notes.clone())
    }
}

fn notes_on_spectra(settings: &Settings) -> Vec<Message> {
    let mut notes = Vec::new();
    for note in settings.spectra.iter().flat_map(|spectrum| &spectrum.notes) {
        if !notes.contains(note) {
            notes.push(note.clone());
        }
    }
    notes
}
