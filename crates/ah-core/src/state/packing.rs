//! A packing in progress as plain data. It says what is in the unfinished bins, and nothing of how a
//! packer stores them. These types are the format: a released field never changes.

use std::ops::Not;

use serde::{Deserialize, Serialize};

use super::{StateError, demand, exact, is_count};
use crate::{BinId, Fraction, Size, adaptive::History};

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Packing {
    /// The bins so far. One that holds only the zeros at the start of a stream does not count yet.
    pub opened: u64,
    /// The bin of the last item.
    pub last: Option<u64>,
    /// The heuristic's unfinished bins, the oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<SavedBin>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub memory: Memory,
    #[serde(default, skip_serializing_if = "is_default")]
    pub guard: GuardCounts,
    /// The side of Advanced Harmonic.
    #[serde(default, skip_serializing_if = "is_default")]
    pub advanced: Containers,
}

/// An unfinished bin as a rule knows it.
#[derive(Clone, Debug)]
pub(crate) struct OpenBin<S> {
    pub bin: BinId,
    pub room: S,
    pub role: Role,
}

/// The same with what the guard and the caps know.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SavedBin {
    pub bin: u64,
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub room: Fraction,
    #[serde(default, skip_serializing_if = "is_default")]
    pub role: Role,
    /// It holds one huge item of Advanced Harmonic's.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub lent: bool,
    /// The items in it. Only a cap counts them.
    #[serde(default, skip_serializing_if = "is_default")]
    pub items: u64,
}

/// Which items a bin is for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Role {
    /// Any that fit, or in Super Harmonic the tiny ones.
    #[default]
    Any,
    /// Those of a set of Refined First Fit.
    Set(usize),
    /// Those of these groups of Super Harmonic.
    Groups { blue: Option<Group>, red: Option<Group> },
    /// From version 3 on, in Five Thirds: any that fit, and the bin is low and not matched yet.
    Waiting,
    /// From version 3 on, in Five Thirds: one above 1/2.
    Special,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Group {
    /// Its type, counted from the smallest up.
    #[serde(rename = "type")]
    pub of: usize,
    /// How many more items it takes.
    pub missing: u32,
}

/// What a heuristic knows beside its bins.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "snake_case")]
pub(crate) enum Memory {
    #[default]
    Nothing,
    /// Refined First Fit: the items in (1/3, 2/5] since the last that joined the huge ones.
    Passed(u64),
    /// Super Harmonic: the blue and the red items of each type.
    Colours(Vec<[u64; 2]>),
    /// `adaptive`: what it has seen of the stream.
    Sizes(History),
    /// From version 3 on, Five Thirds: its special bins so far, counted up to two.
    Specials(u64),
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct GuardCounts {
    pub diverted: u64,
    /// How many more bins the heuristic may have.
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub spare: Fraction,
}

/// Volumes are fractions of a bin, and sizes are in the unit of the capacity.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Containers {
    /// In the order of a [`Census`](crate::Census).
    pub classes: Vec<SavedClass>,
    /// Among equal volumes, the one that has waited longest comes first.
    pub unmatched: Vec<Unmatched>,
    pub lone: Vec<Lone>,
    /// From version 2 on: the counts of each reserve class, and the reserved items that wait.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reserves: Vec<SavedReserve>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub reserved: Vec<Lone>,
    /// From version 3 on: the counters A and B. They follow from the counts and are only compared,
    /// so they stay text.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub tickets: Option<[String; 2]>,
}

/// As a [`ReserveCensus`](crate::ReserveCensus).
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SavedReserve {
    pub items: u64,
    pub reserved: u64,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct SavedClass {
    /// How many there are of each type, as in a [`ClassCensus`](crate::ClassCensus).
    pub containers: Vec<u64>,
    /// The oldest first.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub open: Vec<OpenContainer>,
    /// From version 3 on: the same for the answering mode. The fields above are then the plain mode's.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub answering: Option<Box<SavedClass>>,
}

/// A small, tiny or declared container that takes further items.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct OpenContainer {
    pub bin: u64,
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub volume: Fraction,
    /// The number of its items, or their total size if they are tiny.
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub load: Fraction,
}

/// A container of fixed volume that waits for one of the other sign.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Unmatched {
    pub bin: u64,
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub volume: Fraction,
}

