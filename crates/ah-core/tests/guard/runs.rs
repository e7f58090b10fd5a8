//! What the guard costs on a long run of equal items.

use ah_core::{Algorithm, Fraction, GuardSettings, Packer, Parameters, Setup};

const ITEMS: u64 = 100_000;
/// Large enough to have a size in every class.
const CAPACITY: u64 = 1_000_000_000;

/// The bins that the guard adds to those of Best Fit, as a part of them.
fn cost(set: &Parameters, size: u64) -> Fraction {
    let setup = Setup::new(Algorithm::BestFit).guarded(GuardSettings::default());
    let mut packer = setup.with_parameters(set.clone()).build(CAPACITY).unwrap();
    (0..ITEMS).for_each(|_| _ = packer.pack(size).unwrap());
    // Best Fit puts as many equal items in each bin as fit.
    Fraction::from(packer.bins()) / Fraction::from(ITEMS.div_ceil(CAPACITY / size)) - Fraction::ONE
}

/// The sizes on either side of each point where a packer or the budget changes its ways: each 1/k
/// down to the tiny class, each class boundary and each threshold of a credit.
fn edges(set: &Parameters) -> Vec<u64> {
    let units = (2..=50).map(|k| Fraction::ONE / Fraction::from(k));
    let boundaries = set.classes().iter().map(|class| class.lower.clone());
    let thresholds = set.builtin_bound().unwrap().credits.into_iter().map(|credit| credit.above);
    let points = units.chain(boundaries).chain(thresholds);
    let below = points.map(|point| (point * Fraction::from(CAPACITY)).floor().to_u64().unwrap());
    let mut sizes: Vec<_> = below.flat_map(|size| [size, size + 1]).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

/// Whether the worst costs are at most 11% up to 1/3, and 18% above. It prints them.
#[allow(clippy::print_stdout, reason = "the docs quote these figures")]
fn keeps_the_caps(set: &Parameters, sizes: &[u64]) -> [bool; 2] {
    [(0..=CAPACITY / 3, 11), (CAPACITY / 3 + 1..=CAPACITY, 18)].map(|(range, most)| {
        let sizes = sizes.iter().filter(|size| range.contains(size));
        let (worst, size) = sizes.map(|&size| (cost(set, size), size)).max().unwrap();
        let percent = worst * Fraction::from(100);
        println!("{}: {}% at {size} of {CAPACITY}", set.spec().name, percent.decimal_up(2));
        percent <= Fraction::from(most)
    })
}

#[test]
fn a_run_at_any_edge_costs_at_most_the_cap() {
    let set = Parameters::guard();
    assert_eq!(keeps_the_caps(&set, &edges(&set)), [true, true]);
}

#[test]
fn the_set_that_was_tuned_without_caps_exceeds_them() {
    let set = Parameters::builtin("guard-2026").unwrap();
    assert_eq!(keeps_the_caps(&set, &[CAPACITY / 4 + 1, CAPACITY / 3 + 1]), [false, false]);
}

#[test]
#[ignore = "packs 400 million items"]
fn a_run_of_any_size_costs_at_most_the_cap() {
    for (name, is_capped) in [("guard", true), ("guard-2026", false)] {
        let set = Parameters::builtin(name).unwrap();
        let grid = (1..=2000).map(|step| step * (CAPACITY / 2000));
        let sizes: Vec<_> = grid.chain(edges(&set)).collect();
        assert_eq!(keeps_the_caps(&set, &sizes), [is_capped; 2]);
    }
}
