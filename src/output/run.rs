//! The output directory of one run.

use std::path::Path;

use super::columns::{coefficient_table, part_table, probe_table, sea_table};
use super::directory::Directory;
use super::fields;
use super::json::to_json;
use super::profiles::Profiles;
use super::report::RunReport;
use super::table::Table;
use crate::analysis::Run;
use crate::analysis::results::Results;
use crate::diagnostics::{Error, Result, short};
use crate::input::case::{Case, Fields};

/// Above this many cells, the default is the fields of one frequency and not of three.
const LARGE_MESH: usize = 100_000;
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
        let fields = results.rising(fields.iter().copied());
        if !fields.is_empty() {
            let profiles = Profiles::new(self, &fields, POINTS_IN_A_PROFILE);
            write("pressure.csv", profiles.pressure_table())?;
            write("elevation.csv", profiles.elevation_table())?;
            fields::write(self, &fields, directory)?;
        }
        let shown = if fields.is_empty() { results.few(3) } else { evenly(&fields, 8) };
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

/// At most `count` items, with the first and the last; a single one is from the middle.
fn evenly(items: &[usize], count: usize) -> Vec<usize> {
    match count {
        _ if items.len() <= count => items.to_vec(),
        1 => vec![items[items.len() / 2]],
        _ => (0..count).map(|i| items[i * (items.len() - 1) / (count - 1)]).collect(),
    }
}

impl Results {
    /// The indices of the frequencies that `fields` asks for, and a note for any that is off.
    pub(crate) fn choose(&mut self, fields: &Fields) -> Vec<usize> {
        match fields {
            Fields::None => Vec::new(),
            Fields::All => (0..self.frequencies.len()).collect(),
            Fields::Few => self.few(if self.mesh.cells > LARGE_MESH { 1 } else { 3 }),
            Fields::Nearest(wanted) => {
                wanted.iter().filter_map(|&omega| self.nearest(omega)).collect()
            }
        }
    }

    fn nearest(&mut self, wanted: f64) -> Option<usize> {
        let gap = |omega: f64| (omega.min(1e9) / wanted.min(1e9)).ln().abs();
        let solved = self.frequencies.iter().map(|frequency| frequency.omega).enumerate();
        let (index, omega) = solved.min_by(|a, b| gap(a.1).total_cmp(&gap(b.1)))?;
        if gap(omega) > 1e-4 {
            let mut log = crate::diagnostics::Log::default();
            log.note("fields-nearest", format!(
                "{} rad/s was not solved, so the fields are those of {} rad/s; add it to --omega to get its own",
                short(wanted),
                short(omega)
            ));
            self.notes.append(&mut log.notes);
        }
        Some(index)
    }

    /// A few frequencies across the range; finite ones, if there are any.
    fn few(&self, count: usize) -> Vec<usize> {
        let mut all = self.rising(0..self.frequencies.len());
        if all.len() > 1 {
            all.retain(|&index| self.frequencies[index].omega.is_finite());
        }
        evenly(&all, count)
    }

    /// In rising order of frequency, each frequency once.
    fn rising(&self, indices: impl Iterator<Item = usize>) -> Vec<usize> {
        let omega = |index: &usize| self.frequencies[*index].omega;
        let mut indices: Vec<usize> = indices.collect();
        indices.sort_by(|a, b| omega(a).total_cmp(&omega(b)));
        indices.dedup_by_key(|index| omega(index));
        indices
    }
}
