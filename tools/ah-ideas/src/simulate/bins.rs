//! The bins of a simulation: their number, and the volumes of the containers that wait alone.

use std::{collections::BTreeMap, ops::RangeBounds};

use super::CAPACITY;

/// A multiset of volumes.
#[derive(Default)]
pub struct Waiting(BTreeMap<u64, u64>);

impl Waiting {
    pub fn least(&self) -> Option<u64> {
        self.0.keys().next().copied()
    }

    pub fn largest(&self, range: impl RangeBounds<u64>) -> Option<u64> {
        self.0.range(range).next_back().map(|(&volume, _)| volume)
    }

    pub fn add(&mut self, volume: u64) {
        *self.0.entry(volume).or_default() += 1;
    }

    /// Removes the largest volume in the range, and tells whether there was one.
    pub fn take(&mut self, range: impl RangeBounds<u64>) -> bool {
        let Some((&volume, count)) = self.0.range_mut(range).next_back() else { return false };
        *count -= 1;
        if *count == 0 {
            self.0.remove(&volume);
        }
        true
    }

    /// Removes the best fit for a container of this volume, and tells whether there was one.
    pub fn join(&mut self, volume: u64) -> bool {
        self.take(..=CAPACITY - volume)
    }
}

/// Bins with two containers are only counted.
#[derive(Default)]
pub struct Bins {
    pub count: u64,
    /// Negative containers, but for large singles.
    pub negative: Waiting,
    /// Large singles, by their mode.
    pub temporary: [Waiting; 2],
    /// Positive containers, but for reserved items.
    pub positive: Waiting,
    pub reserved: Waiting,
}

impl Bins {
    pub fn add_positive(&mut self, volume: u64) {
        if !self.negative.join(volume) && !self.join_single(volume) {
            self.count += 1;
            self.positive.add(volume);
        }
    }

    pub fn add_reserved(&mut self, size: u64) {
        if !self.join_single(size) {
            self.count += 1;
            self.reserved.add(size);
        }
    }

    pub fn add_single(&mut self, size: u64, mode: usize) {
        let room = ..=CAPACITY - size;
        let prefers_reserved = self.reserved.largest(room) >= self.positive.largest(room);
        let partners = if prefers_reserved { &mut self.reserved } else { &mut self.positive };
        if !partners.join(size) {
            self.count += 1;
            self.temporary[mode].add(size);
        }
    }

    /// Best Fit among the large singles of all modes.
    fn join_single(&mut self, volume: u64) -> bool {
        let best = self.temporary.iter_mut().max_by_key(|all| all.largest(..=CAPACITY - volume));
        best.is_some_and(|singles| singles.join(volume))
    }
}
