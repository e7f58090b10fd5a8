//! `--state`: the file that carries a packer from one run to the next.

use std::{
    ffi::OsString,
    fs::{self, File, TryLockError},
    io::{self, Read},
    path::{Path, PathBuf},
};

use ah_core::{Fraction, MixedPacker, Parameters, Setup, State, StateError};
use anyhow::{Context, Result, bail, ensure};
use same_file::Handle;
use serde::{Deserialize, Serialize};

use super::tally::Tally;
use crate::{guarantee::Chosen, input::Items, memory, output};

/// While a state is parsed and resumed, it takes up to this many times its length.
const MEMORY_A_BYTE: u64 = 16;
/// The note has the exact total while its denominator is sure to have no more bits.
const EXACT_BITS: usize = 1 << 14;

/// A state file that no other process has.
pub(super) struct StateFile {
    path: PathBuf,
    saved: Option<(State, Note)>,
    _lock: Lock,
}

/// What `ah pack` keeps beside the packer's own state: the counts so far, and what the sizes mean.
#[derive(Default, Serialize, Deserialize)]
struct Note {
    items: u64,
    skipped: u64,
    total_size: Fraction,
    total_size_is_exact: bool,
    unit: Option<String>,
    gap: Option<Fraction>,
    round_up: Option<Fraction>,
}

impl StateFile {
    pub fn open(path: &Path) -> Result<Self> {
        let opened = Lock::take(path)
            .and_then(|lock| Ok(Self { path: path.into(), saved: read(path)?, _lock: lock }));
        opened.with_context(|| path.display().to_string())
    }

    pub fn name(&self) -> String {
        self.path.display().to_string()
    }

    /// Takes up the counts of earlier runs, whose sizes must mean the same as those of this one.
    pub fn recall(&self, tally: &mut Tally, items: &Items<'_>) -> Result<()> {
        let Some((_, note)) = &self.saved else { return Ok(()) };
        let text = |value: Option<&Fraction>| value.map_or("none".into(), Fraction::to_string);
        let units = note.unit.clone().zip(items.reader.unit().map(|unit| unit.to_string()));
        for (setting, (saved, given)) in [
            ("sizes in", units.unwrap_or_default()),
            ("--gap", (text(note.gap.as_ref()), text(items.padding.gap()))),
            ("--round-up", (text(note.round_up.as_ref()), text(items.padding.multiple()))),
        ] {
            let saved = crate::text::printable(&saved);
            ensure!(
                saved == given,
                "{}: the state was saved with {setting} {saved:.60}, not {given}",
                self.name()
            );
        }
        (tally.items, tally.skipped) = (note.items, note.skipped);
        tally.total.add(&note.total_size);
        tally.is_total_short = !note.total_size_is_exact;
        Ok(())
    }

    /// Keeps the set that a name stood for when the state was saved.
    pub fn keep_parameters(&self, chosen: &mut Chosen) {
        let Some(((state, _), source)) = self.saved.as_ref().zip(chosen.source.as_ref()) else {
            return;
        };
        if let Some(set) = Parameters::former(source, state) {
            let (file, name) = (self.name(), set.spec().name.clone());
            output::tell("note", format_args!("{file} goes on with {name}, the former {source}"));
            (chosen.setup, chosen.source) = (chosen.setup.clone().with_parameters(set), Some(name));
        }
    }

    /// How many items of earlier runs count towards `--expect`.
    pub fn items_seen(&self) -> u64 {
        self.saved.as_ref().and_then(|(state, _)| state.items_seen()).unwrap_or(0)
    }

    pub fn packer(&self, setup: &Setup, capacity: Fraction) -> Result<MixedPacker> {
        Ok(match &self.saved {
            Some((state, _)) => {
                MixedPacker::resume(setup, capacity, state).with_context(|| self.name())?
            }
            None => MixedPacker::new(setup, capacity)?,
        })
    }

    /// The packer's state with the note for the next run.
    pub fn noted(&self, state: State, tally: &Tally, items: &Items<'_>) -> State {
        // A total is cut short rather than rounded, so that the lower bound stays one.
        let exact = tally.total.value_within(EXACT_BITS);
        let total = exact.clone().unwrap_or_else(|| tally.total.estimate());
        let is_readable = total.to_string().parse::<Fraction>().is_ok();
        let earlier_unit = || self.saved.as_ref()?.1.unit.clone();
        let note = Note {
            items: tally.items,
            skipped: tally.skipped,
            total_size: if is_readable { total } else { Fraction::ZERO },
            total_size_is_exact: is_readable && exact.is_some() && !tally.is_total_short,
            unit: items.reader.unit().map(|unit| unit.to_string()).or_else(earlier_unit),
            gap: items.padding.gap().cloned(),
            round_up: items.padding.multiple().cloned(),
        };
        state.with_note(serde_json::json!(note).to_string())
    }

    pub fn save(&self, state: &State) -> Result<()> {
        output::write(Some(&self.path), state.to_string())
    }
}

fn read(path: &Path) -> Result<Option<(State, Note)>> {
    let mut file = match File::open(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        file => file?,
    };
    let needed = file.metadata()?.len().saturating_mul(MEMORY_A_BYTE);
    ensure!(memory::can_hold(needed), "the file is too large for the memory at hand");
    let mut bytes = Vec::new();
    file.read_to_end(&mut bytes)?;
    let state: State = String::from_utf8_lossy(&bytes).parse()?;
    // A library may have saved the state, and counted nothing.
    let note = match state.note() {
        "" => Note::default(),
        note => serde_json::from_str(note)
            .ok()
            .context("another program keeps its own data in this state")?,
    };
    let is_sound = note.items.max(note.skipped) < 1 << 60
        && (Fraction::ZERO..=Fraction::from(note.items) * state.capacity())
            .contains(&note.total_size);
    ensure!(is_sound, StateError::Inconsistent("the counts are those of some input"));
    Ok(Some((state, note)))
}

/// A lock on a file beside the state, since saving replaces the state itself. The system lifts it
/// when the process ends, so a file that a kill leaves behind is in nobody's way.
struct Lock {
    path: PathBuf,
    _file: Handle,
}

impl Lock {
    fn take(state: &Path) -> Result<Self> {
        ensure!(!state.exists() || state.is_file(), "a state must be a regular file");
        let state = output::behind_links(state)?;
        let name = [".".as_ref(), state.file_name().unwrap_or_default(), ".ah-lock".as_ref()];
        let path = state.with_file_name(OsString::from_iter(name));
        loop {
            let file = File::options()
                .create(true)
                .append(true)
                .open(&path)
                .context("cannot write there")?;
            match file.try_lock() {
                Err(TryLockError::WouldBlock) => bail!("another process is using this state"),
                Err(TryLockError::Error(error)) => return Err(error).context("cannot lock it"),
                Ok(()) => {}
            }
            // Its last holder may have removed the file since we opened it.
            let file = Handle::from_file(file)?;
            if Handle::from_path(&path).is_ok_and(|present| present == file) {
                return Ok(Self { path, _file: file });
            }
        }
    }
}

impl Drop for Lock {
    fn drop(&mut self) {
        let _ = fs::remove_file(&self.path);
    }
}
