//! Enforcing the caps, over any rule that can forget a bin.

use std::{
    collections::{BTreeMap, BTreeSet},
    convert::Infallible,
};

use crate::{
    BinId, Cap, PackError, Placement, Setup, Size, StateError,
    packer::Ledger,
    rule::{Rule, Supply},
    state::{OpenBin, Packing, SavedBin, demand},
};

/// Follows a rule's bins, and closes them by the caps.
#[derive(Clone, Debug)]
pub(crate) struct Caps<S> {
    pub ledger: Ledger<S>,
    open_bins: u64,
    max_items: u64,
    /// The room and the number of items of each open bin.
    open: BTreeMap<BinId, (S, u64)>,
    /// The same bins, the fullest first and among equals the oldest.
    by_room: BTreeSet<(S, BinId)>,
    /// An open bin that holds only zeros. It is the only one, and the rule gets it as its next new bin.
    blank: Option<BinId>,
}

impl<S: Size> Caps<S> {
    pub fn new(ledger: Ledger<S>, setup: &Setup) -> Self {
        Self {
            ledger,
            open_bins: setup.cap(Cap::OpenBins).unwrap_or(u64::MAX),
            max_items: setup.cap(Cap::MaxItems).unwrap_or(u64::MAX),
            open: BTreeMap::new(),
            by_room: BTreeSet::new(),
            blank: None,
        }
    }

    #[inline(always)]
    pub fn pack(&mut self, size: S, rule: &mut impl Rule<S>) -> Result<Placement, PackError> {
        if size < S::ZERO || size > *self.capacity() {
            return Err(PackError::refusing(&size, self.capacity()));
        }
        Ok(self.place(size, rule))
    }

    #[inline(never)]
    fn place(&mut self, size: S, rule: &mut impl Rule<S>) -> Placement {
        let chosen = if size == S::ZERO {
            Placement::new(self.bin_for_zero(), false)
        } else {
            let Ok(placement) = rule.place(&size, self);
            placement
        };
        let bin = chosen.bin;
        let mut closed = chosen.closed().inspect(|&closed| drop(self.remove(closed)));
        let (room, items) = self.remove(bin).unwrap_or_else(|| {
            closed = closed.or_else(|| self.make_way(rule));
            (self.capacity().clone(), 0)
        });
        let (room, items) = (room.minus(&size), items + 1);
        let finished = room == S::ZERO || items == self.max_items;
        if !finished {
            self.insert(bin, room, items);
        } else if self.blank.take().is_none() && !chosen.is_finished() {
            rule.forget(&room, bin, self.capacity());
        }
        self.ledger.record(Placement::new(bin, finished).closing(closed))
    }

    /// The bin used last if it is open, or else the oldest open one, or else a new one.
    fn bin_for_zero(&mut self) -> BinId {
        let last = self.ledger.last.filter(|last| self.open.contains_key(last));
        let open = last.or_else(|| self.open.keys().next().copied());
        open.unwrap_or_else(|| *self.blank.insert(self.ledger.open()))
    }

    /// Closes the fullest bin if no further one may be open.
    fn make_way(&mut self, rule: &mut impl Rule<S>) -> Option<BinId> {
        let fullest = self.by_room.first().filter(|_| self.open.len() as u64 >= self.open_bins)?.1;
        let (room, _) = self.remove(fullest)?;
        rule.forget(&room, fullest, self.capacity());
        Some(fullest)
    }

    fn insert(&mut self, bin: BinId, room: S, items: u64) {
        self.by_room.insert((room.clone(), bin));
        self.open.insert(bin, (room, items));
    }

    fn remove(&mut self, bin: BinId) -> Option<(S, u64)> {
        let (room, items) = self.open.remove(&bin)?;
        self.by_room.remove(&(room.clone(), bin));
        Some((room, items))
    }

    /// The open bins, oldest first. No rule under a cap gives its bins roles.
    pub fn save(&self) -> Vec<SavedBin> {
        let open = self.open.iter().map(|(bin, (room, items))| {
            let mut saved = OpenBin::plain((room.clone(), *bin)).save();
            saved.items = *items;
            saved
        });
        open.collect()
    }

    /// Brings new caps to a saved state, and returns the rule's bins.
    pub fn restore(&mut self, packing: &Packing) -> Result<Vec<OpenBin<S>>, StateError> {
        let within = packing.open.len() as u64 <= self.open_bins
            && packing
                .open
                .iter()
                .all(|open| (1..self.max_items.min(1 << 60)).contains(&open.items));
        demand(within, "the open bins keep to the caps")?;
        if let [only] = &packing.open[..]
            && only.room == self.capacity().to_fraction()
        {
            self.blank = Some(BinId(only.bin));
            self.insert(BinId(only.bin), self.capacity().clone(), only.items);
            return Ok(Vec::new());
        }
        let bins = packing.open.iter().map(|saved| {
            let open = saved.restore(self.capacity())?;
            self.insert(open.bin, open.room.clone(), saved.items);
            Ok(open)
        });
        bins.collect()
    }
}

impl<S: Size> Supply<S> for Caps<S> {
    type Denial = Infallible;

    fn capacity(&self) -> &S {
        &self.ledger.capacity
    }

    fn open(&mut self, _: &S) -> Result<BinId, Infallible> {
        Ok(self.blank.take().unwrap_or_else(|| self.ledger.open()))
    }
}
