//! Waiting for the library without the GIL, and raising its errors.

use std::time::Duration;

use pyo3::create_exception;
use pyo3::exceptions::PyException;
use pyo3::prelude::*;
use xfem::Message;
use xfem::bindings::{self, Job, Task};

/// How often signals are handled and the progress is shown.
const TICK: Duration = Duration::from_millis(50);

/// How long a job that was stopped is given to end. After that it ends in the background.
const GRACE: Duration = Duration::from_secs(1);

create_exception!(
    xfem._native,
    Failure,
    PyException,
    "The code, the message and the earlier messages."
);

/// The code and the text of each message.
pub(crate) type Messages = Vec<(String, String)>;

pub(crate) fn pairs(messages: &[Message]) -> Messages {
    messages.iter().map(|it| (it.code.clone(), it.message.clone())).collect()
}

pub(crate) fn raised(failure: impl Into<bindings::Failure>) -> PyErr {
    let bindings::Failure { error, log } = failure.into();
    Failure::new_err((error.code, error.message, pairs(&log.warnings), pairs(&log.notes)))
}

/// Does some work on other threads. Meanwhile `progress` is called with the stage and the share that
/// is done. An exception from it or from a signal's handler, such as that of Ctrl-C, stops the work.
pub(crate) fn wait_for<T: Send + 'static>(
    py: Python,
    threads: Option<usize>,
    progress: Option<&Bound<PyAny>>,
    work: impl FnOnce(Task) -> xfem::Result<T> + Send + 'static,
) -> PyResult<T> {
    let job = Job::start(threads, work).map_err(raised)?;
    loop {
        if let Some(ending) = py.detach(|| job.wait(TICK)) {
            return ending.map_err(raised);
        }
        let now = job.progress();
        let show = |progress: &Bound<PyAny>| progress.call1((now.stage, now.fraction)).map(drop);
        if let Err(exception) = py.check_signals().and_then(|()| progress.map_or(Ok(()), show)) {
            job.stop();
            py.detach(|| drop(job.wait(GRACE)));
            return Err(exception);
        }
    }
}
