//! Solves many cases side by side. Those that can share a solution are one batch.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use rayon::prelude::*;

use super::meshes::MeshStore;
use super::outline::MeshOutline;
use crate::analysis::run_designs;
use crate::case::Case;
use crate::diagnostics::{Error, Progress, Result};
use crate::results::Results;
use crate::stop::{self, StopSignal};

pub(super) struct SolvedRun {
    pub results: Results,
    /// Present if the study has several meshes.
    pub outline: Option<Arc<MeshOutline>>,
}

pub(super) struct Runner<'a> {
    /// Whether each case has its own number of threads. They then run one after the other.
    pub varies_threads: bool,
    pub meshes: MeshStore,
    pub progress: &'a (dyn Fn(Progress) + Sync),
}

/// The indices of the cases that share each solution.
fn batches(cases: &[&Case]) -> Vec<Vec<usize>> {
    let mut batches: Vec<Vec<usize>> = Vec::new();
    for (index, case) in cases.iter().enumerate() {
        let shares = |other: &Case| {
            (&other.input, &other.constants, other.threads)
                == (&case.input, &case.constants, case.threads)
                && other.settings.shares_solution_with(&case.settings)
        };
        match batches.iter_mut().find(|batch| shares(cases[batch[0]])) {
            Some(batch) => batch.push(index),
            None => batches.push(vec![index]),
        }
    }
    batches
}

impl Runner<'_> {
    /// Each case that can be meshed, by its index, with the outline of its mesh if the study has
    /// several. The others fail when they are solved.
    pub fn outlines(&self, cases: &[&Case]) -> Vec<(usize, Option<Arc<MeshOutline>>)> {
        let batches = batches(cases);
        let outline = |batch: &Vec<usize>| {
            let own: Vec<&Case> = batch.iter().map(|&index| cases[index]).collect();
            let meshed = catch_unwind(AssertUnwindSafe(|| self.meshes.mesh(&own))).ok()?.ok()?;
            Some(meshed.outline.clone())
        };
        let of_batches: Vec<_> = batches.par_iter().map(outline).collect();
        let mut outlines = Vec::new();
        for (batch, outline) in batches.iter().zip(of_batches) {
            outlines.extend(batch.iter().filter_map(|&index| Some((index, outline.clone()?))));
        }
        outlines
    }

    pub fn solve(&self, stage: &'static str, cases: &[&Case]) -> Vec<Result<SolvedRun>> {
        self.solve_checked(stage, cases, &|_| Ok(())).expect("the check cannot fail")
    }

    /// Solves the cases. Each batch has threads of its own, so that its time is its own. `check` sees
    /// the first results to come in, and its error stops the rest.
    pub fn solve_checked(
        &self,
        stage: &'static str,
        cases: &[&Case],
        check: &(dyn Fn(&Results) -> Result<()> + Sync),
    ) -> Result<Vec<Result<SolvedRun>>> {
        // Lists tend to end with their longest runs, which should start early. The first run still
        // goes first, to be checked soon.
        let mut batches = batches(cases);
        if let [_, rest @ ..] = &mut batches[..] {
            rest.reverse();
        }
        let threads = rayon::current_num_threads();
        let workers = if self.varies_threads { 1 } else { threads.min(batches.len()) };
        let slots: Vec<OnceLock<Result<SolvedRun>>> =
            cases.iter().map(|_| OnceLock::new()).collect();
        let next = AtomicUsize::new(0);
        let shares_done = Mutex::new(vec![0.0; batches.len()]);
        let report = |batch: usize, share: f64| {
            let mut shares = shares_done.lock().unwrap_or_else(PoisonError::into_inner);
            shares[batch] = share;
            let fraction = shares.iter().sum::<f64>() / shares.len() as f64;
            (self.progress)(Progress { stage, fraction });
        };
        let verdict = OnceLock::new();
        let signal = StopSignal::current();
        let work = || {
            while !signal.is_raised()
                && !matches!(verdict.get(), Some(Err(_)))
                && let place = next.fetch_add(1, Ordering::Relaxed)
                && let Some(batch) = batches.get(place)
            {
                let own: Vec<&Case> = batch.iter().map(|&index| cases[index]).collect();
                let asked = own[0].threads.filter(|_| self.varies_threads);
                let progress = |within: Progress| report(place, within.fraction);
                let outcomes =
                    self.guarded(&own, asked.unwrap_or(threads / workers), &signal, &progress);
                for (&index, outcome) in batch.iter().zip(outcomes) {
                    if let Ok(solved) = slots[index].get_or_init(|| outcome) {
                        verdict.get_or_init(|| check(&solved.results));
                    }
                }
                report(place, 1.0);
            }
        };
        std::thread::scope(|scope| (0..workers).for_each(|_| drop(scope.spawn(work))));
        stop::checkpoint();
        verdict.into_inner().unwrap_or(Ok(()))?;
        Ok(slots.into_iter().filter_map(OnceLock::into_inner).collect())
    }

    /// What stops a batch is the error of each of its cases.
    fn guarded(
        &self,
        cases: &[&Case],
        threads: usize,
        signal: &StopSignal,
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Vec<Result<SolvedRun>> {
        let solve = || {
            signal.pool(threads).map_err(no_threads)?.install(|| self.solve_batch(cases, progress))
        };
        let outcomes = catch_unwind(AssertUnwindSafe(solve)).unwrap_or_else(|_| {
            let message = "xfem has a fault; report it, with this study's input";
            Err(Error::new("internal-fault", message))
        });
        outcomes.unwrap_or_else(|error| cases.iter().map(|_| Err(error.clone())).collect())
    }

    fn solve_batch(
        &self,
        cases: &[&Case],
        progress: &(dyn Fn(Progress) + Sync),
    ) -> Result<Vec<Result<SolvedRun>>> {
        let designs: Vec<_> = cases.iter().map(|case| case.settings.clone()).collect();
        if !designs[0].exports.is_empty() {
            let message = "a study writes tables, and no files of single runs; leave --export out, or give it to `xfem solve`";
            return Err(Error::new("cannot-export", message));
        }
        let meshed = self.meshes.mesh(cases)?;
        let solved = |results| SolvedRun { results, outline: meshed.outline.clone() };
        Ok(run_designs(&meshed.mesh, &designs, &meshed.log, progress)
            .into_iter()
            .map(|it| it.map(solved))
            .collect())
    }
}

pub(crate) fn no_threads(cause: rayon::ThreadPoolBuildError) -> Error {
    Error::new("no-threads", format!("cannot start threads: {cause}; try --threads 1"))
}

#[test]
fn twenty_dampings_at_two_orders_are_two_solutions() {
    let mut cases = Vec::new();
    for damping in 1..=20 {
        for order in [2, 3] {
            let mut case = Case::default();
            case.settings.body.mass = Some(crate::Mass::Auto);
            case.settings.damping = vec![vec![f64::from(damping); 3]; 3];
            case.settings.order = Some(order);
            cases.push(case);
        }
    }
    let sizes = |cases: &[Case]| -> Vec<usize> {
        batches(&cases.iter().collect::<Vec<_>>()).iter().map(Vec::len).collect()
    };
    assert_eq!(sizes(&cases), [20, 20]);
    cases[39].set("beam", 3).unwrap();
    assert_eq!(sizes(&cases), [20, 19, 1]);
}
