//! Running the user's Gmsh, on a copy of the script in a directory of its own.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use tempfile::TempDir;

use super::geo::{Script, unknown_constant};
use super::text;
use crate::diagnostics::{Error, Log, Result, suggestion};

const MOST_FILES: usize = 100;
const MOST_MESSAGES: usize = 3;

/// The MSH file that a `.geo` file makes, with some of its constants changed.
pub(crate) fn mesh_file(
    path: &Path,
    values: &BTreeMap<String, f64>,
    log: &mut Log,
) -> Result<Vec<u8>> {
    let mut job = Job::new(values.clone())?;
    let copy = job.copy(path)?;
    for name in values.keys() {
        match job.times_set.get(name).copied().unwrap_or(0) {
            0 => {
                job.constants.sort();
                job.constants.dedup();
                let cure = suggestion(name, job.constants.iter().map(String::as_str));
                return Err(unknown_constant(&path.display().to_string(), name, &cure));
            }
            1 => {}
            times => log.note(
                "constant-set-twice",
                format!(
                    "{} gives '{name}' a value in {times} places, and all now have the new one; use another name where that is not meant",
                    path.display()
                ),
            ),
        }
    }
    job.run(&copy, log)
}

/// The MSH file that a script makes; `name` stands for it in messages.
pub(crate) fn mesh_text(script: &str, name: &str, log: &mut Log) -> Result<Vec<u8>> {
    let mut job = Job::new(BTreeMap::new())?;
    let copy = job.reserve(name.to_owned());
    fs::write(&copy, script).map_err(no_scratch)?;
    job.run(&copy, log)
}

struct Job {
    directory: TempDir,
    values: BTreeMap<String, f64>,
    times_set: BTreeMap<String, usize>,
    constants: Vec<String>,
    /// Each copy, and the name that the user knows it by.
    copies: Vec<(PathBuf, String)>,
    meshes_itself: bool,
}

fn no_scratch(cause: io::Error) -> Error {
    let place = env::temp_dir();
    let message =
        format!("cannot write to {}: {cause}; set TMPDIR to another place", place.display());
    Error::new("cannot-write", message)
}

impl Job {
    fn new(values: BTreeMap<String, f64>) -> Result<Self> {
        let directory = TempDir::with_prefix("xfem-").map_err(no_scratch)?;
        let (times_set, constants, copies) = Default::default();
        Ok(Self { directory, values, times_set, constants, copies, meshes_itself: false })
    }

    fn reserve(&mut self, name: String) -> PathBuf {
        let copy = self.directory.path().join(format!("{}.geo", self.copies.len()));
        self.copies.push((copy.clone(), name));
        copy
    }

    /// Copies a script and those that it includes. The copies find their other files as before.
    fn copy(&mut self, path: &Path) -> Result<PathBuf> {
        if self.copies.len() == MOST_FILES {
            let message = format!("{} includes itself; remove that Include", path.display());
            return Err(Error::new("gmsh-failed", message));
        }
        let copy = self.reserve(path.display().to_string());
        let mut script = Script::new(text::read(path)?);
        self.constants.extend(script.constants());
        self.meshes_itself |= script.meshes();
        script.disarm();
        let mut preamble = String::new();
        for (name, &value) in &self.values {
            let mut times = script.set(name, value);
            if times == 0 && script.tests_for(name) {
                preamble += &format!("{name} = {value}; ");
                times = 1;
            }
            *self.times_set.entry(name.clone()).or_default() += times;
        }
        script.rename_files(|keyword, name| {
            let file = path.with_file_name("").join(name.replace('\\', "/"));
            let is_script = keyword == "Include" || name.ends_with(".geo");
            let file = if is_script { self.copy(&file)? } else { file };
            Result::Ok(std::path::absolute(&file).unwrap_or(file).display().to_string())
        })?;
        // Gmsh can lose a last line that has no line break.
        fs::write(&copy, preamble + &script.into_text() + "\n").map_err(no_scratch)?;
        Ok(copy)
    }

    fn run(&self, script: &Path, log: &mut Log) -> Result<Vec<u8>> {
        let program = env::var_os("XFEM_GMSH").map_or("gmsh".into(), PathBuf::from);
        let (name, mesh) = (&self.copies[0].1, self.directory.path().join("mesh.msh"));
        let output = Command::new(&program)
            .arg(script)
            .arg(if self.meshes_itself { "-save" } else { "-2" })
            .args(["-format", "msh41", "-v", "2", "-nopopup", "-o"])
            .arg(&mesh)
            .stdin(Stdio::null())
            .output()
            .map_err(|cause| {
                let message = format!(
                    "{name} needs Gmsh, but '{}' cannot be run: {cause}; install Gmsh (https://gmsh.info) and put it on PATH, or set XFEM_GMSH to the program",
                    program.display()
                );
                Error::new("gmsh-missing", message)
            })?;
        let mut said =
            String::from_utf8_lossy(&[output.stderr, output.stdout].concat()).into_owned();
        for (copy, name) in &self.copies {
            said = said.replace(&*copy.to_string_lossy(), name);
        }
        let errors = messages(&said, "Error");
        if let (true, true, Ok(bytes)) =
            (output.status.success(), errors.is_empty(), fs::read(&mesh))
        {
            let warnings = messages(&said, "Warning");
            if !warnings.is_empty() {
                log.note("gmsh-warning", format!("Gmsh warned of {name}: {warnings}"));
            }
            return Ok(bytes);
        }
        let cause = match said.lines().rfind(|line| !line.trim().is_empty()) {
            _ if !errors.is_empty() => errors,
            Some(last) => format!("{last} ({})", output.status),
            None => format!("it wrote no mesh ({})", output.status),
        };
        let message = format!("Gmsh could not mesh {name}: {cause}; correct that and try again");
        Err(Error::new("gmsh-failed", message))
    }
}

/// The first few of Gmsh's messages of one kind, without the summary that repeats them.
fn messages(said: &str, kind: &str) -> String {
    let texts = said.lines().filter_map(|line| line.strip_prefix(kind)?.split_once(':'));
    let texts = texts.map(|(_, text)| text.trim()).take_while(|text| !text.starts_with("---"));
    texts.take(MOST_MESSAGES).collect::<Vec<_>>().join("; ")
}
