//! A script and those that it reads, as Gmsh is to see them.
//!
//! Gmsh reads the user's own files, unless one must be edited: to set a constant that it assigns,
//! or to keep it from hiding errors or writing beside itself. Then it reads copies in a scratch
//! directory. Gmsh finds a file from the script that names it, so each name in a copy is wrapped in
//! an expression that leads back to the original's directory. No edit moves a line.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use super::gmsh::no_scratch;
use super::script::Script;
use crate::diagnostics::{Error, Result};
use crate::input::text;

const MOST_FILES: usize = 200;
/// Statements that run a script, and that read a file which may be one.
const READING_STATEMENTS: [&str; 3] = ["Include", "Merge", "MergeWithBoundingBox"];
const READING_FUNCTIONS: [&str; 3] = ["FileExists", "ShapeFromFile", "ListFromFile"];

pub(super) struct Copies<'a> {
    scratch: &'a Path,
    /// The main script comes first.
    files: Vec<File>,
    times_set: BTreeMap<String, usize>,
}

struct File {
    /// As the user knows it.
    shown: PathBuf,
    /// The path that the expressions in the copies come to.
    absolute: String,
    copy: PathBuf,
    /// `None` if the file does not exist, or is no script.
    script: Option<Script>,
    /// Whether Gmsh can read the file as it was saved, which it cannot in UTF-16, for one.
    is_plain: bool,
}

