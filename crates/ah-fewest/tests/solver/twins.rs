//! Slow ways to the same answers, which are plainly right.

use std::collections::BTreeMap;

use ah_core::{Fraction, Size};
use ah_fewest::Solution;

use crate::case::Case;

/// Whether each set of the items, written as a bit mask, fits a bin.
pub fn fitting_sets(case: &Case<Fraction>) -> Vec<bool> {
    let mut loads = vec![Fraction::ZERO];
    for item in case.items() {
        let with_item: Vec<_> = loads.iter().map(|load| load + &item).collect();
        loads.extend(with_item);
    }
    let fits = |(set, load): (u64, Fraction)| {
        load <= case.capacity && u64::from(set.count_ones()) <= case.max_items
    };
    (0..).zip(loads).map(fits).collect()
}

/// The fewest bins, by trying each subset of each set of items as one of its bins.
pub fn optimum(case: &Case<Fraction>) -> u64 {
    let (fits, mut fewest) = (fitting_sets(case), vec![0]);
    for set in 1..fits.len() {
        let subsets =
            std::iter::successors(Some(set), |&bin| Some((bin - 1) & set).filter(|&b| b > 0));
        fewest
            .push(subsets.filter(|&bin| fits[bin]).map(|bin| 1 + fewest[set ^ bin]).min().unwrap());
    }
    fewest[fits.len() - 1]
}

/// The bins of Best Fit Decreasing, item by item.
pub fn best_fit_decreasing(case: &Case<u64>) -> u64 {
    let (mut items, mut bins) = (case.items(), Vec::<(u64, u64)>::new());
    items.sort_unstable();
    for item in items.into_iter().rev() {
        let open = bins.iter_mut().filter(|(room, held)| item <= *room && *held < case.max_items);
        match open.min_by_key(|(room, _)| *room) {
            Some(bin) => *bin = (bin.0 - item, bin.1 + 1),
            None => bins.push((case.capacity - item, 1)),
        }
    }
    bins.len() as u64
}

/// The count of each size that has one.
pub fn tally<S: Size>(demands: impl IntoIterator<Item = (S, u64)>) -> BTreeMap<S, u64> {
    let mut counts = BTreeMap::new();
    for (size, count) in demands.into_iter().filter(|&(_, count)| count > 0) {
        *counts.entry(size).or_default() += count;
    }
    counts
}

/// Asserts that each bin fits, and that the bins hold the problem's items and no others.
pub fn check_packing<S: Size>(case: &Case<S>, solution: &Solution<S>) {
    let (mut packed, mut bins) = (Vec::new(), 0);
    for pattern in solution.patterns() {
        let pieces = pattern.pieces.iter();
        let load = pieces.clone().map(|(size, count)| size.to_fraction() * Fraction::from(*count));
        assert!(load.sum::<Fraction>() <= case.capacity.to_fraction());
        assert!((1..=case.max_items).contains(&pieces.clone().map(|piece| piece.1).sum()));
        assert!(pattern.repeats > 0 && pieces.clone().all(|piece| piece.1 > 0));
        assert!(pattern.pieces.is_sorted_by(|a, b| a.0 > b.0));
        packed.extend(pieces.map(|(size, count)| (size.clone(), count * pattern.repeats)));
        bins += pattern.repeats;
    }
    assert!(tally(packed) == tally(case.demands.clone()), "other items were packed");
    assert_eq!(solution.bins(), bins);
    assert!(solution.lower_bound() <= bins);
    assert_eq!(solution.is_optimal(), solution.lower_bound() == bins);
}

/// Asserts that the bound is the weight of all items over that of the heaviest bin, rounded up.
pub fn check_quotient<S: Size>(case: &Case<S>, solution: &Solution<S>) {
    let counts = tally(case.demands.clone());
    assert!(solution.weights().iter().map(|weight| &weight.0).eq(counts.keys().rev()));
    let weigh = |(size, weight): &(S, u64)| u128::from(*weight) * u128::from(counts[size]);
    let total: u128 = solution.weights().iter().map(weigh).sum();
    assert_eq!(total.div_ceil(solution.heaviest_bin().into()), solution.lower_bound().into());
}

/// Asserts the whole proof. The heaviest bin comes from the textbook table over every room, and over
/// every number of items if there is a cap.
pub fn check_proof(case: &Case<u64>, solution: &Solution<u64>) {
    check_quotient(case, solution);
    let (counts, capacity) = (tally(case.demands.clone()), case.capacity as usize);
    let place = usize::from(case.max_items < u64::MAX);
    let layers = place * case.max_items as usize + 1;
    let mut heaviest = vec![vec![0_u128; capacity + 1]; layers];
    for &(size, weight) in solution.weights().iter().filter(|&&(_, weight)| weight > 0) {
        for _ in 0..counts[&size].min(case.capacity.checked_div(size).unwrap_or(u64::MAX)) {
            for layer in (place..layers).rev() {
                for room in (size as usize..=capacity).rev() {
                    let with = heaviest[layer - place][room - size as usize] + u128::from(weight);
                    heaviest[layer][room] = heaviest[layer][room].max(with);
                }
            }
        }
    }
    assert!(heaviest[layers - 1][capacity] <= solution.heaviest_bin().into());
}
