//! From the INPUT of a command to a case.

use std::path::Path;

use super::definition::Case;
use super::file;
use super::source::{Source, has_extension};
use crate::diagnostics::Result;

impl Case {
    /// Opens a case file (`.toml`), or names the source of a mesh: a Gmsh mesh, a Gmsh script
    /// (`.geo`), a table of offsets (`.csv`, `.tsv`, `.txt`) or `stock:SHAPE`.
    pub fn open(input: impl AsRef<Path>) -> Result<Self> {
        let input = input.as_ref();
        let mut case = if Self::is_file(input) {
            file::read(input)?
        } else {
            Self { input: input.into(), ..Self::default() }
        };
        case.name = Source::of(input).name();
        Ok(case)
    }

    /// Whether an input is a case file.
    pub(crate) fn is_file(input: &Path) -> bool {
        has_extension(input, "toml")
    }
}
