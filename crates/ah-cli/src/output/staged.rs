//! A file that is written under another name, and takes its own only when it is whole.

use std::{
    fs::{self, File, TryLockError},
    io::{self, Read, Seek, Write},
    path::{Path, PathBuf},
};

use anyhow::{Context, Result};

use super::Lock;
use crate::signals::Temporary;

/// How the name of each temporary file begins.
const PREFIX: &str = ".ah-part-";

pub struct Staged {
    file: File,
    written: Fingerprint,
    temporary: Temporary,
    /// It shows that the file is in use, where the file system has locks.
    _lock: Option<Lock>,
    target: PathBuf,
}

/// The length and the checksum of what was written.
#[derive(Clone, Copy, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Fingerprint {
    bytes: u64,
    crc32: u32,
}

impl Staged {
    pub(super) fn new(target: PathBuf) -> io::Result<Self> {
        sweep_beside(&target);
        let ((file, _lock), temporary) = Temporary::create(|| {
            let made = tempfile::Builder::new().prefix(PREFIX).make_in(folder(&target), create);
            Ok(made?.keep()?)
        })?;
        if let Ok(existing) = fs::metadata(&target) {
            file.set_permissions(existing.permissions())?;
        }
        Ok(Self { file, written: Fingerprint::default(), temporary, _lock, target })
    }

    pub fn written(&self) -> Fingerprint {
        self.written
    }

    /// Starts with what an earlier run wrote, if the target begins with that, and tells whether it does.
    pub fn go_on_after(&mut self, earlier: Fingerprint) -> io::Result<bool> {
        let Ok(target) = File::open(&self.target) else { return Ok(false) };
        io::copy(&mut target.take(earlier.bytes), self)?;
        if self.written != earlier {
            self.written = Fingerprint::default();
            self.file.set_len(0)?;
            self.file.rewind()?;
        }
        Ok(self.written == earlier)
    }

    /// Gives whole files their names, in this order. All of them reach the disk before any name
    /// does, so a crash leaves each as it was or new.
    pub fn commit(files: Vec<Self>) -> Result<()> {
        let failure = |staged: &Self| format!("cannot write {}", staged.target.display());
        files.iter().try_for_each(|it| it.file.sync_all().with_context(|| failure(it)))?;
        for staged in &files {
            fs::rename(staged.temporary.path(), &staged.target).with_context(|| failure(staged))?;
            // Not every system can sync a folder, and the file is whole either way.
            let _ = File::open(folder(&staged.target)).and_then(|folder| folder.sync_all());
        }
        Ok(())
    }
}

impl Write for Staged {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = self.file.write(bytes)?;
        let mut sum = crc32fast::Hasher::new_with_initial(self.written.crc32);
        sum.update(&bytes[..count]);
        self.written =
            Fingerprint { bytes: self.written.bytes + count as u64, crc32: sum.finalize() };
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn create(path: &Path) -> io::Result<(File, Option<Lock>)> {
    let unlocked = File::create_new(path)?;
    match Lock::take(path) {
        Ok(lock) => Ok((lock.file()?, Some(lock))),
        // Another run is sweeping it away. This error asks for another name.
        Err(TryLockError::WouldBlock) => Err(io::ErrorKind::AlreadyExists.into()),
        Err(TryLockError::Error(_)) => Ok((unlocked, None)),
    }
}

/// Removes the temporary files that killed runs have left in this file's folder.
pub fn sweep_beside(path: &Path) {
    for entry in fs::read_dir(folder(path)).into_iter().flatten().flatten() {
        if entry.file_name().as_encoded_bytes().starts_with(PREFIX.as_bytes())
            && entry.file_type().is_ok_and(|kind| kind.is_file())
        {
            drop(Lock::take(&entry.path()));
        }
    }
}

fn folder(path: &Path) -> &Path {
    path.parent().unwrap_or(path)
}
