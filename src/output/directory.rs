//! An output directory that never mixes two runs' results, and never loses a file of the user's.
//!
//! Files are written under hidden names and forced to disk. When all are whole, the earlier
//! results are moved aside and the new ones take their names. Only files that the ledger lists,
//! and that are unchanged, are ever moved aside.

use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use super::ledger::{Entry, Ledger};
use super::sync::force_to_disk;
use crate::diagnostics::{Error, Result};

/// What the name of a new file starts with until it is put in place.
const PARTIAL: &str = ".xfem-partial-";
/// What the name of an earlier file starts with until all new ones are in place.
const REPLACED: &str = ".xfem-replaced-";

pub(crate) struct Directory {
    path: PathBuf,
    job: String,
    ledger: Ledger,
    /// The files of earlier runs that are as we wrote them.
    earlier: Vec<Entry>,
    staged: Mutex<Vec<Entry>>,
}

impl Directory {
    /// Fails at once if the directory cannot be written, or if the user has a file there with
    /// one of the `expected` names. While another run has it, this calls `on_wait` and waits.
    pub fn open(path: &Path, job: &str, expected: &[&str], on_wait: &dyn Fn()) -> Result<Self> {
        let ledger = Ledger::lock(path, on_wait).map_err(cannot_write(path))?;
        let earlier = ledger.unchanged();
        let directory =
            Self { path: path.into(), job: job.into(), ledger, earlier, staged: Mutex::default() };
        File::create(directory.hidden(PARTIAL, "probe")).map_err(cannot_write(path))?;
        directory.remove_hidden(PARTIAL).map_err(cannot_write(path))?;
        expected.iter().try_for_each(|name| directory.may_replace(name))?;
        Ok(directory)
    }

    /// Adds a file, which appears at [`Self::commit`].
    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> Result<()> {
        self.may_replace(name)?;
        let write = || {
            let mut file = File::create(self.hidden(PARTIAL, name))?;
            file.write_all(contents.as_ref())?;
            // Otherwise a power cut could keep the new name and lose the contents.
            force_to_disk(&file)
        };
        write().map_err(cannot_write(&self.path.join(name)))?;
        let checksum = crc32fast::hash(contents.as_ref());
        let mut staged = self.staged.lock().unwrap_or_else(PoisonError::into_inner);
        staged.retain(|entry| entry.name != name);
        staged.push(Entry { job: self.job.clone(), checksum, name: name.into() });
        Ok(())
    }

    /// Puts the new files in place of this job's earlier ones: all of them, or else none.
    pub fn commit(mut self) -> Result<()> {
        let staged = std::mem::take(self.staged.get_mut().unwrap_or_else(PoisonError::into_inner));
        // The user may have edited or added a file while the run went on.
        self.earlier = self.ledger.unchanged();
        staged.iter().try_for_each(|new| self.may_replace(&new.name))?;
        // Old and new are both listed, so the ledger is true wherever the renaming is cut short.
        let added = staged.iter().filter(|entry| !self.earlier.contains(entry));
        self.ledger.record(self.earlier.iter().chain(added)).map_err(cannot_write(&self.path))?;

        // All old files go before any new one comes, so even a crash cannot mix them.
        let mut moves = Vec::new();
        for Entry { job, name, .. } in &self.earlier {
            if *job == self.job || staged.iter().any(|new| new.name == *name) {
                moves.push((name, self.path.join(name), self.hidden(REPLACED, name)));
            }
        }
        for Entry { name, .. } in &staged {
            moves.push((name, self.hidden(PARTIAL, name), self.path.join(name)));
        }
        for (done, (name, from, to)) in moves.iter().enumerate() {
            if let Err(cause) = fs::rename(from, to) {
                for (_, from, to) in moves[..done].iter().rev() {
                    let _ = fs::rename(to, from);
                }
                let message = format!(
                    "cannot replace {}: {cause}; close any program that has it open, or choose another --out",
                    self.path.join(name).display()
                );
                return Err(Error::new("cannot-write", message));
            }
        }
        // The results are in place, so what follows is no reason to fail. Not every system can
        // force a directory to disk, and the next run removes what this one cannot.
        let _ = File::open(&self.path).and_then(|directory| directory.sync_all());
        let _ = self.remove_hidden(REPLACED);
        Ok(())
    }