/// A huge item, or the large item of a temporary container, that waits alone.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Lone {
    pub bin: u64,
    #[serde(deserialize_with = "Fraction::of_any_length")]
    pub size: Fraction,
    /// From version 3 on: it is a large item of an answering mode.
    #[serde(default, skip_serializing_if = "Not::not")]
    pub answering: bool,
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

impl Packing {
    /// The first format version that can hold it.
    pub fn version(&self) -> u64 {
        let of_specials = if matches!(self.memory, Memory::Specials(_)) { 3 } else { 1 };
        self.history().map_or(1, History::version).max(self.advanced.version()).max(of_specials)
    }

    pub fn history(&self) -> Option<&History> {
        if let Memory::Sizes(history) = &self.memory { Some(history) } else { None }
    }

    /// The unfinished bins, once for each role that the state gives them.
    pub fn bin_numbers(&self) -> Vec<u64> {
        let Containers { unmatched, lone, reserved, .. } = &self.advanced;
        let open = self.advanced.open().map(|open| open.bin);
        let mut bins: Vec<_> = open.chain(unmatched.iter().map(|waiting| waiting.bin)).collect();
        bins.sort_unstable();
        bins.dedup();
        bins.extend(lone.iter().chain(reserved).map(|lone| lone.bin));
        bins.extend(self.open.iter().map(|open| open.bin));
        bins
    }

    /// All its numbers that are in the unit of the capacity. Of the loads, only the last class's are.
    pub fn sizes(&mut self) -> impl Iterator<Item = &mut Fraction> {
        let Containers { classes, lone, reserved, .. } = &mut self.advanced;
        let tiny = classes.last_mut().into_iter().flat_map(|tiny| {
            let answering = tiny.answering.iter_mut().flat_map(|mode| &mut mode.open);
            tiny.open.iter_mut().chain(answering)
        });
        let rooms = self.open.iter_mut().map(|open| &mut open.room);
        let lone = lone.iter_mut().chain(reserved).map(|lone| &mut lone.size);
        rooms.chain(lone).chain(tiny.map(|open| &mut open.load))
    }

    /// Changes the unit.
    pub fn scale(&mut self, factor: &Fraction) {
        if *factor != Fraction::ONE {
            self.sizes().for_each(|size| *size = &*size * factor);
        }
    }

    /// Checks the bins' numbers.
    pub fn check(&self) -> Result<(), StateError> {
        let mut bins = self.bin_numbers();
        bins.sort_unstable();
        demand(bins.is_sorted_by(|a, b| a < b), "each bin is listed once")?;
        demand(self.open.is_sorted_by_key(|open| open.bin), "the open bins are in order")?;
        let are_opened = bins.last().is_none_or(|&bin| bin < self.opened)
            && self.last.is_none_or(|bin| bin < self.opened.max(1));
        demand(are_opened && is_count(&self.opened), "each bin has been opened")
    }
}

impl Containers {
    fn version(&self) -> u64 {
        match (&self.tickets, &self.reserves[..]) {
            (Some(_), _) => 3,
            (None, [_, ..]) => 2,
            (None, []) => 1,
        }
    }

    /// The open containers of all classes and modes.
    pub fn open(&self) -> impl Iterator<Item = &OpenContainer> {
        self.classes.iter().flat_map(SavedClass::modes).flat_map(|mode| &mode.open)
    }
}

impl SavedClass {
    /// The plain mode, and then the answering one.
    pub fn modes(&self) -> impl Iterator<Item = &Self> {
        std::iter::successors(Some(self), |mode| mode.answering.as_deref())
    }
}

impl Role {
    /// Whether a bin with one huge item can have it.
    pub fn suits_one_item(self) -> bool {
        let Self::Groups { blue, red } = self else {
            return !matches!(self, Self::Waiting | Self::Special);
        };
        red.is_none() && blue.is_some_and(|group| group.missing == 0)
    }
}

impl<S: Size> OpenBin<S> {
    pub fn plain((room, bin): (S, BinId)) -> Self {
        Self { bin, room, role: Role::Any }
    }

    pub fn save(self) -> SavedBin {
        let Self { bin, room, role } = self;
        SavedBin { bin: bin.0, room: room.to_fraction(), role, lent: false, items: 0 }
    }
}

impl SavedBin {
    /// The bin as its rule knows it.
    pub fn restore<S: Size>(&self, capacity: &S) -> Result<OpenBin<S>, StateError> {
        let room = exact(&self.room)?;
        demand(room < *capacity, "an open bin holds something")?;
        Ok(OpenBin { bin: BinId(self.bin), room, role: self.role })
    }
}
