//! The class of a study.

use std::path::PathBuf;

use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use xfem::bindings::{StudyJob, VariedValues};

use crate::Keyword;
use crate::waiting::{Messages, pairs, wait_for};

#[derive(FromPyObject)]
enum Values {
    Typed(String),
    Listed(Vec<Vec<String>>),
}

/// The contents of `study.csv` and of `seas.csv`, the warnings and the notes.
type Tables = (Vec<u8>, Option<Vec<u8>>, Messages, Messages);

#[pyclass(module = "xfem._native")]
pub(crate) struct Study {
    /// `None` once it has run.
    job: Option<StudyJob>,
    #[pyo3(get)]
    is_quiet: bool,
}

#[pymethods]
impl Study {
    #[new]
    fn new(
        py: Python,
        input: Option<PathBuf>,
        keywords: Vec<Keyword>,
        axes: Vec<(Vec<String>, Values)>,
        show: Vec<String>,
        reference: Option<String>,
    ) -> PyResult<Self> {
        let converted = |(names, values)| match values {
            Values::Typed(text) => (names, VariedValues::Typed(text)),
            Values::Listed(steps) => (names, VariedValues::Listed(steps)),
        };
        let axes: Vec<_> = axes.into_iter().map(converted).collect();
        let new = move || StudyJob::new(input, keywords, &axes, show, reference.as_deref());
        let job = wait_for(py, Some(1), None, |_| new())?;
        Ok(Self { is_quiet: job.is_quiet(), job: Some(job) })
    }

    fn run(&mut self, py: Python, progress: &Bound<PyAny>) -> PyResult<Tables> {
        let job = self.job.take().ok_or_else(|| PyRuntimeError::new_err("a study runs once"))?;
        let tables = wait_for(py, job.threads(), Some(progress), |task| job.run(task))?;
        Ok((tables.waves, tables.seas, pairs(&tables.log.warnings), pairs(&tables.log.notes)))
    }
}
