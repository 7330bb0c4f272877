//! What the Python package in `python/` calls. It is no part of the library's stable interface.
//!
//! Everything here is plain Rust, so the bindings themselves only convert values. Options come as
//! keywords with values in TOML, and results leave as labelled arrays.

mod arrays;
mod job;
mod options;
mod results;
mod solved;
mod study;

use std::ffi::OsString;
use std::path::PathBuf;

pub use arrays::LabelledArrays;
pub use job::{Failure, Job, Task};
pub use options::options;
pub use results::RunResults;
pub use solved::{Problem, Solved};
pub use study::{StudyJob, StudyTables, VariedValues};

/// The library's version.
pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Names the program and the first arguments that start Gmsh, unless `XFEM_GMSH` is set. Only the first
/// call counts.
pub fn use_gmsh(program: PathBuf, arguments: Vec<OsString>) {
    crate::input::geo::BUNDLED_GMSH.get_or_init(|| (program, arguments));
}
