//! Five Thirds against the optimum: it never takes more than ⌊5 · OPT/3⌋ bins.

use ah_core::{Algorithm, AnyPacker, Fraction, Packer, Setup, Size};
use ah_fewest::Problem;
use ah_testkit::{low_pairs, random_sizes, seeded};
use proptest::prelude::*;

/// The bins that it could still have taken, after each item that opens one. Between those the
/// optimum can only rise.
fn spare_bins<S: Size>(capacity: &S, sizes: &[S]) -> Vec<u64> {
    let mut packer = Setup::new(Algorithm::FiveThirds).build(capacity.clone()).unwrap();
    let mut spare = Vec::new();
    for (at, size) in sizes.iter().enumerate() {
        packer.pack(size.clone()).unwrap();
        if packer.bins() > spare.len() as u64 {
            let so_far = sizes[..=at].iter().map(|size| (size.clone(), 1));
            let least = Problem::new(capacity.clone(), so_far).unwrap().solve().lower_bound();
            let within = (5 * least.max(1) / 3).checked_sub(packer.bins());
            spare.push(within.unwrap_or_else(|| panic!("{:?}", &sizes[..=at])));
        }
    }
    spare
}

/// Pairs that sum to just above 2/3, each much nearer to two thirds than the last, so that no later
/// item joins them and the optimum has nearly all items in triples. Where the packer would keep
/// a pair apart, it gets the pair's first item again.
fn near_thirds(count: usize) -> Vec<Fraction> {
    let mut packer = Setup::new(Algorithm::FiveThirds).build(Fraction::ONE).unwrap();
    let opens_a_bin = |packer: &AnyPacker<Fraction>, size: &Fraction| {
        packer.clone().pack(size.clone()).unwrap().bin.0 == packer.bins()
    };
    let hair = (0..70).fold(Fraction::THIRD, |hair, _| hair / Fraction::from(4));
    let (mut below, mut sizes) = (Fraction::new(1, 150).unwrap(), Vec::new());
    while sizes.len() < count {
        let first = Fraction::THIRD - &below + &hair;
        below = below / Fraction::from(4);
        let second = Fraction::THIRD + Fraction::THIRD + &below - &first;
        loop {
            packer.pack(first.clone()).unwrap();
            sizes.push(first.clone());
            if !opens_a_bin(&packer, &second) || sizes.len() > count {
                break;
            }
        }
        packer.pack(second.clone()).unwrap();
        sizes.push(second);
    }
    sizes.truncate(count);
    sizes
}

#[test]
fn it_keeps_its_ratio_on_sizes_that_close_in_on_a_third() {
    let spare = spare_bins(&Fraction::ONE, &near_thirds(92));
    assert!(spare[10..].contains(&0), "the input is hard: {spare:?}");
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn it_keeps_its_ratio_on_small_inputs(seed: u64, capacity in prop_oneof![20..300_u64, Just(240_000)]) {
        for mut sizes in [random_sizes(seed, capacity, 30), low_pairs(seed, capacity, 30)] {
            spare_bins(&capacity, &sizes);
            // Rising sizes are the worst order for First Fit.
            sizes.sort_unstable();
            spare_bins(&capacity, &sizes);
        }
    }
}
