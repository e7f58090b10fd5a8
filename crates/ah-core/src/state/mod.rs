//! A packer's state, to be written out and resumed. `docs/streams.md` describes the format.

mod packing;
mod settings;

use std::{fmt, str::FromStr};

pub(crate) use packing::{
    Containers, Group, GuardCounts, Lone, Memory, OpenBin, OpenContainer, Packing, Role, SavedBin,
    SavedClass, SavedReserve, Unmatched, is_default,
};
use serde::{Deserialize, Serialize};
pub(crate) use settings::Settings;

use crate::{BinId, Fraction, Size};

const FORMAT: &str = "ah-state";
const LATEST_VERSION: u64 = 3;

/// All that a packer needs to go on as if it had never stopped. `to_string` writes it and `parse`
/// reads it. It grows with the unfinished bins, not with the items.
///
/// ```
/// use ah_core::{Algorithm, Packer, Setup};
///
/// let setup = Setup::new(Algorithm::BestFit);
/// let mut packer = setup.build(10_u64)?;
/// let first = packer.pack(6)?;
/// let saved = packer.state().to_string();
///
/// let mut resumed = setup.resume(10_u64, &saved.parse()?)?;
/// assert_eq!(resumed.pack(4)?.bin, first.bin);
/// # Ok::<(), ah_core::PackError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct State(pub(crate) Body);

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Body {
    pub settings: Settings,
    pub packing: Packing,
    #[serde(default, skip_serializing_if = "String::is_empty")]
    pub note: String,
}

/// The first line. The second is the body.
#[derive(Serialize, Deserialize)]
struct Header {
    format: String,
    version: u64,
    /// Of the bytes of the second line, without its end.
    #[serde(default)]
    crc32: u32,
}

/// Why a state cannot be resumed.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StateError {
    /// The text does not begin as a state does.
    #[error("this is not a saved state of a packer")]
    NotAState,
    /// A later release wrote it, in this version.
    #[error(
        "the state has format version {0}, and this release reads versions 1 to {LATEST_VERSION}"
    )]
    Version(u64),
    /// It was cut off or changed.
    #[error("the state is damaged: its checksum does not match")]
    Checksum,
    /// Its checksum holds, but not its syntax. These are the parser's words.
    #[error("the state is damaged: {0}")]
    Syntax(Box<str>),
    /// It is no state that a packer can be in.
    #[error("the state is damaged: it breaks the rule that {0}")]
    Inconsistent(&'static str),
    /// It was saved with another setting.
    #[error("the state was saved with {setting} {}, not {}", values[0], values[1])]
    Setting {
        /// The setting's name.
        setting: &'static str,
        /// Its value in the state, and in the setup.
        values: Box<[String; 2]>,
    },
    /// It has a size that the packer's type of size does not hold.
    #[error("the state has a size that is no u64; resume it with fractions")]
    NeedsFractions,
}

impl State {
    /// The size of the bins.
    pub fn capacity(&self) -> &Fraction {
        &self.0.settings.capacity
    }

    /// The bins that may still take an item, in rising order.
    pub fn unfinished_bins(&self) -> Vec<BinId> {
        let mut bins = self.0.packing.bin_numbers();
        bins.sort_unstable();
        bins.into_iter().map(BinId).collect()
    }

    /// For `adaptive`, how many of the [expected items](crate::Setup::with_expected_items) have come.
    pub fn items_seen(&self) -> Option<u64> {
        self.0.packing.history().map(|history| history.items())
    }

    /// Attaches a text of the caller's, such as a position in the input. The checksum covers it.
    #[must_use]
    pub fn with_note(mut self, note: String) -> Self {
        self.0.note = note;
        self
    }

    /// The text from [`State::with_note`], or an empty one.
    pub fn note(&self) -> &str {
        &self.0.note
    }
}

impl fmt::Display for State {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let body = serde_json::to_string(&self.0).map_err(|_| fmt::Error)?;
        let header = Header {
            format: FORMAT.into(),
            version: self.0.packing.version(),
            crc32: crc32fast::hash(body.as_bytes()),
        };
        writeln!(f, "{}\n{body}", serde_json::to_string(&header).map_err(|_| fmt::Error)?)
    }
}

impl FromStr for State {
    type Err = StateError;

    fn from_str(text: &str) -> Result<Self, StateError> {
        let text = text.trim_start_matches('\u{feff}');
        let (header, body) = text.split_once('\n').unwrap_or((text, ""));
        let header =
            serde_json::from_str::<Header>(header).ok().filter(|header| header.format == FORMAT);
        let (header, body) = (header.ok_or(StateError::NotAState)?, body.trim_end());
        if !(1..=LATEST_VERSION).contains(&header.version) {
            return Err(StateError::Version(header.version));
        }
        if header.crc32 != crc32fast::hash(body.as_bytes()) {
            return Err(StateError::Checksum);
        }
        // The parser quotes what it found, which may be long.
        let syntax = |error: serde_json::Error| error.to_string().chars().take(300).collect();
        serde_json::from_str(body).map(Self).map_err(|error| StateError::Syntax(syntax(error)))
    }
}

pub(crate) fn demand(holds: bool, rule: &'static str) -> Result<(), StateError> {
    if holds { Ok(()) } else { Err(StateError::Inconsistent(rule)) }
}

/// Whether a stream can reach this count. From there no stream makes a counter overflow.
pub(crate) fn is_count(count: &u64) -> bool {
    *count < 1 << 60
}

/// A saved size in the packer's type.
pub(crate) fn exact<S: Size>(size: &Fraction) -> Result<S, StateError> {
    demand(*size >= Fraction::ZERO, "no size is negative")?;
    S::exactly(size).ok_or(StateError::NeedsFractions)
}

/// The rooms and names of bins, for a rule that holds no full ones.
pub(crate) fn with_room<S: Size>(
    bins: Vec<OpenBin<S>>,
) -> Result<impl Iterator<Item = (S, BinId)>, StateError> {
    demand(bins.iter().all(|open| open.room > S::ZERO), "an open bin has room")?;
    Ok(bins.into_iter().map(|open| (open.room, open.bin)))
}