    fn hidden(&self, prefix: &str, name: &str) -> PathBuf {
        self.path.join(format!("{prefix}{name}"))
    }

    /// Removes this run's files with that prefix, and those that an interrupted run left.
    fn remove_hidden(&self, prefix: &str) -> io::Result<()> {
        for entry in fs::read_dir(&self.path)? {
            let entry = entry?;
            if entry.file_name().as_encoded_bytes().starts_with(prefix.as_bytes()) {
                fs::remove_file(entry.path())?;
            }
        }
        Ok(())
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
        let _ = self.remove_hidden(PARTIAL);
    }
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

#[cfg(test)]
mod tests {
    use std::sync::mpsc;

    use super::*;
    use crate::output::ledger::LEDGER;

    fn stage(path: &Path, job: &str, files: &[(&str, &str)]) -> Result<Directory> {
        let directory = Directory::open(path, job, &[], &|| {})?;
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
            let error = Directory::open(out, "solve", &[name], &|| {}).err().unwrap();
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

    #[test]
    fn a_file_that_cannot_be_moved_leaves_all_the_earlier_results() {
        let old = [("a", "old"), ("b", "old"), ("stale", "old")];
        let block_the_old: fn(&Directory) =
            |directory| fs::create_dir(directory.hidden(REPLACED, "a")).unwrap();
        let lose_the_new: fn(&Directory) =
            |directory| fs::remove_file(directory.hidden(PARTIAL, "b")).unwrap();
        for obstruct in [block_the_old, lose_the_new] {
            let out = tempfile::tempdir().unwrap();
            let out = out.path();
            stage(out, "solve", &old).unwrap().commit().unwrap();
            let directory =
                stage(out, "solve", &[("a", "new"), ("added", "new"), ("b", "new")]).unwrap();
            obstruct(&directory);
            assert_eq!(directory.commit().unwrap_err().code, "cannot-write");
            assert!(!out.join("added").exists());
            for (name, text) in old {
                assert_eq!(fs::read_to_string(out.join(name)).unwrap(), text);
            }
            // They are still known to be ours.
            assert!(Directory::open(out, "solve", &["a", "b", "stale"], &|| {}).is_ok());
        }
    }

    #[test]
    fn a_file_edited_during_the_run_is_kept() {
        let out = tempfile::tempdir().unwrap();
        let out = out.path();
        stage(out, "solve", &[("a", "1")]).unwrap().commit().unwrap();
        let directory = stage(out, "solve", &[("a", "2")]).unwrap();
        fs::write(out.join("a"), "mine").unwrap();
        assert_eq!(directory.commit().unwrap_err().code, "output-in-the-way");
        assert_eq!(fs::read_to_string(out.join("a")).unwrap(), "mine");
    }

    #[test]
    fn a_failed_run_does_not_harm_the_one_that_waits_for_it() {
        let parent = tempfile::tempdir().unwrap();
        for out in [&parent.path().join("new"), parent.path()] {
            let failing = stage(out, "solve", &[]).unwrap();
            let (sender, is_waiting) = mpsc::channel();
            std::thread::scope(|scope| {
                scope.spawn(move || {
                    let on_wait = || sender.send(()).unwrap();
                    let directory = Directory::open(out, "solve", &[], &on_wait).unwrap();
                    directory.write("a", "1").unwrap();
                    directory.commit().unwrap();
                });
                is_waiting.recv().unwrap();
                drop(failing);
            });
            stage(out, "solve", &[("a", "2")]).unwrap().commit().unwrap();
        }
    }
}
