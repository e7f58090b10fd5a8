//! Problems that take the whole method: planted optima, many sizes, and bounds that cannot be met.

use ah_core::Fraction;
use ah_testkit::uniform_sizes;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use crate::{
    case::{Case, questions},
    twins::{best_fit_decreasing, check_packing, check_proof, check_quotient, optimum},
};

/// Items that fill so many bins to the brim, three to a bin, after Falkenauer.
fn triplets(seed: u64, bins: u64) -> Vec<u64> {
    let mut random = ChaCha8Rng::seed_from_u64(seed);
    let triplet = |_| {
        let first = random.random_range(380..=490);
        let second = random.random_range(250..=(1000 - first) / 2);
        [first, second, 1000 - first - second]
    };
    (0..bins).flat_map(triplet).collect()
}

fn once_each<S>(sizes: impl IntoIterator<Item = S>) -> impl Iterator<Item = (S, u64)> {
    sizes.into_iter().map(|size| (size, 1))
}

#[test]
fn planted_triplets_are_found_again() {
    for bins in (20..80).step_by(5) {
        let case = Case::new(1000, once_each(triplets(bins, bins)));
        let solution = case.problem().solve();
        check_packing(&case, &solution);
        assert_eq!((solution.bins(), solution.lower_bound()), (bins, bins));
        assert!(best_fit_decreasing(&case) > bins);
    }
}

#[test]
fn a_large_order_of_short_lengths_is_proved_optimal() {
    let counts = uniform_sizes(1..=30_000, 500).split_off(250);
    let case = Case::new(6000, uniform_sizes(200..=1500, 250).into_iter().zip(counts));
    let solution = case.problem().solve();
    check_packing(&case, &solution);
    check_proof(&case, &solution);
    assert!(solution.is_optimal());
}

#[test]
fn thousands_of_sizes_improve_both_the_packing_and_the_bound() {
    let case = Case::new(20_000, once_each(uniform_sizes(6000..=8000, 4000)));
    let [first, solution] = [1, 100].map(|asked| case.problem().solve_while(questions(asked)));
    assert!(solution.weights().len() > 1500);
    check_packing(&case, &solution);
    check_proof(&case, &solution);
    assert!(solution.bins() < first.bins() && solution.lower_bound() > first.lower_bound());
}

#[test]
fn fractions_with_unrelated_denominators_beat_best_fit_decreasing() {
    let parts = uniform_sizes(200_000_000..=500_000_000, 1000).into_iter().zip(1_000_000_000..);
    let sizes = parts.map(|(part, whole)| Fraction::new(part, whole).unwrap());
    let case = Case::new(Fraction::ONE, once_each(sizes));
    let [first, solution] = [1, 100].map(|asked| case.problem().solve_while(questions(asked)));
    check_packing(&case, &solution);
    check_quotient(&case, &solution);
    assert!(solution.bins() < first.bins());
}

#[test]
fn a_bound_that_cannot_be_met_is_not_called_optimal() {
    // Four bins would do if patterns could be used in part. Nobody stops this search but itself.
    let demands = [(17, 2), (16, 3), (13, 3), (12, 3), (9, 1), (8, 1)];
    let case = Case::new(Fraction::from(44), demands.map(|(size, count)| (size.into(), count)));
    let solution = case.problem().solve_while(|_| true);
    check_packing(&case, &solution);
    assert_eq!(solution.bins(), optimum(&case));
    assert_eq!((solution.bins(), solution.lower_bound()), (5, 4));
}

#[test]
fn progress_only_improves_and_the_first_no_ends_the_search() {
    let (case, mut told) = (Case::new(20_000, once_each(uniform_sizes(6000..=8000, 4000))), vec![]);
    let solution = case.problem().solve_while(|progress| {
        told.push(progress);
        told.len() < 100
    });
    assert_eq!(told.len(), 100);
    assert_eq!(told[0].bins, best_fit_decreasing(&case));
    assert!(told.is_sorted_by(|a, b| a.bins >= b.bins && a.lower_bound <= b.lower_bound));
    assert!(solution.bins() <= told[99].bins && solution.lower_bound() >= told[99].lower_bound);
}
