//! Bins by their room, for searches that mostly ask for more than any has.

use super::{Newest, Rooms};
use crate::{BinId, Size};

/// [`Rooms`] with an upper bound on its rooms, which each search that fails brings down.
#[derive(Clone, Debug)]
pub(crate) struct Bounded<S> {
    rooms: Rooms<S, Newest>,
    /// No room is larger.
    bound: S,
}

impl<S: Size> Bounded<S> {
    pub(crate) fn new(capacity: &S) -> Self {
        Self { rooms: Rooms::new(capacity), bound: S::ZERO }
    }

    pub(crate) fn rooms(&self) -> &Rooms<S, Newest> {
        &self.rooms
    }

    #[inline(always)]
    pub(crate) fn insert(&mut self, room: S, bin: BinId) {
        self.bound = (&self.bound).max(&room).clone();
        self.rooms.insert(room, bin);
    }

    /// If this is false, no bin has this much room.
    #[inline(always)]
    pub(crate) fn may_have(&self, room: &S) -> bool {
        *room <= self.bound
    }

    /// As [`Rooms::take`].
    #[inline(always)]
    pub(crate) fn take(&mut self, least: &S, most: &S) -> Option<(S, BinId)> {
        if !self.may_have(least) {
            return None;
        }
        let found = self.rooms.take(least, most);
        if found.is_none() && *most >= self.bound {
            self.bound = least.clone();
        }
        found
    }

    /// As [`Rooms::remove`].
    pub(crate) fn remove(&mut self, bin: BinId) {
        self.rooms.remove(bin);
    }
}
