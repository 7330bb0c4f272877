//! Where a mesh comes from.

use std::collections::BTreeMap;
use std::path::Path;

use crate::diagnostics::{Log, Result};
use crate::mesh::Mesh;

pub(crate) enum Source<'a> {
    Msh(&'a Path),
    Stock(&'a str),
}

impl<'a> Source<'a> {
    pub fn of(input: &'a Path) -> Self {
        match input.to_str().and_then(|text| text.strip_prefix("stock:")) {
            Some(shape) => Self::Stock(shape),
            None => Self::Msh(input),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Msh(path) => path.file_stem().unwrap_or_default().to_string_lossy().into(),
            Self::Stock(shape) => (*shape).to_owned(),
        }
    }

    pub fn mesh(&self, _constants: &BTreeMap<String, f64>, _log: &mut Log) -> Result<Mesh> {
        match self {
            Self::Msh(path) => Mesh::read(path),
            Self::Stock(shape) => Mesh::read(shape),
        }
    }
}
