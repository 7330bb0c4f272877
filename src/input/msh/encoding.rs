//! What editors, shells and archivers do to a file, and files that are something else.

use std::borrow::Cow;

use encoding_rs::Encoding;
use memchr::memmem;

use crate::diagnostics::{Error, Log, Result};
use crate::input::{gzip, text};
use crate::settings::limits;

/// Text near the start of a mesh in the formats of VTK, Medit, Nastran and I-deas.
const MESHES_THAT_GMSH_OPENS: [&str; 4] =
    ["# vtk DataFile", "MeshVersionFormatted", "\nGRID", "\n  2411"];

/// The bytes as Gmsh wrote them.
pub(super) fn decode<'a>(bytes: &'a [u8], log: &mut Log) -> Result<Cow<'a, [u8]>> {
    let mut bytes = Cow::Borrowed(bytes);
    if gzip::is_packed(&bytes) {
        let unpacked = gzip::unpack(&bytes, limits::FILE_BYTES);
        let unpacked = unpacked.map_err(|cause| Error::new("mesh-damaged", cause))?;
        bytes = unpacked.ok_or_else(too_large)?.into();
        log.note("mesh-decoded", "the mesh file is compressed with gzip, and was unpacked");
    }
    // A mesh may be binary, so only one that is marked as text is decoded whole.
    if let Some((encoding, _)) = Encoding::for_bom(&bytes) {
        bytes = text::decode(&bytes).into_bytes().into();
        let name = encoding.name();
        log.note("mesh-decoded", format!("the mesh file is marked as {name}, and was read so"));
    }
    // Line ends of a carriage return alone.
    if !bytes.contains(&b'\n') {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(bytes)
}

pub(super) fn within_limit(bytes: u64) -> Result<()> {
    if bytes <= limits::FILE_BYTES { Ok(()) } else { Err(too_large()) }
}

fn too_large() -> Error {
    let limit = limits::FILE_BYTES >> 30;
    let message = format!("the file is larger than the limit of {limit} GiB; use larger cells");
    Error::new("mesh-file-too-large", message)
}

/// Says what a file without a `$MeshFormat` is, as far as its start tells.
pub(super) fn not_a_mesh(bytes: &[u8]) -> Error {
    let start = bytes.trim_ascii_start();
    let start = &start[..start.len().min(4096)];
    let has = |text: &str| memmem::find(start, text.as_bytes()).is_some();
    let what = if start.is_empty() {
        "the file is empty; save the mesh again"
    } else if start.starts_with(b"version https://git-lfs") {
        "the file is a Git LFS pointer, not the mesh; fetch the mesh with `git lfs pull`"
    } else if start.starts_with(b"(") {
        "the file is an ANSYS Fluent mesh, not a Gmsh mesh; in meshio, write with \
         file_format=\"gmsh\""
    } else if ["Point(", "Point (", "SetFactory", "Rectangle(", "Merge \""].into_iter().any(has) {
        "the file is a Gmsh geometry script, not a mesh; rename it to end in .geo, or mesh it \
         with `gmsh -2`"
    } else if has("$\0M\0e\0s\0h") {
        "the file is in UTF-16 without a byte-order mark; save it as UTF-8"
    } else if has("ISO-10303-21") {
        "the file is a STEP drawing, not a mesh of the water; meshing it would fill the hull's \
         inside, so follow \"A hull from CAD\" in docs/meshing.md, which cuts it out of the water"
    } else if has("SECTION") && ["HEADER", "ENTITIES"].into_iter().any(has) || has("AutoCAD") {
        "the file is a DXF or DWG drawing, which Gmsh cannot read; export the hull's outline as \
         STEP and follow \"A hull from CAD\" in docs/meshing.md, or list its points as offsets"
    } else if start.starts_with(b"PK") {
        "the file is a zip archive or a workbook, not a mesh; unpack an archive, and save a sheet \
         of offsets as .csv"
    } else if start.starts_with(b"<") {
        "the file is HTML or XML, not a Gmsh mesh; download the raw file, or convert it to MSH 4.1"
    } else if MESHES_THAT_GMSH_OPENS.into_iter().any(has) {
        "the file is a mesh in another format than MSH; open it in Gmsh and export it as MSH 4.1"
    } else {
        "the file is of no kind that xfem reads, which are a mesh that starts with $MeshFormat, a \
         .geo script, a .toml case file, and a table of offsets in a .csv, .tsv or .txt file; for \
         a hull from another program, list its points as docs/offsets.md shows"
    };
    Error::new("not-a-mesh", what)
}
