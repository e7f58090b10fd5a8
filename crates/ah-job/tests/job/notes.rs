//! Every kind of note that a release has written into a state.

use ah_core::{Algorithm, Cap, Padding};
use ah_job::{Error, Saved, Stream};
use ah_testkit::{number, repository_file};

use crate::job;

fn saved(path: &str) -> Saved {
    repository_file(&format!("crates/{path}.state")).parse().unwrap()
}

#[test]
fn the_commands_note_keeps_its_counts() {
    let caps = [(Cap::OpenBins, 4), (Cap::MaxItems, 3)];
    let job = job(Algorithm::BestFit, &caps, "240", Padding::default());
    let stream = Stream::resume(job, &saved("ah-core/tests/fixtures/version-1-capped")).unwrap();
    assert_eq!(stream.tally().position(), 150);
    assert_eq!(stream.tally().exact_total(64), Some(number("10381")));
}

#[test]
fn pythons_first_note_has_no_total_and_gets_none() {
    let job = job(Algorithm::BestFit, &[], "10", Padding::default());
    let mut stream =
        Stream::resume(job.clone(), &saved("ah-job/tests/fixtures/python-packer")).unwrap();
    assert_eq!(stream.place(3.into()).unwrap().unwrap().bin.0, 1);
    let again = Stream::resume(job, &stream.save().to_string().parse().unwrap()).unwrap();
    assert_eq!((again.tally().position(), again.tally().exact_total(64)), (3, None));
}

#[test]
fn pythons_first_batches_go_on_in_rust_but_not_as_a_plain_stream() {
    let job = job(Algorithm::BestFit, &[(Cap::OpenBins, 2)], "10", Padding::default());
    let saved = saved("ah-job/tests/fixtures/python-batches");
    let batches = job.batches([6, 7, 10, 2, 4], |&size| size.into()).unwrap();
    let rest: Vec<_> = batches.resume(&saved).unwrap().map(Result::unwrap).collect();
    assert_eq!(rest, [vec![10], vec![6, 2], vec![4]]);
    assert!(matches!(Stream::resume(job, &saved), Err(Error::OtherKindOfState)));
}
