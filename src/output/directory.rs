//! An output directory that is never left half written, and never loses a file of the user's.
//!
//! Files are written under hidden names and renamed into place when all are whole. A ledger lists
//! each file with its checksum, so that only files that are ours and unchanged are replaced.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use crate::diagnostics::{Error, Result};

const LEDGER: &str = ".xfem-files";
/// What the name of a file starts with until it is put in place.
const PARTIAL: &str = ".xfem-partial-";

#[derive(Clone, PartialEq)]
struct Entry {
    /// The job that wrote the file. A job removes only its own stale files.
    job: String,
    checksum: u32,
    name: String,
}

pub(crate) struct Directory {
    path: PathBuf,
    job: String,
    /// Locked, so that two runs into one directory take turns.
    ledger: File,
    /// The files of earlier runs that are as we wrote them.
    earlier: Vec<Entry>,
    staged: Mutex<Vec<Entry>>,
    is_new: bool,
}

impl Directory {
    /// Fails at once if the directory cannot be written, or if the user has a file there with
    /// one of the `expected` names.
    pub fn open(path: &Path, job: &str, expected: &[&str]) -> Result<Self> {
        let is_new = !path.exists();
        let open = || {
            fs::create_dir_all(path)?;
            let mut options = File::options();
            let mut ledger = options
                .read(true)
                .write(true)
                .create(true)
                .truncate(false)
                .open(path.join(LEDGER))?;
            // Some network file systems have no locks, and are still fit for one run at a time.
            let _ = ledger.lock();
            let mut listed = Vec::new();
            ledger.read_to_end(&mut listed)?;
            File::create(partial(path, "probe"))?;
            remove_partial_files(path)?;
            Ok((ledger, listed))
        };
        let (ledger, listed) = open().map_err(cannot_write(path))?;
        let earlier = unchanged(path, &String::from_utf8_lossy(&listed));
        let (path, job) = (path.to_owned(), job.to_owned());
        let directory = Self { path, job, ledger, earlier, staged: Mutex::default(), is_new };
        expected.iter().try_for_each(|name| directory.may_replace(name))?;
        Ok(directory)
    }

    /// Adds a file, which appears at [`Self::commit`].
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        self.may_replace(name)?;
        fs::write(partial(&self.path, name), &contents)
            .map_err(cannot_write(&self.path.join(name)))?;
        let checksum = crc32fast::hash(contents.as_ref());
        let mut staged = self.staged.lock().unwrap_or_else(PoisonError::into_inner);
        staged.retain(|entry| entry.name != name);
        staged.push(Entry { job: self.job.clone(), checksum, name: name.into() });
        Ok(())
    }

    /// Puts the new files in place, and removes those of this job's last run that are stale.
    pub fn commit(mut self) -> Result<()> {
        let staged = std::mem::take(self.staged.get_mut().unwrap_or_else(PoisonError::into_inner));
        // Old and new are both listed, so the ledger is true wherever the renaming is cut short.
        let added = staged.iter().filter(|entry| !self.earlier.contains(entry));
        let line =
            |entry: &Entry| format!("{:08x}\t{}\t{}\n", entry.checksum, entry.job, entry.name);
        let listed: String = self.earlier.iter().chain(added).map(line).collect();
        let mut publish = || {
            self.ledger.rewind()?;
            self.ledger.write_all(listed.as_bytes())?;
            self.ledger.set_len(listed.len() as u64)?;
            for Entry { name, .. } in &staged {
                put_in_place(&partial(&self.path, name), &self.path.join(name))?;
            }
            for old in self.earlier.iter().filter(|old| old.job == self.job) {
                if staged.iter().all(|new| new.name != old.name) {
                    fs::remove_file(self.path.join(&old.name))?;
                }
            }
            Ok(())
        };
        publish().map_err(cannot_write(&self.path))
    }

    fn may_replace(&self, name: &str) -> Result<()> {
        let path = self.path.join(name);
        if self.earlier.iter().any(|entry| entry.name == name) || path.symlink_metadata().is_err() {
            return Ok(());
        }
        let message = format!(
            "{} was not written by xfem, or has been changed since, so it is not replaced; move it, or choose another --out",
            path.display()
        );
        Err(Error::new("output-in-the-way", message))
    }
}

impl Drop for Directory {
    /// Nothing can be done here about a failure to tidy up, and the next run tries again.
    fn drop(&mut self) {
        let _ = remove_partial_files(&self.path);
        if self.ledger.metadata().is_ok_and(|ledger| ledger.len() == 0) {
            let _ = fs::remove_file(self.path.join(LEDGER));
            if self.is_new {
                let _ = fs::remove_dir(&self.path);
            }
        }
    }
}

