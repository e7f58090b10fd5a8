//! Sets with reserves: the prover against the checker.

use std::collections::BTreeSet;

use ah_certificate::{Certificate, WeightRow, Weights, check};
use ah_core::{Fraction, Parameters, parameters::ReserveSpec};
use ah_prove::{ProveError, Prover};
use ah_testkit::{number, random_parameters_with_reserves, seeded};
use ah_weights::{Rule, WeightError};
use proptest::prelude::*;

/// The certificate for these weights, after the checker has agreed with its ratio and its constant.
#[track_caller]
fn checked(prover: &Prover, weights: &Weights) -> Certificate {
    let certificate = prover.prove(weights).unwrap();
    let theorem = check(&certificate.to_string().parse().unwrap()).unwrap();
    assert_eq!(theorem.bound, certificate.claim);
    assert_eq!(Ok(theorem.additive_constant), prover.additive_constant(weights));
    certificate
}

/// A box with ends and weights in thousandths. Its u and v meet the constraints for any shares.
fn box_row([x, y, s, t]: [u64; 4], w: u64, z: u64, has_threshold: bool) -> WeightRow {
    let part = |n: u64| Fraction::new(n, 1000).unwrap();
    let threshold = has_threshold.then(|| (part((1000 - z).max(500)), Fraction::ONE));
    let mut row = WeightRow::new(part(x), part(y), part(w), threshold);
    (row.s, row.t, row.z) = (Some(part(s)), Some(part(t)), Some(part(z)));
    row
}

fn any_box() -> impl Strategy<Value = WeightRow> {
    let range = |least: u64| (least..500).prop_flat_map(|start| (Just(start), start + 1..=500));
    (prop_oneof![range(0), range(330)], range(0), 0..=1000_u64, 0..=1000_u64, any::<bool>())
        .prop_map(|((x, y), (s, t), w, z, has_threshold)| {
            box_row([x, y, s, t], w, z.min(w), has_threshold)
        })
}

fn ends(rows: &[WeightRow]) -> Vec<[Option<&Fraction>; 4]> {
    rows.iter().map(|row| [Some(&row.x), Some(&row.y), row.s.as_ref(), row.t.as_ref()]).collect()
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_checker_accepts_the_weights_that_are_found(seed: u64, cut in 1..500_u64) {
        let prover = Prover::new(&random_parameters_with_reserves(seed));
        let weights = prover.find_weights(&[Fraction::new(cut, 1000).unwrap()]).unwrap();
        let certificate = checked(&prover, &weights);
        prop_assert_eq!((certificate.version(), certificate.weights()), (3, weights));
    }

    #[test]
    fn any_given_boxes_are_weighed_as_the_checker_does_and_completed(seed: u64, boxes in prop::collection::vec(any_box(), 0..6)) {
        let parameters = random_parameters_with_reserves(seed);
        let mut weights = Prover::new(&parameters.without_reserves()).find_weights(&[]).unwrap();
        weights.reserve_scenarios = boxes;
        let prover = Prover::new(&parameters);
        let certificate = checked(&prover, &weights);
        prop_assert_eq!(prover.prove(&prover.complete(&weights).unwrap()).unwrap(), certificate);
    }

    #[test]
    fn no_other_weights_do_better_in_a_box(seed: u64, w in 0..=1000_u64, z in 0..=1000_u64) {
        let prover = Prover::new(&random_parameters_with_reserves(seed));
        let best = prover.prove(&prover.find_weights(&[]).unwrap()).unwrap();
        let mut weights = best.weights();
        for row in weights.scenarios.iter_mut().chain(&mut weights.reserve_scenarios) {
            let other = box_row([0; 4], w, z.min(w), row.u.is_some());
            (row.w, row.z, row.u, row.v) = (other.w, other.z, other.u, other.v);
        }
        for (best, other) in best.all_scenarios().zip(prover.prove(&weights).unwrap().all_scenarios()) {
            prop_assert!(best.bound <= &other.bound + number("1e-9"));
        }
    }

    #[test]
    fn the_boxes_of_another_set_are_made_to_fit(seed: u64, other: u64) {
        let boxes = Prover::new(&random_parameters_with_reserves(other)).find_weights(&[]).unwrap().reserve_scenarios;
        let prover = Prover::new(&random_parameters_with_reserves(seed));
        let weights = prover.find_weights_from(&[], &boxes, &number("0.01")).unwrap();
        prop_assert_eq!(checked(&prover, &weights).weights(), weights);
    }
}

