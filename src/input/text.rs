//! Bytes to text. No other place decodes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::gzip;
use crate::diagnostics::{Error, Result};

const MOST_BYTES: u64 = 64 << 20;

/// Decodes UTF-8, or UTF-16 with a byte-order mark. Bytes that are not valid become U+FFFD, which
/// does no harm in a comment or a title. Every line of the result ends in `\n` alone.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (text, _, _) = encoding_rs::UTF_8.decode(bytes);
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Whether some bytes of this text were not valid, as accents are not in Latin-1.
pub(crate) fn is_garbled(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}

/// The text of a small file, which may be compressed with gzip.
pub(crate) fn read(path: &Path) -> Result<String> {
    of_file(path, &read_unpacked(path)?)
}

pub(super) fn read_unpacked(path: &Path) -> Result<Vec<u8>> {
    let bytes = read_bytes(path)?;
    if !gzip::is_packed(&bytes) {
        return Ok(bytes);
    }
    let unpacked = gzip::unpack(&bytes, MOST_BYTES).map_err(|cause| unreadable(path, &cause))?;
    unpacked.ok_or_else(|| too_large(path))
}

/// The text of a file whose bytes have been read.
pub(super) fn of_file(path: &Path, bytes: &[u8]) -> Result<String> {
    let text = decode(bytes);
    if text.contains('\0') {
        return Err(unreadable(path, "it is not plain text; save it as text in UTF-8"));
    }
    Ok(text)
}

pub(super) fn read_bytes(path: &Path) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| unreadable(path, &format!("{cause}; check the path")))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(too_large(path));
    }
    Ok(bytes)
}

fn too_large(path: &Path) -> Error {
    unreadable(path, "it holds over 64 MB, too much for its kind; check the path")
}

fn unreadable(path: &Path, why: &str) -> Error {
    Error::new("cannot-read", format!("cannot read {}: {why}", path.display()))
}
