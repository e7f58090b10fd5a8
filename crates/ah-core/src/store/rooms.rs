//! Bins ordered by their free room.

use std::collections::HashSet;

use super::{banded::Banded, direct::Direct, ties::Ties};
use crate::{BinId, Fraction, Size};

/// So many removed bins are not worth a clean-up.
const SLACK: usize = 64;

/// Bins by free room, and among equals in the order of `T`. Each operation takes amortized O(log n).
#[derive(Clone, Debug)]
pub(crate) struct Rooms<S, T> {
    store: Store<S, T>,
    /// Most bins end up nearly full, and few items ask for those. So a room below `line` is only
    /// noted here, until a search starts below the line.
    parked: Vec<(S, BinId)>,
    /// The least room that was asked for, or `lowest_line` if that is more.
    line: S,
    /// It is positive.
    lowest_line: S,
    /// The bins that are still in the store, to be dropped when they come up.
    removed: HashSet<BinId>,
    /// The number of those at which the store is cleaned.
    clean_at: usize,
}

#[derive(Clone, Debug)]
enum Store<S, T> {
    Direct(Direct<T>),
    Banded(Banded<S>),
}

impl<S: Size, T: Ties> Rooms<S, T> {
    /// An empty set for rooms up to `capacity`.
    pub(crate) fn new(capacity: &S) -> Self {
        let direct = capacity.index().and_then(Direct::new);
        let store = direct.map_or_else(|| Store::Banded(Banded::new(capacity)), Store::Direct);
        Self {
            store,
            parked: Vec::new(),
            line: capacity.clone(),
            lowest_line: capacity.minus(&capacity.portion(&Fraction::constant(511, 512))),
            removed: HashSet::new(),
            clean_at: SLACK,
        }
    }

    /// Adds a bin, unless it is full.
    #[inline(always)]
    pub(crate) fn insert(&mut self, room: S, bin: BinId) {
        if room < self.line {
            // Whether it is full is hard to predict, so there is no branch on that.
            let kept = self.parked.len() + usize::from(room > S::ZERO);
            self.parked.push((room, bin));
            self.parked.truncate(kept);
        } else {
            self.store(room, bin);
        }
    }

    /// Starts to load what [`Rooms::insert`] needs for a bin that holds only this size.
    #[inline(always)]
    pub(crate) fn prefetch_insert(&self, size: &S, capacity: &S) {
        if let (Store::Direct(rooms), Some(size), Some(capacity)) =
            (&self.store, size.index(), capacity.index())
        {
            rooms.prefetch(capacity.wrapping_sub(size));
        }
    }

    #[inline(never)]
    fn unpark(&mut self, least: &S) {
        self.line = least.clone().max(self.lowest_line.clone());
        let mut parked = std::mem::take(&mut self.parked);
        parked.drain(..).for_each(|(room, bin)| self.store(room, bin));
        self.parked = parked;
    }

    #[inline(always)]
    fn store(&mut self, room: S, bin: BinId) {
        match &mut self.store {
            Store::Banded(rooms) => rooms.insert(room, T::key(bin)),
            Store::Direct(rooms) => {
                if !room.index().is_some_and(|index| rooms.insert(index, bin)) {
                    self.outgrow(room, bin);
                }
            }
        }
    }

    /// A direct table counts its bins in 32 bits.
    #[cold]
    fn outgrow(&mut self, room: S, bin: BinId) {
        let mut banded = Banded::new(&S::from_index(u64::MAX));
        if let Store::Direct(direct) = &mut self.store {
            while let Some((room, bin)) = direct.take(0, u64::MAX) {
                banded.insert(S::from_index(room), T::key(bin));
            }
        }
        banded.insert(room, T::key(bin));
        self.store = Store::Banded(banded);
    }

    /// Takes out the first bin with a room from `least` to `most`.
    #[inline(always)]
    pub(crate) fn take(&mut self, least: &S, most: &S) -> Option<(S, BinId)> {
        if *least < self.line {
            self.unpark(least);
        }
        loop {
            let (room, bin) = match &mut self.store {
                Store::Direct(rooms) => rooms
                    .take(least.index()?, most.index()?)
                    .map(|(room, bin)| (S::from_index(room), bin))?,
                Store::Banded(rooms) => {
                    rooms.take(least, most).map(|(room, key)| (room, T::key(key)))?
                }
            };
            if self.removed.is_empty() || !self.was_removed(bin) {
                return Some((room, bin));
            }
        }
    }

    #[inline(never)]
    fn was_removed(&mut self, bin: BinId) -> bool {
        self.removed.remove(&bin)
    }

    /// Drops a bin that is in the set, and will never return to it.
    pub(crate) fn remove(&mut self, bin: BinId) {
        self.removed.insert(bin);
        if self.removed.len() >= self.clean_at {
            let bins = self.drain();
            self.clean_at = bins.len() + SLACK;
            self.extend(bins.into_iter().rev());
        }
    }

    /// The largest room. That of a removed bin may count.
    pub(crate) fn largest(&self) -> Option<S> {
        let stored = match &self.store {
            Store::Direct(rooms) => rooms.largest().map(S::from_index),
            Store::Banded(rooms) => rooms.largest(),
        };
        stored.max(self.parked.iter().map(|bin| &bin.0).max().cloned())
    }

    /// All bins, in the order in which they would be taken.
    pub(crate) fn bins(&self) -> Vec<(S, BinId)> {
        self.clone().drain()
    }

    fn drain(&mut self) -> Vec<(S, BinId)> {
        let most = self.largest().unwrap_or(S::ZERO);
        std::iter::from_fn(|| self.take(&S::ZERO, &most)).collect()
    }
}

impl<S: Size, T: Ties> Extend<(S, BinId)> for Rooms<S, T> {
    #[inline(never)]
    fn extend<I: IntoIterator<Item = (S, BinId)>>(&mut self, bins: I) {
        bins.into_iter().for_each(|(room, bin)| self.insert(room, bin));
    }
}
