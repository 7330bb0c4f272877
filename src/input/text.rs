//! Small text files, in the encodings that editors and spreadsheets save.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::diagnostics::{Error, Result};

const MOST_BYTES: u64 = 64 << 20;

pub(crate) fn read(path: &Path) -> Result<String> {
    let failed = |cause: &dyn std::fmt::Display| {
        let message = format!("cannot read {}: {cause}; check the path", path.display());
        Error::new("cannot-read", message)
    };
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(MOST_BYTES + 1).read_to_end(&mut bytes))
        .map_err(|cause| failed(&cause))?;
    if bytes.len() as u64 > MOST_BYTES {
        return Err(failed(&"it is over 64 MB, too large for a file of this kind"));
    }
    Ok(decode(&bytes))
}

/// From UTF-8, UTF-16 or Latin-1, with every line ended by `\n`.
pub(crate) fn decode(bytes: &[u8]) -> String {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xFF, 0xFE, ..] | [1..=255, 0, ..] => utf16(u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..=255, ..] => utf16(u16::from_be_bytes),
        _ => match str::from_utf8(bytes) {
            Ok(text) => text.to_owned(),
            Err(_) => bytes.iter().copied().map(char::from).collect(),
        },
    };
    let text = text.trim_start_matches('\u{FEFF}');
    text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n")
}
