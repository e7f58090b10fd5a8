//! What is refused, and how items find their bins.

use ah_core::{BinId, Fraction, PackError};
use ah_fewest::{Error, Problem};
use ah_testkit::seeded;
use proptest::prelude::*;

use crate::{
    case::{self, questions},
    twins::tally,
};

fn boxed(number: i64) -> Box<Fraction> {
    Fraction::from_i64(number).into()
}

#[test]
fn bad_problems_are_refused() {
    let refusal = |capacity, size, count| {
        Problem::new(*boxed(capacity), [(*boxed(size), count), (Fraction::ZERO, 1)]).err()
    };
    assert_eq!(refusal(0, 0, 1), Some(PackError::Capacity(boxed(0)).into()));
    assert_eq!(refusal(5, -1, 1), Some(PackError::Negative(boxed(-1)).into()));
    let oversize = PackError::Oversize { size: boxed(6), capacity: boxed(5) };
    assert_eq!(refusal(5, 6, 1), Some(oversize.into()));
    assert_eq!(refusal(5, 6, 0), None);
    assert_eq!(refusal(5, 5, 1 << 62), Some(Error::TooManyItems));
    assert_eq!(refusal(5, 5, (1 << 62) - 1), None);
    let capped = Problem::new(5_u64, []).unwrap().with_max_items(0);
    assert_eq!(capped.err(), Some(PackError::ZeroCap.into()));
}

#[test]
fn no_items_take_no_bins_and_empty_items_take_one() {
    for (count, bins) in [(0, 0), (1 << 62, 1)] {
        let solution = Problem::new(5_u64, [(0, count)]).unwrap().solve();
        assert_eq!((solution.bins(), solution.lower_bound()), (bins, bins));
    }
}

#[test]
fn a_list_of_other_items_gets_no_bins() {
    let solution = Problem::new(10_u64, [(6, 2), (4, 1)]).unwrap().solve();
    assert_eq!(solution.assign(&[6, 4, 6]), Ok(vec![BinId(0), BinId(1), BinId(1)]));
    let other = |size, listed, packed| Err(Error::OtherItems { size: boxed(size), listed, packed });
    assert_eq!(solution.assign(&[6, 4]), other(6, 1, 2));
    assert_eq!(solution.assign(&[6, 4, 6, 4]), other(4, 2, 1));
    assert_eq!(solution.assign(&[6, 4, 6, 3]), other(3, 1, 0));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn assigned_bins_hold_the_patterns_in_order(case in case::medium(5)) {
        let (solution, items) = (case.problem().solve_while(questions(10)), case.items());
        let mut bins = vec![Vec::new(); solution.bins() as usize];
        for (&size, bin) in items.iter().zip(solution.assign(&items).unwrap()) {
            bins[bin.0 as usize].push((size, 1));
        }
        let patterns = solution.patterns().iter();
        let expected = patterns.flat_map(|p| vec![tally(p.pieces.clone()); p.repeats as usize]);
        prop_assert!(bins.into_iter().map(tally).eq(expected));
    }

    #[test]
    fn the_order_of_the_sizes_changes_nothing(mut case in case::medium(5)) {
        let solution = case.problem().solve_while(questions(10));
        case.demands.reverse();
        prop_assert_eq!(case.problem().solve_while(questions(10)), solution);
    }
}
