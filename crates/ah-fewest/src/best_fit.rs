//! Best Fit Decreasing on counts. It handles a run of equal bins as one, so its time does not grow
//! with the counts, and it packs exactly as the item-by-item rule does.

use std::collections::BTreeMap;

use ah_core::Fraction;

use crate::{
    instance::{Instance, Unrounded, times_in, work_with},
    packing::{Bin, Packing},
};

/// Packs these counts of the instance's kinds, and tells the work it took.
pub(crate) fn best_fit_decreasing(instance: &Instance, counts: &[u64]) -> (Packing, usize) {
    match &instance.unrounded {
        None => pack(&instance.capacity, &instance.lengths, counts, instance.max_items),
        Some(Unrounded { capacity, sizes }) => pack(capacity, sizes, counts, instance.max_items),
    }
}

/// Equal bins with consecutive numbers.
#[derive(Clone, Copy)]
struct Run {
    bins: u64,
    /// How many more items each may take.
    places: u64,
    /// Its latest piece, as an index into the list of all pieces.
    latest: Option<usize>,
}

fn pack<R: Room>(capacity: &R, sizes: &[R], counts: &[u64], max_items: u64) -> (Packing, usize) {
    // By room, and then by the number of the first bin. The unused bins are a run too.
    let unused = Run { bins: u64::MAX, places: max_items, latest: None };
    let mut open = BTreeMap::from([((capacity.clone(), 0), unused)]);
    let (mut full, mut pieces, mut work) = (Vec::new(), Vec::new(), 0);
    for (kind, (size, mut left)) in sizes.iter().zip(counts.iter().copied()).enumerate() {
        while left > 0 {
            let tightest = open.extract_if((size.clone(), 0).., |_, _| true).next();
            let Some(((room, first), run)) = tightest else { break };
            // A bin that takes an item stays the tightest until it can take no more of them.
            let each = room.holds(size).min(run.places).min(left);
            let bins = run.bins.min(left / each);
            left -= bins * each;
            work += room.work(size);
            pieces.push(((kind, each), run.latest));
            let filled = Run { bins, places: run.places - each, latest: Some(pieces.len() - 1) };
            if filled.places == 0 {
                full.push(filled);
            } else {
                open.insert((room.less(size, each), first), filled);
            }
            if bins < run.bins {
                open.insert((room, first + bins), Run { bins: run.bins - bins, ..run });
            }
        }
    }
    let used = full.into_iter().chain(open.into_values()).filter(|run| run.latest.is_some());
    let contents = |run: Run| {
        let chain = std::iter::successors(run.latest, |&piece| pieces[piece].1);
        let mut bin: Bin = chain.map(|piece| pieces[piece].0).collect();
        bin.reverse();
        (bin, run.bins)
    };
    (Packing(used.map(contents).collect()), work)
}

/// The free space of a bin.
trait Room: Clone + Ord {
    fn holds(&self, size: &Self) -> u64;
    fn less(&self, size: &Self, count: u64) -> Self;
    /// The work of one placement.
    fn work(&self, size: &Self) -> usize;
}

impl Room for u64 {
    fn holds(&self, size: &Self) -> u64 {
        self.checked_div(*size).unwrap_or(u64::MAX)
    }

    fn less(&self, size: &Self, count: u64) -> Self {
        self - size * count
    }

    fn work(&self, _: &Self) -> usize {
        150
    }
}

impl Room for Fraction {
    fn holds(&self, size: &Self) -> u64 {
        times_in(size, self)
    }

    fn less(&self, size: &Self, count: u64) -> Self {
        self - size * Fraction::from(count)
    }

    fn work(&self, size: &Self) -> usize {
        2 * work_with(self, size)
    }
}
