//! The output directory of one run.

use std::path::Path;

use super::columns::{coefficient_table, part_table, probe_table, sea_table};
use super::directory::Directory;
use super::fields;
use super::json::to_json;
use super::profiles::Profiles;
use super::report::RunReport;
use super::selection::{evenly, few, rising};
use super::table::Table;
use crate::analysis::Run;
use crate::diagnostics::{Error, Result};
use crate::input::case::Case;

const POINTS_IN_A_PROFILE: usize = 2000;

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
        let count = self.results.frequencies.len();
        if let Some(index) = fields.iter().find(|&&index| index >= count) {
            let message =
                format!("there is no frequency {index} for fields; give indices below {count}");
            return Err(Error::new("bad-setting", message));
        }
        let directory = open(directory.as_ref())?;
        let case = Case { name: "Wave loads".into(), input: "MESH".into(), ..Case::default() };
        let report = self.write_details(&directory, &case, fields)?;
        self.write_summary(directory, &report).map(drop)
    }

    /// Writes the files that do not state how long the run took, and prepares the report.
    pub(crate) fn write_details(
        &self,
        directory: &Directory,
        case: &Case,
        fields: &[usize],
    ) -> Result<RunReport> {
        let results = &self.results;
        let write = |name, table: Table| match table.rows.is_empty() {
            true => Ok(()),
            false => directory.write(name, table.to_csv()),
        };
        write("coefficients.csv", coefficient_table(results))?;
        write("parts.csv", part_table(results))?;
        write("probes.csv", probe_table(results))?;
        write("seas.csv", sea_table(results))?;
        let fields = rising(results, fields.iter().copied());
        if !fields.is_empty() {
            let profiles = Profiles::new(self, &fields, POINTS_IN_A_PROFILE);
            write("pressure.csv", profiles.pressure_table())?;
            write("elevation.csv", profiles.elevation_table())?;
            fields::write(self, &fields, directory)?;
        }
        let shown = if fields.is_empty() { few(results, 3) } else { evenly(&fields, 8) };
        Ok(RunReport::new(self, case, &shown))
    }

    /// Completes the directory, and returns the text of `results.json`.
    pub(crate) fn write_summary(&self, directory: Directory, report: &RunReport) -> Result<String> {
        let json = to_json(&self.results);
        directory.write("results.json", &json)?;
        directory.write("report.html", report.to_html(&json))?;
        directory.commit()?;
        Ok(json)
    }
}
