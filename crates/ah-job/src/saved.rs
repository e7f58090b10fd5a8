//! A packer's state with a note on its input. `docs/streams.md` describes the note.

use std::{collections::BTreeMap, fmt, str::FromStr};

use ah_core::{BinId, Fraction, State, StateError};
use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{Error, Intake, Tally};

/// The note has the exact total while its denominator is sure to have no more bits.
const EXACT_BITS: usize = 1 << 14;
/// The attachment in which a [`Grouper`](crate::Grouper) lists its objects.
pub(crate) const GROUPS: &str = "groups";

/// All that a job needs to go on. `to_string` writes it, and `parse` reads it.
#[derive(Clone, Debug)]
pub struct Saved {
    pub(crate) state: State,
    note: Note,
}

/// The counts so far, and what the sizes mean.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
struct Note {
    items: u64,
    /// Python's first notes lack this and the total. Their `items` include the skipped ones.
    skipped: Option<u64>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    unsure: Option<u64>,
    #[serde(default)]
    total_size: Fraction,
    #[serde(default)]
    total_size_is_exact: bool,
    unit: Option<String>,
    gap: Option<Fraction>,
    round_up: Option<Fraction>,
    #[serde(flatten)]
    attachments: BTreeMap<String, Value>,
}

impl Saved {
    pub(crate) fn new(state: State, tally: &Tally, intake: &Intake) -> Self {
        // A total is cut short rather than rounded, so that the lower bound stays one.
        let exact = tally.exact_total(EXACT_BITS);
        let total = exact.clone().unwrap_or_else(|| tally.total().estimate());
        let is_readable = total.to_string().parse::<Fraction>().is_ok();
        let note = Note {
            items: tally.items,
            skipped: Some(tally.skipped),
            unsure: Some(tally.unsure).filter(|&unsure| unsure > 0),
            total_size: if is_readable { total } else { Fraction::ZERO },
            total_size_is_exact: is_readable && exact.is_some(),
            unit: intake.unit.clone(),
            gap: intake.padding().gap().cloned(),
            round_up: intake.padding().multiple().cloned(),
            attachments: BTreeMap::new(),
        };
        Self { state, note }
    }

    /// The counts of the earlier runs, whose sizes must mean the same as those of this intake. If
    /// that names no unit, it gets theirs.
    pub(crate) fn recall(&self, intake: &mut Intake) -> Result<Tally, StateError> {
        let (note, padding) = (&self.note, intake.padding());
        let text = |value: Option<&Fraction>| value.map_or("none".into(), Fraction::to_string);
        for (setting, values) in [
            ("sizes in", note.unit.clone().zip(intake.unit.clone()).unwrap_or_default().into()),
            ("gap", [note.gap.as_ref(), padding.gap()].map(text)),
            ("round_up", [note.round_up.as_ref(), padding.multiple()].map(text)),
        ] {
            if values[0] != values[1] {
                let short =
                    |it: String| it.chars().filter(|it| !it.is_control()).take(60).collect();
                return Err(StateError::Setting { setting, values: values.map(short).into() });
            }
        }
        intake.unit = intake.unit.take().or_else(|| note.unit.clone());
        let mut tally = Tally::default();
        (tally.items, tally.skipped) = (note.items, note.skipped.unwrap_or(0));
        tally.unsure = note.skipped.map_or(note.items, |_| note.unsure.unwrap_or(0));
        tally.is_total_short = !note.total_size_is_exact;
        tally.others.add(&note.total_size);
        Ok(tally)
    }

    /// How many items the stream has packed or left out.
    pub fn position(&self) -> u64 {
        self.note.items + self.note.skipped.unwrap_or(0)
    }

    /// The bins that may still take an item, in rising order.
    pub fn unfinished_bins(&self) -> Vec<BinId> {
        self.state.unfinished_bins()
    }

    /// Adds data of the caller's to the note, under a name that is none of the note's own fields.
    #[must_use]
    pub fn with(mut self, name: &str, data: impl Serialize) -> Self {
        self.note.attachments.insert(name.into(), serde_json::to_value(data).unwrap_or_default());
        self
    }

    /// What [`Saved::with`] added under this name, if it has this type.
    pub fn attachment<T: DeserializeOwned>(&self, name: &str) -> Option<T> {
        T::deserialize(self.note.attachments.get(name)?).ok()
    }

    pub(crate) fn has_objects(&self) -> bool {
        self.note.attachments.get(GROUPS).is_some_and(|groups| !groups.is_null())
    }
}

impl FromStr for Saved {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let state: State = text.parse()?;
        let is_ours = |note: &Note| note.skipped.is_some() || note.attachments.contains_key(GROUPS);
        let note = match state.note() {
            // A bare packer has saved the state, and counted nothing.
            "" => Note::default(),
            note => serde_json::from_str(note).ok().filter(is_ours).ok_or(Error::ForeignNote)?,
        };
        let most = Fraction::from(note.items) * state.capacity();
        let is_sound = note.items.max(note.skipped.unwrap_or(0)) < 1 << 60
            && note.unsure <= Some(note.items)
            && (Fraction::ZERO..=most).contains(&note.total_size);
        if !is_sound {
            return Err(StateError::Inconsistent("the counts are those of some input").into());
        }
        Ok(Self { state, note })
    }
}

impl fmt::Display for Saved {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let note = serde_json::to_string(&self.note).map_err(|_| fmt::Error)?;
        self.state.clone().with_note(note).fmt(f)
    }
}
