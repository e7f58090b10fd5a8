//! What `adaptive` gains, where it keeps to Best Fit, and that nothing but the numbers sways it.

use std::iter::repeat_n;

use ah_core::{Algorithm, BinId, Fraction, Packer, Setup};
use ah_testkit::uniform_sizes;

fn adaptive() -> Setup {
    Setup::new(Algorithm::Adaptive)
}

fn told(items: usize) -> Setup {
    adaptive().with_expected_items(items as u64)
}

fn best_fit() -> Setup {
    Setup::new(Algorithm::BestFit)
}

fn placed(setup: &Setup, capacity: u64, sizes: &[u64]) -> Vec<BinId> {
    setup.pack_all(capacity, sizes).unwrap()
}

/// Summed over streams of so many items.
fn bins(setup: &Setup, capacity: u64, sizes: &[u64], items: usize) -> u64 {
    let bins = |stream| placed(setup, capacity, stream).iter().max().unwrap().0 + 1;
    sizes.chunks(items).map(bins).sum()
}

/// Its grid is refined twice, and its sizes change in between.
fn eventful() -> Vec<u64> {
    let part =
        |range, step: u64| uniform_sizes(range, 400).into_iter().map(move |size| size * step);
    part(2..=6, 100).chain(part(10..=30, 10)).chain(part(150..=700, 1)).collect()
}

#[test]
fn it_beats_best_fit_and_gains_again_from_the_length() {
    for (range, capacity) in [(20..=100, 150), (25..=50, 100), (200_000..=700_000, 1_000_000)] {
        let sizes = uniform_sizes(range, 10_000);
        let [best_fit, unknown, known] =
            [best_fit(), adaptive(), told(500)].map(|setup| bins(&setup, capacity, &sizes, 500));
        assert!(1000 * unknown < 985 * best_fit, "{unknown} against {best_fit}");
        assert!(1000 * known < 995 * unknown, "{known} against {unknown}");
    }
}

#[test]
fn too_short_a_length_costs_little_and_one_too_long_still_beats_best_fit() {
    let sizes = uniform_sizes(20..=100, 6000);
    let unknown = bins(&adaptive(), 150, &sizes, 3000);
    for items in [0, 1, 300, 2500] {
        let misled = bins(&told(items), 150, &sizes, 3000);
        assert!(100 * misled <= 101 * unknown, "told {items}: {misled} against {unknown}");
    }
    assert!(bins(&told(3500), 150, &sizes, 3000) < bins(&best_fit(), 150, &sizes, 3000));
}

#[test]
fn sorted_and_exactly_filling_streams_go_as_with_best_fit() {
    let mut rising = uniform_sizes(20..=500, 1000);
    rising.sort_unstable();
    let falling = rising.iter().rev().copied().collect();
    let triple = |pair: &[u64]| [pair[0], pair[1], 1000 - pair[0] - pair[1]];
    let triples = uniform_sizes(250..=370, 600).chunks(2).flat_map(triple).collect();
    for sizes in [rising, falling, triples] {
        for setup in [adaptive(), told(sizes.len())] {
            assert_eq!(placed(&setup, 1000, &sizes), placed(&best_fit(), 1000, &sizes));
        }
    }
}

#[test]
fn it_learns_anew_after_a_change() {
    // Neither the first sizes nor the rooms that they leave are of any use to the others.
    let (first, second) = (uniform_sizes(80..=95, 20_000), uniform_sizes(25..=50, 4000));
    let after = bins(&adaptive(), 100, &[&first[..], &second].concat(), 24_000) - 20_000;
    let [alone, best_fit] = [adaptive(), best_fit()].map(|setup| bins(&setup, 100, &second, 4000));
    assert!(after < alone + (best_fit - alone) / 2, "{after}, against {alone} and {best_fit}");
}

#[test]
fn runs_of_equal_items_are_not_taken_for_changes() {
    let runs = uniform_sizes(20..=100, 4000).into_iter().zip((1..=9).cycle());
    let sizes: Vec<_> = runs.flat_map(|(size, count)| repeat_n(size, count)).collect();
    let items = sizes.len();
    let [best_fit, unknown, known] =
        [best_fit(), adaptive(), told(items)].map(|setup| bins(&setup, 150, &sizes, items));
    assert!(100 * unknown.max(known) < 98 * best_fit, "{unknown} and {known} against {best_fit}");
}

#[test]
fn it_keeps_up_with_best_fit_where_that_wastes_less_than_a_level() {
    let sizes = uniform_sizes(1..=1_000_000, 200_000);
    let [best_fit, unknown, known] = [best_fit(), adaptive(), told(sizes.len())]
        .map(|setup| bins(&setup, 1_000_000, &sizes, sizes.len()));
    assert!(
        1000 * unknown.max(known) <= 1001 * best_fit,
        "{unknown} and {known} against {best_fit}"
    );
}

#[test]
fn the_expected_items_can_be_revised_and_leave_out_zeros() {
    let sizes = uniform_sizes(20..=100, 300);
    let mut packer = adaptive().build(150_u64).unwrap();
    packer.expect_items(sizes.len() as u64);
    for (size, bin) in sizes.iter().zip(placed(&told(sizes.len()), 150, &sizes)) {
        assert_eq!(packer.pack(*size).unwrap().bin, bin);
        packer.pack(0).unwrap();
    }
    assert_eq!(packer.state().items_seen(), Some(300));
    assert_eq!(best_fit().build(150_u64).unwrap().state().items_seen(), None);
}

#[test]
fn the_unit_of_size_does_not_matter() {
    let sizes = eventful();
    for setup in [adaptive(), told(sizes.len())] {
        let whole = placed(&setup, 1000, &sizes);
        let large: Vec<_> = sizes.iter().map(|size| size << 50).collect();
        assert_eq!(placed(&setup, 1000 << 50, &large), whole);
        let portions: Vec<_> =
            sizes.iter().map(|&size| Fraction::new(size, 1000).unwrap()).collect();
        assert_eq!(setup.pack_all(Fraction::ONE, &portions).unwrap(), whole);
    }
}

#[test]
fn resuming_leaves_no_trace() {
    let sizes = eventful();
    for setup in [adaptive(), told(sizes.len()), told(700)] {
        let mut packer = setup.build(1000_u64).unwrap();
        for (at, (size, bin)) in sizes.iter().zip(placed(&setup, 1000, &sizes)).enumerate() {
            if at % 7 == 0 {
                packer = setup.resume(1000, &packer.state().to_string().parse().unwrap()).unwrap();
            }
            assert_eq!(packer.pack(*size).unwrap().bin, bin, "item {at}");
        }
    }
}

#[test]
fn under_a_cap_it_keeps_up_with_best_fit() {
    let sizes = uniform_sizes(10..=60, 6000);
    let caps: [fn(Setup) -> Setup; 6] = [
        |setup| setup.with_open_bins(2),
        |setup| setup.with_open_bins(8),
        |setup| setup.with_open_bins(32),
        |setup| setup.with_max_items(2),
        |setup| setup.with_max_items(3),
        |setup| setup.with_max_items(4),
    ];
    let counts = caps.map(|cap| {
        [best_fit(), adaptive(), told(3000)].map(|setup| bins(&cap(setup), 100, &sizes, 3000))
    });
    let keeps_up =
        |[best_fit, unknown, known]: &[u64; 3]| 1000 * unknown.max(known) <= 1005 * best_fit;
    assert!(counts.iter().all(keeps_up), "{counts:?}");
}
