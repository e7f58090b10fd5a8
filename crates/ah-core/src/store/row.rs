//! Bins in order of opening, with a fast search for the first that has room.

use super::max_tree::MaxTree;
use crate::{BinId, Fraction, Size};

/// So many spent places are not worth a clean-up.
const SLACK: usize = 64;

/// No more tight bins than this wait for their tree, which takes less memory for them.
const MOST_PENDING: usize = 1024;

/// Most bins are nearly full, and only the rare small item fits them. So the few *roomy* bins have a
/// tree of their own, which is shallow and stays in the cache, and the tree of the *tight* ones is
/// brought up to date in batches, or for a small item. Where the line is drawn changes no answer. Full bins
/// are dropped once they are the majority, and each operation takes amortized O(log n).
#[derive(Clone, Debug)]
pub(crate) struct Row<S> {
    bins: Vec<BinId>,
    /// How many of `bins` are full.
    full: usize,
    /// The length of `bins` at which the line is next reviewed.
    review_at: usize,
    /// The rooms below `line`, at their places in `bins`, but for those that are `pending`.
    tight: MaxTree<S>,
    pending: Vec<(usize, S)>,
    /// The other rooms in order, each with its place and its bin.
    roomy: MaxTree<S>,
    owners: Vec<(usize, BinId)>,
    /// How many of `owners` have turned tight, and left a zero in `roomy`.
    left: usize,
    line: S,
    least_size: S,
}

/// A bin of a [`Row`]. Its place holds until the row next changes.
pub(crate) struct Found<S> {
    pub room: S,
    pub bin: BinId,
    pub place: Place,
}

/// An index into the tight or the roomy tree.
#[derive(Clone, Copy)]
pub(crate) enum Place {
    Tight(usize),
    Roomy(usize),
}

/// Sizes below `least_size` are expected to be rare.
fn line<S: Size>(capacity: &S, least_size: &S) -> S {
    capacity.portion(&Fraction::constant(1, 64)).max(least_size.clone())
}

impl<S: Size> Row<S> {
    pub(crate) fn new(capacity: &S) -> Self {
        Self::of(std::iter::empty(), capacity, capacity.clone())
    }

    /// A row of these bins, which has seen no size below `least_size`.
    fn of(bins: impl Iterator<Item = (S, BinId)>, capacity: &S, least_size: S) -> Self {
        let mut row = Self {
            bins: Vec::new(),
            full: 0,
            review_at: 0,
            tight: MaxTree::new(capacity),
            pending: Vec::new(),
            roomy: MaxTree::new(capacity),
            owners: Vec::new(),
            left: 0,
            line: line(capacity, &least_size),
            least_size,
        };
        bins.for_each(|(room, bin)| row.append(room, bin));
        row.review_at = 2 * row.bins.len() + SLACK;
        row
    }

    /// The bins that have room, in order.
    pub(crate) fn bins(&self) -> impl Iterator<Item = (S, BinId)> {
        let mut rooms = Vec::from_iter(self.tight.rooms());
        rooms.resize(self.bins.len(), S::ZERO);
        let roomy = self.owners.iter().map(|owner| owner.0).zip(self.roomy.rooms());
        for (at, room) in roomy.chain(self.pending.iter().cloned()).filter(|bin| bin.1 > S::ZERO) {
            rooms[at] = room;
        }
        rooms.into_iter().zip(self.bins.clone()).filter(|bin| bin.0 > S::ZERO)
    }