impl<'a> Copies<'a> {
    pub fn new(path: &Path, scratch: &'a Path) -> Result<Self> {
        let mut copies = Self { scratch, files: Vec::new(), times_set: BTreeMap::new() };
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.into());
        copies.add_script(path, absolute.to_string_lossy().into(), None)?;
        Ok(copies)
    }

    pub fn scripts(&self) -> impl Iterator<Item = &Script> {
        self.files.iter().filter_map(|file| file.script.as_ref())
    }

    /// Whether Gmsh may yet ask for a script that is not known.
    pub fn has_computed_names(&self) -> bool {
        let mut names = self.scripts().flat_map(|script| script.file_names(&READING_STATEMENTS));
        names.any(|(_, name)| name.is_none())
    }

    /// In how many places the last copies were given this constant's value.
    pub fn times_set(&self, name: &str) -> usize {
        self.times_set.get(name).copied().unwrap_or(0)
    }

    /// Adds a script, the `.opt` file that Gmsh reads after it, and the scripts that it names.
    fn add_script(&mut self, shown: &Path, absolute: String, copy: Option<PathBuf>) -> Result<()> {
        let bytes = text::read_bytes(shown)?;
        let mut text = text::of_file(shown, &bytes)?;
        // Gmsh can lose a last line that has no line break.
        if !text.ends_with('\n') {
            text.push('\n');
        }
        let is_plain = text.bytes().eq(bytes.iter().copied().filter(|&byte| byte != b'\r'));
        let script = Script::new(text);
        let mut named = Vec::new();
        for (keyword, name) in script.file_names(&READING_STATEMENTS) {
            named.extend(name.map(|name| (keyword == "Include", name.replace('\\', "/"))));
        }
        let copy = copy.unwrap_or_else(|| {
            let folder = self.scratch.join(format!("{}.d", self.files.len()));
            folder.join(shown.file_name().unwrap_or_default())
        });
        let (folder, options) = (folder_of(&absolute).to_owned(), format!("{absolute}.opt"));
        let options_copy = copy.with_added_extension("opt");
        let script = Some(script);
        self.files.push(File { shown: shown.into(), absolute, copy, script, is_plain });

        if Path::new(&options).is_file() {
            self.add_script(&shown.with_added_extension("opt"), options, Some(options_copy))?;
        }
        for (is_included, name) in named {
            let is_absolute = Path::new(&name).has_root();
            let absolute = if is_absolute { name.clone() } else { format!("{folder}{name}") };
            if is_included || name.contains(".geo") {
                self.add(&shown.with_file_name("").join(name), absolute, is_included)?;
            }
        }
        Ok(())
    }

    /// A file that is missing is left for Gmsh to complain of, since it may never come to it.
    fn add(&mut self, shown: &Path, absolute: String, is_included: bool) -> Result<()> {
        if self.files.iter().any(|file| file.absolute == absolute) {
            return Ok(());
        }
        if self.files.len() >= MOST_FILES {
            let message = format!(
                "{} reads over {MOST_FILES} scripts; mesh it with `gmsh -2`, and solve the mesh",
                self.files[0].shown.display()
            );
            return Err(Error::new("gmsh-failed", message));
        }
        // Scripts that name each other through `..` do so by ever longer paths.
        let real = fs::canonicalize(shown).ok();
        let is_same = |file: &&File| {
            let folder = |path: &Path| fs::canonicalize(path.with_file_name(".")).ok();
            real.is_some()
                && fs::canonicalize(&file.shown).ok() == real
                && folder(&file.shown) == folder(shown)
        };
        let copy = self.files.iter().find(is_same).map(|file| file.copy.clone());
        let is_script = is_included || shown.extension().is_some_and(|it| it == "geo");
        if copy.is_none() && is_script && shown.is_file() {
            return self.add_script(shown, absolute, None);
        }
        let copy = copy.unwrap_or_else(|| absolute.clone().into());
        self.files.push(File { shown: shown.into(), absolute, copy, script: None, is_plain: true });
        Ok(())
    }

    /// Adds the file for which the last call of Gmsh stopped, and says whether there was one.
    pub fn add_requested(&mut self) -> Result<bool> {
        let request = self.scratch.join("request.txt");
        let Ok(lines) = text::read(&request) else { return Ok(false) };
        fs::remove_file(&request).map_err(no_scratch)?;
        let (keyword, absolute) = lines.trim_end_matches('\n').split_once(' ').unwrap_or_default();
        let known = self.files.len();
        self.add(absolute.as_ref(), absolute.into(), keyword == "Include")?;
        Ok(self.files.len() > known)
    }

    /// Writes the copies if any are needed, and returns the script for Gmsh to open.
    /// `before_exit` are statements to run before any `Exit`.
    pub fn prepare(
        &mut self,
        values: &BTreeMap<String, f64>,
        before_exit: &str,
    ) -> Result<PathBuf> {
        let mut needs_copies = self.has_computed_names();
        let mut edited = Vec::new();
        self.times_set.clear();
        for file in &self.files {
            let Some(mut script) = file.script.clone() else { continue };
            for (name, &value) in values {
                let times = script.set(name, value);
                *self.times_set.entry(name.clone()).or_default() += times;
                needs_copies |= times > 0;
            }
            needs_copies |= script.keep_errors_visible();
            let mut names = script.file_names(&READING_STATEMENTS);
            needs_copies |= names.any(|(_, name)| name.is_some_and(|name| name.contains('\\')));
            drop(names);
            needs_copies |= !file.is_plain || script.writes_or_exits();
            edited.push((file, script));
        }
        if !needs_copies {
            return Ok(self.files[0].absolute.clone().into());
        }
        let request = quoted(&self.scratch.join("request.txt").to_string_lossy());
        let stop = format!("Printf(StrCat(xfem_verb, \" \", xfem_file)) > {request};\nExit;\n");
        fs::write(self.scratch.join("stop.geo"), stop).map_err(no_scratch)?;
        for (file, mut script) in edited {
            self.relocate(file, &mut script);
            script.before_exit(before_exit);
            fs::create_dir_all(file.copy.with_file_name("")).map_err(no_scratch)?;
            fs::write(&file.copy, script.into_text()).map_err(no_scratch)?;
        }
        Ok(self.files[0].copy.clone())
    }

    /// Makes a copy read what the original would, and write into the scratch directory.
    fn relocate(&self, file: &File, script: &mut Script) {
        let folder = quoted(folder_of(&file.absolute));
        let copy_folder = quoted(folder_of(&file.copy.to_string_lossy()));
        let main_folder = quoted(folder_of(&self.files[0].absolute));
        let written_prefix = quoted(&self.scratch.join("written-").to_string_lossy());
        // Each of these makes one of Gmsh's string expressions from another.
        let original = |name: &str| {
            let name = format!("StrReplace({name}, \"\\\", \"/\")");
            format!("StrReplace(FixRelativePath({name}), {copy_folder}, {folder})")
        };
        let written = |path: &str| {
            let mut flat = format!("StrReplace({path}, {main_folder}, \"\")");
            for separator in ["/", "\\", ":"] {
                flat = format!("StrReplace({flat}, \"{separator}\", \"_\")");
            }
            format!("StrCat({written_prefix}, {flat})")
        };
        // A script may read back what it has written.
        let written_or = |path: &str, otherwise: &str| {
            format!("StrChoice(FileExists({0}), {0}, {otherwise})", written(path))
        };

        script.replace_word("CurrentDirectory", &folder);
        script.replace_word("CurrentDir", &folder);
        script.replace_word("General.FileName", &quoted(&self.files[0].absolute));
        script.wrap_arguments("FixRelativePath", original);
        for function in READING_FUNCTIONS {
            script.wrap_arguments(function, |name| written_or(&original(name), &original(name)));
        }
        script.wrap_written_names(|name| written(&original(name)));

        let mut copy = quoted(&self.scratch.join("stop.geo").to_string_lossy());
        for file in &self.files {
            let (from, to) = (quoted(&file.absolute), quoted(&file.copy.to_string_lossy()));
            copy = format!("StrChoice(StrCmp(xfem_file, {from}), {copy}, {to})");
        }
        script.rewrite_statements(&READING_STATEMENTS, |keyword, name| {
            let source = match keyword {
                "Include" => copy.clone(),
                _ => format!("StrChoice(StrFind(xfem_file, \".geo\"), {copy}, xfem_file)"),
            };
            format!(
                "xfem_verb = \"{keyword}\"; xfem_file = {}; {keyword} {}",
                original(name),
                written_or("xfem_file", &source)
            )
        });
    }

    /// Gmsh's messages, with the user's names for the files.
    pub fn with_users_names(&self, said: &str) -> String {
        let mut said = said.to_owned();
        for file in self.files.iter().filter(|file| file.script.is_some()) {
            let shown = file.shown.to_string_lossy();
            said = said.replace(&file.absolute, &shown);
            said = said.replace(&*file.copy.to_string_lossy(), &shown);
        }
        said
    }
}

/// Up to and with the last separator, as Gmsh splits a path on any system.
fn folder_of(path: &str) -> &str {
    &path[..path.rfind(['/', '\\']).map_or(0, |at| at + 1)]
}

/// A Gmsh expression for this text. Its strings have no escapes, but two kinds of quotes.
pub(super) fn quoted(text: &str) -> String {
    if text.contains('"') {
        format!("StrCat(\"{}\")", text.replace('"', "\", '\"', \""))
    } else {
        format!("\"{text}\"")
    }
}
