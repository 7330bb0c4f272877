//! Bytes to text. No other place decodes.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostics::{Error, Result};

const MOST_BYTES: u64 = 64 << 20;

/// From UTF-8, or from UTF-16 with a byte-order mark. Bytes that are not valid become U+FFFD, which
/// does no harm in a comment or a title. Every line of the result ends in `\n` alone.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let (text, _, _) = encoding_rs::UTF_8.decode(bytes);
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}

/// Whether some bytes of this text were not valid, as accents are not in Latin-1.
pub(crate) fn is_garbled(text: &str) -> bool {
    text.contains(char::REPLACEMENT_CHARACTER)
}

/// The text of a small file.
pub(crate) fn read(path: &Path) -> Result<String> {
    of_file(path, &read_bytes(path)?)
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
        return Err(unreadable(path, "it is over 64 MB, too large for its kind; check the path"));
    }
    Ok(bytes)
}

fn unreadable(path: &Path, why: &str) -> Error {
    Error::new("cannot-read", format!("cannot read {}: {why}", path.display()))
}
