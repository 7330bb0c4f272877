//! Where a mesh comes from.

use std::collections::BTreeMap;
use std::path::Path;

use super::geo::unknown_constant;
use super::gmsh;
use crate::diagnostics::{Log, Result};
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
        let ends_in =
            |ending| input.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending));
        match input.to_str().and_then(|text| text.strip_prefix("stock:")) {
            Some(shape) => Self::Stock(shape),
            None if ends_in("geo") => Self::Geo(input),
            None if ends_in("csv") => Self::Offsets(input),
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

    pub fn mesh(&self, constants: &BTreeMap<String, f64>, log: &mut Log) -> Result<Mesh> {
        match *self {
            Self::Msh(path) => match constants.keys().next() {
                None => Mesh::read(path),
                Some(name) => {
                    let cure = "only a .geo file, offsets or a stock shape has constants";
                    Err(unknown_constant(&path.display().to_string(), name, cure))
                }
            },
            Self::Geo(path) => Mesh::from_bytes(&gmsh::mesh_file(path, constants, log)?),
            Self::Offsets(path) => {
                Mesh::from_bytes(&stock::from_offsets(path, constants, log)?.msh)
            }
            Self::Stock(name) => Mesh::from_bytes(&Shape::named(name)?.files(constants, log)?.msh),
        }
    }
}
