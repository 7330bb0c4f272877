//! The grid of a study, and the running of its points.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::axis::Axis;
use super::trials::{Study, Trial};
use crate::analysis::Analysis;
use crate::case::Case;
use crate::diagnostics::{Error, Log, Progress, Result};

const MOST_RUNS: usize = 1000;

pub(crate) struct Plan {
    case: Case,
    axes: Vec<Axis>,
}

impl Plan {
    pub fn new(case: Case, axes: Vec<Axis>) -> Result<Self> {
        let bad = |message: String| Err(Error::new("bad-study", message));
        if axes.iter().map(|axis| axis.values.len() as f64).product::<f64>() > MOST_RUNS as f64 {
            return bad(format!("the grid has more than {MOST_RUNS} runs; vary fewer values"));
        }
        // Of two options that set the same thing, the later one would win in silence.
        let target = |axis: &Axis| match axis.option.map(|option| option.name) {
            Some("period") => "omega".to_owned(),
            Some("element") => "order".to_owned(),
            Some(name @ ("porous" | "reflection" | "surface-damping")) => {
                format!("{name}.{}", axis.values[0].split('=').next().unwrap_or_default().trim())
            }
            Some(name) => name.to_owned(),
            None => format!("set.{}", axis.constant().unwrap_or_default()),
        };
        for (index, axis) in axes.iter().enumerate() {
            if let Some(other) = axes[..index].iter().find(|other| target(other) == target(axis)) {
                return bad(format!(
                    "{} and {} set the same thing; vary one",
                    other.name, axis.name
                ));
            }
        }
        Ok(Self { case, axes })
    }

    /// Every point of the grid, with the last axis running fastest.
    fn places(&self) -> Vec<Vec<usize>> {
        self.axes.iter().fold(vec![Vec::new()], |places, axis| {
            let longer = |place: Vec<usize>| {
                (0..axis.values.len()).map(move |i| [&place[..], &[i]].concat())
            };
            places.into_iter().flat_map(longer).collect()
        })
    }

    fn case_at(&self, place: &[usize]) -> Result<Case> {
        let mut case = self.case.clone();
        self.axes.iter().zip(place).try_for_each(|(axis, &index)| axis.apply(index, &mut case))?;
        Ok(case)
    }

    /// Runs side by side, each on threads of its own so that its time is its own.
    pub fn run(mut self, progress: impl Fn(Progress) + Sync) -> Study {
        let places = self.places();
        if self.case.settings.omega.is_empty() {
            // Runs can be compared only at the same frequencies, so the first mesh chooses for all.
            let chosen = places.iter().find_map(|place| {
                let case = self.case_at(place).ok()?;
                Some(case.analysis(&mut Log::default()).ok()?.settings.omega)
            });
            self.case.settings.omega = chosen.unwrap_or_default();
        }
        let threads = rayon::current_num_threads();
        let workers = if self.varies_threads() { 1 } else { threads.min(places.len()) };
        let slots: Vec<OnceLock<Trial>> = places.iter().map(|_| OnceLock::new()).collect();
        let (next, done) = (AtomicUsize::new(0), AtomicUsize::new(0));
        let work = || {
            // Backwards, since lists tend to end with their longest runs.
            while let Some(index) =
                places.len().checked_sub(next.fetch_add(1, Ordering::Relaxed) + 1)
            {
                slots[index].get_or_init(|| self.trial(&places[index], threads / workers));
                let fraction =
                    (done.fetch_add(1, Ordering::Relaxed) + 1) as f64 / places.len() as f64;
                progress(Progress { stage: "solving", fraction });
            }
        };
        std::thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work))));
        Study {
            axes: self.axes,
            trials: slots.into_iter().filter_map(OnceLock::into_inner).collect(),
        }
    }

    fn varies_threads(&self) -> bool {
        self.axes.iter().any(|axis| axis.option.is_some_and(|option| option.name == "threads"))
    }

    fn trial(&self, place: &[usize], threads: usize) -> Trial {
        let (mut seconds, mut bodies) = (0.0, None);
        let solve = || {
            let (case, mut log) = (self.case_at(place)?, Log::default());
            let threads = case.threads.filter(|_| self.varies_threads()).unwrap_or(threads);
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            pool.map_err(no_threads)?.install(|| {
                let mesh = case.mesh(&mut log)?;
                let start = Instant::now();
                if !case.settings.exports.is_empty() {
                    let message = "a study writes tables, and no files of single runs; leave --export out, or give it to `xfem solve`";
                    return Err(Error::new("cannot-export", message));
                }
                let analysis = Analysis::logged(&mesh, &case.settings, &mut log)?.without_fields();
                let run = analysis.run()?;
                (seconds, bodies) = (start.elapsed().as_secs_f64(), Some(analysis.bodies));
                Ok(run.results)
            })
        };
        let outcome = catch_unwind(AssertUnwindSafe(solve)).unwrap_or_else(|_| {
            Err(Error::new(
                "internal-fault",
                "xfem has a fault; report it, with this study's input",
            ))
        });
        Trial { place: place.to_vec(), seconds, outcome, bodies }
    }
}

pub(crate) fn no_threads(cause: rayon::ThreadPoolBuildError) -> Error {
    Error::new("no-threads", format!("cannot start threads: {cause}; try --threads 1"))
}
