//! A problem as plain data, and random ones.

use ah_core::{Fraction, Size};
use ah_fewest::Problem;
use proptest::{collection::vec, prelude::*};

#[derive(Clone, Debug)]
pub struct Case<S> {
    pub capacity: S,
    pub demands: Vec<(S, u64)>,
    pub max_items: u64,
}

impl<S: Size> Case<S> {
    pub fn new(capacity: S, demands: impl IntoIterator<Item = (S, u64)>) -> Self {
        Self { capacity, demands: demands.into_iter().collect(), max_items: u64::MAX }
    }

    pub fn problem(&self) -> Problem<S> {
        let problem = Problem::new(self.capacity.clone(), self.demands.clone()).unwrap();
        problem.with_max_items(self.max_items).unwrap()
    }

    /// Each size as often as it is asked for.
    pub fn items(&self) -> Vec<S> {
        self.demands.iter().flat_map(|(size, count)| vec![size.clone(); *count as usize]).collect()
    }
}

fn caps() -> impl Strategy<Value = u64> {
    prop_oneof![3 => Just(u64::MAX), 2 => 1..6_u64]
}

/// Sizes in 60ths of a bin. Most are between a sixth and a half, where greedy rules go wrong.
fn sixtieths() -> impl Strategy<Value = u64> {
    prop_oneof![6 => 10..=30_u64, 1 => 0..=60_u64]
}

/// Up to 12 items. Each size is a multiple of 1/60 or a hair beside one, so that the hair decides what
/// fits. The hairs run from plain to far finer than a `u64` or an `f64` can tell.
pub fn small() -> impl Strategy<Value = Case<Fraction>> {
    let hair = prop::sample::select(vec!["0", "1/997", "1e-9", "1e-18", "1e-40"]);
    let demands = vec((sixtieths(), -1..=1_i64, 1..4_u64), 0..10);
    (hair, demands, caps()).prop_map(|(hair, demands, max_items)| {
        let (hair, mut left) = (ah_testkit::number(hair), 12);
        let demands = demands.into_iter().map(|(size, hairs, count)| {
            let size = Fraction::new(size, 60).unwrap() + &hair * Fraction::from_i64(hairs);
            let count = count.min(left);
            left -= count;
            (size.clamp(Fraction::ZERO, Fraction::ONE), count)
        });
        Case { max_items, ..Case::new(Fraction::ONE, demands) }
    })
}

/// Up to 40 whole sizes, each up to `most` times.
pub fn medium(most: u64) -> impl Strategy<Value = Case<u64>> {
    let scale = prop::sample::select(vec![1, 7, 300_u64]);
    let demands = vec((sixtieths(), any::<u64>(), 1..=most), 1..40);
    (scale, demands, caps()).prop_map(|(scale, demands, max_items)| {
        let demand = |(size, less, count): (u64, u64, u64)| {
            ((size * scale).saturating_sub(less % scale), count)
        };
        Case { max_items, ..Case::new(60 * scale, demands.into_iter().map(demand)) }
    })
}

/// Whole numbers from anywhere in a `u64`, with counts up to the most that is allowed.
pub fn extreme() -> impl Strategy<Value = Case<u64>> {
    let number = || (any::<u64>(), 0..64).prop_map(|(bits, shift)| bits >> shift);
    let capacity = prop_oneof![number(), Just(u64::MAX), Just(u64::MAX - 1)];
    let demands = vec((sixtieths(), prop_oneof![3 => Just(0), 1 => 0..64], number()), 1..8);
    let cap = prop_oneof![caps(), number()];
    (capacity, demands, cap).prop_map(|(capacity, demands, cap)| {
        let demand =
            |(size, shift, count): (u64, i32, u64)| ((capacity / 60 * size) >> shift, count >> 5);
        let demands = demands.into_iter().map(demand);
        Case { max_items: cap.max(1), ..Case::new(capacity.max(1), demands) }
    })
}

/// Ends a search after so many questions, which keeps the tests quick on the rare hard case.
pub fn questions(mut left: u32) -> impl FnMut(ah_fewest::Progress) -> bool {
    move |_| {
        left = left.saturating_sub(1);
        left > 0
    }
}
