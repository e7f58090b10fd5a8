//! The guard under bad heuristics, and what it costs good ones.

mod careless;
mod costs;
mod hostile;
mod runs;

use ah_core::{BinId, Fraction, Guard, GuardSettings, Heuristic, PackError, Packer, Parameters};
use ah_testkit::number;

/// Wants bin number `size % 10`, or a new one if that is 9.
struct Liar;

impl Heuristic<u64> for Liar {
    fn propose(&self, size: &u64) -> Option<BinId> {
        Some(BinId(size % 10)).filter(|bin| bin.0 != 9)
    }

    fn commit(&mut self, _: &u64, _: BinId) -> Option<BinId> {
        Some(BinId(1))
    }
}

#[test]
fn a_wrong_bin_is_an_error_that_changes_nothing() {
    let mut guard =
        Guard::new(Liar, &GuardSettings::new(Fraction::ONE, 1).unwrap(), &Parameters::paper(), 100)
            .unwrap();
    assert_eq!([59, 9].map(|size| guard.pack(size).unwrap().bin.0), [0, 1]);
    assert_eq!(guard.pack(50), Err(PackError::OverfullBin(BinId(0))));
    assert_eq!(
        guard.pack(1),
        Err(PackError::UnknownBin(BinId(1))),
        "that bin is Advanced Harmonic's"
    );
    assert_eq!(guard.pack(7), Err(PackError::UnknownBin(BinId(7))));
    let placement = guard.pack(40).unwrap();
    assert_eq!((placement.bin, placement.finished(), guard.bins()), (BinId(0), None, 2));
    assert_eq!(GuardSettings::new(number("1.1"), 0), Err(PackError::Fill(number("1.1").into())));
}
