//! Long runs of the packer, held to the proof.

use std::collections::BTreeSet;

use ah_certificate::{Certificate, WeightRow};
use ah_core::{AdvancedHarmonic, Fraction, Packer, Parameters};
use ah_prove::{ClassExcess, Prover, WorstCase, audit};
use ah_testkit::{GRID, number, random_parameters, random_parameters_with_reserves, random_sizes};

fn runs(batches: &[(u64, u64)]) -> Vec<u64> {
    batches.iter().flat_map(|&(size, count)| std::iter::repeat_n(size, count as usize)).collect()
}

#[test]
fn each_kind_of_scenario_carries_its_weight() {
    let weights = Certificate::builtin("paper").unwrap().weights();
    // The last field says whether the weight should match the bins, and not just cover them.
    for (batches, x, is_tight) in [
        // 1 − a = 49/320 exactly. Read as (x, y], the scenario would weigh a quarter of the bins.
        (&[(26_000, 200_000)][..], "49/320", true),
        (&[(100_000, 50_000)], "0", true),
        (&[(2_000, 2_000_000)], "0", false),
        (&[(2_500, 400_000), (9_100, 100_000), (77_500, 100_000)], "2/9", false),
        (&[(34_005, 150_000), (65_999, 50_000)], "17/50", false),
        (&[(34_001, 50_000), (34_009, 100_000), (65_995, 100_000)], "17/50", false),
        (&[(33_334, 100_000), (50_001, 100_000)], "3/7", true),
    ] {
        let found = audit(&Parameters::paper(), &weights, &100_000, &runs(batches)).unwrap();
        assert_eq!((&found.scenario.0, &found.broken), (&number(x), &BTreeSet::new()));
        assert!(Fraction::from(found.bins) > found.additive_constant * Fraction::from(10));
        assert!(
            !is_tight || (found.weight.to_f64() - found.bins as f64).abs() < 10.0,
            "{batches:?}"
        );
    }
}

#[test]
fn each_class_of_the_record_set_stays_within_its_term() {
    let (parameters, weights) =
        (Parameters::record(), Certificate::builtin("record").unwrap().weights());
    for seed in 0..10 {
        let batches: Vec<_> =
            random_sizes(seed, 100_000, 20).into_iter().map(|size| (size, 10_000)).collect();
        let found = audit(&parameters, &weights, &100_000, &runs(&batches)).unwrap();
        assert_eq!(found.broken, BTreeSet::new());
        assert!(
            Fraction::from(found.bins)
                <= found.weight + Fraction::from(parameters.classes().len() as u64),
            "seed {seed}"
        );
    }
}

#[test]
fn short_runs_keep_each_term_and_some_reach_it() {
    let (mut reached, mut large_thresholds) = (0, 0);
    for seed in 0..100 {
        let parameters = random_parameters(seed);
        let weights = Prover::new(&parameters).find_weights(&[]).unwrap();
        let sizes = random_sizes(seed, 4 * GRID, 400);
        for length in [1, 2, 3, 5, 8, 13, 21, 34, 55, 89, 144, 233, 400] {
            let found = audit(&parameters, &weights, &(4 * GRID), &sizes[..length]).unwrap();
            assert_eq!(found.broken, BTreeSet::new(), "seed {seed}, {length} items");
            let is_reached = |class: &ClassExcess| {
                class.bound > Fraction::HALF && &class.bound - &class.excess < number("1e-6")
            };
            reached += usize::from(found.classes.iter().any(is_reached));
            large_thresholds += usize::from(found.scenario.0 >= Fraction::THIRD);
        }
    }
    assert!(reached >= 20 && large_thresholds >= 20, "{reached}, {large_thresholds}");
}

#[test]
fn random_sets_carry_their_weight_in_every_kind_of_scenario() {
    let mut kinds = BTreeSet::new();
    for seed in 0..80 {
        let parameters = random_parameters(seed);
        let weights = Prover::new(&parameters).find_weights(&[]).unwrap();
        let sizes = random_sizes(seed, 4 * GRID, 60);
        let found = audit(
            &parameters,
            &weights,
            &(4 * GRID),
            &runs(&sizes.iter().map(|&size| (size, 500)).collect::<Vec<_>>()),
        )
        .unwrap();
        assert_eq!(found.broken, BTreeSet::new(), "seed {seed}");
        kinds.insert(
            [&parameters.tiny().upper, &Fraction::THIRD].map(|edge| found.scenario.0 >= *edge),
        );
    }
    assert_eq!(kinds.len(), 3, "a tiny, a small and a large threshold class");
}

