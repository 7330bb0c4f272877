//! A file as a list of `$Name` … `$EndName` sections.

use memchr::{memchr, memchr_iter, memmem};

use super::encoding::not_a_mesh;
use crate::diagnostics::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Version {
    Two,
    Four,
}

/// What `$MeshFormat` says.
#[derive(Clone, Copy)]
pub(super) struct Format {
    pub version: Version,
    pub binary: Option<Binary>,
}

impl Format {
    pub fn is_32_bit(self) -> bool {
        self.version == Version::Four && self.binary.is_some_and(|binary| binary.width == 4)
    }
}

#[derive(Clone, Copy)]
pub(super) struct Binary {
    pub big_endian: bool,
    /// The bytes in a count or a tag.
    pub width: usize,
}

pub(super) struct Section<'a> {
    pub name: &'a str,
    pub body: &'a [u8],
    pub format: Format,
    /// The file up to the body.
    before: &'a [u8],
}

impl Section<'_> {
    /// Where a byte of the body is in the file.
    pub fn place(&self, offset: usize) -> String {
        if self.format.binary.is_some() {
            return format!("byte {} (in ${})", self.before.len() + offset, self.name);
        }
        let line = line_after(self.before) + line_after(&self.body[..offset]) - 1;
        format!("line {line} (in ${})", self.name)
    }

    pub fn damaged(&self, offset: usize, fault: &str) -> Error {
        damaged(&self.place(offset), fault)
    }
}

fn line_after(text: &[u8]) -> usize {
    memchr_iter(b'\n', text).count() + 1
}

fn damaged(place: &str, fault: &str) -> Error {
    Error::new("mesh-damaged", format!("at {place}, {fault}; save the mesh again from Gmsh"))
}

pub(super) fn cut_short(place: &str) -> Error {
    let message = format!("the file is cut short: it ends {place}; save or copy it again");
    Error::new("mesh-cut-short", message)
}

fn old_version(version: &str) -> Error {
    let message = format!(
        "the file is in format MSH {version}, and only 2.2 and 4.1 are read; save it again with \
         `gmsh FILE -save -format msh41 -o NEW.msh`"
    );
    Error::new("mesh-version", message)
}

/// Every section that follows a `$MeshFormat`. Like Gmsh, this skips text between sections.
pub(super) fn split(file: &[u8]) -> Result<Vec<Section<'_>>> {
    let (mut sections, mut format, mut at) = (Vec::new(), None, 0);
    let line_end = |from| memchr(b'\n', &file[from..]).map_or(file.len(), |end| from + end + 1);
    while at < file.len() {
        let start = line_end(at);
        let title = file[at..start].trim_ascii().strip_prefix(b"$");
        at = start;
        let Some(name) = title.and_then(|name| str::from_utf8(name).ok()) else { continue };
        if format.is_none() && name == "NOD" {
            return Err(old_version("1"));
        }
        if name.starts_with("End") || !name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
            continue;
        }
        let Some(length) = memmem::find(&file[start..], format!("$End{name}").as_bytes()) else {
            return Err(match format {
                None if name != "MeshFormat" => not_a_mesh(file),
                _ => cut_short(&format!("inside ${name}, with no $End{name}")),
            });
        };
        let (before, body) = (&file[..start], &file[start..][..length]);
        if name == "MeshFormat" {
            format = Some(read_format(body, before)?);
        } else if let Some(format) = format {
            sections.push(Section { name, body, format, before });
        }
        at = line_end(start + length);
    }
    if format.is_none() { Err(not_a_mesh(file)) } else { Ok(sections) }
}

fn read_format(body: &[u8], before: &[u8]) -> Result<Format> {
    let wrong = |fault| damaged(&format!("line {} (in $MeshFormat)", line_after(before)), fault);
    let body = body.trim_ascii_start();
    let (line, rest) = body.split_at(memchr(b'\n', body).map_or(body.len(), |end| end + 1));
    let words = String::from_utf8_lossy(line).replace(',', ".");
    let words: Option<Vec<f64>> = words.split_whitespace().map(|word| word.parse().ok()).collect();
    let Some(&[number, binary, width]) = words.as_deref() else {
        return Err(wrong("there should be a version, a file type and a data size"));
    };
    let version = match number {
        2.0..3.0 => Version::Two,
        4.1 => Version::Four,
        _ => return Err(old_version(&format!("{number:.1}"))),
    };
    if binary == 0.0 {
        return Ok(Format { version, binary: None });
    }
    if line.ends_with(b"\r\n") {
        let message = "the file is binary, and a change to Windows line ends has damaged it; copy \
                       it again as binary (in Git, mark *.msh as -text), or save it as ASCII";
        return Err(Error::new("mesh-line-ends", message));
    }
    let big_endian = match rest {
        [1, 0, 0, 0, ..] => false,
        [0, 0, 0, 1, ..] => true,
        _ => return Err(wrong("the mark of the byte order is missing")),
    };
    let width = match (version, width) {
        (Version::Two, 8.0) | (Version::Four, 4.0) => 4,
        (Version::Four, 8.0) => 8,
        _ => return Err(wrong("the data size should be 8")),
    };
    Ok(Format { version, binary: Some(Binary { big_endian, width }) })
}
