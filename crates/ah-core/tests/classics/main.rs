//! The classic algorithms against literal twins, and what holds for every algorithm.

mod adaptive;
mod family;
mod five_thirds;

use std::collections::{BTreeMap, BTreeSet};

use ah_core::{
    Algorithm, Amount, BinId, Fraction, GuardSettings, MixedPacker, PackError, Packer, Setup,
    Total, lower_bound::martello_toth,
};
use ah_testkit::{GRID, number, random_parameters, random_sizes, seeded};
use proptest::prelude::*;

/// The bin that the algorithm's definition picks among bins with these rooms.
fn literal_choice(algorithm: Algorithm, rooms: &[u64], size: u64, capacity: u64) -> Option<usize> {
    let mut fitting = (0..rooms.len()).filter(|&bin| rooms[bin] >= size);
    match algorithm {
        Algorithm::NextFit => fitting.find(|bin| bin + 1 == rooms.len()),
        Algorithm::FirstFit => fitting.next(),
        Algorithm::BestFit => fitting.min_by_key(|&bin| rooms[bin]),
        Algorithm::WorstFit => fitting.min_by_key(|&bin| capacity - rooms[bin]),
        Algorithm::AlmostWorstFit => {
            let mut emptiest: Vec<_> = (0..rooms.len()).collect();
            emptiest.sort_by_key(|&bin| capacity - rooms[bin]);
            [1, 0]
                .into_iter()
                .filter_map(|rank| emptiest.get(rank).copied())
                .find(|&bin| rooms[bin] >= size)
        }
        _ => {
            let rooms = [rooms, &[capacity]].concat();
            let squares = |chosen: usize| {
                let mut counts = BTreeMap::new();
                let after = rooms
                    .iter()
                    .enumerate()
                    .map(|(bin, room)| if bin == chosen { room - size } else { *room });
                after
                    .filter(|room| (1..capacity).contains(room))
                    .for_each(|room| *counts.entry(room).or_insert(0) += 1);
                counts.values().map(|count| count * count).sum::<u64>()
            };
            fitting
                .chain([rooms.len() - 1])
                .min_by_key(|&bin| (squares(bin), rooms[bin]))
                .filter(|bin| bin + 1 < rooms.len())
        }
    }
}

fn match_literal(algorithm: Algorithm, capacity: u64, sizes: &[u64]) {
    let (mut packer, mut rooms) = (Setup::new(algorithm).build(capacity).unwrap(), Vec::new());
    for &size in sizes.iter().filter(|&&size| size > 0) {
        let bin = literal_choice(algorithm, &rooms, size, capacity).unwrap_or(rooms.len());
        rooms.resize(rooms.len().max(bin + 1), capacity);
        rooms[bin] -= size;
        assert_eq!(packer.pack(size).unwrap().bin, BinId(bin as u64), "{algorithm}");
    }
}

fn bins(setup: &Setup, capacity: u64, sizes: &[u64]) -> u64 {
    setup.pack_all(capacity, sizes).unwrap().iter().max().map_or(0, |bin| bin.0 + 1)
}

/// Each online algorithm, alone and under a guard that steps in early.
fn setups(seed: u64) -> impl Iterator<Item = Setup> {
    let online = Algorithm::ALL.iter().filter(|algorithm| algorithm.is_online());
    online.flat_map(move |&algorithm| {
        let setup = Setup::new(algorithm).with_parameters(random_parameters(seed));
        [setup.clone(), setup.guarded(GuardSettings::new(number("0.85"), seed % 4).unwrap())]
    })
}

