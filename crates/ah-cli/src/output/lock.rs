//! Files that one process has to itself. The system lifts a lock when its process ends, so a file
//! that a kill leaves behind is in nobody's way, and can be told from one in use.

use std::{
    fs::{self, File, TryLockError},
    io,
    path::{Path, PathBuf},
};

use same_file::Handle;

/// A locked file, which is removed when this is dropped.
pub struct Lock {
    path: PathBuf,
    file: Handle,
}

impl Lock {
    /// Makes the file if it is not there.
    pub fn take(path: &Path) -> Result<Self, TryLockError> {
        loop {
            // Windows does not lock a file that is open for appending only.
            let file =
                File::options().read(true).write(true).create(true).truncate(false).open(path);
            let file = file.map_err(TryLockError::Error)?;
            file.try_lock()?;
            // Its last holder may have removed the file since we opened it.
            let file = Handle::from_file(file).map_err(TryLockError::Error)?;
            if Handle::from_path(path).is_ok_and(|present| present == file) {
                return Ok(Self { path: path.into(), file });
            }
        }
    }

    /// A handle that may write to the file.
    pub fn file(&self) -> io::Result<File> {
        self.file.as_file().try_clone()
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
