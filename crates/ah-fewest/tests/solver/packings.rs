//! Packings are valid, as good as brute force on small inputs, and never worse than Best Fit Decreasing.

use ah_testkit::seeded;
use proptest::prelude::*;

use crate::{
    case::{self, questions},
    twins::{best_fit_decreasing, check_packing, check_quotient, optimum},
};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn small_inputs_get_the_optimum(case in case::small()) {
        let solution = case.problem().solve();
        check_packing(&case, &solution);
        prop_assert_eq!(solution.bins(), optimum(&case));
    }
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn a_search_that_ends_at_once_gives_best_fit_decreasing(case in case::medium(10)) {
        let solution = case.problem().solve_while(|_| false);
        check_packing(&case, &solution);
        prop_assert_eq!(solution.bins(), best_fit_decreasing(&case));
    }

    #[test]
    fn a_search_may_end_at_any_time(case in case::medium(10), asked in 2..10_u32) {
        let solution = case.problem().solve_while(questions(asked));
        check_packing(&case, &solution);
        prop_assert!(solution.bins() <= best_fit_decreasing(&case));
    }

    #[test]
    fn large_counts_end_within_a_bin_of_the_bound(case in case::medium(1_000_000)) {
        let solution = case.problem().solve_while(questions(50));
        check_packing(&case, &solution);
        prop_assert!(solution.bins() <= solution.lower_bound() + 1);
    }

    #[test]
    fn extreme_numbers_overflow_nothing(case in case::extreme()) {
        let solution = case.problem().solve_while(questions(5));
        check_packing(&case, &solution);
        check_quotient(&case, &solution);
    }
}
