//! The paper's lemmas (sections 4.1 and 5), and the invariant of the tickets. They hold for every prefix
//! of an input, and in each mode.

use std::iter::successors;

use ah_core::{Census, ClassCensus, Fraction};

use crate::twin::{Container, Mode, Twin, Type, count};

/// Holds the lemmas on the twin, and the packer's census to the twin.
pub fn hold(twin: &Twin, census: &Census) {
    let positive = twin.least_unmatched(Container::is_positive);
    let unreserved = twin.least_unmatched(Container::is_unreserved);
    let negative = twin.least_unmatched(|c| !c.is_positive());
    let temporary = twin.least_unmatched(|c| c.kind == Type::TemporaryOne);
    assert_eq!((&census.least_positive, &census.least_negative), (&positive, &negative));
    assert_eq!(census.least_unreserved, unreserved);
    for pair in [(&unreserved, &negative), (&positive, &temporary)] {
        if let (Some(positive), Some(negative)) = pair {
            assert!(positive + negative > Fraction::ONE, "two bins could have been one");
        }
    }
    assert_eq!(census.reserves.len(), twin.parameters.reserves().len());
    for (class, counted) in twin.parameters.reserves().iter().zip(&census.reserves) {
        let (items, reserved) = twin.count_reserve(class);
        assert_eq!((counted.items, counted.reserved), (items as u64, reserved as u64));
        assert_eq!(count(reserved), (&class.share * count(items)).floor());
    }
    let gap = Fraction::ONE - positive.unwrap_or(Fraction::ONE);
    for (class, counted) in census.classes.iter().enumerate() {
        let counted = Vec::from_iter(successors(Some(counted), |mode| mode.answering.as_deref()));
        assert_eq!(counted.len(), twin.modes(class).count());
        twin.modes(class).for_each(|mode| hold_for_mode(twin, mode, counted[mode.1], &gap));
        let listed = twin.containers.iter().filter(|c| matches!(c.kind, Type::Listed(_)));
        assert!(listed.filter(|c| c.class == class && twin.is_open(c)).count() <= 1);
    }
    hold_for_tickets(twin, census);
}

/// The counts of a mode, where `gap` is 1 − a.
fn hold_for_mode(twin: &Twin, mode: Mode, counted: &ClassCensus, gap: &Fraction) {
    let number =
        |wanted: &dyn Fn(&Container) -> bool| twin.of_mode(mode).filter(|c| wanted(c)).count();
    let all = count(number(&|_| true));
    let Some(spec) = twin.parameters.classes().get(mode.0).filter(|spec| spec.is_large()) else {
        for (i, (_, share)) in twin.types(mode).iter().enumerate() {
            let made = number(&|c| c.kind == Type::Listed(i));
            assert_eq!(counted.containers[i], made as u64);
            assert!(count(made) <= share * &all + Fraction::ONE);
        }
        return;
    };
    let (ones, twos) = (number(&|c| !c.is_type_2()), number(&Container::is_type_2));
    let declared = number(&|c| c.kind == Type::DeclaredTwo);
    let temporary = number(&|c| c.kind == Type::TemporaryOne);
    assert_eq!(counted.containers, [ones as u64, twos as u64]);
    assert_eq!((counted.declared, counted.temporary), (declared as u64, temporary as u64));

    let paired = twin.share_of_pairs(mode);
    let single = Fraction::ONE - &paired;
    assert!(count(twos) <= (&paired * &all).floor());
    assert!(count(ones) <= (&single * &all).floor() + count(2));
    assert!(declared <= 4);
    let items = count(twin.of_mode(mode).map(|c| c.items.len()).sum());
    let per_container = Fraction::ONE + &paired;
    assert!(all <= &items / &per_container + count(2));
    assert!(all >= (items + count(declared)) / per_container);
    if spec.lower <= *gap && *gap < spec.upper {
        let convenient =
            number(&|c| c.is_type_2() && (c.matched || c.items.iter().any(|size| size > gap)));
        assert!(count(temporary) <= single / paired * count(convenient + 5) + count(5));
    }
}

/// One counter is below D, and each is what its side has added less what the other has taken.
fn hold_for_tickets(twin: &Twin, census: &Census) {
    assert_eq!(census.tickets, twin.tickets);
    assert!(census.tickets.iter().any(|&counter| counter < twin.trigger()));
    let (mut added, mut taken) = ([0; 2], [0; 2]);
    for container in twin.containers.iter().filter(|c| c.class < census.classes.len()) {
        let (adds, takes) = twin.amounts(container.class).unwrap_or((0, 0));
        let (side, picks) = match container.kind {
            Type::Listed(_) => (0, 1),
            _ => (1, container.items.len() as u128),
        };
        match container.mode {
            0 => added[side] += picks * adds,
            _ => taken[1 - side] += picks * takes,
        }
    }
    assert_eq!([0, 1].map(|side| added[side] - taken[side]), census.tickets);
}

/// The bin's items fit, and it has at most one container of each sign.
pub fn hold_for_bin(twin: &Twin, bin: usize) {
    let inside: Vec<_> = twin.containers.iter().filter(|c| c.bin == bin).collect();
    assert!(inside.iter().map(|c| &c.volume).sum::<Fraction>() <= Fraction::ONE);
    assert!(inside.iter().all(|c| c.items.iter().sum::<Fraction>() <= c.volume));
    assert!(
        inside.len() == 1
            || (inside.len() == 2 && inside[0].is_positive() != inside[1].is_positive())
    );
}