    /// Whether no bin has room.
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.full == self.bins.len()
    }

    /// Adds a bin, unless it is full.
    #[inline]
    pub(crate) fn push(&mut self, room: S, bin: BinId, capacity: &S) {
        if room == S::ZERO {
            return;
        }
        if self.bins.len() == self.review_at || 2 * self.full > self.bins.len() + SLACK {
            self.review(capacity);
        }
        if 2 * self.left > self.owners.len() + SLACK {
            self.close_ranks();
        }
        if self.pending.len() >= MOST_PENDING {
            self.settle_pending();
        }
        self.append(room, bin);
    }

    #[inline(always)]
    fn append(&mut self, room: S, bin: BinId) {
        if room >= self.line {
            self.roomy.reserve(self.owners.len() + 1);
            self.roomy.fill(self.owners.len(), &room);
            self.owners.push((self.bins.len(), bin));
        } else {
            self.pending.push((self.bins.len(), room));
        }
        self.bins.push(bin);
    }

    /// Starts afresh if most bins are full, or the line is out of date.
    #[cold]
    fn review(&mut self, capacity: &S) {
        self.review_at = 2 * self.bins.len();
        if 2 * self.full > self.bins.len() || self.line != line(capacity, &self.least_size) {
            *self = Self::of(self.bins(), capacity, self.least_size.clone());
        }
    }

    /// Drops the zeros from the roomy tree. They lie at random, so the loop does not branch on them.
    #[cold]
    fn close_ranks(&mut self) {
        let (mut rooms, mut kept) = (Vec::from_iter(self.roomy.rooms()), 0);
        for at in 0..self.owners.len() {
            let stays = rooms[at] > S::ZERO;
            (rooms[kept], self.owners[kept]) = (rooms[at].clone(), self.owners[at]);
            kept += usize::from(stays);
        }
        self.owners.truncate(kept);
        self.roomy.reset(&rooms[..kept]);
        self.left = 0;
    }

    /// The first bin that has room for a positive size.
    #[inline(always)]
    pub(crate) fn first(&mut self, size: &S) -> Option<Found<S>> {
        let roomy = self.roomy.first(size);
        if *size < self.line {
            let before = roomy.map_or(usize::MAX, |roomy| self.owners[roomy].0);
            if let Some(found) = self.first_tight(size, before) {
                return Some(found);
            }
        }
        let at = roomy?;
        let (room, bin) = (self.roomy.room(at), self.owners[at].1);
        Some(Found { room, bin, place: Place::Roomy(at) })
    }

    /// The next such bin after the `first`, whose place still holds afterwards.
    pub(crate) fn next_after(&mut self, first: &Found<S>, size: &S) -> Option<Found<S>> {
        let show = |row: &mut Self, room| match first.place {
            Place::Tight(at) => row.tight.set(at, room),
            Place::Roomy(at) => row.roomy.set(at, room),
        };
        show(self, S::ZERO);
        let next = self.first(size);
        show(self, first.room.clone());
        next
    }

    /// [`Row::first`] among the tight bins before a place.
    #[inline(never)]
    fn first_tight(&mut self, size: &S, before: usize) -> Option<Found<S>> {
        self.least_size = size.min(&self.least_size).clone();
        self.settle_pending();
        let at = self.tight.first(size).filter(|&at| at < before)?;
        Some(Found { room: self.tight.room(at), bin: self.bins[at], place: Place::Tight(at) })
    }

    #[inline(never)]
    fn settle_pending(&mut self) {
        self.tight.reserve(self.bins.len());
        self.pending.drain(..).for_each(|(at, room)| self.tight.fill(at, &room));
    }

    /// Gives a bin less room, and a name that keeps its place in the order.
    #[inline(always)]
    pub(crate) fn set(&mut self, place: Place, room: S, bin: BinId) {
        self.full += usize::from(room == S::ZERO);
        match place {
            Place::Tight(at) => {
                self.bins[at] = bin;
                self.tight.set(at, room);
            }
            Place::Roomy(roomy) => {
                let (at, name) = self.owners[roomy];
                if name != bin {
                    (self.owners[roomy].1, self.bins[at]) = (bin, bin);
                }
                if room < self.line {
                    self.tight.prefetch(at);
                    self.roomy.set(roomy, S::ZERO);
                    self.pending.push((at, room));
                    self.left += 1;
                } else {
                    self.roomy.set(roomy, room);
                }
            }
        }
    }

    /// Drops a bin that has this room, if it is in the row.
    pub(crate) fn remove(&mut self, room: &S, bin: BinId) {
        let place = if *room < self.line {
            self.settle_pending();
            self.bins.binary_search(&bin).map(Place::Tight)
        } else {
            self.owners.binary_search_by_key(&bin, |owner| owner.1).map(Place::Roomy)
        };
        if let Ok(place) = place {
            self.set(place, S::ZERO, bin);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn full_bins_are_forgotten() {
        // The second part of each bin finds it roomy in one run, and tight in the other.
        for room in [500_u64, 3] {
            let mut row = Row::of([(1, BinId(0))].into_iter(), &1000, 1000);
            for bin in (1..5000).map(BinId) {
                row.push(room, bin, &1000);
                let first = row.first(&room).unwrap();
                assert_eq!((first.room, first.bin), (room, bin));
                row.set(first.place, 0, bin);
                assert!(row.bins.len().max(row.owners.len()).max(row.pending.len()) <= 2 * SLACK);
            }
            assert_eq!(Vec::from_iter(row.bins()), [(1, BinId(0))]);
        }
    }
}
