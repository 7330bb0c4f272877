//! Where a mesh comes from.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostics::{Log, Result, short};
use crate::input::constants::{Constant, Constants, unknown_constant};
use crate::input::geo;
use crate::mesh::Mesh;
use crate::settings::Settings;
use crate::stock::{self, Shape};

pub(crate) enum Source<'a> {
    Msh(&'a Path),
    Geo(&'a Path),
    Offsets(&'a Path),
    Stock(&'a str),
}

impl<'a> Source<'a> {
    pub fn of(input: &'a Path) -> Self {
        let is_text = has_extension(input, "txt") || has_extension(input, "tsv");
        match input.to_str().and_then(|text| text.strip_prefix("stock:")) {
            Some(shape) => Self::Stock(shape),
            None if has_extension(input, "geo") => Self::Geo(input),
            None if has_extension(input, "csv") || (is_text && !starts_as_mesh(input)) => {
                Self::Offsets(input)
            }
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

    pub fn mesh(&self, constants: &Constants, settings: &Settings, log: &mut Log) -> Result<Mesh> {
        let mesh = self.read_or_draw(constants, settings, log)?;
        if settings.axisymmetric && self.is_deep(constants) {
            let lowest = mesh.nodes.iter().map(|node| node[1]).fold(0.0, f64::min);
            let message = format!(
                "the water is deep, which round a body of revolution is a bed {} m down, too far for the waves to feel; for a real bed, give --set depth=H",
                short(-lowest * mesh.metres(settings))
            );
            log.note("bed-for-deep-water", message);
        }
        Ok(mesh)
    }

    /// Whether xfem draws the water, and is to make it deep.
    fn is_deep(&self, constants: &Constants) -> bool {
        let is_drawn = match self {
            Self::Msh(_) | Self::Geo(_) => false,
            Self::Offsets(_) => true,
            Self::Stock(name) => Shape::named(name).is_ok_and(Shape::is_deep_by_default),
        };
        is_drawn && constants.get("depth").and_then(Constant::number).is_none_or(f64::is_infinite)
    }

    fn read_or_draw(
        &self,
        constants: &Constants,
        settings: &Settings,
        log: &mut Log,
    ) -> Result<Mesh> {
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
                let files = stock::from_offsets(path, constants, settings, log)?;
                Ok(Mesh { is_in_metres: true, rest: files.rest, ..Mesh::from_bytes(&files.msh)? })
            }
            Self::Stock(name) => {
                let files = Shape::named(name)?.files(constants, settings, log)?;
                let (is_in_metres, rest) = (files.rest.is_some(), files.rest);
                Ok(Mesh { is_in_metres, rest, ..Mesh::from_bytes(&files.msh)? })
            }
        }
    }
}

pub(super) fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

/// A browser or a mail program may have added `.txt` to a mesh's name.
fn starts_as_mesh(path: &Path) -> bool {
    let mut start = [0; 11];
    let is_read =
        path.is_file() && File::open(path).and_then(|mut it| it.read_exact(&mut start)).is_ok();
    is_read && start == *b"$MeshFormat"
}
