//! From a script to the mesh that `gmsh -2` makes of it.

use std::collections::{BTreeMap, BTreeSet};
use std::ffi::OsString;
use std::fs;
use std::path::Path;

use tempfile::TempDir;

use super::copies::{Copies, quoted};
use super::gmsh::{Gmsh, no_scratch};
use crate::diagnostics::{Error, Log, Result, suggestion};
use crate::input::constants::{Constants, unknown_constant};
use crate::mesh::Mesh;

/// Whatever a script or the user's options chose, the mesh is saved in a form that can be read.
const FORMAT: &str =
    "Mesh.Format = 1; Mesh.MshFileVersion = 4.1; Mesh.PartitionSplitMeshFiles = 0;";

/// The MSH file that a script of our own makes, whatever options the user has saved in Gmsh.
/// `name` stands for it in messages.
pub(crate) fn mesh_text(script: &str, name: &str, log: &mut Log) -> Result<Vec<u8>> {
    run_text(script, name, &TempDir::with_prefix("xfem-").map_err(no_scratch)?, log)
}

/// The rows of numbers that a script of our own prints to `numbers.txt`.
pub(crate) fn listed_numbers(script: &str, name: &str, log: &mut Log) -> Result<Vec<Vec<f64>>> {
    let scratch = TempDir::with_prefix("xfem-").map_err(no_scratch)?;
    run_text(script, name, &scratch, log)?;
    let text = fs::read_to_string(scratch.path().join("numbers.txt")).map_err(no_scratch)?;
    Ok(text.lines().map(|row| row.split(' ').flat_map(str::parse).collect()).collect())
}

fn run_text(script: &str, name: &str, scratch: &TempDir, log: &mut Log) -> Result<Vec<u8>> {
    let (file, mesh) = (scratch.path().join("shape.geo"), scratch.path().join("mesh.msh"));
    fs::write(&file, format!("{script}\n{FORMAT}\n")).map_err(no_scratch)?;
    let arguments = vec![file.clone().into()];
    let gmsh = Gmsh { name, arguments, home: Some(scratch.path()), mesh: &mesh };
    let mut ending = gmsh.run()?;
    ending.said = ending.said.replace(&*file.to_string_lossy(), name);
    gmsh.outcome(&ending, log)
}

/// The mesh that a `.geo` file makes, with some of its constants changed.
pub(crate) fn mesh_file(path: &Path, constants: &Constants, log: &mut Log) -> Result<Mesh> {
    let scratch = TempDir::with_prefix("xfem-").map_err(no_scratch)?;
    let mut job = Job {
        name: path.display().to_string(),
        values: numbers(constants)?,
        copies: Copies::new(path, scratch.path())?,
        scratch: scratch.path(),
    };
    let mesh = Mesh::from_bytes(&job.run("", log)?)?;
    for (name, _) in job.values.iter().filter(|(name, _)| job.copies.times_set(name) > 1) {
        let message = format!(
            "{} gives '{name}' a value in {} places, and all now have the new one; use another name where that is not meant",
            job.name,
            job.copies.times_set(name)
        );
        log.note("constant-set-twice", message);
    }
    if mesh.nodes.is_empty() || !mesh.cells.is_empty() {
        return Ok(mesh);
    }
    let message = format!(
        "{} has physical groups but no Physical Surface, so every surface was taken; add Physical Surface(\"fluid\") for Gmsh to save the cells too",
        job.name
    );
    let mesh = Mesh::from_bytes(&job.run("Mesh.SaveAll = 1;", &mut Log::default())?)?;
    if !mesh.cells.is_empty() {
        log.note("surfaces-assumed", message);
    }
    Ok(mesh)
}

fn numbers(constants: &Constants) -> Result<BTreeMap<String, f64>> {
    let mut values = BTreeMap::new();
    for (name, value) in constants {
        let Some(number) = value.number().filter(|number| number.is_finite()) else {
            let message = format!("{name} is {value}; give a .geo file's constant a finite number");
            return Err(Error::new("bad-value", message));
        };
        values.insert(name.clone(), number);
    }
    Ok(values)
}

struct Job<'a> {
    name: String,
    values: BTreeMap<String, f64>,
    copies: Copies<'a>,
    scratch: &'a Path,
}

impl Job<'_> {
    /// `options` are statements that follow the script.
    fn run(&mut self, options: &str, log: &mut Log) -> Result<Vec<u8>> {
        let (last, mesh) = (self.scratch.join("last.geo"), self.scratch.join("mesh.msh"));
        // A call ends early if it meets a file whose name is computed, until all those are known.
        loop {
            if !self.copies.has_computed_names() {
                self.refuse_unknown_constants()?;
            }
            let closing = format!("{} {FORMAT} {options}", self.checks());
            fs::write(&last, format!("{closing}\n")).map_err(no_scratch)?;
            // `Exit` would end Gmsh before it saves.
            let before_exit = format!(
                "If (Mesh.NbTriangles + Mesh.NbQuadrangles == 0) Mesh 2; EndIf {closing} Save {};",
                quoted(&mesh.to_string_lossy())
            );
            let script = self.copies.prepare(&self.values, &before_exit)?;
            let mut arguments: Vec<OsString> = vec![script.into(), last.clone().into()];
            for (name, value) in &self.values {
                arguments.extend(["-setnumber", name, &value.to_string()].map(Into::into));
            }
            let gmsh = Gmsh { name: &self.name, arguments, home: None, mesh: &mesh };
            let mut ending = gmsh.run()?;
            if !self.copies.add_requested()? {
                self.refuse_unknown_constants()?;
                ending.said = self.copies.with_users_names(&ending.said);
                ending.said = ending.said.replace(&*last.to_string_lossy(), "--set");
                return gmsh.outcome(&ending, log);
            }
        }
    }

    fn is_known(&self, name: &str) -> bool {
        is_option(name) || self.copies.scripts().any(|script| script.mentions(name))
    }

    fn refuse_unknown_constants(&self) -> Result<()> {
        let Some(name) = self.values.keys().find(|name| !self.is_known(name)) else {
            return Ok(());
        };
        let known: BTreeSet<&str> = self.copies.scripts().flat_map(|it| it.constants()).collect();
        Err(unknown_constant(&self.name, name, &suggestion(name, known)))
    }

    /// Statements that fail if a value was lost in a way that no edit prevents, as in a loop's
    /// counter or in `h~{1} = 2`, or if an option does not exist.
    fn checks(&self) -> String {
        let mut checks = String::new();
        for (name, value) in &self.values {
            if self.is_known(name) && !self.copies.scripts().any(|script| script.changes(name)) {
                let exists = if is_option(name) { "1".into() } else { format!("Exists({name})") };
                checks += &format!(
                    "If ({exists}) If ({name} != {value}) Error(\"{name} is overwritten, so it cannot be set\"); EndIf EndIf "
                );
            }
        }
        checks
    }
}

/// Whether this has the form of one of Gmsh's options, such as `Mesh.MeshSizeFactor`.
fn is_option(name: &str) -> bool {
    let is_word = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_uppercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric())
    };
    name.split_once('.').is_some_and(|(category, option)| is_word(category) && is_word(option))
}
