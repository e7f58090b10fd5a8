//! Bins with their repeats, and the items that still wait for one.

use std::collections::BTreeMap;

/// The kinds in a bin, rising, each with a positive count.
pub(crate) type Bin = Vec<(usize, u64)>;

/// Bins, each with how often it is used.
#[derive(Clone, Default)]
pub(crate) struct Packing(pub Vec<(Bin, u64)>);

impl Packing {
    pub fn bins(&self) -> u64 {
        self.0.iter().map(|(_, repeats)| repeats).sum()
    }

    /// The same packing with each distinct bin once, the largest pieces first.
    pub fn merged(mut self) -> Self {
        let order = |&(kind, count): &(usize, u64)| (kind, std::cmp::Reverse(count));
        self.0.sort_unstable_by(|a, b| a.0.iter().map(order).cmp(b.0.iter().map(order)));
        self.0.dedup_by(|next, kept| {
            let is_same = next.0 == kept.0;
            kept.1 += if is_same { next.1 } else { 0 };
            is_same
        });
        self
    }

    /// The same packing in the kinds of the instance from which `demands` were selected.
    pub fn renamed(mut self, demands: &[(usize, u64)]) -> Self {
        for (kind, _) in self.0.iter_mut().flat_map(|(bin, _)| bin) {
            *kind = demands[*kind].0;
        }
        self
    }
}

/// The positive count of each kind that is not packed yet.
#[derive(Clone)]
pub(crate) struct Stock(BTreeMap<usize, u64>);

impl Stock {
    pub fn new(counts: &[u64]) -> Self {
        Self(counts.iter().copied().enumerate().filter(|&(_, count)| count > 0).collect())
    }

    /// The count of each of the first `kinds` kinds.
    pub fn counts(&self, kinds: usize) -> Vec<u64> {
        let mut counts = vec![0; kinds];
        self.0.iter().for_each(|(&kind, &count)| counts[kind] = count);
        counts
    }

    /// Fills up to `repeats` bins after a pattern. A place whose kind has run out goes to the next
    /// smaller kind in stock, or stays empty. So the bins fit if the pattern does.
    pub fn deal(&mut self, pattern: &[(usize, u64)], mut repeats: u64, packing: &mut Packing) {
        while repeats > 0 {
            let bin = self.next_bin(pattern);
            let Some(possible) = bin.iter().map(|(kind, count)| self.0[kind] / count).min() else {
                return;
            };
            let times = possible.min(repeats);
            for &(kind, count) in &bin {
                match self.0[&kind] - times * count {
                    0 => self.0.remove(&kind),
                    left => self.0.insert(kind, left),
                };
            }
            packing.0.push((bin, times));
            repeats -= times;
        }
    }

    fn next_bin(&self, pattern: &[(usize, u64)]) -> Bin {
        let mut bin = Bin::new();
        for &(wanted, mut places) in pattern {
            let (last, held) = bin.last().copied().unwrap_or((0, 0));
            for (&kind, &count) in self.0.range(wanted.max(last)..) {
                let held = if kind == last { held } else { 0 };
                let taken = places.min(count - held);
                if held > 0 {
                    bin.pop();
                }
                bin.push((kind, held + taken));
                places -= taken;
                if places == 0 {
                    break;
                }
            }
        }
        bin
    }
}
