//! Inputs of known optimum that drive Advanced Harmonic towards its bound.
//!
//! An input is many copies of a few heavy bins, each filled exactly with tiny items, so that the
//! copies are an optimal packing. A scenario's heaviest bins need not put the run in that scenario,
//! so the packer itself judges the candidates.

mod order;
mod patterns;

use std::collections::{BTreeMap, BTreeSet};

use ah_certificate::Certificate;
use ah_core::{AdvancedHarmonic, Packer, Parameters};
use order::Order;
use patterns::{Mixture, Pattern, Patterns, WHOLE};
use rayon::prelude::*;

/// The optimum of the first trials. Each round keeps the best quarter and runs them four times as long.
const FIRST_OPTIMUM: u64 = 1024;
const ROUNDS: usize = 5;
/// The bins that do best alone are mixed with each other.
const MIXED: usize = 12;

/// The hardest input that was found, at any length.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct WorstCase {
    mixture: Mixture,
    order: Order,
}

impl WorstCase {
    /// The size of a bin.
    pub const CAPACITY: u64 = 1_000_000_000_000;

    /// Searches the certificate's bins, and calls `report(done, all)` after each round.
    /// Returns `None` if its parameters are not valid, or none of its bins can be built.
    pub fn find(certificate: &Certificate, report: impl Fn(usize, usize)) -> Option<Self> {
        let parameters = Parameters::new(certificate.parameters.clone()).ok()?;
        let packer = AdvancedHarmonic::new(&parameters, Self::CAPACITY).ok()?;
        let rank = |candidates: &mut Vec<Self>, optimum| {
            candidates.par_sort_by_cached_key(|candidate| {
                std::cmp::Reverse(candidate.bins(packer.clone(), optimum))
            });
        };
        let patterns = Patterns::new(certificate, &parameters)?;
        let mut candidates: Vec<_> =
            patterns.heaviest().into_iter().flat_map(Self::alone).collect();
        rank(&mut candidates, FIRST_OPTIMUM);

        let mut pairs = patterns.neighbours();
        let best: BTreeSet<_> =
            candidates.iter().take(MIXED).map(|candidate| &candidate.mixture[0].0).collect();
        pairs.extend(best.iter().flat_map(|&a| {
            best.iter().filter(move |&&b| a != b).map(move |&b| [a.clone(), b.clone()])
        }));
        candidates.extend(pairs.iter().flat_map(Self::by_quarters));
        let balanced = patterns.balanced().into_iter();
        candidates.extend(balanced.flat_map(|(mixture, a)| Self::in_every_order(&mixture, a)));
        for round in 0..ROUNDS {
            rank(&mut candidates, FIRST_OPTIMUM << (2 * round));
            candidates.truncate(candidates.len().div_ceil(4));
            report(round + 1, ROUNDS);
        }
        candidates.into_iter().next()
    }

    /// The input whose optimum is `optimum`, as runs of (size, count).
    pub fn batches(&self, optimum: u32) -> Vec<(u64, u64)> {
        let (mut batches, mut shares) = (BTreeMap::new(), 0);
        let copies_of = |shares: u64| u64::from(optimum) * shares / WHOLE;
        for (index, (pattern, share)) in self.mixture.iter().enumerate() {
            let copies = copies_of(shares + share) - copies_of(shares);
            shares += share;
            for batch in pattern {
                let turn = self.order.turn(index, batch);
                *batches.entry((turn, batch.size)).or_insert(0) += batch.count * copies;
            }
        }
        batches.into_iter().map(|((_, size), count)| (size, count)).collect()
    }

    fn alone(pattern: Pattern) -> [Self; 2] {
        [Order::Rising, Order::HugeFirst]
            .map(|order| Self { mixture: vec![(pattern.clone(), WHOLE)], order })
    }

    fn by_quarters([first, second]: &[Pattern; 2]) -> [Self; 4] {
        use Order::{PatternByPattern, Rising};
        [(1, Rising), (2, Rising), (1, PatternByPattern), (3, PatternByPattern)].map(
            |(quarters, order)| {
                let share = WHOLE / 4 * quarters;
                Self {
                    mixture: vec![(first.clone(), share), (second.clone(), WHOLE - share)],
                    order,
                }
            },
        )
    }

    /// Each order of the kinds of item that gives another input.
    fn in_every_order(mixture: &Mixture, a: u64) -> Vec<Self> {
        let all = Order::by_kind(a).map(|order| Self { mixture: mixture.clone(), order });
        let mut seen = BTreeSet::new();
        all.filter(|candidate| seen.insert(candidate.batches(1))).collect()
    }

    fn bins(&self, mut packer: AdvancedHarmonic<u64>, optimum: u64) -> Option<u64> {
        for (size, count) in self.batches(optimum.try_into().ok()?) {
            (0..count).try_for_each(|_| packer.pack(size).map(drop)).ok()?;
        }
        Some(packer.bins())
    }
}
