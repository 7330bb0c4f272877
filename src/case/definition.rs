//! What a case holds, and how it becomes a mesh and an analysis.

use std::fmt::Display;
use std::path::PathBuf;

use super::list;
use super::source::Source;
use crate::analysis::Analysis;
use crate::diagnostics::{Log, Result};
use crate::input::constants::Constants;
use crate::mesh::Mesh;
use crate::output::selection::FieldChoice;
use crate::settings::Settings;

/// Any input that the `xfem` command takes, with its constants and settings.
///
/// ```
/// use xfem::{Case, Log};
///
/// let mut case = Case::open("stock:paper-plate")?;
/// case.set("half_width", 2.0)?;
/// case.settings.density = 1000.0;
/// let results = case.analysis(&mut Log::default())?.run()?.results;
///
/// // A plate of half-width a has the added mass ρπa².
/// let exact = 1000.0 * std::f64::consts::PI * 4.0;
/// assert!((results.frequencies[0].added_mass[1][1] / exact - 1.0).abs() < 1e-5);
/// # Ok::<(), xfem::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Case {
    /// The stem of the file that was opened, or the name of the stock shape.
    pub name: String,
    /// Where the mesh comes from: a file, or `stock:SHAPE`.
    pub input: PathBuf,
    /// The case file's settings, or else the defaults.
    pub settings: Settings,
    pub(crate) constants: Constants,
    pub(crate) out: Option<PathBuf>,
    pub(crate) fields: FieldChoice,
    pub(crate) threads: Option<usize>,
    pub(crate) quiet: bool,
    pub(crate) json: bool,
    pub(crate) all_tables: bool,
}

impl Case {
    /// Sets a constant of a `.geo` file, or a parameter of a stock shape or of offsets, as
    /// `--set NAME=VALUE` does. A name that the input lacks is refused when it is meshed.
    pub fn set(&mut self, name: &str, value: impl Display) -> Result<()> {
        self.constants.insert(name.into(), list::constant(name, &value.to_string())?);
        Ok(())
    }

    /// Reads the mesh, or has Gmsh make it. Warnings and notes are added to `log`.
    pub fn mesh(&self, log: &mut Log) -> Result<Mesh> {
        for note in self.settings.spectra.iter().flat_map(|spectrum| &spectrum.notes) {
            if !log.notes.contains(note) {
                log.notes.push(note.clone());
            }
        }
        Source::of(&self.input).mesh(&self.constants, &self.settings, log)
    }

    /// The problem that the mesh and the settings describe, ready to run.
    ///
    /// Warnings and notes are added to `log`, where they remain if this or the run fails. The
    /// results of a run repeat them.
    pub fn analysis(&self, log: &mut Log) -> Result<Analysis> {
        Analysis::logged(&self.mesh(log)?, &self.settings, log)
    }

    /// The output directory: `<name>-<suffix>` unless one was chosen.
    pub(crate) fn out_or(&self, suffix: &str) -> PathBuf {
        self.out.clone().unwrap_or_else(|| format!("{}-{suffix}", self.name).into())
    }
}
