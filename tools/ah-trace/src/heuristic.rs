//! A user's heuristic that packs badly, so that the guard often steps in.

use ah_core::{BinId, Fraction, Heuristic, Size};

/// First Fit among its newest bins, for every third item. For the others it wants a new bin.
pub struct Wasteful {
    capacity: Fraction,
    borrows: bool,
    /// Its bins with their rooms, the newest last.
    bins: Vec<(BinId, Fraction)>,
    packed: u64,
}

impl Wasteful {
    const MOST_BINS: usize = 8;

    pub fn new(capacity: &impl Size, borrows: bool) -> Self {
        Self { capacity: capacity.to_fraction(), borrows, bins: Vec::new(), packed: 0 }
    }
}

impl<S: Size> Heuristic<S> for Wasteful {
    fn propose(&self, size: &S) -> Option<BinId> {
        let fitting = self.bins.iter().find(|(_, room)| size.to_fraction() <= *room);
        fitting.filter(|_| self.packed.is_multiple_of(3)).map(|(bin, _)| *bin)
    }

    fn commit(&mut self, size: &S, bin: BinId) -> Option<BinId> {
        self.packed += 1;
        match self.bins.iter_mut().find(|(known, _)| *known == bin) {
            Some((_, room)) => *room = &*room - size.to_fraction(),
            None => self.bins.push((bin, &self.capacity - size.to_fraction())),
        }
        (self.bins.len() > Self::MOST_BINS).then(|| self.bins.remove(0).0)
    }

    fn takes_loans(&self) -> bool {
        self.borrows
    }

    fn forget(&mut self, bin: BinId) {
        self.bins.retain(|(known, _)| *known != bin);
    }
}
