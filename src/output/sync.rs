//! Forcing a file to disk, on file systems that can.

use std::fs::File;
use std::io::{self, ErrorKind};

/// The error numbers with which macOS and Windows say that a file system cannot sync, and for which
/// Rust has no kind: ENOTSUP and ENOTTY, or ERROR_INVALID_FUNCTION and ERROR_NOT_SUPPORTED.
const CANNOT_SYNC: &[i32] = if cfg!(target_vendor = "apple") {
    &[45, 25]
} else if cfg!(windows) {
    &[1, 50]
} else {
    &[]
};

/// Waits until a file's contents are on the disk. A network share may have no way to tell, and is
/// still fit for results.
pub(super) fn force_to_disk(file: &File) -> io::Result<()> {
    file.sync_data().or_else(|cause| if cannot_sync(&cause) { Ok(()) } else { Err(cause) })
}

/// Whether the file system lacks the operation. Any other failure may have lost what was written.
fn cannot_sync(cause: &io::Error) -> bool {
    matches!(cause.kind(), ErrorKind::Unsupported | ErrorKind::InvalidInput)
        || cause.raw_os_error().is_some_and(|number| CANNOT_SYNC.contains(&number))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A pipe refuses to sync as such a file system does.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_that_cannot_be_synced_is_no_failure() {
        let (_reader, writer) = io::pipe().unwrap();
        let file = File::from(std::os::fd::OwnedFd::from(writer));
        assert!(file.sync_data().is_err());
        force_to_disk(&file).unwrap();
    }

    #[test]
    fn a_full_or_failing_disk_is_still_a_failure() {
        assert!(cannot_sync(&ErrorKind::Unsupported.into()));
        for kind in [ErrorKind::StorageFull, ErrorKind::QuotaExceeded, ErrorKind::Other] {
            assert!(!cannot_sync(&kind.into()));
        }
    }
}
