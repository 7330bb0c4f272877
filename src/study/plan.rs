//! The grid of a study, and the running of its points.

use std::path::Path;

use super::batch::Runner;
use super::families::{self, Reference, Trial};
use super::grid::{GridAxis, Target, Varied};
use super::meshes::MeshStore;
use super::names::check_names;
use super::trials::Study;
use super::values::within_limit;
use crate::case::{Case, OptionGroup, Source};
use crate::diagnostics::{Error, Log, Progress, Result, listed};
use crate::input::offsets::{Scale, stations};
use crate::results::Results;

/// What the user asks of a study.
pub(crate) struct StudyRequest {
    pub axes: Vec<GridAxis>,
    /// The names of the columns to print and plot. If empty, a few that suit the study.
    pub show: Vec<String>,
    pub reference: Option<Reference>,
}

pub(crate) struct StudyPlan {
    request: StudyRequest,
    /// Each point of the grid with its case. The last axis runs fastest.
    points: Vec<(Vec<usize>, Result<Case>)>,
    log: Log,
}

fn bad(message: String) -> Error {
    Error::new("bad-study", message)
}

impl StudyRequest {
    pub fn variables(&self) -> impl Iterator<Item = &Varied> {
        self.axes.iter().flat_map(|axis| &axis.variables)
    }

    /// The first of the inputs, if they are varied.
    pub fn first_input(&self) -> Option<&str> {
        let mut first = self.axes.iter().flat_map(|axis| axis.at(0));
        first.find(|(variable, _)| matches!(variable.target, Target::Input)).map(|(_, it)| it)
    }

    fn check(&self) -> Result<()> {
        within_limit(self.axes.iter().fold(1, |runs, axis| axis.steps.len().saturating_mul(runs)))?;
        // Of two options that set the same thing, the later one would win in silence.
        let settings: Vec<_> = self.axes.iter().flat_map(GridAxis::settings).collect();
        for (index, (setting, name)) in settings.iter().enumerate() {
            if let Some((_, other)) = settings[..index].iter().find(|it| it.0 == *setting) {
                return Err(bad(format!("{other} and {name} set the same thing; vary one")));
            }
        }
        Ok(())
    }

    /// Puts the table's stations in the place of `station=all`.
    fn list_stations(&mut self, case: &Case, log: &mut Log) -> Result<()> {
        let is_all = |axis: &GridAxis| {
            matches!(&axis.variables[..], [only] if only.is_constant("station"))
                && matches!(&axis.steps[..], [only] if only[0].eq_ignore_ascii_case("all"))
        };
        let Some(index) = self.axes.iter().position(is_all) else { return Ok(()) };
        let (Source::Offsets(path), None) = (Source::of(&case.input), self.first_input()) else {
            return Err(bad("station=all needs one table of offsets as INPUT".into()));
        };
        let is_varied = |name: &str| self.variables().any(|variable| variable.is_constant(name));
        let has_draft = case.constants.contains_key("draft") || is_varied("draft");
        let waterline = match case.constants.get("waterline").and_then(|it| it.number()) {
            _ if has_draft || is_varied("waterline") || is_varied("heel") => f64::INFINITY,
            given => given.unwrap_or(0.0),
        };
        let [wet, dry] =
            stations(path, waterline, Scale::new(case.settings.unit, &case.constants))?;
        if !wet.is_empty() && !dry.is_empty() {
            let names = listed(&dry);
            let message =
                format!("these stations have no width under water, and are left out: {names}");
            log.note("stations-dry", message);
        }
        // If all are dry the waterline is wrong, and their runs will say so.
        let names = if wet.is_empty() { dry } else { wet };
        self.axes[index].steps = names.into_iter().map(|name| vec![name]).collect();
        Ok(())
    }
}

