//! Stopping a job from another thread, as Ctrl-C in Python does.
//!
//! A job runs on a thread pool of its own, whose threads know its signal. Long loops call
//! [`checkpoint`], which unwinds the job once the signal is raised. An error value would not do: the
//! adaptive loop and the solvers take a failure as a reason to try something else.

use std::cell::OnceCell;
use std::panic::resume_unwind;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::{ThreadPool, ThreadPoolBuildError, ThreadPoolBuilder};

thread_local! {
    static SIGNAL: OnceCell<StopSignal> = const { OnceCell::new() };
}

/// Tells the threads of one job to stop. Its clones are the same signal.
#[derive(Clone, Default)]
pub(crate) struct StopSignal(Arc<AtomicBool>);

impl StopSignal {
    /// The signal that this thread obeys, or else one that nothing will raise.
    pub fn current() -> Self {
        SIGNAL.with(|signal| signal.get().cloned().unwrap_or_default())
    }

    pub fn raise(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    pub fn is_raised(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }

    /// A pool whose threads obey this signal. For a count of 0 it has one for each core.
    pub fn pool(&self, threads: usize) -> Result<ThreadPool, ThreadPoolBuildError> {
        let signal = self.clone();
        let obey = move |_| SIGNAL.with(|own| drop(own.set(signal.clone())));
        ThreadPoolBuilder::new().num_threads(threads).start_handler(obey).build()
    }
}

/// Unwinds if this thread's job is to stop. Unlike a panic, that prints nothing.
pub(crate) fn checkpoint() {
    if SIGNAL.with(|signal| signal.get().is_some_and(StopSignal::is_raised)) {
        resume_unwind(Box::new("the job was stopped"));
    }
}

#[test]
fn a_raised_signal_stops_the_threads_of_its_own_pool_alone() {
    use std::panic::{AssertUnwindSafe, catch_unwind};
    let signals = [StopSignal::default(), StopSignal::default()];
    signals[0].raise();
    let is_stopped = |signal: StopSignal| {
        catch_unwind(AssertUnwindSafe(|| signal.pool(1).unwrap().install(checkpoint))).is_err()
    };
    assert_eq!(signals.map(is_stopped), [true, false]);
}