#[test]
fn runs_with_reserves_keep_each_term_in_every_kind_of_box() {
    let (mut kinds, mut with_excess, mut tight) = (BTreeSet::new(), 0, 0);
    for seed in 0..100 {
        let parameters = random_parameters_with_reserves(seed);
        let mut weights = Prover::new(&parameters).find_weights(&[]).unwrap();
        // The best weights of a random set seldom have z < w, and the terms hold for any valid ones.
        let rows = weights.scenarios.iter_mut().chain(&mut weights.reserve_scenarios);
        for row in rows.filter(|_| seed % 2 == 1) {
            row.w = row.w.clone().max(Fraction::HALF);
            row.z = Some(&row.w * Fraction::THIRD);
            row.u = row.u.as_ref().map(|_| Fraction::ONE);
            row.v = row.u.clone();
        }
        // The first items leave reserved ones waiting, and the others are steered by nothing.
        let class = &parameters.reserves()[seed as usize % parameters.reserves().len()];
        let huge = (&class.lower * Fraction::from(4 * GRID)).to_u64().unwrap() + 1;
        let sizes = [vec![huge; 7], random_sizes(seed, 4 * GRID, 300)].concat();
        let long =
            |count| runs(&sizes[6..30].iter().map(|&size| (size, count)).collect::<Vec<_>>());
        let short = [2, 8, 13, 34, 89, 300].map(|length| sizes[..length].to_vec());
        // Here the reserved items find their partners waiting.
        let matched = runs(&[(4 * GRID / 3 + 1, 200), (huge, 7)]);
        let others = [matched, long(499), long(499).into_iter().rev().collect()];
        for input in short.into_iter().chain(others) {
            let found = audit(&parameters, &weights, &(4 * GRID), &input).unwrap();
            assert_eq!(found.broken, BTreeSet::new(), "seed {seed}, {} items", input.len());
            let ((x, y), (s, t)) =
                (&found.scenario, found.reserve_scenario.as_ref().unwrap_or(&found.scenario));
            assert!(
                (x..y).contains(&&(Fraction::ONE - &found.a))
                    && (s..t).contains(&&(Fraction::ONE - &found.b))
            );

            let is_box = |row: &&WeightRow| {
                (&row.x, &row.y, row.s.as_ref(), row.t.as_ref()) == (x, y, Some(s), Some(t))
            };
            let row = weights.reserve_scenarios.iter().find(is_box);
            kinds.extend(row.map(|row| (row.z.is_some(), row.u.is_some())));
            let has_excess = |class: &ClassExcess| {
                class.lower >= Fraction::HALF && class.excess > Fraction::ZERO
            };
            with_excess += usize::from(found.classes.iter().any(has_excess));
            tight += usize::from(
                row.is_some()
                    && found.bins > 1000
                    && found.weight.to_f64() < 1.01 * found.bins as f64,
            );
        }
    }
    assert!(
        kinds.len() == 4 && with_excess >= 10 && tight >= 3,
        "{kinds:?}, {with_excess}, {tight}"
    );
}

#[test]
fn the_worst_cases_of_sets_with_reserves_keep_each_term() {
    const OPTIMUM: u32 = 10_000;
    for seed in 0..4 {
        let parameters = random_parameters_with_reserves(seed);
        let prover = Prover::new(&parameters);
        let certificate = prover.prove(&prover.find_weights(&[]).unwrap()).unwrap();
        let sizes = runs(&WorstCase::find(&certificate, |_, _| {}).unwrap().batches(OPTIMUM));
        let found =
            audit(&parameters, &certificate.weights(), &WorstCase::CAPACITY, &sizes).unwrap();
        assert_eq!(found.broken, BTreeSet::new(), "seed {seed}");
        assert!(found.weight <= certificate.claim * Fraction::from(u64::from(OPTIMUM)));
    }
}

#[test]
fn worst_cases_come_near_their_bounds_and_stay_below() {
    const OPTIMUM: u32 = 100_000;
    for name in Certificate::builtin_names() {
        let certificate = Certificate::builtin(name).unwrap();
        if certificate.fill.is_some() {
            continue;
        }
        let parameters = Parameters::builtin(name).unwrap();
        let batches = WorstCase::find(&certificate, |_, _| {}).unwrap().batches(OPTIMUM);
        let total: u64 = batches.iter().map(|(size, count)| size * count).sum();
        assert_eq!(total, u64::from(OPTIMUM) * WorstCase::CAPACITY);

        let mut packer = AdvancedHarmonic::new(&parameters, WorstCase::CAPACITY).unwrap();
        runs(&batches).into_iter().for_each(|size| assert!(packer.pack(size).is_ok()));
        let (bins, optimum) = (Fraction::from(packer.bins()), Fraction::from(u64::from(OPTIMUM)));
        assert!(
            bins <= &certificate.claim * &optimum + parameters.builtin_bound().unwrap().constant
        );
        assert!(bins >= (certificate.claim - number("0.0002")) * optimum, "{name}: {bins}");
    }
}
