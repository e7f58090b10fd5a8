//! The search for the guard's credits, against the independent checker.

use ah_certificate::{Certificate, MAX_CREDITS, check};
use ah_core::{Credit, Fraction, Parameters};
use ah_prove::{ProveError, Prover, Reweigh};
use ah_testkit::{number, random_parameters, seeded};
use proptest::prelude::*;

fn guarded(parameters: &Parameters, fill: &Fraction, credits: Vec<Credit>) -> Prover {
    Prover::new(parameters).with_fill(Some(fill.clone())).unwrap().with_credits(credits).unwrap()
}

#[test]
fn the_guard_ships_with_the_largest_credits_of_guard_2026() {
    let shipped = Certificate::builtin("guard-2026").unwrap();
    assert_eq!(Certificate::builtin("guard").unwrap().credits, shipped.credits);
    let prover = guarded(&Parameters::builtin("guard-2026").unwrap(), &number("9/10"), Vec::new());
    assert_eq!(prover.prove(&shipped.weights()).unwrap().claim, shipped.claim);
    assert_eq!(prover.prove_with_largest_credits(&shipped.weights(), Reweigh::Never), Ok(shipped));
}

#[test]
fn credits_that_the_checker_would_refuse_are_refused_at_once() {
    let credit = |above, extra| Credit::new(number(above), number(extra));
    let prover = || guarded(&Parameters::guard(), &number("9/10"), vec![credit("1/2", "0")]);
    for (credits, rule) in [
        (vec![credit("0", "0")], "each threshold is in (0, 1)"),
        (vec![credit("1", "0")], "each threshold is in (0, 1)"),
        (vec![credit("1/2", "0"); 2], "the thresholds rise strictly"),
        (vec![credit("1/2", "-1/9")], "no extra is negative"),
    ] {
        assert_eq!(prover().with_credits(credits).err(), Some(ProveError::Credits(rule)));
    }
    assert_eq!(prover().with_fill(None).err(), Some(ProveError::Credits("they need a fill")));
    assert_eq!(
        prover().with_credits(vec![credit("1/2", "0"); MAX_CREDITS + 1]).err(),
        Some(ProveError::TooManyCredits(MAX_CREDITS + 1))
    );
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn found_credits_keep_the_ratio_and_none_can_rise(seed: u64, tenths in 5..=10_u64, fixed: bool) {
        let (parameters, fill) = (random_parameters(seed), Fraction::new(tenths, 10).unwrap());
        let plain = guarded(&parameters, &fill, Vec::new());
        let weights = plain.find_weights(&[]).unwrap();
        let ratio = plain.prove(&weights).unwrap().claim;
        let reweigh = if fixed { Reweigh::Never } else { Reweigh::AsNeeded };
        let found = plain.prove_with_largest_credits(&weights, reweigh).unwrap();
        // Found weights are within 10⁻⁹ of the best, so new ones may gain that much.
        let gain = &ratio - check(&found).unwrap().bound;
        prop_assert!(Fraction::ZERO <= gain && gain <= number("1e-9"));
        prop_assert!(!fixed || (found.weights() == weights && found.claim == ratio));
        prop_assert_eq!(found.credits.len(), 3);

        for at in (0..3).filter(|&at| found.credits[at].extra < Fraction::ONE) {
            let mut higher = found.credits.clone();
            higher[at].extra = &higher[at].extra + number("0.001");
            let prover = guarded(&parameters, &fill, higher);
            let weights = if fixed { weights.clone() } else { prover.find_weights(&[]).unwrap() };
            prop_assert!(prover.prove(&weights).unwrap().claim > ratio);
        }
    }

    #[test]
    fn the_checker_accepts_any_credits_that_the_prover_took(
        seed: u64,
        credits in prop::collection::btree_map(1..60_u64, 0..30_u64, 1..6),
    ) {
        let credit = |(above, extra)| Credit::new(Fraction::new(above, 60).unwrap(), Fraction::new(above * extra, 3000).unwrap());
        let credits: Vec<_> = credits.into_iter().map(credit).collect();
        let prover = guarded(&random_parameters(seed), &number("4/5"), credits.clone());
        let certificate = prover.prove(&prover.find_weights(&[]).unwrap()).unwrap();
        prop_assert_eq!(check(&certificate.to_string().parse().unwrap()).unwrap().credits, credits);
    }
}
