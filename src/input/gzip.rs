//! Files that are compressed with gzip.

use std::io::{self, Read};

use flate2::read::MultiGzDecoder;

pub(super) fn is_packed(bytes: &[u8]) -> bool {
    bytes.starts_with(&[0x1f, 0x8b])
}

/// The unpacked bytes, or `None` if there are more than `limit`. The error is a message.
pub(super) fn unpack(packed: &[u8], limit: u64) -> Result<Option<Vec<u8>>, String> {
    let damaged =
        |cause| format!("the gzip data cannot be unpacked ({cause}); copy the file again");
    // Measured first, so that a file past the limit is refused before it takes any memory.
    let unpacked = || MultiGzDecoder::new(packed).take(limit + 1);
    let length = io::copy(&mut unpacked(), &mut io::sink()).map_err(damaged)?;
    if length > limit {
        return Ok(None);
    }
    let mut bytes = Vec::with_capacity(length as usize);
    unpacked().read_to_end(&mut bytes).map_err(damaged)?;
    Ok(Some(bytes))
}
