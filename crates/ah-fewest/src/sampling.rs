//! First patterns for the linear program: each is the fullest of some random bins.
//!
//! Where the items are small, nearly every bin can be full, and the linear program is slow to find that
//! out: its knapsack offers lopsided patterns. Drawn ones have the mix of the whole order.

use rand::RngExt;
use rand_chacha::ChaCha8Rng;

use crate::{
    instance::Instance,
    meter::{Meter, Stopped},
    packing::{Bin, Packing},
};

/// The random bins that compete for each pattern.
const DRAWS: usize = 30;

/// Sampling ends after this many patterns for each kind.
const PATTERNS_PER_KIND: usize = 16;

/// A draw ends after this many items.
const MAX_ITEMS: u64 = 64;

/// Bins for some or all of the items.
pub(crate) fn sampled_bins(
    instance: &Instance,
    random: &mut ChaCha8Rng,
    meter: &mut Meter,
) -> Result<Packing, Stopped> {
    let (mut left, mut packing) = (instance.counts.clone(), Packing::default());
    while packing.0.len() < PATTERNS_PER_KIND * instance.kinds() {
        let Some(mut urn) = Urn::new(instance, &mut left) else { break };
        let (mut least_room, mut best, mut work) = (u64::MAX, Vec::new(), 3 * instance.kinds());
        for _ in 0..DRAWS {
            let room = urn.draw(random);
            work += 40 * urn.drawn.len();
            if room < least_room {
                (least_room, best) = (room, urn.drawn.clone());
            }
            if room == 0 {
                break;
            }
        }
        best.sort_unstable();
        let bin: Bin = best.chunk_by(|a, b| a == b).map(|run| (run[0], run.len() as u64)).collect();
        let (fits, confirming) = instance.confirm(&bin, least_room);
        meter.spend(work + confirming)?;
        if !fits {
            break;
        }
        let possible = bin.iter().map(|&(kind, count)| left[kind] / count).min().unwrap_or(0);
        // Only half, so that no kind runs out long before the others.
        let repeats = possible.div_ceil(2);
        bin.iter().for_each(|&(kind, count)| left[kind] -= repeats * count);
        packing.0.push((bin, repeats));
    }
    Ok(packing)
}

/// The items that are left, numbered from the largest.
struct Urn<'a> {
    instance: &'a Instance,
    left: &'a mut [u64],
    /// The number of each kind's first item, and last of all how many items there are.
    starts: Vec<u64>,
    /// The kind of each item of the last draw.
    drawn: Vec<usize>,
}

impl<'a> Urn<'a> {
    fn new(instance: &'a Instance, left: &'a mut [u64]) -> Option<Self> {
        let mut starts = vec![0];
        left.iter().for_each(|count| starts.push(starts[starts.len() - 1] + count));
        (starts[left.len()] > 0).then_some(Self { instance, left, starts, drawn: Vec::new() })
    }

    /// Draws a bin, puts its items back, and tells its room. It starts with the largest item. Once the
    /// room is too small for some, a coin decides between any item that fits and the largest that does.
    fn draw(&mut self, random: &mut ChaCha8Rng) -> u64 {
        let Instance { capacity, lengths, max_items, .. } = self.instance;
        let (mut room, items) = (*capacity, self.starts[lengths.len()]);
        self.drawn.clear();
        while (self.drawn.len() as u64) < MAX_ITEMS.min(*max_items) {
            let first = self.starts[lengths.partition_point(|&length| length > room)];
            if first == items {
                break;
            }
            let is_largest = self.drawn.is_empty() || first > 0 && random.random::<bool>();
            let item = if is_largest { first } else { random.random_range(first..items) };
            let kind = self.starts.partition_point(|&start| start <= item) - 1;
            let Some(kind) = (kind..lengths.len()).find(|&kind| self.left[kind] > 0) else { break };
            self.left[kind] -= 1;
            self.drawn.push(kind);
            room -= lengths[kind];
        }
        self.drawn.iter().for_each(|&kind| self.left[kind] += 1);
        room
    }
}
