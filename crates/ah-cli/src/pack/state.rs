//! `--state` and `--position`: the file that carries a stream from one run to the next.

use std::{
    ffi::OsString,
    fs::{self, TryLockError},
    io::{self, Write},
    path::{Path, PathBuf},
};

use ah_core::StateError;
use ah_job::{Error, Job, Saved, Stream};
use anyhow::{Context, Result, bail, ensure};
use serde::{Deserialize, Serialize};

use super::Format;
use crate::{
    memory,
    output::{self, Fingerprint, Lock, Output, Staged},
};

/// While a state is parsed and resumed, it takes up to this many times its length.
const MEMORY_A_BYTE: u64 = 16;
/// The name of [`Written`] in a state's note.
const OUTPUT: &str = "output";

/// A state file that no other process has.
pub(super) struct StateFile {
    path: PathBuf,
    pub saved: Option<Saved>,
    /// The index in the stream of the input's first item.
    position: u64,
    /// How many items at the start of the input the state has already.
    pub known: u64,
    _lock: Lock,
}

/// The output file of the run that saved a state. It tells a retry what to keep.
#[derive(Serialize, Deserialize)]
struct Written {
    position: u64,
    format: Format,
    #[serde(flatten)]
    content: Fingerprint,
}

impl StateFile {
    /// Without a position, the input begins where the state ends.
    pub fn open(path: &Path, position: Option<u64>) -> Result<Self> {
        let (_lock, saved) = (lock(path)?, read(path)?);
        let end = saved.as_ref().map_or(0, Saved::position);
        let position = position.unwrap_or(end);
        let known = end.checked_sub(position).with_context(|| {
            format!("the state has {end} items, so --position {position} would leave a gap")
        })?;
        Ok(Self { path: path.into(), saved, position, known, _lock })
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    pub fn stream(&self, job: Job) -> Result<Stream> {
        let Some(saved) = &self.saved else { return Ok(Stream::new(job)?) };
        let resumed = Stream::resume(job, saved).map_err(|error| match error {
            Error::State(StateError::Setting { setting, values }) => {
                let flags = [("gap", "--gap"), ("round_up", "--round-up")];
                let setting = flags.iter().find(|it| it.0 == setting).map_or(setting, |it| it.1);
                Error::State(StateError::Setting { setting, values })
            }
            error => error,
        });
        resumed.with_context(|| self.name())
    }

    /// If this run repeats one that saved part of its input, the output keeps that run's answers.
    /// It tells whether it does.
    pub fn keep_answers(&self, format: Format, output: &mut Output) -> Result<bool> {
        let written = self.saved.as_ref().and_then(|saved| saved.attachment::<Written>(OUTPUT));
        let is_repeated = |written: &Written| {
            self.known > 0 && (written.position, written.format) == (self.position, format)
        };
        match (written.filter(is_repeated), output.staged()?) {
            (Some(written), Some(file)) if !format.is_report() => {
                Ok(file.go_on_after(written.content)?)
            }
            _ => Ok(false),
        }
    }

    /// Whether the input had items, and the state had them all.
    pub fn had_all(&self, new: &Saved) -> bool {
        self.known > 0 && new.position() == self.position + self.known
    }

    /// Writes the new state under a temporary name.
    pub fn stage(
        &self,
        new: Saved,
        format: Format,
        output: Option<&Staged>,
    ) -> Result<Option<Staged>> {
        let position = self.position;
        let written = output.map(|file| Written { position, format, content: file.written() });
        let new = written.into_iter().fold(new, |new, written| new.with(OUTPUT, written));
        let mut file = Output::open(Some(&self.path))?;
        write!(file, "{new}").with_context(|| format!("cannot write {}", self.name()))?;
        file.close()
    }
}

/// The lock is on a file beside the state, since saving replaces the state itself.
fn lock(state: &Path) -> Result<Lock> {
    ensure!(!state.exists() || state.is_file(), "a state must be a regular file");
    let state = output::behind_links(state)?;
    output::sweep_beside(&state);
    let name = [".".as_ref(), state.file_name().unwrap_or_default(), ".ah-lock".as_ref()];
    match Lock::take(&state.with_file_name(OsString::from_iter(name))) {
        Ok(lock) => Ok(lock),
        Err(TryLockError::WouldBlock) => bail!("another process is using this state"),
        Err(TryLockError::Error(error)) => Err(error).context("cannot write and lock a file there"),
    }
}

fn read(path: &Path) -> Result<Option<Saved>> {
    let length = match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        about => about?.len(),
    };
    let needed = length.saturating_mul(MEMORY_A_BYTE);
    ensure!(memory::can_hold(needed), "the file is too large for the memory at hand");
    Ok(Some(String::from_utf8_lossy(&fs::read(path)?).parse()?))
}
