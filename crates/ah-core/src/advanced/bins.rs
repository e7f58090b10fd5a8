//! The bins that wait for a second container.

use super::{
    layout::{FixedRooms, Kind},
    singles::{Single, Singles},
};
use crate::{
    BinId, Fraction, Size,
    store::{BitSet, Slot, Unfinished},
};

/// A bin that waited for a container of the other sign.
pub(super) enum Partner<S> {
    /// It holds a fixed container. [`Unfinished`] counts one reason less to keep the bin, since it no
    /// longer waits, and one more for the container that joins it, so that count stays as it is.
    Fixed(Slot),
    /// It holds one large or huge item.
    Single(Single<S>),
}

/// The bins with one unmatched container of one sign: the paper's positive, or negative, bins.
#[derive(Clone, Debug)]
pub(super) struct Waiting<S> {
    /// Bins of fixed containers by the rank of their room, the newest last.
    fixed: Vec<Vec<Slot>>,
    occupied: BitSet,
    /// Bins of one huge item, or of one temporary container.
    pub singles: Singles<S>,
    /// Of the bins forgotten because nothing can join them: the highest rank, and the largest room of a single.
    forgotten_rank: Option<usize>,
    forgotten_room: Option<S>,
}

impl<S: Size> Waiting<S> {
    pub fn new(rooms: &FixedRooms<S>, capacity: &S) -> Self {
        Self {
            fixed: vec![Vec::new(); rooms.exact.len()],
            occupied: BitSet::new(rooms.exact.len()),
            singles: Singles::new(capacity),
            forgotten_rank: None,
            forgotten_room: None,
        }
    }

    /// Gives a container the new bin `bin`, which waits here if anything can join it.
    #[inline(always)]
    pub fn add_fixed(&mut self, kind: &Kind<S>, bin: BinId, unfinished: &mut Unfinished) -> Slot {
        let slot = unfinished.hold(bin, 1 + u8::from(kind.matchable));
        if kind.matchable {
            self.push(kind.rank, slot);
        } else {
            self.forgotten_rank = self.forgotten_rank.max(Some(kind.rank));
        }
        slot
    }

    /// Lets a bin of a fixed container wait.
    #[inline(always)]
    pub fn push(&mut self, rank: usize, slot: Slot) {
        self.fixed[rank].push(slot);
        self.occupied.insert(rank);
    }

    /// The bins of fixed containers with their ranks, and within a rank the newest last.
    pub fn fixed_bins(&self) -> impl Iterator<Item = (usize, Slot)> {
        let ranks = self.fixed.iter().enumerate();
        ranks.flat_map(|(rank, slots)| slots.iter().map(move |slot| (rank, *slot)))
    }

    /// Notes the bin of a single item that nothing can join.
    #[inline]
    pub fn forget_single(&mut self, room: S) {
        self.forgotten_room = self.forgotten_room.take().max(Some(room));
    }

    /// Best Fit among the fixed containers, from the first room that fits.
    #[inline]
    pub fn take_fixed(&mut self, from_rank: usize) -> Option<Slot> {
        self.pop(self.occupied.next(from_rank)?)
    }

    /// Best Fit among all bins, for a container that needs the room `need`, or a fixed room from
    /// `from_rank` on. At equal volume a single item goes before a fixed container.
    #[inline(always)]
    pub fn take(
        &mut self,
        need: &S,
        from_rank: usize,
        rooms: &FixedRooms<S>,
        capacity: &S,
    ) -> Option<Partner<S>> {
        let rank = self.occupied.next(from_rank);
        let most = rank.map_or(capacity, |rank| &rooms.scaled.rungs()[rank]);
        match self.singles.take(need, most) {
            Some(single) => Some(Partner::Single(single)),
            None => self.pop(rank?).map(Partner::Fixed),
        }
    }

    #[inline]
    fn pop(&mut self, rank: usize) -> Option<Slot> {
        let slot = self.fixed[rank].pop();
        self.occupied.remove_if(rank, self.fixed[rank].is_empty());
        slot
    }

    /// The least volume of an unmatched container, forgotten ones included, as a fraction of a bin.
    pub fn least_volume(&self, rooms: &FixedRooms<S>, capacity: &S) -> Option<Fraction> {
        let rank = self.fixed.iter().rposition(|bins| !bins.is_empty()).max(self.forgotten_rank);
        let single = self.singles.largest().max(self.forgotten_room.clone());
        let single = single.map(|room| room.to_fraction() / capacity.to_fraction());
        Some(Fraction::ONE - single.max(rank.map(|rank| rooms.exact[rank].clone()))?)
    }
}
