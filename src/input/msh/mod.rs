//! Gmsh's MSH files.

mod collector;
mod encoding;
mod numbers;
mod sections;
mod v2;
mod v4;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostics::{Error, Log, Result, located};
use crate::input::text;
use crate::mesh::Mesh;
use crate::settings::limits;
use collector::Collector;
use encoding::within_limit;
use numbers::Numbers;
use sections::{Section, Version};

impl Mesh {
    /// Reads a Gmsh mesh file: MSH 2.2 or 4.1, ASCII or binary.
    pub fn read(path: impl AsRef<Path>) -> Result<Mesh> {
        let path = path.as_ref();
        let unreadable = |cause| {
            let message = format!("cannot read {}: {cause}; check the path", path.display());
            Error::new("mesh-unreadable", message)
        };
        let file = File::open(path).map_err(unreadable)?;
        let length = file.metadata().map_err(unreadable)?.len();
        within_limit(length).map_err(located(path.display()))?;
        let mut bytes = Vec::with_capacity(length as usize);
        // A pipe has no length until it has been read.
        file.take(limits::FILE_BYTES + 1).read_to_end(&mut bytes).map_err(unreadable)?;
        Self::from_bytes(&bytes).map_err(located(path.display()))
    }

    /// Reads the contents of a Gmsh mesh file.
    pub fn from_bytes(bytes: &[u8]) -> Result<Mesh> {
        within_limit(bytes.len() as u64)?;
        let mut log = Log::default();
        let bytes = encoding::decode(bytes, &mut log)?;
        let mut sections = sections::split(&bytes)?;
        if sections.iter().any(|section| section.format.is_32_bit()) {
            log.note(
                "mesh-32-bit",
                "the mesh file has counts and tags of 4 bytes, as a 32-bit Gmsh writes them",
            );
        }
        // Elements take their groups from the entities, wherever in the file those are.
        sections.sort_by_key(|section| section.name == "Elements");
        let (mut mesh, mut entities) = (Collector::new(log), v4::Entities::default());
        for section in &sections {
            match (section.name, section.format.version) {
                ("PhysicalNames", _) => read_names(section, &mut mesh)?,
                ("Nodes" | "ParametricNodes", Version::Two) => v2::read_nodes(section, &mut mesh)?,
                ("Elements", Version::Two) => v2::read_elements(section, &mut mesh)?,
                ("Entities", Version::Four) => entities.read(section)?,
                ("PartitionedEntities", Version::Four) => entities.read_partitioned(section)?,
                ("Nodes", Version::Four) => v4::read_nodes(section, &mut entities, &mut mesh)?,
                ("Elements", Version::Four) => {
                    v4::read_elements(section, &mut entities, &mut mesh)?
                }
                _ => {}
            }
        }
        if mesh.has_nodes() && !sections.iter().any(|section| section.name == "Elements") {
            return Err(sections::cut_short("before $Elements"));
        }
        if mesh.has_nodes() {
            entities.check_partitions()?;
        }
        Ok(mesh.finish(entities.unsaved_curves()))
    }
}

/// Names are text in binary files too.
fn read_names(section: &Section, mesh: &mut Collector) -> Result<()> {
    let mut numbers = Numbers::in_text(section);
    let count = numbers.size()?;
    for _ in 0..count {
        let (dimension, number) = (numbers.size()?, numbers.int()?);
        let name = text::decode(numbers.rest_of_line());
        let name = name.trim();
        let name = name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name);
        if text::is_garbled(name) {
            let message = format!(
                "the name {name:?} of group {number} is not UTF-8, so some letters are lost; call \
                 the group by its number, or save the file as UTF-8"
            );
            mesh.log().note("name-not-utf8", message);
        }
        mesh.name_group(dimension as usize, number, name);
    }
    numbers.finish()
}
