//! The extension module `xfem._native`. It converts values between Python and `xfem::bindings`, and
//! has no logic of its own. `python/xfem/_native.pyi` describes it.
#![forbid(unsafe_code)]

mod run;
mod study;
mod waiting;

use std::ffi::OsString;
use std::path::PathBuf;

use pyo3::prelude::*;
use xfem::bindings;

/// A keyword's name, with its value in TOML or else `None`.
type Keyword = (String, Option<String>);

#[pyfunction]
fn options() -> String {
    bindings::options()
}

#[pyfunction]
fn use_gmsh(program: PathBuf, arguments: Vec<OsString>) {
    bindings::use_gmsh(program, arguments);
}

#[pyfunction]
fn command(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| xfem::cli::main_with(&arguments))
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::run::{Problem, Results, Solved};
    #[pymodule_export]
    use super::study::Study;
    #[pymodule_export]
    use super::waiting::Failure;
    #[pymodule_export]
    use super::{command, options, use_gmsh};

    #[pymodule_export]
    const VERSION: &str = xfem::bindings::VERSION;
}
