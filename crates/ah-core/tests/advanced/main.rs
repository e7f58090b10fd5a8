//! Advanced Harmonic against its literal twin and the paper's lemmas.

mod lemmas;
mod twin;

use std::collections::BTreeSet;

use ah_core::{AdvancedHarmonic, BinId, Fraction, PackError, Packer, Parameters};
use ah_testkit::{
    GRID, crowded_sizes, number, random_parameters, random_parameters_with_reserves,
    random_parameters_with_tickets, random_sizes, seeded, small_ticket_set,
};
use proptest::prelude::*;
use twin::Twin;

/// Packs with integers, with fractions and with the twin, and returns the rules that were applied.
fn match_twin(parameters: &Parameters, capacity: u64, sizes: &[u64]) -> BTreeSet<&'static str> {
    let mut twin = Twin::new(parameters);
    let mut integers = AdvancedHarmonic::new(parameters, capacity).unwrap();
    let mut fractions = AdvancedHarmonic::new(parameters, Fraction::ONE).unwrap();
    for &size in sizes.iter().filter(|&&size| size > 0) {
        let portion = Fraction::new(size, capacity).unwrap();
        let placement = integers.pack(size).unwrap();
        assert_eq!(fractions.pack(portion.clone()), Ok(placement));
        let bin = twin.pack(portion);
        assert_eq!(placement.bin, BinId(bin as u64));
        assert_eq!(placement.finished(), twin.is_finished(bin).then_some(placement.bin));
        assert_eq!(integers.bins(), twin.bins as u64);
        lemmas::hold_for_bin(&twin, bin);
        lemmas::hold(&twin, &integers.census());
    }
    assert_eq!(integers.census(), fractions.census());
    twin.rules
}

fn capacities() -> impl Strategy<Value = u64> {
    prop_oneof![Just(GRID), Just(GRID * 1000), Just(u64::MAX), 1..200_u64, 1..u64::MAX]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn random_sets_match_the_twin(seed: u64, capacity in capacities()) {
        match_twin(&random_parameters(seed), capacity, &random_sizes(seed, capacity, 200));
    }

    #[test]
    fn random_sets_with_reserves_match_the_twin(seed: u64, capacity in capacities()) {
        let sizes = random_sizes(seed, capacity, 200);
        match_twin(&random_parameters_with_reserves(seed), capacity, &sizes);
    }

    #[test]
    fn random_sets_with_tickets_match_the_twin(seed: u64, capacity in capacities()) {
        let sizes = random_sizes(seed, capacity, 200);
        match_twin(&random_parameters_with_tickets(seed), capacity, &sizes);
    }
}

proptest! {
    #![proptest_config(seeded(20))]

    #[test]
    fn the_papers_set_matches_the_twin(seed: u64, capacity in capacities()) {
        match_twin(&Parameters::paper(), capacity, &random_sizes(seed, capacity, 200));
    }

    /// The two scales have different stores of bins.
    #[test]
    fn temporary_containers_of_both_modes_match_the_twin(seed: u64, scale in prop_oneof![Just(1), Just(1_u64 << 40)]) {
        let sizes = Vec::from_iter(crowded_sizes(seed, 300).into_iter().map(|size| size * scale));
        match_twin(&small_ticket_set(), GRID * scale, &sizes);
    }
}

#[test]
fn random_sets_reach_every_rule() {
    let run = |seed| {
        match_twin(&random_parameters_with_reserves(seed), GRID, &random_sizes(seed, GRID, 200))
    };
    let rules: BTreeSet<_> = (0..100).flat_map(run).collect();
    assert_eq!(rules.len(), twin::RULES, "{rules:?}");
}

#[test]
fn sets_with_tickets_reach_every_rule() {
    let run = |seed| {
        match_twin(&random_parameters_with_tickets(seed), GRID, &random_sizes(seed, GRID, 200))
    };
    let crowded = |seed| match_twin(&small_ticket_set(), GRID, &crowded_sizes(seed, 300));
    let rules: BTreeSet<_> = (0..100).flat_map(run).chain((0..5).flat_map(crowded)).collect();
    assert_eq!(rules.len(), twin::RULES + twin::TICKET_RULES, "{rules:?}");
}

#[test]
fn a_refused_item_changes_nothing() {
    let mut plain = AdvancedHarmonic::new(&Parameters::paper(), Fraction::ONE).unwrap();
    let mut troubled = plain.clone();
    for size in random_sizes(1, GRID, 300) {
        let oversize =
            PackError::Oversize { size: number("1.01").into(), capacity: Fraction::ONE.into() };
        assert_eq!(troubled.pack(number("1.01")), Err(oversize));
        assert_eq!(troubled.pack(number("-1/9")), Err(PackError::Negative(number("-1/9").into())));
        let size = Fraction::new(size, GRID).unwrap();
        assert_eq!(troubled.pack(size.clone()), plain.pack(size));
    }
    let empty = AdvancedHarmonic::new(&Parameters::paper(), 0_u64);
    assert_eq!(empty.unwrap_err(), PackError::Capacity(Fraction::ZERO.into()));
}
