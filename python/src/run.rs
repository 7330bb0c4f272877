//! The classes of one run.

use std::path::PathBuf;
use std::sync::Arc;

use pyo3::prelude::*;
use pyo3::types::PyByteArray;
use xfem::bindings::{self, LabelledArrays, RunResults};

use crate::Keyword;
use crate::waiting::{Messages, pairs, raised, wait_for};

/// The description of some arrays in JSON, and their numbers as bytes.
type Arrays<'py> = (String, Bound<'py, PyByteArray>);

fn in_bytes(py: Python<'_>, arrays: LabelledArrays) -> Arrays<'_> {
    let bytes: Vec<u8> = arrays.numbers.into_iter().flat_map(f64::to_ne_bytes).collect();
    (arrays.description, PyByteArray::new(py, &bytes))
}

#[pyclass(frozen, module = "xfem._native")]
pub(crate) struct Problem(bindings::Problem);

#[pymethods]
impl Problem {
    #[new]
    fn new(py: Python, input: PathBuf, keywords: Vec<Keyword>) -> PyResult<Self> {
        wait_for(py, Some(1), None, move |_| bindings::Problem::new(&input, &keywords)).map(Self)
    }

    fn with_design(&self, py: Python, keywords: Vec<Keyword>) -> PyResult<Self> {
        let problem = self.0.clone();
        wait_for(py, Some(1), None, move |_| problem.with_design(&keywords)).map(Self)
    }

    #[getter]
    fn is_quiet(&self) -> bool {
        self.0.is_quiet()
    }

    #[getter]
    fn out(&self) -> Option<PathBuf> {
        self.0.out()
    }

    fn solve(&self, py: Python, progress: &Bound<PyAny>) -> PyResult<Solved> {
        let problem = self.0.clone();
        let solved =
            wait_for(py, problem.threads(), Some(progress), move |task| problem.solve(task))?;
        Ok(Solved(Arc::new(solved)))
    }
}

#[pyclass(frozen, module = "xfem._native")]
pub(crate) struct Solved(Arc<bindings::Solved>);

impl Solved {
    /// Does some work with the solution, on the threads that its problem asks for.
    fn work<T: Send + 'static>(
        &self,
        py: Python,
        progress: Option<&Bound<PyAny>>,
        work: impl FnOnce(&bindings::Solved, bindings::Task) -> xfem::Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let solved = Arc::clone(&self.0);
        wait_for(py, solved.problem().threads(), progress, move |task| work(&solved, task))
    }
}

#[pymethods]
impl Solved {
    #[getter]
    fn problem(&self) -> Problem {
        Problem(self.0.problem().clone())
    }

    fn results(&self) -> Results {
        Results(self.0.results())
    }

    fn fingerprint(&self) -> u32 {
        self.0.fingerprint()
    }

    fn respond(&self, py: Python, problem: &Problem, progress: &Bound<PyAny>) -> PyResult<Self> {
        let problem = problem.0.clone();
        let solved = self.work(py, Some(progress), move |it, task| it.respond(&problem, task))?;
        Ok(Self(Arc::new(solved)))
    }

    fn sample<'py>(
        &self,
        py: Python<'py>,
        waves: Vec<usize>,
        points: Vec<[f64; 3]>,
        must_be_wet: bool,
    ) -> PyResult<Arrays<'py>> {
        let arrays = self.work(py, None, move |it, _| it.sample(&waves, &points, must_be_wet))?;
        Ok(in_bytes(py, arrays))
    }

    fn report(&self, py: Python) -> PyResult<String> {
        self.work(py, None, |it, _| Ok(it.report()))
    }

    fn summary(&self, py: Python) -> PyResult<String> {
        self.work(py, None, |it, _| Ok(it.summary()))
    }

    fn write(
        &self,
        py: Python,
        directory: PathBuf,
        keywords: Vec<Keyword>,
        progress: &Bound<PyAny>,
    ) -> PyResult<Messages> {
        let notes =
            self.work(py, Some(progress), move |it, task| it.write(&directory, &keywords, task))?;
        Ok(pairs(&notes))
    }
}

#[pyclass(frozen, module = "xfem._native")]
pub(crate) struct Results(RunResults);

#[pymethods]
impl Results {
    #[new]
    fn new(json: &str, waves_from_right: bool) -> PyResult<Self> {
        RunResults::from_json(json, waves_from_right).map(Self).map_err(raised)
    }

    /// What pickle calls `new` with.
    fn __getnewargs__(&self, py: Python) -> (String, bool) {
        (self.to_json(py), self.0.waves_from_right)
    }

    fn to_json(&self, py: Python) -> String {
        py.detach(|| self.0.to_json())
    }

    fn messages(&self) -> [Messages; 2] {
        self.0.messages().map(pairs)
    }

    fn waves(&self) -> Vec<(f64, Option<f64>)> {
        self.0.waves()
    }

    fn spectra(&self) -> Vec<Option<String>> {
        self.0.spectra()
    }

    fn arrays<'py>(&self, py: Python<'py>) -> Arrays<'py> {
        in_bytes(py, py.detach(|| self.0.arrays()))
    }

    fn capytaine(&self, py: Python) -> PyResult<Vec<u8>> {
        py.detach(|| self.0.capytaine()).map_err(raised)
    }
}
