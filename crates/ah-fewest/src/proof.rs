//! Lower bounds as weights, and those that need no linear program.

use crate::instance::Instance;

/// A weight for each kind, and a positive weight that no bin exceeds.
#[derive(Clone)]
pub(crate) struct Proof {
    pub weights: Vec<u64>,
    pub heaviest: u64,
    total: u128,
}

impl Proof {
    pub fn new(weights: Vec<u64>, heaviest: u64, counts: &[u64]) -> Self {
        let total = weights.iter().zip(counts).map(|(&weight, &count)| times(weight, count)).sum();
        Self { weights, heaviest: heaviest.max(1), total }
    }

    /// The best of the bounds that take one pass over the kinds.
    pub fn quick(instance: &Instance, counts: &[u64]) -> Self {
        let (by_size, by_count) = (by_size(instance, counts), by_count(instance, counts));
        if by_count.beats(&by_size) { by_count } else { by_size }
    }

    /// No packing has fewer bins.
    pub fn bound(&self) -> u64 {
        // No item outweighs a bin, so this is at most the number of items.
        self.total.div_ceil(self.heaviest.into()) as u64
    }

    /// The bound before it is rounded up.
    pub fn value(&self) -> f64 {
        self.total as f64 / self.heaviest as f64
    }

    pub fn beats(&self, other: &Self) -> bool {
        (self.bound(), self.value()) > (other.bound(), other.value())
    }

    /// The weight of a bin, as a share of the heaviest.
    pub fn share(&self, bin: &[(usize, u64)]) -> f64 {
        let weight: u128 = bin.iter().map(|&(kind, count)| times(self.weights[kind], count)).sum();
        weight as f64 / self.heaviest as f64
    }
}

/// Martello and Toth's L2. For a threshold up to half the capacity, items below it weigh nothing, items
/// that leave less room than it weigh a whole bin, and the others weigh their size.
fn by_size(instance: &Instance, counts: &[u64]) -> Proof {
    let Instance { capacity, lengths, .. } = instance;
    let (mut threshold, mut best_gain) = (0, 0);
    let (mut alone, mut gained, mut lost) = (0, 0, 0);
    for (&length, &count) in lengths.iter().zip(counts).rev() {
        if length > capacity / 2 {
            break;
        }
        while capacity - lengths[alone] < length {
            gained += times(capacity - lengths[alone], counts[alone]);
            alone += 1;
        }
        if gained > lost + best_gain {
            (threshold, best_gain) = (length, gained - lost);
        }
        lost += times(length, count);
    }
    let weight = |&length: &u64| match length {
        _ if length < threshold => 0,
        _ if capacity - length < threshold => *capacity,
        _ => length,
    };
    Proof::new(lengths.iter().map(weight).collect(), *capacity, counts)
}

/// The items down to some kind weigh 1. A bin holds no more of them than it does of that kind.
fn by_count(instance: &Instance, counts: &[u64]) -> Proof {
    let (mut counted, mut best_items, mut heaviest, mut items) = (0, 0, 1, 0);
    for (kind, (count, &per_bin)) in counts.iter().zip(&instance.per_bin).enumerate() {
        items += count;
        let most = per_bin.min(items);
        if times(items, heaviest) > times(best_items, most) {
            (counted, best_items, heaviest) = (kind + 1, items, most);
        }
    }
    Proof::new((0..counts.len()).map(|kind| (kind < counted).into()).collect(), heaviest, counts)
}

fn times(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}
