//! Batches of the caller's objects.

use ah_core::{Algorithm, Cap, Padding};
use ah_job::{Error, Number, Oversize, Saved};
use ah_testkit::seeded;
use proptest::{prelude::*, sample::select};

use crate::job;

fn size_of(object: &(usize, u64)) -> Number {
    object.1.into()
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn each_object_comes_once_and_a_state_gives_exactly_the_rest(
        sizes in prop::collection::vec(0..=12_u64, 0..40),
        caps in select(vec![vec![], vec![(Cap::OpenBins, 2)], vec![(Cap::MaxItems, 2)]]),
        taken in 0..20_usize,
    ) {
        let mut job = job(Algorithm::BestFit, &caps, "10", Padding::default());
        job.oversize = Oversize::Alone;
        let start = || job.batches(sizes.iter().copied().enumerate(), size_of).unwrap();
        let whole: Vec<_> = start().map(Result::unwrap).collect();
        let mut indexes: Vec<_> = whole.iter().flatten().map(|object| object.0).collect();
        indexes.sort_unstable();
        prop_assert_eq!(indexes, Vec::from_iter(0..sizes.len()));
        for group in &whole {
            prop_assert!(group.len() == 1 || group.iter().map(|object| object.1).sum::<u64>() <= 10);
        }

        let mut first = start();
        let mut groups: Vec<_> = first.by_ref().take(taken).map(Result::unwrap).collect();
        let saved: Saved = first.save().to_string().parse().unwrap();
        groups.extend(start().resume(&saved).unwrap().map(Result::unwrap));
        prop_assert_eq!(groups, whole);
    }
}

#[test]
fn an_error_ends_the_batches_and_loses_no_object() {
    let mut job = job(Algorithm::BestFit, &[], "10", Padding::default());
    let mut failed = job.batches([6, 11, 4], |&size| size.into()).unwrap();
    let error = failed.next().unwrap().unwrap_err();
    assert_eq!(error.to_string(), "item 1: size 11 exceeds the capacity 10");
    assert!(failed.next().is_none());

    job.oversize = Oversize::Alone;
    let resume = |sizes: Vec<u64>| job.batches(sizes, |&size| size.into())?.resume(&failed.save());
    let rest: Vec<_> = resume(vec![6, 11, 4]).unwrap().map(Result::unwrap).collect();
    assert_eq!(rest, [vec![11], vec![6, 4]]);
    assert!(matches!(resume(vec![5, 11, 4]), Err(Error::ChangedSize { index: 0, .. })));
    assert!(matches!(resume(vec![6]), Err(Error::ShortSource { position: 2, length: 1 })));
}
