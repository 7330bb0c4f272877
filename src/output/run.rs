//! The output directory of one run.

use std::path::Path;

use super::directory::Directory;
use super::exports::{EXPORTS, csv};
use super::fields;
use super::json::to_json;
use super::profiles::Profiles;
use super::report::{ReportHeading, RunReport};
use super::selection::{few, rising, thinned};
use crate::analysis::Run;
use crate::diagnostics::{Error, Result};

const POINTS_IN_A_PROFILE: usize = 2000;

/// The name under which the ledger lists a run's files.
pub(crate) const JOB: &str = "solve";
/// The files that every run writes, so that one in their way is found before any solving.
pub(crate) const ALWAYS_WRITTEN: &[&str] = &["results.json", "coefficients.csv", "report.html"];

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
        let directory = Directory::open(directory.as_ref(), JOB, ALWAYS_WRITTEN, &|| {})?;
        let heading = ReportHeading { title: "Wave loads".into(), command: None };
        let report = self.write_details(&directory, heading, fields)?;
        self.write_summary(directory, &report).map(drop)
    }

    /// Writes the files that do not state how long the run took, and prepares the report.
    pub(crate) fn write_details(
        &self,
        directory: &Directory,
        heading: ReportHeading,
        fields: &[usize],
    ) -> Result<RunReport> {
        let results = &self.results;
        let write = |name, contents: Option<Vec<u8>>| {
            contents.map_or(Ok(()), |contents| directory.write(name, contents))
        };
        for export in EXPORTS {
            write(export.file, (export.contents)(results))?;
        }
        let fields = rising(results, fields.iter().copied());
        if !fields.is_empty() {
            let profiles = Profiles::new(self, &fields, POINTS_IN_A_PROFILE);
            write("pressure.csv", csv(&profiles.pressure_table()))?;
            write("elevation.csv", csv(&profiles.elevation_table()))?;
            fields::write(self, &fields, directory)?;
        }
        // A tank without a body has no frequencies for `fields` to name.
        if !fields.is_empty() || results.frequencies.is_empty() {
            fields::write_sloshing(self, directory)?;
        }
        Ok(self.report(heading, &fields))
    }

    /// The report, with profiles at some of the frequencies of the fields, which must rise.
    pub(crate) fn report(&self, heading: ReportHeading, fields: &[usize]) -> RunReport {
        let results = &self.results;
        let shown = if fields.is_empty() {
            rising(results, few(results, 3).into_iter())
        } else {
            thinned(results, fields, 8)
        };
        RunReport::new(self, heading, &shown)
    }

    /// Completes the directory, and returns the text of `results.json`.
    pub(crate) fn write_summary(&self, directory: Directory, report: &RunReport) -> Result<String> {
        let json = to_json(&self.results);
        directory.write("results.json", &json)?;
        directory.write("report.html", report.to_html(self))?;
        directory.commit()?;
        Ok(json)
    }
}