fn capacities() -> impl Strategy<Value = u64> {
    prop_oneof![1..300_u64, 1000..3_000_000_u64, 1..u64::MAX, Just(u64::MAX)]
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_fits_match_their_definitions(seed: u64, capacity in capacities(), raw in prop::collection::vec(any::<u64>(), 0..1500)) {
        let uniform = raw.iter().map(|raw| raw % capacity + 1);
        let sizes: Vec<_> = random_sizes(seed, capacity, 500).into_iter().chain(uniform).collect();
        for algorithm in [Algorithm::NextFit, Algorithm::FirstFit, Algorithm::BestFit, Algorithm::WorstFit, Algorithm::AlmostWorstFit] {
            match_literal(algorithm, capacity, &sizes);
        }
    }

    #[test]
    fn next_fit_decreasing_matches_its_definition(seed: u64, capacity in capacities()) {
        let sizes = random_sizes(seed, capacity, 200);
        let (mut order, mut expected) = (Vec::from_iter(0..sizes.len()), vec![BinId(0); sizes.len()]);
        order.sort_by_key(|&at| capacity - sizes[at]);
        let (mut bin, mut room) = (0, capacity);
        for at in order {
            (bin, room) = if sizes[at] <= room { (bin, room - sizes[at]) } else { (bin + 1, capacity - sizes[at]) };
            expected[at] = BinId(bin);
        }
        prop_assert_eq!(Setup::new(Algorithm::NextFitDecreasing).pack_all(capacity, &sizes), Ok(expected));
    }

    #[test]
    fn sum_of_squares_matches_its_definition(seed: u64, capacity in prop_oneof![1..40_u64, 1..=1024_u64]) {
        match_literal(Algorithm::SumOfSquares, capacity, &random_sizes(seed, capacity, 80));
    }

    #[test]
    fn every_packing_is_valid(seed: u64, capacity in capacities()) {
        for setup in setups(seed) {
            let mut packer = setup.build(capacity).unwrap();
            let (mut rooms, mut finished, mut last) = (Vec::<u64>::new(), BTreeSet::new(), BinId(0));
            for size in random_sizes(seed, capacity, 300) {
                let placement = packer.pack(size).unwrap();
                let bin = placement.bin.0 as usize;
                rooms.extend((bin == rooms.len()).then_some(capacity));
                rooms[bin] = rooms[bin].checked_sub(size).expect("no bin is overfull");
                assert!(if size == 0 { placement.bin == last } else { !finished.contains(&placement.bin) });
                prop_assert!(placement.finished().is_none_or(|bin| bin.0 < packer.bins() && finished.insert(bin)));
                prop_assert_eq!(packer.bins(), rooms.len() as u64);
                last = placement.bin;
            }
        }
    }

    #[test]
    fn turning_to_fractions_changes_no_answer(seed: u64, capacity in capacities(), turn in 0..200_usize) {
        let sizes = random_sizes(seed, capacity, 200).into_iter().enumerate();
        let sizes: Vec<_> = sizes.map(|(at, size)| Fraction::from(size) * number(if at >= turn && at % 3 == 0 { "6/7" } else { "1" })).collect();
        for setup in setups(seed) {
            let mut mixed = MixedPacker::new(&setup, capacity.into()).unwrap();
            let mut wide = setup.build(Fraction::from(capacity)).unwrap();
            prop_assert_eq!(mixed.pack(number("-0.5")), wide.pack(number("-0.5")));
            for size in &sizes {
                prop_assert_eq!(mixed.pack_amount(&Amount::from(size.clone())), wide.pack(size.clone()));
            }
        }
    }

    #[test]
    fn l2_matches_its_definition(sizes in prop::collection::vec(0..=30_u64, 0..25)) {
        let at_threshold = |k: u64| {
            let alone = sizes.iter().filter(|&&size| size > 30 - k).count() as u64;
            let sum: u64 = sizes.iter().filter(|size| (k..=30 - k).contains(size)).sum();
            (sizes.iter().filter(|&&size| size > 15).count() as u64).max(alone + sum.div_ceil(30))
        };
        let bound = martello_toth(&30, &sizes).unwrap();
        prop_assert_eq!(Some(bound), (0..=15).map(at_threshold).max());
        prop_assert!(bound <= bins(&Setup::new(Algorithm::BestFitDecreasing), 30, &sizes));
    }
}

#[test]
fn adaptive_keeps_up_with_the_better_of_best_fit_and_sum_of_squares() {
    // (least size, largest size, capacity, items per stream).
    for (low, high, capacity, items) in [
        (20, 100, 150, 120),
        (20, 100, 150, 6000),
        (3, 11, 20, 3000),
        (1, 1 << 40, 1 << 40, 2000),
        (130_000, 670_000, 1_000_000, 6000),
    ] {
        let sizes = ah_testkit::uniform_sizes(low..=high, 24_000);
        let total = |algorithm| {
            sizes
                .chunks(items)
                .map(|stream| bins(&Setup::new(algorithm), capacity, stream))
                .sum::<u64>()
        };
        let (adaptive, better) = (
            total(Algorithm::Adaptive),
            total(Algorithm::BestFit).min(total(Algorithm::SumOfSquares)),
        );
        assert!(
            1000 * adaptive <= 1005 * better,
            "{items} items at capacity {capacity}: {adaptive} against {better}"
        );
    }
}

#[test]
fn offline_algorithms_sort_first_and_refuse_a_stream() {
    for (algorithm, expected) in [
        (Algorithm::FirstFitDecreasing, [0, 1, 0, 1]),
        (Algorithm::BestFitDecreasing, [1, 1, 0, 1]),
    ] {
        let setup = Setup::new(algorithm);
        assert_eq!(setup.pack_all(20_u64, &[1, 9, 12, 10]).unwrap(), expected.map(BinId));
        assert_eq!(setup.build(GRID).unwrap_err(), PackError::Offline(algorithm.name()));
    }
    assert_eq!(
        Setup::new(Algorithm::Harmonic).with_harmonic_classes(1).build(GRID).unwrap_err(),
        PackError::HarmonicClasses(1)
    );
}

#[test]
fn totals_do_not_overflow() {
    let mut total = Total::default();
    (0..3).for_each(|_| total.add(&u64::MAX));
    assert_eq!(total.size_bound(&u64::MAX), 3);
    total.add(&number("1e-30"));
    assert_eq!(total.size_bound(&u64::MAX), 4);
}
