//! Work that runs in the background, so that the caller can show its progress and stop it.
//!
//! Each job has a thread pool of its own. Rayon's global pool would not survive the `fork` with which
//! Python may start its workers.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{Receiver, channel};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use crate::diagnostics::{Error, Log, Progress, Result};
use crate::stop::StopSignal;
use crate::study::no_threads;

/// An error, with the warnings and notes that came before it and often explain it.
pub struct Failure {
    /// Why the job could not be done.
    pub error: Error,
    /// The messages until then.
    pub log: Log,
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self { error, log: Log::default() }
    }
}

/// What a job's work is given: where to report its progress, and where to leave its messages.
pub struct Task<'a> {
    pub(super) progress: &'a (dyn Fn(Progress) + Sync),
    pub(super) log: &'a mut Log,
}

type Ending<T> = std::result::Result<T, Failure>;

/// Work under way. Dropping it stops the work.
pub struct Job<T> {
    ending: Mutex<Receiver<Ending<T>>>,
    progress: Arc<Mutex<Progress>>,
    signal: StopSignal,
}

impl<T: Send + 'static> Job<T> {
    /// Starts some work on so many threads, or else on one for each core.
    pub fn start(
        threads: Option<usize>,
        work: impl FnOnce(Task) -> Result<T> + Send + 'static,
    ) -> Result<Self> {
        let (sender, ending) = channel();
        let progress = Arc::new(Mutex::new(Progress { stage: "reading", fraction: 0.0 }));
        let signal = StopSignal::default();
        let shared = Arc::clone(&progress);
        signal.pool(threads.unwrap_or(0)).map_err(no_threads)?.spawn(move || {
            let report = |now| *shared.lock().unwrap_or_else(PoisonError::into_inner) = now;
            let mut log = Log::default();
            let task = Task { progress: &report, log: &mut log };
            let outcome = catch_unwind(AssertUnwindSafe(|| work(task))).unwrap_or_else(|_| {
                Err(Error::new(
                    "internal-fault",
                    "xfem has a fault; report it, with this call's input",
                ))
            });
            // Nobody waits for a job that was dropped.
            let _ = sender.send(outcome.map_err(|error| Failure { error, log }));
        });
        Ok(Self { ending: Mutex::new(ending), progress, signal })
    }

    /// How the work ended, if it does within this time.
    pub fn wait(&self, time: Duration) -> Option<Ending<T>> {
        self.ending.lock().unwrap_or_else(PoisonError::into_inner).recv_timeout(time).ok()
    }

    /// How far the work has come.
    pub fn progress(&self) -> Progress {
        *self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Tells the work to stop. It ends at its next checkpoint.
    pub fn stop(&self) {
        self.signal.raise();
    }
}

impl<T> Drop for Job<T> {
    fn drop(&mut self) {
        self.signal.raise();
    }
}
