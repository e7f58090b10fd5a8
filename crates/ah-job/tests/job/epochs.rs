//! Batches for several ranks, and items that are cut to fit.

use ah_core::{Algorithm, Cap, Padding};
use ah_job::{Error, Oversize, origins};
use ah_testkit::{number, seeded};
use proptest::prelude::*;

use crate::job;

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn each_piece_comes_once_and_each_rank_has_as_many_batches_that_fit(
        sizes in prop::collection::vec(prop_oneof![0..=100_u64, 20..45_u64, 0..250_u64], 0..60),
        ranks in 1..9_usize,
        most in prop_oneof![2..5_u64, Just(99)],
        epoch in 0..9_u64,
    ) {
        let mut job = job(Algorithm::BestFitDecreasing, &[(Cap::MaxItems, most)], "100", Padding::default());
        job.oversize = Oversize::Split;
        let mut whole = job.whole();
        whole.push_integers(&sizes).unwrap();
        let pieces = |(index, size): (usize, &u64)| (0..size.div_ceil(100).max(1)).map(move |at| (index, at));
        let expected: Vec<_> = sizes.iter().enumerate().flat_map(pieces).collect();
        let packing = whole.pack(|| false).unwrap();
        prop_assert!(origins(packing.placed.len(), &packing.uneven).eq(expected.clone()));
        let steps = (ah_job::count_bins(&packing.placed) as usize).div_ceil(ranks);
        let epochs = whole.epochs(ranks, false, || false);
        prop_assert_eq!(matches!(epochs, Err(Error::TooFewItems { .. })), steps * ranks > expected.len());

        let mut seen = Vec::new();
        for (epochs, rank) in epochs.iter().flat_map(|epochs| std::iter::repeat(epochs).zip(0..ranks)) {
            let batches = epochs.batches(7, epoch, rank);
            prop_assert_eq!(batches.len(), steps);
            for batch in batches {
                let load: u64 = batch.iter().map(|&(index, at)| (sizes[index] - 100 * at).min(100)).sum();
                prop_assert!(load <= 100 && (1..=most).contains(&(batch.len() as u64)));
                seen.extend(batch);
            }
        }
        seen.sort_unstable();
        prop_assert!(epochs.is_err() || seen == expected);
    }
}

#[test]
fn a_cut_leaves_room_for_the_rounding() {
    let padding = Padding::new(Some(number("1")), Some(number("4"))).unwrap();
    let mut job = job(Algorithm::NextFit, &[], "10", padding);
    let mut bins = |oversize| {
        job.oversize = oversize;
        let packing = job.pack([3, 19, 9, 4].map(Into::into)).unwrap();
        (Vec::from_iter(packing.placed.iter().map(|bin| bin.0)), packing.uneven)
    };
    assert_eq!(bins(Oversize::Truncate), (vec![0, 1, 2, 3], vec![]));
    assert_eq!(bins(Oversize::Split), (vec![0, 1, 2, 3, 4, 5, 5], vec![(1, 3), (2, 2)]));
    assert!(matches!(job.pack([u64::MAX.into()]), Err(Error::Unsplittable { index: 0, .. })));
}
