//! The weights prove the bound, as checked from the public results alone.

use ah_testkit::seeded;
use proptest::prelude::*;

use crate::{
    case::{self, questions},
    twins::{check_proof, check_quotient, fitting_sets, tally},
};

proptest! {
    #![proptest_config(seeded(1000))]

    #[test]
    fn no_set_that_fits_outweighs_the_heaviest_bin(case in case::small()) {
        let solution = case.problem().solve();
        check_quotient(&case, &solution);
        let weights = tally(solution.weights().to_vec());
        let weights: Vec<_> =
            case.items().iter().map(|size| weights.get(size).copied().unwrap_or(0)).collect();
        for (set, _) in fitting_sets(&case).iter().enumerate().filter(|(_, fits)| **fits) {
            let members = (0..weights.len()).filter(|item| set >> item & 1 == 1);
            let weight: u128 = members.map(|item| u128::from(weights[item])).sum();
            prop_assert!(weight <= solution.heaviest_bin().into());
        }
    }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_plain_knapsack_confirms_the_weights(case in case::medium(20), asked in 1..30_u32) {
        check_proof(&case, &case.problem().solve_while(questions(asked)));
    }
}