fn partial(directory: &Path, name: &str) -> PathBuf {
    directory.join(format!("{PARTIAL}{name}"))
}

/// This run's, and those that an interrupted run left.
fn remove_partial_files(directory: &Path) -> io::Result<()> {
    for entry in fs::read_dir(directory)? {
        let entry = entry?;
        if entry.file_name().as_encoded_bytes().starts_with(PARTIAL.as_bytes()) {
            fs::remove_file(entry.path())?;
        }
    }
    Ok(())
}

/// Either way is atomic. On ext4, a rename onto a file starts a flush that would be a tenth of a
/// short run's time, and an exchange does not.
fn put_in_place(new: &Path, place: &Path) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    {
        use rustix::fs::{CWD, RenameFlags, renameat_with};
        if renameat_with(CWD, new, CWD, place, RenameFlags::EXCHANGE).is_ok() {
            return fs::remove_file(new);
        }
    }
    fs::rename(new, place)
}

fn cannot_write(path: &Path) -> impl FnOnce(io::Error) -> Error {
    move |cause| {
        let cure = match cause.kind() {
            io::ErrorKind::StorageFull => "make room, or write fewer --fields",
            _ => "give --out a directory that you can write to",
        };
        Error::new("cannot-write", format!("cannot write {}: {cause}; {cure}", path.display()))
    }
}

/// The ledger's entries whose files still have the checksum listed.
fn unchanged(directory: &Path, listed: &str) -> Vec<Entry> {
    let entries = listed.lines().filter_map(|line| {
        let [checksum, job, name] = line.splitn(3, '\t').collect::<Vec<_>>()[..] else {
            return None;
        };
        let checksum = u32::from_str_radix(checksum, 16).ok()?;
        let is_plain = Path::new(name).file_name().is_some_and(|last| last == name);
        is_plain.then(|| Entry { job: job.into(), checksum, name: name.into() })
    });
    let mut found: Vec<Entry> = Vec::new();
    // The newest entry for a name comes last, and is the likeliest to hold.
    for entry in entries.rev() {
        if found.iter().all(|other| other.name != entry.name)
            && checksum_of(&directory.join(&entry.name)) == Some(entry.checksum)
        {
            found.push(entry);
        }
    }
    found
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

#[cfg(test)]
mod tests {
    use super::*;

    fn stage(path: &Path, job: &str, files: &[(&str, &str)]) -> Result<Directory> {
        let directory = Directory::open(path, job, &[])?;
        files.iter().try_for_each(|(name, text)| directory.write(name, text))?;
        Ok(directory)
    }

    fn visible(path: &Path) -> Vec<String> {
        let names = fs::read_dir(path).unwrap().map(|file| file.unwrap().file_name());
        let mut names: Vec<_> = names.map(|name| name.into_string().unwrap()).collect();
        names.retain(|name| name != LEDGER);
        names.sort();
        names
    }

    #[test]
    fn only_our_own_stale_files_go() {
        let out = tempfile::tempdir().unwrap();
        let out = out.path();
        stage(out, "solve", &[("a", "1"), ("edited", "1"), ("stale", "1")])
            .unwrap()
            .commit()
            .unwrap();
        stage(out, "mesh", &[("mesh", "1")]).unwrap().commit().unwrap();
        fs::write(out.join("edited"), "2").unwrap();
        fs::write(out.join("notes"), "mine").unwrap();
        stage(out, "solve", &[("a", "2")]).unwrap().commit().unwrap();
        assert_eq!(visible(out), ["a", "edited", "mesh", "notes"]);
        assert_eq!(fs::read_to_string(out.join("a")).unwrap(), "2");
        for name in ["edited", "notes"] {
            let error = Directory::open(out, "solve", &[name]).err().unwrap();
            assert_eq!(error.code, "output-in-the-way");
        }
    }

    #[test]
    fn an_unfinished_run_changes_nothing() {
        let parent = tempfile::tempdir().unwrap();
        let out = &parent.path().join("out");
        drop(stage(out, "solve", &[("a", "0")]).unwrap());
        assert!(!out.exists());
        stage(out, "solve", &[("a", "1")]).unwrap().commit().unwrap();
        drop(stage(out, "solve", &[("a", "2"), ("b", "2")]).unwrap());
        assert_eq!(visible(out), ["a"]);
        assert_eq!(fs::read_to_string(out.join("a")).unwrap(), "1");
    }
}
