//! Counting decimals in integers changes no answer.

use ah_core::{Algorithm, Fraction, Padding, Setup};
use ah_job::{Number, Oversize, Stream};
use ah_testkit::{number, seeded};
use proptest::{prelude::*, sample::select};

use crate::job;

/// Mostly short decimals, among long ones and fractions that no decimal holds.
fn size() -> impl Strategy<Value = String> {
    prop_oneof![
        20 => "[01]\\.[0-9]{1,3}",
        1 => "0\\.[0-9]{17,24}",
        1 => "[0-9]e-[0-9]{1,2}",
        1 => "[0-6]/7",
    ]
}

fn padding() -> impl Strategy<Value = Padding> {
    let part =
        || prop::option::of(select(&["0.01", "0.125", "1/30", "1e-19"][..]).prop_map(number));
    (part(), part()).prop_map(|(gap, multiple)| Padding::new(gap, multiple).unwrap())
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_number_reads_as_a_fraction_does(text in "[-+]?[0-9]{0,21}\\.?[0-9]{0,3}(e[-+]?[-+]?[0-9]{0,3})?") {
        let read = text.parse::<Number>().map(|number| number.to_fraction());
        prop_assert_eq!(read.ok(), text.parse::<Fraction>().ok());
    }

    #[test]
    fn the_bins_are_those_of_padded_fractions(
        texts in prop::collection::vec(size(), 0..60),
        capacity in select(&["1", "1.5", "4/3", "1.0000000000000000001"][..]),
        padding in padding(),
        algorithm in select(Algorithm::ALL),
    ) {
        let padded = |size| padding.with_gap(size).to_fraction();
        let room = padded(number(capacity));
        let all: Vec<_> = texts.iter().map(|text| padded(padding.rounded(number(text)))).collect();
        let fitting: Vec<_> = all.iter().filter(|&size| *size <= room).cloned().collect();
        let expected = Setup::new(algorithm).pack_all(room.clone(), &fitting).unwrap();

        let mut job = job(algorithm, &[], capacity, padding.clone());
        job.oversize = Oversize::Skip;
        let sizes = || texts.iter().map(|text| text.parse::<Number>().unwrap());
        let packing = job.pack(sizes()).unwrap();
        prop_assert_eq!(&packing.placed, &expected);
        let skipped = (0..all.len()).filter(|&at| all[at] > room).map(|at| (at, 0));
        prop_assert_eq!(packing.uneven, Vec::from_iter(skipped));
        if algorithm.is_online() {
            let mut stream = Stream::new(job).unwrap();
            let bins = sizes().filter_map(|size| Some(stream.place(size).unwrap()?.bin));
            prop_assert_eq!(Vec::from_iter(bins), expected);
            prop_assert_eq!(stream.tally().total().value(), fitting.into_iter().sum::<Fraction>());
        }
    }
}
