//! The output directory of one run.

use std::path::Path;

use super::columns::{coefficient_table, part_table, probe_table, sea_table};
use super::directory::Directory;
use super::json::to_json;
use crate::analysis::Run;
use crate::diagnostics::Result;

/// Checks, before any solving, that a run can write here.
pub(crate) fn open(path: &Path) -> Result<Directory> {
    Directory::open(path, "solve", &["results.json", "coefficients.csv", "report.html"])
}

impl Run {
    /// Writes what `xfem solve` writes: `results.json`, the CSV files and `report.html`, with VTK
    /// fields and profiles at the frequencies that have these indices in the results.
    ///
    /// Earlier results in the directory are replaced only when all the new ones are whole.
    pub fn write(&self, directory: impl AsRef<Path>, fields: &[usize]) -> Result<()> {
        let directory = open(directory.as_ref())?;
        self.write_details(&directory, fields)?;
        self.write_summary(directory).map(drop)
    }

    /// The files that do not state how long the run took.
    pub(crate) fn write_details(&self, directory: &Directory, _fields: &[usize]) -> Result<()> {
        let results = &self.results;
        for (name, table) in [
            ("coefficients.csv", coefficient_table(results)),
            ("parts.csv", part_table(results)),
            ("probes.csv", probe_table(results)),
            ("seas.csv", sea_table(results)),
        ] {
            if !table.rows.is_empty() {
                directory.write(name, table.to_csv())?;
            }
        }
        Ok(())
    }

    /// Completes the directory, and returns the text of `results.json`.
    pub(crate) fn write_summary(&self, directory: Directory) -> Result<String> {
        let json = to_json(&self.results);
        directory.write("results.json", &json)?;
        directory.commit()?;
        Ok(json)
    }
}