/// A tuned set, in which many scenarios are near the ratio, with a fifth of the items up to 2/3 reserved.
fn tuned() -> Parameters {
    let class = |(lower, upper)| ReserveSpec::new(number(lower), number(upper), number("1/5"));
    let reserves = [("1/2", "3/5"), ("3/5", "2/3")].map(class).into();
    let spec = Parameters::builtin("guard-2026").unwrap().spec().clone();
    Parameters::new(spec.with_reserves(reserves)).unwrap()
}

#[test]
fn found_boxes_are_the_same_on_any_thread_count_and_stay_when_given_again() {
    let prover = Prover::new(&tuned());
    let [one, five] = [1, 5].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| prover.find_weights(&[]).unwrap())
    });
    assert_eq!(one, five);
    let boxes = &one.reserve_scenarios;
    let again = |margin| prover.find_weights_from(&[], boxes, &number(margin)).unwrap();
    assert_eq!(ends(&again("0").reserve_scenarios), ends(boxes));
    assert!(checked(&prover, &again("0.01")).reserve_scenarios.len() > boxes.len());

    let certificate = checked(&prover, &one);
    assert!(certificate.scenarios.iter().any(|ordinary| ordinary.bound == certificate.claim));
    assert!(boxes.len() < 50 && boxes.iter().any(|row| row.z.is_some()));
    assert_eq!(BTreeSet::from_iter(boxes.iter().map(|row| row.u.is_some())).len(), 2);
}

#[test]
fn a_fill_drops_the_reserves_and_their_weights() {
    for seed in 0..10 {
        let parameters = random_parameters_with_reserves(seed);
        let weights = Prover::new(&parameters).find_weights(&[]).unwrap();
        let guarded = Prover::new(&parameters).with_fill(Fraction::new(9, 10)).unwrap();
        let certificate = checked(&guarded, &weights);
        assert_eq!(certificate.version(), 2);
        assert_eq!(Parameters::new(certificate.parameters), Ok(parameters.without_reserves()));
        assert_eq!(checked(&guarded.with_fill(None).unwrap(), &weights).weights(), weights);
    }
}

#[test]
fn a_malformed_row_is_named() {
    let prover = Prover::new(&random_parameters_with_reserves(0));
    let valid = box_row([400, 500, 100, 200], 900, 800, false);
    let refusal = |change: fn(&mut WeightRow)| {
        let (mut weights, mut row) = (prover.find_weights(&[]).unwrap(), valid.clone());
        change(&mut row);
        weights.reserve_scenarios = vec![valid.clone(), row];
        prover.prove(&weights).unwrap_err()
    };
    let broken = |rule| ProveError::Row { list: "reserve_scenarios", row: 2, rule };
    let ranges = "0 ≤ x < y ≤ 1/2 and 0 ≤ s < t ≤ 1/2";
    assert_eq!(refusal(|row| row.t = None), broken("it has s and t"));
    assert_eq!(refusal(|row| row.t = row.s.clone()), broken(ranges));
    assert_eq!(refusal(|row| row.y = Fraction::ONE), broken(ranges));
    assert_eq!(refusal(|row| row.x = number("-1")), broken(ranges));
    assert_eq!(refusal(|row| row.u = Some(Fraction::ONE)), broken("u and v come together"));
    let (scenario, cause) =
        ("[2/5, 1/2) × [1/10, 1/5)".into(), WeightError::Broken(Rule::RangeOfZ));
    assert_eq!(refusal(|row| row.z = Some(Fraction::ONE)), ProveError::Weights { scenario, cause });
    let rule = "only reserve scenarios have s and t";
    assert_eq!(
        prover.prove(&Weights::new(vec![valid])),
        Err(ProveError::Row { list: "scenarios", row: 1, rule })
    );
}
