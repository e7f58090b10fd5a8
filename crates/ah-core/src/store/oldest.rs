//! The bins of equal room, the oldest first.

use std::{cmp::Reverse, collections::BinaryHeap};

use super::ties::{EMPTY, Halves, Ties};
use crate::BinId;

/// A handle from this on is a room's only bin, plus this. A lower one is the number of a queue.
const LONE: u32 = 1 << 31;

/// A queue of this many bins sends newer ones to the cellar.
const ENOUGH: usize = 32;

const NO_LIMIT: BinId = BinId(u64::MAX);

/// Most rooms have one bin, which is kept in the handle. Any other room has a queue, which is kept
/// for the next room when it empties.
///
/// Rooms with very many bins are seldom asked for, and then only for their oldest. So their newer
/// bins all go into one list, the *cellar*, until a queue runs dry.
#[derive(Clone, Debug, Default)]
pub(crate) struct Oldest {
    queues: Vec<BinaryHeap<Reverse<BinId>>>,
    /// For each queue: its bins are up to this, and those of its room in the cellar are above it.
    limits: Vec<BinId>,
    /// The numbers of the empty queues, which count from 1.
    spare: Vec<u32>,
    /// Bins, each with the index of its queue.
    cellar: Vec<(Halves, u32)>,
}

impl Oldest {
    /// There are no more queues than rooms, so their number is below [`LONE`].
    #[inline]
    fn new_queue(&mut self) -> u32 {
        self.spare.pop().unwrap_or_else(|| {
            self.queues.push(BinaryHeap::new());
            self.limits.push(NO_LIMIT);
            self.queues.len() as u32
        })
    }

    #[inline(always)]
    fn enqueue(&mut self, at: usize, bin: BinId) {
        if bin > self.limits[at] {
            return self.cellar.push((Halves::of(bin), at as u32));
        }
        let queue = &mut self.queues[at];
        queue.push(Reverse(bin));
        if queue.len() == ENOUGH && self.limits[at] == NO_LIMIT {
            self.limits[at] = queue.iter().fold(bin, |newest, bin| newest.max(bin.0));
        }
    }

    /// Brings up all bins of the cellar, for the sake of a queue that has run dry.
    #[cold]
    fn refill(&mut self, dry: usize) {
        self.limits[dry] = NO_LIMIT;
        for (halves, at) in self.cellar.drain(..) {
            self.queues[at as usize].push(Reverse(halves.bin()));
            self.limits[at as usize] = NO_LIMIT;
        }
    }
}

impl Ties for Oldest {
    fn key(bin: BinId) -> BinId {
        bin
    }

    #[inline(always)]
    fn push(&mut self, handle: &mut u32, bin: BinId) -> bool {
        if *handle == EMPTY && bin.0 < LONE.into() {
            *handle = LONE + bin.0 as u32;
            return true;
        }
        if !(1..LONE).contains(handle) {
            let lone = std::mem::replace(handle, self.new_queue()).checked_sub(LONE);
            self.queues[*handle as usize - 1].extend(lone.map(|bin| Reverse(BinId(bin.into()))));
        }
        self.enqueue(*handle as usize - 1, bin);
        true
    }

    #[inline(always)]
    fn pop(&mut self, handle: &mut u32) -> Option<BinId> {
        if let Some(bin) = handle.checked_sub(LONE) {
            *handle = EMPTY;
            return Some(BinId(bin.into()));
        }
        let at = *handle as usize - 1;
        let bin = self.queues[at].pop()?.0;
        if self.limits[at] != NO_LIMIT && self.queues[at].is_empty() {
            self.refill(at);
        }
        if self.queues[at].is_empty() {
            self.spare.push(std::mem::replace(handle, EMPTY));
        }
        Some(bin)
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use ah_testkit::seeded;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(seeded(30))]

        /// The rooms fill and empty in turn, and the bins lie on both sides of what a handle holds.
        #[test]
        fn takes_what_sorted_sets_would(
            base in prop_oneof![Just(0), Just(u64::from(LONE) - 2000), Just(1 << 62)],
            steps in prop::collection::vec((0..3_usize, 0..4), 4096),
        ) {
            let (mut ties, mut handles) = (Oldest::default(), [EMPTY; 3]);
            let (mut models, mut most_in_cellar) = ([const { BTreeSet::new() }; 3], 0);
            for (step, (room, chance)) in (0_u16..).zip(steps) {
                if (chance > 0) == (step / 512 % 2 == 0) {
                    let bin = BinId(base + u64::from(step.reverse_bits() >> 4));
                    prop_assert!(ties.push(&mut handles[room], bin));
                    models[room].insert(bin);
                } else if handles[room] != EMPTY {
                    prop_assert_eq!(ties.pop(&mut handles[room]), models[room].pop_first());
                }
                prop_assert_eq!(handles[room] == EMPTY, models[room].is_empty());
                most_in_cellar = most_in_cellar.max(ties.cellar.len());
            }
            prop_assert!(most_in_cellar > 0);
        }
    }
}
