//! What a command takes before it starts its work: threads, and its output directory.

use std::path::Path;

use super::print;
use crate::diagnostics::{Log, Result};
use crate::output::directory::Directory;
use crate::study::no_threads;

/// Starts rayon's pool. This thread is one of its threads, so asking for one spawns none.
pub(super) fn use_threads(count: Option<usize>) -> Result<()> {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.unwrap_or(0));
    pool.use_current_thread().build_global().map_err(no_threads)
}

/// Opens the output directory, and says so if it must wait: even a quiet run must not seem to hang.
pub(super) fn open_directory(path: &Path, job: &str, expected: &[&str]) -> Result<Directory> {
    Directory::open(path, job, expected, &|| {
        let mut log = Log::default();
        let message = format!("another run is using {}; waiting for it to end", path.display());
        log.note("directory-in-use", message);
        print::messages(&[], &log.notes, false);
    })
}
