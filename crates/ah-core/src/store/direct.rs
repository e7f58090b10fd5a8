//! A table with an entry for every room, for small integer capacities.

use prefetch_index::prefetch_index;

use super::{
    BitSet,
    ties::{EMPTY, Ties},
};
use crate::BinId;

/// Above this capacity the table would cost more memory than it saves time.
const LARGEST: u64 = 1 << 21;

/// The rooms that one word of the bit set covers.
const PAGE: usize = 64;

/// Few of the rooms of a large capacity are in use at a time. So the table is kept in pages, which
/// are handed on when they empty. Most pages hold one room, and that gets the very handle that was
/// last in use, so only one cache line of each page is needed.
#[derive(Clone, Debug)]
pub(crate) struct Direct<T> {
    occupied: BitSet,
    /// For each [`PAGE`] rooms of which any is occupied: a room XOR this is the place of its handle.
    keys: Vec<u32>,
    handles: Vec<u32>,
    /// For each empty page, the place that was last in use.
    spare: Vec<u32>,
    bins: T,
}

impl<T: Ties> Direct<T> {
    pub(super) fn new(capacity: u64) -> Option<Self> {
        let rooms = (capacity <= LARGEST).then(|| capacity as usize + 1)?;
        Some(Self {
            occupied: BitSet::new(rooms),
            keys: vec![0; rooms.div_ceil(PAGE)],
            handles: Vec::new(),
            spare: Vec::new(),
            bins: T::default(),
        })
    }

    #[inline(always)]
    fn place_of(&self, room: usize) -> usize {
        self.keys[room / PAGE] as usize ^ room
    }

    /// Starts to load the handle of a room that may soon get a bin.
    #[inline(always)]
    pub(super) fn prefetch(&self, room: u64) {
        if let Some(&key) = self.keys.get(room as usize / PAGE) {
            prefetch_index(&self.handles, key as usize ^ room as usize);
        }
    }

    /// Returns `false` if the table can hold no more bins.
    #[inline(always)]
    pub(super) fn insert(&mut self, room: u64, bin: BinId) -> bool {
        let room = room as usize;
        if self.occupied.word(room / PAGE) == 0 {
            self.keys[room / PAGE] =
                self.spare.pop().unwrap_or_else(|| self.new_page()) ^ room as u32;
        }
        let place = self.place_of(room);
        let is_added = self.bins.push(&mut self.handles[place], bin);
        if is_added {
            self.occupied.insert(room);
        }
        is_added
    }

    /// A place in a new page. The pages start in different lines, and so in different cache sets.
    #[cold]
    fn new_page(&mut self) -> u32 {
        let start = self.handles.len();
        self.handles.extend([EMPTY; PAGE]);
        (start + start / PAGE % PAGE) as u32
    }

    #[inline(always)]
    pub(super) fn take(&mut self, least: u64, most: u64) -> Option<(u64, BinId)> {
        let room = self.occupied.next(least as usize).filter(|&room| room as u64 <= most)?;
        let place = self.place_of(room);
        let handle = &mut self.handles[place];
        let bin = self.bins.pop(handle)?;
        self.occupied.remove_if(room, *handle == EMPTY);
        if self.occupied.word(room / PAGE) == 0 {
            self.spare.push(place as u32);
        }
        Some((room as u64, bin))
    }

    pub(super) fn largest(&self) -> Option<u64> {
        self.occupied.last().map(|room| room as u64)
    }
}
