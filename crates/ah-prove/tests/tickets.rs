//! Sets with tickets: the prover against the checker, and both against runs of the packer.

use std::collections::BTreeSet;

use ah_certificate::{Certificate, WeightRow, Weights, check};
use ah_core::{Fraction, Parameters, parameters::Side};
use ah_prove::{ProveError, Prover, WorstCase, audit};
use ah_testkit::{GRID, number, random_parameters_with_tickets, random_sizes, seeded};
use ah_weights::{Rule, WeightError};
use proptest::prelude::*;

/// The certificate for these weights, after the checker has agreed with its ratio and its constant.
#[track_caller]
fn checked(prover: &Prover, weights: &Weights) -> Certificate {
    let certificate = prover.prove(weights).unwrap();
    let theorem = check(&certificate.to_string().parse().unwrap()).unwrap();
    assert_eq!(theorem.bound, certificate.claim);
    assert_eq!(Ok(&theorem.additive_constant), prover.additive_constant(weights).as_ref());
    let parameters = Parameters::new(certificate.parameters.clone()).unwrap();
    assert!(theorem.additive_constant <= parameters.additive_constant());
    certificate
}

/// Gives every row these prices in hundredths: the first for its low counter, and less the second for
/// the other.
fn price(weights: &mut Weights, low: i64, high: u64) {
    let [low, high] = [format!("{low}/100"), format!("-{high}/100")].map(|price| number(&price));
    for row in weights.scenarios.iter_mut().chain(&mut weights.reserve_scenarios) {
        let (low, high) = (low.clone(), high.clone());
        row.prices = Some(if row.low == Some(Side::A) { (low, high) } else { (high, low) });
    }
}

fn is_too_dense(error: &ProveError) -> bool {
    matches!(error, ProveError::Weights { cause: WeightError::Broken(Rule::SandDensity), .. })
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn the_checker_accepts_the_weights_that_are_found(seed: u64, fill in prop::option::of(5..=10_u64)) {
        let fill = fill.and_then(|tenths| Fraction::new(tenths, 10));
        let prover = Prover::new(&random_parameters_with_tickets(seed)).with_fill(fill).unwrap();
        let weights = prover.find_weights(&[]).unwrap();
        let certificate = checked(&prover, &weights);
        prop_assert_eq!((certificate.version(), certificate.weights()), (4, weights));
    }

    #[test]
    fn other_prices_are_weighed_as_the_checker_does_and_are_no_better(seed: u64, low in -100..=100_i64, high in 0..=100_u64) {
        let prover = Prover::new(&random_parameters_with_tickets(seed));
        let best = prover.prove(&prover.find_weights(&[]).unwrap()).unwrap();
        let mut weights = best.weights();
        price(&mut weights, low, high);
        prop_assume!(!prover.prove(&weights).is_err_and(|error| is_too_dense(&error)));
        for (best, other) in best.all_scenarios().zip(checked(&prover, &weights).all_scenarios()) {
            prop_assert!(best.bound <= &other.bound + number("1e-9"));
        }
    }
}

#[test]
fn equal_modes_without_prices_have_the_bounds_of_the_set_without_tickets() {
    let plain = Certificate::builtin("guard-2026").unwrap();
    let mut spec = plain.parameters.clone();
    for class in &mut spec.classes {
        let same = Vec::from_iter(class.containers.iter().map(|c| (c.items, c.share.clone())));
        *class = class.clone().with_tickets((3, 2), same);
    }
    let bounds = |spec| {
        let certificate = checked(&Prover::new(&Parameters::new(spec).unwrap()), &plain.weights());
        Vec::from_iter(certificate.scenarios.into_iter().map(|row| row.bound))
    };
    let once = bounds(plain.parameters.clone());
    assert_eq!(bounds(spec), [once.clone(), once].concat());
}

#[test]
fn found_weights_are_the_same_on_any_thread_count() {
    let prover = Prover::new(&random_parameters_with_tickets(3));
    let cuts = Vec::from_iter((1..50).filter_map(|cut| Fraction::new(cut, 100)));
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| prover.find_weights(&cuts).unwrap())
    });
    assert_eq!(one, five);
}

#[test]
fn faults_in_the_rows_of_one_counter_are_named() {
    let prover = Prover::new(&random_parameters_with_tickets(0));
    let found = prover.find_weights(&[]).unwrap();
    let refusal = |change: fn(&mut Vec<WeightRow>)| {
        let mut weights = found.clone();
        change(&mut weights.scenarios);
        prover.prove(&weights).unwrap_err().to_string()
    };
    let wrong_sign = refusal(|rows| rows[0].prices = Some((Fraction::ZERO, number("1/1000"))));
    assert!(wrong_sign.ends_with("with A low: p ≤ 0 for a counter that is not low does not hold"));
    let too_low = refusal(|rows| rows[0].prices = Some((number("-2"), Fraction::ZERO)));
    assert!(too_low.ends_with("−1 ≤ p ≤ 1 does not hold"));
    assert!(refusal(|rows| drop(rows.pop())).starts_with("where counter B is low, the rows"));
}

#[test]
fn runs_keep_each_term_at_the_best_prices_and_at_others() {
    let (mut kinds, mut tight) = (BTreeSet::new(), 0);
    for seed in 0..60 {
        let parameters = random_parameters_with_tickets(seed);
        let prover = Prover::new(&parameters);
        let best = prover.find_weights(&[]).unwrap();
        let mut other = best.clone();
        price(&mut other, [60, -60, 15][seed as usize % 3], [0, 30][seed as usize % 2]);
        let weights = if seed % 4 > 0 && prover.prove(&other).is_ok() { other } else { best };
        let sizes = random_sizes(seed, 4 * GRID, 300);
        let long: Vec<_> = sizes[..24].iter().flat_map(|&size| [size; 499]).collect();
        let short = [2, 8, 13, 34, 89, 300].map(|length| sizes[..length].to_vec());
        for input in short.into_iter().chain([long.iter().rev().copied().collect(), long]) {
            let found = audit(&parameters, &weights, &(4 * GRID), &input).unwrap();
            assert_eq!(found.broken, BTreeSet::new(), "seed {seed}, {} items", input.len());
            kinds.insert((found.low.unwrap(), found.scenario.0 >= Fraction::THIRD));
            tight +=
                usize::from(found.bins > 1000 && found.weight.to_f64() < 1.01 * found.bins as f64);
        }
    }
    assert!(kinds.len() == 4 && tight >= 3, "{kinds:?}, {tight}");
}

#[test]
fn worst_cases_keep_each_term() {
    const OPTIMUM: u32 = 10_000;
    for seed in 0..4 {
        let parameters = random_parameters_with_tickets(seed);
        let prover = Prover::new(&parameters);
        let certificate = prover.prove(&prover.find_weights(&[]).unwrap()).unwrap();
        let batches = WorstCase::find(&certificate, |_, _| {}).unwrap().batches(OPTIMUM);
        let sizes = batches.into_iter().flat_map(|(size, count)| (0..count).map(move |_| size));
        let (sizes, weights) = (Vec::from_iter(sizes), certificate.weights());
        let found = audit(&parameters, &weights, &WorstCase::CAPACITY, &sizes).unwrap();
        assert_eq!(found.broken, BTreeSet::new(), "seed {seed}");
        assert!(found.weight <= certificate.claim * Fraction::from(u64::from(OPTIMUM)));
    }
}
