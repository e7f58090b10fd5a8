//! Finds heavy bins, and a weight that no bin exceeds. All of it is in whole numbers, since the lower
//! bound rests on it.
//!
//! For each kind, a depth-first search looks for the heaviest bin whose largest item is of that kind. A
//! table bounds each branch. A branch that there is no time for counts with its bound.

mod table;

use std::cmp::Reverse;

use table::Table;

use crate::{
    instance::Instance,
    meter::{Meter, Stopped},
    packing::Bin,
};

/// The weight that stands for one bin.
pub(crate) const ONE: u64 = 1 << 50;

/// The most kinds. All items of a kind that fit a bin may weigh 2·[`ONE`], and sums stay below 2⁶³.
pub(crate) const MAX_KINDS: usize = 2048;

/// The table starts small, and doubles whenever the search takes longer than filling it did.
const FIRST_ENTRIES: usize = 1 << 17;
const MAX_ENTRIES: usize = 1 << 23;

/// A branch tries only this many counts of one kind, from the highest down.
const MAX_COUNTS: u64 = 200;

/// Once a kind is in this many of the bins found, the others must do without it. Or else all would hold
/// the same few overpriced kinds, and teach the linear program little.
const MAX_USES: u32 = 4;

pub(crate) struct Knapsack {
    table: Table,
    entries: usize,
}

/// A kind that has some weight, and how many of it a bin can hold.
struct Item {
    kind: usize,
    length: u64,
    weight: u64,
    most: u64,
}

impl Knapsack {
    pub fn new() -> Self {
        Self { table: Table::default(), entries: FIRST_ENTRIES }
    }

    /// Some bins that weigh more than `threshold`, and a weight that no bin exceeds. A bin has at most
    /// `most` of each kind.
    pub fn solve(
        &mut self,
        instance: &Instance,
        most: &[u64],
        weights: &[u64],
        threshold: u64,
        meter: &mut Meter,
    ) -> Result<(Vec<Bin>, u64), Stopped> {
        let item = |kind| Item {
            kind,
            length: instance.lengths[kind],
            weight: weights[kind],
            most: most[kind],
        };
        let items: Vec<_> =
            (0..most.len()).map(item).filter(|item| item.weight > 0 && item.most > 0).collect();
        let start = meter.work();
        self.table.fill(instance, &items, self.entries, meter)?;
        let (filled, table_work) = (meter.work(), meter.work() - start);

        let mut search = Search {
            instance,
            items: &items,
            table: &self.table,
            top_weight: items.iter().map(|item| item.weight).max().unwrap_or(0),
            bin: Bin::new(),
            branches: Vec::new(),
            best: None,
            uses: vec![0; most.len()],
            to_beat: threshold,
            heaviest: 0,
            deadline: 0,
            meter,
        };
        let (mut bins, allowance) = (Vec::new(), 4 * table_work + 2_000_000);
        for largest in 0..items.len() {
            let left = (filled + allowance).saturating_sub(search.meter.work());
            search.deadline = search.meter.work() + 20_000 + left / 8;
            search.to_beat = threshold;
            search.extend(largest..largest + 1, instance.capacity, instance.max_items, 0)?;
            search.best.iter().flatten().for_each(|&(kind, _)| search.uses[kind] += 1);
            bins.extend(search.best.take());
        }
        let heaviest = search.heaviest;
        if self.table.is_coarse() && meter.work() - filled > 2 * table_work {
            self.entries = MAX_ENTRIES.min(2 * self.entries);
        }
        Ok((bins, heaviest))
    }
}

struct Search<'a, 'm> {
    instance: &'a Instance,
    items: &'a [Item],
    table: &'a Table,
    top_weight: u64,
    /// The bin so far, and the branches that wait at it and at each bin on the way to it.
    bin: Bin,
    branches: Vec<Branch>,
    /// The heaviest bin with the present largest item, and the weight that would replace it.
    best: Option<Bin>,
    to_beat: u64,
    /// How many of the bins found hold each kind.
    uses: Vec<u32>,
    /// No bin that was seen or passed over weighs more.
    heaviest: u64,
    deadline: u64,
    meter: &'a mut Meter<'m>,
}

/// Some items of one kind to add to a bin, and a bound on the bins that this leads to.
#[derive(Clone, Copy)]
struct Branch {
    bound: u64,
    item: usize,
    count: u64,
}

impl Search<'_, '_> {
    /// Tries each of the items `next` as the next in the bin, the most promising first.
    fn extend(
        &mut self,
        next: std::ops::Range<usize>,
        room: u64,
        places: u64,
        weight: u64,
    ) -> Result<(), Stopped> {
        let first = self.branches.len();
        self.list_branches(next, room, places, weight)?;
        self.branches[first..].sort_unstable_by_key(|b| (Reverse(b.bound), b.item, b.count));
        for at in first..self.branches.len() {
            let Branch { bound, item, count } = self.branches[at];
            if bound <= self.to_beat || self.meter.work() > self.deadline {
                self.heaviest = self.heaviest.max(bound);
                break;
            }
            let Item { kind, length, weight: each, .. } = self.items[item];
            let (room, weight) = (room - count * length, weight + count * each);
            self.bin.push((kind, count));
            let (fits, work) = self.instance.confirm(&self.bin, room);
            self.meter.spend(40 + work)?;
            if fits {
                self.heaviest = self.heaviest.max(weight);
                if weight > self.to_beat {
                    (self.to_beat, self.best) = (weight, Some(self.bin.clone()));
                }
                if count < places {
                    self.extend(item + 1..self.items.len(), room, places - count, weight)?;
                }
            }
            self.bin.pop();
        }
        self.branches.truncate(first);
        Ok(())
    }

    /// Lists the branches that are worth a visit. Each other one counts with its bound.
    fn list_branches(
        &mut self,
        next: std::ops::Range<usize>,
        room: u64,
        places: u64,
        weight: u64,
    ) -> Result<(), Stopped> {
        let too_long = self.items[next.clone()].partition_point(|item| item.length > room);
        let (mut work, listed) = (0, self.branches.len());
        for item in next.start + too_long..next.end {
            let Item { kind, length, weight: each, most } = self.items[item];
            // The table does not cover an empty bin.
            if !self.bin.is_empty() {
                let bound = weight + self.most(item, room, places);
                if bound <= self.to_beat {
                    self.heaviest = self.heaviest.max(bound);
                    break;
                }
                if self.uses[kind] >= MAX_USES {
                    self.heaviest = self.heaviest.max(bound);
                    work += 3;
                    continue;
                }
            }
            let most = most.min(places).min(room.checked_div(length).unwrap_or(u64::MAX));
            let untried = most.saturating_sub(MAX_COUNTS);
            for count in untried + 1..=most {
                let rest = self.most(item + 1, room - count * length, places - count);
                let bound = weight + count * each + rest;
                if bound > self.to_beat {
                    self.branches.push(Branch { bound, item, count });
                } else {
                    self.heaviest = self.heaviest.max(bound);
                }
                work += 10;
            }
            if untried > 0 {
                // One item of the kind, and then any more of it or of the smaller kinds.
                let bound = weight + each + self.most(item, room - length, places - 1);
                self.heaviest = self.heaviest.max(bound);
            }
        }
        self.meter.spend(work + 20 * (self.branches.len() - listed))
    }

    /// A bound on what the items from `first` on can add.
    fn most(&self, first: usize, room: u64, places: u64) -> u64 {
        self.table.most(first, room, places).min(places.saturating_mul(self.top_weight))
    }
}
