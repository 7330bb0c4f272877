//! Where a mesh comes from.

use std::path::Path;

use crate::diagnostics::{Log, Result};
use crate::input::constants::{Constants, unknown_constant};
use crate::input::geo;
use crate::mesh::Mesh;
use crate::stock::{self, Shape};

pub(crate) enum Source<'a> {
    Msh(&'a Path),
    Geo(&'a Path),
    Offsets(&'a Path),
    Stock(&'a str),
}

impl<'a> Source<'a> {
    pub fn of(input: &'a Path) -> Self {
        let is_table = ["csv", "tsv", "txt"].iter().any(|ending| has_extension(input, ending));
        match input.to_str().and_then(|text| text.strip_prefix("stock:")) {
            Some(shape) => Self::Stock(shape),
            None if has_extension(input, "geo") => Self::Geo(input),
            None if is_table => Self::Offsets(input),
            None => Self::Msh(input),
        }
    }

    pub fn name(&self) -> String {
        match self {
            Self::Msh(path) | Self::Geo(path) | Self::Offsets(path) => {
                path.file_stem().unwrap_or_default().to_string_lossy().into()
            }
            Self::Stock(shape) => (*shape).to_owned(),
        }
    }

    /// Whether xfem chooses the depth of the water, unless `depth` is set.
    pub fn assumes_depth(&self) -> bool {
        match self {
            Self::Msh(_) | Self::Geo(_) => false,
            Self::Offsets(_) => true,
            Self::Stock(name) => Shape::named(name).is_ok_and(Shape::assumes_depth),
        }
    }

    pub fn mesh(&self, constants: &Constants, log: &mut Log) -> Result<Mesh> {
        match *self {
            Self::Msh(path) => match constants.keys().next() {
                None => Mesh::read(path),
                Some(name) => {
                    let cure = "only a .geo file, offsets or a stock shape has constants";
                    Err(unknown_constant(path.display(), name, cure))
                }
            },
            Self::Geo(path) => geo::mesh_file(path, constants, log),
            Self::Offsets(path) => {
                Mesh::from_bytes(&stock::from_offsets(path, constants, log)?.msh)
            }
            Self::Stock(name) => Mesh::from_bytes(&Shape::named(name)?.files(constants, log)?.msh),
        }
    }
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}
