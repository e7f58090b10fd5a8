//! The caps against their definitions.

use std::cmp::Reverse;

use ah_core::{
    Algorithm, BinId, Cap, Fraction, Guarantee, GuardSettings, PackError, Packer, Setup,
};
use ah_testkit::{number, random_sizes, seeded};
use proptest::prelude::*;

use crate::capacities;

pub fn capped(algorithm: Algorithm, open_bins: Option<u64>, max_items: Option<u64>) -> Setup {
    let setup = open_bins.into_iter().fold(Setup::new(algorithm), Setup::with_open_bins);
    max_items.into_iter().fold(setup, Setup::with_max_items)
}

/// Holds a packer to the caps, and First and Best Fit to their rules as well.
fn follow(setup: &Setup, capacity: u64, sizes: &[u64]) {
    let mut packer = setup.build(capacity).unwrap();
    // The open bins as (room, bin, items), the oldest first.
    let (mut open, mut last) = (Vec::<(u64, BinId, u64)>::new(), None);
    for &size in sizes {
        let next = BinId(packer.bins());
        let placement = packer.pack(size).unwrap();
        let mut fitting = open.iter().filter(|bin| bin.0 >= size);
        let chosen = match setup.algorithm() {
            _ if size == 0 => fitting.max_by_key(|bin| (Some(bin.1) == last, Reverse(bin.1))),
            Algorithm::FirstFit | Algorithm::NextFit => fitting.next(),
            Algorithm::BestFit => fitting.min(),
            _ => fitting.find(|bin| bin.1 == placement.bin),
        };
        assert_eq!(placement.bin, chosen.map_or(next, |bin| bin.1));
        let mut closed = Vec::new();
        if chosen.is_none() {
            let most =
                if setup.algorithm() == Algorithm::NextFit { Some(1) } else { setup.open_bins() };
            closed.extend(
                open.iter().min().filter(|_| Some(open.len() as u64) == most).map(|bin| bin.1),
            );
            open.push((capacity, next, 0));
        }
        let own = open.iter_mut().find(|bin| bin.1 == placement.bin).unwrap();
        *own = (own.0 - size, own.1, own.2 + 1);
        closed.extend((own.0 == 0 || Some(own.2) == setup.max_items()).then_some(own.1));
        assert_eq!(Vec::from_iter(placement.all_finished()), closed);
        open.retain(|bin| !closed.contains(&bin.1));
        last = Some(placement.bin);
    }
    assert_eq!(packer.state().unfinished_bins(), Vec::from_iter(open.iter().map(|bin| bin.1)));
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn the_caps_match_their_definitions(seed: u64, capacity in capacities(), open_bins in 1..12_u64, max_items in 1..7_u64) {
        let mut sizes = random_sizes(seed, capacity, 600);
        sizes.iter_mut().step_by(23).for_each(|size| *size = if *size % 2 == 0 { 0 } else { capacity });
        for &algorithm in Algorithm::ALL.iter().filter(|algorithm| algorithm.is_online()) {
            if algorithm.takes_open_bins() {
                follow(&capped(algorithm, Some(open_bins), None), capacity, &sizes);
                follow(&capped(algorithm, Some(open_bins), Some(max_items)), capacity, &sizes);
            }
            if algorithm.takes_max_items() {
                follow(&capped(algorithm, None, Some(max_items)), capacity, &sizes);
            }
        }
    }
}

#[test]
fn an_offline_algorithm_keeps_the_cap_on_items() {
    let bins =
        capped(Algorithm::FirstFitDecreasing, None, Some(2)).pack_all(10_u64, &[1, 2, 3, 0, 4]);
    assert_eq!(bins.unwrap(), [1, 1, 0, 2, 0].map(BinId));
}

#[test]
fn those_that_cannot_keep_a_cap_refuse_it() {
    use Algorithm::*;
    let guarded = |setup: Setup| setup.guarded(GuardSettings::default());
    for (setup, error) in [
        (capped(BestFit, Some(0), None), PackError::ZeroCap),
        (capped(BestFit, None, Some(0)), PackError::ZeroCap),
        (capped(AdvancedHarmonic, Some(9), None), PackError::UnboundedSpace),
        (guarded(capped(BestFit, Some(9), None)), PackError::UnboundedSpace),
        (capped(WorstFit, Some(9), None), PackError::OpenBins(WorstFit)),
        (capped(BestFitDecreasing, Some(9), None), PackError::OpenBins(BestFitDecreasing)),
        (capped(AdvancedHarmonic, None, Some(9)), PackError::MaxItems("advanced-harmonic")),
        (guarded(capped(BestFit, None, Some(9))), PackError::MaxItems("the guard")),
    ] {
        assert_eq!(setup.pack_all(Fraction::ONE, &[]), Err(error));
    }
}

#[test]
fn only_a_ratio_that_holds_under_the_caps_is_stated() {
    use Algorithm::*;
    for (setup, guarantee) in [
        (capped(BestFit, Some(2), None), Guarantee::Published(number("1.7"))),
        (capped(BestFit, Some(1), None), Guarantee::Published(number("2"))),
        (capped(FirstFit, Some(2), None), Guarantee::Capped),
        (capped(Adaptive, Some(2), None), Guarantee::Capped),
        (capped(BestFit, Some(2), Some(9)), Guarantee::Capped),
        (capped(FirstFitDecreasing, None, Some(9)), Guarantee::Capped),
        (capped(FiveThirds, None, None), Guarantee::Absolute(number("5/3"))),
        (capped(FiveThirds, Some(2), None), Guarantee::Capped),
    ] {
        assert_eq!(setup.guarantee(), guarantee);
    }
}

#[test]
fn each_cap_is_checked_and_saved_as_its_table_says() {
    for (&algorithm, &cap) in Algorithm::ALL.iter().flat_map(|a| std::iter::repeat(a).zip(Cap::ALL))
    {
        let setup = Setup::new(algorithm).with_cap(cap, 3);
        assert!(setup.is_capped() && setup.cap(cap) == Some(3));
        assert_eq!(setup.check().is_ok(), algorithm.takes(cap), "{algorithm} {cap:?}");
        if let Ok(packer) = setup.build(10_u64) {
            assert!(packer.state().to_string().contains(&format!(",\"{}\":3}}", cap.name())));
        }
    }
    assert_eq!(Algorithm::BestFit.help(), "The fullest bin that fits");
}
