//! A `MixedPacker`, which counts decimals in integers, against a packer of fractions.

use ah_core::{
    Algorithm, Amount, BinId, Fraction, GuardSettings, MixedPacker, PackError, Packer, Setup,
};
use ah_testkit::{number, random_sizes, seeded};
use proptest::prelude::*;

use crate::states::setups;

/// Sizes as their digits, and the places of all of them.
type Batch = (Vec<u64>, u8);

fn decimal(digits: u64, places: u8) -> Fraction {
    number(&format!("{digits}e-{places}"))
}

/// Capacities on both sides of what Sum of Squares and the guard's budget tell apart.
fn capacities() -> impl Strategy<Value = (u64, u8)> {
    let digits = prop_oneof![1..30_u64, 100..1100_u64, 1..3_000_000_u64, 1..u64::MAX];
    (digits, prop_oneof![3 => Just(0_u8), 2 => 1..4_u8, 1 => 0..25_u8])
}

/// A batch with so many more places than the capacity, if its digits fit, of which the last are `zeros`.
fn batch(seed: u64, (capacity, places): (u64, u8), more: i8, zeros: u8) -> Option<Batch> {
    let power = 10_u64.pow(more.unsigned_abs().into());
    let top = if more < 0 { capacity / power } else { capacity.checked_mul(power)? };
    let step = 10_u64.pow(zeros.into());
    let digits = random_sizes(seed, top, 50).into_iter().map(|size| size / step * step);
    Some((digits.collect(), places.checked_add_signed(more)?))
}

/// Which type of size a packer works in shows only in its speed, and here.
fn is_in_integers(packer: &MixedPacker) -> bool {
    format!("{packer:?}").contains("Narrow")
}

/// Packs a batch in one of the four ways.
fn pack(packer: &mut MixedPacker, (digits, places): &Batch, way: u8) -> Vec<BinId> {
    let mut bins = Vec::new();
    let one = |&digits: &u64| match way {
        0 => packer.pack_decimal(digits, *places),
        1 => packer.pack(decimal(digits, *places)),
        _ => packer.pack_amount(&decimal(digits, *places).into()),
    };
    match way {
        0..3 => bins.extend(digits.iter().map(one).map(|placement| placement.unwrap().bin)),
        _ => packer.pack_decimals(digits, *places, &mut bins).unwrap(),
    }
    bins
}

proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn bins_and_states_are_those_of_fractions(
        seed: u64,
        capacity in capacities(),
        steps in prop::collection::vec((prop_oneof![6 => -2..4_i8, 1 => 4..19_i8], 0..3_u8, 0..6_u8, 0..3), 6),
    ) {
        let whole = decimal(capacity.0, capacity.1);
        for setup in setups(seed) {
            let mut mixed = MixedPacker::new(&setup, whole.clone()).unwrap();
            let mut exact = setup.build(whole.clone()).unwrap();
            for (at, &(more, zeros, way, pause)) in (0..).zip(&steps) {
                let Some(batch) = batch(seed ^ at, capacity, more, zeros) else { continue };
                let sizes = batch.0.iter().map(|&digits| decimal(digits, batch.1));
                let bins: Vec<_> = sizes.map(|size| exact.pack(size).unwrap().bin).collect();
                prop_assert_eq!(pack(&mut mixed, &batch, way), bins, "{}", setup.algorithm());
                let saved = mixed.state().to_string();
                prop_assert_eq!(&saved, &exact.state().to_string());
                if pause == 0 {
                    mixed = MixedPacker::resume(&setup, whole.clone(), &saved.parse().unwrap()).unwrap();
                }
            }
        }
    }

    /// The bins that are finished count too, and a seventh ends the integers.
    #[test]
    fn placements_are_those_of_fractions(seed: u64, capacity in 1..40_u64, seventh in 0..600_u64) {
        for setup in setups(seed) {
            let mut mixed = MixedPacker::new(&setup, capacity.into()).unwrap();
            let mut exact = setup.build(Fraction::from(capacity)).unwrap();
            for (at, size) in (0..).zip(random_sizes(seed, capacity * 1000, 300)) {
                let step = 1000 / 10_u64.pow(at as u32 / 80);
                let size = if at == seventh { number("1/7") } else { decimal(size / step * step, 3) };
                prop_assert_eq!(mixed.pack(size.clone()), exact.pack(size), "{}", setup.algorithm());
            }
            prop_assert_eq!((mixed.diverted(), mixed.state()), (exact.diverted(), exact.state()));
        }
    }
}

#[test]
fn decimals_stay_in_integers_and_a_state_returns_to_them() {
    let setup = Setup::new(Algorithm::BestFit).guarded(GuardSettings::default());
    let resumed = |packer: &MixedPacker| {
        MixedPacker::resume(&setup, packer.capacity().clone(), &packer.state()).unwrap()
    };
    let mut packer = MixedPacker::new(&setup, number("2.5")).unwrap();
    packer.pack(number("0.137")).unwrap();
    packer.pack_amount(&Amount::from(number("1/64"))).unwrap();
    packer.pack_decimal(0, 255).unwrap();
    packer.pack_decimals(&[10_u64.pow(19); 3000], 22, &mut Vec::new()).unwrap();
    packer.pack_decimal(1, 17).unwrap();
    assert!(is_in_integers(&packer) && is_in_integers(&resumed(&packer)));
    packer.pack(number("1/3")).unwrap();
    assert!(!is_in_integers(&packer) && !is_in_integers(&resumed(&packer)));
    packer.pack(number("2/3")).unwrap();
    assert!(is_in_integers(&resumed(&packer)));
}

#[test]
fn a_refusal_is_in_the_users_unit_and_changes_nothing() {
    let mut packer = MixedPacker::new(&Setup::new(Algorithm::FirstFit), number("2.5")).unwrap();
    for (digits, places) in [(3, 0), (u64::MAX, 0), (26, 1), (2501, 3), (u64::MAX, 18)] {
        let error = PackError::Oversize {
            size: decimal(digits, places).into(),
            capacity: number("2.5").into(),
        };
        let mut bins = Vec::new();
        assert_eq!(packer.pack_decimals(&[0, digits, 0], places, &mut bins), Err(error.clone()));
        assert_eq!(bins, [BinId(0)]);
        assert_eq!(packer.pack_decimal(digits, places), Err(error.clone()));
        assert_eq!(packer.pack(decimal(digits, places)), Err(error));
    }
    assert_eq!(packer.pack(number("-0.1")), Err(PackError::Negative(number("-0.1").into())));
    assert!(is_in_integers(&packer) && packer.state().unfinished_bins().is_empty());
}
