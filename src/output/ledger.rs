//! The hidden file that lists what xfem wrote into a directory. Its lock makes runs take turns.

use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};

use super::sync::force_to_disk;

pub(super) const LEDGER: &str = ".xfem-files";
/// What a ledger holds once it is unlinked. A run that waited for its lock must then start again.
const REMOVED: &str = "removed\n";

#[derive(Clone, PartialEq)]
pub(super) struct Entry {
    /// The job that wrote the file. A job removes only its own stale files.
    pub job: String,
    pub checksum: u32,
    pub name: String,
}

/// Locked until it is dropped.
pub(super) struct Ledger {
    directory: PathBuf,
    file: File,
    listed: String,
    made_directory: bool,
}

impl Ledger {
    /// Makes the directory if need be. `on_wait` is called if another run has it.
    pub fn lock(directory: &Path, on_wait: &dyn Fn()) -> io::Result<Self> {
        // Each new attempt follows the failure of another run, so only a fault uses them all.
        const ATTEMPTS: usize = 1000;
        for _ in 0..ATTEMPTS {
            let made_directory = !directory.exists();
            fs::create_dir_all(directory)?;
            let mut options = File::options();
            options.read(true).write(true).create(true).truncate(false);
            let mut file = match options.open(directory.join(LEDGER)) {
                Err(_) if !directory.exists() => continue,
                opened => opened?,
            };
            // Some network file systems have no locks, and are still fit for one run at a time.
            if let Err(TryLockError::WouldBlock) = file.try_lock() {
                on_wait();
                file.lock()?;
            }
            let mut listed = Vec::new();
            file.read_to_end(&mut listed)?;
            let listed = String::from_utf8_lossy(&listed).into_owned();
            if listed != REMOVED {
                return Ok(Self { directory: directory.into(), file, listed, made_directory });
            }
        }
        Err(io::Error::other("it is removed again and again"))
    }

    /// The entries whose files still have the checksum listed.
    pub fn unchanged(&self) -> Vec<Entry> {
        let mut found: Vec<Entry> = Vec::new();
        // The newest entry for a name comes last, and is the likeliest to hold.
        for entry in self.listed.lines().rev().filter_map(Entry::parse) {
            if found.iter().all(|other| other.name != entry.name)
                && checksum_of(&self.directory.join(&entry.name)) == Some(entry.checksum)
            {
                found.push(entry);
            }
        }
        found
    }

    /// Replaces the list, and forces it to disk.
    pub fn record<'a>(&mut self, entries: impl Iterator<Item = &'a Entry>) -> io::Result<()> {
        self.listed = entries.map(Entry::line).collect();
        self.file.rewind()?;
        self.file.write_all(self.listed.as_bytes())?;
        self.file.set_len(self.listed.len() as u64)?;
        force_to_disk(&self.file)
    }
}

impl Drop for Ledger {
    /// A run that wrote nothing leaves nothing.
    fn drop(&mut self) {
        if self.listed.is_empty() && fs::remove_file(self.directory.join(LEDGER)).is_ok() {
            let _ = self.file.write_all(REMOVED.as_bytes());
            if self.made_directory {
                let _ = fs::remove_dir(&self.directory);
            }
        }
    }
}

impl Entry {
    fn line(&self) -> String {
        format!("{:08x}\t{}\t{}\n", self.checksum, self.job, self.name)
    }

    /// `None` for a damaged line, or for a name that leads out of the directory.
    fn parse(line: &str) -> Option<Self> {
        let (checksum, rest) = line.split_once('\t')?;
        let (job, name) = rest.split_once('\t')?;
        let checksum = u32::from_str_radix(checksum, 16).ok()?;
        let is_plain = Path::new(name).file_name().is_some_and(|last| last == name);
        is_plain.then(|| Self { job: job.into(), checksum, name: name.into() })
    }
}

fn checksum_of(path: &Path) -> Option<u32> {
    path.symlink_metadata().ok().filter(fs::Metadata::is_file)?;
    let mut reader = BufReader::with_capacity(1 << 16, File::open(path).ok()?);
    let mut hasher = crc32fast::Hasher::new();
    loop {
        let chunk = reader.fill_buf().ok()?;
        if chunk.is_empty() {
            return Some(hasher.finalize());
        }
        hasher.update(chunk);
        let length = chunk.len();
        reader.consume(length);
    }
}