impl StudyPlan {
    /// `with_input` gives the case for a value of `--vary input`.
    pub fn new(
        case: &Case,
        with_input: &dyn Fn(&Path) -> Result<Case>,
        mut request: StudyRequest,
    ) -> Result<Self> {
        let mut log = Log::default();
        request.list_stations(case, &mut log)?;
        request.check()?;
        let mut places = vec![Vec::new()];
        for axis in &request.axes {
            let longer = |place: Vec<usize>| {
                (0..axis.steps.len()).map(move |step| [&place[..], &[step]].concat())
            };
            places = places.into_iter().flat_map(longer).collect();
        }
        let case_at = |place: &[usize]| {
            let steps = || request.axes.iter().zip(place.iter().copied());
            let mut values = steps().flat_map(|(axis, step)| axis.at(step));
            let mut case = match values.find(|(it, _)| matches!(it.target, Target::Input)) {
                Some((_, input)) => with_input(input.as_ref())?,
                None => case.clone(),
            };
            steps().try_for_each(|(axis, step)| axis.apply(step, &mut case))?;
            Ok(case)
        };
        let points = places.into_iter().map(|place| (place.clone(), case_at(&place))).collect();
        Ok(Self { request, points, log })
    }

    /// Fails only if a name to show is none of the results.
    pub fn run(mut self, progress: impl Fn(Progress) + Sync) -> Result<Study> {
        self.share_frequencies();
        let Self { request, mut points, log } = self;
        let runner = Runner {
            varies_threads: request.variables().any(|variable| variable.is_option("threads")),
            meshes: MeshStore::new(request.variables().any(|variable| {
                variable.option().is_none_or(|option| option.group == OptionGroup::Mesh)
            })),
            progress: &progress,
        };
        let results_differ = request.variables().any(|variable| match &variable.target {
            Target::Option(option) => option.adds_results,
            Target::Constant(name) => name == "bodies",
            Target::Input => true,
        });
        let names = if results_differ { &[] } else { &request.show[..] };
        let check = |results: &Results| check_names(names, results);
        let mut cases: Vec<_> = points.iter_mut().filter_map(|(_, it)| it.as_mut().ok()).collect();
        families::fix_radii(&mut cases, &runner);
        let cases: Vec<&Case> = points.iter().filter_map(|(_, case)| case.as_ref().ok()).collect();
        let mut outcomes = runner.solve_checked("solving", &cases, &check)?.into_iter();
        let mut trials = Vec::new();
        for (place, case) in points {
            let outcome =
                case.and_then(|it| Ok((it, outcomes.next().expect("one for each case")?)));
            trials.push(Trial { place, outcome });
        }

        let mut families = families::group(&trials);
        families::align_frequencies(&mut trials, &families, &runner);
        // A run may have failed the second time.
        if families.iter().flat_map(|it| &it.runs).any(|&run| trials[run].outcome.is_err()) {
            families = families::group(&trials);
        }
        // Designs alone are not compared with anything, unless the user asks.
        let has_comparisons = families.iter().any(|family| family.runs.len() > 1);
        let usual = if has_comparisons { Reference::Converged } else { Reference::Finest };
        let reference = request.reference.unwrap_or(usual);
        if reference == Reference::Converged {
            families::converge(&trials, &mut families, &runner);
        }
        Ok(Study { axes: request.axes, show: request.show, trials, families, reference, log })
    }

    /// Runs are best compared at the same frequencies, so one mesh chooses for all. But where a body
    /// floats or there is a sea, each run needs those of its own resonances and spectrum.
    fn share_frequencies(&mut self) {
        let has_stations = self.request.variables().any(|it| it.is_constant("station"));
        let cases = self.points.iter_mut().filter_map(|(_, case)| case.as_mut().ok());
        let is_free = |case: &&mut Case| {
            let settings = &case.settings;
            let mut bodies = settings.bodies.values().chain([&settings.body]);
            settings.omega.is_empty()
                && !settings.has_seas()
                && settings.scatter.is_none()
                && bodies.all(|body| body.mass.is_none())
        };
        let mut cases: Vec<&mut Case> = cases.filter(is_free).collect();
        if has_stations {
            // A hull's end is a sliver, whose frequencies suit no other station.
            let middle = cases.len() / 2;
            cases.rotate_left(middle);
        }
        let chosen = cases.iter().find_map(|case| case.analysis(&mut Log::default()).ok());
        let omega = chosen.map(|analysis| analysis.first_frequencies()).unwrap_or_default();
        cases.iter_mut().for_each(|case| case.settings.omega = omega.clone());
    }
}
