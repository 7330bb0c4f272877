//! What editors, shells and archivers do to a file, and files that are something else.

use std::borrow::Cow;
use std::io::Read;

use flate2::read::MultiGzDecoder;
use memchr::memmem;

use crate::diagnostics::{Error, Log, Result};
use crate::settings::limits;

/// The bytes as Gmsh wrote them.
pub(super) fn decode<'a>(bytes: &'a [u8], log: &mut Log) -> Result<Cow<'a, [u8]>> {
    let mut bytes = Cow::Borrowed(bytes);
    if bytes.starts_with(&[0x1f, 0x8b]) {
        bytes = unzip(&bytes)?.into();
        log.note("mesh-decoded", "the mesh file is compressed with gzip, and was unpacked");
    }
    let unit: Option<fn([u8; 2]) -> u16> = match *bytes {
        [0xff, 0xfe, ..] | [b'$', 0, ..] => Some(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, b'$', ..] => Some(u16::from_be_bytes),
        _ => None,
    };
    if let Some(unit) = unit {
        let units: Vec<u16> = bytes.as_chunks().0.iter().copied().map(unit).collect();
        bytes = String::from_utf16_lossy(&units).into_bytes().into();
        log.note("mesh-decoded", "the mesh file is in UTF-16, and was converted");
    }
    if bytes.starts_with("\u{feff}".as_bytes()) {
        bytes.to_mut().drain(..3);
    }
    // Line ends of a carriage return alone.
    if !bytes.contains(&b'\n') {
        bytes.to_mut().iter_mut().filter(|byte| **byte == b'\r').for_each(|byte| *byte = b'\n');
    }
    Ok(bytes)
}

fn unzip(packed: &[u8]) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let mut decoder = MultiGzDecoder::new(packed).take(limits::FILE_BYTES + 1);
    decoder.read_to_end(&mut bytes).map_err(|cause| {
        let message = format!("the gzip data cannot be unpacked ({cause}); copy the file again");
        Error::new("mesh-damaged", message)
    })?;
    super::within_limit(bytes.len() as u64)?;
    Ok(bytes)
}

/// UTF-8 if it is valid, else Latin-1.
pub(super) fn text(bytes: &[u8]) -> String {
    match str::from_utf8(bytes) {
        Ok(text) => text.to_owned(),
        Err(_) => bytes.iter().copied().map(char::from).collect(),
    }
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
    } else if start.starts_with(b"PK") {
        "the file is a zip archive, not a mesh; unpack it"
    } else if start.starts_with(b"<") {
        "the file is HTML or XML, not a Gmsh mesh; download the raw file, or convert it to MSH 4.1"
    } else {
        "the file does not start with $MeshFormat, so it is not a Gmsh mesh; open it in Gmsh and \
         export it as MSH 4.1"
    };
    Error::new("not-a-mesh", what)
}
