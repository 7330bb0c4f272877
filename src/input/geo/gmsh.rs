//! Running the Gmsh program, and reading what it says.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
use std::{env, fs, io};

use crate::diagnostics::{Error, Log, Result};

const MOST_MESSAGES: usize = 3;

/// The program and the first arguments that start Gmsh, where it came with xfem. `XFEM_GMSH` overrides it.
pub(crate) static BUNDLED_GMSH: OnceLock<(PathBuf, Vec<OsString>)> = OnceLock::new();

/// One call of `gmsh -2`.
pub(super) struct Gmsh<'a> {
    /// What the user calls the script.
    pub name: &'a str,
    pub arguments: Vec<OsString>,
    /// Where Gmsh looks for saved options, if not in the user's home.
    pub home: Option<&'a Path>,
    /// The MSH file to write.
    pub mesh: &'a Path,
}

/// How a call ended.
pub(super) struct Ending {
    /// All that Gmsh printed.
    pub said: String,
    status: std::process::ExitStatus,
}

impl Gmsh<'_> {
    pub fn run(&self) -> Result<Ending> {
        let _ = fs::remove_file(self.mesh);
        let chosen = env::var_os("XFEM_GMSH").map(PathBuf::from);
        let (program, first_arguments) = match (&chosen, BUNDLED_GMSH.get()) {
            (Some(program), _) => (program.as_path(), &[][..]),
            (None, Some((program, arguments))) => (program.as_path(), &arguments[..]),
            (None, None) => ("gmsh".as_ref(), &[][..]),
        };
        let mut output = self.start(program, first_arguments);
        // On Windows pip installs a batch file, which is found only by its full name.
        if chosen.is_none() && output.is_err() {
            output = self.start("gmsh.bat".as_ref(), &[]).or(output);
        }
        let Output { status, stdout, stderr } = output.map_err(|cause| {
            let message = format!(
                "{} needs Gmsh, but '{}' cannot be run: {cause}; install Gmsh (https://gmsh.info) and put it on PATH, or set XFEM_GMSH to the program",
                self.name,
                program.display()
            );
            Error::new("gmsh-missing", message)
        })?;
        Ok(Ending { said: crate::input::text::decode(&[stderr, stdout].concat()), status })
    }

    fn start(&self, program: &Path, first_arguments: &[OsString]) -> io::Result<Output> {
        let mut command = Command::new(program);
        command.args(first_arguments);
        command.args(&self.arguments).args(["-2", "-v", "2", "-nopopup", "-o"]).arg(self.mesh);
        command.envs(self.home.map(|home| ("GMSH_HOME", home))).stdin(Stdio::null()).output()
    }

    /// The mesh, if the call went well. The status alone does not tell: pip's Gmsh always gives 0.
    pub fn outcome(&self, Ending { said, status }: &Ending, log: &mut Log) -> Result<Vec<u8>> {
        let (name, errors) = (self.name, messages(said, "Error"));
        if status.success()
            && errors.is_empty()
            && let Ok(bytes) = fs::read(self.mesh)
        {
            let warnings = messages(said, "Warning");
            if !warnings.is_empty() {
                log.note("gmsh-warning", format!("Gmsh warned of {name}: {warnings}"));
            }
            return Ok(bytes);
        }
        let cause = match said.lines().rfind(|line| !line.trim().is_empty()) {
            _ if !errors.is_empty() => errors,
            Some(last) => format!("{last} ({status})"),
            None => format!("it wrote no mesh ({status})"),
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

/// For a failure to write a temporary file.
pub(super) fn no_scratch(cause: io::Error) -> Error {
    let place = env::temp_dir();
    let message =
        format!("cannot write to {}: {cause}; set TMPDIR to another place", place.display());
    Error::new("cannot-write", message)
}
